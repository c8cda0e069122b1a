//! Every corner's exact distances to a few landmarks, for the ALT heuristic (Goldberg and
//! Harrelson, *Computing the Shortest Path: A\* Search Meets Graph Theory*).
//!
//! A shortest path from any cell is diagonal-first through jump points, so a cell's distance is the
//! least over the successors that it has in all directions. A corner's jump points cover most of
//! those directions, and the rest take the list of an arrival that makes it no jump point.
//!
//! All upkeep waits in worklists, so it can stop anywhere, and go on after further changes.

mod distances;
mod place;
mod update;
mod worklist;

use gppc::Cell;

pub(super) use self::distances::Distances;
use self::distances::LANDMARKS;
use self::place::Placer;
use self::worklist::Worklist;
use crate::dynamic::bits::LiveGrid;
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::graph::edge_lists::{Edge, EdgeLists, Span};
use crate::dynamic::graph::{Corner, Event, JumpGraph, JumpPoint, corner_of};
use crate::dynamic::instructions::with_best_instructions;
use crate::dynamic::work::{self, Work};
use crate::geometry::GridCost;

/// About how many of a corner's four lists of successors are in use.
const LISTS_PER_CORNER: Work = 3;

pub(super) struct Landmarks {
    cells: Vec<Cell>,
    distances: Vec<Distances>,
    /// The edges into each corner, from those corners that are linked.
    predecessors: Vec<Span>,
    edge_lists: EdgeLists,
    is_linked: Vec<bool>,
    /// Corners whose successors are to be scanned.
    unscanned: Worklist,
    /// Corners whose successors may offer them shorter distances.
    improvable: Worklist,
    /// Corners that may offer their predecessors shorter distances.
    improved: Worklist,
    /// Corners with distances that no successor may bear out any longer.
    doubtful: Worklist,
    /// Corners that have lost distances. They become improvable once none is doubtful.
    orphans: Worklist,
    found: Vec<Edge>,
    placer: Placer,
}

impl Landmarks {
    /// No landmark yet, and every corner waiting.
    pub fn new(graph: &JumpGraph) -> Landmarks {
        let mut landmarks = Landmarks {
            cells: Vec::new(),
            distances: Vec::new(),
            predecessors: Vec::new(),
            edge_lists: EdgeLists::default(),
            is_linked: Vec::new(),
            unscanned: Worklist::default(),
            improvable: Worklist::default(),
            improved: Worklist::default(),
            doubtful: Worklist::default(),
            orphans: Worklist::default(),
            found: Vec::new(),
            placer: Placer::new(),
        };
        landmarks.make_room(graph.cells().len());
        (0..graph.cells().len() as Corner).for_each(|corner| landmarks.unscanned.push(corner));
        landmarks
    }

    /// About the work of scanning all corners, and that of placing all landmarks.
    pub fn prices(graph: &JumpGraph) -> [Work; 2] {
        let each = [LISTS_PER_CORNER * graph.usual_scan().0, LANDMARKS as Work * work::SETTLE];
        each.map(|price| price * graph.corners() as Work)
    }

    pub fn bytes(&self) -> u64 {
        (self.distances.len() * (size_of::<Distances>() + size_of::<Span>())) as u64
            + self.edge_lists.bytes()
    }

    pub fn count(&self) -> usize {
        self.cells.len()
    }

    /// Whether the distances are those of the graph.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.unscanned.len()
            + self.improvable.len()
            + self.improved.len()
            + self.doubtful.len()
            + self.orphans.len()
            == 0
    }

    #[inline]
    pub fn is_finished(&self) -> bool {
        self.is_exact() && self.placer.is_finished(self.cells.len())
    }

    /// Whether so much has changed that starting again is cheaper than mending.
    pub fn is_beyond_repair(&self) -> bool {
        !self.cells.is_empty() && self.unscanned.len() > self.distances.len() / 3 + 64
    }

    #[inline]
    pub fn note(&mut self, corner: Corner, event: Event) {
        if event == Event::Added {
            self.make_room(self.distances.len().max(corner as usize + 1));
            self.distances[corner as usize] = Distances::UNKNOWN;
        }
        self.placer.note(event);
        self.unscanned.push(corner);
    }

    /// Works on a current graph until finished or the `allowance` is spent. Returns the work done.
    pub fn upkeep(&mut self, grid: &LiveGrid, graph: &mut JumpGraph, allowance: Work) -> Work {
        with_best_instructions(
            #[inline(always)]
            || {
                let mut done = 0;
                while done < allowance
                    && let Some(step) = self.update(grid, graph)
                {
                    done += step;
                }
                while done < allowance && !self.placer.is_finished(self.cells.len()) {
                    done += self.place(grid, graph, allowance - done);
                }
                done
            },
        )
    }

    /// To be called before a jump point's edges in the graph are replaced by `new`.
    #[inline]
    pub fn relink(&mut self, graph: &JumpGraph, jump_point: JumpPoint, new: &[Edge]) {
        if !self.is_linked[corner_of(jump_point)] {
            return;
        }
        // A change cuts one stretch of a scan, so most edges before and after it stay.
        let old = graph.edges(jump_point);
        let before = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[before..], &new[before..]);
        let after =
            old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        for edge in &old[..old.len() - after] {
            let reversed = Edge { end: corner_of(jump_point) as Corner, cost: edge.cost };
            self.edge_lists.remove(&mut self.predecessors[corner_of(edge.end)], reversed);
        }
        self.link(corner_of(jump_point), &new[..new.len() - after]);
    }

    #[inline]
    fn link(&mut self, corner: usize, edges: &[Edge]) {
        for edge in edges {
            let reversed = Edge { end: corner as Corner, cost: edge.cost };
            self.edge_lists.push(&mut self.predecessors[corner_of(edge.end)], reversed);
        }
    }

    /// Each corner's distances.
    #[inline(always)]
    pub fn of_corners(&self) -> &[Distances] {
        &self.distances
    }

    /// The distances of a free cell, from the edges and the reach of a scan in all directions.
    #[inline]
    pub fn of_cell(&self, grid: &LiveGrid, cell: Cell, edges: &[Edge], reach: Bounds) -> Distances {
        with_best_instructions(
            #[inline(always)]
            || self.via(self.direct(grid, cell, reach), edges),
        )
    }

    /// The distances to those landmarks in `reach` to which the diagonal-first path is legal.
    #[inline(always)]
    fn direct(&self, grid: &LiveGrid, cell: Cell, reach: Bounds) -> Distances {
        let mut distances = Distances::UNKNOWN;
        for (distance, &landmark) in distances.0.iter_mut().zip(&self.cells) {
            if reach.overlaps(Bounds::of(landmark))
                && grid.bits.is_diagonal_first_clear(cell, landmark)
            {
                *distance = u32::octile(cell, landmark);
            }
        }
        distances
    }

    #[inline(always)]
    fn via(&self, mut distances: Distances, edges: &[Edge]) -> Distances {
        for edge in edges {
            distances = distances.or_via(&self.distances[corner_of(edge.end)], edge.cost);
        }
        distances
    }

    fn make_room(&mut self, corners: usize) {
        self.distances.resize(corners, Distances::UNKNOWN);
        self.predecessors.resize(corners, Span::EMPTY);
        self.is_linked.resize(corners, false);
        let Landmarks { unscanned, improvable, improved, doubtful, orphans, .. } = self;
        for list in [unscanned, improvable, improved, doubtful, orphans] {
            list.make_room(corners);
        }
    }
}
