//! Graphs whose vertices are cells: their order in memory, their storage, and their turns.

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::contraction::Rules;
use framework::store::{Store, ensure};
use gppc::Cell;

use crate::geometry::{Direction, Terrain};

/// A key that sorts cells so that near ones stay near.
pub(crate) fn z_order(cell: Cell) -> u32 {
    let spread =
        |value: i16| (0..15).map(|bit| (value as u32 >> bit & 1) << (2 * bit)).sum::<u32>();
    spread(cell.x) | spread(cell.y) << 1
}

/// A cell as one word, with the bytes that it has in a little-endian memory.
#[inline(always)]
pub(crate) fn pack_cell(cell: Cell) -> u32 {
    cell.x as u32 | (cell.y as u32) << 16
}

#[inline(always)]
pub(crate) fn unpack_cell(word: u32) -> Cell {
    Cell::new(word as i16, (word >> 16) as i16)
}

pub(crate) fn write_cells(cells: &[Cell], out: &mut dyn Write) -> io::Result<()> {
    cells.iter().map(|cell| [cell.x, cell.y]).collect::<Vec<_>>().write(out)
}

/// Reads cells, and checks that they are free.
pub(crate) fn read_cells(terrain: &Terrain, input: &mut dyn Read) -> io::Result<Vec<Cell>> {
    let pairs = Vec::<[i16; 2]>::read(input)?;
    let cells: Vec<Cell> = pairs.into_iter().map(|[x, y]| Cell::new(x, y)).collect();
    ensure(cells.iter().all(|&cell| terrain.contains_free(cell)), "list of cells")?;
    Ok(cells)
}

/// Spares contraction the pairs of edges that make a turn which can be cut short.
///
/// Every order of the moves of each edge must be legal, as on cells and on subgoals.
pub(crate) struct TautTurns<'a> {
    cells: &'a [Cell],
    corners: Vec<u8>,
}

impl<'a> TautTurns<'a> {
    pub fn new(terrain: &Terrain, cells: &'a [Cell]) -> Self {
        TautTurns { cells, corners: cells.iter().map(|&cell| terrain.corners(cell)).collect() }
    }
}

impl<C> Rules<C> for TautTurns<'_> {
    fn exits(&self, vertex: Vertex, neighbour: Vertex) -> u8 {
        Direction::moves_between(self.cells[vertex as usize], self.cells[neighbour as usize])
    }

    #[inline]
    fn conflicts(&self, vertex: Vertex, exits: u8) -> u8 {
        Direction::conflicts(exits, self.corners[vertex as usize])
    }
}
