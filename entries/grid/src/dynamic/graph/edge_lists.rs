//! Lists of edges in one array, each of which can grow and shrink.
//!
//! A list's capacity is a power of two, and a freed block is reused by the next list of that capacity,
//! so the array does not grow with the number of edits.

/// One end of an edge, as seen from the other, and its cost.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::dynamic) struct Edge {
    pub end: u32,
    pub cost: u32,
}

/// Where a list is.
#[derive(Clone, Copy, Default)]
pub(in crate::dynamic) struct Span {
    start: u32,
    count: u32,
}

impl Span {
    pub const EMPTY: Span = Span { start: 0, count: 0 };
}

#[derive(Default)]
pub(in crate::dynamic) struct EdgeLists {
    edges: Vec<Edge>,
    /// The starts of the free blocks of each capacity.
    free_blocks: [Vec<u32>; 32],
}

impl EdgeLists {
    pub fn bytes(&self) -> u64 {
        size_of_val(&self.edges[..]) as u64
    }

    #[inline(always)]
    pub fn get(&self, span: Span) -> &[Edge] {
        &self.edges[span.start as usize..][..span.count as usize]
    }

    #[inline]
    pub fn replace(&mut self, span: &mut Span, edges: &[Edge]) {
        self.resize(span, edges.len(), 0);
        self.edges[span.start as usize..][..edges.len()].copy_from_slice(edges);
    }

    #[inline]
    pub fn push(&mut self, span: &mut Span, edge: Edge) {
        let count = span.count as usize;
        self.resize(span, count + 1, count);
        self.edges[span.start as usize + count] = edge;
    }

    /// Removes one copy of an edge that is in the list.
    #[inline]
    pub fn remove(&mut self, span: &mut Span, edge: Edge) {
        let edges = &mut self.edges[span.start as usize..][..span.count as usize];
        let place = edges.iter().position(|&other| other == edge).expect("the edge is listed");
        let left = edges.len() - 1;
        edges[place] = edges[left];
        self.resize(span, left, left);
    }

    /// Changes the length of a list, and keeps its first `kept` edges.
    #[inline(always)]
    fn resize(&mut self, span: &mut Span, count: usize, kept: usize) {
        let (old, new) = (capacity_for(span.count as usize), capacity_for(count));
        span.count = count as u32;
        if old == new {
            return;
        }
        let from = span.start as usize;
        if let Some(size) = old.checked_ilog2() {
            self.free_blocks[size as usize].push(span.start);
        }
        let free =
            new.checked_ilog2().map_or(Some(0), |size| self.free_blocks[size as usize].pop());
        span.start = free.unwrap_or_else(|| {
            if self.edges.spare_capacity_mut().len() < new {
                // Doubling would leave megabytes unused.
                self.edges.reserve_exact(new + self.edges.len() / 16);
            }
            self.edges.resize(self.edges.len() + new, Edge::default());
            (self.edges.len() - new) as u32
        });
        if kept > 0 {
            self.edges.copy_within(from..from + kept, span.start as usize);
        }
    }
}

#[inline(always)]
fn capacity_for(edges: usize) -> usize {
    if edges == 0 { 0 } else { edges.next_power_of_two().max(4) }
}
