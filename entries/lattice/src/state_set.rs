//! A fixed set of states that numbers its members in order, in 1.5 bits a state.

use bitvec::prelude::{BitVec, Lsb0};
use framework::Vertex;

/// One mark for each state.
pub(crate) struct Marks(BitVec<u64, Lsb0>);

impl Marks {
    pub(crate) fn new(states: usize) -> Marks {
        Marks(BitVec::repeat(false, states.next_multiple_of(64)))
    }

    #[inline(always)]
    pub(crate) fn contains(&self, state: Vertex) -> bool {
        self.0.as_raw_slice()[state as usize / 64] >> (state % 64) & 1 == 1
    }

    /// Marks a state, and says whether that is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, state: Vertex) -> bool {
        let is_new = !self.contains(state);
        self.0.as_raw_mut_slice()[state as usize / 64] |= 1 << (state % 64);
        is_new
    }

    pub(crate) fn remove(&mut self, state: Vertex) {
        self.0.set(state as usize, false);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Vertex> {
        self.0.iter_ones().map(|state| state as Vertex)
    }
}

pub(crate) struct StateSet {
    marks: Marks,
    /// The members before each word of `marks`.
    before: Vec<u32>,
}

impl StateSet {
    pub(crate) fn new(states: usize, members: impl IntoIterator<Item = Vertex>) -> StateSet {
        let mut marks = Marks::new(states);
        members.into_iter().for_each(|state| _ = marks.insert(state));
        let counts = marks.0.as_raw_slice().iter().map(|word| word.count_ones());
        let before = counts.scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count)));
        StateSet { before: before.collect(), marks }
    }

    /// The number of a member among the members.
    #[inline(always)]
    pub(crate) fn rank(&self, state: Vertex) -> Option<u32> {
        self.marks.contains(state).then(|| {
            let word = state as usize / 64;
            let below = self.marks.0.as_raw_slice()[word] & ((1 << (state % 64)) - 1);
            self.before[word] + below.count_ones()
        })
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.before.len() as u64 * 12
    }
}
