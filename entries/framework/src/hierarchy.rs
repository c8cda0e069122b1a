//! A contraction hierarchy: the upward edges of each vertex, and how to unpack them.
//!
//! A shortcut points to the two edges that it replaces (Uras's dissertation, 5.5.6). Both belong to
//! a lower vertex and so have greater numbers, which is why unpacking ends.

use std::ops::Range;

use crate::cost::Cost;
use crate::csr::Csr;
use crate::graph::{Graph, OutArc, Side, Upward};
use crate::store::Record;
use crate::{NO_VERTEX, Vertex, record_fields, store_fields};

/// An edge's number in a [`Hierarchy`].
pub type EdgeId = u32;

/// The high bits of [`Children::to_tail`] in a leaf. No edge has so great a number.
const LEAF: u32 = u32::MAX << 8;

/// The two edges that a shortcut replaces, both from the vertex that it bypasses.
///
/// A *leaf* is an edge that is not unpacked. It has no children, and packs other things in their
/// place: see [`Children::leaf`].
#[derive(Clone, Copy, Debug, PartialEq)]
struct Children {
    to_tail: EdgeId,
    to_head: EdgeId,
}

record_fields!(Children { to_tail: u32, to_head: u32 });

impl Children {
    /// Holds a tag, and the exclusive or of the leaf's ends, which gives either end from the other.
    fn leaf(tag: u8, tail: Vertex, head: Vertex) -> Children {
        Children { to_tail: LEAF | u32::from(tag), to_head: tail ^ head }
    }

    #[inline(always)]
    fn is_leaf(self) -> bool {
        self.to_tail >= LEAF
    }
}

/// The edges from each vertex to higher ones, sorted by head.
#[derive(Clone, Debug, PartialEq)]
pub struct Hierarchy<C> {
    /// For each vertex, its forward arcs and, if `directed` is 1, its backward arcs.
    arcs: Graph<C>,
    /// One for each arc.
    children: Vec<Children>,
    directed: u8,
}

store_fields!(Hierarchy<C: Cost> { arcs, children, directed } if Hierarchy::is_sound);

/// An edge, and which way a path follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Traversal {
    /// The edge.
    pub edge: EdgeId,
    /// Whether the path goes from its tail to its head.
    pub upward: bool,
}

/// An edge of an unpacked path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leaf {
    /// The vertex that the path comes to.
    pub to: Vertex,
    /// Whether that is the edge's head.
    pub upward: bool,
    /// What [`Hierarchy::make_leaves`] gave the edge, or 0 for an edge of the graph.
    pub tag: u8,
}

impl<C: Cost> Hierarchy<C> {
    /// What each edge adds to an index.
    pub const EDGE_BYTES: usize = OutArc::<C>::BYTES + Children::BYTES;

    /// `middles` has, for each arc, the vertex that it bypasses or [`NO_VERTEX`].
    pub(crate) fn new(
        arcs: Graph<C>,
        directed: bool,
        middles: impl Iterator<Item = Vertex>,
    ) -> Self {
        let mut hierarchy = Hierarchy { arcs, children: Vec::new(), directed: directed.into() };
        let children =
            hierarchy.edges().zip(middles).map(|((side, tail, arc), middle)| match middle {
                NO_VERTEX => Children::leaf(0, tail, arc.head),
                _ => Children {
                    to_tail: hierarchy.edge(side.opposite(), middle, tail),
                    to_head: hierarchy.edge(side, middle, arc.head),
                },
            });
        hierarchy.children = children.collect();
        hierarchy
    }

    /// An undirected hierarchy in which vertex `v` is the old `original[v]`, and the first `bare`
    /// vertices have no edges. Each vertex must still follow its upper neighbours. Also returns the
    /// old number of each edge.
    pub fn renumbered(&self, original: &[Vertex], bare: usize) -> (Self, Vec<EdgeId>) {
        let mut new_vertex = vec![NO_VERTEX; original.len()];
        (0..).zip(original).for_each(|(new, &old)| new_vertex[old as usize] = new);
        let new_arc = |edge: &EdgeId| {
            let arc = self.arcs.items()[*edge as usize];
            OutArc { head: new_vertex[arc.head as usize], ..arc }
        };
        let (mut old_edges, mut edges) = (Csr::default(), Vec::new());
        for (new, &old) in original.iter().enumerate() {
            edges.extend(self.arcs.range(old).filter(|_| new >= bare).map(|edge| edge as EdgeId));
            edges.sort_unstable_by_key(|edge| new_arc(edge).head);
            old_edges.push(edges.drain(..));
        }
        let mut new_edge = vec![0; self.children.len()];
        (0..).zip(old_edges.items()).for_each(|(new, &old)| new_edge[old as usize] = new);
        let mut children = Vec::with_capacity(old_edges.items().len());
        for (tail, edges) in old_edges.iter() {
            children.extend(edges.iter().map(|edge| match self.children[*edge as usize] {
                leaf if leaf.is_leaf() => Children { to_head: tail ^ new_arc(edge).head, ..leaf },
                Children { to_tail, to_head } => Children {
                    to_tail: new_edge[to_tail as usize],
                    to_head: new_edge[to_head as usize],
                },
            }));
        }
        let hierarchy = Hierarchy { arcs: old_edges.map(new_arc), children, directed: 0 };
        (hierarchy, old_edges.items().to_vec())
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.arcs.len() >> self.directed
    }

    /// Every edge in order, with its side and its tail.
    pub fn edges(&self) -> impl Iterator<Item = (Side, Vertex, OutArc<C>)> {
        self.arcs.iter().flat_map(|(list, arcs)| {
            let side = Side::BOTH[(list & u32::from(self.directed)) as usize];
            let tail = list >> self.directed;
            arcs.iter().map(move |&arc| (side, tail, arc))
        })
    }

    /// The arcs that a search on this side follows from `tail`.
    #[inline(always)]
    pub fn arcs(&self, side: Side, tail: Vertex) -> &[OutArc<C>] {
        self.arcs.get(self.list(side, tail))
    }

    /// The numbers of the edges that [`Hierarchy::arcs`] lists.
    #[inline(always)]
    pub fn edge_range(&self, side: Side, tail: Vertex) -> Range<usize> {
        self.arcs.range(self.list(side, tail))
    }

    /// The number of the edge from `tail` up to `head`, which must exist.
    #[inline]
    pub fn edge(&self, side: Side, tail: Vertex, head: Vertex) -> EdgeId {
        let before = self.arcs(side, tail).partition_point(|arc| arc.head < head);
        (self.edge_range(side, tail).start + before) as EdgeId
    }

    /// The edges at which unpacking stops, each with its tail.
    pub fn leaves(&self) -> impl Iterator<Item = (Vertex, OutArc<C>)> {
        let leaves = self.edges().zip(&self.children).filter(|(_, children)| children.is_leaf());
        leaves.map(|((_, tail, arc), _)| (tail, arc))
    }

    /// Stops unpacking at each shortcut for which `tag(tail, arc)` gives a tag. The caller then
    /// turns that shortcut into moves by itself, as the tag says.
    pub fn make_leaves(&mut self, tag: impl Fn(Vertex, OutArc<C>) -> Option<u8>) {
        let children = self.edges().zip(&self.children).map(|((_, tail, arc), &children)| {
            let tag = (!children.is_leaf()).then(|| tag(tail, arc)).flatten();
            tag.map_or(children, |tag| Children::leaf(tag, tail, arc.head))
        });
        self.children = children.collect();
    }

    /// Gives a tag to each leaf on one side of a directed hierarchy.
    pub fn tag_leaves(&mut self, side: Side, tag: u8) {
        for tail in 0..self.vertices() as Vertex {
            let edges = self.edge_range(side, tail);
            let leaves = self.children[edges].iter_mut().filter(|children| children.is_leaf());
            leaves.for_each(|leaf| leaf.to_tail = LEAF | u32::from(tag));
        }
    }

    /// For each edge, the vertex that it bypasses or [`NO_VERTEX`].
    pub(crate) fn middles(&self) -> Vec<Vertex> {
        let tails: Vec<Vertex> = self.edges().map(|(_, tail, _)| tail).collect();
        let middle =
            |children: &Children| *tails.get(children.to_tail as usize).unwrap_or(&NO_VERTEX);
        self.children.iter().map(middle).collect()
    }

    /// Follows `steps`, the last of them first, from the vertex `from`, and calls `visit` with each
    /// leaf in turn. Leaves `steps` empty.
    #[inline]
    pub fn unpack(&self, from: Vertex, steps: &mut Vec<Traversal>, mut visit: impl FnMut(Leaf)) {
        let mut at = from;
        while let Some(Traversal { edge, mut upward }) = steps.pop() {
            let mut children = self.children[edge as usize];
            while !children.is_leaf() {
                // The path goes down one child to the bypassed vertex, and up the other.
                let both = [children.to_tail, children.to_head];
                steps.push(Traversal { edge: both[usize::from(upward)], upward: true });
                children = self.children[both[usize::from(!upward)] as usize];
                upward = false;
            }
            at ^= children.to_head;
            visit(Leaf { to: at, upward, tag: children.to_tail as u8 });
        }
    }

    #[inline(always)]
    fn list(&self, side: Side, vertex: Vertex) -> u32 {
        vertex << self.directed | side as u32 & u32::from(self.directed)
    }

    /// Whether every edge is found by its ends, and unpacks to a path between them of its own cost.
    fn is_sound(&self) -> bool {
        let arcs = self.arcs.items();
        let has_shape = self.directed <= 1
            && self.arcs.len() == self.vertices() << self.directed
            && self.children.len() == arcs.len()
            && self.arcs.iter().all(|(_, list)| list.is_sorted_by(|a, b| a.head < b.head));
        if !has_shape {
            return false;
        }
        let tails: Vec<Vertex> = self.edges().map(|(_, tail, _)| tail).collect();
        self.children.iter().zip(arcs).zip(&tails).all(|((&children, arc), &tail)| {
            if children.is_leaf() {
                return (arc.head as usize) < self.vertices()
                    && children.to_head == tail ^ arc.head;
            }
            let child = |edge: EdgeId| tails.get(edge as usize).zip(arcs.get(edge as usize));
            child(children.to_tail).zip(child(children.to_head)).is_some_and(
                |((&middle, down), (&same, up))| {
                    middle > tail
                        && middle == same
                        && (down.head, up.head) == (tail, arc.head)
                        && down.cost.plus(up.cost) == arc.cost
                },
            )
        })
    }
}

impl<C: Cost> Upward<C> for Hierarchy<C> {
    #[inline(always)]
    fn upward(&self, side: Side, vertex: Vertex) -> impl Iterator<Item = OutArc<C>> {
        self.arcs(side, vertex).iter().copied()
    }
}
