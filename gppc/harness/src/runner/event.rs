//! What a run tells its caller while it works.

use crate::results::Row;

/// News from a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// This many rows are already in the folder, and will not be run again.
    Resumed(usize),
    /// A phase has begun or advanced.
    #[non_exhaustive]
    Progress {
        /// The row that it is for, of which only the names are filled in.
        row: &'a Row,
        /// The phase, in a word.
        phase: &'static str,
        /// The queries answered so far.
        done: usize,
        /// The queries to answer, which is 0 while preprocessing.
        total: usize,
    },
    /// A build, or the oracle's searching, has advanced.
    #[non_exhaustive]
    Stage {
        /// The row that it is for, of which only the names are filled in.
        row: &'a Row,
        /// What is being done, in a few words.
        name: &'a str,
        /// The share of that which is done, from 0 to 1.
        fraction: f64,
    },
    /// A row is finished and stored.
    Row(&'a Row),
    /// Something that the user should know.
    Warning(&'a str),
    /// A warning that indexes or rows are reused although their entry may have changed unseen.
    Unverified(&'a str),
}

/// Receives the events of a run, from as many threads as there are jobs.
pub(crate) type Observer<'a> = &'a (dyn Fn(Event) + Sync);
