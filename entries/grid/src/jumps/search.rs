//! Jump point search: A* that finds a cell's successors when it expands it, and queues straight
//! jump points only (Uras's dissertation, 5.4.1).

use std::io::{self, Read, Write};

use framework::search::Search;
use framework::{NO_VERTEX, Vertex};
use gppc::{Cell, GridMap, Inspection, Phase, Probe, Result};

use super::{Jumper, exits};
use crate::geometry::{Direction, GridCost, Route, Terrain};
use crate::method::Method;
use crate::places::{centre, in_row_order, row_order};

/// The search, with the function that makes its [`Jumper`] and one that tells its size.
pub(crate) struct JumpSearch<J>(pub fn(&Terrain) -> J, pub fn(&J) -> u64);

/// A parent is kept above the direction in which the path from it arrives. Maps have few enough
/// cells for both to fit.
const ARRIVAL_BITS: u32 = 3;

impl<J: Jumper + Send + Sync + 'static> Method for JumpSearch<J> {
    type Index<C: GridCost> = (Terrain, J);
    type Search<C: GridCost> = Search<C>;

    /// Stores nothing: even a table is rebuilt about as fast as it would be read and checked.
    fn preprocess<C: GridCost>(&self, _map: &GridMap, _out: &mut dyn Write) -> Result<()> {
        Ok(())
    }

    fn prepare<C: GridCost>(&self, map: &GridMap, _: &mut dyn Read) -> io::Result<(Terrain, J)> {
        let terrain = Terrain::new(map);
        let jumper = self.0(&terrain);
        Ok((terrain, jumper))
    }

    fn new_search<C: GridCost>(&self, (terrain, _): &(Terrain, J)) -> Search<C> {
        Search::new(terrain.width() * terrain.height())
    }

    /// Searches from the goal, so that parents lead along the path.
    fn find_path<C: GridCost>(
        &self,
        (terrain, jumper): &(Terrain, J),
        search: &mut Search<C>,
        [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        let width = terrain.width() as u32;
        let number = |cell: Cell| row_order(cell, width);
        let place = |vertex: Vertex| in_row_order(vertex, width);
        probe.enter(Phase::Search);
        search.reset();
        search.relax(number(goal), C::ZERO, NO_VERTEX, || C::octile(goal, start));
        let mut vertex = loop {
            let Some((vertex, cost)) = search.settle() else { return };
            probe.expanded(1);
            let cell = place(vertex);
            let ways = match search.parent(vertex) {
                NO_VERTEX => u8::MAX,
                parent => exits(Direction::new(parent), terrain.corners(cell)),
            };
            // The heuristic is exact at a cell that leads to the start, so no other does better.
            let arrives = jumper.successors(cell, ways, start, |next, arrival| {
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
            route.canonical_to(place(vertex), false);
            vertex = search.parent(vertex) >> ARRIVAL_BITS;
        }
    }

    fn rebuilt_bytes<C: GridCost>(&self, (terrain, jumper): &(Terrain, J)) -> u64 {
        terrain.bytes() + self.1(jumper)
    }

    fn inspect<C: GridCost>(&self, (terrain, _): &(Terrain, J), inspection: &mut Inspection) {
        let corners = terrain.cells().filter(|&cell| terrain.corners(cell) != 0);
        inspection.add_graph(corners.map(centre), std::iter::empty());
    }
}
