//! What `-check` prints: for each query a `query` line, a `path` and an `eval` line for each piece
//! of its answer, and a `final` line.

use std::io::{self, Write};

use crate::formats::Query;
use crate::tracks::points_at;
use crate::{Cell, Dynamic, GridMap, Track};

pub(super) const LEGEND: &str = "\
# query NUMBER BUCKET START GOAL
# path (in)complete COUNT POINTS
# eval VERDICT LENGTH
# final VERDICT LENGTH
#";

/// Writes one query. `pieces` gives the points of each call.
pub(super) fn write<'a>(
    map: &GridMap,
    query: &Query<Cell>,
    pieces: impl ExactSizeIterator<Item = &'a [Cell]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Query { id, bucket, start, goal, .. } = *query;
    writeln!(out, "query {id} {bucket} {} {} {} {}", start.x, start.y, goal.x, goal.y)?;
    let (count, mut last, mut total) = (pieces.len(), None, 0.0);
    for (number, points) in pieces.enumerate() {
        let is_last = number + 1 == count;
        let state = if is_last { "complete" } else { "incomplete" };
        write!(out, "path {state} {}", points.len())?;
        points.iter().try_for_each(|point| write!(out, " {} {}", point.x, point.y))?;
        if points.is_empty() {
            return writeln!(out, "\neval empty-path -1\nfinal empty-path -1");
        }
        let join = last.filter(|&last| last != points[0]);
        let joined: Vec<Cell> = join.into_iter().chain(points.iter().copied()).collect();
        last = points.last().copied();
        let verdict = match Dynamic::check_path(map, &joined) {
            _ if number == 0 && points[0] != start => "start-mismatch".to_owned(),
            Err(fault) => format!("invalid-{}", fault.position()),
            _ if is_last && last != Some(goal) => "goal-mismatch".to_owned(),
            Ok(()) => state.to_owned(),
        };
        let length = Dynamic::path_length(map, &joined);
        total += length;
        writeln!(out, "\neval {verdict} {length}")?;
        if is_last {
            writeln!(out, "final {verdict} {total}")?;
        }
    }
    Ok(())
}

/// Whether the driver wrote the whole of this line.
pub(in crate::startkit) fn is_own_line(line: &str) -> bool {
    ["#", "query ", "path complete ", "path incomplete ", "eval ", "final "]
        .iter()
        .any(|start| line.starts_with(start))
}

/// A path, or the number of its first garbled point.
type Joined<T> = Result<Vec<<T as Track>::Point>, usize>;

/// Joins the pieces of one path.
pub(in crate::startkit) struct Joiner<T: Track> {
    points: Vec<T::Point>,
    /// What stands for the whole path once a piece was faulty.
    fault: Option<Joined<T>>,
    /// If the last answer was "no path" after some pieces, their length, which the driver writes
    /// into `result.csv` all the same.
    pub(in crate::startkit) void_length: Option<f64>,
}

impl<T: Track> Joiner<T> {
    pub(in crate::startkit) fn new() -> Self {
        Joiner { points: Vec::new(), fault: None, void_length: None }
    }

    /// Takes a line. After the last piece, returns the path.
    pub(in crate::startkit) fn read(&mut self, line: &str) -> Option<Joined<T>> {
        // The entry's own output may come before, with no line end.
        let after = |words| line.split_once(words).map(|(_, rest)| rest);
        let last = after("path complete ");
        let mut words = last.or_else(|| after("path incomplete "))?.split_ascii_whitespace();
        let count = words.next().and_then(|word| word.parse::<usize>().ok());
        let numbers: Vec<f64> = words.map_while(|word| word.parse().ok()).collect();
        let piece = match count.and_then(|count| count.checked_mul(T::AXES.len())) {
            Some(expected) if expected == numbers.len() => points_at::<T>(&numbers),
            _ => Err(numbers.len() / T::AXES.len()),
        };
        let so_far = self.points.len();
        self.void_length = None;
        match piece {
            Err(point) => _ = self.fault.get_or_insert(Err(so_far + point)),
            // No path, whatever came before.
            Ok(piece) if piece.is_empty() => {
                let points = Vec::from_iter(self.points.drain(..).map(T::coordinates));
                let steps = points.windows(2).map(|p| (p[0][0] - p[1][0]).hypot(p[0][1] - p[1][1]));
                self.void_length = (so_far > 0).then(|| steps.sum());
            }
            // The start-kit refuses a piece that makes no segment, even with the point before.
            Ok(piece) if piece.len() == 1 && self.points.last().is_none_or(|&p| p == piece[0]) => {
                self.fault.get_or_insert(Ok(piece));
            }
            Ok(piece) => self.points.extend(piece),
        }
        last?;
        let points = std::mem::take(&mut self.points);
        Some(self.fault.take().unwrap_or(Ok(points)))
    }
}
