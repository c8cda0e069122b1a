//! Mends the distances after a change, for all landmarks at once.
//!
//! Shorter distances spread first, so that new corners have theirs. Then each distance that no
//! successor bears out is dropped, with all that rested on it, and found again. Costs are positive,
//! so distances cannot bear each other out in a circle, and what is left in the end is exact.

use super::distances::{FAR, LANDMARKS};
use super::{Distances, Landmarks};
use crate::base::jump_points::exits;
use crate::dynamic::bits::LiveGrid;
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::graph::{Corner, JumpGraph, arrival, jump_points};
use crate::dynamic::work::{self, Work};

impl Landmarks {
    /// Takes the next step, if any is waiting, and returns its work.
    #[inline(always)]
    pub(super) fn update(&mut self, grid: &LiveGrid, graph: &mut JumpGraph) -> Option<Work> {
        if let Some(corner) = self.unscanned.pop() {
            return Some(self.scan(grid, graph, corner));
        } else if let Some(corner) = self.improvable.pop() {
            self.improve(grid, graph, corner);
        } else if let Some(corner) = self.improved.pop() {
            self.spread(corner);
        } else if let Some(corner) = self.doubtful.pop() {
            self.verify(grid, graph, corner);
        } else if self.orphans.len() > 0 {
            std::mem::swap(&mut self.orphans, &mut self.improvable);
        } else {
            return None;
        }
        Some(work::PROPAGATE)
    }

    /// Makes a corner's successors known in all directions.
    fn scan(&mut self, grid: &LiveGrid, graph: &mut JumpGraph, corner: usize) -> Work {
        let cell = graph.cells()[corner];
        let directions =
            if graph.exists(corner) { directions(grid.bits.corners(cell)) } else { [0; 4] };
        let (mut found, mut done) = (std::mem::take(&mut self.found), work::SCAN);
        for (jump_point, exits) in jump_points(corner).zip(directions) {
            if graph.reach(jump_point).is_some() {
                continue;
            }
            found.clear();
            let result = (exits != 0).then(|| graph.scan(grid, cell, exits, &mut found));
            self.relink(graph, jump_point, &found);
            match result {
                Some(result) => graph.remember(jump_point, &found, result),
                None => graph.clear_edges(jump_point),
            }
            done += result.map_or(0, |(_, work)| work);
        }
        self.found = found;
        if !std::mem::replace(&mut self.is_linked[corner], true) {
            for jump_point in jump_points(corner) {
                self.link(corner, graph.edges(jump_point));
                done += graph.edges(jump_point).len() as Work * work::SCAN_EDGE;
            }
        }
        if !self.cells.is_empty() {
            self.improvable.push(corner as Corner);
            self.doubtful.push(corner as Corner);
        }
        done
    }

    /// The distances that a corner's successors give it.
    #[inline(always)]
    fn offered(&self, grid: &LiveGrid, graph: &JumpGraph, corner: usize) -> Distances {
        let mut distances = self.direct(grid, graph.cells()[corner], reach_of(graph, corner));
        for jump_point in jump_points(corner) {
            distances = self.via(distances, graph.edges(jump_point));
        }
        distances
    }

    #[inline(always)]
    fn improve(&mut self, grid: &LiveGrid, graph: &JumpGraph, corner: usize) {
        let improved = self.offered(grid, graph, corner).or_via(&self.distances[corner], 0);
        if improved.differs(&self.distances[corner]) {
            self.distances[corner] = improved;
            self.improved.push(corner as Corner);
        }
    }

    #[inline(always)]
    fn spread(&mut self, corner: usize) {
        let own = self.distances[corner];
        for edge in self.edge_lists.get(self.predecessors[corner]) {
            let other = &mut self.distances[edge.end as usize];
            let improved = other.or_via(&own, edge.cost);
            if improved.differs(other) {
                *other = improved;
                self.improved.push(edge.end);
            }
        }
    }

    #[inline(always)]
    fn verify(&mut self, grid: &LiveGrid, graph: &JumpGraph, corner: usize) {
        let (own, offered) = (self.distances[corner], self.offered(grid, graph, corner));
        let (mut kept, mut lost) = (own, Distances::UNKNOWN);
        for lane in 0..LANDMARKS {
            let is_lost = own.0[lane] < offered.0[lane];
            kept.0[lane] = if is_lost { FAR } else { own.0[lane] };
            lost.0[lane] = if is_lost { own.0[lane] } else { FAR };
        }
        if kept.differs(&own) {
            self.distances[corner] = kept;
            self.orphans.push(corner as Corner);
            for edge in self.edge_lists.get(self.predecessors[corner]) {
                if self.distances[edge.end as usize].rest_on(&lost, edge.cost) {
                    self.doubtful.push(edge.end);
                }
            }
        }
    }
}

/// A box round the reach of all of a corner's successors.
#[inline(always)]
pub(super) fn reach_of(graph: &JumpGraph, corner: usize) -> Bounds {
    let mut reach = Bounds::EMPTY;
    for jump_point in jump_points(corner) {
        reach.include(graph.reach(jump_point).unwrap_or(Bounds::EMPTY));
    }
    reach
}

/// The directions that each of a corner's four lists covers. Where all four arrivals make jump
/// points, no direction is left over.
fn directions(corners: u8) -> [u8; 4] {
    let turning = |arrival| Some(exits(arrival, corners)).filter(|exits| exits.count_ones() > 1);
    let mut lists = [0, 1, 2, 3].map(|list| turning(arrival(list)).unwrap_or(0));
    let left_over = !lists.iter().fold(corners, |covered, exits| covered | exits);
    if let Some(unused) = lists.iter_mut().find(|exits| **exits == 0) {
        *unused = left_over;
    }
    lists
}
