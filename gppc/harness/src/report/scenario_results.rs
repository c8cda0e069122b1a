//! What each entry did on each scenario, and which scenarios are on one map.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::map_names::map_names;
use super::merge::problem_of;
use super::tally::{Tally, tally_shared};
use crate::results::{Folder, Row, Status};
use gppc::Result;

/// One map, with all its scenarios.
pub(super) struct MapResults {
    pub(super) name: String,
    pub(super) scenarios: Vec<ScenarioResults>,
}

/// One scenario on one map.
pub(super) struct ScenarioResults {
    /// That of the map, with the scenario's file if the map has several.
    pub(super) name: String,
    /// The number of queries that the timed rows share.
    pub(super) queries: u64,
    /// By entry: its row, and its tally over those queries.
    pub(super) outcomes: BTreeMap<String, (Row, Tally)>,
}

pub(super) fn by_map(folders: &[Folder], rows: &[(usize, Row)]) -> Result<Vec<Arc<MapResults>>> {
    let mut scenarios: BTreeMap<[&str; 2], Vec<(&Folder, &Row)>> = BTreeMap::new();
    for (folder, row) in rows {
        scenarios.entry(problem_of(row)).or_default().push((&folders[*folder], row));
    }
    let newest = scenarios.values().filter_map(|rows| {
        rows.iter().map(|&(_, row)| row).min_by_key(|row| row.map_id.is_empty())
    });
    let names = map_names(&Vec::from_iter(newest));
    let mut maps: BTreeMap<String, Vec<_>> = BTreeMap::new();
    for (name, rows) in names.into_iter().zip(scenarios.into_values()) {
        maps.entry(name).or_default().push(rows);
    }
    let map = |(name, scenarios): (String, Vec<Vec<(&Folder, &Row)>>)| {
        let has_several = scenarios.len() > 1;
        let read = |rows: Vec<(&Folder, &Row)>| match has_several {
            true => ScenarioResults::read(format!("{name} ({})", rows[0].1.scenario), rows),
            false => ScenarioResults::read(name.clone(), rows),
        };
        let mut scenarios = scenarios.into_iter().map(read).collect::<Result<Vec<_>>>()?;
        scenarios.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Arc::new(MapResults { name, scenarios }))
    };
    let mut maps = maps.into_par_iter().map(map).collect::<Result<Vec<_>>>()?;
    maps.sort_by_cached_key(|map| map.name.to_lowercase());
    Ok(maps)
}

impl MapResults {
    pub(super) fn rows(&self) -> impl Iterator<Item = &Row> {
        self.scenarios.iter().flat_map(|scenario| scenario.outcomes.values().map(|(row, _)| row))
    }
}

/// An entry's mean time over all the queries of these scenarios.
pub(super) fn pooled_us<'a>(
    scenarios: impl IntoIterator<Item = &'a ScenarioResults>,
    entry: &str,
) -> Option<f64> {
    let (mut micros, mut queries) = (0.0, 0);
    for scenario in scenarios {
        let (_, tally) = scenario.outcomes.get(entry)?;
        (micros, queries) = (micros + tally.total_us, queries + tally.micros.len());
    }
    (queries > 0).then(|| micros / queries as f64)
}

/// The microseconds that two entries took on each query of these scenarios.
pub(super) fn paired_us<'a>(
    scenarios: impl IntoIterator<Item = &'a ScenarioResults>,
    entries: [&'a str; 2],
) -> impl Iterator<Item = [f64; 2]> {
    scenarios.into_iter().flat_map(move |scenario| {
        let [first, second] = entries.map(|entry| {
            scenario.outcomes.get(entry).into_iter().flat_map(|(_, tally)| &tally.micros)
        });
        first.zip(second).map(|(&first, &second)| [first, second].map(f64::from))
    })
}

impl ScenarioResults {
    fn read(name: String, mut rows: Vec<(&Folder, &Row)>) -> Result<ScenarioResults> {
        // Of an entry's rows for copies of one scenario, the last stays: let that be a failure.
        rows.sort_by_key(|(_, row)| row.status != Status::Ok);
        let (queries, tallies) = tally_shared(&rows)?;
        let outcomes = rows.iter().zip(tallies);
        let outcomes = outcomes.map(|(&(_, row), tally)| (row.entry.clone(), (row.clone(), tally)));
        Ok(ScenarioResults { name, queries, outcomes: outcomes.collect() })
    }

    pub(super) fn has_timed(&self, entry: &str) -> bool {
        self.outcomes.get(entry).is_some_and(|(row, _)| row.is_timed())
    }

    /// Whether it has no queries, so that nothing is lost by leaving it out.
    pub(super) fn is_empty(&self) -> bool {
        self.outcomes.values().all(|(row, _)| row.queries == 0 && row.status == Status::Ok)
    }
}
