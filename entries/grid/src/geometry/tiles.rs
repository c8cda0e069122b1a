//! Tiles of 8×8 cells, numbered row by row. A set of a tile's cells is a word, also row by row.

use gppc::{Cell, GridMap};

use super::BitGrid;

pub(crate) const SIDE: usize = 8;
pub(crate) const CELLS: usize = SIDE * SIDE;

/// The number of tiles across and down.
#[inline(always)]
pub(crate) fn tiles_of(grid: &BitGrid) -> [usize; 2] {
    [grid.width(), grid.height()].map(|cells| cells.div_ceil(SIDE))
}

#[inline(always)]
pub(crate) fn tile_of(cell: Cell, across: usize) -> usize {
    usize::from(cell.y as u16) / SIDE * across + usize::from(cell.x as u16) / SIDE
}

/// A tile's first cell.
pub(crate) fn corner_of(tile: usize, across: usize) -> Cell {
    Cell::new((tile % across * SIDE) as i16, (tile / across * SIDE) as i16)
}

#[inline(always)]
pub(crate) fn bit_of(cell: Cell) -> usize {
    cell.y as usize % SIDE * SIDE + cell.x as usize % SIDE
}

/// The cell with this bit in the tile that begins at `corner`. It may be beyond the map.
#[inline(always)]
pub(crate) fn cell_at(corner: Cell, bit: usize) -> Cell {
    Cell::new(corner.x + (bit % SIDE) as i16, corner.y + (bit / SIDE) as i16)
}

/// The free cells of the tile that begins at `corner`.
#[inline]
pub(crate) fn free_cells(map: &GridMap, corner: Cell) -> u64 {
    let row = |y| map.row_word(corner.x as usize, corner.y as usize + y) as u8;
    u64::from_le_bytes(std::array::from_fn(row))
}
