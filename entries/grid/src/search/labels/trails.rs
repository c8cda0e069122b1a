//! The paths behind the labels, stored ready to copy.
//!
//! A trail is the turning points of one edge of the hierarchy. An entry of a label has the trail of
//! its path's last edge, and its parent in the same label has that of the edge before.

use bitvec::bitvec;
use framework::memory::prefetch_lines;
use framework::{record_fields, store_fields};
use gppc::{Cell, GridMap};

use super::label::Paths;
use crate::base::vertices::{pack_cell, unpack_cell};
use crate::geometry::{GridCost, Route};

/// Points are copied this many at a time, so that most trails take no branch. As many spare words
/// lie before the first trail and after the last.
const BLOCK: usize = 8;
/// How many cache lines of a trail are loaded before its length is known.
const PREFETCHED_LINES: usize = 2;

#[derive(Clone, Copy, Default)]
pub(super) struct Trail {
    /// Where it begins in [`Trails::words`], and below that whether the path makes no turn between
    /// the edge before and this one.
    bits: u32,
}

record_fields!(Trail { bits: u32 });

impl Trail {
    #[inline(always)]
    fn start(self) -> usize {
        self.bits as usize >> 1
    }

    #[inline(always)]
    fn goes_straight_on(self) -> bool {
        self.bits & 1 == 1
    }
}

pub(super) struct Trails {
    /// For each trail the number of its segments, and then its points from its head to its tail.
    words: Vec<u32>,
}

store_fields!(Trails { words });

impl Default for Trails {
    fn default() -> Self {
        Trails { words: vec![0; 2 * BLOCK] }
    }
}

impl Trails {
    /// Stores the turning points from a tail to a head, unless there is no room to number them.
    pub fn add(&mut self, cells: &[Cell]) -> Option<Trail> {
        let start = self.words.len() - BLOCK;
        let bits = u32::try_from(2 * start as u64).ok()?;
        self.words.truncate(start);
        self.words.push(cells.len() as u32 - 1);
        self.words.extend(cells.iter().rev().copied().map(pack_cell).chain([0; BLOCK]));
        Some(Trail { bits })
    }

    /// `trail`, as it follows `before` in a path.
    pub fn after(&self, before: Trail, trail: Trail) -> Trail {
        let point = |trail: Trail, place: usize| unpack_cell(self.points(trail.start())[place]);
        let turn = point(before, 0);
        let [from, to] = [point(before, 1), point(trail, self.segments(trail) - 1)];
        Trail { bits: trail.bits | u32::from(Route::is_straight([from, turn, to])) }
    }

    /// Extends a route to the subgoal of one chain, and on over their hub to that of the other.
    #[inline(always)]
    pub fn join(&self, [up, down]: &Chains, route: &mut Route) {
        let (lowest, highest) = (up[up.len() - 1], down[0]);
        let segments = self.segments(lowest);
        route.diagonal_first_to(self.point(lowest, segments));
        route.copy_towards(self.point(lowest, segments.saturating_sub(1)), |points| {
            for &trail in up.iter().rev() {
                points.truncate(points.len() - usize::from(trail.goes_straight_on()));
                self.copy_upward(trail, points);
            }
        });
        route.copy_towards(self.point(highest, self.segments(highest).min(1)), |points| {
            down.iter().for_each(|&trail| self.copy_downward(trail, points));
        });
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    /// Forgets the trails that were added since [`Trails::bytes`] gave this. Any words will do as
    /// spare ones.
    pub fn truncate(&mut self, bytes: usize) {
        self.words.truncate(bytes / size_of::<u32>());
    }

    /// The tail and the head of each trail that has a length.
    pub fn edges(&self) -> impl Iterator<Item = [Cell; 2]> {
        self.starts().filter_map(|start| match *self.points(start) {
            [head, .., tail] => Some([tail, head].map(unpack_cell)),
            _ => None,
        })
    }

    /// Where each trail begins, as long as it lies whole between the spare words.
    fn starts(&self) -> impl Iterator<Item = usize> {
        let (mut next, limit) = (BLOCK, self.words.len().saturating_sub(BLOCK));
        std::iter::from_fn(move || {
            let end = (next + 2).checked_add(*self.words.get(next)? as usize)?;
            (end <= limit).then(|| std::mem::replace(&mut next, end))
        })
    }

    #[inline(always)]
    fn segments(&self, trail: Trail) -> usize {
        self.words[trail.start()] as usize
    }

    #[inline(always)]
    fn points(&self, start: usize) -> &[u32] {
        &self.words[start + 1..][..=self.words[start] as usize]
    }

    #[inline(always)]
    fn point(&self, trail: Trail, place: usize) -> Cell {
        unpack_cell(self.words[trail.start() + 1 + place])
    }

    #[inline(always)]
    fn block(&self, at: usize) -> [Cell; BLOCK] {
        let words = &self.words[at..at + BLOCK];
        std::array::from_fn(|i| unpack_cell(words[i]))
    }

    /// Appends the points after the tail, up to the head.
    #[inline(always)]
    fn copy_upward(&self, trail: Trail, points: &mut Vec<Cell>) {
        let (first, count) = (trail.start() + 1, self.segments(trail));
        let (mut at, end) = (first + count, points.len() + count);
        loop {
            at -= BLOCK;
            let block = self.block(at);
            points.extend_from_slice(&std::array::from_fn::<_, BLOCK, _>(|i| block[BLOCK - 1 - i]));
            if at <= first {
                return points.truncate(end);
            }
        }
    }

    /// Appends the points after the head, down to the tail if the path turns there.
    #[inline(always)]
    fn copy_downward(&self, trail: Trail, points: &mut Vec<Cell>) {
        let (first, count) = (trail.start() + 2, self.segments(trail));
        let (mut at, end) = (first, points.len() + count - usize::from(trail.goes_straight_on()));
        loop {
            points.extend_from_slice(&self.block(at));
            at += BLOCK;
            if at >= first + count {
                return points.truncate(end);
            }
        }
    }
}

/// For each end of a query, the trails from the hub back to that end's subgoal.
pub(super) type Chains = [Vec<Trail>; 2];

impl<C: GridCost> Paths<C> {
    /// Lists the trails of two entries and of their ancestors, and starts to load them.
    #[inline(always)]
    pub fn trace(&self, entries: [u32; 2], chains: &mut Chains) {
        for (chain, mut at) in chains.iter_mut().zip(entries.map(|entry| entry as usize)) {
            chain.clear();
            loop {
                let entry = &self.entries[at];
                prefetch_lines::<PREFETCHED_LINES, _>(&self.trails.words, entry.trail.start());
                chain.push(entry.trail);
                if entry.to_parent() == 0 {
                    break;
                }
                at += entry.to_parent();
            }
        }
    }

    /// Whether every entry has a trail on the map, its parent, and one of so many vertices.
    pub fn fit(&self, map: &GridMap, vertices: usize) -> bool {
        let Paths { entries, trails } = self;
        let is_on = |Cell { x, y }| (x as usize) < map.width() && (y as usize) < map.height();
        let mut is_start = bitvec![0; trails.words.len()];
        for start in trails.starts() {
            is_start.set(start, trails.points(start).iter().all(|&word| is_on(unpack_cell(word))));
        }
        entries.iter().enumerate().all(|(at, entry)| {
            is_start.get(entry.trail.start()).is_some_and(|is_start| *is_start)
                && (entry.vertex() as usize) < vertices
                && at + entry.to_parent() < entries.len()
                && !(entry.trail.goes_straight_on() && trails.segments(entry.trail) == 0)
        })
    }
}
