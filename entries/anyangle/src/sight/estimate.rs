//! Lower bounds on the paths through a cone, for the searches that take the best cone first.

use super::Cone;
use crate::point::{ExactPoint, Vector};

impl<P: ExactPoint> Cone<P> {
    /// A lower bound on the length from the root through the cone's interval to `goal`.
    #[inline(always)]
    pub(crate) fn estimate(&self, root: P, goal: P) -> f64 {
        let [right_end, left_end] = self.ends.map(|end| root.towards(end));
        let mut goal = root.towards(goal);
        // If the root is in line with the side, to within rounding, the rays cannot be intersected with
        // it reliably. The straight line is still a lower bound.
        let width = right_end.cross(left_end);
        if width * width <= f64::EPSILON * right_end.dot(right_end) * left_end.dot(left_end) {
            return goal.length();
        }
        let along = left_end.plus(-1.0, right_end);
        let nearside = along.cross(goal.plus(-1.0, right_end));
        if nearside > 0.0 {
            goal = goal.plus(2.0 * nearside / along.dot(along), Vector { x: along.y, y: -along.x });
        }
        let (right, left) = (P::direction(self.right), P::direction(self.left));
        let bound = match (right.cross(goal) < 0.0, left.cross(goal) > 0.0) {
            (false, false) => return goal.length(),
            (true, _) => right,
            (false, true) => left,
        };
        let end = right_end.plus(right_end.cross(bound) / bound.cross(along), along);
        end.length() + goal.plus(-1.0, end).length()
    }
}

/// A length as a queue's key, rounded down. With its item it fits one machine word.
#[inline(always)]
pub(crate) fn key(length: f64) -> u32 {
    (length.to_bits() >> 31) as u32
}

/// A length that is no greater than any with this [`key`].
#[inline(always)]
pub(crate) fn least_length(key: u32) -> f64 {
    f64::from_bits(u64::from(key) << 31)
}
