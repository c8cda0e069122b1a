//! Runs entries on scenarios: preprocesses, times, validates, and stores each row as it finishes.
//!
//! An isolated entry runs in a process of its own, under a warden process, and only sends back
//! paths and times; this process judges them. Both helpers are this same executable, so a program
//! that isolates entries begins its `main` with [`serve`]. The runner needs a Unix system.
//!
//! ```no_run
//! use subgoal_harness::runner::{self, Contender, Plan, Settings};
//! use gppc::{AnyEntry, Classic, Result};
//! use subgoal_harness::input;
//! # fn my_entry() -> AnyEntry<Classic> { unimplemented!() }
//!
//! fn main() -> Result<std::process::ExitCode> {
//!     if let Some(status) = runner::serve(|_spec| Ok(my_entry())) {
//!         return Ok(status);
//!     }
//!     let inputs = input::gather(&["maps".into()], &[], "unpacked".as_ref());
//!     let mut settings = Settings::default();
//!     settings.isolate = true;
//!     let plan = Plan::new(vec![Contender::from(my_entry())], inputs.problems, settings)?;
//!     for row in plan.run("results".as_ref(), &|_event| {})? {
//!         println!("{}: {}, {:?} µs", row.map, row.status, row.mean_us);
//!     }
//!     Ok(std::process::ExitCode::SUCCESS)
//! }
//! ```

mod asker;
mod build_progress;
mod case;
mod checksum;
mod contender;
mod descendants;
mod disturbance;
mod driver;
mod exec;
mod failure;
mod figures;
mod indexes;
mod interrupt;
mod lock;
mod measure;
mod one_query;
mod outsider;
mod own;
mod pass;
mod passes;
mod plan;
mod process;
mod result_csv;
mod resume;
mod shares;
mod system;
mod warden;
mod worker;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

pub use contender::Contender;
pub use driver::command as driver_command;
pub use interrupt::{stop_on_signals, stop_signal};
pub use one_query::ask_executable;
pub use outsider::is_library;
pub use plan::Plan;
pub use process::scratch_folder;
pub use system::own_executable;

use crate::results::{Row, Shard};
use gppc::{AnyEntry, MapOptions, Result, Track};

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
    /// Give each phase of each entry a process of its own. This needs [`serve`]; limits, peak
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
    /// Build indexes even where valid ones are at hand.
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
}

/// Receives the events of a run, from as many threads as there are jobs.
type Observer<'a> = &'a (dyn Fn(Event) + Sync);

/// If the runner started this process as a helper for track `T`, does that job and returns the
/// status with which `main` must end. `make` turns a [`Contender::name`] back into its entry.
pub fn serve<T: Track>(make: impl FnOnce(&str) -> Result<AnyEntry<T>>) -> Option<ExitCode> {
    match env::args_os().skip(1).collect::<Vec<OsString>>().as_slice() {
        [flag, scratch] if flag == warden::FLAG => Some(
            warden::serve(Path::new(scratch)).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS),
        ),
        [flag, track, scratch] if flag == worker::FLAG && track == T::NAME => {
            Some(worker::serve(Path::new(scratch), make))
        }
        _ => serve_driver(),
    }
}

/// As [`serve`], for the one helper that needs no entry of this program.
pub fn serve_driver() -> Option<ExitCode> {
    match env::args_os().skip(1).collect::<Vec<OsString>>().as_slice() {
        [flag, library, arguments @ ..] if flag == driver::FLAG => {
            Some(driver::serve(Path::new(library), arguments))
        }
        _ => None,
    }
}

fn is_helper() -> bool {
    env::args_os().nth(1).is_some_and(|flag| flag == warden::FLAG || flag == worker::FLAG)
}

/// A short form of `name` that is safe in any file's name.
fn slug(name: &str) -> String {
    let safe = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
    let tail = name.chars().skip(name.chars().count().saturating_sub(40));
    tail.skip_while(|&c| c == '-').map(safe).collect()
}
