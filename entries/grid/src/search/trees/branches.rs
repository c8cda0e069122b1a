//! The trees' paths, stored ready to copy.
//!
//! A branch is a run of points towards a root. A mark ends it, and says where an earlier branch goes
//! on. Branches follow the heaviest child, so a path has few of them (Sleator and Tarjan's heavy
//! path decomposition, in *A Data Structure for Dynamic Trees*).

use framework::memory::prefetch_lines;
use framework::store_fields;
use gppc::Cell;

use crate::base::vertices::{pack_cell, unpack_cell};
use crate::geometry::{BitGrid, diagonal_end};

/// The bit that no point has. The others are a place.
const MARK: u32 = 1 << 31;
/// Points are copied this many at a time. As many marks follow the last branch.
const BLOCK: usize = 8;

pub(super) struct Branches {
    words: Vec<u32>,
}

store_fields!(Branches { words });

impl Branches {
    /// The place after a root.
    pub const NOWHERE: u32 = 0;

    pub fn new() -> Branches {
        Branches { words: vec![MARK] }
    }

    /// Whether trees of so many subgoals in all can be placed. Each may take a turn and a mark.
    pub fn can_hold(subgoals: usize) -> bool {
        subgoals < (MARK as usize - 2 * BLOCK) / 3
    }

    /// Adds a cell to the branch at hand, and the turn on the way to the next. Returns its place.
    pub fn add_leg(&mut self, [from, to]: [Cell; 2], diagonal_first: bool) -> u32 {
        let place = self.words.len() as u32;
        let turn = if diagonal_first { diagonal_end(from, to) } else { diagonal_end(to, from) };
        self.words.push(pack_cell(from));
        self.words.extend((turn != from && turn != to).then_some(pack_cell(turn)));
        place
    }

    pub fn end_branch(&mut self, onward: u32) {
        self.words.push(MARK | onward);
    }

    /// Ends the last tree.
    pub fn finish(mut self) -> Branches {
        self.words.extend([MARK; BLOCK]);
        self
    }

    #[inline(always)]
    pub fn point(&self, place: u32) -> Cell {
        unpack_cell(self.words[place as usize])
    }

    #[inline(always)]
    pub fn prefetch(&self, place: u32) {
        prefetch_lines::<2, _>(&self.words, place as usize);
    }

    /// Appends the points after the one at `place`, up to the root.
    #[inline(always)]
    pub fn copy_after(&self, place: u32, points: &mut Vec<Cell>) {
        let mut at = place as usize + 1;
        while at != Branches::NOWHERE as usize {
            let (block, before) = (&self.words[at..at + BLOCK], points.len());
            points
                .extend_from_slice(&std::array::from_fn::<_, BLOCK, _>(|i| unpack_cell(block[i])));
            if block.iter().fold(0, |any, word| any | word) < MARK {
                at += BLOCK;
            } else {
                let copied = &points[before..before + BLOCK];
                let marks = (0..BLOCK).fold(0, |marks, i| marks | u32::from(copied[i].y < 0) << i);
                let count = marks.trailing_zeros() as usize;
                points.truncate(before + count);
                at = (block[count % BLOCK] ^ MARK) as usize;
            }
        }
    }

    pub fn segments(&self) -> impl Iterator<Item = [Cell; 2]> {
        self.words.windows(2).filter(|pair| pair[0] < MARK && pair[1] != MARK).map(|pair| {
            let next = pair[1].checked_sub(MARK).map_or(unpack_cell(pair[1]), |at| self.point(at));
            [unpack_cell(pair[0]), next]
        })
    }

    /// Whether points are free cells, and these places and all marks lead to a root.
    pub fn fit(&self, grid: &BitGrid, places: &[u32]) -> bool {
        let is_place = |place: u32, limit: usize| {
            place == Branches::NOWHERE
                || (place as usize) < limit && self.words[place as usize] < MARK
        };
        let mut branch = 0;
        let is_sound = |(at, &word): (usize, &u32)| match word.checked_sub(MARK) {
            None => grid.contains_free(unpack_cell(word)),
            Some(onward) => is_place(onward, std::mem::replace(&mut branch, at)),
        };
        self.words.ends_with(&[MARK; BLOCK])
            && self.words.iter().enumerate().all(is_sound)
            && places.iter().all(|&place| is_place(place, self.words.len()))
    }
}
