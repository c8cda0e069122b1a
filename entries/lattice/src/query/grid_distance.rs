//! The 2-D heuristic: distances to the goal on the 8-neighbour grid, found on demand.
//!
//! It sees walls but not headings, and can overestimate (Uras 2019, section 4.6.6.1).

use framework::bits::set_bits;
use framework::search::Search;
use framework::{NO_VERTEX, Vertex};
use gppc::GridMap;

use crate::lattice::graph::Ticks;

/// The costs of a straight and of a diagonal move: 181/128 is √2 to four digits.
const STRAIGHT: u32 = 128;
const DIAGONAL: u32 = 181;
const MOVES: [(i32, i32); 8] =
    [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];

/// For each cell, which of [`MOVES`] are legal.
pub(crate) struct GridMoves {
    width: u32,
    legal: Vec<u8>,
}

impl GridMoves {
    pub(crate) fn new(grid: &GridMap) -> GridMoves {
        let legal = |(x, y): (i32, i32)| {
            MOVES.iter().rev().fold(0, |mask, &(dx, dy)| {
                let corners = [(dx, dy), (dx, 0), (0, dy)];
                mask << 1 | u8::from(corners.iter().all(|&(dx, dy)| grid.is_free(x + dx, y + dy)))
            })
        };
        let (width, height) = (grid.width() as i32, grid.height() as i32);
        let cells = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        GridMoves { width: width as u32, legal: cells.map(legal).collect() }
    }

    pub(crate) fn cells(&self) -> usize {
        self.legal.len()
    }

    fn number(&self, (x, y): (i32, i32)) -> Vertex {
        y as u32 * self.width + x as u32
    }
}

/// An A* search from the goal towards the start, resumed until it settles the cell asked for.
pub(crate) struct GridDistance<'a> {
    moves: &'a GridMoves,
    search: &'a mut Search<u32>,
    start: (i32, i32),
}

impl<'a> GridDistance<'a> {
    pub(crate) fn new(
        moves: &'a GridMoves,
        search: &'a mut Search<u32>,
        start: (i32, i32),
        goal: (i32, i32),
    ) -> Self {
        search.reset();
        search.relax(moves.number(goal), 0, NO_VERTEX, || octile(start, goal));
        GridDistance { moves, search, start }
    }

    /// The distance from a cell to the goal, with each cell of it costing `per_cell`.
    #[inline]
    pub(crate) fn from(&mut self, cell: (i32, i32), per_cell: Ticks) -> Option<Ticks> {
        let wanted = self.moves.number(cell);
        while !self.search.is_settled(wanted) {
            let (settled, cost) = self.search.settle()?;
            let (x, y) = ((settled % self.moves.width) as i32, (settled / self.moves.width) as i32);
            for bit in set_bits(self.moves.legal[settled as usize].into()) {
                let next = (x + MOVES[bit].0, y + MOVES[bit].1);
                let cost = cost.saturating_add(if bit < 4 { STRAIGHT } else { DIAGONAL });
                self.search.relax(self.moves.number(next), cost, 0, || octile(next, self.start));
            }
        }
        Some(Ticks::from(self.search.cost(wanted)) * per_cell / Ticks::from(STRAIGHT))
    }
}

#[inline(always)]
fn octile(a: (i32, i32), b: (i32, i32)) -> u32 {
    let (dx, dy) = (a.0.abs_diff(b.0), a.1.abs_diff(b.1));
    dx.max(dy) * STRAIGHT + dx.min(dy) * (DIAGONAL - STRAIGHT)
}
