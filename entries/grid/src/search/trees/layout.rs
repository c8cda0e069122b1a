//! Stores the part of a tree that anchors hang from, as few points in few branches.

use framework::{NO_VERTEX, Vertex};

use super::branches::Branches;
use super::tree::Member;
use crate::base::Base;
use crate::base::subgoals::Subgoals;
use crate::geometry::Sightlines;

/// A subgoal of the tree at hand.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: Vertex,
    /// How many anchors hang below it, and the child that has the most.
    weight: u32,
    heaviest: Option<Vertex>,
    place: u32,
}

pub(super) struct Layout<'a> {
    subgoals: &'a Subgoals,
    sightlines: &'a Sightlines,
    nodes: Vec<Node>,
    branch: Vec<Vertex>,
    pub branches: Branches,
}

impl<'a> Layout<'a> {
    pub fn new(subgoals: &'a Subgoals, sightlines: &'a Sightlines) -> Self {
        let nodes = vec![Node::default(); subgoals.cells.len()];
        Layout { subgoals, sightlines, nodes, branch: Vec::new(), branches: Branches::new() }
    }

    /// `hung` has the parent of each anchor.
    pub fn add_tree(&mut self, members: &[Member], hung: impl Iterator<Item = Vertex>) {
        let Layout { subgoals, sightlines, nodes, branch, branches } = self;
        for &Member { vertex, parent: near, .. } in members {
            // A path along a ragged wall passes many subgoals at which it need not turn.
            let from = subgoals.cell(vertex);
            let far = nodes.get(near as usize).map_or(NO_VERTEX, |near| near.parent);
            let is_clear = far != NO_VERTEX && {
                let to = subgoals.cell(far);
                sightlines.is_diagonal_first_clear(from, to)
                    || sightlines.is_diagonal_first_clear(to, from)
            };
            nodes[vertex as usize] =
                Node { parent: if is_clear { far } else { near }, ..Node::default() };
        }
        hung.for_each(|parent| nodes[parent as usize].weight += 1);
        for &Member { vertex, .. } in members[1..].iter().rev() {
            let Node { parent, weight, .. } = nodes[vertex as usize];
            let rival =
                nodes[parent as usize].heaviest.map_or(0, |rival| nodes[rival as usize].weight);
            nodes[parent as usize].weight += weight;
            if weight > rival {
                nodes[parent as usize].heaviest = Some(vertex);
            }
        }
        for &Member { vertex: top, .. } in members {
            let Node { parent, weight, place, .. } = nodes[top as usize];
            if weight > 0 && place == Branches::NOWHERE {
                let onward =
                    nodes.get(parent as usize).map_or(Branches::NOWHERE, |node| node.place);
                branch.extend(std::iter::successors(Some(top), |&above| {
                    nodes[above as usize].heaviest
                }));
                for vertex in branch.drain(..).rev() {
                    let node = &mut nodes[vertex as usize];
                    let from = subgoals.cell(vertex);
                    let to = subgoals.cells.get(node.parent as usize).copied().unwrap_or(from);
                    node.place =
                        branches.add_leg([from, to], sightlines.is_diagonal_first_clear(from, to));
                }
                branches.end_branch(onward);
            }
        }
    }

    /// Where the path from an anchor's parent begins, in the tree that was added last.
    pub fn place(&self, parent: Vertex) -> u32 {
        self.nodes[parent as usize].place
    }
}
