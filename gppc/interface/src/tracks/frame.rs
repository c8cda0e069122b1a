//! Where a grid lies in the world: from metres and radians to cells, and back.

use std::f64::consts::{PI, TAU};

use crate::{Error, GridMap, Result};

/// A point this near a line between cells is on it: 0.15 m is not quite three cells of 0.05 m in
/// binary.
const ROUNDING: f64 = 1e-6;

/// A place and a direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    /// The first coordinate.
    pub x: f64,
    /// The second coordinate.
    pub y: f64,
    /// The direction, in radians from +x towards +y.
    pub yaw: f64,
}

impl Pose {
    /// The pose at (x, y) that faces along `yaw`.
    pub const fn new(x: f64, y: f64, yaw: f64) -> Pose {
        Pose { x, y, yaw }
    }
}

impl From<(f64, f64, f64)> for Pose {
    fn from((x, y, yaw): (f64, f64, f64)) -> Pose {
        Pose { x, y, yaw }
    }
}

/// The same direction as `angle`, above -π and up to π.
pub(crate) fn wrapped(angle: f64) -> f64 {
    match angle > -PI && angle <= PI {
        true => angle,
        false => PI - (PI - angle).rem_euclid(TAU),
    }
}

/// The size of a grid's cells and their place, in metres.
///
/// In cells, (0, 0) is the top left corner of the grid and (0.5, 0.5) the centre of its first cell.
///
/// ```
/// use subgoal_gppc::{MapFrame, Pose};
///
/// let frame = MapFrame::new(0.5, Pose::new(-1.0, -1.0, 0.0), 4)?;
/// assert_eq!(frame.cell_at(-0.9, -0.9), [0.0, 3.0]);
/// assert_eq!(frame.to_metres(Pose::new(0.5, 3.5, 1.0)), Pose::new(-0.75, -0.75, -1.0));
/// # Ok::<(), subgoal_gppc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapFrame {
    resolution: f64,
    origin: Pose,
    /// The number of rows, if y points up from below the last. Otherwise it runs down from row 0.
    rows_up: Option<f64>,
}

impl MapFrame {
    /// The frame of a ROS map with so many `rows`: `origin` is the pose of its lower left corner,
    /// and y points up.
    pub fn new(resolution: f64, origin: Pose, rows: usize) -> Result<MapFrame> {
        if ![origin.x, origin.y, origin.yaw].iter().all(|part| part.is_finite()) {
            return Err(Error::Map("the origin must be three finite numbers".to_owned()));
        }
        Ok(MapFrame { origin, rows_up: Some(rows as f64), ..MapFrame::along_rows(resolution)? })
    }

    /// SBPL's frame, whose y rises with the row.
    pub(crate) fn along_rows(resolution: f64) -> Result<MapFrame> {
        match (1e-6..=1e6).contains(&resolution) {
            true => Ok(MapFrame { resolution, origin: Pose::default(), rows_up: None }),
            false => Err(Error::Map(format!(
                "the side of a cell must be 0.000001 to 1000000 metres, not {resolution}"
            ))),
        }
    }

    /// The side of a cell in metres.
    pub fn resolution(&self) -> f64 {
        self.resolution
    }

    /// Whether y points against the rows, as on a ROS map. Left and right then change places.
    pub fn is_y_up(&self) -> bool {
        self.rows_up.is_some()
    }

    /// A pose in metres, as it is in cells.
    pub fn to_cells(&self, pose: Pose) -> Pose {
        let (sin, cos) = self.origin.yaw.sin_cos();
        let (x, y) = (pose.x - self.origin.x, pose.y - self.origin.y);
        let [x, y] = [x * cos + y * sin, y * cos - x * sin].map(|part| part / self.resolution);
        self.flipped(Pose::new(x, y, wrapped(pose.yaw - self.origin.yaw)))
    }

    /// A pose in cells, as it is in metres.
    pub fn to_metres(&self, pose: Pose) -> Pose {
        let (sin, cos) = self.origin.yaw.sin_cos();
        let Pose { x, y, yaw } = self.flipped(pose);
        let (x, y) = (x * self.resolution, y * self.resolution);
        let yaw = wrapped(yaw + self.origin.yaw);
        Pose::new(self.origin.x + x * cos - y * sin, self.origin.y + x * sin + y * cos, yaw)
    }

    /// The column and the row that hold a point, which may be off the map. A point on a line
    /// between cells belongs to the one with the greater x or y in metres.
    pub fn cell_at(&self, x: f64, y: f64) -> [f64; 2] {
        let Pose { x, y, .. } = self.to_cells(Pose::new(x, y, 0.0));
        let towards_y = if self.is_y_up() { -ROUNDING } else { ROUNDING };
        [(x + ROUNDING).floor(), (y + towards_y).floor()]
    }

    /// A point in metres as an end of an any-angle path on `grid`, in cells.
    ///
    /// It is [`MapFrame::to_cells`], less what rounding does on a line between cells. There a cell
    /// owns its top side, so a point on the bottom wall of a free cell is moved a hair into it.
    pub fn point_on(&self, grid: &GridMap, x: f64, y: f64) -> [f64; 2] {
        const HAIR: f64 = 1e-10;
        let (exact, [column, row]) = (self.to_cells(Pose::new(x, y, 0.0)), self.cell_at(x, y));
        let snap =
            |part: f64| Some(part.round() + 0.0).filter(|line| (part - line).abs() <= ROUNDING);
        let [x, y] = [exact.x, exact.y].map(|part| snap(part).unwrap_or(part));
        let is_free = |row: f64| grid.is_free(column as i32, row as i32);
        [x, if y == row + 1.0 && is_free(row) && !is_free(y) { y - HAIR } else { y }]
    }

    /// The number of rows that the frame was made for, if it depends on that.
    pub(crate) fn rows(&self) -> Option<usize> {
        self.rows_up.map(|rows| rows as usize)
    }

    fn flipped(&self, pose: Pose) -> Pose {
        self.rows_up.map_or(pose, |rows| Pose::new(pose.x, rows - pose.y, wrapped(-pose.yaw)))
    }
}
