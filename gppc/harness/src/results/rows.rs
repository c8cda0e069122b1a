//! The rows of a run. A later release may add fields, but never removes or redefines one.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// How an entry fared on a scenario.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Every answer kept the entry's guarantee.
    Ok,
    /// An answer was invalid, or longer than the guarantee allows.
    Wrong,
    /// The entry's process died or reported failure.
    Crashed,
    /// The entry's process reached the time limit.
    Timeout,
    /// The entry's process reached the memory limit.
    Memory,
    /// The entry could not be run, or its output could not be used.
    #[default]
    Error,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Ok => "ok",
            Status::Wrong => "wrong",
            Status::Crashed => "crashed",
            Status::Timeout => "timeout",
            Status::Memory => "memory",
            Status::Error => "error",
        })
    }
}

/// One entry on one scenario file and map. What was not measured is `None`.
///
/// Of repeated passes, the times are those of the pass with the median mean.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Row {
    /// The entry with its options.
    pub entry: String,
    /// The map's file name, less its extension.
    pub map: String,
    /// How the entry fared. Only `Ok` and `Wrong` rows have times.
    pub status: Status,
    /// The number of queries asked.
    pub queries: u64,
    /// The number of answers that are legal paths from start to goal, or rightly empty.
    pub valid: u64,
    /// The number of valid answers that are shortest.
    pub optimal: u64,
    /// The mean of length over optimum, among valid answers.
    pub mean_ratio: Option<f64>,
    /// The greatest length over optimum, among valid answers.
    pub max_ratio: Option<f64>,
    /// The mean query time in microseconds.
    pub mean_us: Option<f64>,
    /// The median query time.
    pub median_us: Option<f64>,
    /// The 99th percentile of query time.
    pub p99_us: Option<f64>,
    /// The worst query time.
    pub max_us: Option<f64>,
    /// The mean time until the path is 20 long or whole.
    pub first_steps_us: Option<f64>,
    /// The seconds that the preprocessing process took, when the index was built.
    pub preprocess_s: Option<f64>,
    /// All that the entry needs beyond the map, stored or rebuilt on loading.
    pub index_bytes: Option<u64>,
    /// The peak resident memory of the process that answered the queries.
    pub peak_rss_bytes: Option<u64>,
    /// The peak resident memory of the preprocessing process.
    pub preprocess_rss_bytes: Option<u64>,
    /// Whether the index came from an earlier run or scenario.
    pub index_reused: bool,
    /// The number of timed passes.
    pub repeats: u32,
    /// The mean query time of the fastest pass.
    pub mean_us_min: Option<f64>,
    /// The mean query time of the slowest pass.
    pub mean_us_max: Option<f64>,
    /// The mean time spent connecting, in a profiled pass.
    pub connect_us: Option<f64>,
    /// The mean time spent searching, in a profiled pass.
    pub search_us: Option<f64>,
    /// The mean time spent refining, in a profiled pass.
    pub refine_us: Option<f64>,
    /// The mean number of vertices expanded, in a profiled pass or by an outside entry's own count.
    pub expansions: Option<f64>,
    /// The track's name.
    pub track: String,
    /// The entry's guarantee in words.
    pub guarantee: String,
    /// The scenario file, as the user would name it.
    pub scenario: String,
    /// A fingerprint of the track, the map and all the scenario's queries, sampled or not. Rows
    /// that share it can be compared by [`QueryRow::query`].
    pub problem: String,
    /// Names the row's files. It is unique within a run, across all shards.
    pub id: String,
    /// What went wrong, or what else the reader should know.
    pub message: String,
    /// The number of times that the entry was told of a change of the map, on the dynamic track.
    pub changes: Option<u64>,
    /// The mean time of a change. It is also part of the time of the query that follows.
    pub change_us: Option<f64>,
    /// The worst time of a change.
    pub max_change_us: Option<f64>,
    /// The number of the scenario's queries that were left out for a blocked end.
    pub skipped: u64,
    /// Whether the reported pass lost the processor for over a tenth of its time, so that the
    /// times are too long.
    pub disturbed: bool,
    /// Whose loop timed the queries: `subgoal`, or `kit` for a start-kit's. Empty if none did, and
    /// in the rows of the first release.
    pub timing_loop: String,
    /// The map's file, as the user would name it. Empty in the rows of the first release.
    pub map_file: String,
    /// How far loading the index and searching raised the peak memory of a built-in entry's process.
    pub added_rss_bytes: Option<u64>,
    /// The number of queries that were answered before the entry crashed or met a limit. `valid`
    /// and `optimal` then count among these. It is 0 in a row that has times.
    pub finished: u64,
    /// The [`QueryRow::query`] on which the entry crashed or met a limit, where that is known.
    pub failed_query: Option<u64>,
    /// The argument of `--entry` that runs the entry again. Empty before version 0.1.2.
    pub spec: String,
    /// A fingerprint of the entry's program and of all that it declares. Empty before version 0.1.2.
    pub build: String,
    /// A fingerprint of the map alone, or of its first state. Empty before version 0.1.2.
    pub map_id: String,
    /// The mean query time of each timed pass, in the order in which they ran.
    #[serde(skip)]
    pub pass_means_us: Vec<f64>,
    /// The mean per query of each number that an outside entry reports, apart from `expansions`.
    #[serde(skip)]
    pub counters: BTreeMap<String, f64>,
}

impl Row {
    pub(crate) const OWN_LOOP: &str = "subgoal";
    pub(crate) const KIT_LOOP: &str = "kit";

    /// Whether the entry is an executable or a library that the user brought.
    pub(crate) fn is_outside(&self) -> bool {
        self.replay_spec().starts_with("exec:")
    }

    /// The argument of `--entry` that runs the entry again.
    #[doc(hidden)]
    pub fn replay_spec(&self) -> &str {
        if self.spec.is_empty() { &self.entry } else { &self.spec }
    }

    /// Whether a start-kit's loop timed the queries.
    pub(crate) fn is_from_kit(&self) -> bool {
        self.timing_loop == Row::KIT_LOOP || (self.timing_loop.is_empty() && self.is_outside())
    }

    /// Whether the row has times and queries.
    pub(crate) fn is_timed(&self) -> bool {
        matches!(self.status, Status::Ok | Status::Wrong)
    }
}

/// One entry's answer to one query.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct QueryRow {
    /// The query's place among the scenario's queries for this map, from 0, before sampling.
    pub query: u64,
    /// The start's coordinates, with spaces between them.
    pub start: String,
    /// The goal's coordinates.
    pub goal: String,
    /// Whether the answer is a legal path from start to goal, or rightly empty.
    pub valid: bool,
    /// Whether it is valid and shortest.
    pub optimal: bool,
    /// The length of the path; `None` if it is invalid or there is no path.
    pub length: Option<f64>,
    /// The length of a shortest path; `None` if there is no path.
    pub optimum: Option<f64>,
    /// The number of points in the path.
    pub points: u64,
    /// The time of all calls to `get_path`, in nanoseconds.
    pub time_ns: u64,
    /// The time of the calls until the path was 20 long or whole.
    pub first_steps_ns: u64,
    /// The time of the longest call.
    pub max_step_ns: u64,
    /// The time spent connecting, in a profiled pass.
    pub connect_ns: Option<u64>,
    /// The time spent searching, in a profiled pass.
    pub search_ns: Option<u64>,
    /// The time spent refining, in a profiled pass.
    pub refine_ns: Option<u64>,
    /// The number of vertices expanded, in a profiled pass or by an outside entry's own count.
    pub expansions: Option<u64>,
    /// How the answer breaks the entry's guarantee; empty if it does not.
    pub fault: String,
    /// The time of the change just before this query, if there was one. The other times include it.
    pub change_ns: Option<u64>,
    /// The points of an answer with a fault, written as `start` is, with `;` between them.
    pub path: String,
    /// The numbers that an outside entry reports, apart from `expansions`. Each is a column.
    #[serde(skip)]
    pub counters: Vec<(Arc<str>, f64)>,
}

impl QueryRow {
    /// Length over optimum: 1 for an optimal answer, and `None` for an invalid one.
    pub fn ratio(&self) -> Option<f64> {
        if self.optimal {
            return Some(1.0);
        }
        let ratio = self.length? / self.optimum?;
        (self.valid && ratio.is_finite()).then_some(ratio)
    }
}
