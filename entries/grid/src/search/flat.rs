//! A* on a base graph with no hierarchy (Uras's dissertation, 5.5.1).
//!
//! An edge takes four bytes, since its cost is the octile distance between its ends. Vertices that
//! share a cell share one node of the search, which expands the one that was reached most cheaply.

use std::io::{self, Read, Write};
use std::marker::PhantomData;

use framework::csr::Csr;
use framework::graph::Side;
use framework::search::Search;
use framework::store::{Store, ensure};
use framework::{NO_VERTEX, Vertex};
use gppc::{Cell, GridMap, Inspection, Phase, Probe, Result};

use crate::base::vertices::{describe_graph, expansion};
use crate::base::{Base, Connections};
use crate::geometry::{GridCost, Route};
use crate::search::Method;

pub(crate) struct Flat<B>(pub PhantomData<B>);

pub(crate) struct FlatState<C: GridCost> {
    search: Search<C>,
    connections: Connections<C>,
    /// Whether each node connects to the goal. All false between queries.
    sees_goal: Vec<bool>,
    nodes: Vec<Vertex>,
}

/// An edge holds the first vertex of its head's cell, and the search holds a node's parent. Each has
/// these bits below it, to say which of the cell's vertices is meant.
const SIBLING_BITS: u32 = 2;
const SIBLING: u32 = (1 << SIBLING_BITS) - 1;
const NO_PARENT: u32 = NO_VERTEX >> SIBLING_BITS;

/// An edge to `head`. The vertices of a cell have numbers in a row.
#[inline(always)]
fn edge_to<B: Base>(base: &B, head: Vertex) -> u32 {
    let earlier = base.cells()[..head as usize].iter().rev();
    let siblings = earlier.take_while(|&&cell| B::DIRECTED && cell == base.cell(head));
    let sibling = siblings.count() as u32;
    (head - sibling) << SIBLING_BITS | sibling
}

#[inline(always)]
fn head_of(edge: u32) -> Vertex {
    (edge >> SIBLING_BITS) + (edge & SIBLING)
}

impl<B: Base> Method for Flat<B> {
    type Index<C: GridCost> = (B, Csr<u32>);
    type Search<C: GridCost> = FlatState<C>;

    fn preprocess<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        let base = B::new(map);
        let edges = base.graph::<C>()?.map(|arc| edge_to(&base, arc.head));
        Ok(self.write::<C>(&(base, edges), out)?)
    }

    fn prepare<C: GridCost>(
        &self,
        map: &GridMap,
        input: &mut dyn Read,
    ) -> io::Result<Self::Index<C>> {
        let (base, edges) = (B::read(map, input)?, Csr::<u32>::read(input)?);
        let has_head = |&edge: &u32| (head_of(edge) as usize) < edges.len();
        ensure(edges.len() == base.cells().len() && edges.items().iter().all(has_head), "graph")?;
        Ok((base, edges))
    }

    fn write<C: GridCost>(
        &self,
        (base, edges): &Self::Index<C>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        base.write(out)?;
        edges.write(out)
    }

    fn new_search<C: GridCost>(&self, (_, edges): &Self::Index<C>) -> FlatState<C> {
        FlatState {
            search: Search::new(edges.len()),
            connections: Connections::default(),
            sees_goal: vec![false; edges.len()],
            nodes: Vec::new(),
        }
    }

    fn find_path<C: GridCost>(
        &self,
        (base, edges): &Self::Index<C>,
        FlatState { search, connections, sees_goal, nodes }: &mut FlatState<C>,
        ends @ [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        probe.enter(Phase::Connect);
        if base.is_direct(ends) {
            return Route::new(path, start).diagonal_first_to(goal);
        }
        let cells = base.cells();
        let follow =
            |search: &mut Search<C>, (parent, cell, cost): (Vertex, Cell, C), edge: u32| {
                let next = cells[(edge >> SIBLING_BITS) as usize];
                let (cost, parent) = (cost.plus(C::octile(cell, next)), parent << SIBLING_BITS);
                search.relax(edge >> SIBLING_BITS, cost, parent | edge & SIBLING, || {
                    C::octile(next, goal)
                });
            };
        search.reset();
        base.connect(Side::Forward, start, connections);
        for arc in &connections.arcs {
            follow(search, (NO_PARENT, start, C::ZERO), edge_to(base, arc.head));
        }
        base.connect(Side::Backward, goal, connections);
        nodes.clear();
        nodes.extend(connections.arcs.iter().map(|arc| edge_to(base, arc.head) >> SIBLING_BITS));
        nodes.iter().for_each(|&node| sees_goal[node as usize] = true);

        // The heuristic is exact at a node that sees the goal, so the first one settled is best.
        probe.enter(Phase::Search);
        let last = loop {
            let Some((node, cost)) = search.settle() else { break None };
            if sees_goal[node as usize] {
                break Some(node);
            }
            probe.expanded(1);
            probe.trace(|| {
                let parent = cells.get((search.parent(node) >> SIBLING_BITS) as usize);
                expansion(cells[node as usize], Some(*parent.unwrap_or(&start)))
            });
            let from = (node, cells[node as usize], cost);
            for &edge in edges.get(node + (search.parent(node) & SIBLING)) {
                follow(search, from, edge);
            }
        };
        nodes.drain(..).for_each(|node| sees_goal[node as usize] = false);

        probe.enter(Phase::Refine);
        let parent =
            |&node: &Vertex| Some(search.parent(node) >> SIBLING_BITS).filter(|&p| p != NO_PARENT);
        nodes.extend(std::iter::successors(last, parent));
        if last.is_some() {
            let mut route = Route::new(path, start);
            nodes.iter().rev().for_each(|&node| route.diagonal_first_to(cells[node as usize]));
            route.diagonal_first_to(goal);
        }
    }

    fn rebuilt_bytes<C: GridCost>(&self, (base, _): &Self::Index<C>) -> u64 {
        base.rebuilt_bytes()
    }

    fn inspect<C: GridCost>(&self, (base, edges): &Self::Index<C>, inspection: &mut Inspection) {
        let arcs =
            edges.iter().flat_map(|(tail, list)| list.iter().map(move |&e| [tail, head_of(e)]));
        let edges = arcs.filter(|[tail, head]| B::DIRECTED || head < tail);
        describe_graph(inspection, base.cells(), edges);
    }
}
