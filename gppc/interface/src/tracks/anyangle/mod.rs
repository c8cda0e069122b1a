//! The any-angle track: straight segments at any angle, on a grid or on a mesh of polygons.
//!
//! On a grid the rules are the competition's. Cell (x, y) is the square from (x, y) to
//! (x + 1, y + 1), and a query point is the top-left corner of a free cell. A path may run along a
//! wall, but not between two blocked cells, even where they touch at a corner only.

mod buckets;
mod dents;
mod grid_validator;
mod mesh;
mod mesh_file;
mod mesh_sight;
mod mesh_validator;
mod oracle;
mod point;
mod seams;
mod shadows;

use std::sync::Arc;

pub use mesh::{Mesh, MeshEdge};
pub use point::Point;

use crate::formats::MapFile;
use crate::tracks::map_options::Setting;
use crate::tracks::{Drawing, Files, Sealed, Vehicle};
use crate::{Error, GridMap, MapOptions, PathFault, PointFault, Position, Result, StartKit, Track};

/// The any-angle track. A path is a list of points joined by straight segments.
#[derive(Clone, Copy, Debug)]
pub struct AnyAngle;

/// A map of the any-angle track.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Terrain {
    /// Free and blocked squares.
    Grid(GridMap),
    /// Convex polygons with real coordinates.
    Mesh(Arc<Mesh>),
}

impl From<GridMap> for Terrain {
    fn from(grid: GridMap) -> Terrain {
        Terrain::Grid(grid)
    }
}

impl From<Mesh> for Terrain {
    fn from(mesh: Mesh) -> Terrain {
        Terrain::Mesh(Arc::new(mesh))
    }
}

impl Sealed for AnyAngle {}

impl Track for AnyAngle {
    const NAME: &'static str = "anyangle";
    const TITLE: &'static str = "Any-angle";
    const SUMMARY: &'static str = "Straight segments at any angle, on a grid or a mesh";
    const START_KIT: Option<StartKit> =
        Some(StartKit::Executable { decimals: 6, always_logs: true });
    const AXES: &'static [&'static str] = &["x", "y"];
    // A length is a sum of up to some 100,000 rounded square roots, taken in any order.
    const TOLERANCE: f64 = 1e-11;
    const REFERENCE_TOLERANCE: f64 = 1e-9;

    type Map = Terrain;
    type Point = Point;
    type Oracle = oracle::Oracle;

    fn parse_map(
        file: &MapFile,
        options: &MapOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Terrain> {
        let Some(text) = file.mesh() else {
            return Ok(file.parse(options, warnings)?.grid.into());
        };
        options.warn_of_unused(text.path(), &[Setting::JOIN], warnings);
        let (mesh, path) = (mesh_file::parse(text)?, text.path().display());
        if options.join {
            let joined = mesh.joined().map_err(|cause| Error::Map(format!("{path}: {cause}")));
            return joined.map(Terrain::from);
        }
        warnings.extend(mesh.warning(options).map(|warning| format!("{path}: {warning}")));
        Ok(mesh.into())
    }

    fn grid(map: &Terrain) -> Option<&GridMap> {
        match map {
            Terrain::Grid(grid) => Some(grid),
            Terrain::Mesh(_) => None,
        }
    }

    fn describe(map: &Terrain, digest: &mut dyn FnMut(&[u8])) {
        match map {
            Terrain::Grid(grid) => grid.describe(digest),
            Terrain::Mesh(mesh) => mesh.describe(digest),
        }
    }

    fn point(coordinates: &[f64]) -> Result<Point> {
        match *coordinates {
            [x, y] if x.is_finite() && y.is_finite() => Ok(Point::new(x, y)),
            [x, y] => Err(PointFault::OffMap.at(format_args!("({x}, {y})"), "map")),
            _ => Err(Error::Point(format!("a point has 2 coordinates, not {}", coordinates.len()))),
        }
    }

    fn coordinates(point: Point) -> Vec<f64> {
        vec![point.x, point.y]
    }

    fn random_point(map: &Terrain, below: &mut dyn FnMut(u32) -> u32) -> Point {
        match map {
            Terrain::Grid(grid) => {
                Point::new(below(grid.width() as u32).into(), below(grid.height() as u32).into())
            }
            Terrain::Mesh(mesh) => mesh.random_point(below),
        }
    }

    #[inline]
    fn check_endpoint(map: &Terrain, point: Point) -> Result<()> {
        match map {
            Terrain::Grid(grid) => grid_validator::check_endpoint(grid, point),
            Terrain::Mesh(mesh) if mesh.locate(point).is_some() => Ok(()),
            Terrain::Mesh(_) => {
                Err(Error::Point(format!("{point} is in no free polygon of the mesh")))
            }
        }
    }

    #[inline]
    fn snap_endpoint(map: &Terrain, point: Point) -> Result<Point> {
        match (Self::check_endpoint(map, point), map) {
            (Err(fault), Terrain::Mesh(mesh)) => mesh.across_wall(point).ok_or(fault),
            (checked, _) => checked.map(|()| point),
        }
    }

    fn check_printed_path(map: &Terrain, path: &[Point]) -> Result<(), PathFault> {
        Self::check_path(map, path).or_else(|fault| match map {
            Terrain::Grid(grid) if grid_validator::is_sound_but_rounded(grid, path) => Ok(()),
            _ => Err(fault),
        })
    }

    fn check_library_path(map: &Terrain, path: &[Point]) -> Result<(), PathFault> {
        match map {
            Terrain::Grid(grid) if path.len() > 1 => grid_validator::check_any_path(grid, path),
            _ => Self::check_path(map, path),
        }
    }

    #[inline]
    fn library_endpoint(map: &Terrain, point: Point) -> Result<Point> {
        match map {
            Terrain::Grid(grid) => grid_validator::check_point(grid, point).map(|()| point),
            Terrain::Mesh(_) => AnyAngle::snap_endpoint(map, point),
        }
    }

    fn lower_bound(start: Point, goal: Point) -> f64 {
        start.distance(goal)
    }

    fn check_path(map: &Terrain, path: &[Point]) -> Result<(), PathFault> {
        match (map, path.len()) {
            (_, 0) => Ok(()),
            (_, 1) => Err(PathFault::SinglePoint),
            (Terrain::Grid(grid), _) => grid_validator::check_path(grid, path),
            (Terrain::Mesh(mesh), _) => mesh_validator::check_path(mesh, path),
        }
    }

    fn path_length(_map: &Terrain, path: &[Point]) -> f64 {
        path.windows(2).fold(0.0, |length, ends| length + ends[0].distance(ends[1]))
    }

    fn oracle(map: &Terrain) -> oracle::Oracle {
        oracle::Oracle::new(map)
    }

    fn shortest_length(
        map: &Terrain,
        oracle: &mut oracle::Oracle,
        start: Point,
        goal: Point,
    ) -> Option<f64> {
        oracle.shortest_length(map, start, goal)
    }

    fn polygons(map: &Terrain) -> Vec<Vec<Position>> {
        let Terrain::Mesh(mesh) = map else { return Vec::new() };
        let outline = |polygon| mesh.sides(polygon).map(|(from, ..)| [from.x, from.y]).collect();
        (0..mesh.polygon_count()).map(outline).collect()
    }
}

impl Files for AnyAngle {
    const OWN_EXTENSIONS: &'static [&'static str] = &["mesh"];
    const COST_NAMES: &'static [&'static str] = &["aa-ncc"];
}

impl Drawing<Terrain, Point> for AnyAngle {
    fn trace(_map: &Terrain, path: &[Point]) -> Vec<Position> {
        path.iter().map(|point| [point.x, point.y]).collect()
    }
}

impl Vehicle<Terrain, Point> for AnyAngle {}
