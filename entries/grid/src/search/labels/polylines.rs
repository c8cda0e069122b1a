//! The paths behind the labels, stored ready to copy.
//!
//! A polyline is the turning points of one edge of the hierarchy. An entry of a label has the polyline of
//! its path's last edge, and its parent in the same label has that of the edge before.

use bitvec::bitvec;
use framework::memory::prefetch_lines;
use framework::{record_fields, store_fields};
use gppc::{Cell, GridMap};

use crate::base::vertices::{pack_cell, unpack_cell};
use crate::geometry::Route;

/// Points are copied this many at a time, so that most polylines take no branch. As many spare words
/// lie before the first polyline and after the last.
const BLOCK: usize = 8;
/// How many cache lines of a polyline are loaded before its length is known.
const PREFETCHED_LINES: usize = 2;

#[derive(Clone, Copy, Default)]
pub(super) struct Polyline {
    /// Where it begins in [`Polylines::words`], and below that whether the path makes no turn between
    /// the edge before and this one.
    bits: u32,
}

record_fields!(Polyline { bits: u32 });

impl Polyline {
    #[inline(always)]
    fn start(self) -> usize {
        self.bits as usize >> 1
    }

    #[inline(always)]
    fn goes_straight_on(self) -> bool {
        self.bits & 1 == 1
    }
}

pub(super) struct Polylines {
    /// For each polyline the number of its segments, and then its points from its head to its tail.
    words: Vec<u32>,
}

store_fields!(Polylines { words });

impl Default for Polylines {
    fn default() -> Self {
        Polylines { words: vec![0; 2 * BLOCK] }
    }
}

impl Polylines {
    /// Stores the turning points from a tail to a head, unless there is no room to number them.
    pub fn add(&mut self, cells: &[Cell]) -> Option<Polyline> {
        let start = self.words.len() - BLOCK;
        let bits = u32::try_from(2 * start as u64).ok()?;
        self.words.truncate(start);
        self.words.push(cells.len() as u32 - 1);
        self.words.extend(cells.iter().rev().copied().map(pack_cell).chain([0; BLOCK]));
        Some(Polyline { bits })
    }

    /// `polyline`, as it follows `before` in a path.
    pub fn after(&self, before: Polyline, polyline: Polyline) -> Polyline {
        let point =
            |polyline: Polyline, place: usize| unpack_cell(self.points(polyline.start())[place]);
        let turn = point(before, 0);
        let [from, to] = [point(before, 1), point(polyline, self.segments(polyline) - 1)];
        Polyline { bits: polyline.bits | u32::from(Route::is_straight([from, turn, to])) }
    }

    /// Extends a route to the subgoal of one chain, and on over their hub to that of the other.
    #[inline(always)]
    pub fn join(&self, [up, down]: &Chains, route: &mut Route) {
        let (lowest, highest) = (up[up.len() - 1], down[0]);
        let segments = self.segments(lowest);
        route.diagonal_first_to(self.point(lowest, segments));
        route.copy_towards(self.point(lowest, segments.saturating_sub(1)), |points| {
            for &polyline in up.iter().rev() {
                points.truncate(points.len() - usize::from(polyline.goes_straight_on()));
                self.copy_upward(polyline, points);
            }
        });
        route.copy_towards(self.point(highest, self.segments(highest).min(1)), |points| {
            down.iter().for_each(|&polyline| self.copy_downward(polyline, points));
        });
    }

    #[inline(always)]
    pub fn prefetch(&self, polyline: Polyline) {
        prefetch_lines::<PREFETCHED_LINES, _>(&self.words, polyline.start());
    }

    /// A test of whether a polyline that was read from a file is one of these, and lies on the map.
    pub fn validator(&self, map: &GridMap) -> impl Fn(Polyline) -> bool {
        let is_on = |Cell { x, y }| (x as usize) < map.width() && (y as usize) < map.height();
        let mut is_start = bitvec![0; self.words.len()];
        for start in self.starts() {
            is_start.set(start, self.points(start).iter().all(|&word| is_on(unpack_cell(word))));
        }
        move |polyline| {
            is_start.get(polyline.start()).is_some_and(|is_start| *is_start)
                && !(polyline.goes_straight_on() && self.segments(polyline) == 0)
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    /// Forgets the polylines that were added since [`Polylines::bytes`] gave this. The spare words at the
    /// end may hold anything.
    pub fn truncate(&mut self, bytes: usize) {
        self.words.truncate(bytes / size_of::<u32>());
    }

    /// The tail and the head of each polyline that has a length.
    pub fn edges(&self) -> impl Iterator<Item = [Cell; 2]> {
        self.starts().filter_map(|start| match *self.points(start) {
            [head, .., tail] => Some([tail, head].map(unpack_cell)),
            _ => None,
        })
    }

    /// Where each polyline begins, as long as it lies whole between the spare words.
    fn starts(&self) -> impl Iterator<Item = usize> {
        let (mut next, limit) = (BLOCK, self.words.len().saturating_sub(BLOCK));
        std::iter::from_fn(move || {
            let end = (next + 2).checked_add(*self.words.get(next)? as usize)?;
            (end <= limit).then(|| std::mem::replace(&mut next, end))
        })
    }

    #[inline(always)]
    fn segments(&self, polyline: Polyline) -> usize {
        self.words[polyline.start()] as usize
    }

    #[inline(always)]
    fn points(&self, start: usize) -> &[u32] {
        &self.words[start + 1..][..=self.words[start] as usize]
    }

    #[inline(always)]
    fn point(&self, polyline: Polyline, place: usize) -> Cell {
        unpack_cell(self.words[polyline.start() + 1 + place])
    }

    #[inline(always)]
    fn block(&self, at: usize) -> [Cell; BLOCK] {
        let words = &self.words[at..at + BLOCK];
        std::array::from_fn(|i| unpack_cell(words[i]))
    }

    /// Appends the points after the tail, up to the head.
    #[inline(always)]
    fn copy_upward(&self, polyline: Polyline, points: &mut Vec<Cell>) {
        let (first, count) = (polyline.start() + 1, self.segments(polyline));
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
    fn copy_downward(&self, polyline: Polyline, points: &mut Vec<Cell>) {
        let (first, count) = (polyline.start() + 2, self.segments(polyline));
        let (mut at, end) =
            (first, points.len() + count - usize::from(polyline.goes_straight_on()));
        loop {
            points.extend_from_slice(&self.block(at));
            at += BLOCK;
            if at >= first + count {
                return points.truncate(end);
            }
        }
    }
}

/// For each end of a query, the polylines from the hub back to that end's subgoal.
pub(super) type Chains = [Vec<Polyline>; 2];
