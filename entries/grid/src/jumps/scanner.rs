//! Finds jump points in the bare map, 56 cells at a time (Harabor and Grastien's block scan, on the
//! rules of Uras's dissertation, 5.4.1).
//!
//! The map's bits are kept once for each cardinal direction, turned so that a move that way goes
//! to the next bit. Each copy has a blocked border, at which every scan ends.

use gppc::Cell;

use super::{Jump, Jumper};
use crate::geometry::{Direction, Terrain};

/// The cells ahead that one word is sure to hold, wherever in a byte it begins.
const STRIDE: usize = 56;

pub(crate) struct Scanner([Rows; 4]);

/// The free cells, in rows that run one way.
struct Rows {
    bytes: Vec<u8>,
    row_bytes: usize,
    /// The bit of cell (0, 0), and how it changes with x and with y.
    origin: isize,
    steps: [isize; 2],
}

impl Scanner {
    pub fn new(terrain: &Terrain) -> Scanner {
        Scanner([0, 2, 4, 6].map(|number| Rows::new(terrain, Direction::new(number))))
    }

    pub fn bytes(&self) -> u64 {
        self.0.iter().map(|rows| rows.bytes.len() as u64).sum()
    }

    #[inline(always)]
    fn rows(&self, cardinal: Direction) -> &Rows {
        &self.0[cardinal.number() / 2 % 4]
    }
}

impl Jumper for Scanner {
    #[inline(always)]
    fn straight(&self, from: Cell, cardinal: Direction) -> Jump {
        let rows = self.rows(cardinal);
        rows.scan(rows.position(from))
    }

    #[inline(always)]
    fn sweep(&self, from: Cell, way: Direction, mut found: impl FnMut(Cell, Direction)) -> i16 {
        let (left, right) = (way.turned(-1), way.turned(1));
        let (left_rows, right_rows) = (self.rows(left), self.rows(right));
        let (left_step, right_step) = (left_rows.step(way), right_rows.step(way));
        let (mut left_at, mut right_at) = (left_rows.position(from), right_rows.position(from));
        let mut is_open = left_rows.is_free(left_at + 1) & right_rows.is_free(right_at + 1);
        let mut moves = 0;
        loop {
            left_at = left_at.wrapping_add_signed(left_step);
            right_at = right_at.wrapping_add_signed(right_step);
            if !(is_open & left_rows.is_free(left_at)) {
                return moves;
            }
            moves += 1;
            let (to_left, to_right) = (left_rows.scan(left_at), right_rows.scan(right_at));
            if to_left.found | to_right.found {
                let at = way.step(from, moves);
                to_left.report(at, left, &mut found);
                to_right.report(at, right, &mut found);
            }
            is_open = (to_left.moves != 0) & (to_right.moves != 0);
        }
    }
}

impl Rows {
    fn new(terrain: &Terrain, way: Direction) -> Rows {
        let (dx, dy) = way.offset();
        let (length, count) = match dy {
            0 => (terrain.width(), terrain.height()),
            _ => (terrain.height(), terrain.width()),
        };
        let row_bytes = (length + 2).div_ceil(8);
        let (ahead, aside) = (isize::from(dx + dy), 8 * row_bytes as isize);
        let mut rows = Rows {
            bytes: vec![0; row_bytes * (count + 2) + size_of::<u64>()],
            row_bytes,
            origin: aside + if ahead > 0 { 1 } else { length as isize },
            steps: if dy == 0 { [ahead, aside] } else { [aside, ahead] },
        };
        for cell in terrain.cells() {
            let position = rows.position(cell);
            rows.bytes[position / 8] |= u8::from(terrain.is_free(cell)) << (position % 8);
        }
        rows
    }

    #[inline(always)]
    fn position(&self, cell: Cell) -> usize {
        (self.origin + self.steps[0] * isize::from(cell.x) + self.steps[1] * isize::from(cell.y))
            as usize
    }

    #[inline(always)]
    fn step(&self, way: Direction) -> isize {
        let (dx, dy) = way.offset();
        self.steps[0] * isize::from(dx) + self.steps[1] * isize::from(dy)
    }

    #[inline(always)]
    fn is_free(&self, position: usize) -> bool {
        self.bytes[position / 8] >> (position % 8) & 1 == 1
    }

    #[inline(always)]
    fn word(&self, byte: usize) -> u64 {
        u64::from_le_bytes(self.bytes[byte..byte + 8].try_into().expect("eight bytes"))
    }

    #[inline(always)]
    fn scan(&self, position: usize) -> Jump {
        let (mut byte, shift, mut skipped) = (position / 8, position % 8, 0);
        loop {
            let free = self.word(byte);
            let opens = |side: u64| side & !(side << 1);
            let (left, right) =
                (self.word(byte - self.row_bytes), self.word(byte + self.row_bytes));
            let stops = (!free | opens(left) | opens(right)) >> 1 >> shift;
            if stops != 0 {
                let passed = stops.trailing_zeros() as usize;
                let found = free >> 1 >> (shift + passed) & 1 == 1;
                return Jump { moves: (skipped + passed + usize::from(found)) as i16, found };
            }
            byte += STRIDE / 8;
            skipped += STRIDE;
        }
    }
}
