//! Keeps the competition's protocol for `entry.rs`: `./run -pre|-run|-check|-full MAP SCENARIO`.

mod entry;

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, LineWriter, Write};
use std::path::Path;
use std::time::Instant;
use std::{env, process};

use entry::{Point, Search};

const ANY_ANGLE: bool = false;
const HEADER: &str =
    "map,scen,experiment_id,path_size,path_length,ref_length,time_cost,20steps_cost,max_step_time";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The any-angle track's server expects these outputs without asking for them.
fn is_asked_for(variable: &str) -> bool {
    ANY_ANGLE || env::var_os(variable).is_some()
}

fn note_memory(redirection: &str) -> Result<()> {
    if is_asked_for("GPPC_MEMORY_TRACK") {
        let line = format!("pmap -x {} | tail -n 1 {redirection} run.info", process::id());
        process::Command::new("sh").args(["-c", &line]).status()?;
    }
    Ok(())
}

/// The coordinates as `-check` prints them, each followed by a space.
fn text(points: &[Point]) -> String {
    let decimals = if ANY_ANGLE { 6 } else { 0 };
    let values = points.iter().flat_map(|&(x, y)| [f64::from(x), f64::from(y)]);
    values.map(|value| format!("{value:.decimals$} ")).collect::<Vec<_>>().concat()
}

/// Times each query and writes `result.csv`. With `out`, it also prints each path.
fn run_queries(
    search: &mut Search,
    map: &str,
    scenario: &str,
    mut out: Option<impl Write>,
) -> Result<()> {
    // Each row is flushed, so that the last one tells where an entry failed.
    let mut results = LineWriter::new(File::create("result.csv")?);
    let names = entry::get_counters(search).into_iter().map(|(name, _)| format!(",{name}"));
    writeln!(results, "{HEADER}{}", names.collect::<String>())?;
    let words = fs::read_to_string(scenario)?;
    let words: Vec<&str> = words.split_whitespace().skip(2).collect();
    for (number, query) in words.chunks_exact(9).enumerate() {
        let start = (query[4].parse()?, query[5].parse()?);
        let (goal, reference) = ((query[6].parse()?, query[7].parse()?), query[8]);
        let began = Instant::now();
        let mut path = entry::get_path(search, start, goal);
        let took = began.elapsed().as_nanos();
        // The protocol has no points for a start that is the goal.
        if start == goal && path == [start] {
            path.clear();
        }
        let step = |pair: &[Point]| {
            f64::from(pair[0].0 - pair[1].0).hypot(f64::from(pair[0].1 - pair[1].1))
        };
        let (size, length) =
            (path.len(), path.windows(2).map(step).fold(0.0, |sum, step| sum + step));
        let values = entry::get_counters(search).into_iter().map(|(_, value)| format!(",{value}"));
        let times = format!("{took},{took},{took}{}", values.collect::<String>());
        writeln!(results, "{map},{scenario},{number},{size},{length:.9},{reference},{times}")?;
        // The word "valid" is only a placeholder: subgoal judges the points itself.
        if let Some(out) = &mut out {
            writeln!(out, "{}valid {size} {}{length:.5}", text(&[start, goal]), text(&path))?;
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (flag, map, scenario) = match &arguments[..] {
        [flag, map, scenario] if ["-pre", "-run", "-check", "-full"].contains(&&flag[..]) => {
            (flag, map, scenario)
        }
        _ => return Err("expected -pre MAP none, or -run, -check or -full MAP SCENARIO".into()),
    };
    let out: Box<dyn Write> = match is_asked_for("GPPC_REDIRECT_OUTPUT") {
        true => Box::new(LineWriter::new(File::create("run.stdout")?)),
        false => Box::new(io::stdout()),
    };
    let words = fs::read_to_string(map)?;
    let words: Vec<&str> = words.split_whitespace().collect();
    let rows = words.get(7..).ok_or("the map has no header")?;
    let (height, width) = (words[3].parse()?, words[5].parse()?);
    let bits: Vec<bool> = rows.concat().chars().map(|cell| ".GS".contains(cell)).collect();
    let stem = Path::new(map).file_stem().unwrap_or_default().to_string_lossy();
    let index_file = Path::new("index_data").join(format!("entry-{stem}"));
    if flag == "-pre" || flag == "-full" {
        entry::preprocess_map(&bits, width, height, &index_file);
    }
    if flag != "-pre" {
        let mut search = entry::prepare_for_search(&bits, width, height, &index_file);
        note_memory(">")?;
        run_queries(&mut search, map, scenario, (flag == "-check").then_some(out))?;
        note_memory(">>")?;
    }
    Ok(())
}
