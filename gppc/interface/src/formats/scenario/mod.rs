//! Scenarios: queries on one map, with the lengths that their file claims.

mod changing;
mod version_1;

use std::io::{self, Write};
use std::path::Path;

use super::text::Text;
use super::{Changes, Precision, Query, Unusable, version_2, write_map};
use crate::{GridMap, Result, Track};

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
            return changing::parse(text, map, unusable);
        }
        version_1::parse(text, map, wanted, unusable)
    }

    /// What the user should know of how the file was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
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
        query
            .length
            .filter(|&length| length > 0.0 || (query.start == query.goal && !query.has_no_path))
    }

    /// The first `count` queries, of which there is at least one, with the changes among them.
    #[doc(hidden)]
    pub fn first_queries(&self, count: usize) -> Scenario<T> {
        let mut changes = self.changes.clone();
        changes.placements.truncate(changes.placed_before(count - 1));
        Scenario::new(self.queries[..count].to_vec()).with_changes(changes)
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
            true => changing::write(self, size, map_name, out),
            false => version_1::write(self, size, map_name, out),
        }
    }
}
