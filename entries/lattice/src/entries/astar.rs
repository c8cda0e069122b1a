//! `lattice-astar`: A* and weighted A* on the lattice itself (Uras 2019, section 4.6.6.1).
//!
//! No state is expanded twice. With the consistent Euclidean heuristic, a path is still within
//! the weight of the shortest.

use std::io::{Read, Write};

use framework::NO_VERTEX;
use framework::graph::Side;
use framework::search::Search;
use framework::store::Store;
use gppc::lattice::{Lattice, LatticeMap, State};
use gppc::{
    Guarantee, Inspection, Listing, OptionInfo, Options, Phase, Probe, ProbedEntry, Result,
};

use crate::entries::options::factor;
use crate::lattice::components::Components;
use crate::lattice::condensation::Condensation;
use crate::lattice::graph::{LatticeGraph, Ticks, Weight};
use crate::query::grid_distance::{GridDistance, GridMoves};

const OPTIONS: &[OptionInfo] = &[
    OptionInfo::new("weight", "1..100", "1", "Multiplies the heuristic: faster, longer paths"),
    OptionInfo::new(
        "heuristic",
        "euclidean|grid",
        "euclidean",
        "The straight line, or the 2-D grid distance, which guarantees no length",
    ),
];

pub(crate) fn listing() -> Listing<Lattice> {
    Listing::new("lattice-astar", "A* and weighted A* on the lattice", OPTIONS, AStar::new)
}

struct AStar {
    weight: f64,
    uses_grid: bool,
}

struct Index {
    graph: LatticeGraph,
    components: Components,
    grid: Option<GridMoves>,
}

struct Scratch {
    states: Search<Ticks>,
    components: Search<u32>,
    cells: Search<u32>,
    /// The ends of the query that `states` last served.
    last_ends: Option<[State; 2]>,
}

impl AStar {
    fn new(options: &Options) -> Result<AStar> {
        Ok(AStar {
            weight: factor(options, "weight")?,
            uses_grid: options.choice("heuristic", &[("euclidean", false), ("grid", true)])?,
        })
    }

    /// Goes on until it settles `goal`, or runs out of states.
    fn search(
        &self,
        graph: &LatticeGraph,
        search: &mut Search<Ticks>,
        goal: u32,
        mut estimate: impl FnMut((i32, i32)) -> Ticks,
        probe: &mut impl Probe,
    ) {
        let weight = Weight::new(self.weight);
        let keys_may_fall = self.guarantee() != Guarantee::Optimal;
        while !search.is_settled(goal)
            && let Some((state, cost)) = search.settle()
        {
            probe.expanded(u64::from(state != goal));
            probe.trace(|| graph.expansion(state, search.ancestors(state).nth(1)));
            let State { x, y, .. } = graph.state(state);
            for (next, step) in graph.edges(Side::Forward, state) {
                let cost = cost + Ticks::from(step.cost);
                if search.record(next, cost, state) {
                    let left = estimate(((x + step.dx).into(), (y + step.dy).into()));
                    let key = cost + weight.of(left);
                    match keys_may_fall {
                        true => search.enqueue_exact(next, key),
                        false => search.enqueue(next, key),
                    }
                }
            }
        }
    }
}

impl ProbedEntry for AStar {
    type Track = Lattice;
    type Index = Index;
    type Search = Scratch;

    fn guarantee(&self) -> Guarantee {
        match self.uses_grid {
            true => Guarantee::None,
            false if self.weight == 1.0 => Guarantee::Optimal,
            false => Guarantee::Ratio(self.weight),
        }
    }

    fn preprocess_map(&self, map: &LatticeMap, index: &mut dyn Write) -> Result<()> {
        Ok(Condensation::new(&LatticeGraph::new(map))?.write(index)?)
    }

    fn prepare_for_search(&self, map: &LatticeMap, index: &mut dyn Read) -> Result<Index> {
        let graph = LatticeGraph::new(map);
        let components = Components::read(&graph, index)?;
        Ok(Index { graph, components, grid: self.uses_grid.then(|| GridMoves::new(map.grid())) })
    }

    fn write_index(&self, _: &LatticeMap, index: &Index, out: &mut dyn Write) -> Result<()> {
        Ok(index.components.condensation.write(out)?)
    }

    fn new_search(&self, index: &Index) -> Scratch {
        Scratch {
            states: Search::new(index.graph.states()),
            components: index.components.new_search(),
            cells: Search::new(index.grid.as_ref().map_or(0, GridMoves::cells)),
            last_ends: None,
        }
    }

    fn find_path(
        &self,
        Index { graph, components, grid }: &Self::Index,
        scratch: &mut Self::Search,
        [start, goal]: [State; 2],
        path: &mut Vec<State>,
        probe: &mut impl Probe,
    ) {
        probe.enter(Phase::Search);
        let ends = (graph.number(start), graph.number(goal));
        if !components.has_path(graph, &mut scratch.components, ends.0, ends.1) {
            return;
        }
        let (search, target) = (&mut scratch.states, (goal.x.into(), goal.y.into()));
        // A goal with an open heading is asked heading by heading, and one search serves them all.
        let goes_on = scratch.last_ends.replace([start, goal]).is_some_and(|[from, to]| {
            (from, to.x, to.y) == (start, goal.x, goal.y) && to.heading < goal.heading
        });
        if !goes_on {
            search.reset();
            search.relax(ends.0, 0, NO_VERTEX, || 0);
        }
        let straight = |(x, y): (i32, i32)| graph.estimate(x - target.0, y - target.1);
        if let Some(moves) = grid {
            let origin = (start.x.into(), start.y.into());
            let mut distances = GridDistance::new(moves, &mut scratch.cells, origin, target);
            let per_cell = graph.estimate(1, 0);
            // A thin vehicle can pass between two corners, where the grid has no move.
            let estimate = |cell| distances.from(cell, per_cell).unwrap_or_else(|| straight(cell));
            self.search(graph, search, ends.1, estimate, probe);
        } else {
            self.search(graph, search, ends.1, straight, probe);
        }
        probe.enter(Phase::Refine);
        if search.is_settled(ends.1) {
            path.extend(search.ancestors(ends.1).map(|state| graph.state(state)));
            path.reverse();
        }
    }

    fn rebuilt_bytes(&self, index: &Index) -> u64 {
        let grid_bytes = index.grid.as_ref().map_or(0, GridMoves::cells) as u64;
        index.graph.bytes() + index.components.rebuilt_bytes() + grid_bytes
    }

    fn inspect(&self, index: &Index, inspection: &mut Inspection) {
        [inspection.vertices, inspection.edges] =
            index.components.inspect(&index.graph, inspection);
    }
}
