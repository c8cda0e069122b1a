//! Readers and writers of maps and scenarios.
//!
//! A file that differs from a clean one only in how it was saved reads the same. Every error
//! names the file, the line and the cause.

mod changes;
mod characters;
mod encoding;
mod grid_file;
mod image;
mod kind;
mod magic;
mod map;
mod map_file;
mod precision;
mod query;
mod replay;
#[cfg(feature = "robot-files")]
mod ros;
#[doc(hidden)]
pub mod rows;
mod sbpl;
mod scenario;
mod table;
#[doc(hidden)]
pub mod text;
pub mod version_2;
#[cfg(feature = "robot-files")]
mod yaml;

pub use changes::{Changes, Placement};
pub use grid_file::GridFile;
#[cfg(not(feature = "robot-files"))]
pub(crate) use magic::needs_feature;
pub use map::write_map;
pub(crate) use map_file::WEIGHTED_MESH;
pub use map_file::{MapFile, read_map};
pub use precision::Precision;
pub use query::{Query, Unusable};
pub use replay::Replay;
pub use scenario::Scenario;
pub use text::printable;
