//! Sums over the queries that all the entries on a scenario ran.
//!
//! Only one scenario's queries are held at a time by a thread; a time for each is all that stays.

use std::collections::BTreeMap;

use super::notable::Notable;
use crate::display::percentile_rank;
use crate::results::{Folder, QueryRow, Row};
use gppc::Result;

/// Paths are grouped by length, with this many groups from one length to its double.
const GROUPS_PER_DOUBLING: f64 = 2.0;

/// What one entry did on some queries.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) micros: Vec<f32>,
    pub(super) total_us: f64,
    pub(super) first_steps_us: f64,
    /// The number of changes of the map, their total time and the longest.
    pub(super) changes: u64,
    pub(super) change_us: f64,
    pub(super) max_change_us: f64,
    pub(super) optimal: u64,
    /// The number of answers that have a ratio to the optimum.
    pub(super) rated: u64,
    pub(super) total_ratio: f64,
    pub(super) max_ratio: f64,
    /// The number of profiled queries, and their total of each figure of [`TimedQuery::profile`].
    pub(super) profiled: u64,
    pub(super) profile: [f64; 4],
    /// From all the row's queries, shared or not. Tallies that are summed have none.
    pub(super) notable: Notable,
    /// For each group of lengths: the number of queries, their total length and total time.
    by_length: BTreeMap<i32, [f64; 3]>,
}

/// The part of a [`QueryRow`] that a tally needs.
struct TimedQuery {
    query: u64,
    micros: f64,
    first_steps_us: f64,
    change_us: Option<f64>,
    optimal: bool,
    ratio: Option<f64>,
    optimum: Option<f64>,
    /// The microseconds of connecting, searching and refining, and the expansions.
    profile: Option<[f64; 4]>,
}

impl From<QueryRow> for TimedQuery {
    fn from(row: QueryRow) -> TimedQuery {
        let micros = |nanos: Option<u64>| nanos.unwrap_or(0) as f64 / 1e3;
        let [connect, search, refine] = [row.connect_ns, row.search_ns, row.refine_ns].map(micros);
        TimedQuery {
            profile: row.expansions.map(|count| [connect, search, refine, count as f64]),
            query: row.query,
            micros: row.time_ns as f64 / 1e3,
            first_steps_us: row.first_steps_ns as f64 / 1e3,
            change_us: row.change_ns.map(|nanos| nanos as f64 / 1e3),
            optimal: row.optimal,
            ratio: row.ratio(),
            optimum: row.optimum,
        }
    }
}

/// A tally for each of the rows of one scenario, over the queries that all its timed rows share.
pub(super) fn tally_shared(rows: &[(&Folder, &Row)]) -> Result<Vec<Tally>> {
    let mut lists: Vec<Vec<TimedQuery>> = Vec::new();
    let mut notables = Vec::new();
    for (folder, row) in rows {
        let mut answers: Vec<TimedQuery> = Vec::new();
        let mut notable = Notable::new(folder, row);
        folder.for_each_query(row, |query| {
            notable.consider(&query);
            answers.push(query.into());
        })?;
        notables.push(notable);
        answers.sort_by_key(|answer| answer.query);
        lists.push(answers);
    }
    let mut timed = lists.iter().zip(rows).filter(|(_, (_, row))| row.is_timed()).map(|(l, _)| l);
    let mut shared: Vec<u64> = timed.next().into_iter().flatten().map(|a| a.query).collect();
    for list in timed {
        shared.retain(|query| list.binary_search_by_key(query, |answer| answer.query).is_ok());
    }
    let tally = |(answers, notable): (&Vec<TimedQuery>, Notable)| {
        let mut tally = Tally { notable, ..Tally::default() };
        let is_shared = |answer: &&TimedQuery| shared.binary_search(&answer.query).is_ok();
        answers.iter().filter(is_shared).for_each(|answer| tally.count(answer));
        tally
    };
    Ok(lists.iter().zip(notables).map(tally).collect())
}

impl Tally {
    fn count(&mut self, answer: &TimedQuery) {
        self.count_time(answer.optimum, answer.micros);
        self.first_steps_us += answer.first_steps_us;
        if let Some(micros) = answer.change_us {
            self.changes += 1;
            self.change_us += micros;
            self.max_change_us = self.max_change_us.max(micros);
        }
        self.optimal += u64::from(answer.optimal);
        if let Some(ratio) = answer.ratio {
            self.rated += 1;
            self.total_ratio += ratio;
            self.max_ratio = self.max_ratio.max(ratio);
        }
        if let Some(profile) = answer.profile {
            self.profiled += 1;
            add(&mut self.profile, profile);
        }
    }

    pub(super) fn count_time(&mut self, optimum: Option<f64>, micros: f64) {
        self.micros.push(micros as f32);
        self.total_us += micros;
        if let Some(length) = optimum.filter(|&length| length > 0.0 && length.is_finite()) {
            let group = (length.log2() * GROUPS_PER_DOUBLING).floor() as i32;
            add(self.by_length.entry(group).or_default(), [1.0, length, micros]);
        }
    }

    pub(super) fn absorb(&mut self, other: &Tally) {
        self.micros.extend(&other.micros);
        self.total_us += other.total_us;
        self.first_steps_us += other.first_steps_us;
        self.changes += other.changes;
        self.change_us += other.change_us;
        self.max_change_us = self.max_change_us.max(other.max_change_us);
        self.optimal += other.optimal;
        self.rated += other.rated;
        self.total_ratio += other.total_ratio;
        self.max_ratio = self.max_ratio.max(other.max_ratio);
        self.profiled += other.profiled;
        add(&mut self.profile, other.profile);
        for (&group, &sums) in &other.by_length {
            add(self.by_length.entry(group).or_default(), sums);
        }
    }

    pub(super) fn mean_us(&self) -> Option<f64> {
        (!self.micros.is_empty()).then(|| self.total_us / self.micros.len() as f64)
    }

    /// The least time that this percentage of the queries do not exceed.
    pub(super) fn percentile_us(&mut self, percent: usize) -> Option<f64> {
        let rank = percentile_rank(self.micros.len(), percent)?;
        let micros = f64::from(*self.micros.select_nth_unstable_by(rank, f32::total_cmp).1);
        Some((micros * 1e3).round() / 1e3)
    }

    /// Mean length and mean time, by rising length. A group too small to mean much joins the next.
    pub(super) fn curve(&self) -> Vec<(f64, f64)> {
        let enough = (self.micros.len() as f64 / 20.0).clamp(1.0, 30.0);
        let mut groups: Vec<[f64; 3]> = Vec::new();
        for &sums in self.by_length.values() {
            match groups.last_mut() {
                Some(last) if last[0] < enough || sums[0] < enough / 3.0 => add(last, sums),
                _ => groups.push(sums),
            }
        }
        groups.iter().map(|[count, length, micros]| (length / count, micros / count)).collect()
    }
}

fn add<const N: usize>(sums: &mut [f64; N], more: [f64; N]) {
    sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
}
