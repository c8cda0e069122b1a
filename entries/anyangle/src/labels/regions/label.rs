//! Packs the paths that a region keeps into blocks, bundles and entries.

use super::patch::centre;
use super::tiling::Tiling;
use super::views::View;
use super::wedge::MARGIN;
use super::{BLOCK_HUBS, Block, Bundle, LabelEntry, Regions};
use crate::mesh::NONE;
use crate::point::{ExactPoint, Vector};

/// A path that some points of a region may need.
pub(super) struct Kept<'a> {
    pub(super) hub: u32,
    /// The wall of the hub that it turns towards.
    pub(super) wall: u32,
    /// Until `number_access_nodes` runs, its access node is the index of a view.
    pub(super) entry: LabelEntry,
    /// The access node's corner, and the patch of those points.
    pub(super) at: Vector,
    pub(super) patch: &'a [Vector],
}

impl Kept<'_> {
    /// The first hub of its block, and its bit.
    fn place(&self) -> (u32, u32) {
        (self.hub - self.hub % BLOCK_HUBS, self.wall * BLOCK_HUBS + self.hub % BLOCK_HUBS)
    }

    /// The direction in which its length grows, at the centre of its patch.
    fn gradient(&self) -> Vector {
        centre(self.patch).plus(-1.0, self.at).unit()
    }
}

/// A bundle with the highest plane that has the paths' mean gradient.
fn bundle(paths: &[Kept], first_entry: u16, margin: f64) -> Bundle {
    let share = 1.0 / Bundle::SLOPE_UNIT / paths.len() as f64;
    let mean = paths.iter().fold(Vector::default(), |sum, path| sum.plus(share, path.gradient()));
    let slope = [mean.x, mean.y].map(|slope| (slope.round() as i8).cast_unsigned());
    let level = Bundle { height: 0, slope, first_entry };
    // A length is never below its tangent plane, and two planes are closest at a vertex.
    let gaps = paths.iter().flat_map(|path| {
        let (gradient, onward) = (path.gradient(), path.entry.length * (1.0 - MARGIN));
        let gap = move |&from: &Vector| {
            onward + gradient.dot(from.plus(-1.0, path.at)) - level.bound(from)
        };
        path.patch.iter().map(gap)
    });
    Bundle {
        height: ((gaps.fold(f64::INFINITY, f64::min) - margin) as f32).next_down().to_bits(),
        ..level
    }
}

impl<P: ExactPoint> Regions<P> {
    /// Adds a region, unless it has too many entries to count.
    pub(super) fn push(&mut self, mut paths: Vec<Kept>, margin: f64) -> Option<()> {
        paths.sort_by_key(Kept::place);
        let start = self.end();
        self.starts.push(start);
        for block in paths.chunk_by(|one, other| one.place().0 == other.place().0) {
            self.blocks.push(Block {
                bits: block.iter().fold(0, |bits, path| bits | 1 << path.place().1),
                first_hub: block[0].place().0,
                first_bundle: self.end()[1] - start[1],
            });
            for paths in block.chunk_by(|one, other| one.place() == other.place()) {
                self.bundles.push(bundle(
                    paths,
                    (self.end()[2] - start[2]).try_into().ok()?,
                    margin,
                ));
                self.entries.extend(paths.iter().map(|path| path.entry));
            }
        }
        Some(())
    }

    /// Turns the views that one polygon's entries use into access nodes. Those of each region's first
    /// entries come first, where a query loads them ahead.
    pub(super) fn number_access_nodes(&mut self, views: &[View<P>]) {
        let mut earliest = Vec::from_iter((0..views.len()).map(|view| (NONE, view)));
        let ends = self.starts.iter().copied().skip(1).chain([self.end()]);
        for (start, end) in self.starts.iter().zip(ends) {
            for (place, entry) in (0..).zip(&self.entries[start[2] as usize..end[2] as usize]) {
                earliest[entry.access_node as usize].0 =
                    place.min(earliest[entry.access_node as usize].0);
            }
        }
        earliest.retain(|&(place, _)| place != NONE);
        earliest.sort_unstable();
        let mut numbers = vec![NONE; views.len()];
        (0..).zip(&earliest).for_each(|(number, &(_, view))| numbers[view] = number);
        self.access_nodes = earliest.iter().map(|&(_, view)| views[view].access_node).collect();
        self.entries
            .iter_mut()
            .for_each(|entry| entry.access_node = numbers[entry.access_node as usize]);
    }

    /// Adds the regions of one polygon.
    pub(super) fn append(&mut self, polygon: u32, mut tiling: Tiling<P>, part: Regions<P>) {
        (tiling.first_region, tiling.first_access_node) =
            (self.starts.len() as u32, self.access_nodes.len() as u32);
        self.tilings[polygon as usize] = tiling;
        let end = self.end();
        self.starts.extend(part.starts.iter().map(|start| [0, 1, 2].map(|i| end[i] + start[i])));
        self.blocks.extend(part.blocks);
        self.bundles.extend(part.bundles);
        self.entries.extend(part.entries);
        self.access_nodes.extend(part.access_nodes);
    }
}
