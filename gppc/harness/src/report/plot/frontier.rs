//! Query time against one cost, with the undominated entries marked and joined by a staircase.

use super::axis::Axis;
use super::labels::{LabelPosition, PixelBox, Scene};
use super::markers::{Look, OURS, key};
use super::sheet::{INK, MUTED, PlotSize, Sheet};
use super::sweeps::sweeps;
use crate::draw::svg::{Escaped, put, text_width};
use crate::report::comparison::Comparison;
use crate::report::frontier::undominated;
use crate::report::resource::Resource;
use crate::report::standing::Standing;
use crate::report::units;

/// The names that a plot can bear. Only the default, outside and wrong entries exceed them. The
/// other entries get numbers, which a key explains.
const LABELS: usize = 12;
/// The height of the strip above the x axis that holds the arrow to the better corner.
const ARROW_STRIP: f64 = 28.0;

/// Each kind of line: what the key calls it, and its style.
const OPTIMAL_FRONTIER: (&str, &str) =
    ("frontier of shortest paths", r##"fill="none" stroke="#6ba3e0" stroke-width="1.8""##);
const WHOLE_FRONTIER: (&str, &str) =
    ("frontier of all", r##"fill="none" stroke="#6ba3e0" stroke-dasharray="5 3""##);
const SETTINGS: (&str, &str) =
    ("one entry's settings", r##"fill="none" stroke="#9aa5b1" stroke-dasharray="2 3""##);

struct Mark<'a> {
    standing: &'a Standing,
    seconds: f64,
    cost: f64,
    look: Look,
    at: [f64; 2],
}

/// `None` unless there are entries to tell apart, and some pay this cost.
pub(super) fn frontier(
    comparison: &Comparison,
    resource: Resource,
    layout: PlotSize,
) -> Option<String> {
    let mut marks = marks(&comparison.standings, resource);
    if marks.len() < 2 || marks.iter().all(|mark| mark.cost == 0.0) {
        return None;
    }
    let labelled = put_labelled_first(&mut marks);
    let title = format!("Query time against {}", resource.name());
    let mut sheet = Sheet::of(comparison, layout, &title);
    sheet.explain(marks.iter().map(|mark| mark.standing));
    let looks = Vec::from_iter(marks.iter().map(|mark| mark.look));
    let sound = marks.iter().enumerate().filter(|(_, mark)| !mark.look.wrong);
    let variants = sweeps(&Vec::from_iter(sound.map(|(at, mark)| (at, &*mark.standing.entry))));
    let [has_shortest, has_longer] = [false, true]
        .map(|longer| looks.iter().any(|look| look.undominated && look.longer_paths == longer));
    let kinds = [
        has_shortest.then_some(OPTIMAL_FRONTIER),
        has_longer.then_some(WHOLE_FRONTIER),
        (!variants.is_empty()).then_some(SETTINGS),
    ];
    key(&mut sheet, &looks, &Vec::from_iter(kinds.into_iter().flatten()));
    let frame = sheet.frame(labelled, Sheet::MARGIN + 6.0);
    scale(&mut sheet, frame, resource, &mut marks);

    point_to_better(&mut sheet, frame);
    for numbers in variants {
        let mut curve = Vec::from_iter(numbers.into_iter().map(|number| marks[number].at));
        curve.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        sheet.line(&curve, SETTINGS.1);
    }
    let mut lines = Vec::new();
    if has_longer {
        lines.extend(staircase(&mut sheet, frame, &marks, true));
    }
    lines.extend(staircase(&mut sheet, frame, &marks, false));
    let (labels, numbered) = labels(&marks, labelled, layout);
    if !numbered.is_empty() {
        sheet.key(&numbered, 0.0);
    }
    let size = |((label, _), mark): (&(String, bool), &Mark)| {
        let boldness = if mark.look.undominated { 1.1 } else { 1.0 };
        [text_width(label, layout.font) * boldness + 2.0, layout.font + 3.0]
    };
    let sizes: Vec<[f64; 2]> = labels.iter().zip(&marks).map(size).collect();
    let markers: Vec<[f64; 2]> = marks.iter().map(|mark| mark.at).collect();
    let frame = PixelBox { bottom: frame.bottom - ARROW_STRIP, ..frame };
    let places = Scene { frame, markers: &markers, lines: &lines }.place(&sizes);
    for leader in places.iter().filter_map(|place| place.leader) {
        sheet.line(&leader, "stroke=\"#9aa5b1\" stroke-width=\".8\"");
    }
    let drawn = || marks.iter().zip(&labels).zip(&places);
    for ((mark, (number, _)), place) in drawn().filter(|((_, (_, is_name)), _)| !is_name) {
        draw_label(&mut sheet, mark, number, place);
    }
    // The entries that matter most come first, and belong on top.
    for ((mark, (label, is_name)), place) in drawn().rev() {
        draw_mark(&mut sheet, mark, resource, is_name.then_some((label, place)));
    }
    Some(sheet.finish())
}

/// Each mark's label, with whether it is a name and not a number; and the key to the numbers.
fn labels(marks: &[Mark], named: usize, layout: PlotSize) -> (Vec<(String, bool)>, Vec<String>) {
    let room = layout.width * if layout.is_narrow() { 0.42 } else { 0.3 };
    let mut key = Vec::new();
    let label = |(at, mark): (usize, &Mark)| {
        let Standing { label, marks, .. } = mark.standing;
        let name = format!("{label}{marks}{}", if mark.look.default { " (default)" } else { "" });
        if at < named && text_width(label, layout.font) <= room {
            return (name, true);
        }
        key.push(format!("{}: {name}", key.len() + 1));
        (key.len().to_string(), false)
    };
    (marks.iter().enumerate().map(label).collect(), key)
}

fn marks(standings: &[Standing], resource: Resource) -> Vec<Mark<'_>> {
    let marked = standings.iter().zip(resource.frontier(standings));
    let marks = marked.filter_map(|(standing, undominated)| {
        let look = Look {
            undominated,
            longer_paths: !standing.is_optimal() && !standing.is_wrong,
            outside: standing.is_outside,
            default: standing.is_default,
            wrong: standing.is_wrong,
        };
        let seconds = standing.mean_us? / 1e6;
        Some(Mark { standing, seconds, cost: resource.of(standing)?, look, at: [0.0; 2] })
    });
    marks.collect()
}

/// Returns the number of marks to label: all of a few, or else those that a reader looks for.
fn put_labelled_first(marks: &mut [Mark]) -> usize {
    let ours = || marks.iter().filter(|mark| !mark.look.outside && !mark.look.wrong);
    let times = || ours().map(|mark| mark.seconds);
    // The slowest is usually the baseline that the reader knows.
    let extremes = [times().reduce(f64::min), times().reduce(f64::max)];
    let rank = |mark: &Mark| match mark.look {
        Look { default: true, .. } | Look { outside: true, .. } | Look { wrong: true, .. } => 0,
        _ if extremes.contains(&Some(mark.seconds)) => 1,
        Look { undominated: true, .. } if !mark.standing.entry.contains(':') => 2,
        Look { undominated: true, .. } => 3,
        _ => 4,
    };
    marks.sort_by_key(rank);
    let up_to = |last| marks.partition_point(|mark| rank(mark) <= last);
    if marks.len() <= LABELS { marks.len() } else { up_to(3).min(LABELS).max(up_to(0)) }
}

fn point_to_better(sheet: &mut Sheet, frame: PixelBox) {
    let [x, y] = [frame.left + 7.0, frame.bottom - 7.0];
    let style = format!("fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.8\"");
    sheet.line(&[[x + 15.0, y - 15.0], [x, y], [x, y - 9.0], [x, y], [x + 9.0, y]], &style);
    sheet.text([x + 21.0, y - 2.0], "better", &format!("font-weight=\"bold\" fill=\"{INK}\""));
}

/// Draws the axes and places the marks. A logarithmic axis has no zero, so zero gets a band.
fn scale(sheet: &mut Sheet, frame: PixelBox, resource: Resource, marks: &mut [Mark]) {
    let PixelBox { left, top, right, bottom } = frame;
    let font = sheet.layout.font;
    let band = if marks.iter().any(|mark| mark.cost == 0.0) { font * 3.8 } else { 0.0 };
    let start = if band > 0.0 { left + band + font * 2.6 } else { left };
    let padding = (right - left) * 0.05;
    let costs = marks.iter().map(|mark| mark.cost);
    let x = Axis::new(costs, [start, right], [padding, 1.6 * padding], resource.formatter());
    let times = marks.iter().map(|mark| mark.seconds);
    let y = Axis::new(times, [bottom, top], [ARROW_STRIP + 22.0, 24.0], units::seconds);
    if band > 0.0 {
        let corners = [[left, top], [left + band, top], [left + band, bottom], [left, bottom]];
        sheet.line(&corners, "fill=\"#f0f2f5\"");
        let style = format!("text-anchor=\"middle\" fill=\"{MUTED}\"");
        sheet.text([left + band / 2.0, bottom + font + 5.0], resource.zero(), &style);
    }
    sheet.axes(frame, [&x, &y], [resource.axis_title(), "Mean query time"]);
    for mark in marks {
        let across = if mark.cost == 0.0 { left + band / 2.0 } else { x.place(mark.cost) };
        mark.at = [across, y.place(mark.seconds)];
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
        sheet.line(&steps, WHOLE_FRONTIER.1);
    } else {
        let region = [steps.as_slice(), &[[frame.right, frame.top]]].concat();
        sheet.line(&region, &format!("fill=\"{OURS}\" fill-opacity=\".045\""));
        sheet.line(&steps, OPTIMAL_FRONTIER.1);
    }
    steps.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

fn draw_mark(
    sheet: &mut Sheet,
    mark: &Mark,
    resource: Resource,
    label: Option<(&String, &LabelPosition)>,
) {
    let Mark { standing, look, at, .. } = *mark;
    let amount =
        if mark.cost == 0.0 { resource.zero().to_owned() } else { resource.formatter()(mark.cost) };
    put!(
        &mut sheet.body,
        "\n<g class=\"entry{}\"><title>{}: {} a query, {} {amount}</title>{}",
        if look.undominated { " undominated" } else { "" },
        Escaped(&standing.entry),
        units::seconds(mark.seconds),
        resource.name(),
        look.marker(at)
    );
    if let Some((label, place)) = label {
        draw_label(sheet, mark, label, place);
    }
    sheet.body += "</g>";
}

fn draw_label(sheet: &mut Sheet, mark: &Mark, label: &str, place: &LabelPosition) {
    let (look, at, colour) = (mark.look, mark.at, mark.look.colour());
    let weight = if look.undominated { " font-weight=\"bold\"" } else { "" };
    // The box is a little wider than the text, which should hug the side that its marker is on.
    let (x, anchor) = match place.rect {
        PixelBox { right, .. } if right <= at[0] => (right - 1.0, "end"),
        PixelBox { left, .. } if left >= at[0] => (left + 1.0, "start"),
        PixelBox { left, right, .. } => ((left + right) / 2.0, "middle"),
    };
    let style = format!("text-anchor=\"{anchor}\" fill=\"{colour}\"{weight}");
    sheet.text([x, place.rect.bottom - sheet.layout.font * 0.32], label, &style);
}
