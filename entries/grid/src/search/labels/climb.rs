//! The search from one end of a query up to the subgoals that have labels.
//!
//! Edges lead to lower numbers, so taking vertices from the greatest number down finds each at its
//! least cost. That needs no state for each vertex, whose cache misses would be most of the time.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use framework::Vertex;
use framework::graph::Side;
use framework::hierarchy::{EdgeId, Traversal};
use framework::memory::prefetch;
use gppc::Cell;

use super::connected::LabelledHierarchy;
use crate::base::{Base, Connections};
use crate::geometry::{Direction, GridCost};

/// The parent of a step that connects the end to a subgoal.
const NO_STEP: u32 = u32::MAX;

/// A path from the end to a vertex.
#[derive(Clone, Copy)]
pub(super) struct Step<C> {
    pub vertex: Vertex,
    pub cost: C,
    /// Moves by which the path can go back from the vertex.
    pub arrival: u8,
    /// The path without its last edge, and that edge.
    parent: u32,
    edge: EdgeId,
}

/// Reusable. The lists hold the numbers of steps.
#[derive(Default)]
pub(super) struct Climb<C> {
    connections: Connections<C>,
    steps: Vec<Step<C>>,
    /// Each step below its vertex, in one word.
    queue: BinaryHeap<u64>,
    /// The best step to each unlabelled vertex, by falling number.
    pub settled: Vec<u32>,
    /// The steps to labelled vertices, some perhaps to the same one.
    pub labelled: Vec<u32>,
}

impl<C: GridCost> Climb<C> {
    #[inline(always)]
    pub fn step(&self, number: u32) -> &Step<C> {
        &self.steps[number as usize]
    }

    /// Connects an end to the subgoals from which it climbs.
    #[inline(always)]
    pub fn begin(&mut self, index: &LabelledHierarchy<C>, end: Cell) {
        self.steps.clear();
        self.settled.clear();
        self.labelled.clear();
        index.subgoals.connect(Side::Forward, end, &mut self.connections);
        for i in 0..self.connections.arcs.len() {
            let (arc, cell) = (self.connections.arcs[i], self.connections.cells[i]);
            let (vertex, cost, arrival) = (arc.head, arc.cost, Direction::moves_between(cell, end));
            self.add(index, Step { vertex, cost, arrival, parent: NO_STEP, edge: 0 });
        }
    }

    /// Expands the next vertex, and says whether there was one.
    #[inline(always)]
    pub fn advance(&mut self, index: &LabelledHierarchy<C>) -> bool {
        let Some(first) = self.queue.pop() else { return false };
        let mut parent = first as u32;
        while let Some(&rival) = self.queue.peek().filter(|&&next| next >> 32 == first >> 32) {
            self.queue.pop();
            let is_cheaper = self.step(rival as u32).cost < self.step(parent).cost;
            parent = std::hint::select_unpredictable(is_cheaper, rival as u32, parent);
        }
        self.settled.push(parent);
        let (from, graph) = (*self.step(parent), &index.graph);
        // Looking up the corners that the cell really has costs as much as it saves.
        let conflicts = Direction::conflicts(from.arrival, Direction::DIAGONALS);
        let edges = graph.hierarchy.edge_range(Side::Forward, from.vertex);
        for (edge, arc) in edges.zip(graph.hierarchy.arcs(Side::Forward, from.vertex)) {
            let [exits, arrival] = graph.exits.get(edge).copied().unwrap_or_default();
            if exits & conflicts == 0 {
                let (vertex, cost, edge) = (arc.head, from.cost.plus(arc.cost), edge as EdgeId);
                self.add(index, Step { vertex, cost, arrival, parent, edge });
            }
        }
        true
    }

    #[inline(always)]
    fn add(&mut self, index: &LabelledHierarchy<C>, step: Step<C>) {
        let number = self.steps.len() as u32;
        self.steps.push(step);
        if let Some(header) = index.labels.headers.get(step.vertex as usize) {
            prefetch(header);
            self.labelled.push(number);
        } else {
            index.graph.prefetch(step.vertex);
            self.queue.push(u64::from(step.vertex) << 32 | u64::from(number));
        }
    }

    /// The cost and the two steps of the best path on which two climbs meet below the labels.
    #[inline(always)]
    pub fn meet(climbs: [&Self; 2]) -> (C, [u32; 2]) {
        let (mut best, mut next) = ((C::INFINITE, [0; 2]), [0; 2]);
        while let [Some(&up), Some(&down)] = [0, 1].map(|i| climbs[i].settled.get(next[i])) {
            let (one, other) = (climbs[0].step(up), climbs[1].step(down));
            let order = one.vertex.cmp(&other.vertex);
            if order == Ordering::Equal {
                best = best.min((one.cost.plus(other.cost), [up, down]));
            }
            next = [next[0] + usize::from(order.is_ge()), next[1] + usize::from(order.is_le())];
        }
        best
    }

    /// Lists the edges of a step, as a path on this side follows them and the last of them first.
    /// Returns the vertex at which that path begins.
    pub fn list_edges(&self, side: Side, number: u32, edges: &mut Vec<Traversal>) -> Vertex {
        let (upward, mut step) = (side == Side::Forward, self.step(number));
        while step.parent != NO_STEP {
            edges.push(Traversal { edge: step.edge, upward });
            step = self.step(step.parent);
        }
        if upward {
            return step.vertex;
        }
        edges.reverse();
        self.step(number).vertex
    }
}
