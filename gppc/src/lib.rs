//! The harness: the interface that entries implement, and all that judges them.
//!
//! This crate knows no algorithm. Its validators and oracles share no search code with the
//! entries.

pub mod anyangle;
pub mod atomic;
pub mod classic;
pub mod display;
#[cfg(feature = "report")]
pub mod draw;
pub mod formats;
#[cfg(feature = "runner")]
pub mod generate;
pub mod index_file;
#[cfg(feature = "runner")]
pub mod input;
pub mod judge;
pub mod lattice;
#[cfg(feature = "report")]
pub mod report;
#[cfg(feature = "runner")]
pub mod results;
#[cfg(feature = "runner")]
pub mod runner;
pub mod startkit;

mod entry;
mod erased;
mod error;
mod fingerprint;
mod grid_map;
mod inspection;
mod listing;
mod profile;
mod spec;
mod timing;
mod track;

pub use classic::Classic;
pub use entry::{Entry, Guarantee, Progress};
pub use erased::{AnyEntry, Prepared, Searcher};
pub use error::{Error, Result};
pub use grid_map::{Cell, GridMap};
pub use inspection::{Inspection, Position};
pub use listing::{Listing, OptionInfo, Options};
pub use profile::{NoProbe, Phase, Probe, Profile};
pub use spec::Spec;
pub use track::{MapOptions, PathFault, Track};
