//! One path: what can be said of it from the map alone, and then given the optimum.

use crate::display::point_text;
use gppc::formats::Query;
use gppc::{Guarantee, PathFault, StartKit, Track};

/// Whose path it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Author {
    /// An [`Entry`](gppc::Entry), held to the present rules.
    Ours,
    /// Someone else's executable. Under an older rule it may give the start alone, or twice, for
    /// an empty path, unless its start-kit is the dynamic one. Its points come rounded.
    Outside,
}

/// A path that was checked against the map, reduced to what a verdict needs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Answer {
    /// No points, between a start and a goal that differ.
    NoPath,
    /// A legal path of this length from the start to the goal, or no points if they are the same.
    Path(f64),
    /// Anything else.
    Invalid(Fault),
}

impl Answer {
    /// Checks a path's points, segments and ends.
    pub fn check<T: Track>(
        map: &T::Map,
        query: &Query<T::Point>,
        path: &[T::Point],
        author: Author,
    ) -> Answer {
        // The dynamic start-kit takes no points as no path, even where the start is the goal.
        let needs_points = author == Author::Outside && T::START_KIT == Some(StartKit::Library);
        if needs_points && path.is_empty() {
            return Answer::NoPath;
        }
        let stays = path.len() <= 2 && path.iter().all(|point| *point == query.start);
        if path.is_empty() || (stays && author == Author::Outside && !needs_points) {
            // A change may have blocked the one cell.
            let is_there = query.start == query.goal && T::check_endpoint(map, query.start).is_ok();
            return if is_there { Answer::Path(0.0) } else { Answer::NoPath };
        }
        let checked = match author {
            Author::Ours => T::check_path(map, path),
            Author::Outside => T::check_printed_path(map, path),
        };
        Answer::Invalid(match checked {
            Err(fault) => Fault::Path(fault),
            _ if path.first() != Some(&query.start) => Fault::WrongStart,
            _ if path.last() != Some(&query.goal) => Fault::WrongGoal,
            _ if query.start == query.goal && author == Author::Ours => Fault::NotEmpty,
            _ => return Answer::Path(T::path_length(map, path)),
        })
    }
}

/// How an answer breaks its entry's guarantee.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A point or a segment breaks the track's rules.
    #[error(transparent)]
    Path(PathFault),
    /// The first point is not the start.
    #[error("the path does not begin at the start")]
    WrongStart,
    /// The last point is not the goal.
    #[error("the path does not end at the goal")]
    WrongGoal,
    /// There are points, although the start is the goal.
    #[error("the start is the goal, but the path is not empty")]
    NotEmpty,
    /// There are no points, although the goal can be reached.
    #[error("the path is empty, but the goal can be reached")]
    Missed,
    /// The path is valid, but longer than the guarantee allows.
    #[error("the path is longer than the {allowed:.6} that the guarantee allows")]
    TooLong {
        /// The greatest length that keeps the guarantee.
        allowed: f64,
    },
    /// There are no points where the start is the goal, and the start-kit takes that as no path.
    #[error("the path is empty, which this start-kit takes as no path; give the start twice")]
    EmptyInPlace,
    /// Two passes gave different lengths, so the time of one cannot stand for the other's path.
    #[error("its length differs between passes: {} and {}", length_text(*.0), length_text(*.1))]
    Inconsistent(Option<f64>, Option<f64>),
    /// The validator accepts a path that the oracle says cannot exist. One of them is wrong.
    #[error("the path is shorter than the oracle finds possible; please report this")]
    Impossible,
}

fn length_text(length: Option<f64>) -> String {
    length.map_or("no path".to_owned(), |length| format!("{length:.6}"))
}

impl Fault {
    /// The points of `path` that are to blame: none, one, or the ends of a segment.
    pub fn culprits<P>(self, path: &[P]) -> &[P] {
        let (first, count) = match self {
            Fault::Path(PathFault::Segment(first)) => (first, 2),
            Fault::Path(fault) => (fault.position(), 1),
            Fault::WrongStart => (0, 1),
            Fault::WrongGoal => (path.len().saturating_sub(1), 1),
            _ => (0, 0),
        };
        path.get(first..first + count).unwrap_or_default()
    }

    /// The [`Fault::culprits`], as words to follow the fault's own.
    pub fn name_culprits<T: Track>(self, path: &[T::Point]) -> String {
        let name = |&point: &T::Point| format!("({})", point_text::<T>(point, ", "));
        let names = Vec::from_iter(self.culprits(path).iter().map(name)).join(" to ");
        match self {
            _ if names.is_empty() => names,
            Fault::WrongStart | Fault::WrongGoal => format!(", but at {names}"),
            _ => format!(": {names}"),
        }
    }
}

/// The judgement of one answer.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the answer is a legal path from start to goal, or rightly empty.
    pub valid: bool,
    /// Whether it is valid and shortest.
    pub optimal: bool,
    /// The length of the path; `None` if it is invalid or there is no path.
    pub length: Option<f64>,
    /// The length of a shortest path; `None` if there is no path.
    pub optimum: Option<f64>,
    /// `None` if the answer keeps the guarantee.
    pub fault: Option<Fault>,
}

impl Verdict {
    /// Takes in that another pass gave this length, or no path. The worse of the two counts.
    pub(crate) fn dispute(&mut self, other: Option<f64>, tolerance: f64) {
        self.fault.get_or_insert(Fault::Inconsistent(self.length, other));
        let is_possible =
            |length: &f64| self.optimum.is_some_and(|least| length * (1.0 + tolerance) >= least);
        self.length = self.length.zip(other.filter(is_possible)).map(|(a, b)| a.max(b));
        (self.valid, self.optimal) = (self.length.is_some(), false);
    }

    pub(super) fn new(
        answer: Answer,
        optimum: Option<f64>,
        guarantee: Guarantee,
        tolerance: f64,
    ) -> Verdict {
        let invalid = Verdict { valid: false, optimal: false, length: None, optimum, fault: None };
        let exceeds = |length: f64, limit: f64| length > limit * (1.0 + tolerance);
        match (answer, optimum) {
            (Answer::Invalid(fault), _) => Verdict { fault: Some(fault), ..invalid },
            (Answer::NoPath, None) => Verdict { valid: true, optimal: true, ..invalid },
            (Answer::NoPath, Some(0.0)) => Verdict { fault: Some(Fault::EmptyInPlace), ..invalid },
            (Answer::NoPath, Some(_)) => Verdict { fault: Some(Fault::Missed), ..invalid },
            (Answer::Path(length), Some(shortest)) if !exceeds(shortest, length) => {
                let allowed = guarantee.longest_allowed(shortest);
                Verdict {
                    valid: true,
                    optimal: !exceeds(length, shortest),
                    length: Some(length),
                    optimum,
                    fault: exceeds(length, allowed).then_some(Fault::TooLong { allowed }),
                }
            }
            (Answer::Path(_), _) => Verdict { fault: Some(Fault::Impossible), ..invalid },
        }
    }
}
