//! The parts of a polygon from which a path can wrap round a corner, in rounded coordinates.

use super::patch::{HalfPlane, Patch, centre};
use super::views::View;
use crate::labels::bearing::HAIR;
use crate::mesh::NavMesh;
use crate::point::{ExactPoint, Vector};

/// As a share of the lengths in play, far above rounding and far below what is worth pruning.
pub(super) const MARGIN: f64 = 1e-9;

/// The points of a view from which a path turns towards one wall of its corner.
pub(super) struct Wedge {
    pub(super) view: u32,
    /// The spokes by which such a path goes on.
    pub(super) list: u32,
    /// The corner, relative to the polygon's origin.
    pub(super) at: Vector,
    /// The two bounds of the view, and the lines of the two walls.
    pub(super) planes: [HalfPlane; 4],
}

/// The wedges that reach inside a polygon.
pub(super) fn wedges<P: ExactPoint>(
    mesh: &NavMesh<P>,
    (polygon, origin): (u32, P),
    views: &[View<P>],
) -> Vec<Wedge> {
    let outline = || mesh.polygons.get(polygon).iter().map(|side| side.from);
    let mut wedges = Vec::new();
    for (view, &View { corner, access_node }) in (0..).zip(views) {
        let at = origin.towards(access_node.at);
        // A line that misses the polygon is left out, so that no margin applies to it.
        let left_of = |(from, to): (P, P)| match outline().any(|point| point.side(from, to) < 0) {
            true => HalfPlane::new(at, from.towards(to)),
            false => HalfPlane::ALL,
        };
        let is_reached = |&(from, to): &(P, P)| match access_node.bounds[0] == access_node.at {
            true => outline().any(|point| point.side(from, to) > 0),
            false => access_node.bounds.iter().any(|point| point.side(from, to) > 0),
        };
        let ends = mesh.corner(corner).wall_ends;
        let by_wall =
            [ends.map(|end| (end, access_node.at)), ends.map(|end| (access_node.at, end))];
        for (wall, lines @ [one, other]) in (0..).zip(by_wall) {
            if lines.iter().all(is_reached) {
                let lines = [
                    (access_node.at, access_node.bounds[0]),
                    (access_node.bounds[1], access_node.at),
                    one,
                    other,
                ];
                wedges.push(Wedge {
                    view,
                    list: 2 * corner + wall,
                    at,
                    planes: lines.map(left_of),
                });
            }
        }
    }
    wedges
}

impl Wedge {
    pub(super) fn wall(&self) -> usize {
        self.list as usize % 2
    }

    /// Whether a point of the polygon is surely in the view.
    pub(super) fn is_seen(&self, from: Vector, margin: f64) -> bool {
        self.planes[..2].iter().all(|plane| plane.depth(from) > margin)
    }

    /// At most how much nearer the corner is than `other`, from any point of a patch.
    pub(super) fn greatest_lead(&self, patch: &[Vector], other: Vector) -> f64 {
        let lead = lead(patch, self.at, other);
        patch.iter().map(|&from| lead(from)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The points from which a path that leaves the corner so is taut, or slack by a hair.
    pub(super) fn taut_for(&self, Vector { x, y }: Vector) -> HalfPlane {
        let sign = [-1.0, 1.0][self.wall()];
        HalfPlane::new(self.at, Vector { x: sign * x - HAIR * y, y: sign * y + HAIR * x })
    }

    /// A path that goes on so far from this wedge's corner, as a rival to one through `other`.
    pub(super) fn rival(&self, onward: f64, other: &Wedge) -> Rival {
        let (at, view) = (self.at, [self.planes[0], self.planes[1]]);
        if self.view == other.view {
            Rival::Alongside(onward)
        } else {
            Rival::Apart { at, onward, view }
        }
    }
}

/// An upper bound on how much nearer `access_node` is than `other`, which is tight about a patch's centre.
///
/// It takes the distance to `access_node` along one heading. That is linear, so the bound is convex.
fn lead(patch: &[Vector], access_node: Vector, other: Vector) -> impl Fn(Vector) -> f64 + use<> {
    let heading = access_node.plus(-1.0, centre(patch)).unit();
    move |from| other.plus(-1.0, from).length() - heading.dot(access_node.plus(-1.0, from))
}

/// Another path to the hub of a candidate.
pub(super) enum Rival {
    /// It has the same access node, and goes on so far from there.
    Alongside(f64),
    /// It goes straight to `at` from the points in `view`, and then so far on.
    Apart { at: Vector, onward: f64, view: [HalfPlane; 2] },
}

impl Rival {
    /// Cuts from a patch only points from which this is shorter than going to `access_node` and `length`
    /// on. It may leave some of those.
    pub(super) fn cut(&self, patch: &mut Patch, (access_node, length): (Vector, f64), margin: f64) {
        let to_beat = length - MARGIN * length - margin;
        match *self {
            _ if patch.vertices.is_empty() => {}
            Rival::Alongside(onward) => patch.keep(|_| onward - to_beat),
            Rival::Apart { at, onward, view } => {
                let lead = lead(&patch.vertices, access_node, at);
                patch.keep(|from| {
                    let [right, left] = view.map(|plane| margin - plane.depth(from));
                    (lead(from) + onward - to_beat).max(right).max(left)
                });
            }
        }
    }
}
