//! Finds, for each tile, the subgoals that its cells connect to.
//!
//! Connecting is symmetric, so each subgoal paints the region that it reaches. That takes time in
//! proportion to the result, where connecting every cell would walk far on open ground.

use std::io;

use framework::csr::Csr;
use framework::effort::Effort;
use framework::scratch_pool::ScratchPool;
use framework::{Vertex, progress};
use gppc::Cell;

use crate::base::Base;
use crate::base::subgoals::Subgoals;
use crate::geometry::Direction;
use crate::geometry::tiles::{SIDE, bit_of, tile_of};

/// How many subgoals paint between two looks at the size of the result.
const SUBGOALS_PER_STEP: usize = 256;
/// The work of painting one tile.
const PAINT_WORK: usize = 80;

/// A subgoal, and the cells of a tile that connect to it, its own among them.
#[derive(Clone, Copy, Default)]
pub(super) struct AccessNode {
    pub vertex: Vertex,
    pub cells: u64,
}

/// The access nodes of each tile, unless there are more than `most` in all or the effort runs out.
pub(super) fn find_access_nodes(
    subgoals: &Subgoals,
    [across, down]: [usize; 2],
    most: usize,
    effort: &Effort,
) -> io::Result<Option<Csr<AccessNode>>> {
    progress::stage("connecting tiles", subgoals.cells.len())?;
    let workers = ScratchPool::new(|| Painter {
        across,
        painted: vec![0; across * down],
        touched: Vec::new(),
        found: Vec::new(),
    });
    let mut pairs: Vec<(u32, Vertex, u64)> = Vec::new();
    let vertices: Vec<Vertex> = (0..subgoals.cells.len() as Vertex).collect();
    for step in vertices.chunks(SUBGOALS_PER_STEP) {
        let regions =
            workers.map_steps(step, 16, |painter, &vertex| painter.region(subgoals, vertex));
        let earlier = pairs.len();
        pairs.extend(regions?.into_iter().flatten());
        effort.add(PAINT_WORK * (pairs.len() - earlier));
        if pairs.len() > most || effort.is_spent() {
            return Ok(None);
        }
    }
    let access_nodes =
        pairs.iter().map(|&(tile, vertex, cells)| (tile, AccessNode { vertex, cells }));
    Ok(Some(Csr::grouped(across * down, access_nodes)))
}

struct Painter {
    across: usize,
    /// The cells of each tile that the subgoal at hand reaches.
    painted: Vec<u64>,
    touched: Vec<u32>,
    found: Vec<Cell>,
}

impl Painter {
    fn region(&mut self, subgoals: &Subgoals, vertex: Vertex) -> Vec<(u32, Vertex, u64)> {
        let mut found = std::mem::take(&mut self.found);
        subgoals.explore(vertex, &mut found, |from, direction, moves| {
            self.paint(from, direction, moves)
        });
        for &cell in found.iter().chain([&subgoals.cell(vertex)]) {
            self.paint(cell, Direction::new(0), 0);
        }
        self.found = found;
        let cells = |tile: u32| (tile, vertex, std::mem::take(&mut self.painted[tile as usize]));
        self.touched.drain(..).map(cells).collect()
    }

    /// Paints `from` and the cells up to so many moves beyond it.
    fn paint(&mut self, from: Cell, direction: Direction, moves: u32) {
        let mut at = from.min(direction.step(from, moves as i16));
        let is_row = direction.offset().1 == 0;
        let (onward, stride, line) = match is_row {
            true => (Direction::new(0), 1, 0xff),
            false => (Direction::new(2), SIDE, 0x0101_0101_0101_0101u64),
        };
        let mut left = moves as usize + 1;
        while left > 0 {
            let cells = left.min(SIDE - (if is_row { at.x } else { at.y }) as usize % SIDE);
            let tile = tile_of(at, self.across);
            if self.painted[tile] == 0 {
                self.touched.push(tile as u32);
            }
            self.painted[tile] |= line >> ((SIDE - cells) * stride) << bit_of(at);
            (at, left) = (onward.step(at, cells as i16), left - cells);
        }
    }
}
