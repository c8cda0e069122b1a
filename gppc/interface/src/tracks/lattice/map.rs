//! A grid together with the vehicle that drives on it.

use super::covers::Covers;
use super::warnings::Warnings;
use super::{Footprint, Primitives};
use crate::{Error, GridMap, MapFrame, Result};

/// A grid, the vehicle's motion primitives and its footprint.
///
/// ```
/// use subgoal_gppc::GridMap;
/// use subgoal_gppc::lattice::{LatticeMap, Primitives};
///
/// let grid = GridMap::from_fn(64, 48, |x, y| x != 30 || y > 20)?;
/// let map = LatticeMap::new(grid, Primitives::built_in("car")?, 0.5)?;
/// assert_eq!(map.primitives().headings(), 16);
/// # Ok::<(), subgoal_gppc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct LatticeMap {
    grid: GridMap,
    /// The cells that the footprint may cover, if they are more than the centre may enter.
    pub(super) footprint_grid: Option<GridMap>,
    primitives: Primitives,
    footprint: Footprint,
    pub(super) warnings: Warnings,
    frame: Option<MapFrame>,
    pub(super) covers: Covers,
}

impl LatticeMap {
    /// The vehicle's radius in cells, unless the user sets another.
    pub const DEFAULT_RADIUS: f64 = 0.5;
    /// How far the vehicle may reach into a blocked cell, in cells: a thousandth, and a hair
    /// more so that rounding does not decide for a pose that reaches exactly that far.
    #[doc(hidden)]
    pub const ALLOWED_OVERLAP: f64 = 0.001 + 1e-9;
    /// A polygon is placed along its poses so often that none of its points moves farther than
    /// this, in cells, and its corners go straight from each place to the next.
    #[doc(hidden)]
    pub const SWEEP_STEP: f64 = 0.13;
    /// States are numbered in 31 bits.
    const MAX_STATES: usize = 1 << 30;

    /// The lattice of a disc with this `radius`, in cells, that moves by `primitives` on `grid`.
    pub fn new(grid: GridMap, primitives: Primitives, radius: f64) -> Result<LatticeMap> {
        LatticeMap::with_footprint(grid, primitives, Footprint::Disc(radius))
    }

    /// The lattice of a vehicle with this `footprint`, in cells.
    pub fn with_footprint(
        grid: GridMap,
        primitives: Primitives,
        footprint: Footprint,
    ) -> Result<LatticeMap> {
        footprint.check()?;
        let (width, height, headings) = (grid.width(), grid.height(), primitives.headings());
        if width * height > Self::MAX_STATES / headings {
            return Err(Error::Map(format!(
                "{width}x{height} cells with {headings} headings are beyond the limit of {} states",
                Self::MAX_STATES
            )));
        }
        Ok(LatticeMap {
            covers: Covers::new(&primitives),
            warnings: primitives.warnings.clone(),
            grid,
            footprint_grid: None,
            primitives,
            footprint,
            frame: None,
        })
    }

    /// The same lattice, placed in the world. It is an error if the primitives are for cells of
    /// another size.
    ///
    /// Where the frame's y points up, the primitives and the footprint are taken to be in that
    /// frame too, with +y to the vehicle's left, and are mirrored to fit the rows. Heading numbers
    /// still rise clockwise on a drawing.
    pub fn in_frame(self, frame: MapFrame) -> Result<LatticeMap> {
        let cell = frame.resolution();
        if let Some(own) =
            self.primitives.resolution().filter(|own| (own / cell - 1.0).abs() > 1e-4)
        {
            return Err(Error::Map(format!(
                "the vehicle's resolution is {own} m, but the map's is {cell} m; use primitives \
                 that were made for the map's"
            )));
        }
        let LatticeMap { grid, footprint_grid, mut primitives, mut footprint, warnings, .. } = self;
        if frame.is_y_up() != self.frame.is_some_and(|old| old.is_y_up()) {
            (primitives, footprint) = (primitives.mirrored(), footprint.in_units([1.0, -1.0]));
        }
        Ok(LatticeMap {
            frame: Some(frame),
            footprint_grid,
            warnings,
            ..LatticeMap::with_footprint(grid, primitives, footprint)?
        })
    }

    /// The cells.
    pub fn grid(&self) -> &GridMap {
        &self.grid
    }

    /// The cells that the footprint may cover. They are those of [`LatticeMap::grid`], and in an
    /// SBPL environment also the inscribed ones, which are closed only to the vehicle's centre.
    pub fn footprint_grid(&self) -> &GridMap {
        self.footprint_grid.as_ref().unwrap_or(&self.grid)
    }

    /// Whether the footprint may cover cells that the centre may not enter.
    #[doc(hidden)]
    pub fn has_inscribed_cells(&self) -> bool {
        self.footprint_grid.is_some()
    }

    /// What the user should know of how the vehicle was made from its file and its options.
    pub fn warnings(&self) -> &[String] {
        &self.warnings.0
    }

    /// The vehicle's moves.
    pub fn primitives(&self) -> &Primitives {
        &self.primitives
    }

    /// The vehicle's radius in cells; of a polygon, the distance to its farthest corner.
    pub fn radius(&self) -> f64 {
        self.footprint.reach()
    }

    /// The vehicle's shape in cells.
    pub fn footprint(&self) -> &Footprint {
        &self.footprint
    }

    /// Where the grid lies in metres, if that is known.
    pub fn frame(&self) -> Option<&MapFrame> {
        self.frame.as_ref()
    }
}
