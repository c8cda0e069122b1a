//! The entries for state lattices.

#[allow(dead_code)]
mod astar;
mod components;
mod footprint;
#[allow(dead_code)]
mod graph;
mod grid_distance;
#[allow(dead_code)]
mod state_set;

use gppc::Listing;
use gppc::lattice::Lattice;

/// Every entry of the lattice track.
pub fn listings() -> Vec<Listing<Lattice>> {
    vec![astar::listing()]
}
