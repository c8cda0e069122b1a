//! Sums over the queries that all the entries on a scenario ran.
//!
//! Only one scenario's queries are held at a time by a thread; a time for each is all that stays.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::curves::{ByLength, ByTime};
use super::notable::Notable;
use crate::display::percentile_rank;
use crate::results::{Folder, QueryRow, Row};
use gppc::Result;

/// What one entry did on some queries.
#[derive(Default)]
pub(super) struct Tally {
    /// In the order of the queries, so that those of two entries on a scenario pair up.
    pub(super) micros: Vec<f32>,
    pub(super) total_us: f64,
    pub(super) first_steps_us: f64,
    /// The time of the changes of the map, and the longest.
    pub(super) change_us: Mean,
    pub(super) max_change_us: f64,
    pub(super) optimal: u64,
    /// Length over optimum, among the answers that have one.
    pub(super) ratio: Mean,
    pub(super) max_ratio: f64,
    /// The microseconds of connecting, searching and refining.
    pub(super) phases: [Mean; 3],
    pub(super) expansions: Mean,
    pub(super) counters: BTreeMap<Arc<str>, Mean>,
    pub(super) time_by_length: ByLength,
    pub(super) expansions_by_length: ByLength,
    /// The valid answers. Only here do the finished queries of a failed row count.
    pub(super) solved: ByTime,
    /// From all the row's queries, shared or not. Tallies that are summed have none.
    pub(super) notable: Notable,
}

/// A mean in the making.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mean {
    total: f64,
    count: u64,
}

impl Mean {
    pub(crate) fn add(&mut self, value: impl Into<Option<f64>>) {
        if let Some(total) = value.into() {
            self.absorb(Mean { total, count: 1 });
        }
    }

    pub(crate) fn absorb(&mut self, other: Mean) {
        self.total += other.total;
        self.count += other.count;
    }

    pub(crate) fn get(self) -> Option<f64> {
        Some(self.total / self.count as f64).filter(|mean| mean.is_finite())
    }
}

/// A row's finished queries in the order of their numbers, less their text, which takes most room.
pub(crate) fn read_figures(
    folder: &Folder,
    row: &Row,
    mut visit: impl FnMut(&QueryRow),
) -> Result<Vec<QueryFigures>> {
    let mut answers = Vec::new();
    folder.for_each_finished_query(row, |query| {
        visit(&query);
        answers.push(QueryFigures::from(query));
    })?;
    answers.sort_by_key(|answer| answer.query);
    Ok(answers)
}

/// The numbers of a [`QueryRow`].
pub(crate) struct QueryFigures {
    pub(crate) query: u64,
    pub(crate) micros: f64,
    first_steps_us: f64,
    change_us: Option<f64>,
    valid: bool,
    optimal: bool,
    ratio: Option<f64>,
    pub(crate) length: Option<f64>,
    optimum: Option<f64>,
    phases: Option<[f64; 3]>,
    pub(crate) expansions: Option<f64>,
    pub(crate) counters: Vec<(Arc<str>, f64)>,
}

impl From<QueryRow> for QueryFigures {
    fn from(row: QueryRow) -> QueryFigures {
        let micros = |nanos: u64| nanos as f64 / 1e3;
        let phases = [row.connect_ns, row.search_ns, row.refine_ns];
        QueryFigures {
            query: row.query,
            micros: micros(row.time_ns),
            first_steps_us: micros(row.first_steps_ns),
            change_us: row.change_ns.map(micros),
            valid: row.valid,
            optimal: row.optimal,
            ratio: row.ratio(),
            length: row.length,
            optimum: row.optimum,
            phases: row.search_ns.map(|_| phases.map(|nanos| micros(nanos.unwrap_or(0)))),
            expansions: row.expansions.map(|count| count as f64),
            counters: row.counters,
        }
    }
}

/// The number of queries that all the timed rows of one scenario share, and each row's tally of them.
pub(super) fn tally_shared(rows: &[(&Folder, &Row)]) -> Result<(u64, Vec<Tally>)> {
    let mut lists = Vec::new();
    for &(folder, row) in rows {
        let mut notable = Notable::new(folder, row);
        let answers = read_figures(folder, row, |query| notable.consider(query))?;
        if !row.is_timed() {
            notable.slowest.clear();
        }
        lists.push((row, answers, notable));
    }
    let timed = lists.iter().filter(|(row, ..)| row.is_timed());
    let shared = shared_queries(timed.map(|(_, answers, _)| &answers[..]));
    let is_shared = |answer: &&QueryFigures| {
        shared.as_ref().is_none_or(|shared| shared.binary_search(&answer.query).is_ok())
    };
    let tally = |(row, answers, notable): (&Row, Vec<QueryFigures>, Notable)| {
        let mut tally = Tally { notable, ..Tally::default() };
        for answer in answers.iter().filter(is_shared) {
            if row.is_timed() {
                tally.count(answer);
            }
            if answer.valid {
                tally.solved.add((row.is_timed() || answer.micros > 0.0).then_some(answer.micros));
            }
        }
        tally
    };
    let most = rows.iter().map(|(_, row)| row.queries).max().unwrap_or(0);
    let queries = shared.as_ref().map_or(most, |shared| shared.len() as u64);
    Ok((queries, lists.into_iter().map(tally).collect()))
}

/// The numbers of the queries that are in every list, unless there is no list.
pub(crate) fn shared_queries<'a>(
    mut lists: impl Iterator<Item = &'a [QueryFigures]>,
) -> Option<Vec<u64>> {
    let mut shared = Vec::from_iter(lists.next()?.iter().map(|answer| answer.query));
    for list in lists {
        shared.retain(|query| list.binary_search_by_key(query, |answer| answer.query).is_ok());
    }
    Some(shared)
}

impl Tally {
    fn count(&mut self, answer: &QueryFigures) {
        self.micros.push(answer.micros as f32);
        self.total_us += answer.micros;
        self.time_by_length.add(answer.optimum, answer.micros);
        self.first_steps_us += answer.first_steps_us;
        self.change_us.add(answer.change_us);
        self.max_change_us = self.max_change_us.max(answer.change_us.unwrap_or(0.0));
        self.optimal += u64::from(answer.optimal);
        self.ratio.add(answer.ratio);
        self.max_ratio = self.max_ratio.max(answer.ratio.unwrap_or(0.0));
        for (mean, micros) in self.phases.iter_mut().zip(answer.phases.into_iter().flatten()) {
            mean.add(micros);
        }
        if let Some(expansions) = answer.expansions {
            self.expansions.add(expansions);
            self.expansions_by_length.add(answer.optimum, expansions);
        }
        for (name, value) in &answer.counters {
            self.counters.entry(Arc::clone(name)).or_default().add(*value);
        }
    }

    /// Adds all but `solved`, which is summed over other scenarios.
    pub(super) fn absorb(&mut self, other: &Tally) {
        self.micros.extend(&other.micros);
        self.total_us += other.total_us;
        self.first_steps_us += other.first_steps_us;
        self.change_us.absorb(other.change_us);
        self.max_change_us = self.max_change_us.max(other.max_change_us);
        self.optimal += other.optimal;
        self.ratio.absorb(other.ratio);
        self.max_ratio = self.max_ratio.max(other.max_ratio);
        self.phases.iter_mut().zip(other.phases).for_each(|(mean, more)| mean.absorb(more));
        self.expansions.absorb(other.expansions);
        for (name, &mean) in &other.counters {
            self.counters.entry(Arc::clone(name)).or_default().absorb(mean);
        }
        self.time_by_length.absorb(&other.time_by_length);
        self.expansions_by_length.absorb(&other.expansions_by_length);
    }

    pub(super) fn mean_us(&self) -> Option<f64> {
        (!self.micros.is_empty()).then(|| self.total_us / self.micros.len() as f64)
    }

    /// The least time that this percentage of the queries do not exceed. It reorders the times.
    pub(super) fn percentile_us(&mut self, percent: usize) -> Option<f64> {
        let rank = percentile_rank(self.micros.len(), percent)?;
        let micros = f64::from(*self.micros.select_nth_unstable_by(rank, f32::total_cmp).1);
        Some((micros * 1e3).round() / 1e3)
    }
}
