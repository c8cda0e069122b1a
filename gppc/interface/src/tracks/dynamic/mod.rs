//! The dynamic track: the classic rules, on a grid that changes between queries.

use crate::formats::{MapFile, version_2};
use crate::tracks::{Drawing, Files, Sealed, Vehicle};
use crate::{
    Cell, Classic, GridMap, MapOptions, PathFault, Position, Rect, Result, StartKit, Track,
};

/// The dynamic track. Paths are as on the [`Classic`] track, and rectangles of the grid may be
/// overwritten between two queries. Its entries implement [`DynamicEntry`](crate::DynamicEntry).
#[derive(Clone, Copy, Debug)]
pub struct Dynamic;

impl Sealed for Dynamic {}

impl Track for Dynamic {
    const NAME: &'static str = "dynamic";
    const TITLE: &'static str = "Dynamic";
    const SUMMARY: &'static str = "Eight moves on a grid that changes between queries";
    const START_KIT: Option<StartKit> = Some(StartKit::Library);
    const MAP_CHANGES: bool = true;
    const AXES: &'static [&'static str] = Classic::AXES;
    const TOLERANCE: f64 = Classic::TOLERANCE;
    const REFERENCE_TOLERANCE: f64 = 1e-9;

    type Map = GridMap;
    type Point = Cell;
    type Oracle = <Classic as Track>::Oracle;

    /// Reads a map, or the first map of a scenario.
    fn parse_map(
        file: &MapFile,
        options: &MapOptions,
        warnings: &mut Vec<String>,
    ) -> Result<GridMap> {
        match file.scenario() {
            Some(text) => version_2::first_map(text, options, warnings),
            None => Classic::parse_map(file, options, warnings),
        }
    }

    fn grid(map: &GridMap) -> Option<&GridMap> {
        Some(map)
    }

    fn overwrite(map: &mut GridMap, place: Rect, patch: &GridMap) {
        map.overwrite(place, patch.bits());
    }

    fn describe(map: &GridMap, digest: &mut dyn FnMut(&[u8])) {
        Classic::describe(map, digest);
    }

    fn point(coordinates: &[f64]) -> Result<Cell> {
        Classic::point(coordinates)
    }

    fn coordinates(cell: Cell) -> Vec<f64> {
        Classic::coordinates(cell)
    }

    fn random_point(map: &GridMap, below: &mut dyn FnMut(u32) -> u32) -> Cell {
        Classic::random_point(map, below)
    }

    #[inline]
    fn check_endpoint(map: &GridMap, cell: Cell) -> Result<()> {
        Classic::check_endpoint(map, cell)
    }

    fn check_path(map: &GridMap, path: &[Cell]) -> Result<(), PathFault> {
        Classic::check_path(map, path)
    }

    fn path_length(map: &GridMap, path: &[Cell]) -> f64 {
        Classic::path_length(map, path)
    }

    fn oracle(map: &GridMap) -> Self::Oracle {
        Classic::oracle(map)
    }

    fn shortest_length(
        map: &GridMap,
        oracle: &mut Self::Oracle,
        start: Cell,
        goal: Cell,
    ) -> Option<f64> {
        // A change may have blocked either end.
        Self::check_endpoint(map, start).and(Self::check_endpoint(map, goal)).ok()?;
        Classic::shortest_length(map, oracle, start, goal)
    }
}

impl Files for Dynamic {
    const OWN_EXTENSIONS: &'static [&'static str] = &["scen", "scenario"];
    const SCENARIO_VERSION: &'static str = version_2::VERSION;
}

impl Drawing<GridMap, Cell> for Dynamic {
    fn trace(map: &GridMap, path: &[Cell]) -> Vec<Position> {
        Classic::trace(map, path)
    }
}

impl Vehicle<GridMap, Cell> for Dynamic {}
