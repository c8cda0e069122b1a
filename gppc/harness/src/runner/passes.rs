//! From an entry's passes and the verdicts on them to its rows.

use std::time::Duration;

use super::disturbance::is_disturbed;
use super::figures::{
    CONNECT, EXPANSIONS, FIRST_STEPS, QueryFigures, REFINE, SEARCH, TOTAL, mean, sum,
};
use super::pass::{CheckedPath, Pass};
use crate::display::{percentile_rank, point_text};
use crate::judge::{Answer, Verdict};
use crate::results::{QueryRow, Row, Status};
use gppc::Track;
use gppc::formats::{Query, Scenario};

#[derive(Default)]
pub(super) struct Passes {
    /// The timed passes, fastest first, each with the time that it was kept from the processor.
    timed: Vec<(Vec<QueryFigures>, Duration)>,
    /// Empty unless the entry was profiled and recorded something.
    profiled: Vec<QueryFigures>,
    /// For each query, the worst path of any pass.
    paths: Vec<CheckedPath>,
    peak_rss: Option<u64>,
    is_from_kit: bool,
    pub(super) rebuilt_bytes: u64,
}

impl Passes {
    pub(super) fn add_timed(&mut self, pass: Pass) {
        self.peak_rss = self.peak_rss.max(pass.peak_rss);
        self.is_from_kit = pass.is_from_kit;
        self.rebuilt_bytes = pass.rebuilt_bytes;
        self.add_paths(pass.paths);
        self.timed.push((pass.figures, pass.lost));
        self.timed.sort_by_cached_key(|(figures, _)| sum(figures, TOTAL));
    }

    pub(super) fn add_profiled(&mut self, pass: Pass) {
        self.add_paths(pass.paths);
        if pass.figures.iter().flatten().any(|&figure| figure > 0) {
            self.profiled = pass.figures;
        }
    }

    pub(super) fn add_paths(&mut self, paths: Vec<CheckedPath>) {
        if self.paths.is_empty() {
            self.paths = paths;
        } else {
            self.paths.iter_mut().zip(paths).for_each(|(kept, new)| kept.keep_worse(new));
        }
    }

    pub(super) fn answers(&self) -> Vec<Answer> {
        self.paths.iter().map(|path| path.answer).collect()
    }

    /// The median pass; of two, the slower.
    fn median(&self) -> &(Vec<QueryFigures>, Duration) {
        &self.timed[self.timed.len() / 2]
    }

    fn median_pass(&self) -> &[QueryFigures] {
        &self.median().0
    }

    pub(super) fn query_rows<T: Track>(
        &self,
        scenario: &Scenario<T>,
        verdicts: &[Verdict],
        place: &dyn Fn(&Query<T::Point>) -> u64,
    ) -> impl Iterator<Item = QueryRow> {
        scenario.queries().iter().zip(verdicts).enumerate().map(
            move |(number, (query, verdict))| {
                let [time_ns, first_steps_ns, max_step_ns, _] = self.median_pass()[number];
                let profiled = |figure: usize| self.profiled.get(number).map(|all| all[figure]);
                let evidence = verdict.fault.and(self.paths[number].evidence.as_ref());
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
                    expansions: profiled(EXPANSIONS),
                    fault: self.fault(number, verdict).unwrap_or_default(),
                    path: evidence.map(|evidence| evidence.path.clone()).unwrap_or_default(),
                    change_ns: self.change_ns(scenario, number),
                    ..judged(verdict)
                }
            },
        )
    }

    fn fault(&self, query: usize, verdict: &Verdict) -> Option<String> {
        let culprits = self.paths[query].evidence.as_ref().map_or("", |kept| &kept.culprits);
        Some(format!("{}{culprits}", verdict.fault?))
    }

    /// The time of the change just before a query, if there was one.
    fn change_ns<T: Track>(&self, scenario: &Scenario<T>, query: usize) -> Option<u64> {
        let [.., change] = self.median_pass()[query];
        (!scenario.changes().just_before(query).is_empty()).then_some(change)
    }

    pub(super) fn sum_up<T: Track>(
        &self,
        scenario: &Scenario<T>,
        verdicts: &[Verdict],
        row: &mut Row,
    ) {
        let queries = scenario.queries();
        let changes = (0..queries.len()).filter_map(|query| self.change_ns(scenario, query));
        let changes: Vec<f64> = changes.map(|nanos| nanos as f64 / 1e3).collect();
        row.changes = T::MAP_CHANGES.then_some(changes.len() as u64);
        row.max_change_us = changes.iter().copied().reduce(f64::max);
        row.change_us =
            row.max_change_us.map(|_| changes.iter().sum::<f64>() / changes.len() as f64);
        row.valid = verdicts.iter().filter(|verdict| verdict.valid).count() as u64;
        row.optimal = verdicts.iter().filter(|verdict| verdict.optimal).count() as u64;
        let ratios: Vec<f64> = verdicts.iter().filter_map(|v| judged(v).ratio()).collect();
        row.max_ratio = ratios.iter().copied().reduce(f64::max);
        row.mean_ratio = row.max_ratio.map(|_| ratios.iter().sum::<f64>() / ratios.len() as f64);
        self.sum_up_times(row);
        let mut faults =
            (0..queries.len()).filter_map(|n| Some((&queries[n], self.fault(n, &verdicts[n])?)));
        row.status = Status::Ok;
        if let Some((query, fault)) = faults.next() {
            let (start, goal) =
                (point_text::<T>(query.start, ","), point_text::<T>(query.goal, ","));
            let (count, total, line) = (faults.count() + 1, queries.len(), query.line);
            row.status = Status::Wrong;
            row.message = format!(
                "{count} of {total} answers; first on line {line}, {start} to {goal}: {fault}"
            );
        }
    }

    fn sum_up_times(&self, row: &mut Row) {
        let micros =
            |figures: &[QueryFigures], figure| mean(figures, figure).map(|nanos| nanos / 1e3);
        let (pass, lost) = self.median();
        let mut times: Vec<u64> = pass.iter().map(|figures| figures[TOTAL]).collect();
        row.disturbed = is_disturbed(times.iter().copied().map(Duration::from_nanos), *lost);
        times.sort_unstable();
        let percentile = |percent| Some(times[percentile_rank(times.len(), percent)?] as f64 / 1e3);
        [row.median_us, row.p99_us, row.max_us] = [50, 99, 100].map(percentile);
        [row.mean_us, row.first_steps_us] = [TOTAL, FIRST_STEPS].map(|figure| micros(pass, figure));
        row.mean_us_min = self.timed.first().and_then(|(pass, _)| micros(pass, TOTAL));
        row.mean_us_max = self.timed.last().and_then(|(pass, _)| micros(pass, TOTAL));
        row.timing_loop = if self.is_from_kit { Row::KIT_LOOP } else { Row::OWN_LOOP }.to_owned();
        row.repeats = self.timed.len() as u32;
        row.peak_rss_bytes = self.peak_rss;
        [row.connect_us, row.search_us, row.refine_us] =
            [CONNECT, SEARCH, REFINE].map(|figure| micros(&self.profiled, figure));
        row.expansions = mean(&self.profiled, EXPANSIONS);
    }
}

fn judged(verdict: &Verdict) -> QueryRow {
    let &Verdict { valid, optimal, length, optimum, .. } = verdict;
    QueryRow { valid, optimal, length, optimum, ..QueryRow::default() }
}
