//! Jump point search: A* that finds a cell's successors when it expands it, and queues straight
//! jump points only (Uras's dissertation, 5.4.1).

use std::io::{self, Read, Write};

use framework::search::Search;
use framework::{NO_VERTEX, Vertex};
use gppc::{Cell, GridMap, Inspection, Phase, Probe, Result};

use crate::base::jump_points::{Jumper, exits};
use crate::base::vertices::{centre, expansion, in_row_order, row_order};
use crate::geometry::{BitGrid, Direction, GridCost, Route};
use crate::search::Method;

/// The search, with the function that makes its [`Jumper`] and one that tells its size.
pub(crate) struct JumpSearch<J>(pub fn(&BitGrid) -> J, pub fn(&J) -> u64);

/// A parent is kept above the direction in which the path from it arrives. Maps have few enough
/// cells for both to fit.
const ARRIVAL_BITS: u32 = 3;

impl<J: Jumper + Send + Sync + 'static> Method for JumpSearch<J> {
    type Index<C: GridCost> = (BitGrid, J);
    type Search<C: GridCost> = Search<C>;

    /// Stores nothing: even a table is rebuilt about as fast as it would be read and checked.
    fn preprocess<C: GridCost>(&self, _map: &GridMap, _out: &mut dyn Write) -> Result<()> {
        Ok(())
    }

    fn prepare<C: GridCost>(&self, map: &GridMap, _: &mut dyn Read) -> io::Result<(BitGrid, J)> {
        let grid = BitGrid::new(map);
        let jumper = self.0(&grid);
        Ok((grid, jumper))
    }

    fn write<C: GridCost>(&self, _: &Self::Index<C>, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn new_search<C: GridCost>(&self, (grid, _): &(BitGrid, J)) -> Search<C> {
        Search::new(grid.width() * grid.height())
    }

    fn find_path<C: GridCost>(
        &self,
        (grid, jumper): &(BitGrid, J),
        search: &mut Search<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        jump_point_search((grid, jumper), search, (ends, |_, _| true), path, probe);
    }

    fn rebuilt_bytes<C: GridCost>(&self, (grid, jumper): &(BitGrid, J)) -> u64 {
        grid.bytes() + self.1(jumper)
    }

    fn inspect<C: GridCost>(&self, (grid, _): &(BitGrid, J), inspection: &mut Inspection) {
        let corners = grid.cells().filter(|&cell| grid.corners(cell) != 0);
        inspection.add_graph(corners.map(centre), std::iter::empty());
    }
}

/// Writes a shortest path, if there is one, and returns the cost of the furthest cell expanded.
///
/// It searches from the goal, so that parents lead along the path. It expands a cell only if
/// `is_wanted`, given its cost from the goal. That never changes the path while all cells on shortest
/// paths are wanted: no other cell offers them their least cost, or alters their order in the queue.
#[inline(always)]
pub(crate) fn jump_point_search<C: GridCost>(
    (grid, jumper): (&BitGrid, &impl Jumper),
    search: &mut Search<C>,
    ([start, goal], mut is_wanted): ([Cell; 2], impl FnMut(Cell, C) -> bool),
    path: &mut Vec<Cell>,
    probe: &mut impl Probe,
) -> C {
    let width = grid.width() as u32;
    let number = |cell: Cell| row_order(cell, width);
    let cell_of = |vertex: Vertex| in_row_order(vertex, width);
    probe.enter(Phase::Search);
    search.reset();
    search.relax(number(goal), C::ZERO, NO_VERTEX, || C::octile(goal, start));
    let mut furthest = C::ZERO;
    let mut vertex = loop {
        let Some((vertex, cost)) = search.settle() else { return furthest };
        furthest = furthest.max(cost);
        let cell = cell_of(vertex);
        if !is_wanted(cell, cost) {
            continue;
        }
        probe.expanded(1);
        probe.trace(|| {
            let parent = Some(search.parent(vertex)).filter(|&parent| parent != NO_VERTEX);
            expansion(cell, parent.map(|parent| cell_of(parent >> ARRIVAL_BITS)))
        });
        let directions = match search.parent(vertex) {
            NO_VERTEX => u8::MAX,
            parent => exits(Direction::new(parent), grid.corners(cell)),
        };
        // The heuristic is exact at a cell that leads to the start, so no other does better.
        let arrives = jumper.successors(cell, directions, start, |next, arrival| {
            let parent = vertex << ARRIVAL_BITS | arrival.number() as u32;
            let cost = cost.plus(C::octile(cell, next));
            search.relax(number(next), cost, parent, || C::octile(next, start));
        });
        if arrives {
            break vertex;
        }
    };
    probe.enter(Phase::Refine);
    let mut route = Route::new(path, start);
    while route.end() != goal {
        route.canonical_to(cell_of(vertex), false);
        vertex = search.parent(vertex) >> ARRIVAL_BITS;
    }
    furthest
}
