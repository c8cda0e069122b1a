//! What an entry had answered before it crashed or met a limit.
//!
//! An entry hands over its paths late: a built-in one in batches, and an outside one in a pass of
//! their own. So the queries that it is known to have got through may have to be asked again.

use std::path::Path;

use crate::runner::built_in::{self, Mode};
use crate::runner::contender::Origin;
use crate::runner::outside::calls;
use crate::runner::pass::failure::Failure;
use crate::runner::pass::measurements::Pass;
use crate::runner::pass::task::Task;
use crate::runner::settings::Settings;
use gppc::Track;

/// Completes the partial pass, so that it has a path for as many of its finished queries as can be had.
pub(super) fn finished_queries<T: Track>(
    task: &Task<T>,
    (kind, index): (&Origin<T>, &Path),
    mut partial: Pass,
    was_timing: bool,
) -> Pass {
    // A driver that writes its rows late tells nothing by them, but may print its paths as it goes.
    if let Origin::Outside(program) | Origin::InKit(_, program) = kind
        && was_timing
        && partial.reached.is_none_or(|count| count == 0)
        && let Err(failure) = calls::check(task, program, index)
    {
        let checked = failure.into_partial();
        (partial.paths, partial.reached) = (checked.paths, checked.reached.or(partial.reached));
    }
    let timed = if was_timing { partial.figures.len() } else { 0 };
    let count = partial.reached.unwrap_or(timed).min(task.len());
    if partial.paths.len() < count {
        // These queries fitted the limit once, but barely, and printing adds to them.
        let time_limit = task.settings.time_limit.map(|limit| limit.saturating_mul(2));
        let settings = &Settings { time_limit, ..task.settings.clone() };
        let task = &Task { scenario: &task.scenario.first_queries(count), settings, ..*task };
        let again = match kind {
            Origin::Own(entry) => built_in::pass(task, entry, index, Mode::Time),
            Origin::Outside(program) | Origin::InKit(_, program) => {
                calls::check(task, program, index)
            }
        };
        let again = again.unwrap_or_else(Failure::into_partial);
        if again.paths.len() > partial.paths.len() {
            partial.paths = again.paths;
        }
        if again.figures.len() > partial.figures.len() {
            partial.figures = again.figures;
        }
    }
    partial
}
