//! Log-log plots as SVG that stands alone, in a wide and a narrow layout.

mod axis;
mod frontier;
mod labels;
mod lengths;
mod markers;

use crate::display::{elided_until, lines_of};
use crate::draw::svg::{Escaped, FONT, put, text_width};
use crate::report::caveats::footnotes;
use crate::report::compare::Comparison;
use crate::report::resource::Resource;
use crate::report::standing::Standing;
use axis::Axis;
use labels::PixelBox;
pub use lengths::plot_times;

const INK: &str = "#1f2933";
const MUTED: &str = "#616e7c";

/// Each kind of plot by name, with its SVG unless that would say nothing.
pub(super) fn all(comparison: &Comparison, size: PlotSize) -> Vec<(&'static str, Option<String>)> {
    let frontiers = Resource::ALL
        .map(|resource| (resource.word(), frontier::frontier(comparison, resource, size)));
    frontiers
        .into_iter()
        .chain([("length", lengths::time_against_length(comparison, size))])
        .collect()
}

/// The size of a plot and of its text.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlotSize {
    width: f64,
    height: f64,
    font: f64,
    /// The height that each label claims once the plot is crowded.
    height_per_label: f64,
}

impl PlotSize {
    pub(super) const WIDE: PlotSize =
        PlotSize { width: 900.0, height: 540.0, font: 13.0, height_per_label: 17.0 };
    pub(super) const NARROW: PlotSize =
        PlotSize { width: 360.0, height: 420.0, font: 11.0, height_per_label: 21.0 };

    fn is_narrow(self) -> bool {
        self.width < 600.0
    }

    /// An entry's name in about this share of the plot, with the marks of its times.
    fn label(self, standing: &Standing, share: f64) -> String {
        self.shortened(&standing.label, share) + &standing.marks
    }

    /// `text`, with its middle left out if it is wider than this share of the plot.
    fn shortened(self, text: &str, share: f64) -> String {
        elided_until(text, 120, |text| text_width(text, self.font) <= self.width * share)
    }
}

fn subtitle(comparison: &Comparison) -> String {
    let notes = footnotes(comparison.standings.iter().map(|standing| &standing.marks));
    [vec![comparison.caption() + "."], notes].concat().join(" ")
}

/// A plot in the making, laid out from the top down.
struct Sheet {
    layout: PlotSize,
    title: String,
    body: String,
    /// How far down the sheet is filled.
    filled: f64,
}

impl Sheet {
    const MARGIN: f64 = 12.0;

    fn new(layout: PlotSize, title: String, subtitle: &str) -> Sheet {
        let mut sheet = Sheet { layout, title, body: String::new(), filled: 6.0 };
        let style = format!("font-weight=\"bold\" fill=\"{INK}\"");
        sheet.paragraph(&sheet.title.clone(), layout.font + 4.0, &style);
        sheet.paragraph(subtitle, layout.font, &format!("fill=\"{MUTED}\""));
        sheet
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

    fn text(&mut self, [x, y]: [f64; 2], text: &str, style: &str) {
        put!(&mut self.body, "<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>", Escaped(text));
    }

    fn line(&mut self, points: &[[f64; 2]], style: &str) {
        let points: Vec<String> = points.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        put!(&mut self.body, "<path d=\"M{}\" {style}/>", points.join(" "));
    }

    /// The box for the data, below what is on the sheet and with room for this many labels.
    fn frame(&self, labels: usize, right_margin: f64) -> PixelBox {
        let PlotSize { width, height, font, height_per_label } = self.layout;
        let top = self.filled + 14.0;
        let inside = (height - 140.0).max(labels as f64 * height_per_label);
        PixelBox { left: font * 5.6, top, right: width - right_margin, bottom: top + inside }
    }

    /// Draws the grid, the ticks and the axes' titles. The y axis is always query time.
    fn axes(&mut self, frame: PixelBox, x: &Axis, y: &Axis, x_title: &str) {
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
        self.text([-(top + bottom) / 2.0, font + 4.0], "Mean query time", &upright);
    }

    fn finish(self) -> String {
        let (width, height) = (self.layout.width, (self.filled + Sheet::MARGIN).ceil());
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
