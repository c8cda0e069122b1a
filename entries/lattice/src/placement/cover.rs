//! Shortest-path covers: the subgoals of an optimal subgoal graph.
//!
//! For any two states that a path joins, either the relation holds or a subgoal lies inside one of
//! their shortest paths. The *fringe* of a state is where that first fails on the way out from it.
//! A cover is grown until no state has a fringe (Uras 2019, section 3.3.6 and 4.6.5.1), or pruned
//! from the set of all states while none has (3.3.5).

use std::io;

use framework::bits::set_bits;
use framework::graph::Side;
use framework::scratch_pool::ScratchPool;
use framework::search::Search;
use framework::vertex_set::VertexSet;
use framework::{Vertex, progress};

use crate::lattice::condensation::completion_order;
use crate::lattice::graph::{LatticeGraph, Ticks};
use crate::reach::connect::{Reach, Relation};
use crate::reach::table::FreespaceTable;

/// So many states have their fringes covered side by side, unaware of each other's new subgoals.
/// It is fixed, so that the cover is the same for any number of threads.
const BATCH: usize = 256;
const SAMPLED_ROOTS: usize = 32;
/// About what a build takes for each step that searches from all states would try with no subgoals.
const SECONDS_A_STEP: f64 = 4e-9;

/// The relation to cover for.
#[derive(Clone, Copy)]
pub(crate) struct Cover<'a> {
    pub(crate) graph: &'a LatticeGraph,
    pub(crate) relation: &'a Relation,
    pub(crate) table: &'a FreespaceTable,
}

impl Cover<'_> {
    /// Warns of a long build, from the searches of a few roots.
    fn foresee(self) {
        let (graph, mut explorer) = (self.graph, Explorer::new(self));
        let none = VertexSet::new(graph.states());
        let sample = graph.scattered_states().filter(|&state| graph.has_edges(state));
        let visits = sample.take(SAMPLED_ROOTS).map(|root| {
            explorer.explore(&none, root, usize::MAX);
            explorer.visits.len()
        });
        let steps = (visits.sum::<usize>() * graph.most_steps()) as f64 / SAMPLED_ROOTS as f64;
        progress::foresee(steps * graph.vertices().count() as f64 * SECONDS_A_STEP, "lattice-scsg");
    }

    pub(crate) fn grow(self) -> io::Result<VertexSet> {
        self.foresee();
        let graph = self.graph;
        let mut subgoals = VertexSet::new(graph.states());
        let roots: Vec<Vertex> = graph.scattered_states().filter(|&s| graph.has_edges(s)).collect();
        let explorers = ScratchPool::new(|| Explorer::new(self));
        progress::stage("placing subgoals", roots.len())?;
        for batch in roots.chunks(BATCH) {
            let found = explorers.map_steps(batch, 16, |explorer, &root| {
                explorer.explore(&subgoals, root, usize::MAX);
                explorer.cover_fringe()
            });
            found?.into_iter().flatten().for_each(|state| _ = subgoals.insert(state));
        }
        Ok(subgoals)
    }

    pub(crate) fn prune(self) -> io::Result<VertexSet> {
        self.foresee();
        let Cover { graph, relation, .. } = self;
        let (order, mut subgoals) = (completion_order(graph)?, VertexSet::new(graph.states()));
        order.iter().for_each(|&state| _ = subgoals.insert(state));
        let (mut explorer, mut walker) = (Explorer::new(self), relation.walker(graph));
        let mut affected = Vec::new();
        progress::stage("placing subgoals", order.len())?;
        for state in order {
            progress::advance(1)?;
            // Only a root that reaches the state with no subgoal between can gain a fringe.
            affected.clear();
            relation.connect(graph, &mut walker, (Side::Backward, state), |root, cost| {
                affected.push((cost, root));
                !subgoals.contains(root)
            });
            affected.sort_unstable();
            subgoals.remove(state);
            if affected.iter().rev().any(|&(_, root)| explorer.explore(&subgoals, root, 1) > 0) {
                subgoals.insert(state);
            }
        }
        Ok(subgoals)
    }
}

/// What a search knows of the shortest paths to a state.
#[derive(Clone, Copy)]
struct Visit {
    state: Vertex,
    /// The backward steps along them.
    parents: u64,
    /// Whether none of them passes through a subgoal or a state of the fringe.
    is_bare: bool,
    /// The share of the uncovered fringe that lies beyond the state.
    load: f32,
}

/// Dijkstra's algorithm, until no bare state is left in its queue.
struct Explorer<'a> {
    cover: Cover<'a>,
    /// The parent field holds a state's place in `visits`.
    search: Search<Ticks>,
    visits: Vec<Visit>,
    /// The bare states, nearest first, each with whether it is in the fringe.
    bare: Vec<(u32, bool)>,
}

impl<'a> Explorer<'a> {
    fn new(cover: Cover<'a>) -> Self {
        let search = Search::new(cover.graph.states());
        Explorer { cover, search, visits: Vec::new(), bare: Vec::new() }
    }

    /// Finds the fringe of `root`, or the first `enough` states of it, and counts them.
    fn explore(&mut self, subgoals: &VertexSet, root: Vertex, enough: usize) -> usize {
        let Explorer { cover: Cover { graph, relation, table }, search, visits, bare } = self;
        let origin = graph.state(root);
        search.reset();
        search.relax(root, 0, 0, || 0);
        visits.clear();
        visits.push(Visit { state: root, parents: 0, is_bare: true, load: 0.0 });
        bare.clear();
        let (mut bare_in_queue, mut fringe) = (1, 0);
        while bare_in_queue > 0 && fringe < enough {
            let Some((state, cost)) = search.settle() else { break };
            let place = search.parent(state);
            let Visit { parents, mut is_bare, .. } = visits[place as usize];
            bare_in_queue -= i32::from(is_bare);
            if is_bare && state != root {
                // The relation holds for all its parents, or it would not be bare.
                let free = table.parents(origin, graph.state(state));
                let is_reachable = match relation.reach {
                    Reach::BoundedDistance => cost <= relation.bound.into() || parents & free != 0,
                    Reach::Freespace => parents & free != 0,
                    Reach::Canonical => parents & free & free.wrapping_neg() != 0,
                    Reach::Safe => parents == free,
                };
                bare.push((place, !is_reachable));
                fringe += usize::from(!is_reachable);
                is_bare = is_reachable && !subgoals.contains(state);
            }
            for (next, step) in graph.edges(Side::Forward, state) {
                let (cost, known) = (cost + Ticks::from(step.cost), search.cost(next));
                let visit = Visit { state: next, parents: 1 << step.undo, is_bare, load: 0.0 };
                if known == Ticks::MAX {
                    search.relax(next, cost, visits.len() as u32, || 0);
                    visits.push(visit);
                    bare_in_queue += i32::from(is_bare);
                } else if cost <= known {
                    let place = search.parent(next);
                    let old = visits[place as usize];
                    let new = match search.relax(next, cost, place, || 0) {
                        true => visit,
                        false => Visit {
                            parents: old.parents | visit.parents,
                            is_bare: old.is_bare && is_bare,
                            ..old
                        },
                    };
                    bare_in_queue += i32::from(new.is_bare) - i32::from(old.is_bare);
                    visits[place as usize] = new;
                }
            }
        }
        fringe
    }

    /// The places in `visits` of a visit's parents.
    fn parents(&self, place: u32) -> impl Iterator<Item = usize> + use<'a, '_> {
        let Visit { state, parents, .. } = self.visits[place as usize];
        let steps = self.cover.graph.steps(Side::Backward, self.cover.graph.heading(state));
        set_bits(parents)
            .map(move |i| self.search.parent(state.wrapping_add(steps[i].delta)) as usize)
    }

    /// New subgoals that cover the fringe: each time, the state with the greatest
    /// product of its load and its distance from the root.
    fn cover_fringe(&mut self) -> Vec<Vertex> {
        let (mut found, mut parents) = (Vec::new(), Vec::new());
        loop {
            self.bare.iter().for_each(|&(place, _)| self.visits[place as usize].load = 0.0);
            let (mut best, mut best_score) = (None, 0.0);
            for &(place, is_fringe) in self.bare.iter().rev() {
                let Visit { state, load, .. } = self.visits[place as usize];
                let score = load * self.search.cost(state) as f32;
                if score > best_score {
                    (best, best_score) = (Some(place), score);
                }
                if is_fringe || load > 0.0 {
                    parents.clear();
                    parents.extend(self.parents(place));
                    let share = if is_fringe { 1.0 } else { load } / parents.len() as f32;
                    parents.iter().for_each(|&parent| self.visits[parent].load += share);
                }
            }
            let Some(best) = best else { return found };
            found.push(self.visits[best as usize].state);
            let mut bare = std::mem::take(&mut self.bare);
            bare.retain(|&(place, _)| {
                let is_bare = place != best && self.parents(place).all(|p| self.visits[p].is_bare);
                self.visits[place as usize].is_bare = is_bare;
                is_bare
            });
            self.bare = bare;
        }
    }
}
