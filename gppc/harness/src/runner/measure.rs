//! Measures the entries on one scenario. They take turns, so that drift hits all alike.

use std::collections::HashSet;

use super::asker::Mode;
use super::case::Case;
use super::contender::Origin;
use super::failure::{Attempt, Failure};
use super::indexes::{Cost, Indexes};
use super::pass::Task;
use super::passes::Passes;
use super::{Contender, Event, Observer, Settings, exec, interrupt, own};
use crate::judge::Judge;
use crate::results::{Folder, Row, Status};
use gppc::formats::Query;
use gppc::{Result, Track};

/// What all scenarios of a run share.
pub(super) struct Measurer<'a, T: Track> {
    pub(super) contenders: &'a [Contender<T>],
    /// For each contender, a fingerprint of the executable that holds it.
    pub(super) builds: &'a [String],
    pub(super) settings: &'a Settings,
    pub(super) folder: &'a Folder,
    pub(super) indexes: Indexes,
    pub(super) finished: HashSet<String>,
    pub(super) observe: Observer<'a>,
}

/// An entry whose row is under way.
struct PendingRow<'a> {
    contender: usize,
    row: &'a Row,
    /// What its index cost, and whether that was built before this row.
    index: Option<(Cost, bool)>,
    passes: Passes,
}

impl<T: Track> Measurer<'_, T> {
    /// Stores the case's missing rows. An entry's failure is a row; an error is the folder's.
    pub(super) fn measure(&self, case: &Case) -> Result<()> {
        let missing = case.rows.iter().filter(|(_, row)| !self.finished.contains(&row.id));
        let mut under_way: Vec<PendingRow> = missing
            .map(|&(contender, ref row)| PendingRow {
                contender,
                row,
                index: None,
                passes: Passes::default(),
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
                    Err(Failure::Entry(status, cause)) => {
                        self.store_failure(&pending, status, cause)?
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
        let kind = &self.contenders[pending.contender].kind;
        let build = &self.builds[pending.contender];
        // Held for one turn only, so that runs which share indexes cannot deadlock.
        let index = self.indexes.obtain(task, kind, build, |path| match kind {
            Origin::Own(entry) => own::preprocess(task, entry, path),
            Origin::Outside(program) => exec::preprocess(task, program, path),
            Origin::InKit(entry, program) => exec::preprocess_own(task, (entry, program), path),
        })?;
        pending.index.get_or_insert((index.cost, index.reused));
        let is_last = round == task.settings.repeat;
        match kind {
            Origin::Own(entry) => {
                pending.passes.add_timed(own::pass(task, entry, &index.path, Mode::Time)?);
                if is_last && task.settings.profile {
                    pending.passes.add_profiled(own::pass(
                        task,
                        entry,
                        &index.path,
                        Mode::Profile,
                    )?);
                }
            }
            Origin::Outside(program) | Origin::InKit(_, program) => {
                pending.passes.add_timed(exec::time(task, program, &index.path)?);
                if round == 1 {
                    pending.passes.add_paths(exec::check(task, program, &index.path)?);
                }
            }
        }
        Ok(())
    }

    fn store_answers(
        &self,
        task: &Task<T>,
        pending: &PendingRow,
        judge: &mut Judge<T>,
        place: &dyn Fn(&Query<T::Point>) -> u64,
    ) -> Result<()> {
        task.report("judging", 0, 0);
        let (row, observe) = (task.row, task.observe);
        let watch = |fraction| observe(Event::Stage { row, name: "judging", fraction });
        let verdicts = judge.watched_verdicts(&pending.passes.answers(), task.guarantee, &watch);
        if interrupt::interrupted() {
            return Ok(());
        }
        let rows = pending.passes.query_rows(task.scenario, &verdicts, place);
        self.folder.add_queries(pending.row, rows)?;
        let mut row = pending.row_with_index();
        pending.passes.sum_up(task.scenario, &verdicts, &mut row);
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

impl PendingRow<'_> {
    fn row_with_index(&self) -> Row {
        let Some((cost, reused)) = self.index else { return self.row.clone() };
        Row {
            preprocess_s: Some(cost.seconds),
            preprocess_rss_bytes: cost.peak_rss,
            index_bytes: Some(cost.stored_bytes + self.passes.rebuilt_bytes),
            index_reused: reused,
            ..self.row.clone()
        }
    }
}
