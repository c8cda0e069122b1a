//! End Point Search for callers who want a path at once and a shorter one when there is time.

use std::io::{Read, Write};

use gppc::anyangle::{AnyAngle, Point, Terrain};
use gppc::{Entry, Guarantee, NoProbe, Result, Track};

use crate::eps::{EndPointSearch, Eps};
use crate::graph::Nodes;
use crate::place::{GridPoint, Place, RealPoint};
use crate::planner::{ByMap, Index, Planned};

const EPS: Planned<Eps> = Planned(Eps(Guarantee::Optimal));

/// The index of `eps`, for queries that yield ever shorter paths and end on a shortest one.
///
/// ```
/// use gppc::GridMap;
/// use gppc::anyangle::Point;
/// use subgoal_anyangle::Anytime;
///
/// let anytime = Anytime::new(GridMap::from_rows(&[".....", ".@@@.", "....."])?.into())?;
/// let mut search = anytime.search();
/// search.begin(Point::new(2.0, 0.0), Point::new(2.0, 2.0))?;
/// let mut path = Vec::new();
/// while search.improve(&mut path) {
///     // The path is whole and valid: stop here if time is up, and call again later.
/// }
/// assert_eq!(path[1..3], [Point::new(1.0, 1.0), Point::new(1.0, 2.0)]);
/// # Ok::<(), gppc::Error>(())
/// ```
pub struct Anytime {
    map: Terrain,
    index: <Planned<Eps> as Entry>::Index,
}

/// One thread's queries on an [`Anytime`] index, one at a time.
pub struct AnytimeSearch<'a> {
    map: &'a Terrain,
    state: ByMap<Box<State<'a, GridPoint>>, Box<State<'a, RealPoint>>>,
}

struct State<'a, P: Place> {
    index: &'a Index<Eps, P>,
    search: EndPointSearch<P>,
    has_path: bool,
}

impl Anytime {
    /// Preprocesses a map, on all cores.
    pub fn new(map: Terrain) -> Result<Anytime> {
        let mut index = Vec::new();
        Anytime::preprocess(&map, &mut index)?;
        Anytime::read(map, index.as_slice())
    }

    /// Writes the index for a map, to be read later by the same version of this crate.
    pub fn preprocess(map: &Terrain, mut index: impl Write) -> Result<()> {
        EPS.preprocess_map(map, &mut index)
    }

    /// Reads what [`Anytime::preprocess`] wrote. The caller sees to it that the map is the same.
    pub fn read(map: Terrain, mut index: impl Read) -> Result<Anytime> {
        Ok(Anytime { index: EPS.prepare_for_search(&map, &mut index)?, map })
    }

    /// Makes the state for one thread's queries.
    pub fn search(&self) -> AnytimeSearch<'_> {
        let state = match &self.index {
            ByMap::Grid(index) => ByMap::Grid(State::new(index)),
            ByMap::Mesh(index) => ByMap::Mesh(State::new(index)),
        };
        AnytimeSearch { map: &self.map, state }
    }
}

impl AnytimeSearch<'_> {
    /// Starts on a new query. Fails, and keeps the old one, if an end is blocked or off the map.
    pub fn begin(&mut self, start: Point, goal: Point) -> Result<()> {
        AnyAngle::check_endpoint(self.map, start)?;
        AnyAngle::check_endpoint(self.map, goal)?;
        match &mut self.state {
            ByMap::Grid(state) => state.begin(start, goal),
            ByMap::Mesh(state) => state.begin(start, goal),
        }
        Ok(())
    }

    /// Replaces `path` with a shorter one than any given for this query, and returns true.
    ///
    /// Returns false and leaves `path` alone once the last path is proven to be a shortest one, and
    /// at once if the start is the goal or no path exists.
    pub fn improve(&mut self, path: &mut Vec<Point>) -> bool {
        match &mut self.state {
            ByMap::Grid(state) => state.improve(path),
            ByMap::Mesh(state) => state.improve(path),
        }
    }
}

impl<'a, P: Place> State<'a, P> {
    fn new(index: &'a Index<Eps, P>) -> Box<Self> {
        Box::new(State { index, search: EndPointSearch::new(&index.mesh), has_path: false })
    }

    fn begin(&mut self, start: Point, goal: Point) {
        let ends = self.index.ends(start, goal);
        self.has_path = ends.is_some();
        if let Some(ends) = ends {
            // A bound of zero is optimal too, and has the nearest corners give a first path early.
            self.search.begin(&self.index.mesh, ends, Guarantee::Additive(0.0));
        }
    }

    fn improve(&mut self, path: &mut Vec<Point>) -> bool {
        let Index { mesh, tables } = self.index;
        let is_shorter =
            self.has_path && self.search.improve((Nodes::corners(mesh), tables), &mut NoProbe);
        if is_shorter {
            path.clear();
            self.search.write_path(mesh, path);
        }
        is_shorter
    }
}
