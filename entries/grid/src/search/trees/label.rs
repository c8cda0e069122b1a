//! The trees that a vertex hangs in: one cache line, which vector code compares with another at once.

use framework::record_fields;

/// The most trees of a vertex. A tree has the same slot in all labels.
pub(super) const SLOTS: usize = 16;
/// The slot of the tree that spans the component.
pub(super) const SPANNING: usize = 0;
/// The cost in an empty slot, and of a path that no tree gives.
pub(super) const FAR: i16 = i16::MAX;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Label {
    /// Tell the trees of one slot apart.
    pub names: [u16; SLOTS],
    /// To each tree's root, in a unit that suits the map. They are signed since every processor has
    /// a vector minimum for those.
    pub costs: [i16; SLOTS],
}

record_fields!(Label { names: [u16; SLOTS], costs: [i16; SLOTS] });

impl Label {
    pub const EMPTY: Label = Label { names: [0; SLOTS], costs: [FAR; SLOTS] };

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.costs.into_iter().fold(0, i16::max) < FAR
    }

    /// The least cost of a path over the root of a shared tree.
    #[inline(always)]
    pub fn cost_to(&self, other: &Label) -> i16 {
        self.sums(other).into_iter().fold(FAR, i16::min)
    }

    /// The slot of the tree that gives [`Label::cost_to`].
    #[inline(always)]
    pub fn best_slot(&self, other: &Label) -> usize {
        let (sums, least) = (self.sums(other), self.cost_to(other));
        let slots = (0..SLOTS).map(|slot| if sums[slot] == least { slot as i16 } else { 0 });
        slots.fold(0, i16::max) as usize % SLOTS
    }

    #[inline(always)]
    fn sums(&self, other: &Label) -> [i16; SLOTS] {
        let mut sums = [FAR; SLOTS];
        for (slot, sum) in sums.iter_mut().enumerate() {
            let apart = if self.names[slot] == other.names[slot] { 0 } else { FAR };
            *sum = self.costs[slot].saturating_add(other.costs[slot]).max(apart);
        }
        sums
    }
}
