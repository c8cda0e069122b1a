//! Builds the index: one thread grows trees of subgoals, and another hangs the anchors in them.

use std::io;
use std::sync::mpsc;

use framework::Vertex;
use framework::graph::Graph;
use framework::memory::prefetch;
use framework::parallel;
use gppc::GridMap;

use super::TreeIndex;
use super::anchors::Anchors;
use super::branches::Branches;
use super::forest::Forest;
use super::graphs::Graphs;
use super::importance::{Sample, sample_trees};
use super::label::{FAR, Label, SLOTS};
use super::layout::Layout;
use super::tree::Tree;
use crate::base::Base;
use crate::base::subgoals::Subgoals;
use crate::geometry::Sightlines;

/// Trees are handed over in batches, since waking a thread takes longer than growing a small one.
const SUBGOALS_PER_BATCH: usize = 4096;
const NO_OFFER: u64 = u64::MAX;

pub(super) fn build(map: &GridMap) -> io::Result<TreeIndex> {
    let mut sightlines = None;
    let subgoals = parallel::in_scope(|scope, _| {
        scope.spawn(|_| sightlines = Some(Sightlines::new(map)));
        Subgoals::new(map)
    });
    let sightlines = sightlines.expect("the scope has waited for them");
    let anchors = Anchors::new(map, &subgoals.grid)?;
    let graphs = Graphs::new(&subgoals, &anchors.cells)?;
    let Sample { importance, depth } = sample_trees(&graphs.subgoals)?;
    let longest_arc = graphs.to_anchors.items().iter().map(|arc| arc.cost).max().unwrap_or(0);
    // No cost is more than twice a tree's depth and an arc, and two of them must add up.
    let unit = (depth / 2 + longest_arc / 4) / (FAR as u32 / 8) + 1;

    let count = anchors.cells.len();
    let mut hanging = Hanging {
        to_anchors: &graphs.to_anchors,
        layout: Layout::new(&subgoals, &sightlines),
        labels: vec![Label::EMPTY; count],
        places: vec![[Branches::NOWHERE; SLOTS]; count],
        offers: vec![NO_OFFER; count],
        reached: Vec::new(),
    };
    // The second thread blocks while it waits, so the first must never wait for the pool.
    parallel::in_scope(|scope, _| {
        let ((sender, batches), hanging) = (mpsc::channel::<Vec<Tree>>(), &mut hanging);
        scope.spawn(|_| batches.into_iter().flatten().for_each(|tree| hanging.add(&tree)));
        let (mut batch, mut size) = (Vec::new(), 0);
        let grown = Forest::new(&graphs.subgoals, unit).grow(&importance, |tree| {
            size += tree.members.len();
            batch.push(tree);
            if size >= SUBGOALS_PER_BATCH {
                size = 0;
                sender.send(std::mem::take(&mut batch)).ok();
            }
        });
        sender.send(batch).ok();
        grown
    })?;
    let Hanging { layout, labels, places, .. } = hanging;
    let branches = layout.branches.finish();
    Ok(TreeIndex { sightlines, anchors, labels, places, branches })
}

struct Hanging<'a> {
    to_anchors: &'a Graph<u32>,
    layout: Layout<'a>,
    labels: Vec<Label>,
    places: Vec<[u32; SLOTS]>,
    /// For each anchor next to the tree at hand, its cost and its parent there, packed.
    offers: Vec<u64>,
    reached: Vec<u32>,
}

impl Hanging<'_> {
    /// Hangs the anchors that gain from a tree in it, and stores their paths.
    fn add(&mut self, tree: &Tree) {
        let Hanging { to_anchors, layout, labels, places, offers, reached } = self;
        for member in &tree.members {
            for arc in to_anchors.get(member.vertex) {
                let offer = &mut offers[arc.head as usize];
                if *offer == NO_OFFER {
                    reached.push(arc.head);
                    prefetch(&labels[arc.head as usize]);
                }
                let cost = member.cost.saturating_add(arc.cost);
                *offer = (u64::from(cost) << 32 | u64::from(member.vertex)).min(*offer);
            }
        }
        let hung = Vec::from_iter(reached.drain(..).filter_map(|anchor| {
            let offer = std::mem::replace(&mut offers[anchor as usize], NO_OFFER);
            let (label, cost) = (&mut labels[anchor as usize], (offer >> 32) as u32);
            (tree.root.helps(label, cost) && tree.enter(label, cost))
                .then_some((anchor, offer as Vertex))
        }));
        layout.add_tree(&tree.members, hung.iter().map(|&(_, parent)| parent));
        for (anchor, parent) in hung {
            places[anchor as usize][tree.slot] = layout.place(parent);
        }
    }
}
