//! Coarse directions at a corner, for ruling out paths that cannot be taut.
//!
//! Lengths are rounded, so of two paths that are all but in line, the labels may hold the one that
//! is slack by a hair. Every test here therefore errs towards taut. That costs a little time and
//! never a wrong path, since whatever is joined at a corner is a valid path.

use std::f64::consts::PI;
use std::ops::Range;

use framework::Vertex;
use framework::contraction::Rules;

use crate::mesh::{Corner, NavMesh, Turn};
use crate::point::{ExactPoint, Vector};

/// The bearings in a right angle. Half a turn and one more must fit in a byte.
const STEPS: f64 = 127.0;

/// An angle, in radians, far above rounding and far below what is worth pruning.
pub(super) const HAIR: f64 = 1e-3;

/// A way to pass a corner: the walls that the path may turn towards, and how far from the wall it
/// heads, in steps that grow with the angle.
#[derive(Clone)]
pub(super) struct Bearing {
    pub(super) walls: Range<usize>,
    pub(super) steps: u8,
}

impl Bearing {
    /// The widest bearing at which a path from `from` can leave tautly, if it can wrap round.
    #[inline(always)]
    pub(super) fn arriving<P: ExactPoint>(corner: &Corner<P>, from: P) -> Option<Bearing> {
        let walls = corner.turn(from)?.walls();
        let steps = Bearing::arriving_steps(corner, walls.start, from.towards(corner.at));
        Some(Bearing { walls, steps })
    }

    /// The steps of [`Bearing::arriving`], for a heading that turns towards this wall.
    #[inline(always)]
    pub(super) fn arriving_steps<P: ExactPoint>(
        corner: &Corner<P>,
        side: usize,
        heading: Vector,
    ) -> u8 {
        steps(wall(corner, side), heading) + 1
    }

    /// The bearing of an edge of the graph. At a tip, it suits every arrival.
    pub(super) fn leaving<P: ExactPoint>(corner: &Corner<P>, to: P) -> Bearing {
        match leaving_wall(corner, to) {
            Some(side) => {
                let steps = steps(wall(corner, side), corner.at.towards(to));
                Bearing { walls: side..side + 1, steps }
            }
            None => Bearing { walls: 0..2, steps: 0 },
        }
    }

    /// Whether a path that arrives so may be taut if it leaves so.
    pub(super) fn admits(&self, leaving: &Bearing) -> bool {
        leaving.steps <= self.steps && self.walls.clone().any(|wall| leaving.walls.contains(&wall))
    }
}

#[inline(always)]
fn wall<P: ExactPoint>(corner: &Corner<P>, side: usize) -> Vector {
    corner.at.towards(corner.wall_ends[side])
}

#[inline(always)]
fn steps(wall: Vector, heading: Vector) -> u8 {
    let (along, across) = (wall.dot(heading), wall.cross(heading).abs());
    (STEPS - STEPS * along / (along.abs() + across)) as u8
}

fn angle(one: Vector, other: Vector) -> f64 {
    one.cross(other).abs().atan2(one.dot(other))
}

/// Whether a corner's walls are too close to tell which of them a path turns towards.
pub(super) fn is_tip<P: ExactPoint>(corner: &Corner<P>) -> bool {
    let [one, other] = [0, 1].map(|side| wall(corner, side));
    one.cross(other).abs() < HAIR * one.dot(other)
}

/// The wall that a path has turned towards if it leaves for `to`. None at a tip.
fn leaving_wall<P: ExactPoint>(corner: &Corner<P>, to: P) -> Option<usize> {
    match corner.turn(to)? {
        _ if is_tip(corner) => None,
        Turn::Left => Some(0),
        Turn::Right => Some(1),
        Turn::Either => None,
    }
}

/// Spares the contraction the pairs of edges that no taut path joins.
///
/// An exit is a wall and a quarter of the angle by which a path can bend at the corner. A taut path
/// has an edge at each wall, and their angles from the walls add up to no more than that bend.
pub(super) struct Tautness<'a, P>(pub(super) &'a NavMesh<P>);

impl<P: ExactPoint> Rules<f64> for Tautness<'_, P> {
    fn exits(&self, vertex: Vertex, neighbour: Vertex) -> u8 {
        let (corner, to) = (self.0.corner(vertex), self.0.corner(neighbour).at);
        let Some(side) = leaving_wall(corner, to) else { return 0 };
        let bend = PI - angle(wall(corner, 0), wall(corner, 1));
        let from_wall = angle(wall(corner, side), corner.at.towards(to)) - HAIR;
        1 << (4 * side + ((4.0 * from_wall / bend.max(HAIR)) as usize).min(3))
    }

    fn conflicts(&self, _vertex: Vertex, exits: u8) -> u8 {
        const BY_EXIT: [u8; 8] = [0x0f, 0x8f, 0xcf, 0xef, 0xf0, 0xf8, 0xfc, 0xfe];
        (0..8).filter(|exit| exits >> exit & 1 == 1).fold(0, |all, exit| all | BY_EXIT[exit])
    }
}
