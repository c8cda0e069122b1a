//! Entries for the classic and dynamic tracks: shortest paths on 8-connected grids.
//!
//! "Uras's dissertation" is Tansel Uras, *Speeding Up Path Planning on State Lattices and Grid
//! Graphs by Exploiting Freespace Structure*, 2019.

mod base;
mod dynamic;
mod entries;
mod geometry;
mod search;

pub use dynamic::{DynamicIndex, dynamic_listings};
pub use entries::listings;
pub use geometry::Components;
