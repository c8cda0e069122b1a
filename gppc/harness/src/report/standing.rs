//! One entry's figures over the scenarios that count.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::caveats::{marks, speed_up_marks};
use super::scenario_results::ScenarioResults;
use super::tally::Tally;
use crate::results::{Row, Status};

/// An entry's figures. Times are over queries, and costs are means over scenarios.
pub(super) struct Standing {
    pub(super) entry: String,
    pub(super) label: String,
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
    /// The geometric mean over scenarios of the baseline's mean time over this entry's.
    pub(super) speed_up: Option<f64>,
    pub(super) index_bytes: Option<f64>,
    pub(super) peak_rss_bytes: Option<f64>,
    pub(super) preprocess_s: Option<f64>,
    pub(super) optimal_share: Option<f64>,
    pub(super) mean_ratio: Option<f64>,
    pub(super) max_ratio: Option<f64>,
    /// The mean microseconds of connecting, searching and refining, and the mean expansions.
    pub(super) profile: Option<[f64; 4]>,
    /// Pairs of a mean path length and a mean time.
    pub(super) by_length: Vec<(f64, f64)>,
}

impl Standing {
    pub(super) fn new(
        entry: &str,
        label: String,
        all: &[Arc<ScenarioResults>],
        counted: &[&ScenarioResults],
        baseline: &str,
        mixes_loops: bool,
    ) -> Standing {
        let mut tally = Tally::default();
        counted.iter().for_each(|scenario| tally.absorb(&scenario.outcomes[entry].1));
        let mean = |value: &dyn Fn(&ScenarioResults) -> Option<f64>| {
            let total: Option<f64> = counted.iter().map(|scenario| value(scenario)).sum();
            total.map(|total| total / counted.len() as f64).filter(|mean| mean.is_finite())
        };
        let cost = |value: fn(&Row) -> Option<f64>| mean(&|p| value(&p.outcomes[entry].0));
        let share = |total: f64, count: f64| (count > 0.0).then(|| total / count);
        let queries = tally.micros.len() as f64;
        let statuses: Vec<Option<Status>> =
            all.iter().map(|scenario| Some(scenario.outcomes.get(entry)?.0.status)).collect();
        let rows: Vec<&Row> = counted.iter().map(|scenario| &scenario.outcomes[entry].0).collect();
        let against_baseline = counted.iter().filter(|_| entry != baseline);
        let pairs = against_baseline.map(|p| [entry, baseline].map(|side| &p.outcomes[side].0));
        Standing {
            entry: entry.to_owned(),
            label,
            status: status_in_words(&statuses),
            has_failed: statuses.iter().any(|&status| status != Some(Status::Ok)),
            is_wrong: statuses.contains(&Some(Status::Wrong)),
            disturbed: rows.iter().filter(|row| row.disturbed).count(),
            is_outside: rows.iter().any(|row| row.is_outside()),
            is_default: false,
            is_from_kit: rows.iter().any(|row| row.is_from_kit()),
            marks: marks(&rows, mixes_loops),
            speed_up_marks: speed_up_marks(pairs),
            mean_us: tally.mean_us(),
            median_us: tally.percentile_us(50),
            p99_us: tally.percentile_us(99),
            max_us: tally.percentile_us(100),
            first_steps_us: share(tally.first_steps_us, queries),
            speed_up: mean(&|p| Some((p.mean_us(baseline)? / p.mean_us(entry)?).ln()))
                .map(f64::exp),
            index_bytes: cost(|row| Some(row.index_bytes? as f64)),
            peak_rss_bytes: cost(|row| Some(row.peak_rss_bytes? as f64)),
            preprocess_s: cost(|row| row.preprocess_s),
            change_us: share(tally.change_us, tally.changes as f64),
            max_change_us: (tally.changes > 0).then_some(tally.max_change_us),
            optimal_share: share(tally.optimal as f64, queries),
            mean_ratio: share(tally.total_ratio, tally.rated as f64),
            max_ratio: (tally.rated > 0).then_some(tally.max_ratio),
            profile: (tally.profiled > 0)
                .then(|| tally.profile.map(|sum| sum / tally.profiled as f64)),
            by_length: tally.curve(),
        }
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

fn status_in_words(statuses: &[Option<Status>]) -> String {
    let mut failures: BTreeMap<String, usize> = BTreeMap::new();
    for status in statuses.iter().filter(|&&status| status != Some(Status::Ok)) {
        *failures.entry(status.map_or("not run".to_owned(), |s| s.to_string())).or_default() += 1;
    }
    let words: Vec<String> = failures.iter().map(|(word, n)| format!("{word} on {n}")).collect();
    if words.is_empty() { Status::Ok.to_string() } else { words.join(", ") }
}
