//! A track: a kind of map, a kind of point, and the rules that paths obey.

pub mod anyangle;
mod aspects;
pub mod classic;
pub mod dynamic;
pub(crate) mod frame;
pub(crate) mod grid_edits;
pub(crate) mod grid_map;
mod grid_units;
pub mod lattice;
pub(crate) mod list;
pub(crate) mod map_options;

use std::fmt::Debug;
use std::path::Path;

use crate::formats::MapFile;
use crate::{GridMap, MapOptions, Position, Rect, Result};

#[doc(hidden)]
pub use aspects::{Drawing, Files, Vehicle};
pub(crate) use sealed::Sealed;

mod sealed {
    /// Keeps the set of tracks to this crate, so that `Track` can gain methods.
    pub trait Sealed {}
}

/// The rules of one competition track.
pub trait Track:
    Files
    + Drawing<<Self as Track>::Map, <Self as Track>::Point>
    + Vehicle<<Self as Track>::Map, <Self as Track>::Point>
    + Sealed
    + Sized
    + Send
    + Sync
    + 'static
{
    /// The name in `--track` and in results.
    const NAME: &'static str;
    /// The name at the start of a sentence.
    #[doc(hidden)]
    const TITLE: &'static str;
    /// What the track is, in a line.
    #[doc(hidden)]
    const SUMMARY: &'static str;
    /// How the competition takes entries, if it has this track.
    #[doc(hidden)]
    const START_KIT: Option<StartKit>;
    /// Whether the map may change between queries. Its scenarios then hold their first map.
    #[doc(hidden)]
    const MAP_CHANGES: bool = false;
    /// About what the oracle spends on a cell, where the classic track's spends 1.
    #[doc(hidden)]
    const ORACLE_EFFORT: usize = 1;
    /// The names of a point's coordinates.
    #[doc(hidden)]
    const AXES: &'static [&'static str];
    /// The relative difference up to which two computed lengths are the same.
    #[doc(hidden)]
    const TOLERANCE: f64;
    /// The relative error allowed in a scenario's lengths, besides the rounding of their digits.
    #[doc(hidden)]
    const REFERENCE_TOLERANCE: f64 = 0.0;

    /// The world that paths run through.
    type Map: Clone + Send + Sync + 'static;
    /// A start, a goal or a point of a path.
    type Point: Copy + Debug + PartialEq + Send + Sync + 'static;
    /// The state of the reference search.
    #[doc(hidden)]
    type Oracle: Send;

    /// Reads a map, adding anything that the user should know to `warnings`.
    ///
    /// A grid may be a Moving AI map, a ROS map's YAML file, an image, a table of numbers, rows of
    /// characters or an SBPL environment. [`MapFrame::read`](crate::MapFrame::read) says where it lies in metres.
    fn read_map(
        path: &Path,
        options: &MapOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self::Map> {
        Self::parse_map(&MapFile::read(path)?, &options.for_library(), warnings)
    }

    /// As [`Track::read_map`], for a file that has been read.
    #[doc(hidden)]
    fn parse_map(
        file: &MapFile,
        options: &MapOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self::Map>;

    /// The cells of the map, unless it is made of polygons.
    #[doc(hidden)]
    fn grid(map: &Self::Map) -> Option<&GridMap>;

    /// Replaces a rectangle of the map by a patch of its size.
    #[doc(hidden)]
    fn overwrite(_map: &mut Self::Map, _place: Rect, _patch: &GridMap) {
        unreachable!("only a track with `MAP_CHANGES` has scenarios with changes");
    }

    /// Feeds `digest` all that tells this map from another, the same on every platform.
    #[doc(hidden)]
    fn describe(map: &Self::Map, digest: &mut dyn FnMut(&[u8]));

    /// The point with these coordinates, one for each axis, or why there is none.
    #[doc(hidden)]
    fn point(coordinates: &[f64]) -> Result<Self::Point>;

    /// The coordinates of a point, one for each axis.
    #[doc(hidden)]
    fn coordinates(point: Self::Point) -> Vec<f64>;

    /// A random point, perhaps blocked. `below(n)` draws a number from 0 to n - 1.
    #[doc(hidden)]
    fn random_point(map: &Self::Map, below: &mut dyn FnMut(u32) -> u32) -> Self::Point;

    /// Checks that a query may start or end at `point`. The error reads "(3, 4) is blocked".
    fn check_endpoint(map: &Self::Map, point: Self::Point) -> Result<()>;

    /// The point at which a query from `point` starts or ends: itself, or on a mesh the nearest
    /// free one, if only rounding has put it beyond a wall.
    #[doc(hidden)]
    #[inline]
    fn snap_endpoint(map: &Self::Map, point: Self::Point) -> Result<Self::Point> {
        Self::check_endpoint(map, point).map(|()| point)
    }

    /// As [`Track::snap_endpoint`], for the library, which may take more points than the rules do.
    #[doc(hidden)]
    #[inline]
    fn library_endpoint(map: &Self::Map, point: Self::Point) -> Result<Self::Point> {
        Self::snap_endpoint(map, point)
    }

    /// A length that no path between two points can beat.
    #[doc(hidden)]
    fn lower_bound(_start: Self::Point, _goal: Self::Point) -> f64 {
        0.0
    }

    /// Checks each point and segment of a path. An empty path passes.
    fn check_path(map: &Self::Map, path: &[Self::Point]) -> Result<(), PathFault>;

    /// As [`Track::check_path`], for points that a start-kit has rounded in printing them.
    #[doc(hidden)]
    fn check_printed_path(map: &Self::Map, path: &[Self::Point]) -> Result<(), PathFault> {
        Self::check_path(map, path)
    }

    /// As [`Track::check_path`], for a path between any [library's ends](Track::library_endpoint).
    #[doc(hidden)]
    fn check_library_path(map: &Self::Map, path: &[Self::Point]) -> Result<(), PathFault> {
        Self::check_path(map, path)
    }

    /// The length of a path.
    fn path_length(map: &Self::Map, path: &[Self::Point]) -> f64;

    /// Prepares the reference search.
    #[doc(hidden)]
    fn oracle(map: &Self::Map) -> Self::Oracle;

    /// The length of a shortest path between two checked points, if there is one.
    #[doc(hidden)]
    fn shortest_length(
        map: &Self::Map,
        oracle: &mut Self::Oracle,
        start: Self::Point,
        goal: Self::Point,
    ) -> Option<f64>;

    /// The free polygons of a map that has no grid, for a drawing.
    #[doc(hidden)]
    fn polygons(_map: &Self::Map) -> Vec<Vec<Position>> {
        Vec::new()
    }
}

/// The form in which the competition takes a track's entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartKit {
    /// An executable, `./run FLAG MAP SCENARIO`.
    Executable {
        /// How many decimals `-check` prints of a coordinate.
        decimals: usize,
        /// Whether it always redirects its output and tracks its memory.
        always_logs: bool,
    },
    /// A shared library, which the organisers' `./run FLAG SCENARIO` calls.
    Library,
}

impl StartKit {
    /// The arguments of `./run` for `flag`, which is `-pre`, `-run` or `-check`.
    pub fn arguments<'a>(self, flag: &'a str, map: &'a str, scenario: &'a str) -> Vec<&'a str> {
        match self {
            StartKit::Executable { .. } if flag == "-pre" => vec![flag, map, "none"],
            StartKit::Executable { .. } => vec![flag, map, scenario],
            StartKit::Library => vec![flag, scenario],
        }
    }
}

/// The points with these coordinates, or else the number of the first that is no point.
pub fn points_at<T: Track>(coordinates: &[f64]) -> Result<Vec<T::Point>, usize> {
    let points = coordinates.chunks(T::AXES.len()).enumerate();
    points.map(|(number, point)| T::point(point).map_err(|_| number)).collect()
}

/// Why a path breaks its track's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PathFault {
    /// The path is one point long.
    #[error("the path is a single point")]
    SinglePoint,
    /// The point with this number is blocked or off the map.
    #[error("point {0} is blocked or off the map")]
    Point(usize),
    /// The segment that starts at the point with this number is no legal move.
    #[error("segment {0} is not a legal move")]
    Segment(usize),
}

impl PathFault {
    /// The `i` of the start-kits' `invalid-i`.
    #[doc(hidden)]
    pub fn position(self) -> usize {
        match self {
            PathFault::SinglePoint => 0,
            PathFault::Point(position) | PathFault::Segment(position) => position,
        }
    }
}
