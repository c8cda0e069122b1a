//! The map as bits, with a blocked border so that looking at a neighbour needs no range check.

use gppc::{Cell, GridMap};

use super::Direction;

#[derive(Clone)]
pub(crate) struct BitGrid {
    width: usize,
    height: usize,
    free: Vec<u64>,
}

impl BitGrid {
    pub fn new(map: &GridMap) -> BitGrid {
        let (width, height) = (map.width(), map.height());
        let mut words = vec![0u64; ((width + 2) * (height + 2)).div_ceil(64)];
        for y in 0..height {
            for x in (0..width).step_by(64) {
                let bit = (y + 1) * (width + 2) + x + 1;
                let cells = u128::from(map.row_word(x, y)) << (bit % 64);
                for (word, cells) in words[bit / 64..].iter_mut().zip([cells, cells >> 64]) {
                    *word |= cells as u64;
                }
            }
        }
        BitGrid { width, height, free: words }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn bytes(&self) -> u64 {
        size_of_val(&self.free[..]) as u64
    }

    /// Opens a blocked cell of the map, or blocks a free one.
    #[inline(always)]
    pub fn flip(&mut self, cell: Cell) {
        let position = self.position(cell) as usize;
        self.free[position / 64] ^= 1 << (position % 64);
    }

    /// Every cell, row by row.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let width = self.width as i16;
        (0..self.height as i16).flat_map(move |y| (0..width).map(move |x| Cell::new(x, y)))
    }

    /// Whether any cell at all is on the map and free.
    pub fn contains_free(&self, cell: Cell) -> bool {
        (cell.x as usize) < self.width && (cell.y as usize) < self.height && self.is_free(cell)
    }

    /// Whether a cell on the map or next to it is free.
    #[inline(always)]
    pub fn is_free(&self, cell: Cell) -> bool {
        self.bit(self.position(cell))
    }

    /// The legal moves from a cell, as a set of directions.
    #[inline]
    pub fn moves(&self, cell: Cell) -> u8 {
        let free = self.free_neighbours(cell);
        free & (Direction::CARDINALS | free.rotate_left(1) & free.rotate_right(1))
    }

    /// The diagonal directions in which a free cell has a blocked neighbour that paths turn round.
    #[inline]
    pub fn corners(&self, cell: Cell) -> u8 {
        let free = self.free_neighbours(cell);
        Direction::DIAGONALS & !free & free.rotate_left(1) & free.rotate_right(1)
    }

    /// Whether the path that makes all its diagonal moves and then all its cardinal ones is legal.
    #[inline]
    pub fn is_diagonal_first_clear(&self, from: Cell, to: Cell) -> bool {
        let (dx, dy) = (isize::from(to.x - from.x), isize::from(to.y - from.y));
        let (across, down) = (dx.signum(), dy.signum() * (self.width as isize + 2));
        let mut at = self.position(from);
        for _ in 0..dx.abs().min(dy.abs()) {
            if !(self.bit(at + across) & self.bit(at + down) & self.bit(at + across + down)) {
                return false;
            }
            at += across + down;
        }
        let onward = if dx.abs() > dy.abs() { across } else { down };
        (1..=(dx.abs() - dy.abs()).abs()).all(|moves| self.bit(at + moves * onward))
    }

    #[inline(always)]
    fn free_neighbours(&self, cell: Cell) -> u8 {
        let bit = |d: Direction| u8::from(self.is_free(d.step(cell, 1))) << d.number();
        if self.is_free(cell) { Direction::ALL.into_iter().map(bit).sum() } else { 0 }
    }

    /// The bit of a cell on the map or next to it.
    #[inline(always)]
    pub(super) fn position(&self, cell: Cell) -> isize {
        (isize::from(cell.y) + 1) * (self.width as isize + 2) + isize::from(cell.x) + 1
    }

    #[inline(always)]
    pub(super) fn bit(&self, position: isize) -> bool {
        let position = position as usize;
        self.free[position / 64] >> (position % 64) & 1 == 1
    }
}
