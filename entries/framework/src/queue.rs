//! The priority queue of every search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Vertex;
use crate::cost::Cost;

/// Vertices by least key. A vertex may be queued more than once.
///
/// A vertex whose key is no greater than the last one taken skips the heap and comes out next.
/// In A* that breaks ties towards the goal, and on grids it saves many heap operations.
pub struct Queue<C: Cost> {
    heap: BinaryHeap<Reverse<C::Packed>>,
    ties: Vec<Vertex>,
    last_key: C,
}

impl<C: Cost> Default for Queue<C> {
    fn default() -> Self {
        Queue { heap: BinaryHeap::new(), ties: Vec::new(), last_key: C::ZERO }
    }
}

impl<C: Cost> Queue<C> {
    /// Empties the queue and keeps its memory.
    #[inline]
    pub fn clear(&mut self) {
        self.heap.clear();
        self.ties.clear();
        self.last_key = C::ZERO;
    }

    /// Adds a vertex. A key below the last one taken counts as equal to it.
    #[inline]
    pub fn push(&mut self, key: C, vertex: Vertex) {
        if key <= self.last_key {
            self.ties.push(vertex);
        } else {
            self.push_exact(key, vertex);
        }
    }

    /// Adds a vertex to the heap: for searches whose keys may fall, which use only this.
    #[inline]
    pub fn push_exact(&mut self, key: C, vertex: Vertex) {
        self.heap.push(Reverse(key.pack(vertex)));
    }

    /// Takes out a vertex of least key.
    #[inline]
    pub fn pop(&mut self) -> Option<(C, Vertex)> {
        if let Some(vertex) = self.ties.pop() {
            return Some((self.last_key, vertex));
        }
        let (key, vertex) = C::unpack(self.heap.pop()?.0);
        self.last_key = key;
        Some((key, vertex))
    }

    /// The least key, infinite if the queue is empty.
    #[inline]
    pub fn least_key(&self) -> C {
        match self.ties.is_empty() {
            true => self.heap.peek().map_or(C::INFINITE, |top| C::unpack(top.0).0),
            false => self.last_key,
        }
    }
}
