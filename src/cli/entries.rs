//! `subgoal entries`: the list of entries and their options.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use gppc::{OptionInfo, Result};
use serde_json::{Value, json};

use super::table::TextTable;
use super::tracks::{self, Listed, TrackName, on_track};
use super::{Outcome, output};

const EXAMPLES: &str = "\
Examples:
  subgoal entries
  subgoal entries ch-sg
  subgoal entries --track anyangle --json";

/// List the entries, with their guarantees and options
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Explain this entry's options
    name: Option<String>,
    /// List only this track
    #[arg(long, value_parser = tracks::parser())]
    track: Option<TrackName>,
    /// Print a JSON list
    #[arg(long)]
    json: bool,
}

struct Description {
    name: &'static str,
    track: &'static str,
    guarantee: String,
    summary: &'static str,
    options: &'static [OptionInfo],
}

pub(super) fn run(args: Args) -> Outcome {
    let mut all = Vec::new();
    for track in
        TrackName::ALL.iter().copied().filter(|&track| args.track.is_none_or(|only| only == track))
    {
        all.extend(on_track!(track, T => describe::<T>())?);
    }
    if let Some(name) = &args.name {
        let spec: gppc::Spec = name.parse()?;
        let names: Vec<&str> = all.iter().map(|entry| entry.name).collect();
        all.retain(|entry| entry.name == spec.name());
        if all.is_empty() {
            return Err(spec.unknown_entry(&names).into());
        }
    }
    // A script gets every column, and one line for each entry or option.
    let is_narrow = io::stdout().is_terminal();
    if args.json {
        output::print(format_args!("{:#}", all.iter().map(to_json).collect::<Value>()))?;
    } else if args.name.is_some() {
        all.iter().try_for_each(|entry| output::print(explain(entry, is_narrow)))?;
    } else {
        output::print(if is_narrow { narrow_overview(&all) } else { overview(&all) })?;
        output::note("`subgoal entries NAME` explains an entry's options");
    }
    Ok(ExitCode::SUCCESS)
}

fn describe<T: Listed>() -> Result<Vec<Description>> {
    let describe = |listing: gppc::Listing<T>| {
        Ok(Description {
            name: listing.name(),
            track: T::NAME,
            guarantee: T::entry(listing.name())?.guarantee().to_string(),
            summary: listing.summary(),
            options: listing.options(),
        })
    };
    T::listings().into_iter().map(describe).collect()
}

fn to_json(entry: &Description) -> Value {
    let option = |OptionInfo { name, values, default, help, .. }: &OptionInfo| json!({ "name": name, "values": values, "default": default, "help": help });
    json!({
        "name": entry.name,
        "track": entry.track,
        "guarantee": entry.guarantee,
        "summary": entry.summary,
        "options": entry.options.iter().map(option).collect::<Value>(),
    })
}

fn overview(all: &[Description]) -> TextTable {
    let mut table = TextTable::new(5, &["name", "track", "guarantee", "options", "summary"]);
    for entry in all {
        let options: Vec<&str> = entry.options.iter().map(|option| option.name).collect();
        table.row(&[entry.name, entry.track, &entry.guarantee, &options.join(" "), entry.summary]);
    }
    table
}

fn narrow_overview(all: &[Description]) -> TextTable {
    let mut table = TextTable::new(4, &["name", "track", "guarantee", "summary"]);
    all.iter()
        .for_each(|entry| table.row(&[entry.name, entry.track, &entry.guarantee, entry.summary]));
    table.wrapped()
}

fn explain(entry: &Description, is_narrow: bool) -> String {
    let Description { name, track, guarantee, summary, options } = entry;
    let heading = format!("{name}: {summary}\ntrack: {track}\nguarantee: {guarantee}");
    let mut table = TextTable::new(4, &["option", "values", "default", "meaning"]);
    for option in *options {
        table.row(&[option.name, option.values, option.default, option.help]);
    }
    let table = if is_narrow { table.wrapped() } else { table };
    if options.is_empty() { heading } else { format!("{heading}\n\n{table}") }
}
