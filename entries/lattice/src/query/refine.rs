//! *Refine*: the path behind an edge of a subgoal graph (Uras 2019, sections 4.4.5 and 4.5.5).

use framework::bits::set_bits;
use framework::graph::Side;
use framework::search::Search;
use framework::{FastMap, NO_VERTEX};
use gppc::lattice::State;

use crate::lattice::graph::{LatticeGraph, Ticks};
use crate::reach::table::FreespaceTable;

/// The reusable state of [`Refiner::by_table`].
#[derive(Default)]
pub(crate) struct Refiner {
    dead_ends: FastMap<State, ()>,
}

impl Refiner {
    /// Appends a path that is shortest on an empty map, less `from`, if one is free of collisions.
    /// Only plain freespace reachability ever makes it backtrack.
    pub(crate) fn by_table(
        &mut self,
        graph: &LatticeGraph,
        table: &FreespaceTable,
        [from, to]: [State; 2],
        path: &mut Vec<State>,
    ) -> Option<()> {
        let first = path.len();
        if table.trace(graph, from, to, |state| path.push(state)).is_none() {
            self.dead_ends.clear();
            path.truncate(first);
            path.push(to);
            while let Some(&at) = path[first..].last().filter(|&&at| at != from) {
                let open = graph.flags(Side::Backward, graph.number(at));
                let steps = graph.steps(Side::Backward, at.heading);
                let mut parents =
                    set_bits(table.parents(from, at) & open).map(|i| steps[i].from(at));
                match parents.find(|parent| !self.dead_ends.contains_key(parent)) {
                    Some(parent) => path.push(parent),
                    None => self.dead_ends.extend(path.pop().map(|state| (state, ()))),
                }
            }
            (path.len() > first).then(|| path.pop())?;
        }
        path[first..].reverse();
        Some(())
    }
}

/// Appends a shortest path, less `from`, by A* backward from `to`, if there is one.
pub(crate) fn by_search(
    graph: &LatticeGraph,
    search: &mut Search<Ticks>,
    [from, to]: [State; 2],
    path: &mut Vec<State>,
) -> Option<()> {
    let target = graph.number(from);
    search.reset();
    search.relax(graph.number(to), 0, NO_VERTEX, || 0);
    while let Some((number, cost)) = search.settle().filter(|&(number, _)| number != target) {
        let state = graph.state(number);
        for (next, step) in graph.edges(Side::Backward, number) {
            let left = || graph.estimate_between(from, step.from(state));
            search.relax(next, cost + Ticks::from(step.cost), number, left);
        }
    }
    let states = || search.ancestors(target).skip(1).map(|number| graph.state(number));
    search.is_settled(target).then(|| path.extend(states()))
}
