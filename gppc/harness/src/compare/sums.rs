//! Sums over the queries that both sides ran.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::pairing::Runs;
use crate::report::interval::Scatter;
use crate::report::tally::{Mean, QueryFigures, read_figures, shared_queries};
use crate::results::Row;
use gppc::Result;

/// Lengths that differ by a smaller share differ only in rounding.
const SAME_LENGTH: f64 = 1e-6;

/// Of one scenario, or of all those of a map. Each pair is the old and the new.
#[derive(Default)]
pub(super) struct PairedSums {
    pub(super) queries: u64,
    /// The time of all the queries, in the median pass of the median run.
    pub(super) total_us: [f64; 2],
    /// The same for each run.
    pub(super) runs_us: [Vec<f64>; 2],
    /// How far the passes of the median run leave the total in doubt, if it had several.
    pub(super) scatter: [Option<Scatter>; 2],
    /// The least and the most that the new total would be, had neither side lost the processor.
    pub(super) undisturbed_us: [f64; 2],
    /// Over the queries for which both sides have a valid path.
    pub(super) length: [Mean; 2],
    pub(super) longer: u64,
    pub(super) shorter: u64,
    /// With `expansions` among them.
    pub(super) counters: [BTreeMap<Arc<str>, Mean>; 2],
    /// The bytes of the index, of the peak memory and of the added memory.
    pub(super) sizes: [[Option<f64>; 3]; 2],
}

impl PairedSums {
    pub(super) fn of(sides: &[Runs; 2]) -> Result<PairedSums> {
        let [old, new] = sides.each_ref().map(|runs| {
            let read =
                runs.iter().map(|&(folder, row)| Ok((row, read_figures(folder, row, |_| {})?)));
            read.collect::<Result<Vec<(&Row, Vec<QueryFigures>)>>>()
        });
        let mut sides = [old?, new?];
        let lists = sides.iter().flatten().map(|(_, answers)| &answers[..]);
        let shared = shared_queries(lists).unwrap_or_default();
        let mut sums = PairedSums { queries: shared.len() as u64, ..PairedSums::default() };
        for (_, answers) in sides.iter_mut().flatten() {
            answers.retain(|answer| shared.binary_search(&answer.query).is_ok());
        }
        let [old, new] = [0, 1].map(|side| sums.add_side(side, &sides[side]));
        for (old, new) in old.1.iter().zip(&new.1).filter_map(|(a, b)| a.length.zip(b.length)) {
            sums.length[0].add(old);
            sums.length[1].add(new);
            sums.longer += u64::from(new > old * (1.0 + SAME_LENGTH));
            sums.shorter += u64::from(old > new * (1.0 + SAME_LENGTH));
        }
        // Time off the processor falls on few queries, and so hardly moves their median ratio.
        let [old_us, new_us] = sums.total_us;
        let typical_us = median_ratio(&old.1, &new.1).map_or(new_us, |ratio| old_us * ratio);
        sums.undisturbed_us = [
            if new.0.disturbed { new_us.min(typical_us) } else { new_us },
            if old.0.disturbed { new_us.max(typical_us) } else { new_us },
        ];
        Ok(sums)
    }

    /// Returns the median run; of two, the slower.
    fn add_side<'a, 'r>(
        &mut self,
        side: usize,
        runs: &'a [(&'r Row, Vec<QueryFigures>)],
    ) -> &'a (&'r Row, Vec<QueryFigures>) {
        let totals = runs.iter().map(|(_, answers)| answers.iter().map(|a| a.micros).sum());
        let totals: Vec<f64> = totals.collect();
        let mut order = Vec::from_iter(0..runs.len());
        order.sort_by(|&a, &b| totals[a].total_cmp(&totals[b]));
        let median = order[runs.len() / 2];
        let (row, answers) = &runs[median];
        self.total_us[side] = totals[median];
        (self.runs_us[side], self.scatter[side]) = (totals, scatter_of_passes(row));
        let sizes = [row.index_bytes, row.peak_rss_bytes, row.added_rss_bytes];
        self.sizes[side] = sizes.map(|bytes| Some(bytes? as f64));
        let expansions: Arc<str> = "expansions".into();
        for answer in answers {
            let others = answer.counters.iter().map(|(name, value)| (name, *value));
            for (name, value) in
                answer.expansions.map(|n| (&expansions, n)).into_iter().chain(others)
            {
                self.counters[side].entry(Arc::clone(name)).or_default().add(value);
            }
        }
        &runs[median]
    }

    /// The scenarios of one map, taken together.
    pub(super) fn pooled(scenarios: &[PairedSums]) -> PairedSums {
        let mut all = PairedSums::default();
        for one in scenarios {
            all.queries += one.queries;
            all.longer += one.longer;
            all.shorter += one.shorter;
            for side in 0..2 {
                all.total_us[side] += one.total_us[side];
                all.undisturbed_us[side] += one.undisturbed_us[side];
                all.length[side].absorb(one.length[side]);
                for (name, &mean) in &one.counters[side] {
                    all.counters[side].entry(Arc::clone(name)).or_default().absorb(mean);
                }
                for (greatest, size) in all.sizes[side].iter_mut().zip(one.sizes[side]) {
                    *greatest = if size > *greatest { size } else { *greatest };
                }
            }
        }
        for side in 0..2 {
            all.runs_us[side] = each_run(scenarios, side, |totals| Some(totals.iter().sum()));
            let share = |one: &PairedSums| one.total_us[side] / all.total_us[side];
            all.scatter[side] =
                Scatter::sum(scenarios.iter().map(|one| (share(one), one.scatter[side])));
        }
        all
    }
}

/// For each run that all the parts have, what `combine` makes of their totals.
pub(super) fn each_run(
    parts: &[PairedSums],
    side: usize,
    combine: fn(&[f64]) -> Option<f64>,
) -> Vec<f64> {
    let lists = || parts.iter().map(|part| &part.runs_us[side]);
    let runs = 0..lists().map(Vec::len).min().unwrap_or(0);
    runs.filter_map(|run| combine(&Vec::from_iter(lists().map(|list| list[run])))).collect()
}

fn scatter_of_passes(row: &Row) -> Option<Scatter> {
    let mut faster = row.pass_means_us.clone();
    faster.sort_by(f64::total_cmp);
    faster.truncate(faster.len() / 2);
    // Older rows keep only the fastest, which overstates the scatter of many passes.
    if faster.is_empty() && row.repeats > 1 {
        faster.extend(row.mean_us_min);
    }
    Scatter::of_median(row.mean_us?, &faster, row.repeats as usize)
}

fn median_ratio(old: &[QueryFigures], new: &[QueryFigures]) -> Option<f64> {
    let ratios = old.iter().zip(new).map(|(old, new)| new.micros / old.micros);
    let mut ratios = Vec::from_iter(ratios.filter(|ratio| ratio.is_normal()));
    let middle = ratios.len().checked_sub(1)? / 2;
    Some(*ratios.select_nth_unstable_by(middle, f64::total_cmp).1)
}
