//! A search as a trace for the Posthoc viewer (<https://github.com/ShortestPathLab/posthoc-app>),
//! in version 1.4.0 of its format: a list of events, and a view that says how to draw one.

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::{EDGE, PATH, START};
use gppc::{Expansion, Position};

/// Unlike the goal of our own drawings, it must stand out from the blue of the expansions.
const GOAL: &str = "#f08c00";
/// On a map with more cells a side, the ends and the path are drawn larger in proportion.
const SMALL_SIDE: f64 = 128.0;

/// Writes the ends, each expansion, and then the line of the path.
pub fn write_search_trace(
    [start, goal]: [Position; 2],
    expansions: &[Expansion],
    line: &[Position],
    map_side: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let scale = (map_side as f64 / SMALL_SIDE).max(1.0);
    let pivot = json!({ "x": "${{ $.x }}", "y": "${{ $.y }}", "scale": scale });
    write!(out, r#"{{"version":"1.4.0","views":{},"pivot":{pivot},"events":["#, views(scale))?;
    let ends = [("source", start), ("destination", goal)]
        .map(|(kind, at)| (kind, Expansion::new(at, None)));
    let search = expansions.iter().map(|&expansion| ("expanding", expansion));
    let before = [None].into_iter().chain(line.iter().copied().map(Some));
    let path =
        line.iter().zip(before).map(|(&at, parent)| ("solution", Expansion::new(at, parent)));
    // Each event has an id of its own, and its parent is the last one with that place and heading, so
    // parents never form a cycle. Ids start at 1, since the viewer takes a parent of 0 for none.
    let mut last_at: HashMap<([u64; 2], Option<u16>), usize> = HashMap::new();
    for ((kind, step), id) in ends.into_iter().chain(search).chain(path).zip(1..) {
        let (Expansion { at, parent, bend, .. }, [heading, parent_heading]) = (step, step.headings);
        // The ends have no heading here.
        let find = |heading| last_at.get(&(parent?.map(f64::to_bits), heading));
        let parent = find(parent_heading).or_else(|| find(None));
        let mut event = json!({ "type": kind, "id": id, "pId": parent, "x": at[0], "y": at[1] });
        if let Some([x, y]) = bend {
            (event["bendX"], event["bendY"]) = (x.into(), y.into());
        }
        if let Some(heading) = heading {
            event["heading"] = heading.into();
        }
        write!(out, "{}\n{event}", if id > 1 { "," } else { "" })?;
        last_at.insert((at.map(f64::to_bits), heading), id);
    }
    writeln!(out, "\n]}}")
}

/// A dot for each event, and a line to its parent.
fn views(scale: f64) -> Value {
    // The path's line is wider than the highlight that the viewer lays over it.
    let looks = [
        ("source", START, 0.8 * scale, 0.0),
        ("destination", GOAL, 0.8 * scale, 0.0),
        ("expanding", EDGE, 0.3, 0.15),
        ("solution", PATH, 0.4 * scale, 0.6 * scale),
    ];
    let parts = looks.into_iter().flat_map(|(kind, fill, radius, width)| {
        let when = |also: &str| format!("${{{{ $.type === '{kind}'{also} }}}}");
        let (x, y) = ("${{ $.x }}", "${{ $.y }}");
        let points = json!([
            { "x": "${{ parent.x }}", "y": "${{ parent.y }}" },
            { "x": "${{ $.bendX ?? $.x }}", "y": "${{ $.bendY ?? $.y }}" },
            { "x": x, "y": y },
        ]);
        [
            json!({ "$": "circle", "$if": when(""), "fill": fill, "x": x, "y": y, "radius": radius }),
            json!({
                "$": "path", "$if": when(" && !!parent"), "fill": fill, "points": points,
                "line-width": width,
            }),
        ]
    });
    json!({ "main": Value::from_iter(parts) })
}
