//! Contraction hierarchies as the competition's entry had them: no heuristic, and midpoint
//! unpacking at 12 bytes an edge (Uras's dissertation, 5.5.1).

use framework::Vertex;
use framework::meeting::{Meeting, Upward};
use framework::midpoints::Midpoints;
use gppc::{Cell, GridMap};

use super::Scheme;
use crate::base::Base;
use crate::geometry::{GridCost, Route};
use crate::shortcuts::Refine;

/// For bases that are not directed.
pub(crate) struct MidpointCh;

impl Scheme for MidpointCh {
    const GUIDED: bool = false;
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
    fn upward<'a, C: GridCost>(graph: &'a Midpoints<C>, _cells: &'a [Cell]) -> impl Upward<C> {
        graph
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
