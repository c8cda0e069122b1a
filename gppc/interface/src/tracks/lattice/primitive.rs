//! One motion primitive.

use crate::tracks::frame::wrapped;
use crate::{Pose, Position};

/// Points nearer than this, in cells, differ by the rounding of a file's digits only.
pub(super) const SAME_PLACE: f64 = 0.01;

/// One move of the vehicle, from the centre of a cell to the centre of a cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Primitive {
    pub(super) start_heading: u16,
    pub(super) end_heading: u16,
    pub(super) offset: (i16, i16),
    pub(super) cost: f64,
    pub(super) curve: Vec<Position>,
    poses: Vec<Pose>,
}

impl Primitive {
    /// Every cost is rounded to a multiple of this, 2⁻²⁰, so that sums of costs are exact.
    #[doc(hidden)]
    pub const COST_UNIT: f64 = 1.0 / (1 << 20) as f64;
    /// The greatest cost of one primitive.
    pub(super) const MAX_COST: f64 = 4000.0;

    /// The primitive along `curve` between two headings, which ends in the cell of its last point.
    pub(super) fn new(headings: (u16, u16), curve: Vec<Position>, cost: f64) -> Primitive {
        let [x, y] = curve[curve.len() - 1];
        Primitive {
            start_heading: headings.0,
            end_heading: headings.1,
            offset: (x.round() as i16, y.round() as i16),
            cost: (cost / Self::COST_UNIT).round().max(1.0) * Self::COST_UNIT,
            curve,
            poses: Vec::new(),
        }
    }

    /// Sets the poses: those of its two states, whose `angles` are given, and the others between.
    pub(super) fn with_poses(self, angles: [f64; 2], given: &[Pose]) -> Primitive {
        let is_same = |a: &Pose, b: &Pose| {
            polyline_length(&[[a.x, a.y], [b.x, b.y]]) <= SAME_PLACE
                && wrapped(a.yaw - b.yaw).abs() <= 1e-3
        };
        let end = Pose::new(self.offset.0.into(), self.offset.1.into(), angles[1]);
        let mut poses = [&[Pose::new(0.0, 0.0, angles[0])], given].concat();
        poses.dedup_by(|later, earlier| is_same(later, earlier));
        poses.truncate((poses.len() - usize::from(is_same(&poses[poses.len() - 1], &end))).max(1));
        poses.push(end);
        for i in 1..poses.len() {
            poses[i].yaw = poses[i - 1].yaw + wrapped(poses[i].yaw - poses[i - 1].yaw);
        }
        Primitive { poses, ..self }
    }

    /// The same move with x and y multiplied by these signs, at another cost.
    pub(super) fn reflected(&self, [x, y]: [f64; 2], headings: (u16, u16), cost: f64) -> Primitive {
        let curve = self.curve.iter().map(|at| [at[0] * x, at[1] * y]).collect();
        let poses = self.poses.iter().map(|at| Pose::new(at.x * x, at.y * y, at.yaw * x * y));
        Primitive { poses: poses.collect(), ..Primitive::new(headings, curve, cost) }
    }

    /// The heading before the move.
    pub fn start_heading(&self) -> u16 {
        self.start_heading
    }

    /// The heading after the move.
    pub fn end_heading(&self) -> u16 {
        self.end_heading
    }

    /// The columns and rows moved.
    pub fn offset(&self) -> (i16, i16) {
        self.offset
    }

    /// The curve's length times the primitive's multiplier. Always positive.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The line that the vehicle's centre follows, in cells from where it starts.
    /// It has two points or more.
    pub fn curve(&self) -> &[Position] {
        &self.curve
    }

    /// The vehicle's poses in cells from where it starts, from one state to the other. The yaw
    /// changes by no more than half a turn from each to the next, so it may pass ±π.
    pub fn poses(&self) -> &[Pose] {
        &self.poses
    }
}

/// Uses `sqrt`, which unlike `hypot` gives the same bits on every platform.
pub(super) fn polyline_length(line: &[Position]) -> f64 {
    let steps = line.windows(2).map(|ends| (ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]));
    steps.map(|(dx, dy)| (dx * dx + dy * dy).sqrt()).sum()
}
