//! Notices times that are far too small for the process that reported them, as when an entry
//! writes microseconds.
//!
//! A process also spends time on starting and on loading its index. So one that took much longer
//! than its queries is run again with a single query, and only the difference is held against it.

use std::path::Path;
use std::time::Duration;

use super::calls;
use super::program::Program;
use crate::runner::pass::figures::{TOTAL, sum};
use crate::runner::pass::measurements::Pass;
use crate::runner::pass::task::Task;
use crate::runner::process::supervisor::Outcome;
use gppc::Track;

/// Less than it takes to read a clock twice.
const LEAST_NANOSECONDS: u128 = 10;
/// A process may take this many times its queries' time, for measuring and copying their paths.
const FACTOR: f64 = 20.0;
/// Ample for reading a query and writing its row, even in a script.
const SECONDS_A_ROW: f64 = 30e-6;
/// How far two runs of one process may differ by chance: in processor time, and on the wall clock.
const NOISE_SECONDS: [f64; 2] = [0.03, 0.6];

/// Why the pass's times are not to be believed, if they are not.
pub(crate) fn doubt<T: Track>(
    task: &Task<T>,
    (program, index): (&Program, &Path),
    (pass, outcome): (&Pass, &Outcome),
) -> Option<String> {
    let nanoseconds = sum(&pass.figures, TOTAL);
    let reported = Duration::from_nanos(nanoseconds as u64);
    let allowed = FACTOR * reported.as_secs_f64() + SECONDS_A_ROW * task.len() as f64;
    let seconds = |outcome: &Outcome| [outcome.processor.as_secs_f64(), outcome.seconds];
    let is_unexplained = |loading: [f64; 2]| {
        let mut clocks = seconds(outcome).into_iter().zip(loading).zip(NOISE_SECONDS);
        clocks.any(|((whole, loading), noise)| whole > 1.5 * loading + allowed + noise)
    };
    let loading = || {
        let scenario = &task.scenario.first_queries(1);
        calls::time_process(&Task { scenario, ..*task }, program, index).ok()
    };
    let is_implausible = nanoseconds < LEAST_NANOSECONDS * task.len() as u128
        || task.len() > 1
            && is_unexplained([0.0; 2])
            && loading().is_some_and(|outcome| is_unexplained(seconds(&outcome)));
    is_implausible.then(|| {
        "its times are implausibly small beside its process's own; result.csv takes whole \
         nanoseconds, and they must cover all the work of a query"
            .to_owned()
    })
}
