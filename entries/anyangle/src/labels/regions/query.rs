//! Reads the labels of regions.
//!
//! Two regions share few of their hubs, and the bounds rule out most of those. So a query reads
//! entries and access nodes for only a handful.

use framework::bits::set_bits;
use framework::memory::prefetch_all;
use framework::merge::{LabelBuffers, QueryLabel};
use gppc::anyangle::Point;

use super::{AccessNode, BLOCK_HUBS, Block, Bundle, LabelEntry, Regions};
use crate::mesh::Spot;
use crate::point::{ExactPoint, Vector};

/// How much is loaded ahead. The highest hubs come first, and they are all that far ends share.
const PREFETCHED_BUNDLES: usize = 48;
const PREFETCHED_ENTRIES: usize = 24;
const PREFETCHED_ACCESS_NODES: usize = 24;

/// The start of a path to a hub: its first corner, and the hop by which it goes on.
pub(in crate::labels) type Departure = (Point, u32);

/// The label of a region, as one point of it reads it.
pub(in crate::labels) struct Region<'a, P, Built> {
    at: P,
    /// From the polygon's origin.
    offset: Vector,
    blocks: &'a [Block],
    bundles: &'a [Bundle],
    entries: &'a [LabelEntry],
    access_nodes: &'a [AccessNode<Built>],
}

impl<Built: ExactPoint> Regions<Built> {
    /// The region of a spot, if its polygon has regions. Starts to load it.
    #[inline(always)]
    pub(in crate::labels) fn of<P: ExactPoint>(
        &self,
        spot: Spot<P>,
    ) -> Option<Region<'_, P, Built>> {
        fn load<T>(items: &[T], most: usize) -> &[T] {
            prefetch_all(&items[..items.len().min(most)]);
            items
        }
        let tiling = self.tilings.get(spot.polygon as usize)?;
        let (at, origin) = (spot.at.point(), tiling.origin.point());
        let offset = Vector { x: at.x - origin.x, y: at.y - origin.y };
        let number = tiling.first_region.checked_add(tiling.locate(offset)?)?;
        let [start, end] = self.starts.get(number as usize..)?.first_chunk()?;
        let range = |array: usize| start[array] as usize..end[array] as usize;
        Some(Region {
            at: spot.at,
            offset,
            blocks: load(self.blocks.get(range(0))?, usize::MAX),
            bundles: load(self.bundles.get(range(1))?, PREFETCHED_BUNDLES),
            entries: load(self.entries.get(range(2))?, PREFETCHED_ENTRIES),
            access_nodes: load(
                self.access_nodes.get(tiling.first_access_node as usize..)?,
                PREFETCHED_ACCESS_NODES,
            ),
        })
    }
}

impl Block {
    #[inline(always)]
    fn bundle(&self, bit: u32) -> u32 {
        self.first_bundle.wrapping_add((self.bits & !(u64::MAX << bit)).count_ones())
    }
}

impl<P: ExactPoint, Built: ExactPoint> Region<'_, P, Built> {
    #[inline(always)]
    fn bound(&self, bundle: u32) -> f64 {
        self.bundles.get(bundle as usize).map_or(f64::INFINITY, |bundle| bundle.bound(self.offset))
    }

    /// The length and the entry of the shortest path that a bundle has for the point. The length
    /// is infinite if the point sees none of the access nodes.
    #[inline(always)]
    fn shortest(&self, bundle: u32) -> (f64, u32) {
        let start = |bundle: u32| {
            let bundle = self.bundles.get(bundle as usize);
            bundle.map_or(self.entries.len(), |bundle| bundle.first_entry.into())
        };
        let (first, mut best) = (start(bundle), (f64::INFINITY, 0));
        let entries = self.entries.get(first..start(bundle.wrapping_add(1))).unwrap_or_default();
        for (number, entry) in (first as u32..).zip(entries) {
            let Some(&AccessNode { at, bounds }) =
                self.access_nodes.get(entry.access_node as usize)
            else {
                break;
            };
            let [right, left] = bounds.map(|bound| self.at.side(at.convert(), bound.convert()));
            let length = self.at.distance(at.convert()) + entry.length;
            let is_better = (right >= 0) & (left <= 0) & (length < best.0);
            best = std::hint::select_unpredictable(is_better, (length, number), best);
        }
        best
    }

    /// Offers a path to each hub that the point reaches and that is `wanted`, which has a bit for
    /// each hub. The origin of an offer is its entry.
    fn offer(&self, wanted: &[u32], offers: &mut QueryLabel<f64>) {
        for block in self.blocks {
            let wanted = wanted
                .get((block.first_hub / BLOCK_HUBS) as usize)
                .map_or(0, |&bits| u64::from(bits));
            for bit in set_bits(block.bits & (wanted | wanted << BLOCK_HUBS)) {
                let bit = bit as u32;
                let (length, entry) = self.shortest(block.bundle(bit));
                offers.add_with(1, |LabelBuffers { hubs, costs, origins }| {
                    (hubs[0], costs[0], origins[0]) =
                        (block.first_hub + bit % BLOCK_HUBS, length, entry);
                    usize::from(length.is_finite())
                });
            }
        }
    }

    #[inline(always)]
    pub(in crate::labels) fn departure(&self, entry: u32) -> Option<Departure> {
        let entry = self.entries.get(entry as usize)?;
        Some((self.access_nodes.get(entry.access_node as usize)?.at.point(), entry.hop))
    }
}

/// The reusable state of finding the hubs that a region shares with the other end.
pub(in crate::labels) struct SharedHubs {
    /// For two regions: a lower bound on the path by each shared hub, and its two bundles.
    pairs: Vec<(f64, [u32; 2])>,
    /// For an end that has no region: a bit for each of its hubs. Between queries, none is set.
    wanted: Vec<u32>,
}

impl SharedHubs {
    pub(in crate::labels) fn new(hubs: usize) -> Self {
        SharedHubs { pairs: Vec::new(), wanted: vec![0; hubs.div_ceil(BLOCK_HUBS as usize)] }
    }

    /// Adds a region's offers for the hubs of the `other` end's.
    pub(in crate::labels) fn answer<P: ExactPoint, Built: ExactPoint>(
        &mut self,
        other: &QueryLabel<f64>,
        region: &Region<P, Built>,
        offers: &mut QueryLabel<f64>,
    ) {
        let hubs =
            || other.hubs().iter().map(|hub| ((hub / BLOCK_HUBS) as usize, hub % BLOCK_HUBS));
        hubs().for_each(|(block, bit)| self.wanted[block] |= 1 << bit);
        region.offer(&self.wanted, offers);
        hubs().for_each(|(block, _)| self.wanted[block] = 0);
    }

    /// How many hubs the last two regions shared.
    pub(in crate::labels) fn count(&self) -> usize {
        self.pairs.len()
    }

    /// How each end sets out on the shortest path by any hub.
    #[inline]
    pub(in crate::labels) fn meet<P: ExactPoint, Built: ExactPoint>(
        &mut self,
        [one, other]: [&Region<P, Built>; 2],
    ) -> Option<[Departure; 2]> {
        let likeliest = self.find([one, other])?;
        self.pairs.swap(0, likeliest);
        let (mut least, mut entries) = (f64::INFINITY, None);
        for &(bound, bundles) in &self.pairs {
            if bound < least {
                let (first, last) = (one.shortest(bundles[0]), other.shortest(bundles[1]));
                if first.0 + last.0 < least {
                    (least, entries) = (first.0 + last.0, Some([first.1, last.1]));
                }
            }
        }
        let [first, last] = entries?;
        Some([one.departure(first)?, other.departure(last)?])
    }

    /// Returns the place of the least bound.
    #[inline(always)]
    fn find<P: ExactPoint, Built: ExactPoint>(
        &mut self,
        [one, other]: [&Region<P, Built>; 2],
    ) -> Option<usize> {
        self.pairs.clear();
        let (mut i, mut j, mut least) = (0, 0, (f64::INFINITY, 0));
        while let (Some(ours), Some(theirs)) = (one.blocks.get(i), other.blocks.get(j)) {
            let shared = ours.bits & theirs.bits.rotate_left(BLOCK_HUBS);
            let shared =
                std::hint::select_unpredictable(ours.first_hub == theirs.first_hub, shared, 0);
            for bit in set_bits(shared).map(|bit| bit as u32) {
                let bundles = [ours.bundle(bit), theirs.bundle(bit ^ BLOCK_HUBS)];
                let bound = one.bound(bundles[0]) + other.bound(bundles[1]);
                least = std::hint::select_unpredictable(
                    bound < least.0,
                    (bound, self.pairs.len()),
                    least,
                );
                self.pairs.push((bound, bundles));
            }
            i += usize::from(ours.first_hub <= theirs.first_hub);
            j += usize::from(theirs.first_hub <= ours.first_hub);
        }
        (!self.pairs.is_empty()).then_some(least.1)
    }
}
