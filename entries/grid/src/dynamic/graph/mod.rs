//! A jump-point graph (Uras's dissertation, 5.4.3) that remembers the successors which scans have
//! found, and forgets those that a change may have altered.
//!
//! A change only marks its chunk. Once [`JumpGraph::repair`] has caught up, the corners are those of
//! the map, and every list of successors that is known is what a scan would find.

pub(super) mod buckets;
pub(super) mod edge_lists;
mod repair;
mod scan;
mod search;

use framework::memory::{prefetch, zeroed};
use gppc::Cell;

use self::edge_lists::{Edge, EdgeLists, Span};
pub(super) use self::repair::Event;
pub(super) use self::search::{GraphSearch, Outcome, Weight};
use crate::base::vertices::row_order;
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::bits::{CHUNK, EAST, LiveGrid};
use crate::dynamic::work::Work;
use crate::geometry::{Direction, Rows};

/// The number of a subgoal: a free cell at a convex corner of an obstacle.
pub(super) type Corner = u32;

/// Four times a corner's number, plus the [`arrival`] by which a path enters it.
pub(super) type JumpPoint = u32;

#[inline(always)]
pub(super) fn corner_of(jump_point: JumpPoint) -> usize {
    jump_point as usize / 4
}

#[inline(always)]
pub(super) fn arrival(jump_point: JumpPoint) -> Direction {
    Direction::new(jump_point % 4 * 2)
}

#[inline(always)]
pub(super) fn jump_points(corner: usize) -> std::ops::Range<JumpPoint> {
    4 * corner as JumpPoint..4 * corner as JumpPoint + 4
}

#[derive(Clone, Copy)]
#[repr(align(16))]
struct Successors {
    /// These stay when they are forgotten, so that a new scan can be compared with them.
    edges: Span,
    /// A box round the cells on which they depend. It is empty unless they are known.
    reach: Bounds,
}

/// A corner as its chunk lists it, with a box round the reach of its successors.
#[derive(Clone, Copy)]
struct Member {
    corner: Corner,
    reach: Bounds,
}

/// The default is no graph at all: it has no chunks, and is never current.
#[derive(Default)]
pub(super) struct JumpGraph {
    width: u32,
    chunks_across: usize,
    /// For each cardinal direction, the cells at which a jump ends: jump points and blocked cells.
    stops: [Rows; 4],
    corner_cells: Rows,
    /// Has a meaning only at corners.
    corner_at: Vec<Corner>,
    cells: Vec<Cell>,
    /// Each corner's place among its chunk's members.
    places: Vec<u32>,
    successors: Vec<Successors>,
    edge_lists: EdgeLists,
    /// The numbers of corners that are gone, to be used again.
    removed: Vec<Corner>,
    members: Vec<Vec<Member>>,
    /// Boxes round the reach of all the members of each chunk, and of each row of chunks.
    chunk_reach: Vec<Bounds>,
    row_reach: Vec<Bounds>,
    /// For each chunk, a box round the cells that have flipped since it was repaired.
    flipped: Vec<Bounds>,
    dirty_chunks: Vec<u32>,
    /// How many lists of successors are known, and how many have ever been forgotten.
    pub known: u64,
    pub forgotten: u64,
    /// A running mean of the work of a scan and of the edges that it finds, times [`MEAN_OF`].
    scan_totals: [u64; 2],
}

const MEAN_OF: u64 = 256;
const FIRST_SCAN_TOTALS: [u64; 2] = [500 * MEAN_OF, 5 * MEAN_OF];

impl JumpGraph {
    /// A graph with no corner, and the whole map waiting for repair. None if memory is refused.
    pub fn new(grid: &LiveGrid) -> JumpGraph {
        let (width, height) = (grid.bits.width(), grid.bits.height());
        let (chunks_across, chunks_down) = (width.div_ceil(CHUNK), height.div_ceil(CHUNK));
        let chunks = chunks_across * chunks_down;
        let Ok(corner_at) = zeroed(width * height) else { return JumpGraph::default() };
        let whole_chunk = |chunk: usize| {
            let (x, y) = (chunk % chunks_across * CHUNK, chunk / chunks_across * CHUNK);
            let last =
                Cell::new((x + CHUNK).min(width) as i16 - 1, (y + CHUNK).min(height) as i16 - 1);
            Bounds::between(Cell::new(x as i16, y as i16), last)
        };
        JumpGraph {
            width: width as u32,
            chunks_across,
            stops: [0, 2, 4, 6].map(|number| Rows::empty(&grid.bits, Direction::new(number))),
            corner_cells: Rows::empty(&grid.bits, EAST),
            corner_at,
            cells: Vec::new(),
            places: Vec::new(),
            successors: Vec::new(),
            edge_lists: EdgeLists::default(),
            removed: Vec::new(),
            members: vec![Vec::new(); chunks],
            chunk_reach: vec![Bounds::EMPTY; chunks],
            row_reach: vec![Bounds::EMPTY; chunks_down],
            flipped: (0..chunks).map(whole_chunk).collect(),
            dirty_chunks: (0..chunks as u32).collect(),
            known: 0,
            forgotten: 0,
            scan_totals: FIRST_SCAN_TOTALS,
        }
    }

    pub fn bytes(&self) -> u64 {
        let for_each_corner = size_of::<(Cell, u32, Member)>() + 4 * size_of::<Successors>();
        let bitmaps = 5 * self.corner_at.len() / 8;
        let tables = size_of_val(&self.corner_at[..]) + self.cells.len() * for_each_corner;
        (bitmaps + tables) as u64 + self.edge_lists.bytes()
    }

    /// Whether the graph is that of the map as it stands.
    #[inline]
    pub fn is_current(&self) -> bool {
        self.dirty_chunks.is_empty() && self.is_kept()
    }

    #[inline]
    pub fn is_kept(&self) -> bool {
        !self.members.is_empty()
    }

    pub fn chunks(&self) -> usize {
        self.members.len()
    }

    pub fn dirty_chunks(&self) -> usize {
        self.dirty_chunks.len()
    }

    pub fn corners(&self) -> usize {
        self.cells.len() - self.removed.len()
    }

    /// The usual work of a scan, and the edges that it finds.
    pub fn usual_scan(&self) -> (Work, u64) {
        let [work, edges] = if self.is_kept() { self.scan_totals } else { FIRST_SCAN_TOTALS };
        (work / MEAN_OF, edges.div_ceil(MEAN_OF))
    }

    /// The cell of each corner, those that are gone included.
    #[inline(always)]
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// A box round the cells on which a jump point's successors depend, if they are known.
    #[inline(always)]
    pub fn reach(&self, jump_point: JumpPoint) -> Option<Bounds> {
        Some(self.successors[jump_point as usize].reach).filter(|&reach| reach != Bounds::EMPTY)
    }

    /// What the last scan from a jump point found, whether or not that still holds.
    #[inline(always)]
    pub fn edges(&self, jump_point: JumpPoint) -> &[Edge] {
        self.edge_lists.get(self.successors[jump_point as usize].edges)
    }

    #[inline(always)]
    fn prefetch(&self, jump_point: JumpPoint) {
        prefetch(&self.successors[jump_point as usize]);
    }

    /// Keeps the result of a scan from a jump point whose successors are not known.
    #[inline]
    pub fn remember(
        &mut self,
        jump_point: JumpPoint,
        edges: &[Edge],
        (reach, work): (Bounds, Work),
    ) {
        let successors = &mut self.successors[jump_point as usize];
        self.edge_lists.replace(&mut successors.edges, edges);
        successors.reach = reach;
        let corner = corner_of(jump_point);
        let (cell, chunk) = (self.cells[corner], self.chunk_of(self.cells[corner]));
        self.members[chunk][self.places[corner] as usize].reach.include(reach);
        self.chunk_reach[chunk].include(reach);
        self.row_reach[cell.y as usize / CHUNK].include(reach);
        self.known += 1;
        for (total, sample) in self.scan_totals.iter_mut().zip([work, edges.len() as u64]) {
            *total = *total - *total / MEAN_OF + sample;
        }
    }

    /// Empties a list that is not known.
    #[inline]
    pub fn clear_edges(&mut self, jump_point: JumpPoint) {
        self.edge_lists.replace(&mut self.successors[jump_point as usize].edges, &[]);
    }

    /// The corner on a cell, if there is one.
    #[inline(always)]
    pub fn corner(&self, cell: Cell) -> Option<Corner> {
        let is_corner = self.corner_cells.contains(self.corner_cells.position(cell));
        is_corner.then(|| self.corner_at[self.row_order(cell)])
    }

    /// Whether a corner's number is in use.
    #[inline]
    pub fn exists(&self, corner: usize) -> bool {
        self.corner(self.cells[corner]) == Some(corner as Corner)
    }

    #[inline(always)]
    fn jump_point(&self, cell: Cell, arrival: Direction) -> JumpPoint {
        4 * self.corner_at[self.row_order(cell)] + arrival.number() as u32 / 2
    }

    #[inline(always)]
    fn row_order(&self, cell: Cell) -> usize {
        row_order(cell, self.width) as usize
    }

    #[inline(always)]
    fn chunk_of(&self, cell: Cell) -> usize {
        cell.y as usize / CHUNK * self.chunks_across + cell.x as usize / CHUNK
    }
}
