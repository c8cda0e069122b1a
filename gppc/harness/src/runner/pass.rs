//! One entry's pass over one scenario: what it is given, and what it gives back.

use std::path::Path;
use std::time::Duration;

use super::figures::QueryFigures;
use super::{Event, Observer, Settings};
use crate::display::point_text;
use crate::judge::{Answer, Author, Fault};
use crate::results::Row;
use gppc::formats::{Query, Replay, Scenario};
use gppc::{Guarantee, PathFault, Track};

/// How many points a pass may keep of invalid paths, and how many of paths that seem too long.
const KEPT_POINTS: usize = 1 << 20;
/// Allows for the rounding of a scenario's lengths.
const ROUNDING: f64 = 1.0 + 1e-5;

pub(super) struct Task<'a, T: Track> {
    pub(super) row: &'a Row,
    pub(super) guarantee: Guarantee,
    pub(super) map: &'a T::Map,
    pub(super) map_path: &'a Path,
    pub(super) scenario: &'a Scenario<T>,
    pub(super) settings: &'a Settings,
    pub(super) observe: Observer<'a>,
}

impl<T: Track> Task<'_, T> {
    pub(super) fn len(&self) -> usize {
        self.scenario.queries().len()
    }

    pub(super) fn report(&self, phase: &'static str, done: usize, total: usize) {
        (self.observe)(Event::Progress { row: self.row, phase, done, total });
    }

    pub(super) fn warn(&self, text: &str) {
        (self.observe)(Event::Warning(text));
    }
}

/// Checks the paths of one pass, which come in the order of their queries.
pub(super) struct Checker<'a, T: Track> {
    queries: &'a [Query<T::Point>],
    replay: Replay<'a, T>,
    author: Author,
    guarantee: Guarantee,
    /// What is left of [`KEPT_POINTS`] for each of its two uses.
    room: [usize; 2],
    pub(super) paths: Vec<CheckedPath>,
}

impl<'a, T: Track> Checker<'a, T> {
    pub(super) fn new(task: &Task<'a, T>, author: Author) -> Self {
        let replay = Replay::new(task.map, task.scenario.changes());
        Checker {
            queries: task.scenario.queries(),
            replay,
            author,
            guarantee: task.guarantee,
            room: [KEPT_POINTS; 2],
            paths: Vec::new(),
        }
    }

    /// Takes the next path, or the number of its first point that could not be read.
    pub(super) fn check(&mut self, path: Result<&[T::Point], &usize>) {
        let number = self.paths.len();
        let map = self.replay.map_at(number);
        let answer = match path {
            Ok(path) => Answer::check::<T>(map, &self.queries[number], path, self.author),
            Err(&point) => Answer::Invalid(Fault::Path(PathFault::Point(point))),
        };
        let path = path.unwrap_or_default();
        let evidence = self.evidence(answer, self.queries[number].length, path);
        self.paths.push(CheckedPath { answer, points: path.len() as u64, evidence });
    }

    /// Only the judge can tell that a path is too long, so any that may be is kept until then.
    fn evidence(
        &mut self,
        answer: Answer,
        claimed: Option<f64>,
        path: &[T::Point],
    ) -> Option<Box<Evidence>> {
        let longest = self.guarantee.longest_allowed(claimed.unwrap_or(0.0)) * ROUNDING;
        let (culprits, room) = match answer {
            Answer::Invalid(fault) => (fault.name_culprits::<T>(path), &mut self.room[0]),
            Answer::Path(length) if length > longest => (String::new(), &mut self.room[1]),
            _ => return None,
        };
        let kept = if path.len() <= *room { path } else { &[] };
        *room -= kept.len();
        let points = Vec::from_iter(kept.iter().map(|&point| point_text::<T>(point, " ")));
        Some(Box::new(Evidence { culprits, path: points.join(";") }))
    }
}

/// What is kept of a path once it has been checked against the map.
pub(super) struct CheckedPath {
    pub(super) answer: Answer,
    pub(super) points: u64,
    /// Present if the path is, or may be, wrong.
    pub(super) evidence: Option<Box<Evidence>>,
}

pub(super) struct Evidence {
    /// See [`Fault::name_culprits`].
    pub(super) culprits: String,
    /// As result files write it.
    pub(super) path: String,
}

impl CheckedPath {
    /// Of two paths for one query, keeps the one more likely to break the guarantee.
    pub(super) fn keep_worse(&mut self, other: CheckedPath) {
        let badness = |path: &CheckedPath| match path.answer {
            Answer::Path(length) => (0, length),
            Answer::NoPath => (1, 0.0),
            Answer::Invalid(_) => (2, 0.0),
        };
        if badness(&other) > badness(self) {
            *self = other;
        }
    }
}

#[derive(Default)]
pub(super) struct Pass {
    pub(super) figures: Vec<QueryFigures>,
    /// Empty where paths are checked in a pass of their own.
    pub(super) paths: Vec<CheckedPath>,
    pub(super) peak_rss: Option<u64>,
    pub(super) rebuilt_bytes: u64,
    /// For how long it was kept from the processor.
    pub(super) lost: Duration,
    /// Whether a start-kit's loop timed it.
    pub(super) is_from_kit: bool,
}
