//! What all plots share: their size, title, key and axes.

use super::axis::Axis;
use super::labels::PixelBox;
use crate::display::{elided_until, lines_of};
use crate::draw::svg::{Escaped, FONT, put, text_width};
use crate::report::caveats::footnotes;
use crate::report::comparison::Comparison;
use crate::report::standing::Standing;

pub(super) const INK: &str = "#1f2933";
pub(super) const MUTED: &str = "#616e7c";

/// The size of a plot and of its text.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct PlotSize {
    pub(super) width: f64,
    height: f64,
    pub(super) font: f64,
    /// The height that each label claims once the plot is crowded.
    height_per_label: f64,
    has_title: bool,
}

impl PlotSize {
    pub(in crate::report) const WIDE: PlotSize = PlotSize {
        width: 900.0,
        height: 540.0,
        font: 13.0,
        height_per_label: 17.0,
        has_title: true,
    };
    pub(in crate::report) const NARROW: PlotSize = PlotSize {
        width: 360.0,
        height: 420.0,
        font: 11.0,
        height_per_label: 21.0,
        has_title: true,
    };
    /// One column of a paper, in hundredths of an inch. The paper's own caption is its title.
    pub(in crate::report) const COLUMN: PlotSize =
        PlotSize { width: 330.0, height: 325.0, has_title: false, ..PlotSize::NARROW };

    pub(super) fn is_narrow(self) -> bool {
        self.width < 600.0
    }

    /// `text`, with its middle left out if it is wider than this share of the plot.
    pub(super) fn shortened(self, text: &str, share: f64) -> String {
        elided_until(text, 120, |text| text_width(text, self.font) <= self.width * share)
    }
}

/// A plot in the making, laid out from the top down.
pub(super) struct Sheet {
    pub(super) layout: PlotSize,
    title: String,
    pub(super) body: String,
    /// How far down the sheet is filled.
    filled: f64,
    /// What the marks of the entries' times mean.
    footnotes: Vec<String>,
}

impl Sheet {
    pub(super) const MARGIN: f64 = 12.0;

    pub(super) fn new(layout: PlotSize, title: &str, subtitle: &str) -> Sheet {
        let (body, footnotes) = Default::default();
        let mut sheet = Sheet { layout, title: title.to_owned(), body, filled: -6.0, footnotes };
        if layout.has_title {
            sheet.filled = 6.0;
            sheet.paragraph(
                title,
                layout.font + 4.0,
                &format!("font-weight=\"bold\" fill=\"{INK}\""),
            );
            sheet.paragraph(subtitle, layout.font, &format!("fill=\"{MUTED}\""));
        }
        sheet
    }

    pub(super) fn of(comparison: &Comparison, layout: PlotSize, title: &str) -> Sheet {
        Sheet::new(layout, title, &(comparison.caption() + "."))
    }

    /// Has the sheet end by explaining the marks of these entries' times.
    pub(super) fn explain<'a>(&mut self, standings: impl IntoIterator<Item = &'a Standing>) {
        self.footnotes.extend(footnotes(standings.into_iter().map(|standing| &standing.marks)));
    }

    pub(super) fn footnote(&mut self, text: String) {
        self.footnotes.push(text);
    }

    /// Writes the texts of a key in rows. Returns the middle of the room, `sample` wide, before each.
    pub(super) fn key(&mut self, texts: &[impl AsRef<str>], sample: f64) -> Vec<[f64; 2]> {
        let PlotSize { width, font, .. } = self.layout;
        let (room, mut x) = (width - 2.0 * Sheet::MARGIN - sample - 4.0, f64::INFINITY);
        self.filled += 4.0;
        let place = |text: &str| {
            let text = self.layout.shortened(text, room / width);
            let own_width = sample + 4.0 + text_width(&text, font);
            if x + own_width > width - Sheet::MARGIN {
                (x, self.filled) = (Sheet::MARGIN, self.filled + font + 5.0);
            }
            self.text([x + sample + 4.0, self.filled], &text, &format!("fill=\"{INK}\""));
            let middle = [x + sample / 2.0, self.filled - font * 0.33];
            x += own_width + font;
            middle
        };
        texts.iter().map(AsRef::as_ref).map(place).collect()
    }

    fn paragraph(&mut self, text: &str, size: f64, style: &str) {
        let room = self.layout.width - 2.0 * Sheet::MARGIN;
        let words = text.split(' ').map(|word| self.layout.shortened(word, 0.7));
        for line in lines_of(words, |line| text_width(line, size) <= room) {
            self.filled += size + 6.0;
            self.text(
                [Sheet::MARGIN, self.filled],
                &line,
                &format!("font-size=\"{size}\" {style}"),
            );
        }
    }

    pub(super) fn text(&mut self, [x, y]: [f64; 2], text: &str, style: &str) {
        put!(&mut self.body, "<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>", Escaped(text));
    }

    pub(super) fn line(&mut self, points: &[[f64; 2]], style: &str) {
        let points: Vec<String> = points.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        put!(&mut self.body, "<path d=\"M{}\" {style}/>", points.join(" "));
    }

    /// The box for the data, below what is on the sheet and with room for this many labels.
    pub(super) fn frame(&self, labels: usize, right_margin: f64) -> PixelBox {
        let PlotSize { width, height, font, height_per_label, .. } = self.layout;
        let top = self.filled + 14.0;
        let inside = (height - 140.0).max(labels as f64 * height_per_label);
        PixelBox { left: font * 5.6, top, right: width - right_margin, bottom: top + inside }
    }

    /// Draws the grid, the ticks and the axes' titles.
    pub(super) fn axes(
        &mut self,
        frame: PixelBox,
        [x, y]: [&Axis; 2],
        [x_title, y_title]: [&str; 2],
    ) {
        let PixelBox { left, top, right, bottom } = frame;
        let font = self.layout.font;
        let rule = |major| if major { "stroke=\"#dde2e7\"" } else { "stroke=\"#f3f5f7\"" };
        for tick in x.ticks(font * 4.6) {
            self.line(&[[tick.at, top], [tick.at, bottom]], rule(tick.label.is_some()));
            if let Some(label) = tick.label {
                let style = format!("text-anchor=\"middle\" fill=\"{MUTED}\"");
                self.text([tick.at, bottom + font + 5.0], &label, &style);
            }
        }
        for tick in y.ticks(font * 2.4) {
            self.line(&[[left, tick.at], [right, tick.at]], rule(tick.label.is_some()));
            if let Some(label) = tick.label {
                let style = format!("text-anchor=\"end\" fill=\"{MUTED}\"");
                self.text([left - 6.0, tick.at + font * 0.35], &label, &style);
            }
        }
        let corner = [[left, top], [left, bottom], [right, bottom]];
        self.line(&corner, "fill=\"none\" stroke=\"#9aa5b1\"");
        let centred = format!("text-anchor=\"middle\" fill=\"{INK}\"");
        self.filled = bottom + 2.0 * font + 14.0;
        self.text([(left + right) / 2.0, self.filled], x_title, &centred);
        let upright = format!("transform=\"rotate(-90)\" {centred}");
        self.text([-(top + bottom) / 2.0, left - 4.6 * font + 4.0], y_title, &upright);
    }

    pub(super) fn finish(mut self) -> String {
        for note in std::mem::take(&mut self.footnotes) {
            self.paragraph(&note, self.layout.font - 1.0, &format!("fill=\"{MUTED}\""));
        }
        let margin = if self.layout.has_title { Sheet::MARGIN } else { 4.0 };
        let (width, height) = (self.layout.width, (self.filled + margin).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\" \
             font-family=\"{FONT}\" font-size=\"{}\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}\n</svg>\n",
            Escaped(&self.title),
            self.layout.font,
            self.body
        )
    }
}
