//! Grows the trees: first one that spans each component, and then ever smaller ones.
//!
//! A tree stops growing where earlier trees already give a path to its root that is nearly as short.
//! That is Akiba, Iwata and Yoshida's pruning, in *Fast Exact Shortest-Path Distance Queries on Large
//! Networks by Pruned Landmark Labeling*, with a tolerance.

use std::io;

use framework::csr::Csr;
use framework::graph::{Graph, OutArc, Side};
use framework::scratch_pool::ScratchPool;
use framework::search::Search;
use framework::{NO_VERTEX, Vertex, progress};
use gppc::Cell;

use super::branches::Branches;
use super::importance::sample_trees;
use super::label::{FAR, Label, SLOTS, SPANNING};
use super::layout::Layout;
use crate::base::subgoals::Subgoals;
use crate::base::{Base, Connections};
use crate::geometry::{GridCost, Sightlines};

/// Costs are divided by this, so that the longest path of any map fits 32 bits.
const COARSENING: u32 = 2048;
const CARDINAL: f32 = (u32::CARDINAL / COARSENING) as f32;

/// A vertex joins a tree if its path to the root is now longer than this many times the shortest,
/// plus the slack. The tolerance rises as the root's label fills, which keeps slots for later.
const LEAST_STRETCH: f32 = 1.1;
const STRETCH_WHEN_FULL: f32 = 1.3;
const SLACK: f32 = 8.0 * CARDINAL;
/// No tree is rooted nearer than this to another's root.
const LEAST_GAP: f32 = 4.0 * CARDINAL;
/// Each round takes the roots whose priority is at least this share of the highest.
const ROUND_SHARE: f32 = 0.7;

struct Forest<'a> {
    graph: Graph<u32>,
    /// The arcs from each subgoal to the anchors that connect to it.
    to_anchors: Graph<u32>,
    /// The cost of 1 in a label.
    unit: u32,
    subgoal_labels: Vec<Label>,
    anchor_labels: Vec<Label>,
    places: Vec<[u32; SLOTS]>,
    layout: Layout<'a>,
    last_names: [u16; SLOTS],
    search: Search<u32>,
    /// The subgoals of the tree at hand, parents first, and the anchors next to them.
    members: Vec<Vertex>,
    reached: Vec<u32>,
    /// For each anchor, its cost in that tree and its parent, packed. Otherwise all ones.
    offers: Vec<u64>,
}

/// The label of each anchor, its place in each of its trees, and the trees' paths.
pub(super) fn grow(
    (subgoals, sightlines): (&Subgoals, &Sightlines),
    anchors: &[Cell],
) -> io::Result<(Vec<Label>, Vec<[u32; SLOTS]>, Branches)> {
    let coarse = |arc: &OutArc<u32>| OutArc { cost: arc.cost.div_ceil(COARSENING), ..*arc };
    let (graph, vertices) = (subgoals.graph()?.map(coarse), subgoals.cells.len());
    progress::stage("connecting anchors", anchors.len())?;
    let connect = |found: &mut Connections<u32>, &anchor: &Cell| {
        subgoals.connect(Side::Forward, anchor, found);
        found.arcs.clone()
    };
    let arcs = ScratchPool::new(Connections::default).map_steps(anchors, 256, connect)?;
    let reversed = (0..).zip(&arcs).flat_map(|(head, arcs)| {
        arcs.iter().map(move |arc| (arc.head, OutArc { head, ..coarse(arc) }))
    });
    let to_anchors = Csr::grouped(vertices, reversed);
    let (importance, depth) = sample_trees(&graph)?;
    let longest_arc = to_anchors.items().iter().map(|arc| arc.cost).max().unwrap_or(0);
    // No cost is more than twice a tree's depth and an arc, and two of them must add up.
    let unit = (depth / 2 + longest_arc / 4) / (FAR as u32 / 8) + 1;
    let mut forest = Forest {
        graph,
        to_anchors,
        unit,
        subgoal_labels: vec![Label::EMPTY; vertices],
        anchor_labels: vec![Label::EMPTY; anchors.len()],
        places: vec![[Branches::NOWHERE; SLOTS]; anchors.len()],
        layout: Layout::new(subgoals, sightlines),
        last_names: [0; SLOTS],
        search: Search::new(vertices),
        members: Vec::new(),
        reached: Vec::new(),
        offers: vec![u64::MAX; anchors.len()],
    };
    forest.plant_all(&importance)?;
    Ok((forest.anchor_labels, forest.places, forest.layout.branches.finish()))
}

impl Forest<'_> {
    /// Roots are taken by their importance times their distance from the nearest root so far.
    fn plant_all(&mut self, importance: &[f32]) -> io::Result<()> {
        progress::stage("growing trees", importance.len())?;
        let mut waiting: Vec<(Vertex, f32)> =
            (0..).zip(importance.iter().map(|pairs| pairs.sqrt())).collect();
        waiting.sort_by(|a, b| b.1.total_cmp(&a.1));
        for &(root, _) in &waiting {
            if self.subgoal_labels[root as usize].costs[SPANNING] == FAR {
                self.explore(root)?;
                self.plant(SPANNING);
            }
        }
        let mut threshold = f32::INFINITY;
        while !waiting.is_empty() && self.layout.branches.has_room(importance.len()) {
            let (mut kept, mut highest) = (0, 0f32);
            for next in 0..waiting.len() {
                let (root, weight) = waiting[next];
                let label = &self.subgoal_labels[root as usize];
                let gap =
                    if label.is_full() { 0 } else { label.costs.into_iter().fold(FAR, i16::min) };
                let gap = f32::from(gap) * self.unit as f32;
                if gap >= LEAST_GAP && weight * gap < threshold {
                    (waiting[kept], kept, highest) =
                        (waiting[next], kept + 1, highest.max(weight * gap));
                } else if gap >= LEAST_GAP && self.layout.branches.has_room(importance.len()) {
                    self.explore(root)?;
                    self.plant(self.emptiest_slot());
                }
            }
            progress::advance(waiting.len() - kept)?;
            waiting.truncate(kept);
            threshold = highest * ROUND_SHARE;
        }
        Ok(())
    }

    /// Finds the subgoals and the anchors that would gain from a tree with this root.
    fn explore(&mut self, root: Vertex) -> io::Result<()> {
        progress::check()?;
        let Forest { search, members, reached, offers, .. } = self;
        let (known, unit) = (self.subgoal_labels[root as usize], self.unit as f32);
        let used = known.costs.iter().filter(|&&cost| cost != FAR).count() as f32 / SLOTS as f32;
        let stretch = LEAST_STRETCH + (STRETCH_WHEN_FULL - LEAST_STRETCH) * used * used;
        let gains = |label: &Label, cost: u32| {
            let before = known.cost_to(label);
            before == FAR
                || f32::from(before) * unit > stretch * cost as f32 + SLACK && !label.is_full()
        };
        search.reset();
        search.relax(root, 0, NO_VERTEX, || 0);
        while let Some((vertex, cost)) = search.settle() {
            members.push(vertex);
            for arc in self.graph.get(vertex) {
                let cost = cost.saturating_add(arc.cost);
                if search.record(arc.head, cost, vertex)
                    && gains(&self.subgoal_labels[arc.head as usize], cost)
                {
                    search.enqueue_exact(arc.head, cost);
                }
            }
            for arc in self.to_anchors.get(vertex) {
                let offer = &mut offers[arc.head as usize];
                if *offer == u64::MAX {
                    reached.push(arc.head);
                }
                *offer = (u64::from(cost.saturating_add(arc.cost)) << 32 | u64::from(vertex))
                    .min(*offer);
            }
        }
        reached.retain(|&anchor| {
            let offer = &mut offers[anchor as usize];
            let is_kept = gains(&self.anchor_labels[anchor as usize], (*offer >> 32) as u32);
            *offer |= if is_kept { 0 } else { u64::MAX };
            is_kept
        });
        Ok(())
    }

    /// The slot that is free for the most anchors of the tree at hand.
    fn emptiest_slot(&self) -> usize {
        let mut free = [0u32; SLOTS];
        let labels = self.reached.iter().map(|&anchor| &self.anchor_labels[anchor as usize]);
        for label in
            labels.chain(self.members.iter().map(|&vertex| &self.subgoal_labels[vertex as usize]))
        {
            (0..SLOTS).for_each(|slot| free[slot] += u32::from(label.costs[slot] == FAR));
        }
        (0..SLOTS).max_by_key(|&slot| free[slot]).unwrap_or(SPANNING)
    }

    /// Enters the tree at hand in the labels that have this slot free, and stores its paths.
    fn plant(&mut self, slot: usize) {
        let Forest { search, members, reached, offers, layout, unit, .. } = self;
        let name = self.last_names[slot].wrapping_add(1);
        self.last_names[slot] = name;
        let enter = |label: &mut Label, cost: u32| {
            let is_free = label.costs[slot] == FAR;
            if is_free {
                (label.names[slot], label.costs[slot]) =
                    (name, (cost / *unit).min(FAR as u32 / 2) as i16);
            }
            is_free
        };
        reached.retain(|&anchor| {
            let offer = &mut offers[anchor as usize];
            let is_entered = enter(&mut self.anchor_labels[anchor as usize], (*offer >> 32) as u32);
            *offer |= if is_entered { 0 } else { u64::MAX };
            is_entered
        });
        for &vertex in members.iter() {
            enter(&mut self.subgoal_labels[vertex as usize], search.cost(vertex));
        }
        let parents = reached.iter().map(|&anchor| offers[anchor as usize] as Vertex);
        layout.add_tree(members, |vertex| search.parent(vertex), parents);
        for anchor in reached.drain(..) {
            let parent = std::mem::replace(&mut offers[anchor as usize], u64::MAX) as Vertex;
            self.places[anchor as usize][slot] = layout.place(parent);
        }
        members.clear();
    }
}
