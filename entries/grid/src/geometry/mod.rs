//! Moves, costs and paths on the grid, with no graph above it.

mod bit_grid;
mod components;
mod cost;
mod direction;
mod freespace;
mod route;
mod rows;
mod sightlines;
pub(crate) mod tiles;

pub(crate) use bit_grid::BitGrid;
pub use components::Components;
pub(crate) use components::WORD_CELLS;
pub(crate) use cost::{GridCost, needs_wide_costs};
pub(crate) use direction::Direction;
pub(crate) use freespace::{Refiner, Shape};
pub(crate) use route::{Route, diagonal_end, fill_in_cells};
pub(crate) use rows::{Rows, TurnedRows};
pub(crate) use sightlines::Sightlines;
