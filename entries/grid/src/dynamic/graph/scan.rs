//! Finds the jump points that a cell leads to, and the cells that were read to find them.

use framework::bits::set_bits;
use gppc::Cell;

use super::JumpGraph;
use super::edge_lists::Edge;
use crate::dynamic::bits::LiveGrid;
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::instructions::with_best_instructions;
use crate::dynamic::work::{self, Work};
use crate::geometry::{Direction, GridCost};

/// The steps along a diagonal whose two jumps fit a word, at a bit each.
const STEPS_PER_BATCH: usize = 32;

impl JumpGraph {
    /// Appends the edges that leave a free cell by one of `exits`. Returns a box round all cells
    /// on which they depend, and the work done.
    #[inline(never)]
    pub fn scan(
        &self,
        grid: &LiveGrid,
        from: Cell,
        exits: u8,
        edges: &mut Vec<Edge>,
    ) -> (Bounds, Work) {
        with_best_instructions(
            #[inline(always)]
            || {
                let earlier = edges.len();
                let mut scan = Scan { graph: self, grid, from, edges, extents: [0; 4], steps: 0 };
                scan.straight::<0>(exits);
                scan.straight::<2>(exits);
                scan.straight::<4>(exits);
                scan.straight::<6>(exits);
                scan.sweep::<1>(exits);
                scan.sweep::<3>(exits);
                scan.sweep::<5>(exits);
                scan.sweep::<7>(exits);
                let Bounds(own) = Bounds::of(from);
                let reach = std::array::from_fn(|side| own[side] + scan.extents[side] as i16 + 1);
                let (steps, found) = (scan.steps as Work, (scan.edges.len() - earlier) as Work);
                (Bounds(reach), work::SCAN + steps * work::SCAN_STEP + found * work::SCAN_EDGE)
            },
        )
    }
}

struct Scan<'a> {
    graph: &'a JumpGraph,
    grid: &'a LiveGrid,
    from: Cell,
    edges: &'a mut Vec<Edge>,
    /// How far east, south, west and north the cells that were passed lie.
    extents: [usize; 4],
    steps: usize,
}

impl Scan<'_> {
    #[inline(always)]
    fn straight<const CARDINAL: u32>(&mut self, exits: u8) {
        let cardinal = Direction::new(CARDINAL);
        if exits & cardinal.bit() != 0 {
            let (free, side) = (self.grid.free(cardinal), cardinal.number() / 2);
            let at = free.position(self.from);
            let passed = self.graph.stops[side].gap(at);
            self.extents[side] = passed;
            if free.contains(at + passed + 1) {
                self.add_edge((cardinal, 0), (cardinal, passed + 1));
            }
        }
    }

    /// Walks a diagonal, and jumps from each of its cells in the two directions beside it. Whether
    /// a jump finds anything is as good as random, so that is noted in a bit and looked at later.
    #[inline(always)]
    fn sweep<const DIAGONAL: u32>(&mut self, exits: u8) {
        let diagonal = Direction::new(DIAGONAL);
        if exits & diagonal.bit() == 0 {
            return;
        }
        let cardinals = [diagonal.turned(-1), diagonal.turned(1)];
        let sides = [cardinals[0].number() / 2, cardinals[1].number() / 2];
        let free = [self.grid.free(cardinals[0]), self.grid.free(cardinals[1])];
        let stops = [&self.graph.stops[sides[0]], &self.graph.stops[sides[1]]];
        let strides = [free[0].step(diagonal), free[1].step(diagonal)];
        let mut at = [free[0].position(self.from), free[1].position(self.from)];
        let mut is_open = free[0].contains(at[0] + 1) & free[1].contains(at[1] + 1);
        let (mut steps, mut extents) = (0, [self.extents[sides[0]], self.extents[sides[1]]]);
        let mut gaps = [0u16; 2 * STEPS_PER_BATCH];
        while is_open {
            let (batch_start, mut found) = (steps, 0u64);
            for step in 0..STEPS_PER_BATCH {
                at = [at[0].wrapping_add_signed(strides[0]), at[1].wrapping_add_signed(strides[1])];
                is_open &= free[0].contains(at[0]);
                if !is_open {
                    break;
                }
                steps += 1;
                for side in 0..2 {
                    let passed = stops[side].gap(at[side]);
                    let is_jump_point = free[side].contains(at[side] + passed + 1);
                    gaps[2 * step + side] = passed as u16;
                    found |= u64::from(is_jump_point) << (2 * step + side);
                    extents[side] = extents[side].max(steps + passed);
                    is_open &= is_jump_point | (passed > 0);
                }
            }
            for jump in set_bits(found) {
                let onward = (cardinals[jump % 2], usize::from(gaps[jump]) + 1);
                self.add_edge((diagonal, batch_start + jump / 2 + 1), onward);
            }
        }
        (self.extents[sides[0]], self.extents[sides[1]]) = (extents[0], extents[1]);
        self.steps += steps;
    }

    #[inline(always)]
    fn add_edge(
        &mut self,
        (diagonal, diagonals): (Direction, usize),
        (cardinal, cardinals): (Direction, usize),
    ) {
        let cell = cardinal.step(diagonal.step(self.from, diagonals as i16), cardinals as i16);
        let cost = diagonals as u32 * u32::DIAGONAL + cardinals as u32 * u32::CARDINAL;
        self.edges.push(Edge { end: self.graph.jump_point(cell, cardinal), cost });
    }
}
