//! Plots as PDF, with their fonts embedded.
//!
//! The converter drops text for which it has no font without a word, so that is checked here.

use std::collections::BTreeSet;

use svg2pdf::usvg::fontdb::{Database, Family, Query};
use svg2pdf::usvg::{Group, Node, Options, Tree};
use svg2pdf::{ConversionOptions, PageOptions};

use gppc::{Error, Result};

/// The fonts that are as wide as Arial, for which plots are laid out.
const FITTING: [&str; 7] =
    ["Helvetica", "Arial", "Liberation Sans", "Arimo", "Nimbus Sans", "TeX Gyre Heros", "FreeSans"];
/// Wider fonts that many systems have.
const MAKESHIFT: [&str; 2] = ["DejaVu Sans", "Noto Sans"];
const REMEDY: &str =
    "install Liberation Sans (the package fonts-liberation), or copy it to ~/.fonts";
/// A plot for print is measured in hundredths of an inch.
const PAGE: PageOptions = PageOptions { dpi: 100.0 };

pub(super) struct Printer {
    options: Options<'static>,
    family: &'static str,
    /// The characters so far that no font has.
    missing: BTreeSet<String>,
}

impl Printer {
    pub(super) fn with_system_fonts() -> Result<Printer> {
        let mut fonts = Database::new();
        fonts.load_system_fonts();
        Printer::new(fonts)
    }

    fn new(mut fonts: Database) -> Result<Printer> {
        let is_installed = |name: &&str| {
            fonts.query(&Query { families: &[Family::Name(name)], ..Query::default() }).is_some()
        };
        let Some(family) = FITTING.into_iter().chain(MAKESHIFT).find(is_installed) else {
            return Err(Error::Run(format!("there is no font for the text of a PDF; {REMEDY}")));
        };
        fonts.set_sans_serif_family(family);
        let options = Options { fontdb: fonts.into(), ..Options::default() };
        Ok(Printer { options, family, missing: BTreeSet::new() })
    }

    pub(super) fn print(&mut self, svg: &str) -> Result<Vec<u8>> {
        let failed = |cause: String| Error::Run(format!("a plot could not be made a PDF: {cause}"));
        let tree = Tree::from_str(svg, &self.options).map_err(|error| failed(error.to_string()))?;
        if self.count_glyphs(tree.root()) == 0 {
            return Err(failed(format!("the font {} is unreadable; {REMEDY}", self.family)));
        }
        svg2pdf::to_pdf(&tree, ConversionOptions::default(), PAGE)
            .map_err(|e| failed(e.to_string()))
    }

    /// Also notes the characters that have none.
    fn count_glyphs(&mut self, group: &Group) -> usize {
        let count = |node: &Node| match node {
            Node::Group(group) => self.count_glyphs(group),
            Node::Text(text) => {
                let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
                let absent = glyphs.clone().filter(|glyph| glyph.id.0 == 0);
                self.missing.extend(absent.map(|glyph| glyph.text.clone()));
                glyphs.count()
            }
            _ => 0,
        };
        group.children().iter().map(count).sum()
    }

    pub(super) fn warnings(self) -> Vec<String> {
        let makeshift = MAKESHIFT.contains(&self.family).then(|| {
            format!("the PDFs are set in {}, whose wide labels may touch; {REMEDY}", self.family)
        });
        let missing = String::from_iter(self.missing);
        let missing = (!missing.is_empty())
            .then(|| format!("no installed font has {missing}, so the PDFs show boxes for that"));
        makeshift.into_iter().chain(missing).collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_machine_with_no_fonts_is_told_what_to_install() {
        let refusal = super::Printer::new(super::Database::new()).err().unwrap().to_string();
        assert!(refusal.contains("no font") && refusal.contains("fonts-liberation"), "{refusal}");
    }
}
