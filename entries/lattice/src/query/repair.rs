//! Proves that a path is within a ratio of the shortest, or finds a cheaper one that is.
//!
//! A search runs on the lattice from both ends, with the path's states as its first meeting points.
//! A state's key is its A* estimate plus the error that the heuristic has made on the way to it
//! (Sadhukhan's BAE*), so the mean of the two sides' least keys is a lower bound on every path not
//! yet found. The search ends when that, times the ratio, reaches the best cost: usually at once.
//!
//! The freespace table's distances are rounded, so the heuristic is consistent only to within that
//! rounding. The bound allows for it, and a state may be expanded again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use framework::graph::Side;
use framework::memory::{prefetch, prefetch_all};
use framework::{NO_VERTEX, Vertex};
use gppc::Probe;
use gppc::lattice::State;

use crate::lattice::graph::{LatticeGraph, Ticks, Weight};
use crate::query::lower_bounds::{LowerBounds, StatePotentials};
use crate::reach::table::FreespaceTable;

/// A ratio to reach, unless the search has expanded so many states first.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub(crate) ratio: Weight,
    pub(crate) expansions: usize,
}

/// What estimates a cost on the lattice.
#[derive(Clone, Copy)]
pub(crate) struct Estimator<'a> {
    pub(crate) graph: &'a LatticeGraph,
    pub(crate) table: &'a FreespaceTable,
    pub(crate) bounds: &'a LowerBounds,
}

impl Estimator<'_> {
    /// The least that a path can cost from the start to a state with an edge, and from it to the goal.
    #[inline(always)]
    fn least_costs(&self, (number, state): (Vertex, State), [start, goal]: &Ends) -> [Ticks; 2] {
        let Estimator { graph, table, bounds } = *self;
        let own = (state, bounds.of(number));
        let least = |from: (State, &StatePotentials), to: (State, &StatePotentials)| {
            let by_geometry =
                table.least_distance(from.0, to.0).max(graph.estimate_between(from.0, to.0));
            bounds.between(from.1, to.1).max(by_geometry)
        };
        [least(*start, own), least(own, *goal)]
    }
}

/// The start and the goal.
type Ends<'a> = [(State, &'a StatePotentials); 2];

/// A state that either side has reached.
struct Node {
    state: Vertex,
    /// For each side, the node before this one and the cost from that side's end.
    parents: [u32; 2],
    costs: [Ticks; 2],
    /// For each side, the least that its cost can be.
    least: [Ticks; 2],
    /// For each side, whether it is yet to be expanded at its cost.
    is_open: [bool; 2],
}

/// The reusable state of [`Repairer::improve`].
pub(crate) struct Repairer {
    /// A sparse set: for each state, its index in `nodes`. An index counts only if the node there
    /// is for that state, so those left from earlier searches need no clearing.
    places: Vec<u32>,
    nodes: Vec<Node>,
    open: [BinaryHeap<Reverse<(Ticks, u32)>>; 2],
    /// The least cost of a whole path, and a node on it.
    best: (Ticks, u32),
}

impl Repairer {
    pub(crate) fn new(states: usize) -> Repairer {
        Repairer {
            places: vec![0; states],
            nodes: Vec::new(),
            open: Default::default(),
            best: (0, 0),
        }
    }

    /// Pursues each of the `aims`, whose ratios rise, and says whether `path` got cheaper.
    pub(crate) fn improve(
        &mut self,
        estimator: Estimator,
        aims: &[Aim],
        (path, cost): (&mut Vec<State>, Ticks),
        probe: &mut impl Probe,
    ) -> bool {
        let Estimator { graph, bounds, .. } = estimator;
        let ends = [path[0], path[path.len() - 1]].map(|end| (end, bounds.of(graph.number(end))));
        let estimate = |state| estimator.least_costs(state, &ends);
        let [_, least] = estimate((graph.number(path[0]), path[0]));
        let Some(first) = aims.first().filter(|aim| aim.ratio.of(least) < cost) else {
            return false;
        };
        self.nodes.clear();
        self.open.iter_mut().for_each(BinaryHeap::clear);
        self.best = (cost, NO_VERTEX);
        for side in Side::BOTH {
            let at = |place: usize| {
                path[if side == Side::Forward { place } else { path.len() - 1 - place }]
            };
            let (mut parent, mut cost) = (NO_VERTEX, 0);
            for place in 0..path.len() {
                if place > 0 {
                    let [a, b] = [at(place - 1), at(place)];
                    let step = if side == Side::Forward {
                        graph.cost_between(a, b)
                    } else {
                        graph.cost_between(b, a)
                    };
                    cost = self.nodes[parent as usize].costs[side as usize] + Ticks::from(step);
                }
                let number = graph.number(at(place));
                parent = self.offer(side, number, (parent, cost), first.ratio, || {
                    estimate((number, at(place)))
                });
            }
        }
        let mut expanded = 0;
        for aim in aims {
            while expanded < aim.expansions
                && let Some((side, place)) = self.next(aim.ratio, estimator.table.rounding())
            {
                expanded += 1;
                let Node { state: number, costs, .. } = self.nodes[place as usize];
                let state = graph.state(number);
                self.prefetch_successors(estimator, side, number);
                if let Some(&Reverse((_, likely_next))) = self.open[side as usize].peek() {
                    self.prefetch_successors(
                        estimator,
                        side,
                        self.nodes[likely_next as usize].state,
                    );
                }
                for (next, step) in graph.edges(side, number) {
                    let cost = costs[side as usize] + Ticks::from(step.cost);
                    self.offer(side, next, (place, cost), aim.ratio, || {
                        estimate((next, step.from(state)))
                    });
                }
            }
        }
        probe.expanded(expanded as u64);
        if self.best.1 != NO_VERTEX {
            path.clear();
            path.extend(self.trail(Side::Forward).map(|state| graph.state(state)));
            path.reverse();
            path.extend(self.trail(Side::Backward).skip(1).map(|state| graph.state(state)));
        }
        self.best.1 != NO_VERTEX
    }

    /// Starts to load what offering a state's successors reads. Waiting for it is most of a repair.
    #[inline(always)]
    fn prefetch_successors(&self, estimator: Estimator, side: Side, state: Vertex) {
        for (next, _) in estimator.graph.edges(side, state) {
            prefetch(&self.places[next as usize]);
            prefetch_all(estimator.bounds.of(next));
        }
    }

    /// Notes a way to a state if it is the cheapest yet, and returns the state's node.
    #[inline(always)]
    fn offer(
        &mut self,
        side: Side,
        state: Vertex,
        (parent, cost): (u32, Ticks),
        ratio: Weight,
        least: impl FnOnce() -> [Ticks; 2],
    ) -> u32 {
        let (mut place, own) = (self.places[state as usize], side as usize);
        if self.nodes.get(place as usize).is_none_or(|node| node.state != state) {
            place = self.nodes.len() as u32;
            self.places[state as usize] = place;
            self.nodes.push(Node {
                state,
                parents: [NO_VERTEX; 2],
                costs: [Ticks::MAX; 2],
                least: least(),
                is_open: [false; 2],
            });
        }
        let node = &mut self.nodes[place as usize];
        if cost < node.costs[own] {
            (node.parents[own], node.costs[own]) = (parent, cost);
            let whole = node.costs[0].saturating_add(node.costs[1]);
            if whole < self.best.0 {
                self.best = (whole, place);
            }
            let estimate = cost + node.least[1 - own];
            node.is_open[own] = ratio.of(estimate) < self.best.0;
            if node.is_open[own] {
                let error = cost.saturating_sub(node.least[own]);
                self.open[own].push(Reverse((estimate + error, place)));
            }
        }
        place
    }

    /// The best node of the side that has fewer, unless the best path is proven within the ratio.
    #[inline(always)]
    fn next(&mut self, ratio: Weight, rounding: Ticks) -> Option<(Side, u32)> {
        loop {
            let keys = self.open[0].peek()?.0.0 + self.open[1].peek()?.0.0;
            if ratio.of((keys / 2).saturating_sub(rounding)) >= self.best.0 {
                return None;
            }
            let own = usize::from(self.open[1].len() < self.open[0].len());
            let Reverse((_, place)) = self.open[own].pop()?;
            let node = &mut self.nodes[place as usize];
            if std::mem::take(&mut node.is_open[own])
                && ratio.of(node.costs[own] + node.least[1 - own]) < self.best.0
            {
                return Some((Side::BOTH[own], place));
            }
        }
    }

    /// The states from where the best path's halves meet to one side's end.
    fn trail(&self, side: Side) -> impl Iterator<Item = Vertex> {
        let parent = move |node: &&Node| self.nodes.get(node.parents[side as usize] as usize);
        std::iter::successors(self.nodes.get(self.best.1 as usize), parent).map(|node| node.state)
    }
}
