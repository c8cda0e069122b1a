//! A matrix of distances: each cell's hubs are found once, and not once for every pair.

use framework::csr::Csr;
use framework::graph::OutArc;
use framework::many_to_many::HubBuckets;
use framework::progress;
use gppc::Cell;

use super::{LabelIndex, LabelSearch};
use crate::geometry::{BitGrid, GridCost};

/// With fewer starts or goals than this, the pairs are answered sooner one by one.
const LEAST_SIDE: usize = 8;

impl<C: GridCost> LabelIndex<C> {
    /// Appends the lengths row by row and returns true, unless the matrix is too small to gain or
    /// there are no labels.
    pub fn find_matrix(
        &self,
        search: &mut LabelSearch<C>,
        [starts, goals]: [&[Cell]; 2],
        matrix: &mut Vec<f64>,
    ) -> bool {
        if starts.len().min(goals.len()) < LEAST_SIDE {
            return false;
        }
        let (grid, hubs_of): (_, &mut dyn FnMut(Cell) -> Vec<OutArc<C>>) = match self {
            LabelIndex::Tiled(tiles) => (&tiles.grid, &mut |cell| tiles.hubs(cell)),
            LabelIndex::Connected(index) => {
                (&index.subgoals.grid, &mut |cell| search.connected.hubs(index, cell))
            }
            LabelIndex::Unlabelled(_) => return false,
        };
        let mut label_of = |cell: Cell| {
            let mut label = hubs_of(cell);
            label.sort_unstable_by_key(|arc| (arc.head, arc.cost));
            label.dedup_by_key(|arc| arc.head);
            label
        };
        let buckets =
            HubBuckets::new(&goals.iter().map(|&goal| label_of(goal)).collect::<Csr<_>>());
        let (mut row, mut clear) = (vec![C::INFINITE; goals.len()], ClearPaths::default());
        for &start in starts.iter().take_while(|_| progress::check().is_ok()) {
            buckets.fill_row(&label_of(start), &mut row);
            clear.begin(grid, start);
            matrix.extend(goals.iter().zip(&row).map(|(&goal, &cost)| {
                // Only a path with no turn round a corner can pass no subgoal.
                let octile = C::octile(start, goal);
                let is_direct = cost > octile && clear.reaches(grid, start, goal);
                if is_direct { octile.length() } else { cost.length() }
            }));
        }
        true
    }
}

/// Tells in constant time whether the diagonal-first path from one start is legal, by remembering
/// how far each of its lines goes.
#[derive(Default)]
struct ClearPaths {
    /// For each quadrant and each cell of its diagonal, the free cells beyond it across and down,
    /// once they have been counted.
    diagonals: [Vec<[Option<u16>; 2]>; 4],
}

impl ClearPaths {
    const STEPS: [[i16; 2]; 4] = [[1, 1], [-1, 1], [1, -1], [-1, -1]];

    fn begin(&mut self, grid: &BitGrid, start: Cell) {
        for (diagonal, [dx, dy]) in self.diagonals.iter_mut().zip(Self::STEPS) {
            let next = |&at: &Cell| {
                let next = Cell::new(at.x + dx, at.y + dy);
                grid.is_diagonal_first_clear(at, next).then_some(next)
            };
            diagonal.clear();
            diagonal.resize(std::iter::successors(Some(start), next).count(), [None; 2]);
        }
    }

    #[inline(always)]
    fn reaches(&mut self, grid: &BitGrid, start: Cell, goal: Cell) -> bool {
        let quadrant = usize::from(goal.x < start.x) + 2 * usize::from(goal.y < start.y);
        let (across, down) = (start.x.abs_diff(goal.x), start.y.abs_diff(goal.y));
        let (diagonals, is_down) = (across.min(down), down > across);
        let Some(lines) = self.diagonals[quadrant].get_mut(usize::from(diagonals)) else {
            return false;
        };
        let count_free = || {
            let ([dx, dy], moves) = (Self::STEPS[quadrant], diagonals as i16);
            let turn = Cell::new(start.x + dx * moves, start.y + dy * moves);
            let (dx, dy) = if is_down { (0, dy) } else { (dx, 0) };
            let is_free = |&n: &i16| grid.is_free(Cell::new(turn.x + n * dx, turn.y + n * dy));
            (1..=i16::MAX).take_while(is_free).count() as u16
        };
        across.abs_diff(down) <= *lines[usize::from(is_down)].get_or_insert_with(count_free)
    }
}
