//! `subgoal compare`: the change between two result folders.

use std::path::PathBuf;
use std::process::ExitCode;

use harness::compare::{Change, Changes, EntryChange, Figures, Verdict};
use harness::display::{grouped, wrapped};
use harness::report::count;

use super::table::{TextTable, figure};
use super::{Outcome, output};

const EXAMPLES: &str = "\
Examples:
  subgoal run maps/ --entry exec:mine --repeat 5 --out before
  subgoal run maps/ --entry exec:mine --repeat 5 --out after
  subgoal compare before after
  subgoal compare before after --fail-slower 15
  subgoal compare sweep sweep --pair astar astar:weight=2

Exit status:
  0  no entry got worse in a way named below
  1  an entry is wrong, fails where it did not, or is slower than --fail-slower allows
  2  bad usage or input, such as --fail-slower with results that were timed once";

/// Compare two result folders, query by query
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The results before the change: a result folder, or one that holds shards or several runs
    old: PathBuf,
    /// The results after it
    new: PathBuf,
    /// Exit with 1 if an entry's time over all maps rose by more than this, and more than the noise
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    fail_slower: Option<f64>,
    /// How far the machine's speed may drift between the two runs [default: 10, or 0 if each side
    /// holds several runs; more if an unchanged built-in entry shows more]
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    drift: Option<f64>,
    /// Compare these entries; repeatable [default: those of one name, and one that was renamed]
    #[arg(long = "pair", num_args = 2, value_names = ["OLD_ENTRY", "NEW_ENTRY"])]
    pairs: Vec<String>,
    /// Print the figures as a JSON list, in place of the tables
    #[arg(long)]
    json: bool,
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number.filter(|number| (0.0..1e9).contains(number)).ok_or("give a percentage, such as 10")
}

pub(super) fn run(args: Args) -> Outcome {
    let (pairs, _) = args.pairs.as_chunks();
    let Changes { entries, warnings } = Changes::read([&args.old, &args.new], pairs, args.drift)?;
    if args.json {
        output::print(serde_json::to_string_pretty(&entries)?)?;
    } else {
        let tables =
            entries.iter().filter_map(|entry| Some(tables(entry, entry.overall.as_ref()?)));
        output::print(String::from_iter(tables.chain(entries.iter().map(verdict))).trim_end())?;
    }
    warnings.iter().for_each(output::warn);
    let mut status = ExitCode::SUCCESS;
    for entry in &entries {
        let name = &entry.new_entry;
        let rise = entry.overall.as_ref().and_then(|all| all.time_us.percent);
        if entry.verdict == Verdict::WithinNoise
            && args.fail_slower.is_some_and(|limit| rise > Some(limit))
        {
            output::warn(format_args!(
                "the time of {name} rose past the limit, but not past the noise; repeat more, \
                 or on a quieter machine"
            ));
        }
        let limit = args.fail_slower.filter(|&limit| entry.is_slower_than(limit));
        let loss = limit.map(|limit| format!("slower by more than {limit}%, and than the noise"));
        for fault in entry.failures.iter().chain(&loss) {
            output::error(format_args!("{name}: {fault}"));
            status = ExitCode::FAILURE;
        }
    }
    let unknown = entries.iter().find(|entry| entry.verdict == Verdict::Unknown);
    match unknown.filter(|_| args.fail_slower.is_some() && status == ExitCode::SUCCESS) {
        Some(entry) => {
            Err(format!("--fail-slower cannot judge {}: {}", entry.new_entry, doubt(entry)).into())
        }
        None => Ok(status),
    }
}

fn title(entry: &EntryChange) -> String {
    match entry.old_entry == entry.new_entry {
        true => entry.new_entry.clone(),
        false => format!("{} → {}", entry.old_entry, entry.new_entry),
    }
}

/// The figures other than time: each with its heading, and the unit that it is shown in.
fn measures(figures: &Figures) -> Vec<(&str, Change, f64)> {
    let sizes = [
        ("Index MB", figures.index_bytes),
        ("Memory MB", figures.peak_rss_bytes),
        ("Added MB", figures.added_rss_bytes),
    ];
    let sizes = sizes.into_iter().filter_map(|(name, change)| Some((name, change?, 1e6)));
    let counters = figures.counters.iter().map(|(name, &change)| (name.as_str(), change, 1.0));
    let length = figures.length.map(|change| ("Length", change, 1.0));
    length.into_iter().chain(counters).chain(sizes).collect()
}

fn tables(entry: &EntryChange, overall: &Figures) -> String {
    let all = measures(overall);
    let mut times =
        TextTable::new(1, &["Map", "Queries", "Old µs", "New µs", "Change", "95% interval"]);
    let headings = all.iter().map(|(name, ..)| name.strip_suffix(" MB").unwrap_or(name));
    let mut others = TextTable::new(1, &Vec::from_iter(["Map"].into_iter().chain(headings)));
    let mut totals = TextTable::new(1, &["All maps", "Old", "New", "Change"]);
    let maps = entry.maps.iter().map(|(map, figures)| (map.as_str(), figures));
    let has_several = entry.maps.len() > 1;
    for (map, figures) in maps.clone().chain(has_several.then_some(("Geometric mean", overall))) {
        let Change { old, new, percent } = figures.time_us;
        let [map, queries] = [map.to_owned(), grouped(figures.queries)];
        times.row(&[map, queries, figure(old), figure(new), signed(percent), interval(figures)]);
    }
    for (map, figures) in maps {
        let own = measures(figures);
        let change = |name: &str| own.iter().find(|measure| measure.0 == name)?.1.percent;
        let changes = all.iter().map(|(name, ..)| signed(change(name)));
        others.row(&Vec::from_iter([map.to_owned()].into_iter().chain(changes)));
    }
    for &(name, Change { old, new, percent }, unit) in &all {
        totals.row(&[name.to_owned(), figure(old / unit), figure(new / unit), signed(percent)]);
    }
    let source = if entry.has_several_runs { "runs" } else { "passes" };
    let caption = format!(
        "{}: mean query time on {}, with intervals from the repeated {source}",
        title(entry),
        count(entry.maps.len(), "map", "maps")
    );
    let others = if has_several { others.folded(1, 1) + "\n\n" } else { String::new() };
    format!("{}{}\n\n{others}{}\n\n", wrapped(&caption), times.folded(1, 1), totals.folded(1, 1))
}

fn verdict(entry: &EntryChange) -> String {
    let mut text = format!("{}: ", title(entry));
    let drift = format!("{:.0}%", entry.drift_percent);
    let allowance = match &entry.drift_shown_by {
        Some(control) => {
            format!(", allowing {drift} for drift, as the unchanged {control} moved so far")
        }
        None if entry.drift_percent > 0.0 => {
            format!(", allowing {}% for drift between runs", entry.drift_percent)
        }
        None => String::new(),
    };
    let time = entry.overall.as_ref().map(|all| (signed(all.time_us.percent), interval(all)));
    let (change, interval) = time.unwrap_or_default();
    text += &match entry.verdict {
        Verdict::Failed => {
            format!("fails on {}.", count(entry.failures.len(), "scenario", "scenarios"))
        }
        Verdict::Unknown if change.is_empty() => format!("{}.", doubt(entry)),
        Verdict::Unknown => format!("time {change}, but {}.", doubt(entry)),
        Verdict::Faster => format!("faster. Time {change} ({interval}){allowance}."),
        Verdict::Slower => format!("slower. Time {change} ({interval}){allowance}."),
        Verdict::WithinNoise => format!("within the noise. Time {change} ({interval}){allowance}."),
    };
    if let Some(all) = entry.overall.as_ref().filter(|all| all.longer + all.shorter > 0) {
        let longer = count(all.longer as usize, "path is", "paths are");
        text += &format!(" {longer} longer, and {} shorter.", grouped(all.shorter));
    }
    wrapped(&text)
}

/// Why the verdict is unknown.
fn doubt(entry: &EntryChange) -> &'static str {
    match entry.overall.as_ref().map(|all| all.time_us) {
        None => "no query has a time on both sides",
        Some(time) if time.old == 0.0 || time.new == 0.0 => "a side has times of zero",
        Some(_) => "a side was timed once, so the noise is not known; run both with --repeat 5",
    }
}

fn interval(figures: &Figures) -> String {
    figures
        .time_interval_percent
        .map_or("-".to_owned(), |ends| ends.map(|end| signed(Some(end))).join(" to "))
}

/// Only no change at all is "0%".
fn signed(percent: Option<f64>) -> String {
    match percent {
        None => "-".to_owned(),
        Some(0.0) => "0%".to_owned(),
        Some(percent) if percent.abs() < 0.1 => format!("{percent:+.3}%"),
        Some(percent) if percent < 100.0 => format!("{percent:+.1}%"),
        Some(percent) => format!("+{}%", figure(percent)),
    }
}
