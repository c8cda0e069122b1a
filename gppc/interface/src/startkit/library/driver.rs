//! The dynamic start-kit's `./run FLAG SCENARIO`: it calls an entry, times it, and writes
//! `result.csv` and `run.info` field for field as the organisers' driver does.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use super::{KitEntry, Patch, check_log};
use crate::formats::text::Text;
use crate::formats::{MapFile, Query, Scenario, Unusable};
use crate::startkit::console::{Console, create, memory_line, still_open};
use crate::startkit::{INDEX_FOLDER, RESULTS, index_path};
use crate::timing::{FIRST_STEPS, Timing};
use crate::{Cell, Dynamic, Error, GridMap, MapOptions, Result, Track};

const USAGE: &str = "expected `-pre SCEN`, `-run SCEN`, `-check SCEN` or `-full SCEN`";
const HEADER: &str = "scen,experiment_id,snapshot_id,snapshot_time,path_size,path_length,\
                      ref_length,time_cost,20steps_cost,max_step_time";

/// Is the driver's `main` for `entry`. `arguments` are those after the program's name.
pub fn drive(entry: &mut dyn KitEntry, arguments: &[OsString]) -> ExitCode {
    Console::run(|console| {
        let [flag, file] = arguments else { return Err(Error::Run(USAGE.to_owned())) };
        let Some(flag @ ("-pre" | "-run" | "-check" | "-full")) = flag.to_str() else {
            return Err(Error::Run(USAGE.to_owned()));
        };
        if env::var_os("GPPC_REDIRECT_OUTPUT").is_some() {
            console.redirect()?;
        }
        let file = Path::new(file);
        let map =
            Dynamic::parse_map(&MapFile::read(file)?, &MapOptions::default(), &mut Vec::new())?;
        let scenario = Scenario::parse(&Text::read(file)?, &map, &|_| true, Unusable::CarryOn)?;
        scenario.warnings.iter().for_each(|warning| console.tell("warning", warning));
        let index = index_path(&entry.name(), file);
        if matches!(flag, "-pre" | "-full") {
            fs::create_dir_all(INDEX_FOLDER).map_err(Error::file(INDEX_FOLDER))?;
            entry.preprocess(Patch::new(&map, Cell::default()), &index)?;
        }
        let log = (flag == "-check").then_some(&mut console.out as &mut dyn Write);
        if flag == "-pre" {
            Ok(())
        } else {
            Driver { file, index, map, scenario }.perform(entry, log)
        }
    })
}

struct Driver<'a> {
    file: &'a Path,
    index: PathBuf,
    /// The live map, whose bytes the entry may read at any time.
    map: GridMap,
    scenario: Scenario<Dynamic>,
}

/// The pieces of one answer.
#[derive(Default)]
struct Pieces {
    points: Vec<Cell>,
    /// Where each begins and ends among the points.
    bounds: Vec<std::ops::Range<usize>>,
}

impl Driver<'_> {
    fn perform(mut self, entry: &mut dyn KitEntry, log: Option<&mut dyn Write>) -> Result<()> {
        let began = Instant::now();
        entry.search_init(Patch::new(&self.map, Cell::default()), &self.index)?;
        let mut info = format!("search_init {}\n", began.elapsed().as_nanos());
        let memory = || env::var_os("GPPC_MEMORY_TRACK").map(|_| memory_line());
        info.extend(memory());
        let rows = self.ask_all(entry, log)?;
        info.extend(memory());
        fs::write("run.info", info).map_err(Error::file("run.info"))?;
        self.write_results(&rows, create(RESULTS)?).map_err(Error::file(RESULTS))?;
        entry.free_data();
        Ok(())
    }

    /// For each query: its times, its number of points and its length.
    fn ask_all(
        &mut self,
        entry: &mut dyn KitEntry,
        log: Option<&mut dyn Write>,
    ) -> Result<Vec<(Timing, usize, f64)>> {
        let (queries, changes) = (self.scenario.queries(), self.scenario.changes());
        let (mut rows, mut patches) = (Vec::with_capacity(queries.len()), Vec::new());
        let (mut log, mut pieces) = (log.map(BufWriter::new), Pieces::default());
        if let Some(out) = &mut log {
            still_open(writeln!(out, "{}", check_log::LEGEND))?;
        }
        for (number, query) in queries.iter().enumerate() {
            patches.clear();
            for placement in changes.just_before(number) {
                let (patch, place) = changes.resolve(placement);
                self.map.overwrite(place, patch.bits());
                patches.push(Patch::new(patch, placement.corner));
            }
            let mut change = 0;
            if !patches.is_empty() {
                let began = Instant::now();
                entry.map_change(&patches);
                change = began.elapsed().as_nanos() as u64;
            }
            let (timing, length) = self.ask(entry, number, query, change, &mut pieces)?;
            rows.push((timing, pieces.points.len(), length));
            if let Some(out) = &mut log {
                let each = pieces.bounds.iter().map(|bounds| &pieces.points[bounds.clone()]);
                // Flushed at once, so that what the entry prints cannot land within a line.
                let written =
                    check_log::write(&self.map, query, each, out).and_then(|()| out.flush());
                if !still_open(written)? {
                    log = None;
                }
            }
        }
        Ok(rows)
    }

    /// Calls the entry until the path is whole. Returns its times, and its length or -1.
    fn ask(
        &self,
        entry: &mut dyn KitEntry,
        number: usize,
        query: &Query<Cell>,
        change: u64,
        Pieces { points, bounds }: &mut Pieces,
    ) -> Result<(Timing, f64)> {
        points.clear();
        bounds.clear();
        let has_path = self.scenario.claimed_length(number).is_some();
        let (mut timing, mut length) = (Timing { change, ..Timing::default() }, 0.0);
        loop {
            let began = Instant::now();
            let piece = entry.get_path(query.start, query.goal);
            let call = began.elapsed().as_nanos() as u64;
            let is_under_way = has_path && length >= FIRST_STEPS;
            timing.add_call(call + if bounds.is_empty() { change } else { 0 }, is_under_way);
            let first = points.len();
            let fatal = |cause| Error::Run(format!("query {number}: {cause}"));
            points.extend_from_slice(piece.points().map_err(fatal)?);
            bounds.push(first..points.len());
            length += Dynamic::path_length(&self.map, &points[first.saturating_sub(1)..]);
            if piece.is_last() {
                return Ok((timing, if points.is_empty() { -1.0 } else { length }));
            }
        }
    }

    fn write_results(&self, rows: &[(Timing, usize, f64)], file: fs::File) -> std::io::Result<()> {
        let (mut out, name) = (BufWriter::new(file), self.file.display());
        writeln!(out, "{HEADER}")?;
        for (id, (query, (timing, size, length))) in
            self.scenario.queries().iter().zip(rows).enumerate()
        {
            let Timing { total, first_steps, max_step, change } = timing;
            let reference = self.scenario.claimed_length(id).unwrap_or(-1.0);
            write!(out, "{name},{id},{},{change},{size},", query.bucket)?;
            writeln!(out, "{length:.14},{reference:.14},{total},{first_steps},{max_step}")?;
        }
        out.flush()
    }
}
