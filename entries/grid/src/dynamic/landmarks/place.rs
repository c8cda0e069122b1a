//! Places landmarks one by one, each as far from the others as can be, and finds the distances to
//! each by Dijkstra's algorithm.

use gppc::Cell;

use super::distances::{FAR, LANDMARKS};
use super::update::reach_of;
use super::{Distances, Landmarks};
use crate::dynamic::bits::LiveGrid;
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::graph::buckets::BucketQueue;
use crate::dynamic::graph::{Corner, Event, JumpGraph};
use crate::dynamic::work::{self, Work};
use crate::geometry::GridCost;

/// A component with less than one in so many corners gets no landmark.
const LEAST_SHARE: usize = 32;
const MOST_ATTEMPTS: u64 = 3 * LANDMARKS as u64;
/// A bucket is narrower than a move, so no corner is settled twice.
const BUCKET_SHIFT: u32 = 15;
/// The work of a pass over the corners, for each of them.
const PASS: Work = 8;

pub(super) struct Placer {
    attempts: u64,
    /// The corners that have come or gone since the first landmark was placed.
    turnover: usize,
    /// The landmark whose search is under way, and how many corners that has settled.
    root: Option<(Cell, usize)>,
    costs: Vec<u32>,
    queue: BucketQueue<Corner>,
}

impl Placer {
    pub fn new() -> Placer {
        Placer {
            attempts: 0,
            turnover: 0,
            root: None,
            costs: Vec::new(),
            queue: BucketQueue::new(),
        }
    }

    pub fn is_finished(&self, landmarks: usize) -> bool {
        !self.is_outdated()
            && self.root.is_none()
            && (landmarks == LANDMARKS || self.attempts >= MOST_ATTEMPTS)
    }

    /// Whether the map has become so different that the landmarks should be placed again.
    fn is_outdated(&self) -> bool {
        self.turnover > self.costs.len()
    }

    #[inline]
    pub fn note(&mut self, event: Event) {
        self.turnover += usize::from(event != Event::Affected);
        if self.root.take().is_some() {
            self.attempts -= 1;
        }
    }
}

impl Landmarks {
    /// Works towards the next landmark while the distances are exact, and returns the work done.
    #[inline(always)]
    pub(super) fn place(&mut self, grid: &LiveGrid, graph: &JumpGraph, allowance: Work) -> Work {
        let pass = 1 + PASS * self.distances.len() as Work;
        if self.placer.is_outdated() {
            self.cells.clear();
            self.distances.fill(Distances::UNKNOWN);
            (self.placer.attempts, self.placer.turnover, self.placer.root) = (0, 0, None);
        }
        let Placer { root: Some((root, settled)), costs, queue, .. } = &mut self.placer else {
            self.begin_search(grid, graph);
            return pass;
        };
        let mut done = 0;
        while let Some((_, record)) = queue.pop_below(FAR) {
            if costs[record.item as usize] != record.key {
                continue;
            }
            for edge in self.edge_lists.get(self.predecessors[record.item as usize]) {
                if record.key + edge.cost < costs[edge.end as usize] {
                    costs[edge.end as usize] = record.key + edge.cost;
                    queue.push(record.key + edge.cost, edge.end);
                }
            }
            (*settled, done) = (*settled + 1, done + work::SETTLE);
            if done >= allowance {
                return done;
            }
        }
        if *settled >= graph.corners() / LEAST_SHARE {
            for (distances, &cost) in self.distances.iter_mut().zip(&*costs) {
                distances.0[self.cells.len()] = cost;
            }
            self.cells.push(*root);
        }
        self.placer.root = None;
        done + pass
    }

    /// Draws a corner. If no landmark can be reached from it, its component is given a turn, and
    /// otherwise the corner that is furthest from all landmarks is taken.
    #[inline(always)]
    fn begin_search(&mut self, grid: &LiveGrid, graph: &JumpGraph) {
        let Placer { attempts, root, costs, queue, .. } = &mut self.placer;
        *attempts += 1;
        let corners = self.distances.len();
        costs.clear();
        costs.resize(corners, FAR);
        // Multiples of the golden ratio spread evenly.
        let drawn = ((*attempts * 0x9e37_79b9 % (1 << 32) * corners as u64) >> 32) as usize;
        let Some(mut chosen) =
            (drawn..corners).chain(0..drawn).find(|&corner| graph.exists(corner))
        else {
            return;
        };
        let mut furthest = self.distances[chosen].nearest();
        for (corner, distances) in self.distances.iter().enumerate() {
            if (furthest + 1..FAR).contains(&distances.nearest()) {
                (chosen, furthest) = (corner, distances.nearest());
            }
        }
        let landmark = graph.cells()[chosen];
        *root = Some((landmark, 0));
        queue.clear(0, BUCKET_SHIFT);
        for (corner, &cell) in graph.cells().iter().enumerate() {
            if reach_of(graph, corner).overlaps(Bounds::of(landmark))
                && grid.bits.is_diagonal_first_clear(cell, landmark)
            {
                costs[corner] = u32::octile(cell, landmark);
                queue.push(costs[corner], corner as Corner);
            }
        }
    }
}
