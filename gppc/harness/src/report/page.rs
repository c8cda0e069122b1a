//! `report.html`: one file that needs no network.
//!
//! Every table and plot is drawn here, for each family of maps and for both widths of screen. The
//! script only chooses among them and sorts rows, so the page is whole without it.

use askama::Template;
use askama::filters::HtmlSafe;
use rayon::prelude::*;

use super::compare::{Comparison, TrackReport};
use super::merge::Merged;
use super::notable;
use super::plot::{self, PlotSize};
use super::table::Table;
use super::tables;
use super::units::count;
use crate::results::{Row, Status};

/// The templates escape all text that they are given.
#[derive(Template)]
#[template(path = "page.html")]
pub(super) struct Page<'a> {
    entries: String,
    processors: String,
    validity: String,
    warnings: &'a [String],
    tracks: Vec<Section<'a>>,
    sources: Table,
}

struct Section<'a> {
    title: String,
    /// All of the track's maps, and then each family of them.
    views: Vec<View<'a>>,
}

struct View<'a> {
    family: Option<&'a str>,
    scenarios: usize,
    omission: Option<String>,
    /// The first is the headline.
    figures: Vec<Figure>,
    /// `None` if no entry has a time.
    entries: Option<Table>,
    failures: Table,
    wrong: Table,
    profile: Table,
    maps: Table,
    slowest: Table,
}

/// A plot for both widths of screen. It is SVG, whose text was escaped as it was drawn.
#[derive(Template)]
#[template(
    ext = "html",
    source = r#"<figure class="wide">{{ wide|safe }}</figure>
                <figure class="narrow">{{ narrow|safe }}</figure>"#
)]
struct Figure {
    wide: String,
    narrow: String,
}

impl HtmlSafe for Figure {}

impl<'a> Page<'a> {
    pub(super) fn new(merged: &'a Merged, tracks: &'a [TrackReport]) -> Self {
        let mut processors: Vec<&str> =
            merged.folders.iter().map(|folder| folder.manifest().machine.cpu.as_str()).collect();
        processors.sort_unstable();
        processors.dedup();
        let section = |track: &'a TrackReport| Section {
            title: track.whole.title(),
            views: rayon::iter::once(&track.whole).chain(&track.families).map(View::new).collect(),
        };
        Page {
            entries: count(merged.entries().len(), "entry", "entries"),
            processors: processors.join(" and "),
            validity: validity(merged),
            warnings: &merged.warnings,
            tracks: tracks.iter().map(section).collect(),
            sources: tables::sources(&merged.folders),
        }
    }
}

impl<'a> View<'a> {
    fn new(comparison: &'a Comparison) -> Self {
        View {
            family: comparison.family.as_deref(),
            scenarios: comparison.scenarios.len(),
            // That of the whole track is among the page's warnings.
            omission: comparison.omission().filter(|_| comparison.family.is_some()),
            figures: figures(comparison),
            entries: (comparison.queries > 0).then(|| tables::entries(comparison)),
            failures: tables::failures(comparison),
            wrong: notable::wrong(comparison),
            profile: tables::profile(comparison),
            maps: tables::maps(comparison),
            slowest: notable::slowest(comparison),
        }
    }
}

fn validity(merged: &Merged) -> String {
    let judged = merged.rows.iter().map(|(_, row)| row);
    let judged = judged.filter(|row| matches!(row.status, Status::Ok | Status::Wrong));
    let total = |of: fn(&Row) -> u64| judged.clone().map(of).fold(0, u64::saturating_add) as usize;
    let checked = count(total(|row| row.queries), "answer", "answers");
    match total(|row| row.queries.saturating_sub(row.valid)) {
        0 => format!("Of {checked} checked, none is invalid."),
        invalid => format!("Of {checked} checked, {} not valid.", count(invalid, "is", "are")),
    }
}

fn figures(comparison: &Comparison) -> Vec<Figure> {
    let [wide, narrow] = [PlotSize::WIDE, PlotSize::NARROW].map(|size| plot::all(comparison, size));
    let both = wide.into_iter().zip(narrow);
    both.filter_map(|((_, wide), (_, narrow))| Some(Figure { wide: wide?, narrow: narrow? }))
        .collect()
}
