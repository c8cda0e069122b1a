//! Tables of the queries that deserve a look, each with commands that show it.

use std::cmp::Reverse;
use std::path::Path;

use super::comparison::Comparison;
use super::notable::{DETOURS, Notable, SLOWEST, WRONG};
use super::table::{Column, Field, Table, Tone};
use super::units;
use crate::display::{operand, printable, rounded, shell_command, wrapped};
use crate::results::{QueryRow, Row};
use gppc::{Guarantee, Track, TrackName, on_track};

/// One notable query, with where it comes from.
struct NotableQuery<'a> {
    label: &'a str,
    scenario: &'a str,
    row: &'a Row,
    source: &'a Notable,
    query: &'a QueryRow,
}

impl NotableQuery<'_> {
    fn names(&self) -> Vec<Field> {
        let entry = Field { full: Some(self.row.entry.clone()), ..Field::text(self.label) };
        let number = Field::number(Some(self.query.query as f64), |number| number.to_string());
        vec![entry, Field::text(self.scenario), number]
    }

    /// `subgoal path` for the query, with the options that say whose answer is wanted.
    fn command(&self, options: &[&str]) -> Field {
        let NotableQuery { row, query, .. } = *self;
        // The first release did not record the map's file, which is usually beside its scenario.
        let beside = row.scenario.strip_suffix(".scen").unwrap_or(&row.scenario);
        let map = operand(Path::new(if row.map_file.is_empty() { beside } else { &row.map_file }));
        let mut words = vec!["subgoal".to_owned(), "path".to_owned(), map.display().to_string()];
        let track = TrackName::named(&row.track);
        // A scenario with changes holds its own map. Dynamic entries also run on other scenarios.
        let may_change = track.is_some_and(|track| on_track!(track, T => T::MAP_CHANGES));
        if may_change && row.map_file == row.scenario {
            words.extend(["--query".to_owned(), query.query.to_string()]);
        } else {
            words.extend([&query.start, &query.goal].map(|point| point.replace(' ', ",")));
            // Other kinds of map may have a frame in metres.
            let is_plain =
                map.extension().is_some_and(|ending| ending == "map" || ending == "mesh");
            words.extend((!is_plain).then(|| "--cells".to_owned()));
        }
        words.extend(options.iter().map(|&word| word.to_owned()));
        if track != Some(TrackName::DEFAULT) {
            words.extend(["--track".to_owned(), row.track.clone()]);
        }
        let text = shell_command(words.iter().chain(&self.source.map_arguments));
        Field::text(text).toned(Tone::Command, true)
    }

    fn replay(&self) -> Field {
        self.command(&["--entry", self.row.replay_spec()])
    }
}

/// For each entry, those of its queries that `pick` takes from each scenario.
fn by_entry(
    comparison: &Comparison,
    pick: fn(&Notable) -> &[QueryRow],
) -> impl Iterator<Item = Vec<NotableQuery<'_>>> {
    comparison.standings.iter().map(move |standing| {
        let mut listed = Vec::new();
        for results in comparison.scenarios() {
            if let Some((row, tally)) = results.outcomes.get(&standing.entry) {
                let (label, scenario, source) = (&standing.label, &results.name, &tally.notable);
                listed.extend(pick(source).iter().map(|query| NotableQuery {
                    label,
                    scenario,
                    row,
                    source,
                    query,
                }));
            }
        }
        listed
    })
}

fn table(caption: String, more: Vec<Column>, rows: Vec<Vec<Field>>) -> Table {
    let mut columns = vec![
        Column::entry(),
        Column::text("map", "Map", "The map, and its scenario if it has several"),
        Column::number("query", "Query", "Its place in the scenario, from 0"),
    ];
    columns.extend(more);
    Table {
        caption: caption + " Give a command in the folder where the run was started.",
        columns,
        rows,
    }
}

fn replay_column() -> Column {
    Column::text("replay", "Replay", "A command that asks the entry again")
}

pub(super) fn slowest(comparison: &Comparison) -> Table {
    let row = |listed: NotableQuery| {
        let time = Field::number(Some(listed.query.time_ns as f64 / 1e3), rounded);
        let figures = [time, Field::number(listed.query.length, rounded), listed.replay()];
        [listed.names(), figures.into()].concat()
    };
    let rows = by_entry(comparison, |notable| &notable.slowest).flat_map(|mut listed| {
        listed.sort_by_key(|listed| Reverse(listed.query.time_ns));
        listed.into_iter().take(SLOWEST).map(row)
    });
    let columns = vec![
        Column::number("time_us", "Time µs", "The time of the query in the run"),
        Column::number("length", "Length", "The length of its path"),
        replay_column(),
    ];
    table(format!("Each entry's {SLOWEST} slowest queries."), columns, rows.collect())
}

pub(super) fn wrong(comparison: &Comparison) -> Table {
    let row = |listed: NotableQuery| {
        let draw = match listed.query.path.is_empty() {
            true => Field::default(),
            false => listed.command(&["--kept", &listed.source.file, "--svg", "wrong.svg"]),
        };
        [listed.names(), vec![Field::text(&listed.query.fault), listed.replay(), draw]].concat()
    };
    let rows = by_entry(comparison, |notable| &notable.wrong);
    let rows = rows.flat_map(|listed| listed.into_iter().take(WRONG).map(row));
    let columns = vec![
        Column::text("fault", "Fault", "How the answer breaks the guarantee"),
        replay_column(),
        Column::text("draw", "Draw", "A command that draws the path that the run kept"),
    ];
    let caption = format!("Each entry's first {WRONG} wrong answers; queries/ has them all.");
    table(caption, columns, rows.collect())
}

/// For each entry, its paths that exceed the shortest by the greatest ratio.
fn longest_detours(comparison: &Comparison) -> impl Iterator<Item = Vec<NotableQuery<'_>>> {
    by_entry(comparison, |notable| &notable.detours).map(|mut listed| {
        let ratio = |listed: &NotableQuery| listed.query.ratio().unwrap_or(1.0);
        listed.sort_by(|a, b| ratio(b).total_cmp(&ratio(a)));
        listed.truncate(DETOURS);
        listed
    })
}

pub(super) fn detours(comparison: &Comparison) -> Table {
    let row = |listed: NotableQuery| {
        let lengths =
            [listed.query.length, listed.query.optimum].map(|l| Field::number(l, rounded));
        let ratio = Field::number(listed.query.ratio(), units::ratio);
        [listed.names(), lengths.into(), vec![ratio, listed.replay()]].concat()
    };
    let columns = vec![
        Column::number("length", "Length", "The length of its path"),
        Column::number("optimum", "Shortest", "The length of a shortest path"),
        Column::number("ratio", "Ratio", "Length over the shortest length"),
        replay_column(),
    ];
    let caption = format!("Each entry's {DETOURS} longest paths, as a ratio to the shortest.");
    table(caption, columns, longest_detours(comparison).flatten().map(row).collect())
}

/// The first few detours of each outside entry that promises nothing, for a terminal. No check
/// holds such an entry to a length, so its author may not know of them.
pub(super) fn unchecked_detours(comparison: &Comparison) -> String {
    let no_guarantee = Guarantee::None.to_string();
    let is_unchecked = |row: &Row| row.is_outside() && row.guarantee == no_guarantee;
    let mut text = String::new();
    for listed in longest_detours(comparison) {
        let Some(first) = listed.first().filter(|first| is_unchecked(first.row)) else { continue };
        text += &wrapped(&format!("{} has no guarantee. Its longest detours:", first.label));
        for detour in listed.iter().take(3) {
            let excess = units::percent(detour.query.ratio().unwrap_or(1.0) - 1.0);
            text += &format!("  {}  # {excess} too long\n", printable(&detour.replay().shown));
        }
    }
    text
}
