//! Plots with a line for each entry. Lines differ in dashes and markers as well as in colour.

use super::axis::Axis;
use super::labels::PixelBox;
use super::markers::OURS;
use super::sheet::Sheet;
use crate::draw::svg::{Escaped, put, text_width};
use crate::report::units;

/// Dark enough to read as text.
const COLOURS: [&str; 8] =
    [OURS, "#d9590b", "#1b7f4b", "#a3248f", "#1f2933", "#0a8fa5", "#8a6d0b", "#c81e3c"];
const DASHES: [&str; 5] = ["none", "7 3", "1.5 2.5", "8 2.5 1.5 2.5", "3.5 3.5"];
/// Their number has no factor in common with that of the dashes, so all pairs of the two occur.
const SHAPES: [&str; 7] = [
    "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
    "m-2.9-2.9h5.8v5.8h-5.8z",
    "m0-4l3.8 6.6h-7.6z",
    "m0-4.2l3.6 4.2-3.6 4.2-3.6-4.2z",
    "m0 4l3.8-6.6h-7.6z",
    "m-3.2-3.2l6.4 6.4v-6.4l-6.4 6.4z",
    "m4 0l-6.6 3.8v-7.6z",
];
/// The least distance between two markers on a line.
const MARKER_GAP: f64 = 42.0;

pub(super) struct Line<'a> {
    /// The whole name, for a tooltip.
    pub(super) name: &'a str,
    pub(super) label: String,
    /// Chooses its look.
    pub(super) number: usize,
    pub(super) points: Vec<[f64; 2]>,
}

/// What lies along the x axis.
#[derive(Clone, Copy)]
pub(super) enum Across {
    PathLength,
    /// A number of queries, out of so many.
    Solved(u64),
}

impl Line<'_> {
    fn colour(&self) -> &'static str {
        COLOURS[self.number % COLOURS.len()]
    }

    fn stroke(&self, sheet: &mut Sheet, pixels: &[[f64; 2]]) {
        let dashes = DASHES[self.number % DASHES.len()];
        sheet.line(pixels, &format!("stroke-dasharray=\"{dashes}\""));
    }

    fn mark(&self, sheet: &mut Sheet, pixels: &[[f64; 2]]) {
        let shape = SHAPES[self.number % SHAPES.len()];
        let is_hollow = self.number % 2 == 1;
        let fill = if is_hollow { "#fff" } else { self.colour() };
        let path = String::from_iter(pixels.iter().map(|[x, y]| format!("M{x:.1} {y:.1}{shape}")));
        put!(&mut sheet.body, "<path d=\"{path}\" fill=\"{fill}\" stroke-width=\"1.1\"/>");
    }
}

/// `None` if no line has a point. The y axis is logarithmic.
pub(super) fn draw(
    mut sheet: Sheet,
    mut lines: Vec<Line>,
    across: Across,
    (y_title, y_format): (&str, fn(f64) -> String),
) -> Option<String> {
    lines.retain(|line| !line.points.is_empty());
    lines.sort_by_key(|line| line.number);
    lines.first()?;
    let layout = sheet.layout;
    let widest = lines.iter().map(|line| text_width(&line.label, layout.font)).fold(0.0, f64::max);
    // Labels beside the lines are easier to read than a key. On a cactus plot, where a line ends
    // matters, so nothing may seem to prolong it.
    let has_key =
        layout.is_narrow() || matches!(across, Across::Solved(_)) || widest > 0.35 * layout.width;
    let gutter = layout.font * 2.6;
    let frame = match has_key {
        true => sheet.frame(0, Sheet::MARGIN + 10.0),
        false => sheet.frame(lines.len(), widest + gutter + 8.0),
    };
    let PixelBox { left, top, right, bottom } = frame;
    let values = |axis: usize| lines.iter().flat_map(|line| &line.points).map(move |p| p[axis]);
    let (x, x_title) = match across {
        Across::PathLength => (
            Axis::new(values(0), [left, right], [10.0, 4.0], units::plain),
            "Length of the shortest path".to_owned(),
        ),
        Across::Solved(all) => (
            Axis::counting(all as f64, [left, right], units::plain),
            format!("Queries solved, of {}", units::plain(all as f64)),
        ),
    };
    let y = Axis::new(values(1), [bottom, top], [12.0; 2], y_format);
    sheet.axes(frame, [&x, &y], [&x_title, y_title]);
    let place = |&[across, up]: &[f64; 2]| [x.place(across), y.place(up)];
    let curves = Vec::from_iter(lines.iter().map(|l| Vec::from_iter(l.points.iter().map(place))));
    let ends = Vec::from_iter(curves.iter().filter_map(|curve| curve.last().copied()));
    let samples = match has_key {
        true => sheet.key(&Vec::from_iter(lines.iter().map(|line| &line.label)), 34.0),
        false => {
            let levels = spread(&ends, layout.font + 3.0, [top, bottom]);
            levels.into_iter().map(|level| [right + gutter - 9.0, level]).collect()
        }
    };
    for ((line, curve), [x, y]) in lines.iter().zip(&curves).zip(samples) {
        let (colour, name) = (line.colour(), Escaped(line.name));
        put!(
            &mut sheet.body,
            "\n<g class=\"entry curve\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.4\">\
             <title>{name}</title>"
        );
        line.stroke(&mut sheet, curve);
        let mut markers = spaced(curve);
        if has_key {
            line.stroke(&mut sheet, &[[x - 17.0, y], [x + 17.0, y]]);
        } else {
            sheet.line(&[markers[0], [x, y]], "stroke-width=\".5\"");
            let style = format!("fill=\"{colour}\" stroke=\"none\"");
            sheet.text([x + 9.0, y + layout.font * 0.33], &line.label, &style);
        }
        markers.push([x, y]);
        line.mark(&mut sheet, &markers);
        sheet.body += "</g>";
    }
    Some(sheet.finish())
}

/// The last point of a curve, and as many before it as leave room between their markers.
fn spaced(curve: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut points = Vec::from_iter(curve.iter().rev().copied());
    points.dedup_by(|[x, y], [kept_x, kept_y]| (*x - *kept_x).hypot(*y - *kept_y) < MARKER_GAP);
    points
}

/// Heights near those of `ends`, in the same order, at least `gap` apart and within `range`.
fn spread(ends: &[[f64; 2]], gap: f64, [top, bottom]: [f64; 2]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..ends.len()).collect();
    order.sort_by(|&a, &b| ends[a][1].total_cmp(&ends[b][1]));
    // Labels that would touch are stacked, and the stack is centred on their lines' ends.
    let mut blocks: Vec<(f64, f64)> = Vec::new();
    for &i in &order {
        let (mut first, mut size) = (ends[i][1], 1.0);
        let reaches = |&mut (above, count): &mut (f64, f64), first| above + count * gap > first;
        while let Some((above, count)) = blocks.pop_if(|block| reaches(block, first)) {
            first = (above * count + (first - count * gap) * size) / (count + size);
            size += count;
        }
        blocks.push((first, size));
    }
    let stacked = blocks
        .into_iter()
        .flat_map(|(first, size)| (0..size as u32).map(move |i| first + f64::from(i) * gap));
    let mut levels = vec![0.0; ends.len()];
    for (rank, (&i, level)) in order.iter().zip(stacked).enumerate() {
        let (above, below) = (rank as f64, (ends.len() - 1 - rank) as f64);
        levels[i] = level.max(top + above * gap).min(bottom - below * gap);
    }
    levels
}
