//! Pictures of maps, paths and graphs, as SVG that stands alone.
//!
//! A picture's size follows what can be seen, not the size of the map.

mod canvas;
mod ground;
mod posthoc;
pub(crate) mod svg;

use crate::judge::Fault;
use canvas::Canvas;
use gppc::{Inspection, Position, Track};
pub use posthoc::write_search_trace;

const PATH: &str = "#d6336c";
const OPTIMUM: &str = "#0ca678";
const FOOTPRINT: &str = "#f08c00";
const START: &str = "#2b8a3e";
const GOAL: &str = "#1c64d1";
const FAULT: &str = "#fab005";
const EDGE: &str = "#1c7ed6";
const VERTEX: &str = "#e8590c";

/// More dots or lines than this would hide the map and stall a browser.
const MOST_MARKS: usize = 150_000;

/// What the key of a path's drawing says.
pub struct Key {
    /// The coordinates of the start and of the goal.
    pub ends: [Vec<f64>; 2],
    /// `None` if there is no path.
    pub length: Option<f64>,
    /// The length of a shortest path, if one is drawn beside the answer.
    pub optimum: Option<f64>,
    /// What follows a length.
    pub unit: &'static str,
    /// Why the path is invalid, if it is.
    pub fault: Option<Fault>,
}

/// Draws the map with the path that answers a query. `path` is empty if there is none, and
/// `shortest` unless it is shorter.
pub fn path<T: Track>(
    map: &T::Map,
    (start, goal): (T::Point, T::Point),
    [path, shortest]: [&[T::Point]; 2],
    key: &Key,
) -> String {
    let mut canvas = ground::paint::<T>(map);
    let outlines = match path.is_empty() {
        true => [start, goal].iter().flat_map(|end| T::outlines(map, &[*end])).collect(),
        false => T::outlines(map, path),
    };
    canvas.shapes(&outlines, FOOTPRINT);
    let line = if path.is_empty() { Vec::new() } else { T::trace(map, path) };
    // The halo keeps the path legible where it runs along a wall.
    canvas.polyline(&line, "#fff", 5.0);
    // It is the wider, so that both show where they run together.
    canvas.polyline(&T::trace(map, shortest), OPTIMUM, 5.5);
    if let Some(culprits @ [_, ..]) = key.fault.map(|fault| fault.culprits(path)) {
        let blamed = T::trace(map, culprits);
        canvas.polyline(&blamed, FAULT, 9.0);
        canvas.dots(blamed.first().into_iter().chain(blamed.last()), FAULT, 21.0);
    }
    canvas.polyline(&line, PATH, 2.5);
    for (point, colour) in [(start, START), (goal, GOAL)] {
        let place = T::trace(map, &[point]);
        canvas.dots(place.iter().take(1), "#fff", 15.0);
        canvas.dots(place.iter().take(1), colour, 11.0);
    }
    let ends = [start, goal];
    let headings = match path.is_empty() {
        true => ends.iter().flat_map(|end| T::headings(map, &[*end])).collect(),
        false => T::headings(map, path),
    };
    arrows(&mut canvas, &headings);
    let length = key.length.map(|length| format!("length {}{}", svg::Number(length, 3), key.unit));
    let mut items = vec![
        (START, format!("start {}", coordinates(&key.ends[0]))),
        (GOAL, format!("goal {}", coordinates(&key.ends[1]))),
        (PATH, length.unwrap_or_else(|| "no path".to_owned())),
    ];
    let optimum = |length| (OPTIMUM, format!("optimum {}{}", svg::Number(length, 3), key.unit));
    items.extend(key.optimum.map(optimum));
    items.extend((!outlines.is_empty()).then(|| (FOOTPRINT, "footprint".to_owned())));
    items.extend(key.fault.map(|fault| (FAULT, fault.to_string())));
    canvas.finish(&items)
}

/// Draws the map with the graph that an entry built, from an inspection that had
/// [`Inspection::wants_drawing`] set. Of a huge graph it draws an even sample, and says so.
pub fn graph<T: Track>(map: &T::Map, inspection: &Inspection) -> String {
    let mut canvas = ground::paint::<T>(map);
    let Inspection { dots, lines, .. } = inspection;
    let (dot_step, line_step) = (sampling_step(dots.len()), sampling_step(lines.len()));
    canvas.segments(lines.iter().step_by(line_step), EDGE);
    let spacing = (canvas.pixels() / (dots.len() / dot_step).max(1) as f64).sqrt();
    canvas.dots(dots.iter().step_by(dot_step), VERTEX, (spacing / 5.0).clamp(1.0, 7.0));
    canvas.finish(&[
        (VERTEX, tally(inspection.vertices, "vertices", dot_step)),
        (EDGE, tally(inspection.edges, "edges", line_step)),
    ])
}

/// Draws the first and last headings, and those between that have room.
fn arrows(canvas: &mut Canvas, headings: &[(Position, f64)]) {
    let mut previous: Option<Position> = None;
    for (i, &(at, angle)) in headings.iter().enumerate() {
        let crowded = previous.is_some_and(|before| canvas.distance(before, at) < 22.0);
        if !crowded || i + 1 == headings.len() {
            canvas.arrow(at, angle, "#7a1238");
            previous = Some(at);
        }
    }
}

fn sampling_step(marks: usize) -> usize {
    marks.div_ceil(MOST_MARKS).max(1)
}

fn tally(count: u64, what: &str, step: usize) -> String {
    match step {
        1 => format!("{count} {what}"),
        _ => format!("{count} {what} (1 in {step} drawn)"),
    }
}

fn coordinates(point: &[f64]) -> String {
    let numbers: Vec<String> =
        point.iter().map(|&value| svg::Number(value, 3).to_string()).collect();
    format!("({})", numbers.join(", "))
}
