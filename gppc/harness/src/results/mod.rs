//! Result folders.
//!
//! | file | holds |
//! |---|---|
//! | `manifest.json` | the [`Manifest`] |
//! | `rows/<id>.json` | one finished [`Row`] |
//! | `queries/<id>.csv` | that row's [`QueryRow`]s |
//! | `summary.csv` | all rows, for people and their scripts |
//!
//! Each file appears whole or not at all, and a row appears after its queries. So a folder can be
//! read at any moment, and a row counts exactly when its file exists.

mod folder;
mod manifest;
mod rows;
mod tables;

pub use folder::{Folder, SUMMARY, whole_row};
pub(crate) use folder::{QUERIES, ROWS, read_json, write_json};
pub use manifest::{FORMAT_VERSION, Machine, Manifest, Shard};
pub use rows::{QueryRow, Row, Status};
pub(crate) use tables::reserved_columns;
pub use tables::{read_queries, write_summary};
