//! Checks the paths of a pass against the map, and keeps of each only what a verdict needs.

use super::task::Task;
use crate::display::point_text;
use crate::judge::{Answer, Author, Fault};
use gppc::formats::{Query, Replay};
use gppc::{Guarantee, PathFault, Track};

/// How many points a pass may keep of invalid paths, and how many of paths that seem too long.
const KEPT_POINTS: usize = 1 << 20;
/// Allows for the rounding of a scenario's lengths.
const ROUNDING: f64 = 1.0 + 1e-5;

/// Checks the paths of one pass, which come in the order of their queries.
pub(crate) struct Checker<'a, T: Track> {
    queries: &'a [Query<T::Point>],
    replay: Replay<'a, T>,
    author: Author,
    guarantee: Guarantee,
    /// What is left of [`KEPT_POINTS`] for each of its two uses.
    room: [usize; 2],
    pub(crate) paths: Vec<CheckedPath>,
}

impl<'a, T: Track> Checker<'a, T> {
    pub(crate) fn new(task: &Task<'a, T>, author: Author) -> Self {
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
    pub(crate) fn check(&mut self, path: Result<&[T::Point], &usize>) {
        let number = self.paths.len();
        let map = self.replay.map_at(number);
        let answer = match path {
            Ok(path) => Answer::check::<T>(map, &self.queries[number], path, self.author),
            Err(&point) => Answer::Invalid(Fault::Path(PathFault::Point(point))),
        };
        let path = path.unwrap_or_default();
        let evidence = self.evidence(answer, self.queries[number].length, path);
        self.paths.push(CheckedPath { answer, points: path.len() as u64, evidence, claimed: None });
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
pub(crate) struct CheckedPath {
    pub(crate) answer: Answer,
    pub(crate) points: u64,
    /// The length that an outside entry gave for it.
    pub(crate) claimed: Option<f64>,
    /// Present if the path is, or may be, wrong.
    pub(crate) evidence: Option<Box<Evidence>>,
}

pub(crate) struct Evidence {
    /// See [`Fault::name_culprits`].
    pub(crate) culprits: String,
    /// As result files write it.
    pub(crate) path: String,
}

impl CheckedPath {
    /// Of two paths for one query, keeps the one more likely to break the guarantee. Returns the
    /// other's answer.
    pub(crate) fn keep_worse(&mut self, mut other: CheckedPath) -> Answer {
        let badness = |path: &CheckedPath| match path.answer {
            Answer::Path(length) => (0, length),
            Answer::NoPath => (1, 0.0),
            Answer::Invalid(_) => (2, 0.0),
        };
        if badness(&other) > badness(self) {
            std::mem::swap(self, &mut other);
        }
        other.answer
    }
}
