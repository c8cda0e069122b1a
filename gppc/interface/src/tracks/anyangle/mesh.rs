//! A navigation mesh: convex polygons, joined along whole edges.
//!
//! Every polygon is counterclockwise and has an area. Where an edge names a neighbour, the
//! neighbour has the same edge in reverse and names this polygon.

use std::collections::HashMap;

use super::buckets::Buckets;
use super::dents;
use super::point::{Point, bounds, heading, side};
use crate::{Error, Result};

/// The free space of a map, as convex polygons.
///
/// A path passes from one polygon to another only across an edge that they share, its ends
/// included. A start or goal where unjoined polygons touch belongs to the first of them.
#[derive(Clone, Debug)]
pub struct Mesh {
    vertices: Vec<Point>,
    starts: Vec<usize>,
    edges: Vec<MeshEdge>,
    buckets: Buckets,
}

/// One edge of a polygon, counterclockwise when y points up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MeshEdge {
    /// The vertex at which the edge starts.
    pub from: u32,
    /// The vertex at which the edge ends.
    pub to: u32,
    /// The polygon on the other side, unless the edge is a wall.
    pub neighbour: Option<u32>,
}

/// The number of a polygon, and the rest of a sentence that says what is wrong with it.
pub(super) type Flaw = (usize, &'static str);

const NOT_CONVEX: &str = "is not convex; split it into triangles";

impl Mesh {
    /// The greatest size of a coordinate, far below where products overflow.
    pub const MAX_COORDINATE: f64 = 1e12;

    /// Makes a mesh from convex polygons, each a list of indexes into `vertices` in either
    /// direction. Polygons with the same two indexes on an edge are joined there: see also
    /// [`Mesh::joined`].
    ///
    /// A polygon with shallow dents, as rounding leaves in a straight side, is cut into convex
    /// pieces. One keeps its number, and the others follow the last polygon.
    pub fn new(vertices: Vec<Point>, polygons: &[impl AsRef<[u32]>]) -> Result<Mesh> {
        if let Some(vertex) = vertices.iter().find(|vertex| !Mesh::is_in_range(**vertex)) {
            return Err(Error::Map(format!("the vertex {vertex} is out of range")));
        } else if polygons.is_empty() {
            return Err(Error::Map("the mesh has no polygon".to_owned()));
        }
        let mut outlines: Vec<_> = polygons.iter().map(|list| walls(list.as_ref())).collect();
        let mut unmatched = HashMap::new();
        for polygon in 0..outlines.len() {
            for i in 0..outlines[polygon].len() {
                let MeshEdge { from, to, .. } = outlines[polygon][i];
                let key = (from.min(to), from.max(to));
                if let Some((other, j)) = unmatched.insert(key, (polygon, i)) {
                    outlines[polygon][i].neighbour = Some(other as u32);
                    outlines[other][j].neighbour = Some(polygon as u32);
                }
            }
        }
        Mesh::from_outlines(vertices, outlines)
            .map_err(|(polygon, flaw)| Error::Map(format!("polygon {polygon} {flaw}")))
    }

    /// Checks one or more polygons, whose neighbours are all among them.
    pub(super) fn from_outlines(
        vertices: Vec<Point>,
        mut outlines: Vec<Vec<MeshEdge>>,
    ) -> Result<Mesh, Flaw> {
        let mut owners = HashMap::new();
        for (polygon, outline) in outlines.iter_mut().enumerate() {
            turn_counterclockwise(&vertices, outline).map_err(|flaw| (polygon, flaw))?;
            for edge in outline {
                if owners.insert((edge.from, edge.to), (polygon as u32, edge.neighbour)).is_some() {
                    return Err((polygon, "overlaps an earlier polygon along an edge"));
                }
            }
        }
        for (polygon, outline) in outlines.iter().enumerate() {
            let is_returned = |edge: &MeshEdge| {
                let expected = edge.neighbour.map(|other| (other, Some(polygon as u32)));
                expected.is_none() || owners.get(&(edge.to, edge.from)) == expected.as_ref()
            };
            if !outline.iter().all(is_returned) {
                return Err((polygon, "has a neighbour that does not name it on the same edge"));
            }
        }
        cut_at_dents(&vertices, &mut outlines)?;
        let (mut starts, mut boxes) = (vec![0], Vec::new());
        for (polygon, outline) in outlines.iter().enumerate() {
            starts.push(starts[polygon] + outline.len());
            boxes.push(bounds(outline.iter().map(|edge| vertices[edge.from as usize])));
        }
        Ok(Mesh { vertices, starts, edges: outlines.concat(), buckets: Buckets::new(&boxes) })
    }

    pub(super) fn is_in_range(point: Point) -> bool {
        point.x.abs() <= Mesh::MAX_COORDINATE && point.y.abs() <= Mesh::MAX_COORDINATE
    }

    /// The points that edges refer to.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// The number of free polygons, which are numbered from 0.
    pub fn polygon_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// The edges of a polygon, in order.
    ///
    /// # Panics
    /// If there is no such polygon.
    pub fn edges(&self, polygon: u32) -> &[MeshEdge] {
        &self.edges[self.starts[polygon as usize]..self.starts[polygon as usize + 1]]
    }

    /// The first polygon that holds the point, inside or on its outline.
    #[doc(hidden)]
    pub fn locate(&self, point: Point) -> Option<u32> {
        let near = if Mesh::is_in_range(point) { self.buckets.near(point) } else { &[] };
        near.iter().copied().find(|&polygon| self.contains(polygon, point))
    }

    /// The free point nearest to one that lies beyond a wall by no more than rounding to six
    /// decimals would put it.
    pub(super) fn across_wall(&self, point: Point) -> Option<Point> {
        let [low, high] = self.buckets.bounds;
        let reach = 1e-6 * low.distance(high).min(1.0) + 1e-15 * (point.x.abs() + point.y.abs());
        let around =
            [-reach, reach].map(|dx| [-reach, reach].map(|dy| (point.x + dx, point.y + dy)));
        let near =
            around.as_flattened().iter().flat_map(|&corner| self.buckets.near(corner.into()));
        let towards = |from: Point, to: Point, share: f64| {
            Point::new(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share)
        };
        let feet = near.flat_map(|&polygon| {
            self.sides(polygon).map(move |(a, b, _)| {
                let along = (point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y);
                (towards(a, b, (along / a.distance(b).powi(2)).clamp(0.0, 1.0)), polygon)
            })
        });
        let (foot, polygon) = feet
            .filter(|(foot, _)| Mesh::is_in_range(point) && foot.distance(point) <= reach)
            .min_by(|a, b| a.0.distance(point).total_cmp(&b.0.distance(point)))?;
        // The foot is rounded too, so it moves towards the middle until it is inside.
        let corners = self.sides(polygon).zip(1..);
        let middle =
            corners.fold(foot, |mean, ((at, ..), n)| towards(mean, at, 1.0 / f64::from(n)));
        let shares = (-60..0).map(|power| 2f64.powi(power));
        shares.map(|share| towards(foot, middle, share)).find(|&at| self.contains(polygon, at))
    }

    /// The ends of each edge of a polygon, and the polygon beyond it.
    pub(super) fn sides(&self, polygon: u32) -> impl Iterator<Item = (Point, Point, Option<u32>)> {
        let at = |vertex: u32| self.vertices[vertex as usize];
        self.edges(polygon).iter().map(move |edge| (at(edge.from), at(edge.to), edge.neighbour))
    }

    pub(super) fn contains(&self, polygon: u32, point: Point) -> bool {
        self.sides(polygon).all(|(from, to, _)| side(from, to, point) >= 0)
    }

    /// A point of the mesh's box, on a lattice whose coordinates are short when printed.
    pub(super) fn random_point(&self, below: &mut dyn FnMut(u32) -> u32) -> Point {
        let [low, high] = self.buckets.bounds;
        let mut between = |low: f64, high: f64| {
            let step = ((high - low) / 2048.0).log2().floor().exp2();
            ((low / step).floor() + f64::from(below(((high - low) / step) as u32 + 2))) * step
        };
        Point::new(between(low.x, high.x), between(low.y, high.y))
    }

    /// See [`crate::Track::describe`].
    pub(super) fn describe(&self, digest: &mut dyn FnMut(&[u8])) {
        for polygon in 0..self.polygon_count() {
            digest(&(self.edges(polygon).len() as u32).to_le_bytes());
            for (from, _, neighbour) in self.sides(polygon) {
                digest(&from.x.to_le_bytes());
                digest(&from.y.to_le_bytes());
                digest(&neighbour.unwrap_or(u32::MAX).to_le_bytes());
            }
        }
    }
}

/// The edges between vertices in turn. Edge i ends at vertex i, as in a mesh file.
pub(super) fn walls(vertices: &[u32]) -> Vec<MeshEdge> {
    let before = vertices.last().into_iter().chain(vertices);
    before.zip(vertices).map(|(&from, &to)| MeshEdge { from, to, neighbour: None }).collect()
}

/// Makes each counterclockwise polygon exactly convex, by adding those that are cut off it.
fn cut_at_dents(vertices: &[Point], outlines: &mut Vec<Vec<MeshEdge>>) -> Result<(), Flaw> {
    for polygon in 0..outlines.len() {
        let points = outlines[polygon].iter().map(|edge| vertices[edge.to as usize]).collect();
        for tip in dents::ears(points).ok_or((polygon, NOT_CONVEX))? {
            let (ear, outline) = (Some(outlines.len() as u32), &mut outlines[polygon]);
            let next = (tip + 1) % outline.len();
            let [arriving, leaving] = [outline[tip], outline[next]];
            outline[next] = MeshEdge { from: arriving.from, to: leaving.to, neighbour: ear };
            outline.remove(tip);
            for edge in [arriving, leaving] {
                let beyond = edge.neighbour.map_or(&mut [][..], |at| &mut outlines[at as usize]);
                let twins = beyond.iter_mut().filter(|t| (t.to, t.from) == (edge.from, edge.to));
                twins.for_each(|twin| twin.neighbour = ear);
            }
            let cut =
                MeshEdge { from: leaving.to, to: arriving.from, neighbour: Some(polygon as u32) };
            outlines.push(vec![arriving, leaving, cut]);
        }
    }
    Ok(())
}

/// Checks that a polygon is convex but for dents, and reverses it if it is clockwise.
fn turn_counterclockwise(vertices: &[Point], outline: &mut [MeshEdge]) -> Result<(), &'static str> {
    let points = outline.iter().map(|edge| vertices.get(edge.from as usize).copied());
    let points: Vec<Point> = points.collect::<Option<_>>().ok_or("names a missing vertex")?;
    let at = |i: usize| points[i % points.len()];
    let (mut lefts, mut rights, mut lowest_points, mut doubles_back) = (0, 0, 0, false);
    for i in 0..points.len() {
        let (arriving, leaving) = (heading(at(i), at(i + 1)), heading(at(i + 1), at(i + 2)));
        if arriving == (0, 0) {
            return Err("has the same point twice in a row");
        }
        match side(at(i), at(i + 1), at(i + 2)) {
            1 => lefts += 1,
            -1 => rights += 1,
            _ => doubles_back |= arriving != leaving,
        }
        // Turning one way at every vertex is not enough: a star does too, but goes round twice.
        lowest_points += u32::from(arriving < (0, 0) && leaving > (0, 0));
    }
    let is_clockwise = match (lefts, rights) {
        (0, 0) => return Err("has no area"),
        _ if doubles_back => return Err(NOT_CONVEX),
        (1.., 1..) => dents::direction(&points).ok_or(NOT_CONVEX)? < 0,
        _ if lowest_points != 1 => return Err(NOT_CONVEX),
        _ => rights > 0,
    };
    if is_clockwise {
        outline.reverse();
        outline.iter_mut().for_each(|edge| (edge.from, edge.to) = (edge.to, edge.from));
    }
    Ok(())
}
