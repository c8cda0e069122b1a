//! Convex sets in rounded coordinates. They only decide which entries a region keeps, and always
//! err towards keeping one.

use crate::point::Vector;

/// The points on the left of a line.
#[derive(Clone, Copy)]
pub(super) struct HalfPlane {
    /// The line's direction, of length one.
    direction: Vector,
    /// The depth of the origin.
    offset: f64,
}

impl HalfPlane {
    pub(super) const ALL: HalfPlane =
        HalfPlane { direction: Vector { x: 0.0, y: 0.0 }, offset: f64::MAX };

    pub(super) fn new(through: Vector, direction: Vector) -> HalfPlane {
        let direction = direction.unit();
        HalfPlane { direction, offset: through.cross(direction) }
    }

    /// How far inside a point is.
    pub(super) fn depth(&self, point: Vector) -> f64 {
        self.direction.cross(point) + self.offset
    }
}

/// A convex polygon, which may be empty.
#[derive(Default)]
pub(super) struct Patch {
    pub(super) vertices: Vec<Vector>,
    depths: Vec<f64>,
    spare: Vec<Vector>,
}

impl Patch {
    /// Becomes the part of a convex polygon that is in all `planes`, each widened by `margin`.
    pub(super) fn clip(&mut self, polygon: &[Vector], planes: &[HalfPlane], margin: f64) {
        self.vertices.clear();
        self.vertices.extend(polygon);
        planes.iter().for_each(|plane| self.keep(|point| plane.depth(point) + margin));
    }

    /// Cuts off the vertices where `depth` is negative, as Sutherland and Hodgman do. If that
    /// function is convex, it is negative throughout what is cut off.
    pub(super) fn keep(&mut self, depth: impl Fn(Vector) -> f64) {
        self.depths.clear();
        self.depths.extend(self.vertices.iter().map(|&vertex| depth(vertex)));
        if !self.depths.iter().any(|&depth| depth < 0.0) {
            return;
        }
        let last = self.vertices.len() - 1;
        let (mut from, mut from_depth) = (self.vertices[last], self.depths[last]);
        self.spare.clear();
        for (&to, &depth) in self.vertices.iter().zip(&self.depths) {
            if (depth < 0.0) != (from_depth < 0.0) {
                let share = from_depth / (from_depth - depth);
                self.spare.push(from.plus(share, to.plus(-1.0, from)));
            }
            self.spare.extend((depth >= 0.0).then_some(to));
            (from, from_depth) = (to, depth);
        }
        std::mem::swap(&mut self.vertices, &mut self.spare);
    }
}

/// The mean of a polygon's vertices.
pub(super) fn centre(polygon: &[Vector]) -> Vector {
    let share = 1.0 / polygon.len() as f64;
    polygon.iter().fold(Vector::default(), |sum, &vertex| sum.plus(share, vertex))
}
