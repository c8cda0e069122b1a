//! A path as `subgoal path` prints it.

use gppc::Track;
use serde_json::{Value, json};

use super::units::Units;

/// What a path comes to, in the user's units. The three differ only on a lattice.
pub(super) struct Measures {
    /// In metres the distance, and in cells the cost, which is what scenarios call the length.
    pub(super) length: f64,
    distance: f64,
    pub(super) cost: f64,
}

impl Measures {
    pub(super) fn new<T: Track>(units: &Units<T>, path: &[T::Point]) -> Measures {
        let cost = T::path_length(units.map, path);
        let Some(primitives) = T::primitives(units.map) else {
            let length = units.length(cost);
            return Measures { length, distance: length, cost: length };
        };
        let poses = T::poses(units.map, path);
        let steps = poses.windows(2).map(|at| (at[1].x - at[0].x).hypot(at[1].y - at[0].y));
        let distance = units.length(steps.fold(0.0, |sum, step| sum + step));
        let cost = if primitives.is_timed() { cost } else { units.length(cost) };
        Measures { length: if units.frame.is_some() { distance } else { cost }, distance, cost }
    }
}

pub(super) fn to_json<T: Track>(
    entry: &str,
    units: &Units<T>,
    found: Option<Measures>,
    [path, shorter]: [&[T::Point]; 2],
) -> Value {
    let number = |value: f64| {
        if value as i64 as f64 == value { json!(value as i64) } else { json!(value) }
    };
    let points = |path| {
        let point = |point: Vec<f64>| point.into_iter().map(number).collect::<Value>();
        coordinates(units, path).into_iter().map(point).collect::<Value>()
    };
    let mut answer =
        json!({ "entry": entry, "length": found.as_ref().map(|f| f.length), "path": points(path) });
    answer["unit"] = if units.frame.is_some() { "metres" } else { "cells" }.into();
    let optimum = (!shorter.is_empty()).then(|| Measures::new(units, shorter).cost);
    answer["optimum"] = json!(optimum.or(found.as_ref().map(|found| found.cost)));
    answer["optimal_path"] = json!(optimum.map(|_| points(shorter)));
    if T::HAS_VEHICLE {
        answer["distance"] = json!(found.as_ref().map(|found| found.distance));
        answer["cost"] = json!(found.as_ref().map(|found| found.cost));
        answer["poses"] =
            T::poses(units.map, path).into_iter().map(|at| json!(units.pose(at))).collect();
    }
    answer
}

/// A line for each figure, and last the points.
pub(super) fn to_text<T: Track>(units: &Units<T>, found: Measures, path: &[T::Point]) -> String {
    let word = |point: &Vec<f64>| Vec::from_iter(point.iter().map(f64::to_string)).join(",");
    let mut lines = vec![format!("length {:.6}", found.length)];
    lines.extend(
        (T::HAS_VEHICLE && units.frame.is_some()).then(|| format!("cost {:.6}", found.cost)),
    );
    lines.push(format!(
        "path {}",
        Vec::from_iter(coordinates(units, path).iter().map(word)).join(" ")
    ));
    lines.join("\n").trim_end().to_owned()
}

/// In metres, an end that is a hair from a corner prints as that corner does.
fn coordinates<T: Track>(units: &Units<T>, path: &[T::Point]) -> Vec<Vec<f64>> {
    let mut points = Vec::from_iter(path.iter().map(|&point| units.coordinates(point)));
    if units.frame.is_some() && points.len() > 2 {
        points.dedup();
    }
    points
}
