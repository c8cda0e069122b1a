//! The stored form of a navigation mesh: the outline of each polygon, and how they join.

use framework::csr::Csr;
use framework::store::Record;
use framework::{record_fields, store_fields};
use gppc::anyangle::{Mesh, Point, Terrain};

use super::{NONE, NavMesh};
use crate::point::ExactPoint;

/// A side of a polygon. Sides are numbered through all polygons.
#[derive(Clone, Copy)]
pub(super) struct Border<P> {
    pub(super) from: P,
    pub(super) twin: u32,
}

record_fields!(Border<P: ExactPoint> { from: P, twin: u32 });

pub(crate) struct Outlines<P> {
    pub(super) polygons: Csr<Border<P>>,
    /// For each polygon of a mesh that was given, the one that it became part of.
    pub(super) merged_into: Vec<u32>,
}

store_fields!(Outlines<P: ExactPoint> { polygons, merged_into });

impl<P: ExactPoint> Outlines<P> {
    /// The size of the outlines that a mesh was made from: three arrays, each with its length.
    pub(super) fn stored_bytes(mesh: &NavMesh<P>, terrain: &Terrain) -> u64 {
        let numbers = mesh.polygons.len() + 1 + given_polygons(terrain);
        let borders = mesh.polygons.items().len() * Border::<P>::BYTES;
        (3 * u64::BYTES + numbers * u32::BYTES + borders) as u64
    }

    /// Whether the polygons are convex, on the map and joined both ways, so that searches end.
    pub(super) fn fits(&self, terrain: &Terrain) -> bool {
        let (borders, next) = (self.polygons.items(), successors(&self.polygons));
        let end = |side: u32| borders[next[side as usize] as usize].from;
        let is_sound = |(side, border): (u32, &Border<P>)| {
            let joins = |twin: &Border<P>| twin.twin == side && twin.from == end(side);
            border.from != end(side)
                && end(side).is_convex(border.from, end(next[side as usize]))
                && (border.twin == NONE || borders.get(border.twin as usize).is_some_and(joins))
        };
        self.merged_into.len() == given_polygons(terrain)
            && self.merged_into.iter().all(|&polygon| (polygon as usize) < self.polygons.len())
            && self.polygons.iter().all(|(_, outline)| outline.len() >= 3 && winds_once(outline))
            && borders.iter().all(|border| is_within_bounds(terrain, border.from))
            && (0..).zip(borders).all(is_sound)
    }
}

fn given_polygons(terrain: &Terrain) -> usize {
    if let Terrain::Mesh(mesh) = terrain { mesh.polygon_count() as usize } else { 0 }
}

/// Whether a point from a file is where the predicates on this map are exact.
pub(crate) fn is_within_bounds<P: ExactPoint>(terrain: &Terrain, point: P) -> bool {
    let Point { x, y } = point.point();
    match terrain {
        Terrain::Grid(grid) => {
            (0.0..=grid.width() as f64).contains(&x) && (0.0..=grid.height() as f64).contains(&y)
        }
        _ => x.abs() <= Mesh::MAX_COORDINATE && y.abs() <= Mesh::MAX_COORDINATE,
    }
}

/// A star also bends left at every vertex, but it has several that precede both their neighbours.
fn winds_once<P: ExactPoint>(outline: &[Border<P>]) -> bool {
    let at = |side: usize| outline[side % outline.len()].from.position();
    (0..outline.len())
        .filter(|&side| at(side + 1) < at(side) && at(side + 1) < at(side + 2))
        .count()
        == 1
}

/// For each side, the next one round its polygon.
pub(super) fn successors<T>(polygons: &Csr<T>) -> Vec<u32> {
    let round = |(polygon, _)| {
        let sides = polygons.range(polygon);
        sides.clone().skip(1).chain(sides.take(1)).map(|side| side as u32)
    };
    polygons.iter().flat_map(round).collect()
}

/// For each side, its polygon.
pub(super) fn owners<T>(polygons: &Csr<T>) -> Vec<u32> {
    polygons.iter().flat_map(|(polygon, sides)| sides.iter().map(move |_| polygon)).collect()
}
