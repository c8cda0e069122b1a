//! An entry's old and new figures, on one map or across maps.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::sums::{PairedSums, each_run};
use crate::report::interval::{Scatter, geometric_mean, mean};
use crate::report::tally::Mean;

/// A figure before and after.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Change {
    /// In the old results.
    pub old: f64,
    /// In the new results.
    pub new: f64,
    /// The rise as a percentage of the old figure, unless it is a rise from zero.
    pub percent: Option<f64>,
}

impl Change {
    fn new(old: f64, new: f64) -> Change {
        let percent = if old == new { 0.0 } else { (new - old) / old.abs() * 100.0 };
        Change { old, new, percent: percent.is_finite().then_some(percent) }
    }

    fn of(value: impl Fn(usize) -> Option<f64>) -> Option<Change> {
        Some(Change::new(value(0)?, value(1)?))
    }
}

/// What a side did not measure is `None`, or absent.
#[derive(Serialize)]
pub struct Figures {
    /// The number of queries that both sides ran.
    pub queries: u64,
    /// The mean time of a query. Across maps it is the geometric mean of theirs.
    pub time_us: Change,
    /// The 95% confidence interval of its change, if both sides were timed more than once.
    pub time_interval_percent: Option<[f64; 2]>,
    /// The mean length, over the queries for which both sides have a valid path.
    pub length: Option<Change>,
    /// The number of those paths that became longer.
    pub longer: u64,
    /// The number that became shorter.
    pub shorter: u64,
    /// The mean per query of each counter, with `expansions` among them.
    pub counters: BTreeMap<String, Change>,
    /// The size of the index. Across maps, sizes are means.
    pub index_bytes: Option<Change>,
    /// The peak memory.
    pub peak_rss_bytes: Option<Change>,
    /// What loading and searching added to that.
    pub added_rss_bytes: Option<Change>,
}

impl Figures {
    /// `None` if there are no maps.
    pub(super) fn of(maps: &[PairedSums]) -> Option<Figures> {
        maps.first()?;
        let across = |value: &dyn Fn(&PairedSums) -> f64| {
            // A time of zero has no logarithm.
            geometric_mean(&Vec::from_iter(maps.iter().map(value))).unwrap_or(0.0)
        };
        let [old, new] = [0, 1].map(|side| across(&|map| map.total_us[side] / map.queries as f64));
        let scatter = [0, 1].map(|side| {
            // The maps of one run drift together, so they are combined first.
            let of_passes = maps.iter().map(|map| (1.0 / maps.len() as f64, map.scatter[side]));
            Scatter::of_runs(&each_run(maps, side, geometric_mean))
                .or_else(|| Scatter::sum(of_passes))
        });
        let interval = Scatter::interval(new / old, scatter).map(|ends| {
            let widening = |end: usize| across(&|map| map.undisturbed_us[end] / map.total_us[1]);
            [0, 1].map(|end| (ends[end] * widening(end) - 1.0) * 100.0)
        });
        let per_query = |part: &dyn Fn(&PairedSums, usize) -> Option<Mean>| {
            Change::of(|side| {
                let mut all = Mean::default();
                // A map counts only if both sides have the figure.
                let parts = maps.iter().filter_map(|map| part(map, 1 - side).and(part(map, side)));
                parts.for_each(|mean| all.absorb(mean));
                all.get()
            })
        };
        let names = BTreeSet::from_iter(maps.iter().flat_map(|map| map.counters[0].keys()));
        let counters = names.into_iter().filter_map(|name| {
            Some((name.to_string(), per_query(&|map, side| map.counters[side].get(name).copied())?))
        });
        let [index_bytes, peak_rss_bytes, added_rss_bytes] = [0, 1, 2].map(|size| {
            let sizes = |side: usize| maps.iter().map(move |map| map.sizes[side][size]);
            Change::of(|side| mean(&sizes(side).collect::<Option<Vec<f64>>>()?))
        });
        Some(Figures {
            queries: maps.iter().map(|map| map.queries).sum(),
            time_us: Change::new(old, new),
            time_interval_percent: interval,
            length: per_query(&|map, side| Some(map.length[side])),
            longer: maps.iter().map(|map| map.longer).sum(),
            shorter: maps.iter().map(|map| map.shorter).sum(),
            counters: counters.collect(),
            index_bytes,
            peak_rss_bytes,
            added_rss_bytes,
        })
    }
}
