//! How to run.

use std::path::PathBuf;
use std::time::Duration;

use crate::results::Shard;
use gppc::MapOptions;

/// How to run. The default is one timed pass over every query, in this process.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// How maps are read.
    pub map_options: MapOptions,
    /// Take this many evenly spaced queries of each scenario.
    pub sample: Option<usize>,
    /// Leave out the queries whose start or goal is blocked, which are otherwise an error.
    pub skip_blocked: bool,
    /// The number of timed passes. Entries take turns.
    pub repeat: u32,
    /// Add a pass that tells where the time of a query goes.
    pub profile: bool,
    /// Give each phase of each entry a process of its own. This needs [`serve`](super::serve); limits, peak
    /// memory and executables need this.
    pub isolate: bool,
    /// How long each process may run.
    pub time_limit: Option<Duration>,
    /// How many bytes each process, with its children, may hold in memory.
    pub memory_limit: Option<u64>,
    /// Do only this share of the work.
    pub shard: Option<Shard>,
    /// The number of scenarios that are run at once. Above 1, timings disturb each other.
    pub jobs: usize,
    /// Where indexes are kept, if not in `indexes` within the result folder.
    pub index_folder: Option<PathBuf>,
    /// Build indexes even where valid ones are at hand, and run again the finished rows of a script
    /// that declares no files.
    pub rebuild: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            map_options: MapOptions::default(),
            sample: None,
            skip_blocked: false,
            repeat: 1,
            profile: false,
            isolate: false,
            time_limit: None,
            memory_limit: None,
            shard: None,
            jobs: 1,
            index_folder: None,
            rebuild: false,
        }
    }
}
