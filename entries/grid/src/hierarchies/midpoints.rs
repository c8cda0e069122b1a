//! Contraction hierarchies as the competition's entry had them: no heuristic, and midpoint
//! unpacking at 12 bytes an edge (Uras's dissertation, 5.5.1).

use framework::Vertex;
use framework::graph::Arc;
use framework::meeting::Meeting;
use framework::midpoints::Midpoints;
use gppc::{GridMap, Probe};

use super::{Query, Scheme};
use crate::base::Base;
use crate::geometry::{GridCost, Route};
use crate::shortcuts::Refine;

/// For bases that are not directed.
pub(crate) struct MidpointCh;

impl Scheme for MidpointCh {
    type Graph<C: GridCost> = Midpoints<C>;
    type Refiner = Vec<Vertex>;

    fn build<B: Base, C: GridCost>(&self, map: &GridMap) -> (B, Midpoints<C>) {
        let (base, contraction) = B::contracted(map, Refine::None);
        (base, Midpoints::new(&contraction.hierarchy))
    }

    fn vertices<C: GridCost>(graph: &Midpoints<C>) -> usize {
        graph.arcs().len()
    }

    fn edges<C: GridCost>(graph: &Midpoints<C>) -> impl Iterator<Item = [Vertex; 2]> {
        graph.arcs().iter().flat_map(|(tail, arcs)| arcs.iter().map(move |arc| [tail, arc.head]))
    }

    #[inline(always)]
    fn search<B: Base, C: GridCost>(
        query: &Query<B, Midpoints<C>>,
        meeting: &mut Meeting<C>,
        sources: [&[Arc<C>]; 2],
        probe: &mut impl Probe,
    ) -> Option<(Vertex, C)> {
        meeting.search(query.graph, sources, |_, _| C::ZERO, |_, _, _| probe.expanded(1))
    }

    #[inline]
    fn refine<C: GridCost>(
        (base, graph): (&impl Base, &Midpoints<C>),
        (meeting, top): (&Meeting<C>, Vertex),
        stops: &mut Vec<Vertex>,
        route: &mut Route,
    ) {
        meeting.stops(top, stops);
        let first = stops.pop().unwrap_or(top);
        route.diagonal_first_to(base.cell(first));
        graph.unpack(first, stops, |vertex| route.diagonal_first_to(base.cell(vertex)));
    }
}
