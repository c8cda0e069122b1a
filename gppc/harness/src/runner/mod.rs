//! Runs entries on scenarios: preprocesses, times, validates, and stores each row as it finishes.
//!
//! An isolated entry runs in a process of its own, under a supervisor process, and only sends back
//! paths and times; this process judges them. Both helpers are this same executable, so a program
//! that isolates entries begins its `main` with [`serve`]. The runner needs a Unix system.
//!
//! | folder | job |
//! |---|---|
//! | `plan` | the rows of a run, their order, shards and resuming |
//! | `index_cache` | indexes that wait to be used again |
//! | `built_in`, `outside` | one pass of an entry of this program, and of someone else's |
//! | `pass` | what a pass is given and gives back, and the row that passes add up to |
//! | `process` | an entry's process, its limits and its end |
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

mod built_in;
mod checksum;
mod contender;
mod event;
mod index_cache;
mod outside;
mod pass;
mod plan;
mod process;
mod settings;
mod slug;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

pub use contender::Contender;
pub use event::Event;
pub use outside::declaration::{DECLARATION, Declaration};
pub use outside::one_query::ask_executable;
pub use outside::program::is_library;
pub use outside::rehearsal::rehearse;
pub use plan::Plan;
pub use process::interrupt::{stop_on_signals, stop_signal};
pub use process::system::own_executable;
pub use settings::Settings;

use built_in::worker;
use gppc::{AnyEntry, Result, Track};
use outside::driver;
use process::supervisor;

/// If the runner started this process as a helper for track `T`, does that job and returns the
/// status with which `main` must end. `make` turns a [`Contender::name`] back into its entry.
pub fn serve<T: Track>(make: impl FnOnce(&str) -> Result<AnyEntry<T>>) -> Option<ExitCode> {
    match env::args_os().skip(1).collect::<Vec<OsString>>().as_slice() {
        [flag, scratch] if flag == supervisor::FLAG => Some(
            supervisor::serve(Path::new(scratch)).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS),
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
