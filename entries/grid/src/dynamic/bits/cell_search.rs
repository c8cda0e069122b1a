//! Searches on cells whose costs widen by themselves.
//!
//! A static entry knows from its map whether 32-bit costs are exact. An edit can turn any map into
//! a maze, so here a search that has gone too far is repeated with 64-bit costs.

use std::io;

use framework::search::Search;
use gppc::{Cell, Probe};

use crate::geometry::{BitGrid, GridCost};

/// Paths that cost less than this are ordered exactly by 32-bit costs.
pub(in crate::dynamic) const EXACT_BELOW: u32 = 47_000 * u32::CARDINAL;

/// An optimal search with a vertex for each cell.
pub(in crate::dynamic) trait OnCells {
    fn grid(&self) -> &BitGrid;

    /// Writes the path, if there is one, and returns the cost of the furthest cell expanded.
    fn search<C: GridCost>(
        &self,
        search: &mut Search<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> C;
}

/// The reusable state of such a search.
#[derive(Default)]
pub(in crate::dynamic) enum CellSearch {
    /// It takes its memory at the first search, and only the pages that searches touch.
    #[default]
    Unused,
    Narrow(Search<u32>),
    Wide(Search<u64>),
}

impl CellSearch {
    /// Takes all its memory at once, so that no timed query pays for that.
    pub fn new(grid: &BitGrid) -> CellSearch {
        CellSearch::Narrow(Search::new(grid.width() * grid.height()))
    }

    /// Writes the turning points between two different free cells, if a path joins them.
    pub fn find_path(
        &mut self,
        method: &impl OnCells,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> io::Result<()> {
        let (width, height) = (method.grid().width(), method.grid().height());
        if let CellSearch::Unused = self {
            *self = CellSearch::Narrow(Search::lazy(width * height)?);
        }
        if let CellSearch::Narrow(search) = self {
            let longest_jump = u32::octile(Cell::new(0, 0), Cell::new(width as i16, height as i16));
            if method.search(search, ends, path, probe) < EXACT_BELOW - longest_jump {
                return Ok(());
            }
            path.clear();
            // Freed first, so that the two are never held together.
            *self = CellSearch::Unused;
            *self = CellSearch::Wide(Search::lazy(width * height)?);
        }
        if let CellSearch::Wide(search) = self {
            method.search(search, ends, path, probe);
        }
        Ok(())
    }
}
