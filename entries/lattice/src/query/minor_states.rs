//! Paths among the states outside the largest component, where there may be no subgoals.

use framework::graph::Side;
use framework::search::Search;
use framework::{NO_VERTEX, Vertex};
use gppc::lattice::State;

use crate::lattice::components::Components;
use crate::lattice::graph::{LatticeGraph, Ticks};

/// A* over the minor states alone. One more vertex stands for the largest component.
pub(crate) struct MinorStateSearch(Search<Ticks>);

impl MinorStateSearch {
    pub(crate) fn new(components: &Components) -> MinorStateSearch {
        MinorStateSearch(Search::new(components.minor_states().len() + 1))
    }

    /// Appends the states from `from` to `to`. With `may_enter`, it stops at the largest component
    /// if it gets there first. Fails if it can do neither.
    pub(crate) fn head_for(
        &mut self,
        (graph, components): (&LatticeGraph, &Components),
        side: Side,
        [from, to]: [State; 2],
        may_enter: bool,
        path: &mut Vec<State>,
    ) -> Option<()> {
        let Some(source) = components.minor_number(graph.number(from)) else {
            path.push(from);
            return Some(());
        };
        let (search, minor_states) = (&mut self.0, components.minor_states());
        let (largest, target) = (minor_states.len() as Vertex, graph.number(to));
        let mut entrance = from;
        search.reset();
        search.relax(source, 0, NO_VERTEX, || 0);
        let end = loop {
            let (at, cost) = search.settle()?;
            if at == largest || minor_states[at as usize] == target {
                break at;
            }
            let state = graph.state(minor_states[at as usize]);
            for (next, step) in graph.edges(side, minor_states[at as usize]) {
                let cost = cost + Ticks::from(step.cost);
                let left = graph.estimate_between(step.from(state), to);
                match components.minor_number(next) {
                    Some(minor) => _ = search.relax(minor, cost, at, || left),
                    None if may_enter && search.relax(largest, cost + left, at, || 0) => {
                        entrance = step.from(state);
                    }
                    None => {}
                }
            }
        };
        let first = path.len();
        let state =
            |at: Vertex| minor_states.get(at as usize).map_or(entrance, |&s| graph.state(s));
        path.extend(search.ancestors(end).map(state));
        path[first..].reverse();
        Some(())
    }
}
