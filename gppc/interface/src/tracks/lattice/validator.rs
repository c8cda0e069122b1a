//! Replays a path primitive by primitive, and finds the cells that the vehicle covers.

use std::sync::OnceLock;

use super::sweep::Sweep;
use super::{Footprint, LatticeMap, Primitives, State};
use crate::{Error, PathFault, Pose, Result};

/// Cells side by side in a row, relative to a state's own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) dx: i32,
    pub(super) dy: i32,
    pub(super) length: i32,
}

/// For each heading, the cells under the vehicle at rest and then those of each primitive. They are
/// found when first needed.
#[derive(Clone, Debug)]
pub(super) struct Covers(Vec<Vec<OnceLock<Vec<Run>>>>);

impl Covers {
    pub(super) fn new(primitives: &Primitives) -> Covers {
        let slots = |heading| vec![OnceLock::new(); 1 + primitives.leaving(heading).len()];
        Covers((0..primitives.headings() as u16).map(slots).collect())
    }
}

/// Covers are derived from the rest of a map, so they never make two maps differ.
impl PartialEq for Covers {
    fn eq(&self, _: &Covers) -> bool {
        true
    }
}

/// The cells that must be free for the vehicle to stand with this heading.
fn cover_at_rest(map: &LatticeMap, heading: u16) -> &[Run] {
    map.covers.0[usize::from(heading)][0].get_or_init(|| runs(resting_cells(map, (0, 0), heading)))
}

/// The cells that must be free for it to follow a heading's primitive with this number, and stop.
pub(super) fn cover(map: &LatticeMap, heading: u16, number: usize) -> &[Run] {
    map.covers.0[usize::from(heading)][1 + number].get_or_init(|| {
        let primitive = &map.primitives().leaving(heading)[number];
        let mut cells = Sweep::new(map.footprint(), primitive.curve(), primitive.poses()).cells();
        cells.extend(resting_cells(map, primitive.offset(), primitive.end_heading()));
        runs(cells)
    })
}

/// A state's own cell must be free, even where a polygon does not cover it.
fn resting_cells(map: &LatticeMap, (x, y): (i16, i16), heading: u16) -> Vec<(i32, i32)> {
    let pose = Pose::new(x.into(), y.into(), map.primitives().angles()[usize::from(heading)]);
    [Sweep::at_rest(map.footprint(), pose).cells(), vec![(x.into(), y.into())]].concat()
}

fn runs(mut cells: Vec<(i32, i32)>) -> Vec<Run> {
    cells.sort_unstable_by_key(|&(x, y)| (y, x));
    cells.dedup();
    let rows = cells.chunk_by(|a, b| (a.0 + 1, a.1) == *b);
    rows.map(|row| Run { dx: row[0].0, dy: row[0].1, length: row.len() as i32 }).collect()
}

fn is_free(map: &LatticeMap, state: State, cover: &[Run]) -> bool {
    cover.iter().all(|run| {
        let (first, y) = (i32::from(state.x) + run.dx, i32::from(state.y) + run.dy);
        (first..first + run.length).all(|x| map.grid().is_free(x, y))
    })
}

pub(super) fn check_state(map: &LatticeMap, state: State) -> Result<()> {
    map.grid().check_free(state.x.into(), state.y.into())?;
    let last = map.primitives().headings() - 1;
    Err(Error::Point(match map.footprint() {
        _ if usize::from(state.heading) > last => {
            format!("{state} has no such heading: they run from 0 to {last}")
        }
        _ if is_free(map, state, cover_at_rest(map, state.heading)) => return Ok(()),
        Footprint::Disc(radius) => {
            let radius = (radius * 1e6).round() / 1e6;
            format!("{state} is too near a blocked cell for a vehicle of radius {radius}")
        }
        Footprint::Polygon(_) => format!("{state} puts the footprint on a blocked cell"),
    }))
}

pub(super) fn check_path(map: &LatticeMap, path: &[State]) -> Result<(), PathFault> {
    if path.len() == 1 {
        return Err(PathFault::SinglePoint);
    }
    if let Some(point) = path.iter().position(|&state| check_state(map, state).is_err()) {
        return Err(PathFault::Point(point));
    }
    match path.windows(2).position(|ends| !is_legal_step(map, ends[0], ends[1])) {
        Some(segment) => Err(PathFault::Segment(segment)),
        None => Ok(()),
    }
}

fn is_legal_step(map: &LatticeMap, from: State, to: State) -> bool {
    let number = map.primitives().number_between(from, to);
    number.is_some_and(|number| is_free(map, from, cover(map, from.heading, number)))
}
