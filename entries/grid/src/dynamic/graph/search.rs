//! Jump point search on the graph. It only reads the graph, so that threads can search together,
//! and keeps the scans that it had to make until they can be handed over.

use framework::bits::set_bits;
use gppc::{Cell, Phase, Probe};

use super::buckets::{BucketQueue, NO_ITEM};
use super::edge_lists::Edge;
use super::{JumpGraph, JumpPoint, arrival, corner_of};
use crate::base::jump_points::exits;
use crate::dynamic::bits::LiveGrid;
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::bits::cell_search::EXACT_BELOW;
use crate::dynamic::instructions::with_best_instructions;
use crate::dynamic::work::Work;
use crate::geometry::{GridCost, Route};

/// A bucket of the queue is about a quarter of a move wide.
const BUCKET_SHIFT: u32 = 13;

/// The factor on the heuristic in weighted A*, in 1024ths.
#[derive(Clone, Copy)]
pub(in crate::dynamic) struct Weight(u32);

impl Weight {
    /// A little below a `ratio` above 1, since integer costs are not quite lengths.
    pub fn within(ratio: f64) -> Weight {
        Weight(((ratio * 1024.0).ceil() as u32 - 1).max(1024))
    }

    #[inline(always)]
    fn key(self, cost: u32, to_go: u32) -> u32 {
        (u64::from(cost) + ((u64::from(to_go) * u64::from(self.0)) >> 10)).min(u32::MAX.into())
            as u32
    }
}

pub(in crate::dynamic) struct Outcome {
    /// False if it found no path but there may be one, too long for 32-bit costs.
    pub is_conclusive: bool,
    pub expansions: u64,
    pub scan_work: Work,
}

#[derive(Clone, Copy)]
struct Visit {
    jump_point: JumpPoint,
    cost: u32,
    /// The number in the queue of the visit before this one.
    parent: u32,
}

/// The result of a scan that is not yet stored in the graph.
struct Scanned {
    jump_point: JumpPoint,
    result: (Bounds, Work),
    edges_end: usize,
}

/// The reusable state of the search.
pub(in crate::dynamic) struct GraphSearch {
    weight: Weight,
    /// The edges that leave the start and the goal.
    pub connections: [Vec<Edge>; 2],
    /// The least cost of each corner so far. Between searches, all are infinite.
    costs: Vec<u32>,
    queue: BucketQueue<Visit>,
    scanned: Vec<Scanned>,
    scanned_edges: Vec<Edge>,
}

impl GraphSearch {
    pub fn new(weight: Weight) -> GraphSearch {
        let (costs, scanned, scanned_edges) = Default::default();
        let (connections, queue) = (Default::default(), BucketQueue::new());
        GraphSearch { weight, connections, costs, queue, scanned, scanned_edges }
    }

    /// Hands over the scans made since the last call, and forgets them.
    pub fn drain_scans(&mut self, mut take: impl FnMut(JumpPoint, &[Edge], (Bounds, Work))) {
        let mut start = 0;
        for Scanned { jump_point, result, edges_end } in self.scanned.drain(..) {
            take(jump_point, &self.scanned_edges[start..edges_end], result);
            start = edges_end;
        }
        self.scanned_edges.clear();
    }

    /// Searches from `ends[from]`, whose connections are set and which has no diagonal-first path
    /// to the other end. `bound` gives a lower bound on a corner's distance to that end.
    #[inline(never)]
    pub fn find_path(
        &mut self,
        (grid, graph): (&LiveGrid, &JumpGraph),
        (ends, from): ([Cell; 2], usize),
        bound: impl Fn(usize) -> u32,
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> Outcome {
        probe.enter(Phase::Search);
        self.costs.resize(graph.cells.len(), u32::MAX);
        let (last, mut outcome) = with_best_instructions(
            #[inline(always)]
            || self.search((grid, graph), from, ends[1 - from], bound),
        );
        probe.expanded(outcome.expansions);
        probe.enter(Phase::Refine);
        let visits = self.queue.queued();
        if let Some(last) = visits.get(last as usize) {
            let mut route = Route::new(path, ends[1 - from]);
            for record in
                std::iter::successors(Some(last), |record| visits.get(record.item.parent as usize))
            {
                route.canonical_to(graph.cells[corner_of(record.item.jump_point)], false);
            }
            route.canonical_to(ends[from], false);
            if from == 0 {
                path.reverse();
            }
        } else {
            outcome.is_conclusive = visits.iter().all(|record| record.key < EXACT_BELOW);
        }
        visits.iter().for_each(|record| self.costs[corner_of(record.item.jump_point)] = u32::MAX);
        outcome
    }

    /// Returns the visit from which the best path goes straight to the target.
    #[inline(always)]
    fn search(
        &mut self,
        (grid, graph): (&LiveGrid, &JumpGraph),
        from: usize,
        target: Cell,
        bound: impl Fn(usize) -> u32,
    ) -> (u32, Outcome) {
        let GraphSearch { weight, connections, costs, queue, scanned, scanned_edges } = self;
        let (weight, cells) = (*weight, &graph.cells[..]);
        let costs = &mut costs[..cells.len()];
        macro_rules! to_go {
            ($corner:expr) => {
                u32::octile(cells[$corner], target).max(bound($corner))
            };
        }
        let mut least = EXACT_BELOW;
        for edge in &connections[from] {
            least = least.min(edge.cost + to_go!(corner_of(edge.end)));
        }
        // Weighted keys start above the least and fall towards it, so the buckets must span both.
        let span = weight.key(0, least) - least;
        queue.clear(least, BUCKET_SHIFT.max((span >> 10 | 1).ilog2()));

        let mut outcome = Outcome { is_conclusive: true, expansions: 0, scan_work: 0 };
        let (mut best, mut last) = (EXACT_BELOW, NO_ITEM);
        let (mut edges, mut parent, mut cost) = (&connections[from][..], NO_ITEM, 0);
        loop {
            for batch in edges.chunks(64) {
                // Which edges improve a cost is as good as random, so first they are found as bits.
                let mut improving = 0u64;
                for edge in batch.iter().rev() {
                    improving =
                        2 * improving + u64::from(cost + edge.cost < costs[corner_of(edge.end)]);
                }
                for edge in set_bits(improving).map(|bit| batch[bit]) {
                    let (corner, cost) = (corner_of(edge.end), cost + edge.cost);
                    costs[corner] = costs[corner].min(cost);
                    graph.prefetch(edge.end);
                    queue.push(
                        weight.key(cost, to_go!(corner)),
                        Visit { jump_point: edge.end, cost, parent },
                    );
                }
            }
            edges = loop {
                let Some((number, record)) = queue.pop_below(best) else { return (last, outcome) };
                let (jump_point, corner) =
                    (record.item.jump_point, corner_of(record.item.jump_point));
                if record.key >= best || costs[corner] != record.item.cost {
                    continue;
                }
                (parent, cost) = (number, record.item.cost);
                outcome.expansions += 1;
                let (reach, edges) = match graph.reach(jump_point) {
                    Some(reach) => (reach, graph.edges(jump_point)),
                    None => {
                        let (cell, start) = (cells[corner], scanned_edges.len());
                        let exits = exits(arrival(jump_point), grid.bits.corners(cell));
                        let result = graph.scan(grid, cell, exits, scanned_edges);
                        scanned.push(Scanned {
                            jump_point,
                            result,
                            edges_end: scanned_edges.len(),
                        });
                        outcome.scan_work += result.1;
                        (result.0, &scanned_edges[start..])
                    }
                };
                if !reach.overlaps(Bounds::of(target))
                    || !grid.bits.is_diagonal_first_clear(cells[corner], target)
                {
                    break edges;
                }
                (best, last) = (cost + u32::octile(cells[corner], target), number);
            };
        }
    }
}
