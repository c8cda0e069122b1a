//! Hierarchies whose edges are all reachable in freespace: R contraction hierarchies and N-level
//! graphs (Uras's dissertation, 3.4, 5.5.10 and 5.5.11).
//!
//! Such an edge costs the octile distance between its ends and is refined without unpacking, so it
//! takes four bytes. The price is a core of vertices that no such edges can bypass.

use framework::contraction::{Levels, Rules, contract, partition};
use framework::graph::{Arc, Side};
use framework::lists::Lists;
use framework::meeting::{Meeting, Upward};
use framework::{Vertex, store_fields};
use gppc::{Cell, GridMap, OptionInfo, Options, Result};

use super::Scheme;
use crate::base::Base;
use crate::geometry::{GridCost, Refiner, Route, Shape, Terrain};
use crate::places::TautTurns;

/// The option that picks a [`Reach`].
pub(crate) const REACH: OptionInfo = OptionInfo::new(
    "reach",
    "f|cf",
    "f",
    "which edges may be added: freespace ones, or canonical freespace ones",
);

/// Which edges a hierarchy may add.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    Nothing,
    Freespace,
    Canonical,
}

impl Reach {
    pub fn from_options(options: &Options) -> Result<Reach> {
        options.choice(REACH.name, &[("f", Reach::Freespace), ("cf", Reach::Canonical)])
    }
}

/// How vertices get their levels, on a base that is not directed.
#[derive(Clone, Copy)]
pub(crate) enum Layering {
    Contraction(Reach),
    /// Into at most so many levels.
    Partition(Reach, u32),
}

struct Restricted<'a> {
    turns: TautTurns<'a>,
    terrain: &'a Terrain,
    cells: &'a [Cell],
    reach: Reach,
}

impl<C: GridCost> Rules<C> for Restricted<'_> {
    fn exits(&self, vertex: Vertex, neighbour: Vertex) -> u8 {
        Rules::<C>::exits(&self.turns, vertex, neighbour)
    }

    #[inline]
    fn conflicts(&self, vertex: Vertex, exits: u8) -> u8 {
        Rules::<C>::conflicts(&self.turns, vertex, exits)
    }

    fn allows_shortcut(&self, tail: Vertex, head: Vertex, cost: C) -> bool {
        let (tail, head) = (self.cells[tail as usize], self.cells[head as usize]);
        cost == C::octile(tail, head)
            && match self.reach {
                Reach::Nothing => false,
                Reach::Freespace => true,
                Reach::Canonical => Shape::canonical(self.terrain, tail, head).is_some(),
            }
    }
}

/// An edge is its head, which no map has too many cells for, then its [`Shape`], then [`BESIDE`].
const HEAD_BITS: u32 = GridMap::MAX_CELLS.ilog2();
const HEAD: u32 = (1 << HEAD_BITS) - 1;
/// Marks an edge within a level below the core.
const BESIDE: u32 = 1 << 31;

pub(crate) struct Layers {
    /// For each vertex, its edges up or within the core, and then those beside it.
    edges: Lists<u32>,
    /// How many vertices the core has. They come first.
    core: u32,
    /// Whether an edge leads up to a vertex outside the core, without which nothing is stalled.
    is_deep: u8,
}

store_fields!(Layers { edges, core, is_deep } if Layers::is_sound);

impl Layers {
    fn new<C: GridCost>(levels: &Levels<C>, base: &impl Base) -> Layers {
        let edge = |tail: Vertex, arc: &Arc<C>| {
            let shape = Shape::canonical(base.terrain(), base.cell(tail), base.cell(arc.head));
            arc.head | (shape.unwrap_or(Shape::Searched) as u32) << HEAD_BITS
        };
        let edges = levels.upward.iter().map(|(tail, upward)| {
            let beside = levels.beside.get(tail).iter().map(move |arc| edge(tail, arc) | BESIDE);
            upward.iter().map(move |arc| edge(tail, arc)).chain(beside)
        });
        let is_deep = levels.upward.items().iter().any(|arc| arc.head as usize >= levels.core);
        Layers { edges: edges.collect(), core: levels.core as u32, is_deep: is_deep.into() }
    }

    /// The shape of the edge between two vertices, and whether `from` is its tail.
    #[inline(always)]
    fn way(&self, from: Vertex, to: Vertex) -> (Shape, bool) {
        let edge = self.edges.get(from.max(to)).iter().find(|&edge| edge & HEAD == from.min(to));
        (
            edge.map_or(Shape::Searched, |edge| Shape::from_tag((edge >> HEAD_BITS & 3) as u8)),
            from > to,
        )
    }

    fn is_sound(&self) -> bool {
        self.edges.items().iter().all(|edge| ((edge & HEAD) as usize) < self.edges.len())
    }
}

/// [`Layers`] with the cells that give its costs.
struct Placed<'a>(&'a Layers, &'a [Cell]);

impl Placed<'_> {
    #[inline(always)]
    fn arcs<'e, C: GridCost>(
        &self,
        tail: Vertex,
        edges: impl Iterator<Item = &'e u32>,
    ) -> impl Iterator<Item = Arc<C>> {
        let (cells, from) = (self.1, self.1[tail as usize]);
        let heads = edges.map(|edge| edge & HEAD);
        heads.map(move |head| Arc { head, cost: C::octile(from, cells[head as usize]) })
    }

    #[inline(always)]
    fn edges_if(&self, wanted: bool, tail: Vertex) -> std::slice::Iter<'_, u32> {
        if wanted { self.0.edges.get(tail).iter() } else { [].iter() }
    }
}

impl<C: GridCost> Upward<C> for Placed<'_> {
    /// Only the forward search crosses the core.
    #[inline(always)]
    fn upward(&self, side: Side, vertex: Vertex) -> impl Iterator<Item = Arc<C>> {
        let edges = self.edges_if(side == Side::Forward || vertex >= self.0.core, vertex);
        self.arcs(vertex, edges.take_while(|&edge| edge & BESIDE == 0))
    }

    #[inline(always)]
    fn stalling(&self, _side: Side, vertex: Vertex) -> impl Iterator<Item = Arc<C>> {
        self.arcs(vertex, self.edges_if(vertex >= self.0.core && self.0.is_deep != 0, vertex))
    }

    #[inline(always)]
    fn beside(&self, vertex: Vertex) -> impl Iterator<Item = Arc<C>> {
        let edges = self.edges_if(vertex >= self.0.core, vertex);
        self.arcs(vertex, edges.rev().take_while(|&edge| edge & BESIDE != 0))
    }
}

impl Scheme for Layering {
    type Graph<C: GridCost> = Layers;
    type Refiner = (Vec<Vertex>, Refiner);

    fn build<B: Base, C: GridCost>(&self, map: &GridMap) -> (B, Layers) {
        let base = B::new(map);
        let (terrain, cells, graph) = (base.terrain(), base.cells(), base.graph::<C>());
        let rules =
            |reach| Restricted { turns: TautTurns::new(terrain, cells), terrain, cells, reach };
        let levels = match *self {
            Layering::Contraction(reach) => contract(&graph, &rules(reach)).into(),
            Layering::Partition(reach, most_levels) => {
                partition(&graph, &rules(reach), most_levels)
            }
        };
        let base = base.renumbered(&levels.original);
        let layers = Layers::new(&levels, &base);
        (base, layers)
    }

    fn vertices<C: GridCost>(layers: &Layers) -> usize {
        layers.edges.len()
    }

    fn edges<C: GridCost>(layers: &Layers) -> impl Iterator<Item = [Vertex; 2]> {
        let arcs =
            layers.edges.iter().flat_map(|(tail, l)| l.iter().map(move |e| [tail, e & HEAD]));
        arcs.filter(|[tail, head]| head < tail)
    }

    fn details<C: GridCost>(layers: &Layers) -> Vec<(&'static str, u64)> {
        vec![("core_vertices", layers.core.into())]
    }

    #[inline(always)]
    fn upward<'a, C: GridCost>(layers: &'a Layers, cells: &'a [Cell]) -> impl Upward<C> {
        Placed(layers, cells)
    }

    #[inline]
    fn refine<C: GridCost>(
        (base, layers): (&impl Base, &Layers),
        (meeting, top): (&Meeting<C>, Vertex),
        (stops, refiner): &mut Self::Refiner,
        route: &mut Route,
    ) {
        meeting.stops(top, stops);
        route.diagonal_first_to(base.cell(*stops.last().unwrap_or(&top)));
        for pair in stops.windows(2).rev() {
            refiner.follow(base.terrain(), route, base.cell(pair[0]), layers.way(pair[1], pair[0]));
        }
    }
}
