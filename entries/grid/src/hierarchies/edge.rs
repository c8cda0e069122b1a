//! A freespace edge in four bytes.
//!
//! From the top: whether it stays within a level, its [`Shape`], the sectors of its exits from its
//! tail and from its head, and its head. In the largest graphs the head takes the sectors' place.
//!
//! Exits are one direction or two neighbouring ones. These 16 sets are the sectors, numbered
//! clockwise from east.

use framework::{Vertex, record_fields};
use gppc::GridMap;

use crate::geometry::{Direction, Shape};

const BESIDE: u32 = 1 << 31;
const SHAPE_SHIFT: u32 = 29;
const TAIL_SHIFT: u32 = 25;
const HEAD_SHIFT: u32 = 21;
const _: () = assert!(GridMap::MAX_CELLS <= 1 << SHAPE_SHIFT);

/// A set of sectors, as bits.
pub(super) type Sectors = u16;

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub bits: u32,
}

record_fields!(Edge { bits: u32 });

/// Which bits of a graph's edges are their heads.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    head: u32,
    /// All sectors if edges have none, so that no edge is skipped.
    always_open: Sectors,
}

impl Layout {
    #[inline(always)]
    pub fn new(vertices: usize) -> Layout {
        match vertices <= 1 << HEAD_SHIFT {
            true => Layout { head: (1 << HEAD_SHIFT) - 1, always_open: 0 },
            false => Layout { head: (1 << SHAPE_SHIFT) - 1, always_open: Sectors::MAX },
        }
    }

    /// Each of `exits` is a sector.
    pub fn edge(self, head: Vertex, shape: Shape, exits: [u8; 2], is_beside: bool) -> Edge {
        let sector = |exits| (0..16).find(|&s| directions(s) == exits).expect("a sector") as u32;
        let sectors = sector(exits[0]) << TAIL_SHIFT | sector(exits[1]) << HEAD_SHIFT;
        let kind = if is_beside { BESIDE } else { 0 } | (shape as u32) << SHAPE_SHIFT;
        self.with_head(Edge { bits: kind | sectors }, head)
    }

    #[inline(always)]
    pub fn head(self, edge: Edge) -> Vertex {
        edge.bits & self.head
    }

    #[inline(always)]
    pub fn with_head(self, edge: Edge, head: Vertex) -> Edge {
        Edge { bits: edge.bits & !self.head | head }
    }

    /// The sectors in which a shortest path may go on from the head of an edge.
    #[inline(always)]
    pub fn open_after(self, edge: Edge) -> Sectors {
        OPEN[directions((edge.bits >> HEAD_SHIFT) as usize % 16) as usize] | self.always_open
    }

    /// The sectors in which a shortest path may go on, if it can go back by each of `exits`.
    #[inline(always)]
    pub fn open_beyond(self, exits: u8) -> Sectors {
        OPEN[exits as usize] | self.always_open
    }
}

impl Edge {
    #[inline(always)]
    pub fn is_beside(self) -> bool {
        self.bits & BESIDE != 0
    }

    #[inline(always)]
    pub fn shape(self) -> Shape {
        Shape::from_tag((self.bits >> SHAPE_SHIFT & 3) as u8)
    }

    #[inline(always)]
    pub fn leaves_in(self, sectors: Sectors) -> bool {
        u32::from(sectors) >> self.tail_sector() & 1 == 1
    }

    #[inline(always)]
    pub fn tail_sector(self) -> u32 {
        self.bits >> TAIL_SHIFT & 15
    }
}

#[inline(always)]
const fn directions(sector: usize) -> u8 {
    (1 + 2 * (sector % 2) as u8).rotate_left(sector as u32 / 2)
}

/// For each set of exits, the sectors that do not conflict with it even at a corner.
static OPEN: [Sectors; 256] = {
    let (mut open, mut pair) = ([0; 256], 0);
    while pair < 256 * 16 {
        let (exits, sector) = (pair / 16, pair % 16);
        if Direction::conflicts(exits as u8, Direction::DIAGONALS) & directions(sector) == 0 {
            open[exits] |= 1 << sector;
        }
        pair += 1;
    }
    open
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sectors_give_way_to_the_heads_of_large_graphs() {
        let [east, west] = [0, 4].map(|number| Direction::new(number).bit());
        for (vertices, has_sectors) in [(1 << 21, true), ((1 << 21) + 1, false), (1 << 28, false)] {
            let layout = Layout::new(vertices);
            for head in [0, vertices as Vertex - 1] {
                let there = layout.edge(head, Shape::Searched, [east, west], false);
                let back = layout.edge(head, Shape::Searched, [west, east], true);
                assert_eq!((layout.head(there), there.shape()), (head, Shape::Searched));
                assert!(back.is_beside() && !there.is_beside());
                assert!(there.leaves_in(layout.open_after(there)));
                assert_eq!(back.leaves_in(layout.open_after(there)), !has_sectors);
            }
        }
    }
}
