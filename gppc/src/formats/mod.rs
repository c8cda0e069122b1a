//! Readers and writers of maps and scenarios.
//!
//! A file that differs from a clean one only in how it was saved reads the same. Every error
//! names the file, the line and the cause.

mod encoding;
mod map;
#[allow(dead_code)]
mod precision;
pub(crate) mod rows;
#[allow(dead_code)]
mod scenario;
#[allow(dead_code)]
pub(crate) mod text;

#[allow(unused_imports)]
pub(crate) use map::{parse_map, parse_map_size};
pub use map::{read_map, write_map};
pub(crate) use precision::Precision;
pub use scenario::{Query, Scenario};
