//! The map as it now stands, in the forms that jump point search reads.

use std::cell::Cell as Counter;

use framework::bits::set_bits;
use framework::search::Search;
use gppc::{Cell, Error, GridMap, Probe, Rect, Result};

use super::bounds::Bounds;
use super::cell_search::{CellSearch, OnCells};
use super::work::{self, Work};
use crate::base::jump_points::{Jump, Jumper, Scanner};
use crate::geometry::{BitGrid, Direction, GridCost, Rows};
use crate::search::jump_point_search::jump_point_search;

pub(super) const EAST: Direction = Direction::new(0);
/// The side of the squares by which changes are kept. A row of one, with its margins, fits a word.
pub(super) const TILE: usize = 32;

/// Cells of one row of one tile that have just opened or closed.
#[derive(Clone, Copy)]
pub(super) struct Flips {
    /// The cell that the lowest bit stands for.
    pub first: Cell,
    pub cells: u64,
}

impl Flips {
    /// A box round the cells, of which there is at least one.
    #[inline(always)]
    pub fn bounds(self) -> Bounds {
        let at = |bit: u32| EAST.step(self.first, bit as i16);
        Bounds::between(at(self.cells.trailing_zeros()), at(self.cells.ilog2()))
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = Cell> {
        set_bits(self.cells).map(move |bit| EAST.step(self.first, bit as i16))
    }
}

pub(super) struct LiveGrid {
    pub bits: BitGrid,
    scanner: Scanner,
}

impl LiveGrid {
    pub fn new(map: &GridMap) -> LiveGrid {
        let bits = BitGrid::new(map);
        LiveGrid { scanner: Scanner::new(&bits), bits }
    }

    pub fn bytes(&self) -> u64 {
        self.bits.bytes() + self.scanner.bytes()
    }

    pub fn check_on_map(&self, cell: Cell) -> Result<()> {
        let (width, height) = (self.bits.width(), self.bits.height());
        match (cell.x as usize) < width && (cell.y as usize) < height {
            true => Ok(()),
            false => Err(Error::Point(format!("{cell} is off the {width}x{height} map"))),
        }
    }

    /// The free cells, turned to face a cardinal direction.
    #[inline(always)]
    pub fn free(&self, facing: Direction) -> &Rows {
        self.scanner.0.facing(facing)
    }

    /// Overwrites a rectangle, and tells `flipped` of the cells that differed, and of those among
    /// them that opened. `cells_from(x, y)` gives a cell and those to its right, as bits.
    pub fn overwrite(
        &mut self,
        rect: Rect,
        cells_from: impl Fn(usize, usize) -> u64,
        mut flipped: impl FnMut(Flips, u64),
    ) {
        let end = rect.x + rect.width;
        for y in rect.y..rect.y + rect.height {
            let mut x = rect.x;
            while x < end {
                let (first, count) =
                    (Cell::new(x as i16, y as i16), (TILE - x % TILE).min(end - x));
                let cells = cells_from(x, y);
                let differing = cells ^ self.free(EAST).cells_from(first);
                let flips = Flips { first, cells: differing & ((1 << count) - 1) };
                if flips.cells != 0 {
                    for cell in flips.iter() {
                        self.bits.flip(cell);
                        self.scanner.0.flip(cell);
                    }
                    flipped(flips, flips.cells & cells);
                }
                x += count;
            }
        }
    }

    /// Writes a shortest path by jump point search, if there is one.
    pub fn find_path(
        &self,
        search: &mut CellSearch,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> Work {
        let metered = Metered { grid: self, work: Counter::new(0) };
        search.find_path(&metered, ends, path, probe);
        metered.work.get()
    }
}

/// A grid that counts the work of the scans on it.
struct Metered<'a> {
    grid: &'a LiveGrid,
    work: Counter<Work>,
}

impl Jumper for Metered<'_> {
    #[inline(always)]
    fn straight(&self, from: Cell, cardinal: Direction) -> Jump {
        self.work.update(|work| work + work::STRAIGHT_JUMP);
        self.grid.scanner.straight(from, cardinal)
    }

    #[inline(always)]
    fn sweep(&self, from: Cell, diagonal: Direction, found: impl FnMut(Cell, Direction)) -> i16 {
        let moves = self.grid.scanner.sweep(from, diagonal, found);
        self.work.update(|work| work + moves as Work * work::JUMP_STEP);
        moves
    }
}

impl OnCells for Metered<'_> {
    fn grid(&self) -> &BitGrid {
        &self.grid.bits
    }

    fn search<C: GridCost>(
        &self,
        search: &mut Search<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> C {
        jump_point_search((self.grid(), self), search, ends, path, probe)
    }
}
