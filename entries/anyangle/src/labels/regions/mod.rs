//! Merged labels for regions of the map, which spare a query the search for visible corners.
//!
//! A region is the part of a polygon that lies in one box of a grid over that polygon. For each
//! point inside it and each hub of that point, it has an entry that gives their distance. The same
//! entries serve the points on its border, since distance is continuous and views are closed.
//! Whether a point may use an entry is decided exactly, so rounding never makes a path invalid.
//!
//! Merging the labels that a part of the map sees is the idea of Euclidean Hub Labeling (EHL).

mod build;
mod label;
mod merge;
mod patch;
mod plan;
mod query;
mod source;
mod tiling;
mod views;
mod wedge;

use framework::store::stored_bytes;
use framework::{record_fields, store_fields};
use gppc::Inspection;
use gppc::anyangle::Terrain;

use crate::mesh::is_within_bounds;
use crate::point::{ExactPoint, Vector};
pub(super) use build::{Means, build};
pub(super) use query::{Departure, Region, SharedHubs};
use tiling::Tiling;

/// The hubs in one block.
const BLOCK_HUBS: u32 = 32;

/// Which of 32 consecutive hubs a region has. Each set bit has a [`Bundle`], in order.
#[derive(Clone, Copy)]
struct Block {
    /// A half for each wall of the hub that a path can turn towards. The two ends of a taut path
    /// turn towards different walls.
    bits: u64,
    first_hub: u32,
    /// Counted among those of the region.
    first_bundle: u32,
}

record_fields!(Block { bits: u64, first_hub: u32, first_bundle: u32 });

/// A region's entries for one hub and wall, and a plane that lies under their lengths.
#[derive(Clone, Copy)]
struct Bundle {
    /// The plane's height at the polygon's origin, as the bits of an `f32`.
    height: u32,
    /// Its gradient, in signed units of [`Bundle::SLOPE_UNIT`].
    slope: [u8; 2],
    /// Counted among those of the region.
    first_entry: u16,
}

record_fields!(Bundle { height: u32, slope: [u8; 2], first_entry: u16 });

impl Bundle {
    const SLOPE_UNIT: f64 = 1.0 / 127.0;

    /// A lower bound on the length to the hub, for a point that needs one of the entries.
    #[inline(always)]
    fn bound(&self, offset: Vector) -> f64 {
        let [x, y] = self.slope.map(|slope| f64::from(slope.cast_signed()));
        f64::from(f32::from_bits(self.height)) + Vector { x, y }.dot(offset) * Bundle::SLOPE_UNIT
    }
}

/// A path to a hub: straight to an access node, and on by a spoke.
#[derive(Clone, Copy)]
struct LabelEntry {
    /// Those of the spoke.
    length: f64,
    hop: u32,
    /// Counted among those of the polygon.
    access_node: u32,
}

record_fields!(LabelEntry { length: f64, hop: u32, access_node: u32 });

/// A corner, and the cone in which it is seen from a polygon.
#[derive(Clone, Copy, Default)]
struct AccessNode<P> {
    at: P,
    /// A point on the cone's right bound and one on its left. Both are `at` if the polygon has it.
    bounds: [P; 2],
}

record_fields!(AccessNode<P: ExactPoint> { at: P, bounds: [P; 2] });

/// A query checks each number from here as it follows it.
#[derive(Default)]
pub(super) struct Regions<P> {
    /// One for each polygon, or none at all.
    tilings: Vec<Tiling<P>>,
    /// Where each region's blocks, bundles and entries begin. They end where the next one's begin.
    starts: Vec<[u32; 3]>,
    blocks: Vec<Block>,
    bundles: Vec<Bundle>,
    entries: Vec<LabelEntry>,
    access_nodes: Vec<AccessNode<P>>,
}

store_fields!(Regions<P: ExactPoint> { tilings, starts, blocks, bundles, entries, access_nodes });

impl<P: ExactPoint> Regions<P> {
    /// Where the next region will begin.
    fn end(&self) -> [u32; 3] {
        [self.blocks.len(), self.bundles.len(), self.entries.len()].map(|length| length as u32)
    }

    /// What these regions add to a table.
    fn bytes(&self) -> f64 {
        (stored_bytes(self) - stored_bytes(&Self::default())) as f64
    }

    pub(super) fn fits(&self, map: &Terrain, corners: usize) -> bool {
        let has_hubs = |&Block { bits, first_hub, .. }| {
            let hubs = u32::BITS - (bits as u32 | (bits >> BLOCK_HUBS) as u32).leading_zeros();
            first_hub.saturating_add(hubs) as usize <= corners
        };
        let mut points = self
            .access_nodes
            .iter()
            .flat_map(|access_node| [access_node.at, access_node.bounds[0], access_node.bounds[1]]);
        self.blocks.iter().all(has_hubs)
            && self.entries.iter().all(|entry| entry.length >= 0.0)
            && points.all(|point| is_within_bounds(map, point))
    }

    pub(super) fn inspect(&self, inspection: &mut Inspection) {
        let labelled = self.tilings.iter().filter(|tiling| !tiling.boxes().is_empty());
        let regions = self.starts.windows(2).filter(|ends| ends[0] != ends[1]);
        inspection.details.extend([
            ("labelled_polygons", labelled.count() as u64),
            ("regions", regions.count() as u64),
            ("region_entries", self.entries.len() as u64),
        ]);
    }
}
