//! Query time against one cost, with the undominated entries marked and joined by a staircase.

use std::collections::BTreeMap;

use super::axis::Axis;
use super::labels::{LabelPosition, PixelBox, Scene};
use super::{INK, MUTED, PlotSize, Sheet, subtitle};
use crate::draw::svg::{Escaped, put, text_width};
use crate::report::compare::Comparison;
use crate::report::resource::Resource;
use crate::report::standing::Standing;
use crate::report::{undominated, units};

const FRONTIER: &str = "#0b63c5";
const LONGER: &str = "#c2570c";
const DOMINATED: &str = "#7b8794";
const WRONG: &str = "#cf1124";

/// How an entry's marker looks.
#[derive(Clone, Copy, Default, PartialEq)]
struct Look {
    undominated: bool,
    longer_paths: bool,
    outside: bool,
    wrong: bool,
}

impl Look {
    fn colour(self) -> &'static str {
        match self {
            Look { wrong: true, .. } => WRONG,
            Look { longer_paths: true, .. } => LONGER,
            Look { undominated: true, .. } => FRONTIER,
            _ => DOMINATED,
        }
    }

    fn marker(self, [x, y]: [f64; 2]) -> String {
        let shape = match self {
            Look { wrong: true, .. } => "m-4-4l8 8m0-8l-8 8",
            Look { outside: true, .. } => "m-4.2-4.2h8.4v8.4h-8.4z",
            Look { longer_paths: true, .. } => "m0-5.4l5.2 9.2h-10.4z",
            _ => "m-4.6 0a4.6 4.6 0 1 0 9.2 0a4.6 4.6 0 1 0-9.2 0",
        };
        let stroke = self.colour();
        let fill = if self.undominated { stroke } else { "#fff" };
        format!(
            "<path d=\"M{x:.1} {y:.1}{shape}\" fill=\"{fill}\" stroke=\"{stroke}\" \
             stroke-width=\"1.7\"/>"
        )
    }
}

struct Mark<'a> {
    standing: &'a Standing,
    seconds: f64,
    cost: f64,
    look: Look,
    at: [f64; 2],
}

pub(in crate::report) fn frontier(
    comparison: &Comparison,
    cost: Resource,
    layout: PlotSize,
) -> String {
    let title = format!("Query time against {}", cost.name());
    let mut sheet = Sheet::new(layout, title, &subtitle(comparison));
    let mut marks = marks(&comparison.standings, cost);
    key(&mut sheet, &marks);
    let frame = sheet.frame(marks.len(), Sheet::MARGIN + 6.0);
    scale(&mut sheet, frame, cost, &mut marks);

    join_variants(&mut sheet, &marks);
    let mut lines = Vec::new();
    if marks.iter().any(|mark| mark.look.undominated && mark.look.longer_paths) {
        lines.extend(staircase(&mut sheet, frame, &marks, true));
    }
    lines.extend(staircase(&mut sheet, frame, &marks, false));
    let share = if layout.is_narrow() { 0.42 } else { 0.3 };
    let labels: Vec<String> = marks.iter().map(|mark| layout.label(mark.standing, share)).collect();
    let size = |(label, mark): (&String, &Mark)| {
        let boldness = if mark.look.undominated { 1.1 } else { 1.0 };
        [text_width(label, layout.font) * boldness + 2.0, layout.font + 3.0]
    };
    let sizes: Vec<[f64; 2]> = labels.iter().zip(&marks).map(size).collect();
    let markers: Vec<[f64; 2]> = marks.iter().map(|mark| mark.at).collect();
    let places = Scene { frame, markers: &markers, lines: &lines }.place(&sizes);
    for leader in places.iter().filter_map(|place| place.leader) {
        sheet.line(&leader, "stroke=\"#9aa5b1\" stroke-width=\".8\"");
    }
    // The fastest entries come first in a comparison, and belong on top.
    for ((mark, label), place) in marks.iter().zip(&labels).zip(&places).rev() {
        draw_mark(&mut sheet, mark, cost, label, place);
    }
    sheet.finish()
}

fn marks(standings: &[Standing], cost: Resource) -> Vec<Mark<'_>> {
    let marked = standings.iter().zip(cost.frontier(standings));
    let marks = marked.filter_map(|(standing, undominated)| {
        let look = Look {
            undominated,
            longer_paths: !standing.is_optimal() && !standing.is_wrong,
            outside: standing.is_outside,
            wrong: standing.is_wrong,
        };
        let seconds = standing.mean_us? / 1e6;
        Some(Mark { standing, seconds, cost: cost.of(standing)?, look, at: [0.0; 2] })
    });
    marks.collect()
}

/// Explains the markers that the plot uses.
fn key(sheet: &mut Sheet, marks: &[Mark]) {
    let plain = Look::default();
    let any = |has: fn(Look) -> bool| marks.iter().any(|mark| has(mark.look));
    let items = [
        ("undominated", Look { undominated: true, ..plain }, true),
        ("dominated", plain, true),
        ("outside entry", Look { outside: true, ..plain }, any(|look| look.outside)),
        ("suboptimal paths", Look { longer_paths: true, ..plain }, any(|look| look.longer_paths)),
        ("wrong answers", Look { wrong: true, ..plain }, any(|look| look.wrong)),
    ];
    let (font, mut x) = (sheet.layout.font, Sheet::MARGIN);
    sheet.filled += font + 10.0;
    for (text, look, _) in items.into_iter().filter(|&(_, _, used)| used) {
        let width = text_width(text, font) + 16.0;
        if x + width > sheet.layout.width - Sheet::MARGIN {
            (x, sheet.filled) = (Sheet::MARGIN, sheet.filled + font + 6.0);
        }
        sheet.body += &look.marker([x + 6.0, sheet.filled - font * 0.33]);
        sheet.text([x + 16.0, sheet.filled], text, &format!("fill=\"{INK}\""));
        x += width + font;
    }
}

/// Draws the axes and places the marks. A logarithmic axis has no zero, so zero gets a band.
fn scale(sheet: &mut Sheet, frame: PixelBox, cost: Resource, marks: &mut [Mark]) {
    let PixelBox { left, top, right, bottom } = frame;
    let font = sheet.layout.font;
    let band = if marks.iter().any(|mark| mark.cost == 0.0) { font * 3.8 } else { 0.0 };
    let start = if band > 0.0 { left + band + font * 1.6 } else { left };
    let padding = (right - left) * 0.05;
    let costs = marks.iter().map(|mark| mark.cost);
    let x = Axis::new(costs, [start, right], [padding, 1.6 * padding], cost.formatter());
    let times = marks.iter().map(|mark| mark.seconds);
    let y = Axis::new(times, [bottom, top], [30.0, 24.0], units::seconds);
    if band > 0.0 {
        let corners = [[left, top], [left + band, top], [left + band, bottom], [left, bottom]];
        sheet.line(&corners, "fill=\"#f0f2f5\"");
        let style = format!("text-anchor=\"middle\" fill=\"{MUTED}\"");
        sheet.text([left + band / 2.0, bottom + font + 5.0], cost.zero(), &style);
    }
    sheet.axes(frame, &x, &y, cost.axis_title());
    for mark in marks {
        let across = if mark.cost == 0.0 { left + band / 2.0 } else { x.place(mark.cost) };
        mark.at = [across, y.place(mark.seconds)];
    }
}

/// Joins the settings of one entry that differ in a single number, such as a budget or a weight,
/// with each other and with its default.
fn join_variants(sheet: &mut Sheet, marks: &[Mark]) {
    let mut curves: BTreeMap<&str, Vec<[f64; 2]>> = BTreeMap::new();
    let sound = || marks.iter().filter(|mark| !mark.look.wrong);
    for mark in sound() {
        let setting = mark.standing.entry.rsplit_once('=');
        if let Some((stem, _)) = setting.filter(|(_, value)| value.parse::<f64>().is_ok()) {
            curves.entry(stem).or_default().push(mark.at);
        }
    }
    for (stem, mut curve) in curves {
        let default = stem.rsplit_once([':', ',']).map(|(default, _)| default);
        curve.extend(sound().filter(|mark| Some(&*mark.standing.entry) == default).map(|m| m.at));
        curve.sort_by(|a, b| a[0].total_cmp(&b[0]));
        sheet.line(&curve, "fill=\"none\" stroke=\"#9aa5b1\" stroke-dasharray=\"2 3\"");
    }
}

/// Draws the edge of what the optimal entries, or all entries, dominate. Returns its segments.
fn staircase(sheet: &mut Sheet, frame: PixelBox, marks: &[Mark], all: bool) -> Vec<[[f64; 2]; 2]> {
    let counts = |mark: &&Mark| mark.look.undominated && (all || !mark.look.longer_paths);
    let points: Vec<[f64; 2]> = marks.iter().filter(counts).map(|m| [m.at[0], -m.at[1]]).collect();
    let kept = points.iter().zip(undominated(&points)).filter(|&(_, kept)| kept);
    let mut corners: Vec<[f64; 2]> = kept.map(|(&[x, y], _)| [x, -y]).collect();
    corners.sort_by(|a, b| a[0].total_cmp(&b[0]));
    if corners.is_empty() {
        return Vec::new();
    }
    let (mut steps, mut level) = (Vec::new(), frame.top);
    for [x, y] in corners {
        steps.extend([[x, level], [x, y]]);
        level = y;
    }
    steps.push([frame.right, level]);
    if all {
        sheet.line(&steps, "fill=\"none\" stroke=\"#e09a66\" stroke-dasharray=\"5 3\"");
    } else {
        let region = [steps.as_slice(), &[[frame.right, frame.top]]].concat();
        sheet.line(&region, &format!("fill=\"{FRONTIER}\" fill-opacity=\".045\""));
        sheet.line(&steps, "fill=\"none\" stroke=\"#6ba3e0\" stroke-width=\"1.8\"");
    }
    steps.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

fn draw_mark(sheet: &mut Sheet, mark: &Mark, cost: Resource, label: &str, place: &LabelPosition) {
    let Mark { standing, look, at, .. } = *mark;
    let amount =
        if mark.cost == 0.0 { cost.zero().to_owned() } else { cost.formatter()(mark.cost) };
    put!(
        &mut sheet.body,
        "\n<g class=\"entry{}\"><title>{}: {} a query, {} {amount}</title>{}",
        if look.undominated { " undominated" } else { "" },
        Escaped(&standing.entry),
        units::seconds(mark.seconds),
        cost.name(),
        look.marker(at)
    );
    let colour = if look.colour() == DOMINATED { "#3e4c59" } else { look.colour() };
    let weight = if look.undominated { " font-weight=\"bold\"" } else { "" };
    // The box is a little wider than the text, which should hug the side that its marker is on.
    let (x, anchor) = match place.rect {
        PixelBox { right, .. } if right <= at[0] => (right - 1.0, "end"),
        PixelBox { left, .. } if left >= at[0] => (left + 1.0, "start"),
        PixelBox { left, right, .. } => ((left + right) / 2.0, "middle"),
    };
    let style = format!("text-anchor=\"{anchor}\" fill=\"{colour}\"{weight}");
    sheet.text([x, place.rect.bottom - sheet.layout.font * 0.32], label, &style);
    sheet.body += "</g>";
}
