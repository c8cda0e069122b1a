//! `subgoal compare`: the change between two result folders.

use super::Outcome;

/// Compare two result folders, query by query
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: Args) -> Outcome {
    Err("compare is not written yet".into())
}
