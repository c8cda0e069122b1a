//! Measures the entries on one scenario. They take turns, so that drift hits all alike.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Mutex;

use super::case::Case;
use super::salvage;
use crate::judge::{Judge, Verdict};
use crate::results::{Folder, Row, Status};
use crate::runner::built_in::{self, Mode};
use crate::runner::contender::{Contender, Origin};
use crate::runner::event::{Event, Observer};
use crate::runner::index_cache::Indexes;
use crate::runner::outside::{calls, plausibility};
use crate::runner::pass::failure::{Attempt, Failure};
use crate::runner::pass::measurements::{Cost, Pass};
use crate::runner::pass::tally::{Tally, count_verdicts, query_text, special_case};
use crate::runner::pass::task::Task;
use crate::runner::process::interrupt;
use crate::runner::settings::Settings;
use gppc::formats::Query;
use gppc::{Result, Track};

/// What all scenarios of a run share.
pub(crate) struct Measurer<'a, T: Track> {
    pub(crate) contenders: &'a [Contender<T>],
    pub(crate) settings: &'a Settings,
    pub(crate) folder: &'a Folder,
    pub(crate) indexes: Indexes,
    pub(crate) finished: HashSet<String>,
    /// The contenders whose reuse of an index has been warned of.
    pub(crate) warned: Mutex<HashSet<usize>>,
    pub(crate) observe: Observer<'a>,
}

/// An entry whose row is under way.
struct PendingRow<'a> {
    contender: usize,
    row: &'a Row,
    /// What its index cost, and whether that was built before this row.
    index: Option<(Cost, bool)>,
    tally: Tally,
}

impl<T: Track> Measurer<'_, T> {
    /// Stores the case's missing rows. An entry's failure is a row; an error is the folder's.
    pub(crate) fn measure(&self, case: &Case) -> Result<()> {
        let missing = case.rows.iter().filter(|(_, row)| !self.finished.contains(&row.id));
        let mut under_way: Vec<PendingRow> = missing
            .map(|&(contender, ref row)| PendingRow {
                contender,
                row,
                index: None,
                tally: Tally::default(),
            })
            .collect();
        if under_way.is_empty() {
            return Ok(());
        }
        let (settings, observe) = (self.settings, self.observe);
        let (map, mut scenario) = match case.load::<T>(settings) {
            Ok(loaded) => loaded,
            Err(error) => {
                let fail = |pending| self.store_failure(pending, Status::Error, error.to_string());
                return under_way.iter().try_for_each(fail);
            }
        };
        let mut all_ids: Vec<u32> = scenario.queries().iter().map(|query| query.id).collect();
        all_ids.extend(scenario.skipped.iter().map(|query| query.id));
        all_ids.sort_unstable();
        let place = |query: &Query<T::Point>| all_ids.partition_point(|&id| id < query.id) as u64;
        scenario.sample(settings.sample.unwrap_or(usize::MAX));
        let (map, map_path, scenario) = (&map, case.problem.map_path(), &scenario);
        let mut judge = Judge::new(map, scenario).stopping_when(interrupt::interrupted);

        for round in 1..=settings.repeat {
            for mut pending in std::mem::take(&mut under_way) {
                let guarantee = self.contenders[pending.contender].guarantee();
                let task = Task {
                    row: pending.row,
                    guarantee,
                    map,
                    map_path,
                    scenario,
                    settings,
                    observe,
                };
                match self.take_turn(&task, &mut pending, round) {
                    // Whatever stops this process may have killed the entry first.
                    Err(_) if interrupt::interrupted() => return Ok(()),
                    Err(Failure::Interrupted) => {
                        self.store_failure(
                            &pending,
                            Status::Error,
                            "stopped by a signal".to_owned(),
                        )?;
                    }
                    Err(Failure::Entry { status, cause, partial }) => {
                        let row = Row { status, message: cause, ..pending.row_with_index() };
                        self.store_unfinished(&task, row, *partial, &place)?;
                    }
                    Ok(()) if round < settings.repeat => under_way.push(pending),
                    Ok(()) => self.store_answers(&task, &pending, &mut judge, &place)?,
                }
            }
        }
        if let Some(warning) = judge.warning().filter(|_| !interrupt::interrupted()) {
            observe(Event::Warning(&format!("{}: {warning}", case.problem.scenario_label())));
        }
        Ok(())
    }

    fn take_turn(&self, task: &Task<T>, pending: &mut PendingRow, round: u32) -> Attempt<()> {
        let contender = &self.contenders[pending.contender];
        let kind = &contender.kind;
        // Held for one turn only, so that runs which share indexes cannot deadlock.
        let index = self.indexes.obtain(task, kind, |path| match kind {
            Origin::Own(entry) => built_in::preprocess(task, entry, path),
            Origin::Outside(program) => calls::preprocess(task, program, path),
            Origin::InKit(entry, program) => calls::preprocess_own(task, (entry, program), path),
        })?;
        pending.index.get_or_insert((index.cost, index.reused));
        if index.is_inherited
            && self.warned.lock().is_ok_and(|mut warned| warned.insert(pending.contender))
            && let Some(warning) = contender.reuse_warning("the indexes")
        {
            (self.observe)(Event::Unverified(&warning));
        }
        take_passes(task, (kind, &index.path), &mut pending.tally, round)
    }

    fn store_answers(
        &self,
        task: &Task<T>,
        pending: &PendingRow,
        judge: &mut Judge<T>,
        place: &dyn Fn(&Query<T::Point>) -> u64,
    ) -> Result<()> {
        let Some(verdicts) = verdicts(task, &pending.tally, judge) else { return Ok(()) };
        let rows = pending.tally.query_rows(task.scenario, &verdicts, place);
        self.folder.add_queries(pending.row, rows)?;
        let mut row = pending.row_with_index();
        pending.tally.sum_up(task.scenario, &verdicts, &mut row);
        self.store(&row)
    }

    /// Stores the row of an entry that failed, with the queries that it had finished.
    fn store_unfinished(
        &self,
        task: &Task<T>,
        mut row: Row,
        partial: Pass,
        place: &dyn Fn(&Query<T::Point>) -> u64,
    ) -> Result<()> {
        if let Some(query) = partial.reached.and_then(|number| task.scenario.queries().get(number))
        {
            let (number, text) = (place(query), query_text::<T>(query));
            row.failed_query = Some(number);
            row.message += &format!("; the first with no answer is query {number}, on {text}");
            row.message += special_case(query);
        }
        if let count @ 1.. = partial.paths.len() {
            let (mut scenario, mut tally) = (task.scenario.first_queries(count), Tally::default());
            scenario.precision = task.scenario.precision;
            tally.add_timed::<T>(partial);
            let mut judge = Judge::new(task.map, &scenario).stopping_when(interrupt::interrupted);
            let Some(verdicts) = verdicts(task, &tally, &mut judge) else { return Ok(()) };
            self.folder.add_queries(&row, tally.query_rows(task.scenario, &verdicts, place))?;
            count_verdicts(&verdicts, &mut row);
            row.finished = count as u64;
        }
        self.store(&row)
    }

    fn store_failure(&self, pending: &PendingRow, status: Status, message: String) -> Result<()> {
        self.store(&Row { status, message, ..pending.row_with_index() })
    }

    fn store(&self, row: &Row) -> Result<()> {
        self.folder.add_row(row)?;
        (self.observe)(Event::Row(row));
        Ok(())
    }
}

/// The passes of one turn.
fn take_passes<T: Track>(
    task: &Task<T>,
    (kind, index): (&Origin<T>, &Path),
    tally: &mut Tally,
    round: u32,
) -> Attempt<()> {
    let salvaged = |failure, was_timing| match failure {
        Failure::Entry { status, cause, partial } if status != Status::Error => {
            let partial = salvage::finished_queries(task, (kind, index), *partial, was_timing);
            Failure::new(status, cause).after(partial)
        }
        failure => failure.after(Pass::default()),
    };
    match kind {
        Origin::Own(entry) => {
            let pass = built_in::pass(task, entry, index, Mode::Time);
            tally.add_timed::<T>(pass.map_err(|failure| salvaged(failure, true))?);
            if round == task.settings.repeat && task.settings.profile {
                let pass =
                    built_in::pass(task, entry, index, Mode::Profile).map_err(|mut failure| {
                        // Its figures are those of phases, and no query's time.
                        if let Failure::Entry { partial, .. } = &mut failure {
                            partial.figures.clear();
                        }
                        salvaged(failure, false)
                    });
                tally.add_profiled::<T>(pass?);
            }
        }
        Origin::Outside(program) | Origin::InKit(_, program) => {
            let timed = calls::time(task, program, index);
            let (mut pass, outcome) = timed.map_err(|failure| salvaged(failure, true))?;
            if round == 1 {
                pass.doubts.extend(plausibility::doubt(task, (program, index), (&pass, &outcome)));
                let checked = calls::check(task, program, index).map_err(|mut failure| {
                    if let Failure::Entry { partial, .. } = &mut failure {
                        partial.figures.clone_from(&pass.figures);
                    }
                    salvaged(failure, false)
                });
                tally.add_paths::<T>(checked?.paths);
            }
            tally.add_timed::<T>(pass);
        }
    }
    Ok(())
}

/// `None` if the run was told to stop meanwhile.
fn verdicts<T: Track>(task: &Task<T>, tally: &Tally, judge: &mut Judge<T>) -> Option<Vec<Verdict>> {
    task.report("judging", 0, 0);
    let (row, observe) = (task.row, task.observe);
    let watch = |fraction| observe(Event::Stage { row, name: "judging", fraction });
    let mut verdicts = judge.watched_verdicts(&tally.answers(), task.guarantee, &watch);
    tally.fault_disagreements::<T>(&mut verdicts);
    (!interrupt::interrupted()).then_some(verdicts)
}

impl PendingRow<'_> {
    fn row_with_index(&self) -> Row {
        let Some((cost, reused)) = self.index else { return self.row.clone() };
        Row {
            preprocess_s: Some(cost.seconds),
            preprocess_rss_bytes: cost.peak_rss,
            index_bytes: Some(cost.stored_bytes + self.tally.rebuilt_bytes()),
            index_reused: reused,
            ..self.row.clone()
        }
    }
}
