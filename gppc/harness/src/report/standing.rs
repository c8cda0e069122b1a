//! One entry's figures over the scenarios that count.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::caveats::{marks, speed_up_marks};
use super::curves::ByTime;
use super::entrants::Entrant;
use super::interval::{
    Interval, geometric_mean, interval_of_geometric_mean, interval_of_totals, mean,
};
use super::scenario_results::{ScenarioResults, paired_us, pooled_us};
use super::tally::Tally;
use crate::results::{Row, Status};

/// What an entry's figures are taken over.
#[derive(Clone, Copy)]
pub(super) struct Basis<'a> {
    pub(super) all: &'a [&'a ScenarioResults],
    /// For each map, its scenarios that count.
    pub(super) counted: &'a [Vec<&'a ScenarioResults>],
    pub(super) baseline: &'a str,
    pub(super) mixes_loops: bool,
}

/// An entry's figures. Times are over queries, and costs are means over maps.
pub(super) struct Standing {
    pub(super) entry: String,
    pub(super) label: String,
    /// Its place in the user's order.
    pub(super) number: usize,
    /// "ok", or how often it failed in each way.
    pub(super) status: String,
    pub(super) has_failed: bool,
    pub(super) is_wrong: bool,
    /// On how many of the scenarios that count it lost the processor.
    pub(super) disturbed: usize,
    pub(super) is_outside: bool,
    /// Whether it runs when no entry is named.
    pub(super) is_default: bool,
    pub(super) is_from_kit: bool,
    /// The footnote marks after its times.
    pub(super) marks: String,
    /// Those after its speed-up, which also depend on the baseline's rows.
    pub(super) speed_up_marks: String,
    pub(super) mean_us: Option<f64>,
    pub(super) median_us: Option<f64>,
    pub(super) p99_us: Option<f64>,
    pub(super) max_us: Option<f64>,
    pub(super) first_steps_us: Option<f64>,
    pub(super) change_us: Option<f64>,
    pub(super) max_change_us: Option<f64>,
    /// The geometric mean over maps of the baseline's mean time over this entry's.
    pub(super) speed_up: Option<f64>,
    /// Across maps, or across the queries of the only map.
    pub(super) speed_up_interval: Option<Interval>,
    pub(super) index_bytes: Option<f64>,
    pub(super) peak_rss_bytes: Option<f64>,
    pub(super) added_rss_bytes: Option<f64>,
    pub(super) preprocess_s: Option<f64>,
    pub(super) optimal_share: Option<f64>,
    pub(super) mean_ratio: Option<f64>,
    pub(super) max_ratio: Option<f64>,
    /// The mean microseconds of connecting, searching and refining.
    pub(super) phases: Option<[f64; 3]>,
    pub(super) expansions: Option<f64>,
    /// The means of an outside entry's other counters.
    pub(super) counters: BTreeMap<Arc<str>, f64>,
    /// Pairs of a mean path length and a mean time in microseconds.
    pub(super) time_by_length: Vec<[f64; 2]>,
    pub(super) expansions_by_length: Vec<[f64; 2]>,
    /// Its valid answers on all scenarios, whether or not they count.
    pub(super) solved: ByTime,
    /// The number of queries on all scenarios.
    pub(super) asked: u64,
}

impl Standing {
    pub(super) fn new(entrant: &Entrant, basis: &Basis) -> Standing {
        let (entry, Basis { all, counted, baseline, mixes_loops }) = (&*entrant.entry, *basis);
        let scenarios = || counted.iter().flatten();
        let (mut tally, mut solved) = (Tally::default(), ByTime::default());
        scenarios().for_each(|scenario| tally.absorb(&scenario.outcomes[entry].1));
        let outcomes = Vec::from_iter(all.iter().map(|scenario| scenario.outcomes.get(entry)));
        outcomes.iter().flatten().for_each(|(_, tally)| solved.absorb(&tally.solved));
        let statuses = Vec::from_iter(outcomes.iter().map(|&outcome| Some(outcome?.0.status)));
        let rows = Vec::from_iter(scenarios().map(|scenario| &scenario.outcomes[entry].0));
        let pairs = scenarios().filter(|_| entry != baseline).filter_map(|scenario| {
            Some([&scenario.outcomes[entry].0, &scenario.outcomes.get(baseline)?.0])
        });
        let cost = |value: fn(&Row) -> Option<f64>, pool: fn(&[f64]) -> Option<f64>| {
            let of_map = |map: &Vec<&ScenarioResults>| {
                let values = map.iter().map(|scenario| value(&scenario.outcomes[entry].0));
                pool(&values.collect::<Option<Vec<f64>>>()?)
            };
            mean(&counted.iter().map(of_map).collect::<Option<Vec<f64>>>()?)
                .filter(|mean| mean.is_finite())
        };
        let greatest = |values: &[f64]| values.iter().copied().reduce(f64::max);
        let queries = tally.micros.len() as f64;
        let per_query = |total: f64| (queries > 0.0).then(|| total / queries);
        let (speed_up, speed_up_interval) = speed_up(entry, basis).unzip();
        let counters = tally.counters.iter();
        let counters = counters.filter_map(|(name, mean)| Some((Arc::clone(name), mean.get()?)));
        Standing {
            entry: entry.to_owned(),
            label: entrant.label.clone(),
            number: entrant.number,
            status: status_in_words(&statuses),
            has_failed: statuses.iter().any(|&status| status != Some(Status::Ok)),
            is_wrong: statuses.contains(&Some(Status::Wrong)),
            disturbed: rows.iter().filter(|row| row.disturbed).count(),
            is_outside: entrant.is_outside,
            is_default: false,
            is_from_kit: rows.iter().any(|row| row.is_from_kit()),
            marks: marks(&rows, mixes_loops),
            speed_up_marks: speed_up_marks(pairs),
            counters: counters.collect(),
            mean_us: tally.mean_us(),
            median_us: tally.percentile_us(50),
            p99_us: tally.percentile_us(99),
            max_us: tally.percentile_us(100),
            first_steps_us: per_query(tally.first_steps_us),
            speed_up,
            speed_up_interval: speed_up_interval.flatten(),
            index_bytes: cost(|row| Some(row.index_bytes? as f64), mean),
            peak_rss_bytes: cost(|row| Some(row.peak_rss_bytes? as f64), greatest),
            added_rss_bytes: cost(|row| Some(row.added_rss_bytes? as f64), greatest),
            preprocess_s: cost(|row| row.preprocess_s, mean),
            change_us: tally.change_us.get(),
            max_change_us: tally.change_us.get().map(|_| tally.max_change_us),
            optimal_share: per_query(tally.optimal as f64),
            mean_ratio: tally.ratio.get(),
            max_ratio: tally.ratio.get().map(|_| tally.max_ratio),
            phases: tally.phases[0].get().map(|_| tally.phases.map(|m| m.get().unwrap_or(0.0))),
            expansions: tally.expansions.get(),
            time_by_length: tally.time_by_length.curve(),
            expansions_by_length: tally.expansions_by_length.curve(),
            solved,
            asked: all.iter().map(|scenario| scenario.queries).fold(0, u64::saturating_add),
        }
    }

    /// The share of all queries that it answered validly.
    pub(super) fn coverage(&self) -> Option<f64> {
        (self.asked > 0).then(|| self.solved.count() as f64 / self.asked as f64)
    }

    /// Whether any valid path is longer than the shortest.
    pub(super) fn has_longer_paths(&self) -> bool {
        self.max_ratio.is_some_and(|ratio| ratio > 1.0)
    }

    /// Whether every path that was compared is a shortest one, whatever the entry promised.
    pub(super) fn is_optimal(&self) -> bool {
        self.optimal_share == Some(1.0)
    }
}

fn speed_up(entry: &str, basis: &Basis) -> Option<(f64, Option<Interval>)> {
    let on_map = |map: &Vec<&ScenarioResults>| {
        let [baseline, own] =
            [basis.baseline, entry].map(|side| pooled_us(map.iter().copied(), side));
        Some(baseline? / own?)
    };
    let ratios = basis.counted.iter().map(on_map).collect::<Option<Vec<f64>>>()?;
    let interval = match basis.counted {
        _ if entry == basis.baseline => None,
        [only] => {
            let pairs = paired_us(only.iter().copied(), [basis.baseline, entry]);
            interval_of_totals(&Vec::from_iter(pairs))
        }
        _ => interval_of_geometric_mean(&ratios),
    };
    Some((geometric_mean(&ratios)?, interval))
}

fn status_in_words(statuses: &[Option<Status>]) -> String {
    let mut failures: BTreeMap<String, usize> = BTreeMap::new();
    for status in statuses.iter().filter(|&&status| status != Some(Status::Ok)) {
        *failures.entry(status.map_or("not run".to_owned(), |s| s.to_string())).or_default() += 1;
    }
    let words: Vec<String> = failures.iter().map(|(word, n)| format!("{word} on {n}")).collect();
    if words.is_empty() { Status::Ok.to_string() } else { words.join(", ") }
}
