//! The classic track: eight moves, costing 1 and √2, with no cutting of corners.

#[doc(hidden)]
pub mod oracle;
mod validator;

use crate::formats::MapFile;
use crate::tracks::{Drawing, Files, Sealed, Vehicle};
use crate::{
    Cell, Error, GridMap, MapOptions, PathFault, PointFault, Position, Result, StartKit, Track,
};

/// The classic track. A path is a list of cells joined by cardinal or diagonal segments.
#[derive(Clone, Copy, Debug)]
pub struct Classic;

impl Sealed for Classic {}

impl Track for Classic {
    const NAME: &'static str = "classic";
    const TITLE: &'static str = "Classic";
    const SUMMARY: &'static str = "Eight moves between the cells of a grid";
    const START_KIT: Option<StartKit> =
        Some(StartKit::Executable { decimals: 0, always_logs: false });
    const AXES: &'static [&'static str] = &["x", "y"];
    // Lengths are computed from whole counts of moves, so equal lengths differ by rounding only.
    const TOLERANCE: f64 = 1e-13;
    // Published lengths were computed with √2 in single precision, or to nine decimals.
    const REFERENCE_TOLERANCE: f64 = 1e-7;

    type Map = GridMap;
    type Point = Cell;
    type Oracle = oracle::Oracle;

    fn parse_map(
        file: &MapFile,
        options: &MapOptions,
        warnings: &mut Vec<String>,
    ) -> Result<GridMap> {
        Ok(file.parse(options, warnings)?.grid)
    }

    fn grid(map: &GridMap) -> Option<&GridMap> {
        Some(map)
    }

    fn describe(map: &GridMap, digest: &mut dyn FnMut(&[u8])) {
        map.describe(digest);
    }

    fn point(coordinates: &[f64]) -> Result<Cell> {
        let &[x, y] = coordinates else {
            let count = coordinates.len();
            return Err(Error::Point(format!("a cell has 2 coordinates, not {count}")));
        };
        let cell = Cell::new(x as i16, y as i16);
        if x.fract() != 0.0 || y.fract() != 0.0 {
            Err(Error::Point(format!("({x}, {y}) is not a cell: coordinates are whole numbers")))
        } else if f64::from(cell.x) != x || f64::from(cell.y) != y {
            Err(PointFault::OffMap.at(format_args!("({x}, {y})"), "map"))
        } else {
            Ok(cell)
        }
    }

    fn coordinates(cell: Cell) -> Vec<f64> {
        vec![cell.x.into(), cell.y.into()]
    }

    fn random_point(map: &GridMap, below: &mut dyn FnMut(u32) -> u32) -> Cell {
        Cell::new(below(map.width() as u32) as i16, below(map.height() as u32) as i16)
    }

    #[inline]
    fn check_endpoint(map: &GridMap, cell: Cell) -> Result<()> {
        map.check_free(cell.x.into(), cell.y.into())
    }

    fn lower_bound(start: Cell, goal: Cell) -> f64 {
        let (across, down) = (start.x.abs_diff(goal.x), start.y.abs_diff(goal.y));
        f64::from(across.abs_diff(down)) + f64::from(across.min(down)) * std::f64::consts::SQRT_2
    }

    fn check_path(map: &GridMap, path: &[Cell]) -> Result<(), PathFault> {
        validator::check_path(map, path)
    }

    fn path_length(_map: &GridMap, path: &[Cell]) -> f64 {
        validator::path_length(path)
    }

    fn oracle(map: &GridMap) -> oracle::Oracle {
        oracle::Oracle::new(map, oracle::Diagonals::BothSidesFree)
    }

    fn shortest_length(
        _map: &GridMap,
        oracle: &mut oracle::Oracle,
        start: Cell,
        goal: Cell,
    ) -> Option<f64> {
        oracle.shortest_length(start, goal)
    }
}

impl Files for Classic {}

impl Drawing<GridMap, Cell> for Classic {
    fn trace(_map: &GridMap, path: &[Cell]) -> Vec<Position> {
        path.iter().map(|cell| [f64::from(cell.x) + 0.5, f64::from(cell.y) + 0.5]).collect()
    }
}

impl Vehicle<GridMap, Cell> for Classic {}
