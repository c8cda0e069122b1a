//! Runs a start-kit executable, each call in a fresh scratch folder.
//!
//! Times come from the `result.csv` of `-run`. Paths come from a separate `-check`, whose printing
//! would disturb the times. Paths are judged by their points, never by the printed verdicts.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Write};
use std::os::unix::fs::symlink;
use std::path::Path;

use super::program::Program;
use super::result_csv::{self, read_line};
use crate::input::scratch_folder;
use crate::judge::Author;
use crate::runner::checksum::checksum;
use crate::runner::pass::checker::Checker;
use crate::runner::pass::failure::{Attempt, Failure};
use crate::runner::pass::measurements::{Cost, Pass};
use crate::runner::pass::task::Task;
use crate::runner::process::Process;
use crate::runner::process::supervisor::{ERR_PIPE, Launch, OUT_PIPE, Outcome};
use crate::runner::slug::slug;
use gppc::formats::Scenario;
use gppc::startkit::{CheckReader, OWN_LOOP_VARIABLE, Printed, index_name};
use gppc::{AnyEntry, Error, Result, StartKit, Track, index_file};

const SCENARIO: &str = "queries.scen";
/// Made by an executable that has our `main`, and so our timing loop.
const OWN_LOOP_FILE: &str = ".own-loop";
const RESULTS: &str = "result.csv";

pub(crate) fn preprocess<T: Track>(
    task: &Task<T>,
    program: &Program,
    index: &Path,
) -> Attempt<Cost> {
    fs::create_dir(index).map_err(Error::file(index))?;
    let outcome = finish(task, program, &mut start(task, program, "-pre", index)?, "-pre")?;
    let stored_bytes = checksum(index)?.bytes;
    Ok(Cost { seconds: outcome.seconds, peak_rss: Some(outcome.peak_rss), stored_bytes })
}

/// Preprocesses in a start-kit that should run `entry`. Loading the index proves that it does, and
/// gives the size that the entry has elsewhere.
pub(crate) fn preprocess_own<T: Track>(
    task: &Task<T>,
    (entry, program): (&AnyEntry<T>, &Program),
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

/// Also returns what the whole process took.
pub(crate) fn time<T: Track>(
    task: &Task<T>,
    program: &Program,
    index: &Path,
) -> Attempt<(Pass, Outcome)> {
    task.report("timing", 0, 0);
    let time = || {
        let mut process = start(task, program, "-run", index)?;
        let ended = finish(task, program, &mut process, "-run");
        let (mut pass, read) = read_results(task, program, &process);
        let outcome = match ended {
            Ok(outcome) => outcome,
            Err(failure) => return Err(failure.after(pass)),
        };
        let queries = task.len();
        let count = || format!("it has not one row for each of {queries} queries");
        if let Some(cause) = read.err().or((pass.figures.len() != queries).then(count)) {
            return Err(Failure::error(format_args!("{RESULTS}: {cause}")));
        }
        (pass.peak_rss, pass.lost) = (Some(outcome.peak_rss), outcome.lost());
        Ok((pass, outcome))
    };
    time().map_err(Failure::during("timing"))
}

/// What a process takes over `-run`, whatever it writes.
pub(super) fn time_process<T: Track>(
    task: &Task<T>,
    program: &Program,
    index: &Path,
) -> Attempt<Outcome> {
    start(task, program, "-run", index)?.finish()
}

/// As much of `result.csv` as can be read, and why no more could.
fn read_results<T: Track>(
    task: &Task<T>,
    program: &Program,
    process: &Process,
) -> (Pass, Result<(), String>) {
    let mut pass = Pass { is_from_kit: !process.file(OWN_LOOP_FILE).exists(), ..Pass::default() };
    let read = result_csv::read(&process.file(RESULTS), program.kit, task.len(), &mut pass);
    // A start-kit flushes each row. Our own loop, and one that left half a row, had more to write.
    pass.reached = (read == Ok(true) && pass.is_from_kit).then_some(pass.figures.len());
    (pass, read.map(drop))
}

/// A pass that has only paths.
pub(crate) fn check<T: Track>(task: &Task<T>, program: &Program, index: &Path) -> Attempt<Pass> {
    let (mut checker, mut claims) = (Checker::new(task, Author::Outside), Vec::new());
    let ended = for_each_path(task, program, index, |printed| {
        checker.check(printed.path.as_deref());
        claims.push(printed.length);
    });
    let mut paths = checker.paths;
    paths.iter_mut().zip(claims).for_each(|(path, claimed)| path.claimed = claimed);
    match ended {
        Ok(()) => Ok(Pass { paths, ..Pass::default() }),
        Err(Failure::Entry { status, cause, partial }) => {
            let printed = Some(paths.len()).filter(|&count| count > 0);
            let reached = partial.reached.max(printed);
            Err(Failure::new(status, cause).after(Pass { paths, reached, ..Pass::default() }))
        }
        Err(Failure::Interrupted) => Err(Failure::Interrupted),
    }
}

/// Gives `receive` what `-check` prints for each query.
pub(super) fn for_each_path<T: Track>(
    task: &Task<T>,
    program: &Program,
    index: &Path,
    receive: impl FnMut(Printed<T>),
) -> Attempt<()> {
    let check = || {
        let mut output = BufReader::with_capacity(1 << 16, start(task, program, "-check", index)?);
        let (got, asked) =
            (read_paths(task, &mut output, receive).map_err(Failure::error)?, task.len());
        let mut process = output.into_inner();
        let ended = process.finish();
        ended.map_err(|failure| failure.after(read_results(task, program, &process).0))?;
        warn_of_text(task, program, &process, "-check");
        match got == asked {
            true => Ok(()),
            false => Err(Failure::error(format_args!(
                "-check gave {got} paths of {asked}, and no line for query {} of {asked}; is it a \
                 {} start-kit?",
                got + 1,
                T::NAME
            ))),
        }
    };
    check().map_err(Failure::during("checking"))
}

fn finish<T: Track>(
    task: &Task<T>,
    program: &Program,
    process: &mut Process,
    flag: &str,
) -> Attempt<Outcome> {
    process.finish().inspect(|_| warn_of_text(task, program, process, flag))
}

/// Only a submission must keep to its answers: the entries archived in 2023 do not.
fn warn_of_text<T: Track>(task: &Task<T>, program: &Program, process: &Process, flag: &str) {
    if program.home.is_some() && process.has_printed_text {
        task.warn(&format!(
            "the entry prints to standard output under {flag}, which the start-kit forbids, as the \
             server reads the paths there; print to standard error"
        ));
    }
}

fn start<T: Track>(task: &Task<T>, program: &Program, flag: &str, index: &Path) -> Result<Process> {
    let scratch = scratch_folder()?;
    let asks = flag != "-pre";
    // A library is given its map only within the scenario.
    let needs_scenario = asks || program.kit == StartKit::Library;
    let map =
        write_inputs(task, scratch.path(), needs_scenario).map_err(Error::file(scratch.path()))?;
    symlink(index, scratch.path().join("index_data")).map_err(Error::file(scratch.path()))?;
    if let Some(home) = &program.home {
        link_files(home, scratch.path()).map_err(Error::file(home))?;
    }
    let (executable, mut arguments) = program.command(scratch.path())?;
    arguments.extend(program.kit.arguments(flag, &map, SCENARIO).into_iter().map(Into::into));
    let mut variables = vec![(OWN_LOOP_VARIABLE.into(), scratch.path().join(OWN_LOOP_FILE).into())];
    variables.extend(program.variables.iter().cloned());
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

/// Links to each file of `home`, apart from hidden ones and those that a call writes.
fn link_files(home: &Path, scratch: &Path) -> io::Result<()> {
    for item in fs::read_dir(home)? {
        let name = item?.file_name();
        let is_output = [RESULTS, OUT_PIPE, ERR_PIPE].iter().any(|output| name == *output);
        if !is_output && !name.as_encoded_bytes().starts_with(b".") && !scratch.join(&name).exists()
        {
            symlink(home.join(&name), scratch.join(&name))?;
        }
    }
    Ok(())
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
    mut receive: impl FnMut(Printed<T>),
) -> io::Result<usize> {
    let (mut count, mut line) = (0, Vec::new());
    let mut reader = CheckReader::<T>::default();
    while read_line(output, &mut line)? {
        let text = String::from_utf8_lossy(&line);
        let printed =
            task.scenario.queries().get(count).and_then(|query| reader.read(&text, query));
        // Only the last answer may lack its line end. Any other was cut short.
        let printed = printed.filter(|_| text.ends_with('\n') || count + 1 == task.len());
        let foreign = reader.foreign_text(&text, printed.is_some());
        if !foreign.is_empty() {
            output.get_mut().discard(foreign.as_bytes());
        } else if printed.is_none() {
            output.get_mut().pass_over(line.len());
        }
        if let Some(printed) = printed {
            receive(printed);
            count += 1;
            task.report("checking", count, task.len());
        }
    }
    Ok(count)
}
