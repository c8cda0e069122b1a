//! From an entry's passes and the verdicts on them to its rows.

use std::collections::BTreeMap;
use std::time::Duration;

use super::checker::CheckedPath;
use super::disturbance::is_disturbed;
use super::figures::{
    CONNECT, EXPANSIONS, FIRST_STEPS, QueryFigures, REFINE, SEARCH, TOTAL, mean, sum,
};
use super::measurements::{Counter, Pass};
use crate::display::{percentile_rank, point_text};
use crate::judge::{Answer, Verdict};
use crate::results::{QueryRow, Row, Status};
use gppc::Track;
use gppc::formats::{Query, Scenario};

/// The counter that has a column among ours.
pub(crate) const EXPANSIONS_COUNTER: &str = "expansions";

#[derive(Default)]
pub(crate) struct Tally {
    /// The timed passes, in the order in which they ran, less their paths.
    timed: Vec<Pass>,
    /// Empty unless the entry was profiled and recorded something.
    profiled: Vec<QueryFigures>,
    /// For each query, the worst path of any pass.
    paths: Vec<CheckedPath>,
    /// For the queries whose passes disagree, the length in another pass, or `None` for no path.
    other_lengths: BTreeMap<usize, Option<f64>>,
}

impl Tally {
    pub(crate) fn add_timed<T: Track>(&mut self, mut pass: Pass) {
        self.add_paths::<T>(std::mem::take(&mut pass.paths));
        self.timed.push(pass);
    }

    pub(crate) fn add_profiled<T: Track>(&mut self, pass: Pass) {
        self.add_paths::<T>(pass.paths);
        if pass.figures.iter().flatten().any(|&figure| figure > 0) {
            self.profiled = pass.figures;
        }
    }

    pub(crate) fn add_paths<T: Track>(&mut self, paths: Vec<CheckedPath>) {
        if self.paths.is_empty() {
            self.paths = paths;
            return;
        }
        for (number, (kept, new)) in self.paths.iter_mut().zip(paths).enumerate() {
            if let Answer::Path(shorter) = kept.keep_worse(new)
                && !matches!(kept.answer, Answer::Path(length) if length <= shorter * (1.0 + T::TOLERANCE))
            {
                self.other_lengths.insert(number, Some(shorter));
            }
        }
    }

    pub(crate) fn rebuilt_bytes(&self) -> u64 {
        self.timed.last().map_or(0, |pass| pass.rebuilt_bytes)
    }

    pub(crate) fn answers(&self) -> Vec<Answer> {
        self.paths.iter().map(|path| path.answer).collect()
    }

    /// Faults each answer whose length was another in some pass, since that pass's time would
    /// otherwise be credited with a path that it did not find.
    pub(crate) fn fault_disagreements<T: Track>(&self, verdicts: &mut [Verdict]) {
        for (number, (path, verdict)) in self.paths.iter().zip(verdicts).enumerate() {
            let written = self.timed.iter().filter_map(|pass| pass.lengths.get(number));
            // An entry may measure its paths in a way of its own, as long as it always does.
            let mut others = written.filter(|length| {
                let is_measured = match path.answer {
                    Answer::Path(measured) => length.could_be(measured),
                    _ => length.value <= 0.0,
                };
                !is_measured && !path.claimed.is_some_and(|claimed| length.could_be(claimed))
            });
            let other = others.next().map(|length| Some(length.value).filter(|&value| value > 0.0));
            if let Some(other) = other.or(self.other_lengths.get(&number).copied()) {
                verdict.dispute(other, T::TOLERANCE);
            }
        }
    }

    /// The pass with the median time; of two, the slower.
    fn median(&self) -> &Pass {
        let mut passes = Vec::from_iter(&self.timed);
        passes.sort_by_cached_key(|pass| sum(&pass.figures, TOTAL));
        passes[passes.len() / 2]
    }

    pub(crate) fn query_rows<T: Track>(
        &self,
        scenario: &Scenario<T>,
        verdicts: &[Verdict],
        place: &dyn Fn(&Query<T::Point>) -> u64,
    ) -> impl Iterator<Item = QueryRow> {
        let pass = self.median();
        let (expansions, counters) = split_counters(pass);
        scenario.queries().iter().zip(verdicts).enumerate().map(
            move |(number, (query, verdict))| {
                let figures = pass.figures.get(number).copied().unwrap_or_default();
                let [time_ns, first_steps_ns, max_step_ns, _] = figures;
                let profiled = |figure: usize| self.profiled.get(number).map(|all| all[figure]);
                let evidence = verdict.fault.and(self.paths[number].evidence.as_ref());
                let value = |counter: &Counter| counter.values.get(number).copied();
                let counted = expansions.and_then(value).filter(|count| count.is_finite());
                let named = |c: &&Counter| (c.name.clone(), value(c).unwrap_or(f64::NAN));
                QueryRow {
                    query: place(query),
                    start: point_text::<T>(query.start, " "),
                    goal: point_text::<T>(query.goal, " "),
                    points: self.paths[number].points,
                    time_ns,
                    first_steps_ns,
                    max_step_ns,
                    connect_ns: profiled(CONNECT),
                    search_ns: profiled(SEARCH),
                    refine_ns: profiled(REFINE),
                    expansions: profiled(EXPANSIONS).or(counted.map(|count| count.round() as u64)),
                    fault: self.fault(number, verdict).unwrap_or_default(),
                    path: evidence.map(|evidence| evidence.path.clone()).unwrap_or_default(),
                    change_ns: change_ns(pass, scenario, number),
                    counters: counters.iter().map(named).collect(),
                    ..judged(verdict)
                }
            },
        )
    }

    fn fault(&self, query: usize, verdict: &Verdict) -> Option<String> {
        let culprits = self.paths[query].evidence.as_ref().map_or("", |kept| &kept.culprits);
        Some(format!("{}{culprits}", verdict.fault?))
    }

    /// Fills in the row of an entry that finished its passes.
    pub(crate) fn sum_up<T: Track>(
        &self,
        scenario: &Scenario<T>,
        verdicts: &[Verdict],
        row: &mut Row,
    ) {
        let (queries, pass) = (scenario.queries(), self.median());
        let changes = (0..queries.len()).filter_map(|query| change_ns(pass, scenario, query));
        let changes: Vec<f64> = changes.map(|nanos| nanos as f64 / 1e3).collect();
        row.changes = T::MAP_CHANGES.then_some(changes.len() as u64);
        row.max_change_us = changes.iter().copied().reduce(f64::max);
        row.change_us =
            row.max_change_us.map(|_| changes.iter().sum::<f64>() / changes.len() as f64);
        count_verdicts(verdicts, row);
        self.sum_up_measurements(row);
        let doubts = self.timed[0].doubts.join("; ");
        (row.status, row.message) = match self.first_fault(scenario, verdicts) {
            Some(fault) => (Status::Wrong, fault),
            None => (Status::Ok, doubts),
        };
    }

    /// How many answers have a fault, and the first.
    pub(crate) fn first_fault<T: Track>(
        &self,
        scenario: &Scenario<T>,
        verdicts: &[Verdict],
    ) -> Option<String> {
        let all = scenario.queries().iter().zip(verdicts).enumerate();
        let mut faults =
            all.filter_map(|(n, (query, verdict))| Some((query, self.fault(n, verdict)?)));
        let (query, fault) = faults.next()?;
        let (count, total) = (faults.count() + 1, verdicts.len());
        let (text, case) = (query_text::<T>(query), special_case(query));
        Some(format!("{count} of {total} answers; first on {text}: {fault}{case}"))
    }

    fn sum_up_measurements(&self, row: &mut Row) {
        let micros =
            |figures: &[QueryFigures], figure| mean(figures, figure).map(|nanos| nanos / 1e3);
        let pass = self.median();
        let mut times: Vec<u64> = pass.figures.iter().map(|figures| figures[TOTAL]).collect();
        row.disturbed = is_disturbed(times.iter().copied().map(Duration::from_nanos), pass.lost);
        times.sort_unstable();
        let percentile = |percent| Some(times[percentile_rank(times.len(), percent)?] as f64 / 1e3);
        [row.median_us, row.p99_us, row.max_us] = [50, 99, 100].map(percentile);
        [row.mean_us, row.first_steps_us] =
            [TOTAL, FIRST_STEPS].map(|figure| micros(&pass.figures, figure));
        row.pass_means_us = self.timed.iter().filter_map(|p| micros(&p.figures, TOTAL)).collect();
        row.mean_us_min = row.pass_means_us.iter().copied().reduce(f64::min);
        row.mean_us_max = row.pass_means_us.iter().copied().reduce(f64::max);
        row.timing_loop = if pass.is_from_kit { Row::KIT_LOOP } else { Row::OWN_LOOP }.to_owned();
        row.repeats = self.timed.len() as u32;
        row.peak_rss_bytes = self.timed.iter().filter_map(|pass| pass.peak_rss).max();
        row.added_rss_bytes = self.timed.iter().filter_map(|pass| pass.added_rss).max();
        [row.connect_us, row.search_us, row.refine_us] =
            [CONNECT, SEARCH, REFINE].map(|figure| micros(&self.profiled, figure));
        let (expansions, counters) = split_counters(pass);
        row.expansions = mean(&self.profiled, EXPANSIONS).or(expansions.and_then(Counter::mean));
        let named_mean = |counter: &&Counter| Some((counter.name.to_string(), counter.mean()?));
        row.counters = counters.iter().filter_map(named_mean).collect();
    }
}

pub(crate) fn count_verdicts(verdicts: &[Verdict], row: &mut Row) {
    row.valid = verdicts.iter().filter(|verdict| verdict.valid).count() as u64;
    row.optimal = verdicts.iter().filter(|verdict| verdict.optimal).count() as u64;
    let ratios: Vec<f64> = verdicts.iter().filter_map(|v| judged(v).ratio()).collect();
    row.max_ratio = ratios.iter().copied().reduce(f64::max);
    row.mean_ratio = row.max_ratio.map(|_| ratios.iter().sum::<f64>() / ratios.len() as f64);
}

/// A query as a message names it.
pub(crate) fn query_text<T: Track>(query: &Query<T::Point>) -> String {
    let [start, goal] = [query.start, query.goal].map(|end| point_text::<T>(end, ","));
    format!("line {}, {start} to {goal}", query.line)
}

/// Words that end a message about one of the two kinds of query that entries often forget.
pub(crate) fn special_case<P: PartialEq>(query: &Query<P>) -> &'static str {
    match query.length {
        _ if query.start == query.goal => " (its start is its goal)",
        Some(0.0) => " (it has no path)",
        _ => "",
    }
}

/// The counter of expansions, and the others.
fn split_counters(pass: &Pass) -> (Option<&Counter>, Vec<&Counter>) {
    let is_expansions = |counter: &&Counter| &*counter.name == EXPANSIONS_COUNTER;
    let others = pass.counters.iter().filter(|counter| !is_expansions(counter));
    (pass.counters.iter().find(is_expansions), others.collect())
}

/// The time of the change just before a query, if there was one.
fn change_ns<T: Track>(pass: &Pass, scenario: &Scenario<T>, query: usize) -> Option<u64> {
    let [.., change] = *pass.figures.get(query)?;
    (!scenario.changes().just_before(query).is_empty()).then_some(change)
}

fn judged(verdict: &Verdict) -> QueryRow {
    let &Verdict { valid, optimal, length, optimum, .. } = verdict;
    QueryRow { valid, optimal, length, optimum, ..QueryRow::default() }
}
