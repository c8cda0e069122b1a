//! `subgoal inspect`: what an entry builds for a map.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use gppc::Inspection;
use harness::display::grouped;
use harness::draw;
use serde_json::{Map, Value};

use super::options::{EntryArgs, MapArgs};
use super::table::{TextTable, figure};
use super::tracks::{Listed, TrackName, on_track};
use super::{Outcome, output};

const EXAMPLES: &str = "\
Examples:
  subgoal inspect arena.map --entry sg --svg subgoals.svg
  subgoal inspect arena.map --entry ch-sg --json";

/// Show the graph and the index that an entry builds for a map
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A map file, or a dynamic scenario for its first map
    map: PathBuf,
    #[command(flatten)]
    entry: EntryArgs,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
    /// Draw the map with the graph
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    maps: MapArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    args.svg.iter().try_for_each(|out| output::refuse_overwriting_map(out, &args.map))?;
    let suggested = TrackName::of_map(&args.map);
    on_track!(args.maps.track(args.entry.entry.as_deref(), suggested)?, T => inspect::<T>(&args))
}

fn inspect<T: Listed>(args: &Args) -> Outcome {
    let map = args.maps.read::<T>(&args.map)?;
    let entry = args.entry.make::<T>(&map)?;
    let began = Instant::now();
    let prepared = args.entry.prepare(&entry, &map)?;
    let seconds = began.elapsed().as_secs_f64();
    let mut inspection = Inspection::default();
    inspection.wants_drawing = args.svg.is_some();
    prepared.inspect(&mut inspection);
    if let Some(file) = &args.svg {
        output::write_file(file, draw::graph::<T>(&map, &inspection))?;
    }

    let mut facts: Vec<(&str, Value)> = vec![("track", T::NAME.into())];
    if let Some(grid) = T::grid(&map) {
        facts.extend([("width", grid.width().into()), ("height", grid.height().into())]);
    }
    facts.extend([("vertices", inspection.vertices.into()), ("edges", inspection.edges.into())]);
    facts.extend(inspection.details.iter().map(|&(name, number)| (name, number.into())));
    facts.extend([("index_bytes", prepared.bytes().into()), ("ready_s", seconds.into())]);
    if args.json {
        let facts = [("entry", entry.spec().into())].into_iter().chain(facts);
        let object: Map<_, _> = facts.map(|(name, value)| (name.to_owned(), value)).collect();
        output::print(format_args!("{:#}", Value::Object(object)))?;
    } else {
        let mut table = TextTable::new(1, &["entry", entry.spec()]);
        for (name, value) in facts {
            let number = || value.as_u64().map_or_else(|| figure(value.as_f64()), grouped);
            table.row(&[name.to_owned(), value.as_str().map_or_else(number, str::to_owned)]);
        }
        output::print(table)?;
    }
    Ok(ExitCode::SUCCESS)
}
