//! The entries for state lattices: A*, and subgoal graphs with and without a guarantee.
//!
//! See Uras, *Speeding Up Path Planning on State Lattices and Grid Graphs by Exploiting Freespace
//! Structure* (2019), chapter 4 and section 3.5.

mod astar;
mod components;
mod condensation;
mod connect;
mod cover;
mod footprint;
mod freespace;
mod graph;
mod grid_distance;
mod highways;
mod landmarks;
mod masks;
mod options;
mod query;
mod refine;
mod shortcut;
mod spanner;
mod strays;
mod strongly_connected;
mod subgoal_entry;
mod subgoal_graph;
mod table;

use gppc::Listing;
use gppc::lattice::Lattice;

/// Every entry of the lattice track.
pub fn listings() -> Vec<Listing<Lattice>> {
    vec![astar::listing(), options::optimal_listing(), options::strongly_connected_listing()]
}
