//! Contraction hierarchies with two-pointer unpacking, at 16 bytes an edge (Uras's dissertation,
//! 5.5.6 to 5.5.9).
//!
//! Where vertices have many edges, two more bytes hold the moves by which each leaves its
//! ends. A search then skips those that would make a turn which can be cut short: most of them.

use std::io;

use framework::bidirectional::BidirectionalSearch;
use framework::contraction::Contraction;
use framework::graph::{OutArc, Side, Upward};
use framework::hierarchy::Hierarchy;
use framework::memory::{prefetch, prefetch_lines};
use framework::{NO_VERTEX, Vertex, store_fields};
use gppc::{Cell, GridMap, Probe};

use super::{HierarchyKind, QueryGraph};
use crate::base::Base;
use crate::base::shortcuts::{Refine, Unpacker};
use crate::base::vertices::{expansion, have_octile_costs};
use crate::geometry::{Direction, GridCost, Route};
use crate::search::bounded::{CONTRACTING, Limit};

/// Exits are kept where the mean vertex has more edges than this.
const FEW_EDGES: usize = 4;

pub(crate) struct PointerCh(pub Refine, pub Limit);

pub(crate) struct PointerHierarchy<C> {
    pub hierarchy: Hierarchy<C>,
    /// The exits of each edge from its tail and from its head, or else empty.
    pub exits: Vec<[u8; 2]>,
}

store_fields!(PointerHierarchy<C: GridCost> { hierarchy, exits } if PointerHierarchy::is_sound);

impl<C: GridCost> PointerHierarchy<C> {
    /// Keeps the exits only where they pay.
    pub fn new(Contraction { hierarchy, exits, .. }: Contraction<C>) -> Self {
        let is_dense = exits.len() > FEW_EDGES * hierarchy.vertices();
        PointerHierarchy { hierarchy, exits: if is_dense { exits } else { Vec::new() } }
    }

    /// Whether it is a hierarchy on vertices at these cells.
    pub fn fits(&self, cells: &[Cell]) -> bool {
        self.hierarchy.vertices() == cells.len()
            && have_octile_costs(cells, self.hierarchy.leaves())
    }

    /// Starts to load the edges of a vertex, and their exits.
    #[inline(always)]
    pub fn prefetch(&self, vertex: Vertex) {
        self.hierarchy.arcs(Side::Forward, vertex).first().inspect(|&arc| prefetch(arc));
        prefetch_lines::<1, _>(&self.exits, self.hierarchy.edge_range(Side::Forward, vertex).start);
    }

    fn is_sound(&self) -> bool {
        self.exits.is_empty() || self.exits.len() == self.hierarchy.edges().count()
    }
}

impl<B: Base, C: GridCost> QueryGraph<'_, B, PointerHierarchy<C>> {
    /// The exits of the edges of a vertex, if they are kept.
    #[inline(always)]
    fn exits(&self, side: Side, vertex: Vertex) -> Option<&[[u8; 2]]> {
        let PointerHierarchy { hierarchy, exits } = self.graph;
        (!B::DIRECTED && !exits.is_empty()).then(|| &exits[hierarchy.edge_range(side, vertex)])
    }

    /// Moves by which the path from `parent`, or else from the side's end, can go back from `vertex`.
    #[inline(always)]
    fn arrival(&self, side: Side, parent: Vertex, vertex: Vertex) -> u8 {
        let PointerHierarchy { hierarchy, exits } = self.graph;
        match parent {
            NO_VERTEX => Direction::moves_between(self.base.cell(vertex), self.ends[side as usize]),
            _ => exits.get(hierarchy.edge(side, parent, vertex) as usize).map_or(0, |both| both[1]),
        }
    }

    /// A lower bound on the cost from a vertex to the far end.
    #[inline(always)]
    fn heuristic(&self, side: Side, vertex: Vertex) -> C {
        C::octile(self.base.cell(vertex), self.ends[side.opposite() as usize])
    }
}

impl<B: Base, C: GridCost> Upward<C> for QueryGraph<'_, B, PointerHierarchy<C>> {
    #[inline(always)]
    fn upward(&self, side: Side, vertex: Vertex) -> impl Iterator<Item = OutArc<C>> {
        self.graph.hierarchy.upward(side, vertex)
    }

    #[inline(always)]
    fn onward(
        &self,
        side: Side,
        parent: Vertex,
        vertex: Vertex,
    ) -> impl Iterator<Item = OutArc<C>> {
        let arcs = self.graph.hierarchy.arcs(side, vertex);
        let exits = self.exits(side, vertex);
        // Looking up the corners that the cell really has costs as much as it saves.
        let conflicts =
            |_| Direction::conflicts(self.arrival(side, parent, vertex), Direction::DIAGONALS);
        let conflicts = exits.map_or(0, conflicts);
        let mut taut = exits.map(|exits| sift(exits, move |exits| exits[0] & conflicts == 0));
        let mut all = 0..arcs.len();
        let next = move || taut.as_mut().map_or_else(|| all.next(), Iterator::next);
        std::iter::from_fn(next).map(|edge| arcs[edge])
    }

    /// Stalling reads every edge of a vertex, which costs more than it saves once most are skipped.
    #[inline(always)]
    fn stalling(&self, side: Side, vertex: Vertex) -> impl Iterator<Item = OutArc<C>> {
        let arcs = self.graph.hierarchy.arcs(side.opposite(), vertex);
        if self.exits(side, vertex).is_some() { &[] } else { arcs }.iter().copied()
    }

    #[inline(always)]
    fn prefetch(&self, side: Side, vertex: Vertex) {
        self.graph.hierarchy.arcs(side, vertex).first().inspect(|&arc| prefetch(arc));
        self.exits(side, vertex).and_then(<[_]>::first).inspect(|&exits| prefetch(exits));
    }
}

/// The positions of the items that pass a test. Which do is as good as random, so they are tested
/// a word of positions at a time, with no branch to mispredict.
#[inline(always)]
fn sift<T>(items: &[T], passes: impl Fn(&T) -> bool) -> impl Iterator<Item = usize> {
    let (mut tested, mut passed) = (0, 0u64);
    std::iter::from_fn(move || {
        while passed == 0 {
            let chunk = items[tested..].chunks(u64::BITS as usize).next()?;
            passed = chunk.iter().fold(0, |bits, item| bits << 1 | u64::from(passes(item)));
            tested += chunk.len();
        }
        let from_end = passed.trailing_zeros() as usize;
        passed &= passed - 1;
        Some(tested - 1 - from_end)
    })
}

impl<B: Base> HierarchyKind<B> for PointerCh {
    type Graph<C: GridCost> = PointerHierarchy<C>;
    type Refiner = Unpacker;

    fn build<C: GridCost>(&self, map: &GridMap) -> io::Result<(B, PointerHierarchy<C>)> {
        let effort = self.1.effort(CONTRACTING, map)?;
        let (base, mut contraction) = B::contracted(map, self.0, &effort)?;
        if B::DIRECTED {
            contraction.exits.clear();
        }
        Ok((base, PointerHierarchy::new(contraction)))
    }

    fn fits<C: GridCost>(graph: &PointerHierarchy<C>, cells: &[Cell]) -> bool {
        graph.fits(cells)
    }

    fn edges<C: GridCost>(graph: &PointerHierarchy<C>) -> impl Iterator<Item = [Vertex; 2]> {
        graph.hierarchy.edges().map(|(_, tail, arc)| [tail, arc.head])
    }

    #[inline(always)]
    fn search<C: GridCost>(
        query: &QueryGraph<B, PointerHierarchy<C>>,
        searches: &mut BidirectionalSearch<C>,
        sources: [&[OutArc<C>]; 2],
        probe: &mut impl Probe,
    ) -> Option<(Vertex, C)> {
        let heuristic = |side, vertex| query.heuristic(side, vertex);
        searches.search(query, sources, heuristic, |_, vertex, _| {
            probe.expanded(1);
            probe.trace(|| expansion(query.base.cell(vertex), None));
        })
    }

    #[inline]
    fn refine<C: GridCost>(
        (base, PointerHierarchy { hierarchy, .. }): (&B, &PointerHierarchy<C>),
        (searches, top): (&BidirectionalSearch<C>, Vertex),
        unpacker: &mut Unpacker,
        route: &mut Route,
    ) {
        searches.add_steps(hierarchy, Side::Backward, top, &mut unpacker.steps);
        let first = searches.add_steps(hierarchy, Side::Forward, top, &mut unpacker.steps);
        route.diagonal_first_to(base.cell(first));
        unpacker.follow(hierarchy, (base.grid(), base.cells()), first, route);
    }
}
