//! A search as a trace for the Posthoc viewer (<https://github.com/ShortestPathLab/posthoc-app>),
//! in version 1.4.0 of its format: a list of events, and a view that says how to draw one.

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::{EDGE, GOAL, PATH, START};
use gppc::Position;

/// Writes the ends, each expansion with the place of its parent, and then the line of the path.
pub fn write_search_trace(
    [start, goal]: [Position; 2],
    expansions: &[(Position, Option<Position>)],
    line: &[Position],
    out: &mut dyn Write,
) -> io::Result<()> {
    let pivot = json!({ "x": "${{ $.x }}", "y": "${{ $.y }}", "scale": 1 });
    write!(out, r#"{{"version":"1.4.0","views":{},"pivot":{pivot},"events":["#, views())?;
    let ends = [("source", start, None), ("destination", goal, None)];
    let search = expansions.iter().map(|&(at, parent)| ("expanding", at, parent));
    let before = [None].into_iter().chain(line.iter().copied().map(Some));
    let path = line.iter().zip(before).map(|(&at, parent)| ("solution", at, parent));
    // Each event has an id of its own, and its parent is the last one at that place, so parents
    // never form a cycle. Ids start at 1, since the viewer takes a parent of 0 for none.
    let mut last_at: HashMap<[u64; 2], usize> = HashMap::new();
    for ((kind, at, parent), id) in ends.into_iter().chain(search).chain(path).zip(1..) {
        let parent = parent.and_then(|place| last_at.get(&place.map(f64::to_bits)));
        let event = json!({ "type": kind, "id": id, "pId": parent, "x": at[0], "y": at[1] });
        write!(out, "{}\n{event}", if id > 1 { "," } else { "" })?;
        last_at.insert(at.map(f64::to_bits), id);
    }
    writeln!(out, "\n]}}")
}

/// A dot for each event, and a line to its parent.
fn views() -> Value {
    let looks = [
        ("source", START, 0.8),
        ("destination", GOAL, 0.8),
        ("expanding", EDGE, 0.3),
        ("solution", PATH, 0.4),
    ];
    let parts = looks.into_iter().flat_map(|(kind, fill, radius)| {
        let when = |also: &str| format!("${{{{ $.type === '{kind}'{also} }}}}");
        let (x, y) = ("${{ $.x }}", "${{ $.y }}");
        let points = json!([{ "x": "${{ parent.x }}", "y": "${{ parent.y }}" }, { "x": x, "y": y }]);
        [
            json!({ "$": "circle", "$if": when(""), "fill": fill, "x": x, "y": y, "radius": radius }),
            json!({
                "$": "path", "$if": when(" && !!parent"), "fill": fill, "points": points,
                "line-width": radius / 2.0,
            }),
        ]
    });
    json!({ "main": Value::from_iter(parts) })
}
