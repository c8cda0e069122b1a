//! Runs an entry of this program, in a worker process or in this one.

mod build_progress;
mod memory;
mod query_loop;
pub(crate) mod worker;

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use byteorder::{LittleEndian, ReadBytesExt};

use super::pass::checker::Checker;
use super::pass::failure::{Attempt, Failure};
use super::pass::measurements::{Cost, Pass};
use super::pass::task::Task;
use super::process::supervisor::Launch;
use super::process::{Process, interrupt, system};
use crate::input::scratch_folder;
use crate::judge::Author;
use crate::results::{Status, write_json};
use gppc::atomic::replace_file;
use gppc::formats::write_map;
use gppc::tracks::points_at;
use gppc::{AnyEntry, Error, Result, Track, index_file};
pub(crate) use query_loop::Mode;
use query_loop::QueryLoop;
use worker::Job;

pub(crate) fn preprocess<T: Track>(
    task: &Task<T>,
    entry: &AnyEntry<T>,
    index: &Path,
) -> Attempt<Cost> {
    let (seconds, peak_rss) = if task.settings.isolate {
        let mut worker = start(task, index, None)?.0;
        build_progress::relay(task, &mut worker);
        let outcome = worker.finish()?;
        (outcome.seconds, Some(outcome.peak_rss))
    } else {
        let began = Instant::now();
        catch_panic(|| Ok(index_file::save(entry, task.map, index)?))?;
        (began.elapsed().as_secs_f64(), None)
    };
    Ok(Cost { seconds, peak_rss, stored_bytes: index_file::verify(entry, task.map, index)? })
}

pub(crate) fn pass<T: Track>(
    task: &Task<T>,
    entry: &AnyEntry<T>,
    index: &Path,
    mode: Mode,
) -> Attempt<Pass> {
    let phase = if mode == Mode::Time { "timing" } else { "profiling" };
    task.report(phase, 0, task.len());
    let (mut pass, mut checker) = (Pass::default(), Checker::new(task, Author::Ours));
    let begun = AtomicU64::new(0);
    let answers = Answers { pass: &mut pass, checker: &mut checker, begun: &begun, phase };
    let ended = match task.settings.isolate {
        true => pass_in_worker(task, index, mode, answers),
        false => catch_panic(|| pass_here(task, entry, index, mode, answers)),
    };
    pass.paths = checker.paths;
    match ended {
        Ok(()) => Ok(pass),
        Err(failure) => {
            let under_way = (begun.into_inner() as usize).checked_sub(1);
            let reached = under_way.map(|query| query.max(pass.paths.len()));
            Err(Failure::during(phase)(failure).after(Pass { reached, ..pass }))
        }
    }
}

/// Where a pass puts its answers as they come, so that a failure does not lose them.
struct Answers<'a, 'b, T: Track> {
    pass: &'a mut Pass,
    checker: &'a mut Checker<'b, T>,
    begun: &'a AtomicU64,
    phase: &'static str,
}

fn pass_here<T: Track>(
    task: &Task<T>,
    entry: &AnyEntry<T>,
    index: &Path,
    mode: Mode,
    Answers { pass, checker, begun, phase }: Answers<T>,
) -> Attempt<()> {
    let prepared = index_file::load(entry, task.map, index)?;
    pass.rebuilt_bytes = prepared.rebuilt_bytes();
    let queries: Vec<_> = task.scenario.queries().iter().map(|q| (q.start, q.goal)).collect();
    pass.lost = QueryLoop::new(&queries, mode).ask(
        (task.map, task.scenario.changes()),
        &mut prepared.searcher(),
        begun,
        |batch| {
            for (figures, path) in batch {
                checker.check(Ok(path));
                pass.figures.push(figures);
            }
            task.report(phase, pass.figures.len(), task.len());
            if interrupt::interrupted() { Err(Failure::Interrupted) } else { Ok(()) }
        },
    )?;
    Ok(())
}

fn catch_panic<V>(work: impl FnOnce() -> Attempt<V>) -> Attempt<V> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Failure::new(Status::Crashed, format!("panicked: {text}")))
    })
}

fn pass_in_worker<T: Track>(
    task: &Task<T>,
    index: &Path,
    mode: Mode,
    mut answers: Answers<T>,
) -> Attempt<()> {
    let (mut process, go) = start(task, index, Some(mode))?;
    let input = BufReader::with_capacity(1 << 16, &mut process);
    let broken = |cause| Failure::error(format_args!("the entry's answers broke off: {cause}"));
    match receive(task, input, &go, &mut answers) {
        // The worker may still be waiting, so its end must not be awaited.
        Err(cause) if cause.kind() != io::ErrorKind::UnexpectedEof => Err(broken(cause)),
        received => {
            let ended = process.finish();
            let begun = fs::read(process.file(worker::BEGUN)).unwrap_or_default();
            answers.begun.store(begun.try_into().map_or(0, u64::from_ne_bytes), Relaxed);
            answers.pass.peak_rss = Some(ended?.peak_rss);
            received.map_err(broken)
        }
    }
}

fn receive<T: Track>(
    task: &Task<T>,
    mut input: impl io::Read,
    mut go: &File,
    Answers { pass, checker, phase, .. }: &mut Answers<T>,
) -> io::Result<()> {
    pass.rebuilt_bytes = input.read_u64::<LittleEndian>()?;
    let mut numbers = Vec::new();
    while pass.figures.len() < task.len() {
        let remaining = (task.len() - pass.figures.len()) as u64;
        for _ in 0..input.read_u64::<LittleEndian>()?.min(remaining) {
            let mut figures = [0; 4];
            input.read_u64_into::<LittleEndian>(&mut figures)?;
            numbers.clear();
            for _ in 0..input.read_u64::<LittleEndian>()?.saturating_mul(T::AXES.len() as u64) {
                numbers.push(input.read_f64::<LittleEndian>()?);
            }
            checker.check(points_at::<T>(&numbers).as_deref());
            pass.figures.push(figures);
        }
        task.report(phase, pass.figures.len(), task.len());
        go.write_all(&[0])?;
    }
    pass.lost = Duration::from_nanos(input.read_u64::<LittleEndian>()?);
    pass.added_rss = Some(input.read_u64::<LittleEndian>()?).filter(|&b| b != worker::UNKNOWN);
    Ok(())
}

/// Starts a worker, to preprocess if there is no `mode`. Also returns its go pipe.
fn start<T: Track>(task: &Task<T>, index: &Path, mode: Option<Mode>) -> Result<(Process, File)> {
    let scratch = scratch_folder()?;
    let folder = scratch.path().to_owned();
    let mut map = task.map_path.to_owned();
    // The worker is spared the scenario's text, which would count as the entry's memory.
    let is_in_scenario =
        map.extension().is_some_and(|ending| ending == "scen" || ending == "scenario");
    if let Some(grid) = T::grid(task.map).filter(|_| is_in_scenario) {
        map = folder.join("first.map");
        replace_file(&map, |out| Ok(write_map(grid, out)?))?;
    }
    let job = Job {
        spec: task.row.entry.clone(),
        map: map.into(),
        map_options: task.settings.map_options.clone(),
        index: index.into(),
        questions: mode.map(|mode| (mode, task.len())),
    };
    write_json(&folder.join(worker::JOB), &job)?;
    if mode.is_some() {
        write_queries(task, &folder.join(worker::QUERIES)).map_err(Error::file(&folder))?;
    }
    let go = system::make_pipe(&folder.join(worker::GO_PIPE)).map_err(Error::file(&folder))?;
    let launch = Launch {
        program: system::own_executable().map_err(Error::file(system::program_name()))?.into(),
        arguments: vec![worker::FLAG.into(), T::NAME.into(), folder.into()],
        harness_bytes: mode.map_or(0, |mode| {
            QueryLoop::<T>::bytes(task.len(), mode) + task.scenario.changes().bytes()
        }),
        ..Launch::default()
    };
    Ok((Process::start(scratch, launch, task.settings)?, go))
}

fn write_queries<T: Track>(task: &Task<T>, file: &Path) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(file)?);
    let ends = task.scenario.queries().iter().flat_map(|query| [query.start, query.goal]);
    worker::write_points::<T>(ends, &mut out)?;
    task.scenario.changes().encode(&mut out)?;
    out.flush()
}
