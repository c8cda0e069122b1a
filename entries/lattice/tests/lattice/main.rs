//! The lattice track and its entries, on lattices made here.

mod guarantees;
mod indexes;
mod primitives;
mod real_data;
mod rules;
mod worlds;
