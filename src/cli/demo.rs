//! `subgoal demo`: a comparison that needs no files.

use std::fs;
use std::path::{Path, PathBuf};

use gppc::{Classic, formats};
use harness::generate::{self, Kind, Recipe};
use harness::input;
use harness::runner::{self, Contender, Plan, Settings};

use super::tracks;
use super::{Outcome, output, progress, report, run};

const ENTRIES: [&str; 7] = ["astar", "jps", "jps-plus", "sg", "2-sg", "ch-sg", "hl-sg"];
const SIDE: usize = 200;
const QUERIES: usize = 300;
const SEED: u64 = 1;

const EXAMPLES: &str = "\
Examples:
  subgoal demo
  subgoal demo --out demo    # then open demo/report.html";

/// Generate a few maps and compare several entries on them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder for the maps, the results and the report [default: subgoal-results/demo-N]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    runner::stop_on_signals();
    let scratch = super::scratch_folder()?;
    let out = args.out.unwrap_or_else(|| run::default_folder("demo", |_| false));
    let maps = out.join("demo-maps");
    fs::create_dir_all(&maps)
        .map_err(|cause| format!("{}: {cause}; choose another folder with --out", out.display()))?;
    let scenarios = Kind::ALL.iter().map(|&kind| write_problem(kind, &maps));
    let scenarios = scenarios.collect::<Result<Vec<_>, _>>()?;
    let inputs = input::gather(&scenarios, &[], scratch.path());
    if let Some(error) = inputs.errors.into_iter().next() {
        return Err(error.into());
    }
    let contenders = ENTRIES.iter().map(|name| tracks::make::<Classic>(name).map(Contender::from));
    let mut settings = Settings::default();
    settings.isolate = true;
    settings.index_folder = Some(scratch.path().join("indexes"));
    let plan = Plan::new(contenders.collect::<Result<_, _>>()?, inputs.problems, settings)?;

    let maps = scenarios.len();
    output::note(format_args!("{QUERIES} queries on each of {maps} generated {SIDE}x{SIDE} maps"));
    let rows = progress::run(&plan, &out, false)?;
    let comparison = run::print_summary(&out)?;
    harness::report::advice(&rows).iter().for_each(output::warn);
    report::write(comparison, &out)?;
    output::note(format_args!("open {} for the plots", out.join("report.html").display()));
    Ok(run::status(&rows))
}

/// Writes a map and its scenario, and returns the path of the latter.
fn write_problem(kind: Kind, folder: &Path) -> Result<PathBuf, Box<dyn std::error::Error>> {
    let map = Recipe::new(kind, SIDE, SIDE, SEED).map()?;
    let name = format!("{}.map", kind.name());
    let (mut map_text, mut scenario_text) = (Vec::new(), Vec::new());
    formats::write_map(&map, &mut map_text)?;
    generate::scenario::<Classic>(&map, QUERIES, SEED)?.write(&map, &name, &mut scenario_text)?;
    let scenario = folder.join(format!("{name}.scen"));
    output::write_file(&folder.join(name), map_text)?;
    output::write_file(&scenario, scenario_text)?;
    Ok(scenario)
}
