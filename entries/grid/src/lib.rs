//! Entries for the classic track: shortest paths on 8-connected grids.
//!
//! "Uras's dissertation" is Tansel Uras, *Speeding Up Path Planning on State Lattices and Grid
//! Graphs by Exploiting Freespace Structure*, 2019.

mod base;
mod cell_set;
mod cells;
mod entries;
mod flat;
mod geometry;
mod hierarchies;
mod jumps;
mod labels;
mod lean_subgoals;
mod method;
mod places;
mod shortcuts;
mod subgoals;

pub use entries::listings;
