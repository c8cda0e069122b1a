//! A set of cells as bits, turned so that a move in one cardinal direction goes to the next bit.
//!
//! The set has an empty border, at which every scan along a row ends.

use gppc::Cell;

use super::{BitGrid, Direction};

#[derive(Clone, Default)]
pub(crate) struct Rows {
    bytes: Vec<u8>,
    row_bytes: usize,
    /// The bit of cell (0, 0), and how it changes with x and with y.
    origin: isize,
    steps: [isize; 2],
}

/// One set, turned for each cardinal direction.
#[derive(Clone)]
pub(crate) struct TurnedRows([Rows; 4]);

impl TurnedRows {
    pub fn new(grid: &BitGrid, is_member: impl Fn(Cell) -> bool) -> TurnedRows {
        let mut turned = [0, 2, 4, 6].map(|number| Rows::empty(grid, Direction::new(number)));
        for cell in grid.cells().filter(|&cell| is_member(cell)) {
            turned.iter_mut().for_each(|rows| rows.flip(cell));
        }
        TurnedRows(turned)
    }

    /// Adds a cell of the map, or removes it if it is a member.
    #[inline(always)]
    pub fn flip(&mut self, cell: Cell) {
        self.0.iter_mut().for_each(|rows| rows.flip(cell));
    }

    pub fn bytes(&self) -> u64 {
        self.0.iter().map(|rows| rows.bytes.len() as u64).sum()
    }

    #[inline(always)]
    pub fn facing(&self, cardinal: Direction) -> &Rows {
        &self.0[cardinal.number() / 2 % 4]
    }
}

impl Rows {
    pub fn empty(grid: &BitGrid, direction: Direction) -> Rows {
        let (dx, dy) = direction.offset();
        let (length, count) = match dy {
            0 => (grid.width(), grid.height()),
            _ => (grid.height(), grid.width()),
        };
        let row_bytes = (length + 2).div_ceil(8);
        let (ahead, aside) = (isize::from(dx + dy), 8 * row_bytes as isize);
        Rows {
            bytes: vec![0; row_bytes * (count + 2) + size_of::<u64>()],
            row_bytes,
            origin: aside + if ahead > 0 { 1 } else { length as isize },
            steps: if dy == 0 { [ahead, aside] } else { [aside, ahead] },
        }
    }

    /// See [`TurnedRows::flip`].
    #[inline(always)]
    pub fn flip(&mut self, cell: Cell) {
        let position = self.position(cell);
        self.bytes[position / 8] ^= 1 << (position % 8);
    }

    /// A cell on the map or next to it as the lowest bit, and at least 56 cells after it.
    #[inline(always)]
    pub fn cells_from(&self, cell: Cell) -> u64 {
        let position = self.position(cell);
        self.word(position / 8) >> (position % 8)
    }

    /// The bit of a cell on the map or next to it.
    #[inline(always)]
    pub fn position(&self, cell: Cell) -> usize {
        (self.origin + self.steps[0] * isize::from(cell.x) + self.steps[1] * isize::from(cell.y))
            as usize
    }

    /// How a move changes a position.
    #[inline(always)]
    pub fn step(&self, direction: Direction) -> isize {
        let (dx, dy) = direction.offset();
        self.steps[0] * isize::from(dx) + self.steps[1] * isize::from(dy)
    }

    #[inline(always)]
    pub fn contains(&self, position: usize) -> bool {
        self.bytes[position / 8] >> (position % 8) & 1 == 1
    }

    /// The number of members in a row straight after a position.
    #[inline(always)]
    pub fn run(&self, position: usize) -> usize {
        self.scan(position, |byte| !self.word(byte))
    }

    /// [`Rows::run`], which also ends before a cell beside which a run of the next row begins.
    #[inline(always)]
    pub fn run_to_opening(&self, position: usize) -> usize {
        self.scan(position, |byte| self.stops(byte))
    }

    /// The number of cells after a position and before the next member.
    #[inline(always)]
    pub fn gap(&self, position: usize) -> usize {
        self.scan(position, |byte| self.word(byte))
    }

    /// Makes members of the cells at which [`Rows::run_to_opening`] ends on `free`, and of no
    /// others, for a cell of the map and at least 55 after it.
    #[inline(always)]
    pub fn copy_stops(&mut self, free: &Rows, cell: Cell) {
        let byte = (self.position(cell) - 1) / 8;
        let stops = free.stops(byte) & !1 | self.word(byte) & 1;
        self.bytes[byte..byte + 8].copy_from_slice(&stops.to_le_bytes());
    }

    /// The gaps and openings in the word that begins at a byte. Its lowest bit has no meaning.
    #[inline(always)]
    fn stops(&self, byte: usize) -> u64 {
        let opens = |byte| self.word(byte) & !(self.word(byte) << 1);
        !self.word(byte) | opens(byte - self.row_bytes) | opens(byte + self.row_bytes)
    }

    /// The number of cells after a position and before the first stop. `stops` gives those of the
    /// word that begins at a byte.
    #[inline(always)]
    fn scan(&self, position: usize, stops: impl Fn(usize) -> u64) -> usize {
        let (first, mut byte) = (position / 8, position / 8);
        loop {
            let ahead = stops(byte) >> 1 >> (position % 8);
            if ahead != 0 {
                return 8 * (byte - first) + ahead.trailing_zeros() as usize;
            }
            // Wherever in its first byte a word is entered, seven whole bytes lie ahead.
            byte += 7;
        }
    }

    #[inline(always)]
    fn word(&self, byte: usize) -> u64 {
        u64::from_le_bytes(self.bytes[byte..byte + 8].try_into().expect("eight bytes"))
    }
}
