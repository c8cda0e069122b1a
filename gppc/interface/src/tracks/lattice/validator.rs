//! Replays a path primitive by primitive, and finds the cells that the vehicle covers.

use super::covers::{Cover, Run};
use super::sweep::Sweep;
use super::{Footprint, LatticeMap, State};
use crate::{Error, GridMap, PathFault, PointFault, Pose, Result};

/// The cells that must be free for the vehicle to stand with this heading.
fn cover_at_rest(map: &LatticeMap, heading: u16) -> &Cover {
    map.covers.0[usize::from(heading)][0].get_or_init(|| Cover {
        footprint: runs(resting_cells(map, (0, 0), heading)),
        centre: Vec::new(),
    })
}

/// The cells that must be free for it to follow a heading's primitive with this number, and stop.
pub(super) fn cover(map: &LatticeMap, heading: u16, number: usize) -> &Cover {
    map.covers.0[usize::from(heading)][1 + number].get_or_init(|| {
        let primitive = &map.primitives().leaving(heading)[number];
        let mut cells = Sweep::new(map.footprint(), primitive.curve(), primitive.poses()).cells();
        cells.extend(resting_cells(map, primitive.offset(), primitive.end_heading()));
        let centre = || Sweep::new(&Footprint::Disc(0.0), primitive.curve(), primitive.poses());
        let centre = if map.has_inscribed_cells() { runs(centre().cells()) } else { Vec::new() };
        Cover { footprint: runs(cells), centre }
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

pub(super) fn are_free(grid: &GridMap, state: State, runs: &[Run]) -> bool {
    runs.iter().all(|run| {
        let (first, y) = (i32::from(state.x) + run.dx, i32::from(state.y) + run.dy);
        (first..first + run.length).all(|x| grid.is_free(x, y))
    })
}

fn is_free(map: &LatticeMap, state: State, cover: &Cover) -> bool {
    are_free(map.footprint_grid(), state, &cover.footprint)
        && are_free(map.grid(), state, &cover.centre)
}

pub(super) fn check_state(map: &LatticeMap, state: State) -> Result<()> {
    map.grid().check_free(state.x.into(), state.y.into())?;
    let last = map.primitives().headings() - 1;
    Err(Error::Point(match map.footprint() {
        _ if usize::from(state.heading) > last => {
            return Err(PointFault::Heading.at(state, format_args!("they run from 0 to {last}")));
        }
        _ if is_free(map, state, cover_at_rest(map, state.heading)) => return Ok(()),
        Footprint::Disc(radius) => {
            let shown = |length: f64| (length * 1e6).round() / 1e6;
            let metres = map
                .frame()
                .map(|frame| format!(" cells, or {} m", shown(radius * frame.resolution())));
            let (radius, metres) = (shown(*radius), metres.unwrap_or_default());
            format!("{state} is too near a blocked cell for a vehicle of radius {radius}{metres}")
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
