//! Moves, costs and paths on the grid, with no graph above it.

mod cost;
mod direction;
mod freespace;
mod route;
mod rows;
mod terrain;

pub(crate) use cost::{GridCost, needs_wide_costs};
pub(crate) use direction::Direction;
pub(crate) use freespace::{Refiner, Shape};
pub(crate) use route::{Route, fill_in_cells};
pub(crate) use rows::{Rows, TurnedRows};
pub(crate) use terrain::Terrain;
