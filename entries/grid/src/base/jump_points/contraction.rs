//! Contracts the jump-point graph (Uras's dissertation, 5.5.8).
//!
//! A shortest path of that graph need not be one of the grid. No query uses such a shortcut, so it
//! is left out. A hierarchy on subgoals tells which they are, exactly.

use std::io;

use framework::bidirectional::BidirectionalSearch;
use framework::contraction::{Contraction, Rules, contract};
use framework::effort::Effort;
use framework::graph::{OutArc, Side};
use framework::scratch_pool::ScratchPool;
use framework::{FastMap, Vertex, progress};
use gppc::GridMap;

use crate::base::Base;
use crate::base::shortcuts::Refine;
use crate::base::subgoals::Subgoals;
use crate::geometry::{GridCost, Shape};

/// Contracting takes about this long for each two arcs that meet at a vertex.
const SECONDS_A_PAIR_OF_ARCS: f64 = 2e-6;

pub(super) fn contract_jump_points<B: Base, C: GridCost>(
    map: &GridMap,
    refine: Refine,
) -> io::Result<(B, Contraction<C>)> {
    let points = B::new(map);
    let graph = points.graph()?;
    let arcs = graph.items().len() as f64;
    progress::foresee(SECONDS_A_PAIR_OF_ARCS * arcs * arcs / graph.len().max(1) as f64, "ch-sg");
    let (subgoals, on_subgoals) = Subgoals::contracted::<C>(map, Refine::None, &Effort::full())?;
    let subgoal_at: FastMap<_, Vertex> = subgoals.cells().iter().copied().zip(0..).collect();
    let subgoal_of = Vec::from_iter(points.cells().iter().map(|cell| subgoal_at[cell]));
    let pool = ScratchPool::new(|| BidirectionalSearch::new(subgoals.cells().len()));
    let is_shortest = |tail: Vertex, head: Vertex, cost: C| {
        let ends = [points.cell(tail), points.cell(head)];
        let [from, to] =
            [tail, head].map(|end| [OutArc { head: subgoal_of[end as usize], cost: C::ZERO }]);
        let heuristic = |side: Side, v| C::octile(subgoals.cell(v), ends[side.opposite() as usize]);
        let search = |searches: &mut BidirectionalSearch<C>| {
            searches.search_below(
                cost,
                &on_subgoals.hierarchy,
                [&from, &to],
                heuristic,
                |_, _, _| {},
            )
        };
        cost == C::octile(ends[0], ends[1]) || pool.with(search).is_none()
    };
    let mut contraction = contract(&graph, &OnlyShortest(is_shortest))?;
    let points = points.renumbered(&contraction.original);
    // A backward edge is kept at the end of its path.
    contraction.hierarchy.tag_leaves(Side::Backward, Shape::CardinalFirst as u8);
    refine.mark(&mut contraction.hierarchy, points.grid(), points.cells());
    Ok((points, contraction))
}

/// The rules of a directed graph that keeps only the shortcuts which pass a test.
struct OnlyShortest<F>(F);

impl<C, F: Fn(Vertex, Vertex, C) -> bool + Sync> Rules<C> for OnlyShortest<F> {
    fn directed(&self) -> bool {
        true
    }

    fn may_be_shortest(&self, tail: Vertex, head: Vertex, cost: C) -> bool {
        self.0(tail, head, cost)
    }
}

#[cfg(test)]
mod tests {
    use framework::contraction::Plain;
    use framework::hierarchy::Hierarchy;
    use gppc::{Classic, Track};
    use rand::{Rng, SeedableRng};

    use super::super::JumpPoints;
    use super::*;

    fn redundant_edges(map: &GridMap, points: &JumpPoints, hierarchy: &Hierarchy<u32>) -> usize {
        let mut oracle = Classic::oracle(map);
        let is_redundant = |&(_, tail, arc): &(Side, Vertex, OutArc<u32>)| {
            let (from, to) = (points.cell(tail), points.cell(arc.head));
            let shortest = Classic::shortest_length(map, &mut oracle, from, to).unwrap();
            arc.cost.length() > shortest + 1e-9
        };
        hierarchy.edges().filter(is_redundant).count()
    }

    #[test]
    fn every_shortcut_is_a_shortest_path_of_the_grid() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(0);
        let map = GridMap::from_fn(24, 24, |_, _| rng.random_bool(0.8)).unwrap();
        let (points, contraction) =
            JumpPoints::contracted(&map, Refine::None, &Effort::full()).unwrap();
        assert_eq!(redundant_edges(&map, &points, &contraction.hierarchy), 0);

        let plain = contract(&points.graph().unwrap(), &Plain { directed: true }).unwrap();
        assert!(redundant_edges(&map, &points.renumbered(&plain.original), &plain.hierarchy) > 0);
    }
}
