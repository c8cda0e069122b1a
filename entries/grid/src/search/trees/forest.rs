//! Grows trees of subgoals: first one that spans each component, and then ever smaller ones.
//!
//! A tree stops growing where earlier trees already give a path to its root that is nearly as short.
//! That is Akiba, Iwata and Yoshida's pruning, in *Fast Exact Shortest-Path Distance Queries on Large
//! Networks by Pruned Landmark Labeling*, with a tolerance.

use std::io;

use framework::graph::Graph;
use framework::memory::{prefetch, prefetch_lines};
use framework::search::Search;
use framework::sort;
use framework::{NO_VERTEX, Vertex, progress};

use super::branches::Branches;
use super::graphs::CARDINAL;
use super::label::{FAR, Label, SLOTS, SPANNING};
use super::tree::{Member, Root, Tree};

/// No tree is rooted nearer than this to another's root.
const LEAST_GAP: f32 = 12.0 * CARDINAL;
/// Each round takes the roots whose priority is at least this share of the highest.
const ROUND_SHARE: f32 = 0.7;

pub(super) struct Forest<'a> {
    graph: &'a Graph<u32>,
    /// The cost of 1 in a label.
    unit: u32,
    labels: Vec<Label>,
    last_names: [u16; SLOTS],
    /// The subgoals of all trees so far.
    size: usize,
    search: Search<u32>,
}

impl Forest<'_> {
    pub fn new(graph: &Graph<u32>, unit: u32) -> Forest<'_> {
        let (labels, search) = (vec![Label::EMPTY; graph.len()], Search::new(graph.len()));
        Forest { graph, unit, labels, last_names: [0; SLOTS], size: 0, search }
    }

    /// Hands over each tree as it is grown. Roots are taken by their importance times their distance
    /// from the nearest root so far.
    pub fn grow(mut self, importance: &[f32], mut take: impl FnMut(Tree)) -> io::Result<()> {
        progress::stage("growing trees", importance.len())?;
        let mut waiting = Vec::from_iter((0..).zip(importance.iter().map(|pairs| pairs.sqrt())));
        sort::by_key(&mut waiting, |item| !sort::float_key(item.1.into()));
        for &(root, _) in &waiting {
            if self.labels[root as usize].costs[SPANNING] == FAR {
                take(self.plant(root)?);
            }
        }
        let mut threshold = f32::INFINITY;
        while !waiting.is_empty() {
            let (mut kept, mut highest) = (0, 0f32);
            for next in 0..waiting.len() {
                let (root, weight) = waiting[next];
                let gap = self.gap(root);
                if gap >= LEAST_GAP && weight * gap < threshold {
                    waiting[kept] = waiting[next];
                    (kept, highest) = (kept + 1, highest.max(weight * gap));
                } else if gap >= LEAST_GAP && Branches::can_hold(self.size + importance.len()) {
                    take(self.plant(root)?);
                }
            }
            progress::advance(waiting.len() - kept)?;
            waiting.truncate(kept);
            threshold = highest * ROUND_SHARE;
        }
        Ok(())
    }

    /// How far a subgoal is from the nearest root, or nothing if it can join no more trees.
    fn gap(&self, vertex: Vertex) -> f32 {
        let label = &self.labels[vertex as usize];
        let gap = if label.is_full() { 0 } else { label.costs.into_iter().fold(FAR, i16::min) };
        f32::from(gap) * self.unit as f32
    }

    /// Grows a tree over the subgoals that gain from it, and enters it in their labels.
    fn plant(&mut self, vertex: Vertex) -> io::Result<Tree> {
        progress::check()?;
        let Forest { graph, labels, search, .. } = self;
        let root = Root::new(labels[vertex as usize], self.unit);
        let (mut members, mut free) = (Vec::new(), [0u32; SLOTS]);
        search.reset();
        search.relax(vertex, 0, NO_VERTEX, || 0);
        while let Some((vertex, cost)) = search.settle() {
            let label = &labels[vertex as usize];
            if !members.is_empty() && !root.helps(label, cost) {
                continue;
            }
            (0..SLOTS).for_each(|slot| free[slot] += u32::from(label.costs[slot] == FAR));
            members.push(Member { vertex, parent: search.parent(vertex), cost });
            for arc in graph.get(vertex) {
                let cost = cost.saturating_add(arc.cost);
                if search.record(arc.head, cost, vertex) {
                    search.enqueue_exact(arc.head, cost);
                    // The search would otherwise spend most of its time waiting for these.
                    prefetch(&labels[arc.head as usize]);
                    prefetch_lines::<2, _>(graph.get(arc.head), 0);
                }
            }
        }
        // The first of the emptiest slots, which for a component's first tree is `SPANNING`.
        let slot = (0..SLOTS).rev().max_by_key(|&slot| free[slot]).unwrap_or(SPANNING);
        self.last_names[slot] = self.last_names[slot].wrapping_add(1);
        self.size += members.len();
        let tree = Tree { root, slot, name: self.last_names[slot], members };
        for member in &tree.members {
            tree.enter(&mut labels[member.vertex as usize], member.cost);
        }
        Ok(tree)
    }
}
