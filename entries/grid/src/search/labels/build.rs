//! Spends a budget on labels: subgoals from the top down, and then tiles.

use std::io;

use framework::effort::{Effort, Exhausted};
use framework::hierarchy::Hierarchy;
use framework::store::stored_bytes;
use gppc::GridMap;

use super::label::Labels;
use super::pack::label_the_top;
use super::tiles::{TileLabels, Tiles};
use super::{LabelIndex, LabelledHierarchy};
use crate::base::Base;
use crate::base::shortcuts::Refine;
use crate::base::subgoals::Subgoals;
use crate::base::vertices::stored_bytes_of_cells;
use crate::geometry::GridCost;
use crate::search::bounded;
use crate::search::hierarchy::PointerHierarchy;

/// What an index holds before its labels: one byte more says which kind they are.
const HEADER_BYTES: u64 = bounded::HEADER_BYTES + 1;
const EXIT_BYTES: u64 = size_of::<[u8; 2]>() as u64;

impl<C: GridCost> LabelIndex<C> {
    /// `budget` is told the least bytes that the index can take, and gives the most that it may.
    /// Fails with [`Exhausted`] if the hierarchy takes too much work or room.
    pub fn build(
        map: &GridMap,
        [contracting, labelling]: [&Effort; 2],
        budget: impl FnOnce(u64) -> u64,
    ) -> io::Result<Self> {
        let (subgoals, mut contraction) =
            Subgoals::contracted::<C>(map, Refine::Canonical, contracting)?;
        let least = HEADER_BYTES
            + subgoals.index_bytes()
            + stored_bytes(&contraction.hierarchy)
            + stored_bytes(&Vec::<[u8; 2]>::new())
            + stored_bytes(&Labels::<C>::default());
        let budget = budget(least);
        let room = budget.checked_sub(least).ok_or(Exhausted)?;
        // A climb to the labels is pruned by the exits alone.
        let Some(room) = room.checked_sub(contraction.exits.len() as u64 * EXIT_BYTES) else {
            contraction.exits.clear();
            return Ok(LabelIndex::Unlabelled((subgoals, PointerHierarchy::new(contraction))));
        };
        let edge_bytes = Hierarchy::<C>::EDGE_BYTES as u64 + EXIT_BYTES;
        let labels = label_the_top((&subgoals, &contraction), (room, edge_bytes), labelling)?;
        if labels.headers.len() < fewest_labels(subgoals.cells.len()) {
            return Ok(LabelIndex::Unlabelled((subgoals, PointerHierarchy::new(contraction))));
        }

        let beside_tiles = HEADER_BYTES
            + subgoals.grid.bytes()
            + stored_bytes_of_cells(&subgoals.cells)
            + stored_bytes(&labels.paths);
        let room = budget.saturating_sub(beside_tiles);
        Ok(match TileLabels::build(&subgoals, &labels, room, labelling)? {
            Some(tiles) => LabelIndex::Tiled(Tiles::new(subgoals, labels, tiles)),
            None => LabelIndex::Connected(LabelledHierarchy::new(subgoals, contraction, labels)),
        })
    }
}

/// The top of a hierarchy on a plane is dense, and about as large as the root of all its vertices.
/// With fewer labels than this, climbing through it is slower than a search that aims at the goal.
fn fewest_labels(subgoals: usize) -> usize {
    subgoals.min(2 * subgoals.isqrt())
}
