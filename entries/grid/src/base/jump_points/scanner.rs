//! Finds jump points in the bare map, a word of cells at a time (Uras's dissertation, 5.4.1).
//!
//! A cell is a jump point if a row beside the path opens there.

use gppc::Cell;

use super::{Jump, Jumper};
use crate::geometry::{BitGrid, Direction, Rows, TurnedRows};

/// The free cells.
#[derive(Clone)]
pub(crate) struct Scanner(pub TurnedRows);

impl Jumper for Scanner {
    #[inline(always)]
    fn straight(&self, from: Cell, cardinal: Direction) -> Jump {
        let rows = self.0.facing(cardinal);
        jump(rows, rows.position(from))
    }

    #[inline(always)]
    fn sweep(
        &self,
        from: Cell,
        direction: Direction,
        mut found: impl FnMut(Cell, Direction),
    ) -> i16 {
        let (left, right) = (direction.turned(-1), direction.turned(1));
        let (left_rows, right_rows) = (self.0.facing(left), self.0.facing(right));
        let (left_step, right_step) = (left_rows.step(direction), right_rows.step(direction));
        let (mut left_at, mut right_at) = (left_rows.position(from), right_rows.position(from));
        let mut is_open = left_rows.contains(left_at + 1) & right_rows.contains(right_at + 1);
        let mut moves = 0;
        loop {
            left_at = left_at.wrapping_add_signed(left_step);
            right_at = right_at.wrapping_add_signed(right_step);
            if !(is_open & left_rows.contains(left_at)) {
                return moves;
            }
            moves += 1;
            let (to_left, to_right) = (jump(left_rows, left_at), jump(right_rows, right_at));
            if to_left.found | to_right.found {
                let at = direction.step(from, moves);
                to_left.report(at, left, &mut found);
                to_right.report(at, right, &mut found);
            }
            is_open = (to_left.moves != 0) & (to_right.moves != 0);
        }
    }
}

impl Scanner {
    pub fn new(grid: &BitGrid) -> Scanner {
        Scanner(TurnedRows::new(grid, |cell| grid.is_free(cell)))
    }

    pub fn bytes(&self) -> u64 {
        self.0.bytes()
    }
}

#[inline(always)]
fn jump(rows: &Rows, position: usize) -> Jump {
    let passed = rows.run_to_opening(position);
    let found = rows.contains(position + passed + 1);
    Jump { moves: passed as i16 + i16::from(found), found }
}
