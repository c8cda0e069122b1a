//! `sg`: A* on the subgoal graph (Uras's dissertation, 5.3). An edge takes four bytes, since its
//! cost is the octile distance between its ends.

use std::io::{self, Read, Write};

use framework::lists::Lists;
use framework::search::Search;
use framework::store::{Store, ensure};
use framework::{NO_VERTEX, Vertex};
use gppc::{Cell, Classic, GridMap, Inspection, Listing, Phase, Probe, Result};

use crate::geometry::{GridCost, Route};
use crate::method::{CELLS, GridEntry, Method, describe_graph};
use crate::subgoals::{Connections, Subgoals};

pub(crate) fn listing() -> Listing<Classic> {
    Listing::new("sg", "A* on the subgoal graph", &[CELLS], |options| GridEntry::new(Sg, options))
}

struct Sg;

struct Index {
    subgoals: Subgoals,
    neighbours: Lists<Vertex>,
}

struct State<C: GridCost> {
    search: Search<C>,
    connections: Connections<C>,
    /// Whether the start connects to each subgoal. All false between queries.
    sees_start: Vec<bool>,
}

impl Method for Sg {
    type Index<C: GridCost> = Index;
    type Search<C: GridCost> = State<C>;

    fn preprocess<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        let subgoals = Subgoals::new(map);
        subgoals.write(out)?;
        Ok(subgoals.graph::<C>().map(|arc| arc.head).write(out)?)
    }

    fn prepare<C: GridCost>(&self, map: &GridMap, input: &mut dyn Read) -> io::Result<Index> {
        let subgoals = Subgoals::read(map, input)?;
        let neighbours = Lists::<Vertex>::read(input)?;
        let is_vertex = |&head: &Vertex| (head as usize) < subgoals.cells.len();
        let fits = neighbours.len() == subgoals.cells.len();
        ensure(fits && neighbours.items().iter().all(is_vertex), "subgoal graph")?;
        Ok(Index { subgoals, neighbours })
    }

    fn new_search<C: GridCost>(&self, index: &Index) -> State<C> {
        let vertices = index.neighbours.len();
        let connections = Connections::default();
        State { search: Search::new(vertices), connections, sees_start: vec![false; vertices] }
    }

    /// Searches from the goal, so that parents lead along the path.
    fn find_path<C: GridCost>(
        &self,
        Index { subgoals, neighbours }: &Index,
        State { search, connections, sees_start }: &mut State<C>,
        [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        probe.enter(Phase::Connect);
        if subgoals.terrain.is_diagonal_first_clear(start, goal) {
            return Route::new(path, start).diagonal_first_to(goal);
        }
        search.reset();
        subgoals.connect(goal, connections);
        for (arc, &cell) in connections.arcs.iter().zip(&connections.cells) {
            search.relax(arc.head, arc.cost, NO_VERTEX, || C::octile(cell, start));
        }
        subgoals.connect(start, connections);
        connections.arcs.iter().for_each(|arc| sees_start[arc.head as usize] = true);

        // The heuristic is exact at a subgoal that sees the start, so the first one settled is best.
        probe.enter(Phase::Search);
        let first = std::iter::from_fn(|| {
            let (vertex, cost) = search.settle()?;
            let cell = subgoals.cell(vertex);
            probe.expanded(1);
            for &head in neighbours.get(vertex) {
                let next = subgoals.cell(head);
                search.relax(head, cost.plus(C::octile(cell, next)), vertex, || {
                    C::octile(next, start)
                });
            }
            Some(vertex)
        })
        .find(|&vertex| sees_start[vertex as usize]);
        connections.arcs.iter().for_each(|arc| sees_start[arc.head as usize] = false);

        probe.enter(Phase::Refine);
        if let Some(first) = first {
            let mut route = Route::new(path, start);
            search
                .ancestors(first)
                .for_each(|vertex| route.diagonal_first_to(subgoals.cell(vertex)));
            route.diagonal_first_to(goal);
        }
    }

    fn rebuilt_bytes<C: GridCost>(&self, index: &Index) -> u64 {
        index.subgoals.rebuilt_bytes()
    }

    fn inspect<C: GridCost>(&self, Index { subgoals, neighbours }: &Index, into: &mut Inspection) {
        let edges = neighbours.iter().flat_map(|(tail, heads)| {
            heads.iter().filter(move |&&head| head < tail).map(move |&head| [tail, head])
        });
        let edges = edges.map(|ends| ends.map(|vertex| subgoals.cell(vertex)));
        describe_graph(into, subgoals.cells.iter().copied(), edges);
    }
}
