//! The part of the hierarchy that has no labels, as a query searches it.
//!
//! The search stops at labelled subgoals, and skips the edges that its arrival rules out, as the
//! labels' sectors do.

use framework::graph::{Arc, Side};
use framework::meeting::Upward;
use framework::{NO_VERTEX, Vertex};
use gppc::Cell;

use super::LabelledHierarchy;
use crate::geometry::{Direction, GridCost};

pub(super) struct BelowLabels<'a, C> {
    pub index: &'a LabelledHierarchy<C>,
    /// The start and the goal.
    pub ends: [Cell; 2],
}

impl<C: GridCost> BelowLabels<'_, C> {
    /// Moves by which the path from `parent`, or else from the side's end, can go back from `vertex`.
    #[inline(always)]
    pub fn arrival(&self, side: Side, parent: Vertex, vertex: Vertex) -> u8 {
        let LabelledHierarchy { base, exits, .. } = self.index;
        if parent == NO_VERTEX {
            return Direction::moves_between(base.subgoals.cell(vertex), self.ends[side as usize]);
        }
        exits.get(base.hierarchy.edge(side, parent, vertex) as usize).map_or(0, |exits| exits[1])
    }
}

impl<C: GridCost> Upward<C> for BelowLabels<'_, C> {
    #[inline(always)]
    fn upward(&self, side: Side, vertex: Vertex) -> impl Iterator<Item = Arc<C>> {
        let LabelledHierarchy { base, labels, .. } = self.index;
        let arcs = if labels.contains(vertex) { &[] } else { base.hierarchy.arcs(side, vertex) };
        arcs.iter().copied()
    }

    #[inline(always)]
    fn onward(&self, side: Side, parent: Vertex, vertex: Vertex) -> impl Iterator<Item = Arc<C>> {
        let LabelledHierarchy { base, labels, exits, .. } = self.index;
        let (exits, conflicts) = match exits.is_empty() || labels.contains(vertex) {
            true => (&[][..], 0),
            false => (
                &exits[base.hierarchy.edge_range(side, vertex)],
                // Assuming a corner in every diagonal direction rules out the least.
                Direction::conflicts(self.arrival(side, parent, vertex), Direction::DIAGONALS),
            ),
        };
        let is_taut = move |edge: usize| exits.get(edge).is_none_or(|e| e[0] & conflicts == 0);
        self.upward(side, vertex).enumerate().filter(move |arc| is_taut(arc.0)).map(|arc| arc.1)
    }
}
