//! The labels as a query reads them.
//!
//! A corner has one list of spokes for each wall that a path can turn towards. A list is ordered
//! from the wall outwards, so the spokes that keep a given path taut are a prefix of it.

use std::ops::Range;

use framework::csr::Csr;
use framework::{record_fields, store_fields};
use gppc::anyangle::Terrain;

use crate::mesh::is_within_bounds;
use crate::point::ExactPoint;

const HUB_BITS: u32 = 24;

/// The most corners whose numbers fit in a spoke.
pub(super) const MAX_CORNERS: usize = 1 << HUB_BITS;

/// A shortest path from a corner to one of its hubs.
#[derive(Clone, Copy)]
pub(super) struct Spoke {
    pub(super) length: f64,
    /// The bearing at which it leaves in the top byte, and below it the hub.
    pub(super) key: u32,
    /// None if the corner is the hub.
    pub(super) hop: u32,
}

record_fields!(Spoke { length: f64, key: u32, hop: u32 });

impl Spoke {
    #[inline(always)]
    pub(super) fn key(steps: u8, hub: u32) -> u32 {
        u32::from(steps) << HUB_BITS | hub
    }

    /// The greatest key at a bearing.
    #[inline(always)]
    pub(super) fn last_key(steps: u8) -> u32 {
        Spoke::key(steps, MAX_CORNERS as u32 - 1)
    }

    #[inline(always)]
    pub(super) fn hub(&self) -> u32 {
        self.key % MAX_CORNERS as u32
    }
}

/// The bends of a spoke after its corner: those of one edge of the hierarchy, and then the next.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    /// Where they begin and end in [`Labels::bends`].
    pub(super) bends: [u32; 2],
    /// None at the hub.
    pub(super) next: u32,
}

record_fields!(Hop { bends: [u32; 2], next: u32 });

pub(super) struct Labels<P> {
    /// Two lists for each corner, each sorted by key.
    pub(super) spokes: Csr<Spoke>,
    pub(super) hops: Vec<Hop>,
    pub(super) bends: Vec<P>,
}

store_fields!(Labels<P: ExactPoint> { spokes, hops, bends });

impl<P: ExactPoint> Labels<P> {
    /// No labels, which stands for a map whose labels would have cost too much.
    pub(super) fn left_out() -> Self {
        Labels { spokes: Csr::default(), hops: Vec::new(), bends: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn are_left_out(&self) -> bool {
        self.spokes.is_empty()
    }

    pub(super) fn fits(&self, map: &Terrain, corners: usize) -> bool {
        let is_sound = |spoke: &Spoke| (spoke.hub() as usize) < corners && spoke.length >= 0.0;
        let has_bends =
            |&Hop { bends: [first, end], .. }| first < end && end as usize <= self.bends.len();
        (self.spokes.len() == 2 * corners || self.are_left_out())
            && self.spokes.items().iter().all(is_sound)
            && self.hops.iter().all(has_bends)
            && self.bends.iter().all(|&bend| is_within_bounds(map, bend))
    }

    /// Both lists of a corner.
    pub(super) fn of_corner(&self, corner: u32) -> &[Spoke] {
        let [first, second] = [0, 1].map(|wall| self.spokes.range(2 * corner + wall));
        &self.spokes.items()[first.start..second.end]
    }

    #[inline(always)]
    pub(super) fn spoke(&self, list: u32, hub: u32) -> Option<&Spoke> {
        self.spokes.get(list).iter().find(|spoke| spoke.hub() == hub)
    }

    /// The bends of each edge from this hop on, up to and including its hub.
    #[inline(always)]
    pub(super) fn legs(&self, first: u32) -> impl Iterator<Item = Range<usize>> {
        let hop = |number: u32| self.hops.get(number as usize);
        let hops = std::iter::successors(hop(first), move |before| hop(before.next));
        // No path has a hop twice, unless the index is damaged.
        let hops = hops.take(self.hops.len());
        hops.map(|&Hop { bends: [first, end], .. }| first as usize..end as usize)
    }
}
