//! Points, and the one predicate that every geometric decision rests on.
//!
//! No point is ever constructed: the searches only ask on which side of a line through two given
//! points a third one lies. On a grid that is integer arithmetic. On a mesh it is Shewchuk's
//! adaptive predicate (*Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric
//! Predicates*). Only lengths are rounded. Left and right are as seen with y pointing up.

use framework::record_fields;
use framework::store::Record;
use gppc::Position;
use gppc::anyangle::Point;

/// A point with an exact predicate.
pub(crate) trait ExactPoint:
    Copy + PartialEq + Default + Record + Send + Sync + 'static
{
    /// A directed line through a root, which the caller keeps.
    type Ray: Copy + Send + Sync;

    /// The same point, which must be representable.
    fn from_point(point: Point) -> Self;

    fn point(self) -> Point;

    /// Whether the type can hold a point of the map.
    #[inline(always)]
    fn can_hold(point: Point) -> bool {
        Self::from_point(point).point() == point
    }

    /// The same point as another type, which must be able to hold it.
    #[inline(always)]
    fn convert<Q: ExactPoint>(self) -> Q {
        Q::from_point(self.point())
    }

    /// Where a drawing shows it.
    fn position(self) -> Position {
        [self.point().x, self.point().y]
    }

    /// The line from `self` to `to`. Either may serve as its root.
    fn ray(self, to: Self) -> Self::Ray;

    /// Above, at or below zero as `self` is left of, on or right of a ray through `root`.
    fn beside(self, ray: Self::Ray, root: Self) -> i32;

    /// The point that a ray from `self` was drawn to.
    fn end_of(self, ray: Self::Ray) -> Self;

    /// The direction of a ray, for estimates.
    fn direction(ray: Self::Ray) -> Vector;

    /// [`ExactPoint::beside`] the line from `from` to `to`.
    #[inline(always)]
    fn side(self, from: Self, to: Self) -> i32 {
        self.beside(from.ray(to), from)
    }

    #[inline(always)]
    fn towards(self, to: Self) -> Vector {
        Self::direction(self.ray(to))
    }

    #[inline(always)]
    fn distance(self, to: Self) -> f64 {
        self.towards(to).length()
    }

    /// Whether `self`, which is in line with two points, lies between them or on one.
    #[inline]
    fn is_between(self, one: Self, other: Self) -> bool {
        let [at, one, other] = [self, one, other].map(Self::point);
        (one.x.min(other.x)..=one.x.max(other.x)).contains(&at.x)
            && (one.y.min(other.y)..=one.y.max(other.y)).contains(&at.y)
    }

    /// Whether an outline that comes from `before` and goes on to `after` bends left or not at all.
    fn is_convex(self, before: Self, after: Self) -> bool {
        let side = after.side(before, self);
        side > 0 || (side == 0 && self.is_between(before, after))
    }
}

/// Adds a point to a path, unless it is there already: a start or goal may be at a corner.
#[inline(always)]
pub(crate) fn extend<P: ExactPoint>(path: &mut Vec<Point>, at: P) {
    if path.last() != Some(&at.point()) {
        path.push(at.point());
    }
}

/// A corner of a cell. Coordinates are from 0 to 32,767, so a cross product fits in 32 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct GridPoint {
    pub(crate) x: i16,
    pub(crate) y: i16,
}

record_fields!(GridPoint { x: i16, y: i16 });

impl ExactPoint for GridPoint {
    type Ray = [i16; 2];

    #[inline(always)]
    fn from_point(point: Point) -> Self {
        GridPoint { x: point.x as i16, y: point.y as i16 }
    }

    #[inline(always)]
    fn point(self) -> Point {
        Point::new(self.x.into(), self.y.into())
    }

    #[inline(always)]
    fn ray(self, to: Self) -> [i16; 2] {
        [to.x - self.x, to.y - self.y]
    }

    #[inline(always)]
    fn beside(self, ray: [i16; 2], root: Self) -> i32 {
        let (x, y) = (i32::from(self.x) - i32::from(root.x), i32::from(self.y) - i32::from(root.y));
        i32::from(ray[0]) * y - i32::from(ray[1]) * x
    }

    fn end_of(self, [x, y]: [i16; 2]) -> Self {
        GridPoint { x: self.x + x, y: self.y + y }
    }

    #[inline(always)]
    fn direction([x, y]: [i16; 2]) -> Vector {
        Vector { x: x.into(), y: y.into() }
    }
}

/// A point of a mesh, or any point of a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct RealPoint {
    x: f64,
    y: f64,
}

record_fields!(RealPoint { x: f64, y: f64 });

impl ExactPoint for RealPoint {
    type Ray = [RealPoint; 2];

    #[inline(always)]
    fn from_point(Point { x, y }: Point) -> Self {
        RealPoint { x, y }
    }

    #[inline(always)]
    fn point(self) -> Point {
        Point::new(self.x, self.y)
    }

    #[inline(always)]
    fn ray(self, to: Self) -> [RealPoint; 2] {
        [self, to]
    }

    #[inline(always)]
    fn beside(self, [from, to]: [RealPoint; 2], _root: Self) -> i32 {
        let coord = |RealPoint { x, y }| robust::Coord { x, y };
        // With the point last, its being one of the ray's own is settled without the slow stage.
        let area = robust::orient2d(coord(from), coord(to), coord(self));
        i32::from(area > 0.0) - i32::from(area < 0.0)
    }

    fn end_of(self, [_, to]: [RealPoint; 2]) -> Self {
        to
    }

    #[inline(always)]
    fn direction([from, to]: [RealPoint; 2]) -> Vector {
        Vector { x: to.x - from.x, y: to.y - from.y }
    }
}

/// A rounded difference of two points, for lengths and estimates.
#[derive(Clone, Copy, Default)]
pub(crate) struct Vector {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Vector {
    #[inline(always)]
    pub(crate) fn dot(self, other: Vector) -> f64 {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub(crate) fn cross(self, other: Vector) -> f64 {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with a length of one, unless the length is zero.
    pub(crate) fn unit(self) -> Vector {
        let length = self.length();
        if length > 0.0 { Vector { x: self.x / length, y: self.y / length } } else { self }
    }

    /// The sum of `self` and a multiple of `other`.
    #[inline(always)]
    pub(crate) fn plus(self, times: f64, other: Vector) -> Vector {
        Vector { x: self.x + times * other.x, y: self.y + times * other.y }
    }
}
