//! What a track has besides its rules. Each is a supertrait of [`Track`](super::Track).

use super::lattice::Primitives;
use crate::{Pose, Position};

/// How the track's maps and scenarios are stored.
pub trait Files {
    /// The extensions of files that only this track reads as maps.
    const OWN_EXTENSIONS: &'static [&'static str] = &[];
    /// What follows `version` on the first line of a scenario.
    const SCENARIO_VERSION: &'static str = "1";
    /// What a scenario of version 2 may call the lengths of this track: the start-kit's name, and
    /// Warthog's.
    const COST_NAMES: &'static [&'static str] = &["octile", "8c-ncc"];
}

/// How its paths are drawn.
pub trait Drawing<Map, Point> {
    /// The line that a drawing shows for a path.
    fn trace(map: &Map, path: &[Point]) -> Vec<Position>;

    /// The places on a path where a drawing shows the heading, in radians from +x towards +y.
    fn headings(_map: &Map, _path: &[Point]) -> Vec<(Position, f64)> {
        Vec::new()
    }

    /// The vehicle's outline at places along a path, for a drawing.
    fn outlines(_map: &Map, _path: &[Point]) -> Vec<Vec<Position>> {
        Vec::new()
    }
}

/// The vehicle that follows its paths, if there is one.
pub trait Vehicle<Map, Point> {
    /// Whether paths depend on the vehicle that [`MapOptions`](crate::MapOptions) describes.
    const HAS_VEHICLE: bool = false;

    /// The vehicle's moves, if there is a vehicle.
    fn primitives(_map: &Map) -> Option<&Primitives> {
        None
    }

    /// The vehicle's poses along a path, in cells.
    fn poses(_map: &Map, _path: &[Point]) -> Vec<Pose> {
        Vec::new()
    }
}
