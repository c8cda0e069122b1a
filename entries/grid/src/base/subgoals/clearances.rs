//! Clearances, and SF-Connect on them (Uras's dissertation, 5.3.5).
//!
//! Each cell has one 32-bit record, and a cache line holds a 4×4 block of them, so a diagonal walk
//! meets a new line at less than every second step. A subgoal's record is its vertex. That of any
//! other free cell has a byte for each cardinal direction: twice the number of moves to the next
//! subgoal or wall, plus one if it is a subgoal.

use framework::Vertex;
use framework::memory::{prefer_huge_pages, prefetch};
use gppc::Cell;

use crate::geometry::{BitGrid, Direction};

/// Records from this up are subgoals. Maps have no more cells than the bits below it can number.
const SUBGOAL: u32 = 0xf000_0000;
/// The longest clearance that a byte holds, such that no four bytes look like a subgoal.
const LONGEST: u32 = 118;
/// The byte of a longer clearance: go [`LONGEST`] cells and look again.
const FAR: u32 = (LONGEST + 1) * 2;

/// How many cells ahead a diagonal walk loads records. Waiting for them is most of its time.
const LOOK_AHEAD: i16 = 16;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block([u32; 16]);

pub(crate) struct Clearances {
    /// Has a border of blocked cells, whose record is zero.
    blocks: Vec<Block>,
    blocks_across: usize,
}

impl Clearances {
    /// Takes time linear in the size of the map. The `subgoals` are on the map.
    pub fn new(grid: &BitGrid, subgoals: &[Cell]) -> Clearances {
        let (width, height) = (grid.width() as i16, grid.height() as i16);
        let blocks_across = (grid.width() + 2).div_ceil(4);
        let count = blocks_across * (grid.height() + 2).div_ceil(4);
        let mut blocks = Vec::with_capacity(count);
        prefer_huge_pages(&mut blocks);
        blocks.resize(count, Block([0; 16]));
        let mut clearances = Clearances { blocks, blocks_across };
        for (vertex, &cell) in subgoals.iter().enumerate() {
            *clearances.record_mut(cell) = SUBGOAL | vertex as u32;
        }
        // West and north are known from the cells before, and east and south from those after.
        for (bytes, reversed) in [([2, 3], false), ([0, 1], true)] {
            let order = |i: i16, count: i16| if reversed { count - 1 - i } else { i };
            let mut in_column = vec![0; width as usize];
            for y in (0..height).map(|i| order(i, height)) {
                let mut in_row = 0;
                for x in (0..width).map(|i| order(i, width)) {
                    let (cell, in_column) = (Cell::new(x, y), &mut in_column[x as usize]);
                    let record = clearances.record_mut(cell);
                    (in_row, *in_column) = if !grid.is_free(cell) {
                        (0, 0)
                    } else if *record >= SUBGOAL {
                        (3, 3)
                    } else {
                        *record |= in_row << (8 * bytes[0]) | *in_column << (8 * bytes[1]);
                        ((in_row + 2).min(FAR), (*in_column + 2).min(FAR))
                    };
                }
            }
        }
        clearances
    }

    pub fn bytes(&self) -> u64 {
        size_of_val(&self.blocks[..]) as u64
    }

    /// The subgoal on a cell, if there is one.
    #[inline(always)]
    pub fn vertex(&self, cell: Cell) -> Option<Vertex> {
        self.record(cell).checked_sub(SUBGOAL)
    }

    /// For each cardinal direction, no less than the moves from a cell to the next subgoal or wall.
    /// A subgoal has none.
    #[inline]
    pub fn most_moves(&self, cell: Cell) -> [u16; 4] {
        let record = self.record(cell);
        let codes = if record < SUBGOAL { record.to_le_bytes() } else { [0; 4] };
        codes.map(|code| if u32::from(code) == FAR { u16::MAX } else { u16::from(code / 2) })
    }

    /// Replaces `found` with the subgoals, other than `from`, to which every order of the moves is
    /// legal and passes no subgoal.
    #[inline]
    pub fn connect(&self, from: Cell, found: &mut Vec<Cell>) {
        self.explore(from, found, |_, _, _| {});
    }

    /// [`Clearances::connect`], which also tells `reach` of the other cells for which that holds,
    /// as lines: a cell, a cardinal direction, and the number of moves to the last cell.
    #[inline(always)]
    pub fn explore(
        &self,
        from: Cell,
        found: &mut Vec<Cell>,
        mut reach: impl FnMut(Cell, Direction, u32),
    ) {
        found.clear();
        let limits = [0, 2, 4, 6].map(|number| {
            let direction = Direction::new(number);
            let (next, mut limit) = (direction.step(from, 1), u32::from(u16::MAX));
            match self.record(next) {
                0 => None,
                SUBGOAL.. => {
                    found.push(next);
                    Some(0)
                }
                record => {
                    self.scan(next, record, direction, &mut limit, found);
                    reach(next, direction, limit);
                    Some(limit + 1)
                }
            }
        });
        for (quadrant, diagonal) in [1, 3, 5, 7].map(Direction::new).into_iter().enumerate() {
            // A diagonal tends to be open where the directions beside it are.
            let beside = limits[quadrant].min(limits[(quadrant + 1) % 4]).unwrap_or(0);
            for pairs in 1..beside.min(LOOK_AHEAD as u32 / 2 + 1) {
                self.prefetch(from, diagonal, 2 * pairs as i16);
            }
        }
        self.sweep::<1>(from, limits, found, &mut reach);
        self.sweep::<3>(from, limits, found, &mut reach);
        self.sweep::<5>(from, limits, found, &mut reach);
        self.sweep::<7>(from, limits, found, &mut reach);
    }

    /// Walks a diagonal, and scans from each of its cells in the two directions beside it.
    #[inline(always)]
    fn sweep<const DIAGONAL: u32>(
        &self,
        mut at: Cell,
        limits: [Option<u32>; 4],
        found: &mut Vec<Cell>,
        reach: &mut impl FnMut(Cell, Direction, u32),
    ) {
        let diagonal = Direction::new(DIAGONAL);
        let (left, right) = (diagonal.turned(-1), diagonal.turned(1));
        let limits = limits[left.number() / 2].zip(limits[right.number() / 2]);
        let Some((mut left_limit, mut right_limit)) = limits else { return };
        loop {
            at = diagonal.step(at, 1);
            self.prefetch(at, diagonal, LOOK_AHEAD);
            let record = self.record(at);
            if record >= SUBGOAL {
                return found.push(at);
            }
            self.scan(at, record, left, &mut left_limit, found);
            self.scan(at, record, right, &mut right_limit, found);
            reach(at, left, left_limit);
            reach(at, right, right_limit);
            // With both sides free, only a subgoal can have the next cell blocked.
            if byte(record, left) == 0 || byte(record, right) == 0 {
                return;
            }
        }
    }

    /// Finds the subgoal at the end of a clearance of at most `limit`, and lowers the limit to keep
    /// later scans out of the shadow of whatever ends this one.
    #[inline(always)]
    fn scan(
        &self,
        from: Cell,
        record: u32,
        direction: Direction,
        limit: &mut u32,
        found: &mut Vec<Cell>,
    ) {
        let (mut code, mut skipped) = (byte(record, direction), 0);
        while *limit > skipped + LONGEST && code == FAR {
            skipped += LONGEST;
            code = byte(self.record(direction.step(from, skipped as i16)), direction);
        }
        let (moves, is_subgoal) = (skipped + code / 2, code & 1);
        found.push(direction.step(from, moves as i16));
        found.truncate(found.len() - usize::from((is_subgoal == 0) | (moves > *limit)));
        *limit = (moves - is_subgoal).min(*limit);
    }

    /// Starts to load the record of a cell that need not be on the map.
    #[inline(always)]
    pub fn prefetch(&self, from: Cell, direction: Direction, moves: i16) {
        let along =
            |start: i16, step: i16| (isize::from(start) + 1 + isize::from(step * moves)) >> 2;
        let (x, y) = (along(from.x, direction.offset().0), along(from.y, direction.offset().1));
        if let Some(block) = self.blocks.get((y * self.blocks_across as isize + x) as usize) {
            prefetch(block);
        }
    }

    #[inline(always)]
    fn record(&self, cell: Cell) -> u32 {
        let (block, within) = self.place(cell);
        self.blocks[block].0[within]
    }

    #[inline(always)]
    fn record_mut(&mut self, cell: Cell) -> &mut u32 {
        let (block, within) = self.place(cell);
        &mut self.blocks[block].0[within]
    }

    #[inline(always)]
    fn place(&self, cell: Cell) -> (usize, usize) {
        let (x, y) = ((i32::from(cell.x) + 1) as usize, (i32::from(cell.y) + 1) as usize);
        (y / 4 * self.blocks_across + x / 4, y % 4 * 4 + x % 4)
    }
}

#[inline(always)]
fn byte(record: u32, cardinal: Direction) -> u32 {
    record >> (4 * cardinal.number()) & 0xff
}
