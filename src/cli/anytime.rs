//! `subgoal anytime`: how soon the anytime search has a path of each quality.
//!
//! This is Experiment 4 of Shen, Cheema, Harabor and Stuckey, *Fast Optimal and Bounded Suboptimal
//! Euclidean Pathfinding*.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use gppc::anyangle::{AnyAngle, Point, Terrain};
use gppc::formats::Query;
use gppc::{Guarantee, MapOptions, Result, Track};
use harness::display::grouped;
use harness::input::{self, Problem};
use harness::judge::{Answer, Author, Judge};
use harness::report::plot_times;
use serde::Serialize;
use subgoal::{Anytime, AnytimeSearch};

use super::options::GridArgs;
use super::table::{TextTable, figure};
use super::{BAD_INPUT, Outcome, output, progress};

/// A milestone is reached by the first path within its factor of the shortest. `None` stands for
/// the end of the search.
const MILESTONES: [(&str, Option<f64>); 6] = [
    ("first path", Some(f64::INFINITY)),
    ("within 10%", Some(1.1)),
    ("within 5%", Some(1.05)),
    ("within 1%", Some(1.01)),
    ("shortest", Some(1.0)),
    ("proven shortest", None),
];

const EXAMPLES: &str = "\
Examples:
  subgoal anytime arena.map.scen
  subgoal anytime maps/ --sample 200 --svg anytime.svg";

/// Time how soon the any-angle anytime search has a path of each quality
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// An any-angle scenario, a map with one beside it, a folder or an archive
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// A folder or archive in which to look for maps; repeatable
    #[arg(long = "maps", value_name = "DIR")]
    map_folders: Vec<PathBuf>,
    /// Take N evenly spaced queries of each scenario
    #[arg(long, value_name = "N")]
    sample: Option<NonZeroUsize>,
    /// Print the rows as a JSON list, in place of the table
    #[arg(long)]
    json: bool,
    /// Plot the time to each quality against the length of the path
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    grid: GridArgs,
}

/// The paths that the search of one query found.
struct Improvements {
    /// The time and the length of each path, ever shorter.
    paths: Vec<(Duration, f64)>,
    total: Duration,
}

impl Improvements {
    fn optimum(&self) -> f64 {
        self.paths[self.paths.len() - 1].1
    }

    /// The microseconds until a milestone, and the length over the optimum by then.
    fn at(&self, factor: Option<f64>) -> (f64, f64) {
        let allowed = |factor| self.optimum() * factor * (1.0 + AnyAngle::TOLERANCE);
        let first =
            factor.and_then(|factor| self.paths.iter().find(|path| path.1 <= allowed(factor)));
        let (time, length) = first.copied().unwrap_or((self.total, self.optimum()));
        (time.as_nanos() as f64 / 1e3, length / self.optimum())
    }
}

#[derive(Serialize)]
struct Row {
    quality: &'static str,
    queries: usize,
    mean_us: f64,
    median_us: f64,
    mean_ratio: f64,
}

impl Row {
    fn new((quality, factor): (&'static str, Option<f64>), searches: &[Improvements]) -> Row {
        let (mut times, ratios): (Vec<f64>, Vec<f64>) =
            searches.iter().map(|search| search.at(factor)).unzip();
        times.sort_by(f64::total_cmp);
        let queries = searches.len();
        let [mean_us, mean_ratio] =
            [&times, &ratios].map(|all| all.iter().sum::<f64>() / queries as f64);
        Row { quality, queries, mean_us, median_us: times[(queries - 1) / 2], mean_ratio }
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let scratch = super::scratch_folder()?;
    let inputs = input::gather(&args.inputs, &args.map_folders, scratch.path());
    inputs.warnings.iter().for_each(output::warn);
    inputs.errors.iter().for_each(output::error);
    if !inputs.errors.is_empty() {
        return Ok(ExitCode::from(BAD_INPUT));
    }
    let mut searches = Vec::new();
    for problem in &inputs.problems {
        args.svg
            .iter()
            .try_for_each(|out| output::refuse_overwriting_map(out, problem.map_path()))?;
        if !args.measure(problem, &mut searches)? {
            return Ok(ExitCode::FAILURE);
        }
    }
    if searches.is_empty() {
        return Err("no query has a path to improve".into());
    }
    args.present(&searches)
}

impl Args {
    /// Adds a scenario's searches. Returns whether every path was valid, and every last one shortest.
    fn measure(&self, problem: &Problem, searches: &mut Vec<Improvements>) -> Result<bool> {
        let (mut options, mut warnings) = (MapOptions::default(), Vec::new());
        self.grid.apply(&mut options);
        let map = problem.read_map::<AnyAngle>(&options, &mut warnings)?;
        let mut scenario = problem.read_scenario::<AnyAngle>(&map)?;
        warnings.iter().chain(&scenario.warnings).for_each(output::warn);
        scenario.sample(self.sample.map_or(usize::MAX, usize::from));
        let anytime = progress::show("preprocessing", || Anytime::new(map.clone()))?;
        let (mut search, queries) = (anytime.search(), scenario.queries());
        // The first call makes the search's state, which is no part of a query.
        queries.iter().take(1).try_for_each(|query| search.begin(query.start, query.goal))?;
        let mut answers = Vec::new();
        for query in queries {
            let (found, answer) = follow(&mut search, &map, query)?;
            searches.extend((!found.paths.is_empty()).then_some(found));
            answers.push(answer);
        }
        let (mut judge, name) = (Judge::new(&map, &scenario), problem.scenario_label());
        let verdicts = judge.verdicts(&answers, Guarantee::Optimal);
        judge.warning().iter().for_each(|text| output::warn(format_args!("{name}: {text}")));
        let fault =
            queries.iter().zip(verdicts).find_map(|(query, v)| Some((query.line, v.fault?)));
        fault.inspect(|(line, fault)| output::error(format_args!("{name}:{line}: {fault}")));
        Ok(fault.is_none())
    }

    fn present(&self, searches: &[Improvements]) -> Outcome {
        let caption = format!("Queries with a path: {}", grouped(searches.len() as u64));
        if let Some(file) = &self.svg {
            let times = |factor| searches.iter().map(|c| (c.optimum(), c.at(factor).0)).collect();
            let series = MILESTONES.map(|(quality, factor)| (quality, times(factor)));
            let svg = plot_times("Anytime search: time to each quality", &caption, &series);
            output::write_file(file, svg.unwrap_or_default())?;
        }
        let rows = MILESTONES.map(|milestone| Row::new(milestone, searches));
        let mut table = TextTable::new(1, &["Quality", "Mean µs", "Median µs", "Mean ratio"]);
        for Row { quality, mean_us, median_us, mean_ratio, .. } in &rows {
            table.row(&[
                *quality,
                &figure(*mean_us),
                &figure(*median_us),
                &format!("{mean_ratio:.4}"),
            ]);
        }
        output::print(match self.json {
            true => serde_json::to_string_pretty(&rows)?,
            false => format!("{caption}\n{table}"),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}

/// Runs a query to its end. The answer is the last path's, or the first invalid one's.
fn follow(
    search: &mut AnytimeSearch,
    map: &Terrain,
    query: &Query<Point>,
) -> Result<(Improvements, Answer)> {
    // Paths are only copied until the search has ended, as checking them would cool its caches.
    let (mut found, mut path) = (Vec::new(), Vec::with_capacity(256));
    let (mut total, mut began) = (Duration::ZERO, Instant::now());
    search.begin(query.start, query.goal)?;
    while search.improve(&mut path) {
        total += began.elapsed();
        found.push((total, path.clone()));
        began = Instant::now();
    }
    total += began.elapsed();
    let check = |path: &[Point]| Answer::check::<AnyAngle>(map, query, path, Author::Ours);
    let invalid =
        found.iter().map(|(_, path)| check(path)).find(|a| matches!(a, Answer::Invalid(_)));
    let paths =
        found.iter().map(|(time, path)| (*time, AnyAngle::path_length(map, path))).collect();
    Ok((Improvements { paths, total }, invalid.unwrap_or_else(|| check(&path))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_milestone_is_reached_by_the_first_path_that_is_short_enough() {
        let paths = [(1, 200.0), (2, 104.0), (4, 100.5), (8, 100.0)];
        let paths = paths.map(|(micros, length)| (Duration::from_micros(micros), length)).into();
        let found = Improvements { paths, total: Duration::from_micros(16) };
        let reached = MILESTONES.map(|(_, factor)| found.at(factor));
        assert_eq!(reached.map(|(micros, _)| micros), [1.0, 2.0, 2.0, 4.0, 8.0, 16.0]);
        assert_eq!(reached.map(|(_, ratio)| ratio), [2.0, 1.04, 1.04, 1.005, 1.0, 1.0]);
    }
}
