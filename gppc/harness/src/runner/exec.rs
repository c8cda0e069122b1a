//! Runs a start-kit executable, each call in a fresh scratch folder.
//!
//! Times come from the `result.csv` of `-run`. Paths come from a separate `-check`, whose printing
//! would disturb the times. Of its lines only the points are used, never the verdicts or lengths.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Write};
use std::os::unix::fs::symlink;
use std::path::Path;

use super::checksum::checksum;
use super::failure::{Attempt, Failure};
use super::indexes::Cost;
use super::outsider::Outsider;
use super::pass::{CheckedPath, Checker, Pass, Task};
use super::process::{Process, scratch_folder};
use super::result_csv::{read_line, read_times};
use super::slug;
use super::warden::{Launch, Outcome};
use crate::judge::Author;
use gppc::formats::Scenario;
use gppc::startkit::{CheckReader, OWN_LOOP_VARIABLE, index_name};
use gppc::{AnyEntry, Error, Result, StartKit, Track, index_file};

const SCENARIO: &str = "queries.scen";
/// Made by an executable that has our `main`, and so our timing loop.
const OWN_LOOP_FILE: &str = ".own-loop";
/// Chooses the entry in our `Entry.cpp`.
const ENTRY_VARIABLE: &str = "SUBGOAL_ENTRY";

pub(super) fn preprocess<T: Track>(
    task: &Task<T>,
    program: &Outsider,
    index: &Path,
) -> Attempt<Cost> {
    fs::create_dir(index).map_err(Error::file(index))?;
    let outcome = start(task, program, "-pre", index)?.finish()?;
    let stored_bytes = checksum(index)?.bytes;
    Ok(Cost { seconds: outcome.seconds, peak_rss: Some(outcome.peak_rss), stored_bytes })
}

/// Preprocesses in a start-kit that should run `entry`. Loading the index proves that it does, and
/// gives the size that the entry has elsewhere.
pub(super) fn preprocess_own<T: Track>(
    task: &Task<T>,
    (entry, program): (&AnyEntry<T>, &Outsider),
    index: &Path,
) -> Attempt<Cost> {
    let cost = preprocess(task, program, index)?;
    let file = index.join(index_name(entry.spec(), slug(&task.row.map).as_ref()));
    let loaded = index_file::load(entry, task.map, &file).map_err(|cause| {
        Failure::error(format_args!(
            "the kit did not run this entry; build it with this version's Entry.cpp ({cause})"
        ))
    })?;
    Ok(Cost { stored_bytes: loaded.bytes(), ..cost })
}

pub(super) fn time<T: Track>(task: &Task<T>, program: &Outsider, index: &Path) -> Attempt<Pass> {
    task.report("timing", 0, 0);
    let time = || {
        let mut process = start(task, program, "-run", index)?;
        let Outcome { peak_rss, lost, .. } = process.finish()?;
        let figures = read_times(&process.file("result.csv"), task.len(), T::MAP_CHANGES)
            .map_err(|cause| Failure::error(format_args!("result.csv: {cause}")))?;
        let is_from_kit = !process.file(OWN_LOOP_FILE).exists();
        Ok(Pass { figures, peak_rss: Some(peak_rss), lost, is_from_kit, ..Pass::default() })
    };
    time().map_err(Failure::during("timing"))
}

pub(super) fn check<T: Track>(
    task: &Task<T>,
    program: &Outsider,
    index: &Path,
) -> Attempt<Vec<CheckedPath>> {
    let mut checker = Checker::new(task, Author::Outside);
    for_each_path(task, program, index, |path| checker.check(path.as_deref()))?;
    Ok(checker.paths)
}

/// Gives `receive` each query's path, or the number of its first point that could not be read.
pub(super) fn for_each_path<T: Track>(
    task: &Task<T>,
    program: &Outsider,
    index: &Path,
    receive: impl FnMut(Result<Vec<T::Point>, usize>),
) -> Attempt<()> {
    let check = || {
        let mut output = BufReader::with_capacity(1 << 16, start(task, program, "-check", index)?);
        let paths = read_paths(task, &mut output, receive).map_err(Failure::error)?;
        output.into_inner().finish()?;
        match (paths, task.len()) {
            (got, asked) if got == asked => Ok(()),
            (got, asked) => Err(Failure::error(format_args!(
                "it printed no line for query {} of {asked}; is it a {} start-kit?",
                got + 1,
                T::NAME
            ))),
        }
    };
    check().map_err(Failure::during("checking"))
}

fn start<T: Track>(
    task: &Task<T>,
    program: &Outsider,
    flag: &str,
    index: &Path,
) -> Result<Process> {
    let scratch = scratch_folder()?;
    let asks = flag != "-pre";
    // A library is given its map only within the scenario.
    let needs_scenario = asks || program.kit == StartKit::Library;
    let map =
        write_inputs(task, scratch.path(), needs_scenario).map_err(Error::file(scratch.path()))?;
    symlink(index, scratch.path().join("index_data")).map_err(Error::file(scratch.path()))?;
    let (executable, mut arguments) = program.command(scratch.path())?;
    arguments.extend(program.kit.arguments(flag, &map, SCENARIO).into_iter().map(Into::into));
    let mut variables = vec![(OWN_LOOP_VARIABLE.into(), scratch.path().join(OWN_LOOP_FILE).into())];
    variables.extend(program.spec.as_ref().map(|spec| (ENTRY_VARIABLE.into(), spec.into())));
    let launch = Launch {
        variables,
        program: executable.into(),
        arguments,
        start_kit: true,
        file_size_limit: asks.then_some((1 << 30) + 256 * task.len() as u64),
        ..Launch::default()
    };
    let mut process = Process::start(scratch, launch, task.settings)?;
    process.allow_paths(if asks { task.len() } else { 0 });
    Ok(process)
}

/// Writes the map and the queries in the one form that start-kits read. Returns the map's name.
fn write_inputs<T: Track>(
    task: &Task<T>,
    folder: &Path,
    with_scenario: bool,
) -> io::Result<String> {
    let write = |name: &str, fill: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        let mut out = BufWriter::new(File::create(folder.join(name))?);
        fill(&mut out).and_then(|()| out.flush())
    };
    let grid = T::grid(task.map);
    let extension = if grid.is_some() { Scenario::<T>::GRID_EXTENSION } else { "mesh" };
    let name = format!("{}.{extension}", slug(&task.row.map));
    write(&name, &|out| match grid {
        Some(grid) => task.scenario.write_grid(grid, out),
        None => io::copy(&mut File::open(task.map_path)?, out).map(drop),
    })?;
    if with_scenario {
        write(SCENARIO, &|out| task.scenario.write(task.map, &name, out))?;
    }
    Ok(name)
}

/// Returns the number of paths.
fn read_paths<T: Track>(
    task: &Task<T>,
    output: &mut BufReader<Process>,
    mut receive: impl FnMut(Result<Vec<T::Point>, usize>),
) -> io::Result<usize> {
    let (mut count, mut line) = (0, Vec::new());
    let mut reader = CheckReader::<T>::default();
    while let Some(query) = task.scenario.queries().get(count)
        && read_line(output, &mut line)?
    {
        match reader.read(&String::from_utf8_lossy(&line), query) {
            Some(path) => {
                receive(path);
                count += 1;
                task.report("checking", count, task.len());
            }
            None => output.get_mut().discard(line.len()),
        }
    }
    Ok(count)
}
