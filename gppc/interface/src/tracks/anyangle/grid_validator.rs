//! Checks a path on a grid, with exact arithmetic.
//!
//! Faults are numbered as by the start-kit: first points off the map and short segments, then
//! the turn at each point, then the cells along each segment.

use super::point::{Point, heading, side};
use crate::{Error, GridMap, PathFault, PointFault, Result};

/// The rules ask for 0.01, which a difference of two decimal coordinates may miss by rounding.
const SHORTEST_SEGMENT: f64 = 0.01 - 1e-9;
/// How far six decimals can move a segment across a row or a column.
const PRINTING_ERROR: f64 = 1e-6;

#[inline]
pub(super) fn check_endpoint(grid: &GridMap, point: Point) -> Result<()> {
    let (x, y) = (point.x as i32, point.y as i32);
    if Point::new(x.into(), y.into()) == point {
        return grid.check_free(x, y);
    }
    Err(match is_on_map(grid, point) {
        true => Error::Point(format!(
            "{point} is no corner of a cell: on a grid, coordinates are whole numbers"
        )),
        false => grid.off_map(point),
    })
}

/// Checks that a point is in a free cell, whose top and left sides are part of it.
#[inline]
pub(super) fn check_point(grid: &GridMap, point: Point) -> Result<()> {
    let (width, height) = (grid.width(), grid.height());
    let is_inside =
        (0.0..width as f64).contains(&point.x) && (0.0..height as f64).contains(&point.y);
    match is_inside {
        true if grid.is_free(point.x as i32, point.y as i32) => Ok(()),
        true => Err(PointFault::Blocked.at(point, "")),
        false => Err(grid.off_map(point)),
    }
}

/// Checks a path of two or more points.
pub(super) fn check_path(grid: &GridMap, path: &[Point]) -> Result<(), PathFault> {
    check_points(grid, path, SHORTEST_SEGMENT)?;
    check_course(grid, path)
}

/// As [`check_path`], but a segment may be short, as from a point inside a cell to its corner.
pub(super) fn check_any_path(grid: &GridMap, path: &[Point]) -> Result<(), PathFault> {
    check_points(grid, path, f64::MIN_POSITIVE)?;
    check_course(grid, path)
}

/// Whether a path is sound once each segment is led through the corners that it passes within the
/// error of printing.
pub(super) fn is_sound_but_rounded(grid: &GridMap, path: &[Point]) -> bool {
    if path.len() < 2 || check_points(grid, path, SHORTEST_SEGMENT - 2.0 * PRINTING_ERROR).is_err()
    {
        return false;
    }
    let mut restored = vec![path[0]];
    for ends in path.windows(2) {
        restored.extend(grazed_corners(ends[0], ends[1]).chain([ends[1]]));
    }
    check_course(grid, &restored).is_ok()
}

/// The corners of cells that the segment all but meets between its ends, in order. A segment
/// between two corners was printed exactly, and has none.
fn grazed_corners(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
    let turned = move |point: Point| if is_steep { Point::new(point.y, point.x) } else { point };
    let (a, b) = (turned(from), turned(to));
    let is_exact = [a.x, a.y, b.x, b.y].iter().all(|part| part.fract() == 0.0);
    let (first, step) = if b.x > a.x { (a.x.floor() + 1.0, 1.0) } else { (a.x.ceil() - 1.0, -1.0) };
    let lines = (0..).map(move |crossed| first + step * f64::from(crossed));
    lines.take_while(move |x| (b.x - x) * step > 0.0 && !is_exact).filter_map(move |x| {
        let y = a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x);
        ((y - y.round()).abs() <= PRINTING_ERROR).then(|| turned(Point::new(x, y.round())))
    })
}

fn check_points(grid: &GridMap, path: &[Point], shortest_segment: f64) -> Result<(), PathFault> {
    for (i, &point) in path.iter().enumerate() {
        if !is_on_map(grid, point) {
            return Err(PathFault::Point(i));
        } else if i > 0 && path[i - 1].distance(point) < shortest_segment {
            return Err(PathFault::Segment(i - 1));
        }
    }
    Ok(())
}

fn check_course(grid: &GridMap, path: &[Point]) -> Result<(), PathFault> {
    if let Some(point) = (0..path.len()).find(|&i| !is_legal_turn(grid, path, i)) {
        return Err(PathFault::Point(point));
    }
    match path.windows(2).position(|ends| !is_clear(grid, ends[0], ends[1])) {
        Some(segment) => Err(PathFault::Segment(segment)),
        None => Ok(()),
    }
}

fn is_on_map(grid: &GridMap, point: Point) -> bool {
    (0.0..=grid.width() as f64).contains(&point.x)
        && (0.0..=grid.height() as f64).contains(&point.y)
}

/// Whether two blocked cells touch diagonally at this corner, with the other two free.
fn is_pinch(grid: &GridMap, x: i32, y: i32) -> bool {
    let own = grid.is_free(x, y);
    own == grid.is_free(x - 1, y - 1)
        && own != grid.is_free(x - 1, y)
        && own != grid.is_free(x, y - 1)
}

/// The first and last row, or column, that a step from `at` in the direction `step` touches.
fn lanes(at: f64, step: i32) -> [i32; 2] {
    let (before, after) = (at.ceil() as i32 - 1, at.floor() as i32);
    [if step > 0 { after } else { before }, if step < 0 { before } else { after }]
}

/// A free cell through which a segment leaves `from`. At a pinch there is at most one.
fn exit_cell(grid: &GridMap, from: Point, to: Point) -> Option<(i32, i32)> {
    let (step_x, step_y) = heading(from, to);
    let rows = lanes(from.y, step_y);
    let mut cells = lanes(from.x, step_x).into_iter().flat_map(|x| rows.map(|y| (x, y)));
    cells.find(|&(x, y)| grid.is_free(x, y))
}

fn is_legal_turn(grid: &GridMap, path: &[Point], i: usize) -> bool {
    let point = path[i];
    let (x, y) = (point.x as i32, point.y as i32);
    let on_lines = [point.x, point.y].map(|coordinate| coordinate.fract() == 0.0);
    // A start or a goal belongs to the cell whose top-left corner it is.
    let [before, after] = [i.wrapping_sub(1), i + 1].map(|other| match path.get(other) {
        Some(&other) => exit_cell(grid, point, other),
        None => Some((x, y)),
    });
    match on_lines {
        [false, false] => true,
        [true, true] if is_pinch(grid, x, y) => before.is_some() && before == after,
        _ => before.is_some() && after.is_some(),
    }
}

/// Whether the segment, less its two ends, stays in free space.
fn is_clear(grid: &GridMap, from: Point, to: Point) -> bool {
    let (step_x, step_y) = heading(from, to);
    let (mut columns, mut rows) = (lanes(from.x, step_x), lanes(from.y, step_y));
    loop {
        if !grid.is_free(columns[0], rows[0]) && !grid.is_free(columns[1], rows[1]) {
            return false;
        }
        let (x, y) = (columns[1] + i32::from(step_x > 0), rows[1] + i32::from(step_y > 0));
        let ahead = Point::new(x.into(), y.into());
        let mut crosses_x = (to.x - ahead.x) * f64::from(step_x) > 0.0;
        let mut crosses_y = (to.y - ahead.y) * f64::from(step_y) > 0.0;
        if !crosses_x && !crosses_y {
            return true;
        }
        let passes = side(from, to, ahead) * step_x * step_y;
        if crosses_x && crosses_y {
            (crosses_x, crosses_y) = (passes >= 0, passes <= 0);
        }
        let runs_on_line = columns[0] != columns[1] || rows[0] != rows[1];
        if (runs_on_line || (crosses_x && crosses_y)) && is_pinch(grid, x, y) {
            return false;
        }
        columns = columns.map(|column| column + step_x * i32::from(crosses_x));
        rows = rows.map(|row| row + step_y * i32::from(crosses_y));
    }
}
