//! One problem of a run. It is read once to plan the run, and again when its turn comes.

use crate::input::Problem;
use crate::results::Row;
use crate::runner::settings::Settings;
use gppc::fingerprint::Fingerprint;
use gppc::formats::{Scenario, Unusable};
use gppc::{Error, Result, Track};

/// A problem that could be read.
pub(crate) struct Case {
    pub(crate) problem: Problem,
    pub(crate) fingerprint: Fingerprint,
    pub(crate) map_fingerprint: Fingerprint,
    pub(crate) queries: usize,
    pub(crate) skipped: usize,
    pub(crate) weight: u64,
    /// This shard's rows, not yet measured, each with the number of its contender.
    pub(crate) rows: Vec<(usize, Row)>,
}

impl Case {
    pub(crate) fn new<T: Track>(
        problem: Problem,
        settings: &Settings,
        warnings: &mut Vec<String>,
    ) -> Result<Case> {
        let map = problem.read_map::<T>(&settings.map_options, warnings)?;
        let scenario = problem.read_queries::<T>(&map, unusable(settings))?;
        warnings.extend_from_slice(&scenario.warnings);
        let queries = scenario.queries().len().min(settings.sample.unwrap_or(usize::MAX));
        // Searching and preprocessing both grow with the map; the latter is worth some queries.
        let size = T::grid(&map).map_or(1, |grid| grid.width() * grid.height());
        let weight = size as u64 * (queries as u64 + 100);
        let map_fingerprint = Fingerprint::of_map::<T>(&map);
        let fingerprint = fingerprint(map_fingerprint, &scenario);
        let skipped = scenario.skipped.len();
        Ok(Case {
            problem,
            fingerprint,
            map_fingerprint,
            queries,
            skipped,
            weight,
            rows: Vec::new(),
        })
    }

    /// Reads the map and all the queries again.
    pub(crate) fn load<T: Track>(&self, settings: &Settings) -> Result<(T::Map, Scenario<T>)> {
        let map = self.problem.read_map::<T>(&settings.map_options, &mut Vec::new())?;
        let scenario = self.problem.read_queries::<T>(&map, unusable(settings))?;
        if fingerprint(Fingerprint::of_map::<T>(&map), &scenario) != self.fingerprint {
            let label = self.problem.scenario_label();
            return Err(Error::Input(format!("{label} or its map changed during the run")));
        }
        Ok((map, scenario))
    }
}

fn unusable(settings: &Settings) -> Unusable {
    if settings.skip_blocked { Unusable::SkipBlocked } else { Unusable::Refuse }
}

fn fingerprint<T: Track>(of_map: Fingerprint, scenario: &Scenario<T>) -> Fingerprint {
    let ends = scenario.queries().iter().flat_map(|query| [query.start, query.goal]);
    let mut changes = Vec::new();
    if T::MAP_CHANGES {
        scenario.changes().encode(&mut changes).expect("a vector takes any bytes");
    }
    ends.flat_map(T::coordinates)
        .fold(of_map.with(T::NAME), |sum, value| sum.with(value.to_le_bytes()))
        .with(changes)
}
