//! The built-in primitive sets, made of straight lines and arcs.
//!
//! Each heading points at a nearby cell, so that straight moves end on the lattice. A turn is the
//! shortest line and arc that also does. Only arithmetic and `sqrt` shape the curves, so they have
//! the same bits on every platform and a stored index stays valid.

use std::f64::consts::TAU;

use super::primitive::polyline_length;
use super::{Primitive, Primitives};
use crate::entry::suggest;
use crate::{Error, Pose, Position, Result};

/// A vehicle from which a set is made.
struct Design {
    name: &'static str,
    /// The directions from +x up to +y, which is left out. The rest are their rotations.
    quadrant: &'static [(i8, i8)],
    /// The least turning radius, in cells.
    radius: f64,
    /// The most headings that one forward primitive turns through.
    forward_turn: usize,
    /// The same in reverse, if the vehicle can reverse.
    reverse_turn: Option<usize>,
}

const DESIGNS: [Design; 3] = [
    // Uras and Koenig, *Feasibility Study: Subgoal Graphs on State Lattices*, figure 2a.
    Design {
        name: "quarter",
        quadrant: &[(1, 0)],
        radius: 5.0,
        forward_turn: 1,
        reverse_turn: None,
    },
    Design {
        name: "car",
        quadrant: &[(1, 0), (2, 1), (1, 1), (1, 2)],
        radius: 4.0,
        forward_turn: 2,
        reverse_turn: Some(1),
    },
    Design {
        name: "urban",
        quadrant: &[(1, 0), (3, 1), (2, 1), (3, 2), (1, 1), (2, 3), (1, 2), (1, 3)],
        radius: 5.0,
        forward_turn: 8,
        reverse_turn: Some(6),
    },
];

const REVERSE_MULTIPLIER: f64 = 3.0;
/// No turn ends further than this many columns or rows away.
const FARTHEST_END: i8 = 16;
/// An arc is halved this many times into chords.
const ARC_HALVINGS: u32 = 4;

impl Primitives {
    /// The built-in set `quarter`, `car` or `urban`.
    pub fn built_in(name: &str) -> Result<Primitives> {
        let Some(design) = DESIGNS.iter().find(|design| design.name == name) else {
            let hint = suggest(name, &DESIGNS.map(|design| design.name));
            return Err(Error::Map(format!(
                "`{name}` is no file or built-in primitive set; {hint}"
            )));
        };
        let mut directions: Vec<Position> =
            design.quadrant.iter().map(|&(x, y)| [x.into(), y.into()]).collect();
        for i in 0..3 * directions.len() {
            directions.push([-directions[i][1], directions[i][0]]);
        }
        let count = directions.len();
        let angles: Vec<f64> =
            directions.iter().map(|&[x, y]| y.atan2(x).rem_euclid(TAU)).collect();
        let mut primitives = Vec::new();
        for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))) {
            let turned = from.abs_diff(to).min(count - from.abs_diff(to));
            let curve = match turned {
                0 => vec![[0.0; 2], directions[from]],
                _ if turned > design.forward_turn => continue,
                _ => shortest_turn(unit(directions[from]), unit(directions[to]), design.radius),
            };
            let (headings, length) = ((from as u16, to as u16), polyline_length(&curve));
            let ends = [from, to].map(|heading| angles[heading]);
            let ahead =
                Primitive::new(headings, curve.clone(), length).with_poses(ends, &bends(&curve));
            if design.reverse_turn.is_some_and(|most| turned <= most) {
                primitives.push(ahead.reflected([-1.0; 2], headings, length * REVERSE_MULTIPLIER));
            }
            primitives.push(ahead);
        }
        Primitives::new(angles, primitives)
    }
}

/// The points inside a curve, each facing midway between the chords that meet there.
fn bends(curve: &[Position]) -> Vec<Pose> {
    let chord = |from: Position, to: Position| unit(sum(to, scaled(from, -1.0)));
    let pose = |at: &[Position]| {
        let [x, y] = sum(chord(at[0], at[1]), chord(at[1], at[2]));
        Pose::new(at[1][0], at[1][1], y.atan2(x))
    };
    curve.windows(3).map(pose).collect()
}

fn shortest_turn(from: Position, to: Position, radius: f64) -> Vec<Position> {
    let span = || (-FARTHEST_END..=FARTHEST_END).map(f64::from);
    let ends = span().flat_map(|y| span().map(move |x| [x, y]));
    ends.filter_map(|end| turn(from, to, end, radius))
        .min_by(|a, b| polyline_length(a).total_cmp(&polyline_length(b)))
        .expect("each built-in turn has an end within reach")
}

/// The widest arc that leaves along `from` and arrives at `end` along `to`, with the straight line
/// that it needs before or after, unless the arc is tighter than `least_radius`.
fn turn(from: Position, to: Position, end: Position, least_radius: f64) -> Option<Vec<Position>> {
    let sine = cross(from, to);
    // The lines of the two headings meet at a corner, this far from the start and from the end.
    let (before, after) = (cross(end, to) / sine, cross(from, end) / sine);
    let tangent = before.min(after);
    // Negative for a turn towards -y, which puts the centre on that side.
    let radius = tangent * (1.0 + from[0] * to[0] + from[1] * to[1]) / sine;
    if tangent <= 0.0 || radius.abs() < least_radius {
        return None;
    }
    let mut tangents = vec![from, to];
    for _ in 0..ARC_HALVINGS {
        let halves = tangents.windows(2).flat_map(|pair| [pair[0], unit(sum(pair[0], pair[1]))]);
        tangents = halves.chain([to]).collect();
    }
    let to_centre = |[x, y]: Position| scaled([-y, x], radius);
    let centre = sum(scaled(from, before - tangent), to_centre(from));
    let arc = tangents.into_iter().map(|along| sum(centre, scaled(to_centre(along), -1.0)));
    let mut curve: Vec<Position> = [[0.0; 2]].into_iter().chain(arc).chain([end]).collect();
    curve.dedup_by(|a, b| polyline_length(&[*a, *b]) < 1e-9);
    *curve.last_mut()? = end;
    Some(curve)
}

fn cross(a: Position, b: Position) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn sum(a: Position, b: Position) -> Position {
    [a[0] + b[0], a[1] + b[1]]
}

fn scaled([x, y]: Position, factor: f64) -> Position {
    [x * factor, y * factor]
}

fn unit(vector: Position) -> Position {
    scaled(vector, 1.0 / polyline_length(&[[0.0; 2], vector]))
}
