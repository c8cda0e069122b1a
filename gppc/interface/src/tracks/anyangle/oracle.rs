//! The reference for shortest lengths: A* on the whole visibility graph, kept plain.
//!
//! The vertices are the corners of obstacles, and two are joined if each can be seen from the
//! other. A corner's edges are found when first needed, and kept.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::point::{Point, heading, side};
use super::{Mesh, Terrain, grid_validator, mesh_sight, mesh_validator, shadows};
use crate::GridMap;

/// A point and, on a mesh, the polygon that says on which side of any wall it lies.
#[derive(Clone, Copy)]
struct Spot {
    point: Point,
    polygon: u32,
}

/// The reusable state of the reference search.
pub struct Oracle {
    /// On a grid, ordered by y and then x.
    corners: Vec<Spot>,
    /// On a mesh, the corner that a vertex is in each polygon round it.
    numbers: HashMap<(u32, u32), u32>,
    edges: HashMap<usize, Vec<u32>>,
}

impl Oracle {
    pub(super) fn new(map: &Terrain) -> Oracle {
        let mut numbers = HashMap::new();
        let corners = match map {
            Terrain::Grid(grid) => grid_corners(grid),
            Terrain::Mesh(mesh) => mesh_corners(mesh, &mut numbers),
        };
        Oracle { corners, numbers, edges: HashMap::new() }
    }

    pub(super) fn shortest_length(
        &mut self,
        map: &Terrain,
        start: Point,
        goal: Point,
    ) -> Option<f64> {
        let (start, goal) = (spot(map, start)?, spot(map, goal)?);
        if sees(map, start, goal) {
            return Some(start.point.distance(goal.point));
        }
        let visible = |from| visible(map, &self.corners, &self.numbers, from);
        let last_corners = visible(goal);
        let mut best = vec![f64::INFINITY; self.corners.len()];
        // Lengths are never negative, so their bits order as they do.
        let mut open = BinaryHeap::new();
        let first_corners = visible(start);
        let (mut from, mut length, mut heads) = (start.point, 0.0, &first_corners);
        loop {
            for &head in heads {
                let point = self.corners[head as usize].point;
                let length = length + from.distance(point);
                if length < best[head as usize] {
                    best[head as usize] = length;
                    let estimate = length + point.distance(goal.point);
                    open.push(Reverse((estimate.to_bits(), length.to_bits(), head as usize)));
                }
            }
            let (_, _, corner) = std::iter::from_fn(|| Some(open.pop()?.0))
                .find(|&(_, length, corner)| length == best[corner].to_bits())?;
            (from, length) = (self.corners[corner].point, best[corner]);
            if last_corners.binary_search(&(corner as u32)).is_ok() {
                return Some(length + from.distance(goal.point));
            }
            let find_edges = || visible(self.corners[corner]);
            heads = self.edges.entry(corner).or_insert_with(find_edges);
        }
    }
}

fn spot(map: &Terrain, point: Point) -> Option<Spot> {
    match map {
        Terrain::Grid(_) => Some(Spot { point, polygon: 0 }),
        Terrain::Mesh(mesh) => mesh.locate(point).map(|polygon| Spot { point, polygon }),
    }
}

fn sees(map: &Terrain, from: Spot, to: Spot) -> bool {
    match map {
        Terrain::Grid(grid) => {
            from.point == to.point
                || grid_validator::check_any_path(grid, &[from.point, to.point]).is_ok()
        }
        Terrain::Mesh(mesh) => {
            let mut polygons = vec![from.polygon];
            mesh_validator::follow(mesh, &mut polygons, from.point, to.point);
            polygons.contains(&to.polygon)
        }
    }
}

/// The numbers of the corners that can be seen from a spot, in rising order.
fn visible(
    map: &Terrain,
    corners: &[Spot],
    numbers: &HashMap<(u32, u32), u32>,
    from: Spot,
) -> Vec<u32> {
    let mut found = Vec::new();
    match map {
        Terrain::Mesh(mesh) => mesh_sight::look(mesh, (from.point, from.polygon), |vertex, at| {
            found.extend(numbers.get(&(vertex, at)));
        }),
        // Shadows are cast only from the corners of cells.
        Terrain::Grid(_) if from.point.x.fract() != 0.0 || from.point.y.fract() != 0.0 => {
            found.extend(0..corners.len() as u32);
        }
        Terrain::Grid(grid) => {
            let order = |point: Point| (point.y as i32, point.x as i32);
            shadows::cast(grid, (from.point.x as i32, from.point.y as i32), |x, y| {
                if is_corner(grid, x, y) {
                    found.push(corners.partition_point(|spot| order(spot.point) < (y, x)) as u32);
                }
            });
        }
    }
    found.sort_unstable();
    found.dedup();
    // Shadows err towards visible.
    if let Terrain::Grid(_) = map {
        found.retain(|&corner| sees(map, from, corners[corner as usize]));
    }
    found
}

fn is_corner(grid: &GridMap, x: i32, y: i32) -> bool {
    let around = [(x - 1, y - 1), (x, y - 1), (x - 1, y), (x, y)];
    around.iter().filter(|&&(x, y)| grid.is_free(x, y)).count() == 3
}

fn grid_corners(grid: &GridMap) -> Vec<Spot> {
    let all = (1..grid.height() as i32).flat_map(|y| (1..grid.width() as i32).map(move |x| (x, y)));
    let corners = all.filter(|&(x, y)| is_corner(grid, x, y));
    corners.map(|(x, y)| Spot { point: Point::new(x.into(), y.into()), polygon: 0 }).collect()
}

/// The ends of walls round which the free space spans more than half a turn.
fn mesh_corners(mesh: &Mesh, numbers: &mut HashMap<(u32, u32), u32>) -> Vec<Spot> {
    let mut corners = Vec::new();
    for polygon in 0..mesh.polygon_count() {
        for wall in mesh.edges(polygon).iter().filter(|edge| edge.neighbour.is_none()) {
            let leaving = |polygon| mesh.edges(polygon).iter().find(|edge| edge.from == wall.to);
            let fan = std::iter::successors(leaving(polygon), |edge| leaving(edge.neighbour?));
            let next_wall = fan.clone().last().unwrap_or(wall);
            let [before, point, after] =
                [wall.from, wall.to, next_wall.to].map(|vertex| mesh.vertices()[vertex as usize]);
            if side(before, point, after) < 0 || is_tip(before, point, after) {
                let round = fan.filter_map(|edge| edge.neighbour).chain([polygon]);
                numbers.extend(round.map(|at| ((wall.to, at), corners.len() as u32)));
                corners.push(Spot { point, polygon });
            }
        }
    }
    corners
}

/// Whether the wall turns back on itself, as at the end of a wall of no thickness.
fn is_tip(before: Point, point: Point, after: Point) -> bool {
    side(before, point, after) == 0 && heading(point, before) == heading(point, after)
}
