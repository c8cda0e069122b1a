//! The navigation mesh that every entry searches (Shen, Cheema, Harabor and Stuckey, *Fast Optimal
//! and Bounded Suboptimal Euclidean Pathfinding*, section 2.1).
//!
//! Polygons are convex, counterclockwise and numbered depth first. A pinch, where two obstacles
//! touch, needs no rule of its own: no side joins the polygons on either hand, and the free space
//! there spans less than half a turn, so it is no corner.

mod build;
mod corner;
mod locate;
mod merge;
mod order;
mod outlines;
mod triangulate;

use std::io;

use framework::csr::Csr;
use framework::store::ensure;
use framework::{NO_VERTEX, progress, record_fields};
use gppc::anyangle::{Point, Terrain};

use crate::point::{ExactPoint, RealPoint};
pub(crate) use corner::{Corner, Shadow, Turn};
use locate::Locator;
use order::{Gate, Order};
pub(crate) use outlines::{Outlines, is_within_bounds};

/// Stands for no side and for no corner.
pub(crate) const NONE: u32 = NO_VERTEX;

/// One side of a polygon, which has the polygon on its left.
#[derive(Clone, Copy)]
pub(crate) struct HalfEdge<P> {
    /// Where the side starts.
    pub(crate) from: P,
    /// The corner at `from`, if it is one.
    pub(crate) corner: u32,
    pub(crate) next: u32,
    /// The same edge as a side of the polygon beyond, unless it is a wall.
    pub(crate) twin: u32,
    pub(crate) polygon: u32,
    pub(crate) gate: Gate,
}

/// A point and a polygon that holds it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spot<P> {
    pub(crate) at: P,
    pub(crate) polygon: u32,
}

record_fields!(Spot<P: ExactPoint> { at: P, polygon: u32 });

pub(crate) struct NavMesh<P> {
    /// The sides of each polygon.
    pub(crate) polygons: Csr<HalfEdge<P>>,
    pub(crate) corners: Vec<Corner<P>>,
    /// The first polygon of each connected part.
    parts: Vec<u32>,
    locator: Locator,
}

impl<P: ExactPoint> NavMesh<P> {
    pub(crate) fn new(terrain: &Terrain, outlines: &Outlines<P>) -> io::Result<Self> {
        ensure(outlines.fits(terrain), "navigation mesh")?;
        let order = Order::new(outlines);
        progress::check()?;
        let mut sides = order.sides(outlines);
        let corners = mark_corners(&mut sides);
        let polygons: Csr<HalfEdge<P>> = sides
            .chunk_by(|one, other| one.polygon == other.polygon)
            .map(|sides| sides.iter().copied())
            .collect();
        progress::check()?;
        let locator = match terrain {
            Terrain::Mesh(mesh) => {
                let renumber = |&polygon: &u32| order.numbers[polygon as usize];
                Locator::Mesh(mesh.clone(), outlines.merged_into.iter().map(renumber).collect())
            }
            _ => Locator::rows(&polygons),
        };
        Ok(NavMesh { polygons, corners, parts: order.parts, locator })
    }

    /// A grid's mesh with the same numbers, for queries whose ends are not corners of cells.
    pub(crate) fn in_real_numbers(&self) -> NavMesh<RealPoint> {
        let real = P::convert::<RealPoint>;
        let polygons =
            self.polygons.map(|&HalfEdge { from, corner, next, twin, polygon, gate }| HalfEdge {
                from: real(from),
                corner,
                next,
                twin,
                polygon,
                gate,
            });
        let corners = self.corners.iter().map(|&Corner { at, wall_ends, walls }| Corner {
            at: real(at),
            wall_ends: wall_ends.map(real),
            walls,
        });
        let locator = Locator::western_sides(polygons.items());
        NavMesh { polygons, corners: corners.collect(), parts: self.parts.clone(), locator }
    }

    #[inline(always)]
    pub(crate) fn side(&self, side: u32) -> &HalfEdge<P> {
        &self.polygons.items()[side as usize]
    }

    #[inline(always)]
    pub(crate) fn corner(&self, corner: u32) -> &Corner<P> {
        &self.corners[corner as usize]
    }

    pub(crate) fn corner_spot(&self, corner: u32) -> Spot<P> {
        let corner = self.corner(corner);
        Spot { at: corner.at, polygon: self.side(corner.walls[0]).polygon }
    }

    /// Each side of a polygon, with the point where it ends.
    #[inline(always)]
    pub(crate) fn outline(&self, polygon: u32) -> impl Iterator<Item = (&HalfEdge<P>, P)> {
        self.polygons.get(polygon).iter().map(|side| (side, self.side(side.next).from))
    }

    pub(crate) fn area(&self, polygon: u32) -> f64 {
        let first = self.polygons.get(polygon)[0].from;
        let doubled =
            |(side, to): (&HalfEdge<P>, P)| first.towards(side.from).cross(first.towards(to));
        self.outline(polygon).map(doubled).sum::<f64>() / 2.0
    }

    pub(crate) fn holds(&self, polygon: u32, point: P) -> bool {
        self.outline(polygon).all(|(side, to)| point.side(side.from, to) >= 0)
    }

    /// The polygon that a start or goal belongs to.
    #[inline]
    pub(crate) fn locate(&self, at: P) -> Option<Spot<P>> {
        self.locator.polygon(self.polygons.items(), at).map(|polygon| Spot { at, polygon })
    }

    /// Locates the ends of a query, unless its path is empty.
    #[inline]
    pub(crate) fn ends(&self, [start, goal]: [Point; 2]) -> Option<[Spot<P>; 2]> {
        let locate = |point| self.locate(P::from_point(point));
        let ends = [locate(start)?, locate(goal)?];
        (self.part(ends[0].polygon) == self.part(ends[1].polygon) && start != goal).then_some(ends)
    }

    /// The number of the connected part that a polygon is in.
    #[inline]
    pub(crate) fn part(&self, polygon: u32) -> usize {
        self.parts.partition_point(|&first| first <= polygon)
    }

    /// Lists the polygons that a spot is in: several if it is on a side that is no wall.
    #[inline]
    pub(crate) fn homes(&self, spot: Spot<P>, homes: &mut Vec<u32>) {
        homes.clear();
        homes.push(spot.polygon);
        let mut done = 0;
        while let Some(&polygon) = homes.get(done) {
            for (side, to) in self.outline(polygon) {
                let is_in_line = spot.at.side(side.from, to) == 0;
                if is_in_line && side.twin != NONE && spot.at.is_between(side.from, to) {
                    let beyond = self.side(side.twin).polygon;
                    homes.extend((!homes.contains(&beyond)).then_some(beyond));
                }
            }
            done += 1;
        }
    }

    /// What the mesh takes of an index: its outlines as they are stored, and itself.
    pub(crate) fn index_bytes(&self, terrain: &Terrain) -> u64 {
        Outlines::stored_bytes(self, terrain) + self.bytes()
    }

    /// The size of [`NavMesh::in_real_numbers`], without building it.
    pub(crate) fn real_bytes(&self) -> u64 {
        let sides = self.polygons.items();
        let starts = (self.polygons.len() + self.parts.len()) * size_of::<u32>();
        let lists = sides.len() * size_of::<HalfEdge<RealPoint>>()
            + self.corners.len() * size_of::<Corner<RealPoint>>();
        (starts + lists + Locator::western_sides_bytes(sides)) as u64
    }

    pub(crate) fn bytes(&self) -> u64 {
        let starts = (self.polygons.len() + self.parts.len()) * size_of::<u32>();
        let lists = size_of_val(self.polygons.items()) + size_of_val(&self.corners[..]);
        (starts + lists + self.locator.bytes()) as u64
    }
}

/// Finds the corners, and numbers them in the order of the walls that end at them.
fn mark_corners<P: ExactPoint>(sides: &mut [HalfEdge<P>]) -> Vec<Corner<P>> {
    let (mut corners, mut fan) = (Vec::new(), Vec::new());
    for arriving in 0..sides.len() {
        if sides[arriving].twin != NONE {
            continue;
        }
        let mut leaving = sides[arriving].next;
        fan.clear();
        fan.push(leaving);
        while let Some(twin) = sides.get(sides[leaving as usize].twin as usize) {
            leaving = twin.next;
            fan.push(leaving);
        }
        let HalfEdge { from: at, next, .. } = sides[leaving as usize];
        let (before, after) = (sides[arriving].from, sides[next as usize].from);
        if !at.is_convex(before, after) {
            fan.iter().for_each(|&side| sides[side as usize].corner = corners.len() as u32);
            let walls = [leaving, arriving as u32];
            corners.push(Corner { at, wall_ends: [after, before], walls });
        }
    }
    corners
}
