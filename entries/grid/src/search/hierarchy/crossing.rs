//! The search of a hierarchy that has a core (Uras's dissertation, 3.4.4 and 5.5.12.2).
//!
//! The backward search climbs as far as the core and is run to its end. The forward one is then A*
//! through all that it can climb to, the core included. Both skip the edges that would make a turn
//! which can be cut short. A vertex's parent is the edge that reached it, with its tail for a head.

use framework::bidirectional::BidirectionalSearch;
use framework::graph::{OutArc, Side};
use framework::search::Search;
use framework::{NO_VERTEX, Vertex};
use gppc::{Cell, Probe};

use super::QueryGraph;
use super::edge::{PackedEdge, Sectors};
use super::layers::Layers;
use crate::base::Base;
use crate::base::vertices::expansion;
use crate::geometry::{Direction, GridCost};

impl<B: Base> QueryGraph<'_, B, Layers> {
    /// The top and the cost of a shortest path between the sources, whose costs are distances.
    #[inline]
    pub(super) fn cross<C: GridCost>(
        &self,
        searches: &mut BidirectionalSearch<C>,
        [from_start, from_goal]: [&[OutArc<C>]; 2],
        probe: &mut impl Probe,
    ) -> Option<(Vertex, C)> {
        let [forward, backward] = searches.reset();
        self.climb(backward, from_goal, probe);

        let (Layers { edges, .. }, format) = (self.graph, self.graph.format());
        let (cells, goal) = (self.base.cells(), self.ends[1]);
        for &OutArc { head, cost } in from_start {
            forward.relax(head, cost, NO_VERTEX, || C::octile(cells[head as usize], goal));
        }
        let (mut top, mut best) = (NO_VERTEX, C::INFINITE);
        while let Some((vertex, cost)) = forward.settle_below(best) {
            probe.expanded(1);
            probe.trace(|| expansion(cells[vertex as usize], None));
            let through = cost.plus(backward.cost(vertex));
            if through < best {
                (top, best) = (vertex, through);
            }
            let cell = cells[vertex as usize];
            let open = self.open(Side::Forward, forward.parent(vertex), cell);
            for &edge in edges.get(vertex).iter().filter(|edge| edge.leaves_in(open)) {
                let head = format.head(edge);
                // A path takes an edge within a level only at its top.
                if edge.is_lateral() && backward.cost(head) == C::INFINITE {
                    continue;
                }
                let (next, parent) = (cells[head as usize], format.with_head(edge, vertex).bits);
                forward.relax(head, cost.plus(C::octile(cell, next)), parent, || {
                    C::octile(next, goal)
                });
            }
        }
        (top != NO_VERTEX).then_some((top, best))
    }

    /// The backward search. Vertices are numbered from the top down, so one that is taken in falling
    /// order of number has its final cost, and so has a source.
    #[inline(always)]
    fn climb<C: GridCost>(
        &self,
        search: &mut Search<C>,
        sources: &[OutArc<C>],
        probe: &mut impl Probe,
    ) {
        let (Layers { edges, core }, format) = (self.graph, self.graph.format());
        let cells = self.base.cells();
        sources.iter().for_each(|source| _ = search.record(source.head, source.cost, NO_VERTEX));
        let mut low = sources.iter().map(|arc| (arc.head, arc.cost)).filter(|arc| arc.0 >= *core);
        while let Some((vertex, cost)) = low.next().or_else(|| search.settle()) {
            probe.expanded(1);
            probe.trace(|| expansion(cells[vertex as usize], None));
            let cell = cells[vertex as usize];
            let open = self.open(Side::Backward, search.parent(vertex), cell);
            let upward = edges.get(vertex).iter().take_while(|edge| !edge.is_lateral());
            for &edge in upward.filter(|edge| edge.leaves_in(open)) {
                let head = format.head(edge);
                let cost = cost.plus(C::octile(cell, cells[head as usize]));
                let is_new = head >= *core && search.cost(head) == C::INFINITE;
                search.record(head, cost, format.with_head(edge, vertex).bits);
                if is_new {
                    search.enqueue_exact(head, C::from(edges.len() as u32 - head));
                }
            }
        }
    }

    #[inline(always)]
    fn open(&self, side: Side, parent: u32, cell: Cell) -> Sectors {
        let format = self.graph.format();
        match parent {
            NO_VERTEX => {
                format.open_beyond(Direction::moves_between(cell, self.ends[side as usize]))
            }
            bits => format.open_after(PackedEdge { bits }),
        }
    }
}
