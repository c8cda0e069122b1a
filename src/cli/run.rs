//! `subgoal run`: preprocess, time and validate.

use std::collections::BTreeSet;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use gppc::{Result, Track};
use harness::display::{operand, shell_command};
use harness::input::{self, Problem};
use harness::report::{self, Report};
use harness::results::{Folder, Row, Shard, Status, whole_row};
use harness::runner::{self, Contender, Plan, Settings};

use super::options::MapArgs;
use super::tracks::{self, Listed, executable, on_track};
use super::{BAD_INPUT, Outcome, breakdown, output, progress, slurm};

/// Where runs without `--out` keep their numbered folders, and the indexes that they share.
const DEFAULT_FOLDER: &str = "subgoal-results";

const EXAMPLES: &str = "\
Examples:
  subgoal run gppc-2014/ --entry ch-sg --out results/ch-sg
  subgoal run dao-scen.zip --maps dao-map.zip --sample 100 --entry astar --entry hl-sg
  subgoal run arena.map --entry exec:mine --baseline ch-sg --repeat 3 --time-limit 600
  subgoal run doors.scen --baseline dynamic-jps --entry dynamic-sg --entry exec:lib/libGPPCentry.so
  subgoal run gppc-2014/ --entry astar --out big --slurm 16 -- --partition short --exclusive

After a kill or Ctrl-C, the same command resumes.";

/// Preprocess maps, time their queries and validate every path
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A scenario, a map with its scenario beside it, a folder or an archive
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// NAME[:KEY=VALUE,...], exec:DIR[:KEY=VALUE,...] of a folder with an entry.toml, or exec:PATH
    /// of a start-kit's executable or library; repeatable [default: hl-sg, or that of the scenarios' track]
    #[arg(long = "entry", short, value_name = "SPEC")]
    entries: Vec<String>,
    /// The result folder [default: subgoal-results/run-N]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// A folder or archive in which to look for maps; repeatable
    #[arg(long = "maps", value_name = "DIR")]
    map_folders: Vec<PathBuf>,
    /// Print the rows as a JSON list, in place of the tables
    #[arg(long)]
    json: bool,
    /// Show no progress, and no advice on timings
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    measuring: Measuring,
    #[command(flatten)]
    maps: MapArgs,
    /// Do only share I of N, from 1/N to N/N; `subgoal report` merges the folders
    #[arg(long, value_name = "I/N", conflicts_with = "shards", help_heading = "Clusters")]
    shard: Option<Shard>,
    #[command(flatten)]
    slurm: slurm::Args,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Measuring")]
struct Measuring {
    /// Take N evenly spaced queries of each scenario
    #[arg(long, value_name = "N")]
    sample: Option<NonZeroUsize>,
    /// Leave out the queries whose start or goal is blocked, and count them
    #[arg(long)]
    skip_blocked: bool,
    /// Time N passes, the entries taking turns; report the median and the spread
    #[arg(long, value_name = "N", default_value = "1")]
    repeat: NonZeroU32,
    /// Run this entry too, and give the others' speed-up over it, map by map
    #[arg(long, value_name = "SPEC")]
    baseline: Option<String>,
    /// Time the built-in entries in a start-kit's loop, as exec: entries are. RUN is the kit's
    /// executable, built with subgoal's Entry.cpp
    #[arg(long, value_name = "RUN", conflicts_with = "profile")]
    kit: Option<PathBuf>,
    /// Add a pass that counts expansions and times connecting, searching and refining
    #[arg(long)]
    profile: bool,
    /// Stop any process of an entry that runs for longer
    #[arg(long, value_name = "SECONDS", value_parser = positive)]
    time_limit: Option<f64>,
    /// Stop any process of an entry that holds more memory
    #[arg(long, value_name = "MB", value_parser = positive)]
    memory_limit: Option<f64>,
    /// Run N scenarios at once, which makes the times less reliable
    #[arg(long, short, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Keep indexes here, and reuse those that are valid [default: indexes/ beside the results]
    #[arg(long, value_name = "DIR")]
    indexes: Option<PathBuf>,
    /// Build and time every index afresh, and run again the rows of a script that declares no files
    #[arg(long)]
    rebuild: bool,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&number| number > 0.0 && number < 1e12).ok_or("give a number above 0")
}

pub(super) fn run(args: Args) -> Outcome {
    let specs = args.entries.iter().chain(&args.measuring.baseline);
    let built_in = specs.clone().find(|spec| executable(spec).is_none()).map(String::as_str);
    // A misspelt entry is refused before any archive is unpacked.
    let tracks = specs.map(|spec| tracks::of_any_entry(spec)).collect::<Result<Vec<_>>>()?;
    let scratch = super::scratch_folder()?;
    runner::stop_on_signals();
    let inputs = input::gather(&args.inputs, &args.map_folders, scratch.path());
    inputs.warnings.iter().for_each(output::warn);
    inputs.errors.iter().for_each(output::error);
    if inputs.problems.is_empty() {
        return Ok(ExitCode::from(BAD_INPUT));
    }
    let mut suggestions = inputs.problems.iter().map(Problem::suggested_track);
    let unanimous = suggestions.next().filter(|&first| suggestions.all(|track| track == first));
    let track = args.maps.track(built_in, tracks.into_iter().flatten().next().or(unanimous))?;
    on_track!(track, T => run_on::<T>(&args, inputs.problems, inputs.errors.len()))
}

fn run_on<T: Listed>(args: &Args, problems: Vec<Problem>, unusable: usize) -> Outcome {
    let plan = Plan::new(args.contenders::<T>()?, problems, args.settings())?;
    plan.warnings().iter().for_each(output::warn);
    plan.errors().iter().for_each(output::error);
    let unusable = unusable + plan.errors().len();
    if plan.scenarios() == 0 {
        return Ok(ExitCode::from(BAD_INPUT));
    }
    let out = match &args.out {
        Some(out) => args.slurm.shard_folder(out).unwrap_or_else(|| out.clone()),
        None => default_folder("run", |folder| plan.can_resume(folder)),
    };
    let mut rows = Vec::new();
    if args.slurm.is_to_submit() {
        args.slurm.submit(plan.manifest(), &out)?;
    } else {
        rows = progress::run(&plan, &out, args.quiet)?;
        args.present(&plan, &out, &rows)?;
    }
    if unusable > 0 {
        return Err(format!("{unusable} of the inputs could not be used; see above").into());
    }
    Ok(status(&rows))
}

/// Success if every answer kept its entry's guarantee.
pub(super) fn status(rows: &[Row]) -> ExitCode {
    ExitCode::from(u8::from(rows.iter().any(|row| row.status != Status::Ok)))
}

/// Prints the table that compares the entries in a result folder.
pub(super) fn print_summary(out: &Path) -> Result<Report, Box<dyn std::error::Error>> {
    let report = Report::read(&[out.to_owned()])?;
    // A shard alone would be told that the others are missing.
    if Folder::open(out)?.manifest().shard.is_none() {
        let advice = report::advice(report.rows());
        report.warnings().iter().filter(|text| !advice.contains(text)).for_each(output::warn);
    }
    output::print(report.summary().trim_end())?;
    Ok(report)
}

impl Args {
    /// The entries in the user's order, but with the baseline first.
    fn contenders<T: Listed>(&self) -> Result<Vec<Contender<T>>> {
        let built_in = |entry| match &self.measuring.kit {
            Some(kit) => Contender::in_kit(entry, kit),
            None => Ok(Contender::from(entry)),
        };
        let make = |spec: &String| match executable(spec) {
            Some(path) => Contender::executable(&path),
            None => tracks::make::<T>(spec).and_then(built_in),
        };
        let mut all = self.entries.iter().map(make).collect::<Result<Vec<_>>>()?;
        if all.is_empty() {
            all.push(built_in(tracks::make_or_default::<T>(None)?)?);
        }
        if let Some(baseline) = self.measuring.baseline.as_ref().map(make).transpose()? {
            all.retain(|contender| contender.spec() != baseline.spec());
            all.insert(0, baseline);
        }
        Ok(all)
    }

    fn settings(&self) -> Settings {
        let Measuring { sample, repeat, profile, time_limit, memory_limit, .. } = self.measuring;
        let shared = self.out.is_none().then(|| Path::new(DEFAULT_FOLDER).join("indexes"));
        let mut settings = Settings::default();
        settings.isolate = true;
        settings.map_options = self.maps.options();
        settings.sample = sample.map(usize::from);
        settings.skip_blocked = self.measuring.skip_blocked;
        settings.repeat = repeat.get();
        settings.profile = profile;
        settings.time_limit = time_limit.map(Duration::from_secs_f64);
        settings.memory_limit = memory_limit.map(|megabytes| (megabytes * 1e6) as u64);
        settings.shard = self.shard.or(self.slurm.shard());
        settings.jobs = self.measuring.jobs.get();
        settings.index_folder = self.measuring.indexes.clone().or(shared);
        settings.rebuild = self.measuring.rebuild;
        settings
    }

    fn present<T: Track>(&self, plan: &Plan<T>, out: &Path, rows: &[Row]) -> Outcome {
        let entries = &plan.manifest().entries;
        if self.json {
            output::print(serde_json::to_string_pretty(&Vec::from_iter(
                rows.iter().map(whole_row),
            ))?)?;
        } else if rows.is_empty() {
            output::note("there are more shards than rows, and this one has none");
        } else {
            let has_times = rows.iter().any(|row| row.mean_us.is_some());
            if has_times && entries.len() == 1 && (rows.len() > 1 || rows[0].skipped > 0) {
                output::print(format_args!("{}\n", breakdown::maps(rows)))?;
            }
            print_summary(out)?;
            let Measuring { repeat, profile, baseline, .. } = &self.measuring;
            let sections = [
                (repeat.get() > 1).then(|| breakdown::spread(entries, rows)),
                profile.then(|| breakdown::phases(entries, rows)),
                (baseline.is_some() && entries.len() > 1)
                    .then(|| breakdown::speed_ups(entries, rows)),
            ];
            sections
                .iter()
                .flatten()
                .flatten()
                .try_for_each(|text| output::print(format_args!("\n{text}")))?;
        }
        if self.quiet {
            // Advice may go unsaid, but not that a figure is in doubt.
            let doubted =
                rows.iter().filter(|row| row.status == Status::Ok && !row.message.is_empty());
            let doubts = doubted.map(|row| format!("{}: {}", row.entry, row.message));
            BTreeSet::from_iter(doubts).iter().for_each(output::warn);
        } else {
            report::advice(rows).iter().for_each(output::warn);
            let mut note = format!("the results are in {}", out.display());
            if rows.iter().any(|row| row.mean_us.is_some()) {
                note +=
                    &format!("; plot them with `subgoal report {}`", shell_command([operand(out)]));
            }
            output::note(note);
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// The numbered folder `NAME-N` in which a run was cut short, or else a new one.
pub(super) fn default_folder(name: &str, can_resume: impl Fn(&Path) -> bool) -> PathBuf {
    let numbered = |number: u64| Path::new(DEFAULT_FOLDER).join(format!("{name}-{number}"));
    let number_of = |item: std::fs::DirEntry| {
        item.file_name()
            .to_str()?
            .strip_prefix(name)?
            .strip_prefix('-')?
            .parse::<u32>()
            .ok()
            .map(u64::from)
    };
    // If this fails, so will the run, and it will say why.
    let _ = std::fs::create_dir_all(DEFAULT_FOLDER);
    let items = std::fs::read_dir(DEFAULT_FOLDER).into_iter().flatten().flatten();
    let taken: Vec<u64> = items.filter_map(number_of).collect();
    let unfinished = taken.iter().copied().filter(|&number| can_resume(&numbered(number)));
    let mut number = taken.iter().max().map_or(1, |last| last + 1);
    if let Some(unfinished) = unfinished.max() {
        return numbered(unfinished);
    }
    // Making the folder reserves it against a run that starts at the same moment.
    while std::fs::create_dir(numbered(number)).is_err() && numbered(number).exists() {
        number += 1;
    }
    numbered(number)
}
