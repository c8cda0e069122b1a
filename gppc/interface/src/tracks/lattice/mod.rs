//! The state-lattice track: a vehicle that moves by motion primitives.
//!
//! A path lists the states between its primitives. See Uras, *Speeding Up Path Planning on State
//! Lattices and Grid Graphs by Exploiting Freespace Structure*, sections 4.2 and 4.6.1.

mod built_in;
mod covers;
mod footprint;
mod map;
mod motion;
mod mprim;
#[cfg(feature = "robot-files")]
mod nav2;
mod oracle;
mod poses;
mod primitive;
mod primitives;
mod redundancy;
mod sweep;
mod validator;
mod vehicle;
mod warnings;

use std::fmt;

pub use footprint::Footprint;
pub use map::LatticeMap;
pub use motion::Motion;
pub use primitive::Primitive;
pub use primitives::Primitives;

use crate::formats::MapFile;
use crate::tracks::{Drawing, Files, Sealed, Vehicle};
use crate::{
    Classic, Error, GridMap, MapOptions, PathFault, Pose, Position, Result, StartKit, Track,
};

/// A cell and a heading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(C)]
pub struct State {
    /// The column.
    pub x: i16,
    /// The row.
    pub y: i16,
    /// The heading's number in the map's [`Primitives`].
    pub heading: u16,
}

impl State {
    /// The state in column `x` and row `y` with this heading.
    #[inline]
    pub const fn new(x: i16, y: i16, heading: u16) -> State {
        State { x, y, heading }
    }

    fn centre(self) -> Position {
        [f64::from(self.x) + 0.5, f64::from(self.y) + 0.5]
    }
}

impl From<(i16, i16, u16)> for State {
    fn from((x, y, heading): (i16, i16, u16)) -> State {
        State { x, y, heading }
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {}, {})", self.x, self.y, self.heading)
    }
}

/// The state-lattice track. A path is a list of states, each one primitive on from the last.
#[derive(Clone, Copy, Debug)]
pub struct Lattice;

impl Sealed for Lattice {}

impl Track for Lattice {
    const NAME: &'static str = "lattice";
    const TITLE: &'static str = "Lattice";
    const SUMMARY: &'static str = "Motion primitives between cells with headings";
    const START_KIT: Option<StartKit> = None;
    // A cell has a state for each heading, and each state many primitives.
    const ORACLE_EFFORT: usize = 100;
    const AXES: &'static [&'static str] = &["x", "y", "heading"];
    // Costs are multiples of `Primitive::COST_UNIT`, so their sums are exact.
    const TOLERANCE: f64 = 1e-13;
    const REFERENCE_TOLERANCE: f64 = redundancy::POSE_ROUNDING;

    type Map = LatticeMap;
    type Point = State;
    type Oracle = oracle::Oracle;

    fn parse_map(
        file: &MapFile,
        options: &MapOptions,
        warnings: &mut Vec<String>,
    ) -> Result<LatticeMap> {
        vehicle::on_map(file.parse(options, warnings)?, options, warnings)
    }

    fn grid(map: &LatticeMap) -> Option<&GridMap> {
        Some(map.grid())
    }

    fn describe(map: &LatticeMap, digest: &mut dyn FnMut(&[u8])) {
        map.grid().describe(digest);
        map.footprint_grid.iter().for_each(|wider| wider.describe(digest));
        map.footprint().describe(digest);
        map.primitives().describe(digest);
        if let Footprint::Polygon(_) = map.footprint() {
            // Rounded, since the last bits of an arctangent differ between platforms.
            let poses = map.primitives().iter().flat_map(Primitive::poses);
            poses.for_each(|pose| digest(&((pose.yaw * 1e5).round() as i64).to_le_bytes()));
        }
    }

    fn point(coordinates: &[f64]) -> Result<State> {
        let &[x, y, heading] = coordinates else {
            let count = coordinates.len();
            return Err(Error::Point(format!("a state has 3 coordinates, X,Y,H, not {count}")));
        };
        let cell = Classic::point(&[x, y])?;
        match f64::from(heading as u16) == heading {
            true => Ok(State::new(cell.x, cell.y, heading as u16)),
            false => Err(Error::Point(format!(
                "({x}, {y}, {heading}) is not a state: headings are numbered 0, 1, 2 and so on"
            ))),
        }
    }

    fn coordinates(state: State) -> Vec<f64> {
        vec![state.x.into(), state.y.into(), state.heading.into()]
    }

    fn random_point(map: &LatticeMap, below: &mut dyn FnMut(u32) -> u32) -> State {
        let cell = Classic::random_point(map.grid(), below);
        State::new(cell.x, cell.y, below(map.primitives().headings() as u32) as u16)
    }

    fn check_endpoint(map: &LatticeMap, state: State) -> Result<()> {
        validator::check_state(map, state)
    }

    fn check_path(map: &LatticeMap, path: &[State]) -> Result<(), PathFault> {
        validator::check_path(map, path)
    }

    /// A step that is no primitive counts as a straight line.
    fn path_length(map: &LatticeMap, path: &[State]) -> f64 {
        let costs = path.windows(2).map(|ends| match map.primitives().between(ends[0], ends[1]) {
            Some(primitive) => primitive.cost(),
            None => primitive::polyline_length(&[ends[0].centre(), ends[1].centre()]),
        });
        costs.fold(0.0, |sum, cost| sum + cost)
    }

    fn oracle(map: &LatticeMap) -> oracle::Oracle {
        oracle::Oracle::new(map)
    }

    fn shortest_length(
        map: &LatticeMap,
        oracle: &mut oracle::Oracle,
        start: State,
        goal: State,
    ) -> Option<f64> {
        oracle.shortest_length(map, start, goal)
    }
}

impl Files for Lattice {
    const SCENARIO_VERSION: &'static str = crate::formats::rows::LATTICE_VERSION;
}

impl Drawing<LatticeMap, State> for Lattice {
    fn trace(map: &LatticeMap, path: &[State]) -> Vec<Position> {
        let mut line: Vec<Position> =
            path.first().map(|state| state.centre()).into_iter().collect();
        for ends in path.windows(2) {
            let [x, y] = ends[0].centre();
            match map.primitives().between(ends[0], ends[1]) {
                Some(step) => {
                    line.extend(step.curve()[1..].iter().map(|at| [x + at[0], y + at[1]]))
                }
                None => line.push(ends[1].centre()),
            }
        }
        line
    }

    /// The ends of the path and of each turn, and a mark every few cells between them.
    fn headings(map: &LatticeMap, path: &[State]) -> Vec<(Position, f64)> {
        const SPACING: u16 = 8;
        let mut marks: Vec<State> = Vec::new();
        for (i, &state) in path.iter().enumerate() {
            let is_new = marks.last().is_none_or(|last| {
                last.heading != state.heading
                    || last.x.abs_diff(state.x).max(last.y.abs_diff(state.y)) >= SPACING
            });
            if is_new || path.get(i + 1).is_none_or(|next| next.heading != state.heading) {
                marks.push(state);
            }
        }
        let angle = |state: State| map.primitives().angles().get(usize::from(state.heading));
        marks.into_iter().filter_map(|state| Some((state.centre(), *angle(state)?))).collect()
    }

    fn outlines(map: &LatticeMap, path: &[State]) -> Vec<Vec<Position>> {
        map.outlines(path)
    }
}

impl Vehicle<LatticeMap, State> for Lattice {
    const HAS_VEHICLE: bool = true;

    fn primitives(map: &LatticeMap) -> Option<&Primitives> {
        Some(map.primitives())
    }

    fn poses(map: &LatticeMap, path: &[State]) -> Vec<Pose> {
        map.poses_in_cells(path)
    }
}
