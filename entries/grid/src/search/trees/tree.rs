//! One tree while the index is built, and the rule for who joins it.

use framework::Vertex;

use super::graphs::CARDINAL;
use super::label::{FAR, Label, SLOTS};

/// A vertex joins a tree if its path to the root is now longer than this many times the shortest,
/// plus the slack. The tolerance rises as the root's label fills, which keeps slots for later.
const LEAST_STRETCH: f32 = 1.1;
const STRETCH_WHEN_FULL: f32 = 1.3;
const SLACK: f32 = 8.0 * CARDINAL;

pub(super) struct Tree {
    pub root: Root,
    pub slot: usize,
    pub name: u16,
    /// Its subgoals. Parents come before their children.
    pub members: Vec<Member>,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub vertex: Vertex,
    pub parent: Vertex,
    /// From the root.
    pub cost: u32,
}

pub(super) struct Root {
    /// As it was before this tree.
    label: Label,
    /// The cost of 1 in a label.
    unit: u32,
    stretch: f32,
}

impl Root {
    pub fn new(label: Label, unit: u32) -> Root {
        let used = label.costs.iter().filter(|&&cost| cost != FAR).count() as f32 / SLOTS as f32;
        let stretch = LEAST_STRETCH + (STRETCH_WHEN_FULL - LEAST_STRETCH) * used * used;
        Root { label, unit, stretch }
    }

    /// Whether a vertex with this label, at this cost from the root, should join its tree.
    #[inline(always)]
    pub fn helps(&self, label: &Label, cost: u32) -> bool {
        let (before, tolerated) = (self.label.cost_to(label), self.stretch * cost as f32 + SLACK);
        before == FAR || f32::from(before) * self.unit as f32 > tolerated && !label.is_full()
    }
}

impl Tree {
    /// Enters the tree in a label, if its slot is free there.
    #[inline(always)]
    pub fn enter(&self, label: &mut Label, cost: u32) -> bool {
        let is_free = label.costs[self.slot] == FAR;
        if is_free {
            label.names[self.slot] = self.name;
            label.costs[self.slot] = (cost / self.root.unit).min(FAR as u32 / 2) as i16;
        }
        is_free
    }
}
