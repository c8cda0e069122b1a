//! A run, worked out before anything is timed: its rows, its identity, and this shard's share.

mod case;
mod measure;
mod resume;
mod salvage;
mod shares;

use std::collections::HashSet;
use std::path::Path;
use std::sync::Mutex;
use std::{env, thread};

use rayon::prelude::*;

use super::built_in::worker;
use super::checksum::checksum;
use super::contender::{Contender, Origin};
use super::event::Event;
use super::index_cache::Indexes;
use super::process::{interrupt, supervisor, system};
use super::settings::Settings;
use super::slug::slug;
use crate::input::Problem;
use crate::results::{Folder, Machine, Manifest, Row, SUMMARY, Shard, write_summary};
use case::Case;
use gppc::fingerprint::Fingerprint;
use gppc::{Error, Result, Track};
use measure::Measurer;

/// Entries, problems and settings that are ready to run.
pub struct Plan<T: Track> {
    contenders: Vec<Contender<T>>,
    /// For each contender, a fingerprint of the executable that holds it.
    builds: Vec<String>,
    settings: Settings,
    cases: Vec<Case>,
    manifest: Manifest,
    errors: Vec<Error>,
    warnings: Vec<String>,
}

impl<T: Track> Plan<T> {
    /// Reads every problem. Those that cannot be used are left out, and listed in [`Plan::errors`].
    pub fn new(
        mut contenders: Vec<Contender<T>>,
        problems: Vec<Problem>,
        settings: Settings,
    ) -> Result<Plan<T>> {
        let mut warnings = tell_apart(&mut contenders);
        check(&contenders, &settings).map_err(Error::Run)?;
        let survey = |problem| {
            let mut warnings = Vec::new();
            (Case::new::<T>(problem, &settings, &mut warnings), warnings)
        };
        let (mut cases, mut errors) = (Vec::new(), Vec::<Error>::new());
        for (case, found) in problems.into_par_iter().map(survey).collect::<Vec<_>>() {
            // A map's faults are told once, however many scenarios it has.
            for warning in found {
                if !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
            match case {
                Ok(case) => cases.push(case),
                Err(error) if errors.iter().any(|seen| seen.to_string() == error.to_string()) => {}
                Err(error) => errors.push(error),
            }
        }
        let (builds, manifest) = (builds(&contenders)?, Manifest::default());
        let mut plan = Plan { contenders, builds, settings, cases, manifest, errors, warnings };
        plan.lay_out_rows();
        plan.manifest = plan.describe();
        Ok(plan)
    }

    /// The number of problems that could be read, in all shards together.
    pub fn scenarios(&self) -> usize {
        self.cases.len()
    }

    /// Why some problems were left out.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// What the user should know about the maps.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What the result folder will say about itself.
    #[doc(hidden)]
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// Runs whatever the result folder `out` still lacks, and returns all its rows.
    ///
    /// A folder that holds anything but this run is refused. Rows with the status `error` are
    /// tried again. After a [`stop_signal`](super::stop_signal) the result is an error.
    pub fn run(&self, out: &Path, observe: &(dyn Fn(Event) + Sync)) -> Result<Vec<Row>> {
        let (folder, _lock) = resume::claim(out, &self.manifest, observe)?;
        let mut finished = resume::finished_ids(&folder)?;
        self.doubt_finished_rows(&mut finished, observe);
        if !finished.is_empty() {
            observe(Event::Resumed(finished.len()));
        }
        let index_folder = self.settings.index_folder.clone().unwrap_or(out.join(resume::INDEXES));
        let indexes = Indexes::new(&index_folder, self.settings.rebuild)?;
        let (Plan { contenders, settings, .. }, warned) = (self, Mutex::default());
        let measurer =
            Measurer { contenders, settings, folder: &folder, indexes, finished, warned, observe };
        let waiting = Mutex::new(self.cases.iter());
        let next = || waiting.lock().ok()?.next().filter(|_| !interrupt::interrupted());
        let work = || std::iter::from_fn(next).try_for_each(|case| measurer.measure(case));
        thread::scope(|scope| {
            let jobs = self.settings.jobs.min(self.cases.len());
            let others: Vec<_> = (1..jobs).map(|_| scope.spawn(work)).collect();
            let joined = others.into_iter().map(|job| job.join().expect("a job panicked"));
            work().and(joined.collect::<Result<()>>())
        })?;
        let rows = folder.rows()?;
        write_summary(&out.join(SUMMARY), &rows)?;
        match interrupt::interrupted() {
            true => Err(Error::Run("interrupted; the same command resumes".to_owned())),
            false => Ok(rows),
        }
    }

    /// Whether `out` holds this very run, begun but neither finished nor under way.
    #[doc(hidden)]
    pub fn can_resume(&self, out: &Path) -> bool {
        Folder::open(out).is_ok_and(|folder| resume::is_abandoned(&folder, &self.manifest))
    }

    /// An entry that declares no files may have changed since its rows were finished. They are run
    /// again if all is to be rebuilt, and are otherwise kept with a warning.
    fn doubt_finished_rows(&self, finished: &mut HashSet<String>, observe: &dyn Fn(Event)) {
        for (number, contender) in self.contenders.iter().enumerate() {
            let Some(warning) = contender.reuse_warning("the finished rows") else { continue };
            let rows = self.cases.iter().flat_map(|case| &case.rows);
            let mut ids = rows.filter(|(entry, _)| *entry == number).map(|(_, row)| &row.id);
            if self.settings.rebuild {
                ids.for_each(|id| _ = finished.remove(id));
            } else if ids.any(|id| finished.contains(id)) {
                observe(Event::Unverified(&warning));
            }
        }
    }

    fn lay_out_rows(&mut self) {
        let weights: Vec<u64> = self.cases.iter().map(|case| case.weight).collect();
        let shard = self.settings.shard.unwrap_or(Shard { index: 1, count: 1 });
        let share = shares::share(&weights, self.contenders.len(), shard);
        for (number, (case, entries)) in self.cases.iter_mut().zip(share).enumerate() {
            for entry in entries {
                let (name, map) = (self.contenders[entry].name(), case.problem.map_name());
                let row = Row {
                    id: format!("{number:05}-{entry:02}-{}-{}", slug(&map), slug(name)),
                    entry: name.to_owned(),
                    map,
                    queries: case.queries as u64,
                    skipped: case.skipped as u64,
                    track: T::NAME.to_owned(),
                    guarantee: self.contenders[entry].guarantee().to_string(),
                    scenario: case.problem.scenario_label(),
                    map_file: case.problem.map_label(),
                    problem: case.fingerprint.to_string(),
                    spec: self.contenders[entry].spec().to_owned(),
                    build: self.builds[entry].clone(),
                    map_id: case.map_fingerprint.to_string(),
                    ..Row::default()
                };
                case.rows.push((entry, row));
            }
        }
    }

    fn describe(&self) -> Manifest {
        let entries: Vec<String> = self.contenders.iter().map(|c| c.name().to_owned()).collect();
        let Settings { sample, repeat, profile, time_limit, memory_limit, .. } = self.settings;
        let settings =
            serde_json::json!([entries, sample, repeat, profile, time_limit, memory_limit]);
        let run =
            self.cases.iter().fold(Fingerprint::EMPTY.with(settings.to_string()), |run, case| {
                run.with(case.problem.map_name()).with(case.fingerprint.to_string())
            });
        Manifest {
            command: env::args_os().map(|word| word.to_string_lossy().into_owned()).collect(),
            machine: Machine::current(),
            track: T::NAME.to_owned(),
            entries,
            run: run.to_string(),
            build: Fingerprint::EMPTY.with(self.builds.concat()).to_string(),
            shard: self.settings.shard,
            planned_rows: self.cases.iter().map(|case| case.rows.len()).sum(),
            jobs: self.settings.jobs,
            map_arguments: self.settings.map_options.flags(),
            ..Manifest::default()
        }
    }
}

fn builds<T: Track>(contenders: &[Contender<T>]) -> Result<Vec<String>> {
    let own = checksum(&system::own_executable().map_err(Error::file(system::program_name()))?)?;
    let build = |contender: &Contender<T>| match &contender.kind {
        Origin::Own(_) => Ok(own.to_string()),
        Origin::Outside(program) | Origin::InKit(_, program) => program.fingerprint(),
    };
    contenders.iter().map(build).collect()
}

/// Renames the entries that declare a name which another has too. Returns a warning for each.
fn tell_apart<T: Track>(contenders: &mut [Contender<T>]) -> Vec<String> {
    let names = Vec::from_iter(contenders.iter().map(|contender| contender.name().to_owned()));
    let is_ambiguous = |contender: &&mut Contender<T>| {
        contender.name() != contender.spec()
            && names.iter().filter(|&name| name == contender.name()).count() > 1
    };
    let rename = |contender: &mut Contender<T>| {
        let (name, spec) = (contender.name(), contender.spec());
        let warning = format!("another entry is also named `{name}`, so {spec} goes by its path");
        contender.drop_declared_name();
        warning
    };
    contenders.iter_mut().filter(is_ambiguous).map(rename).collect()
}

fn check<T: Track>(contenders: &[Contender<T>], settings: &Settings) -> Result<(), String> {
    let is_own = |contender: &Contender<T>| matches!(contender.kind, Origin::Own(_));
    let needs_isolation = settings.time_limit.is_some()
        || settings.memory_limit.is_some()
        || !contenders.iter().all(is_own);
    let names: Vec<&str> = contenders.iter().map(Contender::name).collect();
    let repeated = (1..names.len()).find(|&later| names[..later].contains(&names[later]));
    let flag = env::args_os().nth(1);
    Err(if flag.is_some_and(|flag| flag == supervisor::FLAG || flag == worker::FLAG) {
        "`main` must call `runner::serve` before it isolates entries".to_owned()
    } else if needs_isolation && !settings.isolate {
        "limits and executables need `Settings::isolate`".to_owned()
    } else if settings.map_options.join && !contenders.iter().all(is_own) {
        "an outside entry reads a mesh's own file, so it cannot be run with --join".to_owned()
    } else if names.is_empty() || settings.repeat == 0 || settings.jobs == 0 {
        "a run needs at least one entry, one pass and one job".to_owned()
    } else if let Some(shard) =
        settings.shard.filter(|shard| !(1..=shard.count).contains(&shard.index))
    {
        format!("there is no shard {shard}: shards are numbered from 1 to their count")
    } else if let Some(later) = repeated {
        format!("the entry `{}` is given twice", names[later])
    } else {
        return Ok(());
    })
}
