//! The cells that a vehicle needs for each move, as a map caches them for the validator.

use std::sync::OnceLock;

use super::Primitives;

/// Cells side by side in a row, relative to a state's own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) dx: i32,
    pub(super) dy: i32,
    pub(super) length: i32,
}

/// The cells that a vehicle needs.
#[derive(Clone, Debug)]
pub(super) struct Cover {
    /// Those that must be free in [`LatticeMap::footprint_grid`].
    pub(super) footprint: Vec<Run>,
    /// Those that its centre crosses, if the map has cells that are closed to that alone.
    pub(super) centre: Vec<Run>,
}

/// For each heading, the cells under the vehicle at rest and then those of each primitive. They are
/// found when first needed.
#[derive(Clone, Debug)]
pub(super) struct Covers(pub(super) Vec<Vec<OnceLock<Cover>>>);

impl Covers {
    pub(super) fn new(primitives: &Primitives) -> Covers {
        let slots = |heading| vec![OnceLock::new(); 1 + primitives.leaving(heading).len()];
        Covers((0..primitives.headings() as u16).map(slots).collect())
    }
}

/// Covers are derived from the rest of a map, so they never make two maps differ.
impl PartialEq for Covers {
    fn eq(&self, _: &Covers) -> bool {
        true
    }
}
