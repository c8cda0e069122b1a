//! The process in which one of this program's entries preprocesses or answers.
//!
//! It sends answers a batch at a time, and waits while the runner judges them, so that nothing of
//! ours runs beside a timed query. Numbers are little-endian, of 8 bytes each. First comes the
//! size of the rebuilt tables; then, for each batch, the number of answers and for each answer its
//! [`QueryFigures`], its number of points and their coordinates. Last come the nanoseconds for
//! which it was kept from the processor, and the bytes that loading and searching added.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use byteorder::{LittleEndian, ReadBytesExt, WriteBytesExt};
use framework::progress;
use serde::{Deserialize, Serialize};

use super::build_progress;
use super::memory::MemoryUse;
use super::query_loop::{Mode, QueryLoop};
use crate::results::read_json;
use crate::runner::pass::figures::QueryFigures;
use crate::runner::process::supervisor::OUT_PIPE;
use crate::runner::process::{REFUSED, system};
use gppc::formats::Changes;
use gppc::timing::Answers;
use gppc::{AnyEntry, Error, MapOptions, Result, Track, index_file};

/// The first argument of a worker. Its track and its scratch folder follow.
pub(crate) const FLAG: &str = "--gppc-worker";
pub(crate) const JOB: &str = "job.json";
/// The coordinates of each start and goal, and then the changes of the map.
pub(crate) const QUERIES: &str = "queries";
/// The pipe on which the runner sends a byte when it is done with a batch.
pub(crate) const GO_PIPE: &str = "go";
/// The number of queries that the worker has begun, which tells where it died.
pub(crate) const BEGUN: &str = "begun";
/// Sent for the added memory where the system does not tell it.
pub(crate) const UNKNOWN: u64 = u64::MAX;

#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    pub(crate) spec: String,
    pub(crate) map: OsString,
    pub(crate) map_options: MapOptions,
    pub(crate) index: OsString,
    /// `None` to preprocess.
    pub(crate) questions: Option<(Mode, usize)>,
}

pub(crate) fn serve<T: Track>(
    scratch: &Path,
    make: impl FnOnce(&str) -> Result<AnyEntry<T>>,
) -> ExitCode {
    match read_json(&scratch.join(JOB)).and_then(|job: Job| work(&make(&job.spec)?, &job, scratch))
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // Standard error is the worker's pipe to the runner.
            let _ = writeln!(io::stderr(), "\n{error}");
            ExitCode::from(REFUSED)
        }
    }
}

fn work<T: Track>(entry: &AnyEntry<T>, job: &Job, scratch: &Path) -> Result<()> {
    let read_map = || T::read_map(job.map.as_ref(), &job.map_options, &mut Vec::new());
    let Some((mode, count)) = job.questions else {
        let (map, pipe) = (read_map()?, scratch.join(OUT_PIPE));
        let pipe = File::options().write(true).open(&pipe).map_err(Error::file(&pipe))?;
        let save = || index_file::save(entry, &map, job.index.as_ref()).map(drop);
        return progress::observe(build_progress::sender(pipe), save)
            .unwrap_or(Err(Error::Cancelled));
    };
    let mut input =
        BufReader::new(File::open(scratch.join(QUERIES)).map_err(Error::file(scratch))?);
    let queries = read_queries::<T>(&mut input, count).map_err(Error::file(scratch))?;
    let changes = Changes::decode(&mut input).map_err(Error::file(scratch))?;
    // Made first, so that its memory is part of any peak and can be taken off.
    let query_loop = QueryLoop::new(&queries, mode);
    let map = read_map()?;
    let begun = system::shared_counter(&scratch.join(BEGUN)).map_err(Error::file(scratch))?;
    let before = MemoryUse::now();
    let prepared = index_file::load(entry, &map, job.index.as_ref())?;
    let talk = || -> Result<()> {
        let mut go = File::open(scratch.join(GO_PIPE))?;
        let pipe = File::options().write(true).open(scratch.join(OUT_PIPE))?;
        let mut out = BufWriter::with_capacity(1 << 16, pipe);
        out.write_u64::<LittleEndian>(prepared.rebuilt_bytes())?;
        let (mut searcher, mut after) = (prepared.searcher(), None);
        let mut unsent = count;
        let lost = query_loop.ask((&map, &changes), &mut searcher, begun, |batch| {
            unsent -= batch.len();
            // Read while the loop still holds its buffers, which `before` includes.
            after = (unsent == 0).then(MemoryUse::now).flatten();
            send::<T>(batch, &mut out)?;
            Ok::<(), Error>(go.read_exact(&mut [0])?)
        })?;
        out.write_u64::<LittleEndian>(lost.as_nanos() as u64)?;
        let added = after.zip(before).map(|(after, before)| after.added_since(before));
        out.write_u64::<LittleEndian>(added.unwrap_or(UNKNOWN))?;
        Ok(out.flush()?)
    };
    talk().map_err(Error::in_file(scratch))
}

fn send<T: Track>(batch: &mut Answers<QueryFigures, T>, out: &mut impl Write) -> io::Result<()> {
    out.write_u64::<LittleEndian>(batch.len() as u64)?;
    for (figures, path) in batch {
        figures.iter().try_for_each(|&figure| out.write_u64::<LittleEndian>(figure))?;
        out.write_u64::<LittleEndian>(path.len() as u64)?;
        write_points::<T>(path.iter().copied(), out)?;
    }
    out.flush()
}

pub(crate) fn write_points<T: Track>(
    points: impl Iterator<Item = T::Point>,
    out: &mut impl Write,
) -> io::Result<()> {
    points.flat_map(T::coordinates).try_for_each(|value| out.write_f64::<LittleEndian>(value))
}

fn read_queries<T: Track>(
    input: &mut impl Read,
    count: usize,
) -> io::Result<Vec<(T::Point, T::Point)>> {
    let mut coordinates = vec![0.0; T::AXES.len()];
    let mut point = || {
        input.read_f64_into::<LittleEndian>(&mut coordinates)?;
        T::point(&coordinates).map_err(io::Error::other)
    };
    (0..count).map(|_| Ok((point()?, point()?))).collect()
}
