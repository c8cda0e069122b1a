//! A move as a file or a program describes it, and what it costs as a primitive.

use std::f64::consts::FRAC_PI_4;

use super::primitive::{SAME_PLACE, polyline_length};
use super::{Primitive, Primitives};
use crate::tracks::frame::wrapped;
use crate::{Error, Pose, Position, Result};

/// The most columns or rows between a pose and the start of its primitive.
const FARTHEST_POSE: f64 = 1000.0;
/// The most that a last pose may lie off its cell's centre, unless the cell is named.
const OFF_CENTRE: f64 = 0.25;

/// One move of a vehicle, from which [`Primitives::from_motions`] makes a primitive.
#[derive(Clone, Debug, PartialEq)]
pub struct Motion {
    pub(super) headings: (u16, u16),
    pub(super) poses: Vec<Pose>,
    pub(super) multiplier: f64,
}

/// What a motion costs before its multiplier.
#[derive(Clone, Copy)]
pub(super) enum Pricing {
    /// Its length in cells, or `turn_cost` for a turn on the spot.
    Length { turn_cost: f64 },
    /// SBPL's cost, in seconds: the greater of its travel time and its turning time, rounded up to
    /// a millisecond.
    Time { metres_a_second: f64, seconds_per_45_degrees: f64 },
}

/// What the motions of one vehicle share.
pub(super) struct Chassis {
    pub(super) angles: Vec<f64>,
    /// The side of a cell in metres.
    pub(super) resolution: f64,
    pub(super) pricing: Pricing,
}

impl Motion {
    /// The move between two headings through `poses`, which are in cells and radians from the
    /// centre of the start cell. The start may be left out. The last pose is the centre of a cell.
    pub fn new(
        start_heading: u16,
        end_heading: u16,
        poses: impl IntoIterator<Item = impl Into<Pose>>,
    ) -> Motion {
        let poses = poses.into_iter().map(Into::into).collect();
        Motion { headings: (start_heading, end_heading), poses, multiplier: 1.0 }
    }

    /// The same move at this many times its cost.
    #[must_use]
    pub fn with_multiplier(self, multiplier: f64) -> Motion {
        Motion { multiplier, ..self }
    }

    /// Bends a motion that ends far off a cell's centre so that it ends there. Tells whether the
    /// end was off by more than rounding.
    #[cfg(feature = "robot-files")]
    pub(super) fn bend_to_centre(&mut self) -> bool {
        let Some(last) = self.poses.last() else { return false };
        let [dx, dy] = [last.x, last.y].map(|part| part.round() - part);
        let (gap, count) = (dx.abs().max(dy.abs()), self.poses.len() as f64);
        for (pose, number) in self.poses.iter_mut().zip(1..).filter(|_| gap > OFF_CENTRE) {
            let share = f64::from(number) / count;
            (pose.x, pose.y) = (pose.x + dx * share, pose.y + dy * share);
        }
        gap > SAME_PLACE
    }
}

impl Chassis {
    /// The primitive that ends at the cell's centre nearest to the motion's last pose.
    pub(super) fn primitive_to_centre(
        &self,
        mut motion: Motion,
    ) -> Result<Option<Primitive>, String> {
        let (start, last) = (self.angle(motion.headings.0)?, motion.poses.last().ok_or(NO_POSES)?);
        if [last.x, last.y].iter().any(|part| (part - part.round()).abs() > OFF_CENTRE) {
            return Err(format!("ends at {:.2} {:.2} cells, not at a centre", last.x, last.y));
        }
        motion.poses.insert(0, Pose::new(0.0, 0.0, start));
        self.primitive(motion)
    }

    /// Gives `None` for a motion that goes nowhere: files are padded with these. An error is the
    /// rest of a sentence about the motion.
    pub(super) fn primitive(&self, motion: Motion) -> Result<Option<Primitive>, String> {
        let Motion { headings: (from, to), poses, multiplier } = motion;
        let (angles, last) = ([self.angle(from)?, self.angle(to)?], *poses.last().ok_or(NO_POSES)?);
        let is_near = |pose: &Pose| pose.x.abs() <= FARTHEST_POSE && pose.y.abs() <= FARTHEST_POSE;
        let end = [last.x.round() + 0.0, last.y.round() + 0.0];
        if !poses.iter().all(|pose| is_near(pose) && pose.yaw.is_finite()) {
            return Err(format!("goes more than {FARTHEST_POSE} cells away"));
        } else if end == [0.0; 2] && from == to {
            return Ok(None);
        } else if multiplier <= 0.0 || multiplier.is_nan() {
            return Err(format!("has the multiplier {multiplier}; it must be positive"));
        } else if !self.is_nearest(to, last.yaw) {
            return Err(format!(
                "ends at {} radians, which is not its end heading, {to}",
                last.yaw
            ));
        }
        let mut curve: Vec<Position> = poses.iter().map(|pose| [pose.x, pose.y]).collect();
        let given_length = polyline_length(&curve);
        // The vehicle moves between centres, even where the poses stop short of them.
        if polyline_length(&[curve[0], [0.0; 2]]) > SAME_PLACE {
            curve.insert(0, [0.0; 2]);
        }
        if polyline_length(&[[last.x, last.y], end]) > SAME_PLACE || curve.len() == 1 {
            curve.push(end);
        }
        let base = match (self.pricing, polyline_length(&curve)) {
            (Pricing::Length { turn_cost }, ..=SAME_PLACE) => turn_cost,
            (Pricing::Length { .. }, length) => length,
            (Pricing::Time { metres_a_second, seconds_per_45_degrees }, _) => {
                let travel = given_length * self.resolution / metres_a_second;
                let turning =
                    wrapped(angles[1] - angles[0]).abs() / FRAC_PI_4 * seconds_per_45_degrees;
                (travel.max(turning) * 1000.0 - 1e-6).ceil() / 1000.0
            }
        };
        if multiplier * base > Primitive::MAX_COST {
            return Err(format!("costs more than the limit of {}", Primitive::MAX_COST));
        }
        Ok(Some(Primitive::new((from, to), curve, multiplier * base).with_poses(angles, &poses)))
    }

    fn angle(&self, heading: u16) -> Result<f64, String> {
        let last = self.angles.len() - 1;
        let angle = self.angles.get(usize::from(heading)).copied();
        angle.ok_or_else(|| format!("has heading {heading}, outside the headings 0 to {last}"))
    }

    /// Whether no other heading is nearer to `angle`.
    pub(super) fn is_nearest(&self, heading: u16, angle: f64) -> bool {
        let gap = |other: f64| wrapped(other - angle).abs();
        let own = gap(self.angles[usize::from(heading)]);
        self.angles.iter().all(|&other| own <= gap(other) + 1e-3)
    }

    /// The set of these primitives, for a vehicle that a file describes.
    pub(super) fn into_primitives(self, primitives: Vec<Primitive>) -> Result<Primitives> {
        let mut set = Primitives::new(self.angles, primitives)?;
        set.resolution = Some(self.resolution);
        set.is_timed = matches!(self.pricing, Pricing::Time { .. });
        Ok(set)
    }
}

const NO_POSES: &str = "has no poses";

pub(super) fn check_resolution(resolution: f64) -> Result<(), String> {
    let cause = || format!("the resolution is {resolution}; it must be positive");
    (resolution > 0.0).then_some(()).ok_or_else(cause)
}

pub(super) fn check_angle_count(count: usize) -> Result<(), String> {
    let most = Primitives::MAX_HEADINGS;
    let cause = || format!("there are {count} angles; there may be 1 to {most}");
    (1..=most).contains(&count).then_some(()).ok_or_else(cause)
}

pub(super) fn check_angles(angles: &[f64]) -> Result<(), String> {
    check_angle_count(angles.len())?;
    match angles.iter().find(|angle| !angle.is_finite()) {
        Some(angle) => Err(format!("a heading's angle is {angle}")),
        None => Ok(()),
    }
}

impl Primitives {
    /// The vehicle whose headings have these `angles`, in radians from +x towards +y.
    ///
    /// A motion costs its length in cells times its multiplier. A turn on the spot counts as
    /// [`Primitives::DEFAULT_TURN_COST`] long.
    ///
    /// ```
    /// use std::f64::consts::PI;
    /// use subgoal_gppc::lattice::{Motion, Primitives};
    ///
    /// let shuttle = Primitives::from_motions(&[0.0, PI], [
    ///     Motion::new(0, 0, [(1.0, 0.0, 0.0)]),
    ///     Motion::new(1, 1, [(-1.0, 0.0, PI)]),
    ///     Motion::new(0, 1, [(0.0, 0.0, PI / 2.0), (0.0, 0.0, PI)]).with_multiplier(5.0),
    /// ])?;
    /// assert_eq!(shuttle.leaving(0)[1].cost(), 5.0);
    /// # Ok::<(), subgoal_gppc::Error>(())
    /// ```
    pub fn from_motions(
        angles: &[f64],
        motions: impl IntoIterator<Item = Motion>,
    ) -> Result<Primitives> {
        check_angles(angles).map_err(Error::Map)?;
        let pricing = Pricing::Length { turn_cost: Primitives::DEFAULT_TURN_COST };
        let (chassis, mut primitives) =
            (Chassis { angles: angles.to_vec(), resolution: 1.0, pricing }, Vec::new());
        for (number, motion) in motions.into_iter().enumerate() {
            let primitive = chassis.primitive_to_centre(motion);
            primitives
                .extend(primitive.map_err(|cause| Error::Map(format!("motion {number} {cause}")))?);
        }
        Primitives::new(chassis.angles, primitives)
    }
}
