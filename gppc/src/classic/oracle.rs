//! The reference for shortest lengths: Dijkstra's algorithm over every cell, kept plain.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::SQRT_2;

use crate::{Cell, GridMap};

/// Whole counts of moves, so that rounding errors do not add up along a path.
#[derive(Clone, Copy, PartialEq)]
struct Moves {
    cardinal: u32,
    diagonal: u32,
}

impl Moves {
    const UNREACHED: Moves = Moves { cardinal: u32::MAX, diagonal: u32::MAX };

    fn length(self) -> f64 {
        f64::from(self.cardinal) + f64::from(self.diagonal) * SQRT_2
    }
}

/// The reusable state of the reference search.
pub struct Oracle {
    best: Vec<Moves>,
    reached: Vec<usize>,
    /// Lengths are never negative, so their bits order as they do.
    open: BinaryHeap<Reverse<(u64, Cell)>>,
}

impl Oracle {
    pub(super) fn new(map: &GridMap) -> Oracle {
        let best = vec![Moves::UNREACHED; map.width() * map.height()];
        Oracle { best, reached: Vec::new(), open: BinaryHeap::new() }
    }

    pub(super) fn shortest_length(
        &mut self,
        map: &GridMap,
        start: Cell,
        goal: Cell,
    ) -> Option<f64> {
        for slot in self.reached.drain(..) {
            self.best[slot] = Moves::UNREACHED;
        }
        self.open.clear();
        self.offer(map, start, Moves { cardinal: 0, diagonal: 0 });
        while let Some(Reverse((length, cell))) = self.open.pop() {
            let moves = self.best[slot(map, cell)];
            if length != moves.length().to_bits() {
                continue;
            }
            if cell == goal {
                return Some(moves.length());
            }
            let (x, y) = (i32::from(cell.x), i32::from(cell.y));
            for (dx, dy) in [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)] {
                if map.is_free(x + dx, y + dy) && map.is_free(x + dx, y) && map.is_free(x, y + dy) {
                    let mut next = moves;
                    *(if dx != 0 && dy != 0 { &mut next.diagonal } else { &mut next.cardinal }) +=
                        1;
                    self.offer(map, Cell::new((x + dx) as i16, (y + dy) as i16), next);
                }
            }
        }
        None
    }

    fn offer(&mut self, map: &GridMap, cell: Cell, moves: Moves) {
        let slot = slot(map, cell);
        if moves.length() < self.best[slot].length() {
            if self.best[slot] == Moves::UNREACHED {
                self.reached.push(slot);
            }
            self.best[slot] = moves;
            self.open.push(Reverse((moves.length().to_bits(), cell)));
        }
    }
}

fn slot(map: &GridMap, cell: Cell) -> usize {
    cell.y as usize * map.width() + cell.x as usize
}
