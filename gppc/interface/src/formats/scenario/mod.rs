//! Scenarios: queries on one map, with the lengths that their file claims.

mod version_1;

use std::io::{self, Write};
use std::path::Path;

use super::text::Text;
use super::{Changes, Precision, version_2, write_map};
use crate::{Cell, GridMap, Result, Track};

/// A start and a goal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query<P> {
    /// Where the path starts.
    pub start: P,
    /// Where the path ends.
    pub goal: P,
    /// The shortest length, if the file gives one. Between two points, 0 stands for no path.
    pub length: Option<f64>,
    /// The group of queries of similar length that it belongs to.
    pub bucket: u32,
    /// Its place among all the file's queries, counted from 0: the start-kit's `experiment_id`.
    #[doc(hidden)]
    pub id: u32,
    /// Its line in the file, counted from 1.
    #[doc(hidden)]
    pub line: u32,
}

impl<P> Query<P> {
    /// A query from no file, in the bucket that its length suggests.
    #[doc(hidden)]
    pub fn new(start: P, goal: P, length: Option<f64>) -> Query<P> {
        let bucket = (length.unwrap_or(0.0) / 4.0) as u32;
        Query { start, goal, length, bucket, id: 0, line: 0 }
    }

    /// The same query, with its ends in another form.
    pub(crate) fn map<Q>(self, convert: impl Fn(P) -> Q) -> Query<Q> {
        let Query { start, goal, length, bucket, id, line } = self;
        Query { start: convert(start), goal: convert(goal), length, bucket, id, line }
    }
}

/// What to do with a query that cannot be asked on the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unusable {
    /// It is an error.
    Refuse,
    /// Leave it out if an end is blocked or off the map.
    SkipBlocked,
    /// Also pay no heed to the size that it gives for the map, as the start-kits do.
    CarryOn,
}

/// Queries on one map. Those read from a file start and end at points that the map allows.
///
/// On the dynamic track that map is only the first, and a change may block a query's end.
#[derive(Debug)]
pub struct Scenario<T: Track> {
    queries: Vec<Query<T::Point>>,
    changes: Changes,
    /// The queries that were left out, with their ends as they are written.
    #[doc(hidden)]
    pub skipped: Vec<Query<[f64; 3]>>,
    /// What the user should know of queries that were left out or taken on trust.
    #[doc(hidden)]
    pub warnings: Vec<String>,
    /// How finely the file gives its lengths.
    #[doc(hidden)]
    pub precision: Precision,
}

impl<T: Track> Scenario<T> {
    /// A scenario whose lengths are exact. Queries are numbered as [`Scenario::write`] puts them.
    #[doc(hidden)]
    pub fn new(mut queries: Vec<Query<T::Point>>) -> Scenario<T> {
        for (query, id) in queries.iter_mut().zip(0..) {
            (query.id, query.line) = (id, id + 2);
        }
        Scenario::of(queries, Precision::EXACT)
    }

    fn of(queries: Vec<Query<T::Point>>, precision: Precision) -> Scenario<T> {
        let (changes, skipped, warnings) = Default::default();
        Scenario { queries, changes, skipped, warnings, precision }
    }

    /// The same queries, with changes between them.
    #[doc(hidden)]
    pub fn with_changes(self, changes: Changes) -> Scenario<T> {
        Scenario { changes, ..self }
    }

    /// Reads every query of a file for `map`, whatever map the file names.
    pub fn read(path: &Path, map: &T::Map) -> Result<Scenario<T>> {
        Scenario::parse(&Text::read(path)?, map, &|_| true, Unusable::Refuse)
    }

    /// Reads the queries whose map's name is `wanted`. The precision is the whole file's.
    #[doc(hidden)]
    pub fn parse(
        text: &Text,
        map: &T::Map,
        wanted: &dyn Fn(&str) -> bool,
        unusable: Unusable,
    ) -> Result<Scenario<T>> {
        if version_2::is_announced(text) {
            return Scenario::parse_changing(text, map);
        }
        version_1::parse(text, map, wanted, unusable)
    }

    fn parse_changing(text: &Text, map: &T::Map) -> Result<Scenario<T>> {
        let refuse = |cause: &str| Err(text.error_at_start(cause));
        if !T::MAP_CHANGES {
            return refuse(&format!("this scenario's map changes; the {} track's cannot", T::NAME));
        }
        let version_2::Contents { first_map, queries, changes, precision } =
            version_2::parse(text)?;
        if T::grid(map) != Some(&first_map) {
            return refuse("this scenario holds its own first map, and the one given is another");
        }
        let point = |cell: Cell| T::point(&[cell.x.into(), cell.y.into()]);
        let on_track = |Query { start, goal, length, bucket, id, line }| {
            Ok(Query { start: point(start)?, goal: point(goal)?, length, bucket, id, line })
        };
        let queries = queries.into_iter().map(on_track).collect::<Result<_>>()?;
        Ok(Scenario::of(queries, precision).with_changes(changes))
    }

    /// The queries, in the file's order.
    pub fn queries(&self) -> &[Query<T::Point>] {
        &self.queries
    }

    /// What happens to the map between the queries.
    #[doc(hidden)]
    pub fn changes(&self) -> &Changes {
        &self.changes
    }

    /// The length that is given for the query with this number, unless it stands for no path.
    pub(crate) fn claimed_length(&self, number: usize) -> Option<f64> {
        let query = &self.queries[number];
        query.length.filter(|&length| length > 0.0 || query.start == query.goal)
    }

    /// Keeps `count` evenly spaced queries, or all if there are no more than that.
    ///
    /// Every change stays, and comes before the next query that is kept. So where the map
    /// changes, the first query is kept, and then the last.
    #[doc(hidden)]
    pub fn sample(&mut self, count: usize) {
        let (total, count) = (self.queries.len() as u64, count as u64);
        if count >= total {
            return;
        }
        let place = |part: u64| match self.changes.placements.is_empty() {
            true => (2 * part + 1) * total / (2 * count),
            false => part * (total - 1) / (count - 1).max(1),
        };
        let kept: Vec<u64> = (0..count).map(place).collect();
        self.queries = kept.iter().map(|&place| self.queries[place as usize]).collect();
        for placement in &mut self.changes.placements {
            placement.after = kept.partition_point(|&place| place < placement.after.into()) as u32;
        }
    }

    /// The extension of the file that a scenario of a grid names.
    #[doc(hidden)]
    pub const GRID_EXTENSION: &'static str = if T::MAP_CHANGES { "patch" } else { "map" };

    /// Writes the file that the scenario names: the grid, or its patches if it may change.
    #[doc(hidden)]
    pub fn write_grid(&self, grid: &GridMap, out: &mut dyn Write) -> io::Result<()> {
        match T::MAP_CHANGES {
            true => version_2::write_patches(grid, &self.changes, out),
            false => write_map(grid, out),
        }
    }

    /// Writes the scenario, in the version of its track. `map_name` is the file that it names.
    #[doc(hidden)]
    pub fn write(&self, map: &T::Map, map_name: &str, out: &mut dyn Write) -> io::Result<()> {
        let size = T::grid(map).map_or((0, 0), |grid| (grid.width(), grid.height()));
        match T::MAP_CHANGES {
            true => version_2::write_scenario(self, size, map_name, out),
            false => version_1::write(self, size, map_name, out),
        }
    }
}
