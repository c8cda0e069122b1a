//! The second axis of the entries: a hierarchy over a base, and the one query of them all, which
//! connects, searches and refines (Uras's dissertation, 3.4.4 and Table 5.1).

mod crossing;
mod edge;
mod layers;
mod midpoints;
mod pointers;

use std::io::{self, Read, Write};
use std::marker::PhantomData;

use framework::Vertex;
use framework::bidirectional::BidirectionalSearch;
use framework::graph::{OutArc, Side};
use framework::store::{Store, ensure};
use gppc::{Cell, GridMap, Inspection, NoProbe, Phase, Probe, Result};

pub(crate) use self::layers::{Layering, REACH, Reach};
pub(crate) use self::midpoints::MidpointCh;
pub(crate) use self::pointers::{PointerCh, PointerHierarchy};
use crate::base::vertices::describe_graph;
use crate::base::{Base, Connections};
use crate::geometry::{GridCost, Route};
use crate::search::Method;

/// A kind of hierarchy: how it is built and stored, and how a path in it becomes a route.
pub(crate) trait HierarchyKind<B: Base>: Send + Sync + 'static {
    type Graph<C: GridCost>: Store + Send + Sync + 'static;
    /// The reusable state of refining.
    type Refiner: Default + Send + 'static;

    /// The hierarchy, and the base numbered as it is.
    fn build<C: GridCost>(&self, map: &GridMap) -> io::Result<(B, Self::Graph<C>)>;

    /// Whether a hierarchy that was read is one on vertices at these cells.
    fn fits<C: GridCost>(graph: &Self::Graph<C>, cells: &[Cell]) -> bool;

    /// Each edge, once.
    fn edges<C: GridCost>(graph: &Self::Graph<C>) -> impl Iterator<Item = [Vertex; 2]>;

    /// Counts beyond those of the vertices and the edges.
    fn details<C: GridCost>(_graph: &Self::Graph<C>) -> Vec<(&'static str, u64)> {
        Vec::new()
    }

    /// The top and the cost of a shortest path between the two sets of sources.
    fn search<C: GridCost>(
        query: &QueryGraph<B, Self::Graph<C>>,
        searches: &mut BidirectionalSearch<C>,
        sources: [&[OutArc<C>]; 2],
        probe: &mut impl Probe,
    ) -> Option<(Vertex, C)>;

    /// Extends a route from the start to the last vertex of the path through `top`.
    fn refine<C: GridCost>(
        index: (&B, &Self::Graph<C>),
        found: (&BidirectionalSearch<C>, Vertex),
        refiner: &mut Self::Refiner,
        route: &mut Route,
    );
}

/// A hierarchy as the searches of one query see it.
pub(crate) struct QueryGraph<'a, B, G> {
    pub base: &'a B,
    pub graph: &'a G,
    /// The start and the goal.
    pub ends: [Cell; 2],
}

/// The method that has a hierarchy of the kind `S` over the base `B`.
pub(crate) struct Hierarchical<B, S>(pub S, pub PhantomData<B>);

pub(crate) struct HierarchyState<C: GridCost, R> {
    connections: [Connections<C>; 2],
    searches: BidirectionalSearch<C>,
    refiner: R,
}

impl<C: GridCost, R: Default> HierarchyState<C, R> {
    pub fn new(vertices: usize) -> Self {
        let searches = BidirectionalSearch::new(vertices);
        HierarchyState { connections: Default::default(), searches, refiner: R::default() }
    }
}

impl<B: Base, S: HierarchyKind<B>> Hierarchical<B, S> {
    /// The top and the cost of a shortest path through the graph.
    #[inline(always)]
    fn meet<C: GridCost>(
        (base, graph): &(B, S::Graph<C>),
        HierarchyState { connections: [from_start, from_goal], searches, .. }: &mut HierarchyState<
            C,
            S::Refiner,
        >,
        ends: [Cell; 2],
        probe: &mut impl Probe,
    ) -> Option<(Vertex, C)> {
        base.connect(Side::Forward, ends[0], from_start);
        base.connect(Side::Backward, ends[1], from_goal);
        probe.enter(Phase::Search);
        S::search(
            &QueryGraph { base, graph, ends },
            searches,
            [&from_start.arcs, &from_goal.arcs],
            probe,
        )
    }
}

impl<B: Base, S: HierarchyKind<B>> Method for Hierarchical<B, S> {
    type Index<C: GridCost> = (B, S::Graph<C>);
    type Search<C: GridCost> = HierarchyState<C, S::Refiner>;

    fn preprocess<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        Ok(self.write::<C>(&self.0.build::<C>(map)?, out)?)
    }

    fn prepare<C: GridCost>(
        &self,
        map: &GridMap,
        input: &mut dyn Read,
    ) -> io::Result<Self::Index<C>> {
        let (base, graph) = (B::read(map, input)?, Store::read(input)?);
        ensure(S::fits::<C>(&graph, base.cells()), "hierarchy")?;
        Ok((base, graph))
    }

    fn write<C: GridCost>(
        &self,
        (base, graph): &Self::Index<C>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        base.write(out)?;
        graph.write(out)
    }

    fn new_search<C: GridCost>(&self, (base, _): &Self::Index<C>) -> Self::Search<C> {
        HierarchyState::new(base.cells().len())
    }

    fn find_path<C: GridCost>(
        &self,
        index @ (base, graph): &Self::Index<C>,
        state: &mut Self::Search<C>,
        ends @ [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        probe.enter(Phase::Connect);
        if base.is_direct(ends) {
            return Route::new(path, start).diagonal_first_to(goal);
        }
        let Some((top, _)) = Self::meet(index, state, ends, probe) else { return };
        probe.enter(Phase::Refine);
        let mut route = Route::new(path, start);
        S::refine((base, graph), (&state.searches, top), &mut state.refiner, &mut route);
        route.diagonal_first_to(goal);
    }

    fn find_cost<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        state: &mut Self::Search<C>,
        ends @ [start, goal]: [Cell; 2],
    ) -> Option<C> {
        Some(match index.0.is_direct(ends) {
            true => C::octile(start, goal),
            false => Self::meet(index, state, ends, &mut NoProbe).map_or(C::INFINITE, |met| met.1),
        })
    }

    fn rebuilt_bytes<C: GridCost>(&self, (base, _): &Self::Index<C>) -> u64 {
        base.rebuilt_bytes()
    }

    fn inspect<C: GridCost>(&self, (base, graph): &Self::Index<C>, inspection: &mut Inspection) {
        describe_graph(inspection, base.cells(), S::edges::<C>(graph));
        inspection.details = S::details::<C>(graph);
    }
}
