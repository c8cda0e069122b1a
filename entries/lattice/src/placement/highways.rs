//! Subgoals where shortest paths run, which is what makes near-optimal paths nearly optimal.
//!
//! Access subgoals end up in awkward corners, since those states are the hardest to reach, and a
//! path through them swerves. Here states are ranked by their traffic in a sample of shortest-path
//! trees, and the busiest become subgoals, a short drive apart.

use std::io;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use framework::graph::Side;
use framework::scratch_pool::ScratchPool;
use framework::search::Search;
use framework::vertex_set::VertexSet;
use framework::{NO_VERTEX, Vertex, progress};

use crate::lattice::components::Components;
use crate::lattice::graph::{LatticeGraph, Ticks};
use crate::reach::connect::Relation;

/// The most states in one tree.
const TREE_STATES: usize = 200_000;
/// About how many steps all trees try from one state. A richer set of primitives gets fewer
/// trees, and needs fewer, since it swerves at less cost.
const STEPS_PER_STATE: usize = 40;
const LEAST_TREES: usize = 8;
/// A sparing build grows one tree for each state, and takes this share of the highways.
pub(crate) const SPARING_SHARE: f64 = 0.3;

/// Makes `share` of the largest component subgoals, or fewer if `spacing` relates the rest to them.
pub(crate) fn busiest_states(
    graph: &LatticeGraph,
    components: &Components,
    spacing: &Relation,
    share: f64,
    is_sparing: bool,
) -> io::Result<Vec<Vertex>> {
    let is_inside = |&state: &Vertex| graph.has_edges(state) && !components.is_minor(state);
    let mut states: Vec<Vertex> = graph.scattered_states().filter(is_inside).collect();
    let (share, trees_per_state) = match is_sparing {
        true => (share * SPARING_SHARE, 1),
        false => (share, (STEPS_PER_STATE / graph.most_steps().max(1)).clamp(2, 10)),
    };
    let wanted = (states.len() as f64 * share) as usize;
    if wanted == 0 {
        return Ok(Vec::new());
    }
    let traffic = traffic(graph, &states, trees_per_state)?;
    states.sort_by_cached_key(|&state| !traffic[state as usize].load(Relaxed));
    let (mut walker, mut near) = (spacing.walker(graph), VertexSet::new(graph.states()));
    let is_apart = |&state: &Vertex| {
        let is_apart = !near.contains(state);
        for side in Side::BOTH.into_iter().filter(|_| is_apart) {
            spacing.connect(graph, &mut walker, (side, state), |other, _| {
                near.insert(other);
                true
            });
        }
        is_apart
    };
    let states = states.into_iter().filter(is_apart).take(wanted);
    states.map(|state| progress::check().map(|()| state)).collect()
}

/// For each state, the sum over the trees of the square root of its number of descendants. The
/// root keeps one tree's trunk from outweighing a state that many trees use.
fn traffic(
    graph: &LatticeGraph,
    states: &[Vertex],
    trees_per_state: usize,
) -> io::Result<Vec<AtomicU32>> {
    let trees = LEAST_TREES.max(trees_per_state * states.len().div_ceil(TREE_STATES));
    let roots: Vec<_> = Side::BOTH.into_iter().cycle().zip(states).take(trees).collect();
    let traffic: Vec<AtomicU32> = (0..graph.states()).map(|_| AtomicU32::new(0)).collect();
    let workers = ScratchPool::new(|| Search::<Ticks>::new(graph.states()));
    progress::stage("finding highways", roots.len())?;
    workers.map_steps(&roots, 1, |search, &(side, &root)| {
        // Each state with its parent's place in this list, and its descendants.
        let mut tree: Vec<(Vertex, u32, u32)> = Vec::new();
        search.reset();
        search.relax(root, 0, NO_VERTEX, || 0);
        while let Some((state, cost)) = search.settle().filter(|_| tree.len() < TREE_STATES) {
            for (next, step) in graph.edges(side, state) {
                search.relax(next, cost + Ticks::from(step.cost), tree.len() as u32, || 0);
            }
            tree.push((state, search.parent(state), 0));
        }
        while let Some((state, parent, descendants)) = tree.pop().filter(|_| !tree.is_empty()) {
            tree[parent as usize].2 += descendants + 1;
            traffic[state as usize].fetch_add(descendants.isqrt(), Relaxed);
        }
    })?;
    Ok(traffic)
}
