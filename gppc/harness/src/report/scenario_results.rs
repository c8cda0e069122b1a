//! What each entry did on one scenario.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::merge::problem_of;
use super::tally::{Tally, tally_shared};
use crate::results::{Folder, Row, Status};
use gppc::Result;

/// One scenario on one map.
pub(super) struct ScenarioResults {
    pub(super) name: String,
    pub(super) map: String,
    /// By entry: its row, and its tally over the queries shared with the other timed rows.
    pub(super) outcomes: BTreeMap<String, (Row, Tally)>,
}

pub(super) fn by_scenario(
    folders: &[Folder],
    rows: &[(usize, Row)],
) -> Result<Vec<Arc<ScenarioResults>>> {
    let mut groups: BTreeMap<[&str; 2], Vec<(&Folder, &Row)>> = BTreeMap::new();
    for (folder, row) in rows {
        groups.entry(problem_of(row)).or_default().push((&folders[*folder], row));
    }
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    groups.values().for_each(|rows| *uses.entry(&rows[0].1.map).or_default() += 1);
    let scenario = |(_, mut rows): (_, Vec<(&Folder, &Row)>)| {
        let Row { map, scenario, .. } = rows[0].1;
        let name = if uses[map.as_str()] > 1 { format!("{map} ({scenario})") } else { map.clone() };
        // Of an entry's rows for copies of one scenario, the last stays: let that be a failure.
        rows.sort_by_key(|(_, row)| row.status != Status::Ok);
        let tallies = rows.iter().zip(tally_shared(&rows)?);
        let outcomes = tallies.map(|(&(_, row), tally)| (row.entry.clone(), (row.clone(), tally)));
        Ok(Arc::new(ScenarioResults { name, map: map.clone(), outcomes: outcomes.collect() }))
    };
    let mut scenarios = groups.into_par_iter().map(scenario).collect::<Result<Vec<_>>>()?;
    scenarios.sort_by_cached_key(|scenario| scenario.name.to_lowercase());
    Ok(scenarios)
}

impl ScenarioResults {
    pub(super) fn rows(&self) -> impl Iterator<Item = &Row> {
        self.outcomes.values().map(|(row, _)| row)
    }

    pub(super) fn mean_us(&self, entry: &str) -> Option<f64> {
        self.outcomes.get(entry)?.1.mean_us()
    }

    pub(super) fn has_timed(&self, entry: &str) -> bool {
        self.outcomes.get(entry).is_some_and(|(row, _)| row.is_timed())
    }

    /// Whether it has no queries, so that nothing is lost by leaving it out.
    pub(super) fn is_empty(&self) -> bool {
        self.outcomes.values().all(|(row, _)| row.queries == 0 && row.status == Status::Ok)
    }
}
