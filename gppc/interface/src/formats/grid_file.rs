//! What a map file holds.

use crate::{GridMap, MapFrame, Pose};

/// A grid, and what its file says besides.
pub struct GridFile {
    /// The cells, with the file's first row as row 0.
    pub grid: GridMap,
    /// The cells that a vehicle's footprint may cover, if they are more than its centre may enter.
    pub footprint_grid: Option<GridMap>,
    /// Where the cells lie, in metres.
    pub frame: Option<MapFrame>,
    /// The start and the goal of an SBPL environment, in its frame.
    pub query: Option<[Pose; 2]>,
}

impl From<GridMap> for GridFile {
    fn from(grid: GridMap) -> GridFile {
        GridFile { grid, footprint_grid: None, frame: None, query: None }
    }
}
