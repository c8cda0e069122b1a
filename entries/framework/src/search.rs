//! Best-first search, driven by its caller: Dijkstra's algorithm, A* and all their variants.
//!
//! The caller offers sources with [`Search::relax`], then takes vertices with [`Search::settle`]
//! and relaxes their edges. A vertex is settled once, so its cost is final if the heuristic is
//! consistent. Starting a search takes constant time.

use std::io;

use crate::cost::Cost;
use crate::memory::{Zeroable, zeroed};
use crate::queue::Queue;
use crate::{NO_VERTEX, Vertex};

#[derive(Clone, Copy)]
struct Node<C> {
    cost: C,
    parent: Vertex,
    /// The search's `round` once reached, and one more once settled.
    stamp: u32,
}

// SAFETY: all its fields are.
unsafe impl<C: Zeroable> Zeroable for Node<C> {}

/// The reusable state of a search.
pub struct Search<C: Cost> {
    nodes: Vec<Node<C>>,
    queue: Queue<C>,
    round: u32,
}

impl<C: Cost> Search<C> {
    /// State for a graph with this many vertices.
    pub fn new(vertices: usize) -> Self {
        let unreached = Node { cost: C::INFINITE, parent: NO_VERTEX, stamp: 0 };
        Search { nodes: vec![unreached; vertices], queue: Queue::default(), round: 2 }
    }

    /// As [`Search::new`] in constant time: searches pay for the memory that they touch.
    pub fn lazy(vertices: usize) -> io::Result<Self>
    where
        C: Zeroable,
    {
        Ok(Search { nodes: zeroed(vertices)?, ..Search::new(0) })
    }

    /// Forgets the last search.
    #[inline]
    pub fn reset(&mut self) {
        self.queue.clear();
        if self.round >= u32::MAX - 3 {
            self.nodes.iter_mut().for_each(|node| node.stamp = 0);
            self.round = 0;
        }
        self.round += 2;
    }

    /// Offers a path to `vertex`, and says whether it is the best so far. If so, the vertex is
    /// queued with its cost plus the `heuristic`. `parent` is any number that the caller wants back.
    #[inline(always)]
    pub fn relax(
        &mut self,
        vertex: Vertex,
        cost: C,
        parent: Vertex,
        heuristic: impl FnOnce() -> C,
    ) -> bool {
        let improved = self.record(vertex, cost, parent);
        if improved {
            self.enqueue(vertex, cost.plus(heuristic()));
        }
        improved
    }

    /// The first half of [`Search::relax`]: notes a better path without queueing the vertex.
    #[inline(always)]
    pub fn record(&mut self, vertex: Vertex, cost: C, parent: Vertex) -> bool {
        let node = &mut self.nodes[vertex as usize];
        let improved = node.stamp < self.round || (node.stamp == self.round && cost < node.cost);
        if improved {
            *node = Node { cost, parent, stamp: self.round };
        }
        improved
    }

    /// The second half of [`Search::relax`]: queues a vertex that has been recorded.
    #[inline(always)]
    pub fn enqueue(&mut self, vertex: Vertex, key: C) {
        self.queue.push(key, vertex);
    }

    /// [`Search::enqueue`] for searches whose keys may fall, such as weighted A*.
    #[inline(always)]
    pub fn enqueue_exact(&mut self, vertex: Vertex, key: C) {
        self.queue.push_exact(key, vertex);
    }

    /// Settles a queued vertex of least key, and returns it with its cost.
    #[inline]
    pub fn settle(&mut self) -> Option<(Vertex, C)> {
        self.settle_below(C::INFINITE)
    }

    /// [`Search::settle`], unless the least key is `bound` or more, which ends the search.
    #[inline]
    pub fn settle_below(&mut self, bound: C) -> Option<(Vertex, C)> {
        loop {
            let (key, vertex) = self.queue.pop()?;
            if key >= bound {
                self.queue.clear();
                return None;
            }
            let node = &mut self.nodes[vertex as usize];
            if node.stamp == self.round {
                node.stamp += 1;
                return Some((vertex, node.cost));
            }
        }
    }

    /// The cost of the best path found to `vertex`, infinite if it has not been reached.
    #[inline(always)]
    pub fn cost(&self, vertex: Vertex) -> C {
        let node = &self.nodes[vertex as usize];
        if node.stamp >= self.round { node.cost } else { C::INFINITE }
    }

    /// Whether `vertex` has been settled.
    #[inline(always)]
    pub fn is_settled(&self, vertex: Vertex) -> bool {
        self.nodes[vertex as usize].stamp > self.round
    }

    /// The parent given with the best path to a vertex that has been reached.
    #[inline(always)]
    pub fn parent(&self, vertex: Vertex) -> Vertex {
        self.nodes[vertex as usize].parent
    }

    /// The vertices from `vertex` back to its source, whose parent is [`NO_VERTEX`].
    #[inline]
    pub fn ancestors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        std::iter::successors(Some(vertex), |&child| {
            Some(self.parent(child)).filter(|&parent| parent != NO_VERTEX)
        })
    }
}
