//! Readers and writers of maps and scenarios.
//!
//! A file that differs from a clean one only in how it was saved reads the same. Every error
//! names the file, the line and the cause.

mod encoding;
mod map;
mod precision;
pub(crate) mod rows;
mod scenario;
pub(crate) mod text;

pub(crate) use map::parse_map;
#[cfg(feature = "runner")]
pub(crate) use map::{opens_a_map, parse_map_size};
pub use map::{read_map, write_map};
pub(crate) use precision::Precision;
pub use scenario::{Query, Scenario};
