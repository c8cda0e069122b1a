//! The grid of boxes that divides a polygon into regions.

use std::ops::Range;

use framework::record_fields;
use gppc::anyangle::Point;

use super::patch::HalfPlane;
use crate::mesh::NavMesh;
use crate::point::{ExactPoint, Vector};

/// The most columns, and the most rows.
const MOST_BOXES: f64 = 1024.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Tiling<P> {
    /// The least coordinates of the polygon.
    pub(super) origin: P,
    /// Boxes for each unit of length along x and y.
    density: [f64; 2],
    /// Columns and rows: none if the polygon has no regions.
    boxes: [u16; 2],
    pub(super) first_region: u32,
    pub(super) first_access_node: u32,
}

record_fields!(Tiling<P: ExactPoint> {
    origin: P,
    density: [f64; 2],
    boxes: [u16; 2],
    first_region: u32,
    first_access_node: u32,
});

impl<P: ExactPoint> Tiling<P> {
    /// Boxes of about this side. A narrow polygon gets larger ones, since it fills little of each.
    pub(super) fn new(mesh: &NavMesh<P>, polygon: u32, side: f64) -> Self {
        let places = || mesh.polygons.get(polygon).iter().map(|side| side.from.position());
        let [low, high] = [f64::min, f64::max].map(|pick| {
            [0, 1].map(|axis| places().map(|place| place[axis]).reduce(pick).unwrap_or_default())
        });
        let extent = [0, 1].map(|axis| high[axis] - low[axis]);
        let width = mesh.area(polygon) / extent[0].max(extent[1]);
        let side = side * (side / width).sqrt().max(1.0);
        let boxes = extent.map(|extent| (extent / side).round().clamp(1.0, MOST_BOXES));
        Tiling {
            origin: P::from_point(Point::new(low[0], low[1])),
            density: [0, 1].map(|axis| boxes[axis] / extent[axis]),
            boxes: boxes.map(|count| count as u16),
            ..Tiling::default()
        }
    }

    /// The numbers of its boxes, row by row.
    #[inline(always)]
    pub(super) fn boxes(&self) -> Range<u32> {
        0..u32::from(self.boxes[0]) * u32::from(self.boxes[1])
    }

    /// The box that holds the point at this offset from the origin, to within rounding.
    #[inline(always)]
    pub(super) fn locate(&self, offset: Vector) -> Option<u32> {
        let place = |axis: usize, offset: f64| {
            let last = self.boxes[axis].checked_sub(1)?;
            Some(((offset * self.density[axis]) as u32).min(last.into()))
        };
        Some(place(1, offset.y)? * u32::from(self.boxes[0]) + place(0, offset.x)?)
    }

    /// The sides of a box, relative to the origin.
    pub(super) fn sides(&self, number: u32) -> [HalfPlane; 4] {
        let columns = u32::from(self.boxes[0]);
        let [low, high] = [0, 1].map(|step| Vector {
            x: f64::from(number % columns + step) / self.density[0],
            y: f64::from(number / columns + step) / self.density[1],
        });
        [(low, 1.0, 0.0), (high, 0.0, 1.0), (high, -1.0, 0.0), (low, 0.0, -1.0)]
            .map(|(through, x, y)| HalfPlane::new(through, Vector { x, y }))
    }
}
