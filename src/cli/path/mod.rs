//! `subgoal path`: one query.

mod optimum;
mod printed;
mod reply;
mod units;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use gppc::formats::text::Text;
use gppc::formats::{MapFile, Query, Replay, Scenario, Unusable};
use gppc::{Error, Guarantee, Result, Track};
use harness::judge::{Answer, Fault};
use harness::{draw, input, runner};

use self::printed::Measures;
use self::reply::Reply;
use self::units::{Ends, Units};
use super::options::{EntryArgs, MapArgs};
use super::table::figure;
use super::tracks::{self, Listed, TrackName, on_track};
use super::{Outcome, output, progress};

const EXAMPLES: &str = "\
Examples:
  subgoal path arena.map 1,11 40,35
  subgoal path arena.map 1,11 40,35 --entry polyanya --svg path.svg
  subgoal path arena.map '1 11' '40 35' --entry exec:mine/run
  subgoal path arena.map 1,11 40,35 --entry astar --trace astar.trace.json
  subgoal path arena.map 5,11,0 40,35,4 --entry lattice-astar --json
  subgoal path depot.yaml 2.5,3,0 14,8.5 --mprim diff.json --footprint 0.3 --svg path.svg";

/// Find one path, with its time and expansions
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A map file, or a dynamic scenario for its first map
    map: PathBuf,
    /// X,Y from the top left, or X,Y,HEADING on a lattice; on a ROS map, metres and radians in its
    /// frame [default: that of an SBPL environment]
    #[arg(allow_hyphen_values = true, requires = "goal")]
    start: Option<String>,
    /// Written like the start. On a lattice, X,Y alone leaves the heading open
    #[arg(allow_hyphen_values = true)]
    goal: Option<String>,
    /// Ask query N, from 0, of a dynamic scenario, after its earlier queries and changes
    #[arg(long, value_name = "N", conflicts_with = "start")]
    query: Option<usize>,
    /// Take and give cells and heading numbers, even on a ROS map
    #[arg(long)]
    cells: bool,
    #[command(flatten)]
    entry: EntryArgs,
    /// Take the wrong path that a run kept in this file of its queries/, and ask no entry
    #[arg(long, value_name = "FILE", conflicts_with_all = ["entry", "index"])]
    kept: Option<PathBuf>,
    /// Print `length`, `path`, `optimum`, `optimal_path`, `time_us` and `expansions` as JSON, and on
    /// a lattice `distance`, `cost` and `poses`
    #[arg(long)]
    json: bool,
    /// Draw the map with the path, even an invalid one, and the optimum if that is shorter
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Write the search for the Posthoc viewer, which opens files named *.trace.json
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    maps: MapArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    // Only a map within an archive needs it.
    let scratch = (!args.map.exists()).then(super::scratch_folder).transpose()?;
    let located = scratch.as_ref().map(|scratch| input::locate(&args.map, scratch.path()));
    let map = located.transpose()?.unwrap_or_else(|| args.map.clone());
    for out in args.svg.iter().chain(&args.trace) {
        output::refuse_overwriting_map(out, &map)?;
    }
    let axes = args.start.as_deref().and_then(units::numbers).map(|start| start.len());
    let suits = |track| match args.query {
        Some(_) => on_track!(track, T => T::MAP_CHANGES),
        None => Some(on_track!(track, T => T::AXES.len())) == axes,
    };
    let suggested = TrackName::of_map(&map).or_else(|| TrackName::find(suits));
    on_track!(args.maps.track(args.entry.entry.as_deref(), suggested)?, T => answer::<T>(&args, &map))
}

fn answer<T: Listed>(args: &Args, map_path: &Path) -> Outcome {
    if args.query.is_some() && !T::MAP_CHANGES {
        let remedy = "give a start and a goal";
        return Err(Error::Spec(format!(
            "--query is for the dynamic track; on the {} track, {remedy}",
            T::NAME
        ))
        .into());
    }
    let file = MapFile::read(map_path)?;
    let map = args.maps.parse::<T>(&file)?;
    let (units, scenarios) = match args.query {
        Some(number) => {
            (Units { map: &map, frame: None }, vec![leading_up_to(number, map_path, &map)?])
        }
        None => args.between_points::<T>(&file, &map)?,
    };
    let (name, guarantee, replies) = args.ask((&map, map_path), &scenarios)?;
    let start = reply::last_query(&scenarios[0]).start;
    let reply = match replies {
        Ok(replies) => Reply::cheapest(replies, &map, start),
        Err(cause) => {
            output::error(format_args!("{name} failed: {cause}"));
            return Ok(ExitCode::FAILURE);
        }
    };
    let mut changing = Replay::<T>::new(&map, scenarios[0].changes());
    let units = Units { map: changing.map_at(scenarios[0].queries().len() - 1), ..units };
    let answer = reply.check(units.map, start);
    let goals = Vec::from_iter(scenarios.iter().map(|scenario| reply::last_query(scenario).goal));
    let shorter = match guarantee {
        Guarantee::Optimal => Vec::new(),
        _ => optimum::shorter_path::<T>(units.map, (start, &goals), answer)?,
    };
    args.present(&name, &units, start, (&reply, answer), &shorter)
}

/// A dynamic scenario, cut short after the query with this number.
fn leading_up_to<T: Track>(number: usize, file: &Path, map: &T::Map) -> Result<Scenario<T>> {
    // A run with --skip-blocked is replayed too, so another query's blocked end is no error.
    let whole = Scenario::<T>::parse(&Text::read(file)?, map, &|_| true, Unusable::CarryOn)?;
    let place = whole.queries().iter().position(|query| query.id as usize == number);
    let place = place.ok_or_else(|| {
        let count = whole.queries().len() + whole.skipped.len();
        Error::Input(match number < count {
            true => format!("query {number} has an end that is off the map"),
            false => {
                format!("there is no query {number}: the scenario has {count}, numbered from 0")
            }
        })
    })?;
    Ok(whole.first_queries(place + 1))
}

/// The user's units, and a scenario for each goal that would do.
type Question<'a, T> = (Units<'a, T>, Vec<Scenario<T>>);
/// Who was asked, what it can be trusted for, and a reply for each scenario or else how it failed.
type Replies<T> = (String, Guarantee, Result<Vec<Reply<T>>, String>);

impl Args {
    fn between_points<'a, T: Track>(
        &self,
        file: &MapFile,
        map: &'a T::Map,
    ) -> Result<Question<'a, T>> {
        let read = file.has_frame().then(|| file.parse(&self.maps.options(), &mut Vec::new()));
        let (frame, own_query) =
            read.transpose()?.map_or((None, None), |own| (own.frame, own.query));
        let mut units = Units { map, frame };
        let [start, goal] = match (&self.start, &self.goal, own_query) {
            (Some(start), Some(goal), _) => {
                units.frame = frame.filter(|frame| frame.is_y_up() && !self.cells);
                [units.parse("start", start)?, units.parse("goal", goal)?]
            }
            (_, _, Some(ends)) if frame.is_some() => {
                ends.map(|end| [end.x, end.y, end.yaw][..T::AXES.len()].to_vec())
            }
            (_, _, Some(ends)) => {
                ends.map(|end| [end.x.floor(), end.y.floor(), 0.0][..T::AXES.len()].to_vec())
            }
            _ => return Err(Error::Point("give a start and a goal after the map".to_owned())),
        };
        let is_outside = self.kept.is_some()
            || self.entry.entry.as_deref().and_then(tracks::executable).is_some();
        let ends = if is_outside { Ends::ByTheRules } else { Ends::AsGiven };
        let points = |role, numbers: &[f64]| {
            let found = units.points(role, numbers, ends);
            found.map_err(|cause| {
                self.blame_unknown::<T>(cause, file, |map| {
                    Units::<T> { map, ..units }.points(role, numbers, ends).is_ok()
                })
            })
        };
        let (starts, goals) = (points("start", &start)?, points("goal", &goal)?);
        let as_given = [("start", &start), ("goal", &goal)]
            .map(|(role, at)| units.points(role, at, Ends::AsGiven).ok());
        if as_given[0].as_ref() != Some(&starts) || as_given[1].as_ref() != Some(&goals) {
            output::warn(
                "a start-kit takes only corners, so each end is moved to its cell's top left one",
            );
        }
        let start = starts[0];
        units.frame = units.frame.filter(|_| !self.cells);
        let scenario = |goal| Scenario::new(vec![Query::new(start, goal, None)]);
        Ok((units, goals.into_iter().map(scenario).collect()))
    }

    /// Adds the way out to the error about an end that would fit if unknown cells were free.
    fn blame_unknown<T: Track>(
        &self,
        cause: Error,
        file: &MapFile,
        fits: impl Fn(&T::Map) -> bool,
    ) -> Error {
        let mut options = self.maps.options();
        options.unknown_is_free = true;
        match T::parse_map(file, &options, &mut Vec::new()).is_ok_and(|map| fits(&map)) {
            true => Error::Point(format!(
                "{cause}; that cell is unknown, not occupied: plan through such cells with --unknown free"
            )),
            false => cause,
        }
    }

    fn ask<T: Listed>(
        &self,
        (map, map_path): (&T::Map, &Path),
        scenarios: &[Scenario<T>],
    ) -> Result<Replies<T>> {
        if let Some(file) = &self.kept {
            let reply = reply::kept(file, reply::last_query(&scenarios[0]), self.query)?;
            return Ok(("the run".to_owned(), Guarantee::None, Ok(vec![reply])));
        }
        let spec = self.entry.entry.as_deref();
        if let Some((spec, program)) = spec.zip(spec.and_then(tracks::executable)) {
            if self.entry.index.is_some() {
                return Err(Error::Spec("--index is for built-in entries".to_owned()));
            }
            if self.maps.options().join {
                return Err(Error::Spec("--join is for built-in entries".to_owned()));
            }
            runner::stop_on_signals();
            let reply = reply::of_executable(&program, (map, map_path), &scenarios[0])?;
            return Ok((spec.to_owned(), Guarantee::None, reply.map(|reply| vec![reply])));
        }
        let entry = match self.entry.is_unspecified() {
            true => tracks::make::<T>(T::FOR_ONE_QUERY)?,
            false => self.entry.make::<T>(map)?,
        };
        let mut searcher = self.entry.prepare(&entry, map)?.searcher();
        let ask =
            |scenario| reply::of_searcher(&mut searcher, (map, scenario), self.trace.is_some());
        let replies =
            progress::show("searching", || scenarios.iter().map(ask).collect::<Result<_>>())?;
        Ok((entry.spec().to_owned(), entry.guarantee(), Ok(replies)))
    }

    fn present<T: Track>(
        &self,
        name: &str,
        units: &Units<T>,
        start: T::Point,
        (reply, answer): (&Reply<T>, Answer),
        shorter: &[T::Point],
    ) -> Outcome {
        let Reply { goal, ref path, time, expansions, .. } = *reply;
        let optimum = (!shorter.is_empty()).then(|| Measures::new(units, shorter));
        let is_empty = matches!(answer, Answer::NoPath | Answer::Invalid(Fault::Missed));
        let path = if is_empty { &[] } else { &path[..] };
        let fault = if let Answer::Invalid(fault) = answer { Some(fault) } else { None };
        let found = (!is_empty).then(|| Measures::new(units, path));
        if let Some(file) = &self.svg {
            let ends = [start, goal].map(|end| units.coordinates(end));
            let length = found.as_ref().map(|found| found.length);
            let unit = if units.frame.is_some() { " m" } else { "" };
            let optimum = optimum.as_ref().map(|optimum| optimum.length);
            let key = draw::Key { ends, length, optimum, unit, fault };
            output::write_file(
                file,
                draw::path::<T>(units.map, (start, goal), [path, shorter], &key),
            )?;
        }
        if let Some(file) = &self.trace {
            write_trace(file, units.map, start, reply)?;
        }
        if let Some(fault) = fault {
            let culprits = fault.name_culprits::<T>(path);
            output::error(format_args!("{name} returned an invalid path: {fault}{culprits}"));
            return Ok(ExitCode::FAILURE);
        }
        let micros = time.as_nanos() as f64 / 1e3;
        if self.json {
            let mut json = printed::to_json(name, units, found, [path, shorter]);
            (json["time_us"], json["expansions"]) = (micros.into(), expansions.into());
            output::print(json)?;
        } else {
            let costs = found.as_ref().zip(optimum).map(|(found, least)| (found.cost, least.cost));
            let text = found.map(|found| printed::to_text(units, found, path));
            output::print(text.as_deref().unwrap_or("no path"))?;
            // Scripts read standard output line by line, and expect the same from every run.
            let expanded =
                expansions.map_or(String::new(), |count| format!(", expansions {count}"));
            output::note(format_args!("time {} µs{expanded}", figure(micros)));
            if let Some((cost, least)) = costs {
                let excess = figure((cost / least - 1.0) * 100.0);
                output::note(format_args!("optimum {least:.6}; this path exceeds it by {excess}%"));
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn write_trace<T: Track>(
    file: &Path,
    map: &T::Map,
    start: T::Point,
    reply: &Reply<T>,
) -> Result<()> {
    let ends = [start, reply.goal].map(|end| T::trace(map, &[end])[0]);
    let mut text = Vec::new();
    let side = T::grid(map).map_or(0, |grid| grid.width().max(grid.height()));
    draw::write_search_trace(ends, &reply.trace, &T::trace(map, &reply.path), side, &mut text)?;
    output::write_file(file, text)?;
    if reply.trace.is_empty() {
        output::note("no expansion was traced, so the trace holds only the ends and the path");
    }
    if !file.to_string_lossy().ends_with(".trace.json") {
        output::warn("Posthoc opens the trace only if its name ends in .trace.json");
    }
    Ok(())
}
