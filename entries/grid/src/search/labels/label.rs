//! The labels of subgoals, each ordered by the direction in which its paths leave.

use std::ops::Range;

use framework::{Vertex, record_fields, store_fields};
use gppc::GridMap;

use super::polylines::{Chains, Polyline, Polylines};
use crate::geometry::{Direction, GridCost};

const PLACE_BITS: u32 = 11;
pub(super) const MOST_ENTRIES: usize = 1 << PLACE_BITS;
pub(super) const MOST_LABELS: usize = 1 << (u32::BITS - PLACE_BITS);

/// A shortest path from a subgoal to one of its hubs.
#[derive(Clone, Copy)]
pub(super) struct LabelEntry<C> {
    /// [`LabelEntry::vertex`], and below it [`LabelEntry::to_parent`].
    key: u32,
    pub cost: C,
    /// The path's last edge.
    pub polyline: Polyline,
}

record_fields!(LabelEntry<C: GridCost> { key: u32, cost: C, polyline: Polyline });

impl<C> LabelEntry<C> {
    pub fn new(vertex: Vertex, to_parent: usize, cost: C, polyline: Polyline) -> Self {
        LabelEntry { key: vertex << PLACE_BITS | to_parent as u32, cost, polyline }
    }

    /// The hub. Tiles know their hubs already, so they put the label's own subgoal here.
    #[inline(always)]
    pub fn vertex(&self) -> Vertex {
        self.key >> PLACE_BITS
    }

    /// How much further on the entry for the path without its last edge is, or zero if the path
    /// has no other edge.
    #[inline(always)]
    pub fn to_parent(&self) -> usize {
        self.key as usize % MOST_ENTRIES
    }
}

/// The entries of all labels, with the turning points of their paths.
#[derive(Default)]
pub(super) struct Paths<C> {
    pub entries: Vec<LabelEntry<C>>,
    pub polylines: Polylines,
}

store_fields!(Paths<C: GridCost> { entries, polylines });

impl<C: GridCost> Paths<C> {
    /// Lists the polylines of two entries and of their ancestors, and starts to load them.
    #[inline(always)]
    pub fn trace(&self, entries: [u32; 2], chains: &mut Chains) {
        for (chain, mut at) in chains.iter_mut().zip(entries.map(|entry| entry as usize)) {
            chain.clear();
            loop {
                let entry = &self.entries[at];
                self.polylines.prefetch(entry.polyline);
                chain.push(entry.polyline);
                if entry.to_parent() == 0 {
                    break;
                }
                at += entry.to_parent();
            }
        }
    }

    /// Whether every entry has a polyline on the map, its parent, and one of so many vertices.
    pub fn fit(&self, map: &GridMap, vertices: usize) -> bool {
        let is_sound = self.polylines.validator(map);
        self.entries.iter().enumerate().all(|(at, entry)| {
            is_sound(entry.polyline)
                && (entry.vertex() as usize) < vertices
                && at + entry.to_parent() < self.entries.len()
        })
    }
}

/// Where a subgoal's label is. The subgoal itself comes first, and then a sector for each direction.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub start: u32,
    /// Where each sector begins, counted from `start`, and at the end the size of the label.
    pub bounds: [u16; 9],
    /// The directions of the blocked cells that paths turn round here.
    pub corners: u16,
}

record_fields!(Header { start: u32, bounds: [u16; 9], corners: u16 });

impl Header {
    /// The directions in which a shortest path can go on, if it can also leave by `arrival`.
    #[inline(always)]
    pub fn onward(&self, arrival: u8) -> u8 {
        !Direction::conflicts(arrival, self.corners as u8)
    }

    /// The entries of the sectors from `first` up to `end`.
    #[inline(always)]
    pub fn sectors(&self, first: usize, end: usize) -> Range<usize> {
        let at = |sector: usize| self.start as usize + usize::from(self.bounds[sector]);
        at(first)..at(end)
    }

    /// The entries of an arc of the circle that holds the onward sectors, in two runs.
    #[inline(always)]
    pub fn onward_runs(&self, arrival: u8) -> [Range<usize>; 2] {
        let onward = self.onward(arrival);
        let first = (onward & !onward.rotate_left(1)).trailing_zeros() as usize % 8;
        let end = first + 8 - onward.rotate_right(first as u32).leading_zeros() as usize;
        let wrapped = self.start as usize..self.sectors(0, end.saturating_sub(8)).end;
        [wrapped, self.sectors(first, end.min(8))]
    }

    pub fn entries(&self) -> Range<usize> {
        self.start as usize..self.sectors(0, 8).end
    }
}

/// The labels of the subgoals with the lowest numbers. All their hubs are among them.
#[derive(Default)]
pub(super) struct Labels<C> {
    pub headers: Vec<Header>,
    pub paths: Paths<C>,
}

store_fields!(Labels<C: GridCost> { headers, paths } if Labels::is_sound);

impl<C: GridCost> Labels<C> {
    fn is_sound(&self) -> bool {
        let entries = self.paths.entries.len();
        self.headers.iter().all(|h| h.bounds.is_sorted() && h.entries().end <= entries)
    }
}
