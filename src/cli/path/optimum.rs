//! The shortest path, to show beside an answer that is longer.

use gppc::Result;
use gppc::formats::{Query, Scenario};
use harness::judge::{Answer, Fault};

use super::reply::{self, Reply};
use crate::cli::progress;
use crate::cli::tracks::{self, Listed};

/// An outside entry prints six decimals.
const PRINTING_ERROR: f64 = 1e-6;

/// A shortest path to any of the goals if that beats the answer, and else an empty one.
pub(super) fn shorter_path<T: Listed>(
    map: &T::Map,
    (start, goals): (T::Point, &[T::Point]),
    answer: Answer,
) -> Result<Vec<T::Point>> {
    let to_beat = match answer {
        Answer::Path(length) => length * (1.0 - T::TOLERANCE) - PRINTING_ERROR,
        Answer::Invalid(Fault::Missed) => f64::INFINITY,
        _ => return Ok(Vec::new()),
    };
    if goals.iter().all(|&goal| T::lower_bound(start, goal) >= to_beat) {
        return Ok(Vec::new());
    }
    let replies = progress::show("finding the optimum", || {
        let mut searcher = tracks::make::<T>(T::FOR_ONE_QUERY)?.build(map)?.searcher();
        let ask = |&goal| {
            let scenario = Scenario::new(vec![Query::new(start, goal, None)]);
            reply::of_searcher(&mut searcher, (map, &scenario), false)
        };
        goals.iter().map(ask).collect::<Result<_>>()
    })?;
    let path = Reply::cheapest(replies, map, start).path;
    Ok(if T::path_length(map, &path) < to_beat { path } else { Vec::new() })
}
