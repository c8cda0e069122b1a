//! Contraction hierarchies as the competition's entry had them: no heuristic, and midpoint
//! unpacking at 12 bytes an edge (Uras's dissertation, 5.5.1).

use std::io;

use framework::Vertex;
use framework::bidirectional::BidirectionalSearch;
use framework::effort::Effort;
use framework::graph::OutArc;
use framework::midpoints::MidpointHierarchy;
use gppc::{Cell, GridMap, Probe};

use super::{HierarchyKind, QueryGraph};
use crate::base::Undirected;
use crate::base::shortcuts::Refine;
use crate::base::vertices::{expansion, have_octile_costs};
use crate::geometry::{GridCost, Route};

pub(crate) struct MidpointCh;

impl<B: Undirected> HierarchyKind<B> for MidpointCh {
    type Graph<C: GridCost> = MidpointHierarchy<C>;
    type Refiner = Vec<Vertex>;

    fn build<C: GridCost>(&self, map: &GridMap) -> io::Result<(B, MidpointHierarchy<C>)> {
        let (base, contraction) = B::contracted(map, Refine::None, &Effort::full())?;
        Ok((base, MidpointHierarchy::new(&contraction.hierarchy)))
    }

    fn fits<C: GridCost>(graph: &MidpointHierarchy<C>, cells: &[Cell]) -> bool {
        graph.arcs().len() == cells.len() && have_octile_costs(cells, graph.leaves())
    }

    fn edges<C: GridCost>(graph: &MidpointHierarchy<C>) -> impl Iterator<Item = [Vertex; 2]> {
        graph.arcs().iter().flat_map(|(tail, arcs)| arcs.iter().map(move |arc| [tail, arc.head]))
    }

    #[inline(always)]
    fn search<C: GridCost>(
        query: &QueryGraph<B, MidpointHierarchy<C>>,
        searches: &mut BidirectionalSearch<C>,
        sources: [&[OutArc<C>]; 2],
        probe: &mut impl Probe,
    ) -> Option<(Vertex, C)> {
        searches.search(
            query.graph,
            sources,
            |_, _| C::ZERO,
            |_, vertex, _| {
                probe.expanded(1);
                probe.trace(|| expansion(query.base.cell(vertex), None));
            },
        )
    }

    #[inline]
    fn refine<C: GridCost>(
        (base, graph): (&B, &MidpointHierarchy<C>),
        (searches, top): (&BidirectionalSearch<C>, Vertex),
        stops: &mut Vec<Vertex>,
        route: &mut Route,
    ) {
        searches.stops(top, stops);
        let first = stops.pop().unwrap_or(top);
        route.diagonal_first_to(base.cell(first));
        graph.unpack(first, stops, |vertex| route.diagonal_first_to(base.cell(vertex)));
    }
}
