//! Guesses from a few whole trees how many shortest paths pass each subgoal.

use std::io;

use framework::graph::Graph;
use framework::scratch_pool::ScratchPool;
use framework::search::Search;
use framework::{NO_VERTEX, Vertex, progress};

const SAMPLED_TREES: usize = 4;

pub(super) struct Sample {
    /// For each vertex, the pairs of vertices that it parts in those trees.
    pub importance: Vec<f32>,
    /// The greatest cost in them.
    pub depth: u32,
}

pub(super) fn sample_trees(graph: &Graph<u32>) -> io::Result<Sample> {
    let (vertices, samples) = (graph.len(), Vec::from_iter(0..SAMPLED_TREES));
    progress::stage("ranking subgoals", samples.len())?;
    let sample = |search: &mut Search<u32>, &sample: &usize| {
        let (mut pairs, mut sizes, mut depth) = (vec![0.0; vertices], vec![1.0; vertices], 0);
        let (first, mut order) = ((2 * sample + 1) * vertices / (2 * samples.len()), Vec::new());
        search.reset();
        for root in (first..vertices).chain(0..first) {
            search.relax(root as Vertex, 0, NO_VERTEX, || 0);
            while let Some((vertex, cost)) = search.settle() {
                order.push(vertex);
                depth = cost.max(depth);
                for arc in graph.get(vertex) {
                    if search.record(arc.head, cost.saturating_add(arc.cost), vertex) {
                        search.enqueue_exact(arc.head, cost.saturating_add(arc.cost));
                    }
                }
            }
            let all = order.len() as f32;
            for vertex in order.drain(..).rev() {
                let size: f32 = sizes[vertex as usize];
                pairs[vertex as usize] = size * (all + 1.0 - size);
                if let Some(above) = sizes.get_mut(search.parent(vertex) as usize) {
                    *above += size;
                }
            }
        }
        (pairs, depth)
    };
    let (mut sums, mut deepest) = (vec![0.0; vertices], 0);
    for (pairs, depth) in
        ScratchPool::new(|| Search::new(vertices)).map_steps(&samples, 1, sample)?
    {
        sums.iter_mut().zip(pairs).for_each(|(sum, pairs)| *sum += pairs);
        deepest = depth.max(deepest);
    }
    Ok(Sample { importance: sums, depth: deepest })
}
