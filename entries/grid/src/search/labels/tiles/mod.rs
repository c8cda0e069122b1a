//! One label for all the cells of an 8×8 tile, so that a query need not connect them.
//!
//! For each hub, a tile lists entries from the labels of its access nodes, which are the subgoals that some
//! of its cells connect to. If the hub is the highest subgoal on all shortest paths to it from a
//! cell, one of those entries gives their true distance.

mod access_nodes;
mod build;
mod layout;
mod prune;
mod query;
mod slots;
mod vectors;

use std::io::{self, Read, Write};

use framework::store::{Store, ensure};
use gppc::{Cell, GridMap, Inspection};

pub(super) use self::layout::TileLabels;
pub(super) use self::query::TileSearch;
use super::label::{LabelEntry, Labels, Paths};
use crate::base::subgoals::Subgoals;
use crate::base::vertices::{describe_lines, read_cells, write_cells};
use crate::geometry::tiles::tiles_of;
use crate::geometry::{BitGrid, GridCost};

/// The index in which every tile has a label. It needs no hierarchy and no table for each cell.
pub(crate) struct Tiles<C> {
    pub(super) grid: BitGrid,
    /// The cell of each subgoal.
    cells: Vec<Cell>,
    /// Each entry names the subgoal whose label it is in.
    paths: Paths<C>,
    labels: TileLabels,
}

impl<C: GridCost> Tiles<C> {
    pub(super) fn new(subgoals: Subgoals, labels: Labels<C>, tiles: TileLabels) -> Self {
        let Labels { headers, mut paths } = labels;
        for (access_node, header) in (0..).zip(headers) {
            for entry in &mut paths.entries[header.entries()] {
                *entry =
                    LabelEntry::new(access_node, entry.to_parent(), entry.cost, entry.polyline);
            }
        }
        Tiles { grid: subgoals.grid, cells: subgoals.cells, paths, labels: tiles }
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_cells(&self.cells, out)?;
        self.paths.write(out)?;
        self.labels.write(out)
    }

    pub(super) fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let grid = BitGrid::new(map);
        let (cells, paths) = (read_cells(&grid, input)?, Paths::read(input)?);
        ensure(paths.fit(map, cells.len()), "labels")?;
        let labels = TileLabels::read(input)?;
        ensure(labels.fit(tiles_of(&grid), paths.entries.len()), "tiles")?;
        Ok(Tiles { grid, cells, paths, labels })
    }

    /// Describes the graph, and counts the labels and their entries, and then those of tiles.
    pub(super) fn inspect(&self, inspection: &mut Inspection) -> [usize; 4] {
        describe_lines(inspection, &self.cells, self.paths.polylines.edges());
        let sizes =
            || self.labels.iter().map(|label| label.link_count()).filter(|&links| links > 0);
        [self.cells.len(), self.paths.entries.len(), sizes().count(), sizes().sum()]
    }
}
