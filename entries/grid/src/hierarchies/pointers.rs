//! Contraction hierarchies with two-pointer unpacking, at 16 bytes an edge (Uras's dissertation,
//! 5.5.6 to 5.5.9).

use framework::Vertex;
use framework::graph::Side;
use framework::hierarchy::Hierarchy;
use framework::meeting::{Meeting, Upward};
use gppc::{Cell, GridMap};

use super::Scheme;
use crate::base::Base;
use crate::geometry::{GridCost, Route};
use crate::shortcuts::{Refine, Unpacker};

pub(crate) struct PointerCh(pub Refine);

impl Scheme for PointerCh {
    type Graph<C: GridCost> = Hierarchy<C>;
    type Refiner = Unpacker;

    fn build<B: Base, C: GridCost>(&self, map: &GridMap) -> (B, Hierarchy<C>) {
        let (base, contraction) = B::contracted(map, self.0);
        (base, contraction.hierarchy)
    }

    fn vertices<C: GridCost>(hierarchy: &Hierarchy<C>) -> usize {
        hierarchy.vertices()
    }

    fn edges<C: GridCost>(hierarchy: &Hierarchy<C>) -> impl Iterator<Item = [Vertex; 2]> {
        hierarchy.edges().map(|(_, tail, arc)| [tail, arc.head])
    }

    #[inline(always)]
    fn upward<'a, C: GridCost>(hierarchy: &'a Hierarchy<C>, _cells: &'a [Cell]) -> impl Upward<C> {
        hierarchy
    }

    #[inline]
    fn refine<C: GridCost>(
        (base, hierarchy): (&impl Base, &Hierarchy<C>),
        (meeting, top): (&Meeting<C>, Vertex),
        unpacker: &mut Unpacker,
        route: &mut Route,
    ) {
        meeting.add_steps(hierarchy, Side::Backward, top, &mut unpacker.steps);
        let first = meeting.add_steps(hierarchy, Side::Forward, top, &mut unpacker.steps);
        route.diagonal_first_to(base.cell(first));
        unpacker.follow(hierarchy, (base.terrain(), base.cells()), first, route);
    }
}
