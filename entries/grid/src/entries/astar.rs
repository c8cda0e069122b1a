//! `astar`: A* on cells with the octile heuristic, the baseline of every speed-up.

use std::io::{self, Read, Write};

use framework::search::Search;
use framework::{NO_VERTEX, Vertex};
use gppc::{Cell, Classic, GridMap, Inspection, Listing, Phase, Probe, Result};

use crate::base::vertices::{centre, expansion, in_row_order, row_order};
use crate::entries::adapter::{CELLS, GridEntry};
use crate::geometry::{BitGrid, Direction, GridCost, Route};
use crate::search::Method;

pub(crate) fn listing() -> Listing<Classic> {
    Listing::new("astar", "A* on cells", &[CELLS], |options| GridEntry::new(AStar, options))
}

struct AStar;

/// The legal moves from each cell, row by row.
pub(crate) struct Moves {
    width: u32,
    pub sets: Vec<u8>,
}

impl Moves {
    pub fn new(grid: &BitGrid) -> Moves {
        let sets = grid.cells().map(|cell| grid.moves(cell)).collect();
        Moves { width: grid.width() as u32, sets }
    }

    #[inline(always)]
    pub fn vertex(&self, cell: Cell) -> Vertex {
        row_order(cell, self.width)
    }

    #[inline(always)]
    fn cell(&self, vertex: Vertex) -> Cell {
        in_row_order(vertex, self.width)
    }
}

impl Method for AStar {
    type Index<C: GridCost> = Moves;
    type Search<C: GridCost> = Search<C>;

    fn preprocess<C: GridCost>(&self, _map: &GridMap, _out: &mut dyn Write) -> Result<()> {
        Ok(())
    }

    fn prepare<C: GridCost>(&self, map: &GridMap, _input: &mut dyn Read) -> io::Result<Moves> {
        Ok(Moves::new(&BitGrid::new(map)))
    }

    fn write<C: GridCost>(&self, _: &Self::Index<C>, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn new_search<C: GridCost>(&self, moves: &Moves) -> Search<C> {
        Search::new(moves.sets.len())
    }

    fn find_path<C: GridCost>(
        &self,
        moves: &Moves,
        search: &mut Search<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        astar(moves, search, ends, path, probe);
    }

    fn rebuilt_bytes<C: GridCost>(&self, moves: &Moves) -> u64 {
        moves.sets.len() as u64
    }

    fn inspect<C: GridCost>(&self, moves: &Moves, inspection: &mut Inspection) {
        let sets = (0..).zip(&moves.sets).map(|(vertex, &set)| (moves.cell(vertex), set));
        let edges = sets.clone().flat_map(|(cell, set)| {
            Direction::members(set & 0x0f)
                .map(move |direction| [cell, direction.step(cell, 1)].map(centre))
        });
        let vertices = sets.filter(|&(_, set)| set != 0).map(|(cell, _)| centre(cell));
        inspection.add_graph(vertices, edges);
    }
}

/// Writes a shortest path, if there is one, and returns the cost of the furthest cell expanded.
///
/// It searches from the goal, so that parents lead along the path. A parent is kept as the
/// direction of the move from it.
#[inline(always)]
pub(crate) fn astar<C: GridCost>(
    moves: &Moves,
    search: &mut Search<C>,
    [start, goal]: [Cell; 2],
    path: &mut Vec<Cell>,
    probe: &mut impl Probe,
) -> C {
    probe.enter(Phase::Search);
    search.reset();
    search.relax(moves.vertex(goal), C::ZERO, NO_VERTEX, || C::octile(goal, start));
    let mut furthest = C::ZERO;
    loop {
        let Some((vertex, cost)) = search.settle() else { return furthest };
        furthest = furthest.max(cost);
        let cell = moves.cell(vertex);
        if cell == start {
            break;
        }
        probe.expanded(1);
        probe.trace(|| {
            let parent =
                (cell != goal).then(|| Direction::new(search.parent(vertex)).step(cell, -1));
            expansion(cell, parent)
        });
        // Sharper turns are on no shortest path.
        let behind = match search.parent(vertex) {
            NO_VERTEX => 0,
            arrival => {
                Direction::conflicts(Direction::new(arrival + 4).bit(), Direction::DIAGONALS)
            }
        };
        let open = moves.sets[vertex as usize] & !behind;
        for direction in Direction::ALL {
            if open & direction.bit() != 0 {
                let next = direction.step(cell, 1);
                let cost =
                    cost.plus(if direction.is_diagonal() { C::DIAGONAL } else { C::CARDINAL });
                search.relax(moves.vertex(next), cost, direction.number() as u32, || {
                    C::octile(next, start)
                });
            }
        }
    }
    probe.enter(Phase::Refine);
    let mut route = Route::new(path, start);
    while route.end() != goal {
        let arrival = Direction::new(search.parent(moves.vertex(route.end())));
        route.line_to(arrival.step(route.end(), -1));
    }
    furthest
}
