//! The map as it now stands, in the forms that jump point search reads.

pub(super) mod bounds;
pub(super) mod cell_search;

use std::cell::{Cell as Counter, RefCell};
use std::io;

use framework::bits::set_bits;
use framework::search::Search;
use gppc::{Cell, GridMap, Probe, Rect};

use self::bounds::Bounds;
use self::cell_search::{CellSearch, OnCells};
use crate::base::jump_points::{Jump, Jumper, Scanner};
use crate::dynamic::work::{self, Work};
use crate::geometry::{BitGrid, Direction, GridCost, Rows, WORD_CELLS};
use crate::search::jump_point_search::jump_point_search;

pub(super) const EAST: Direction = Direction::new(0);
/// Changes are tracked in square chunks with this side. A row of one, with its margins, fits a word.
pub(super) const CHUNK: usize = 32;

/// Cells of one row of one chunk that have just opened or closed.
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

#[derive(Clone)]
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

    pub fn to_map(&self) -> GridMap {
        let (width, height) = (self.bits.width(), self.bits.height());
        let mut map = GridMap::all_free(width, height).expect("the size is that of a map");
        for y in 0..height {
            for x in (0..width).step_by(WORD_CELLS) {
                let cells = self.free(EAST).cells_from(Cell::new(x as i16, y as i16));
                map.overwrite(Rect::new(x, y, WORD_CELLS.min(width - x), 1), &cells.to_le_bytes());
            }
        }
        map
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
                    (Cell::new(x as i16, y as i16), (CHUNK - x % CHUNK).min(end - x));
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

    /// Writes a shortest path by jump point search, if there is one. A `filter` spares it work, and
    /// leaves the path the same.
    pub fn find_path(
        &self,
        search: &mut CellSearch,
        (ends, filter): ([Cell; 2], Option<Filter>),
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> io::Result<Work> {
        let work = Counter::new(0);
        // The search is compiled for each case, since a mere test for a filter slows it by a tenth.
        match filter.map(RefCell::new) {
            None => {
                let jumps = Jumps { grid: self, work: &work, is_wanted: |_, _| true };
                search.find_path(&jumps, ends, path, probe)
            }
            Some(filter) => {
                let is_wanted = |cell, length| filter.borrow_mut()(cell, length);
                search.find_path(&Jumps { grid: self, work: &work, is_wanted }, ends, path, probe)
            }
        }?;
        Ok(work.get())
    }
}

/// Whether a cell may lie on a shortest path, given the length of a path from it to the goal.
pub(super) type Filter<'a> = &'a mut dyn FnMut(Cell, f64) -> bool;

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

/// Jump point search on the cells that are wanted, which adds its scans to `work`.
struct Jumps<'a, F> {
    grid: &'a LiveGrid,
    work: &'a Counter<Work>,
    is_wanted: F,
}

impl<F: Fn(Cell, f64) -> bool> OnCells for Jumps<'_, F> {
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
        let metered = Metered { grid: self.grid, work: Counter::new(0) };
        let is_wanted = |cell, cost: C| (self.is_wanted)(cell, cost.length());
        let furthest =
            jump_point_search((self.grid(), &metered), search, (ends, is_wanted), path, probe);
        self.work.update(|work| work + metered.work.get());
        furthest
    }
}
