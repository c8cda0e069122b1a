//! The tables with a row for each entry: its figures, its families, its counters and its profile.

use std::collections::BTreeSet;

use super::comparison::{Comparison, TrackReport};
use super::measures::MEASURES;
use super::resource::Resource;
use super::standing::Standing;
use super::table::{Column, Field, Table, Tone};
use crate::display::{grouped, rounded};
use crate::results::Row;

/// Columns that CSV has after the others, so that those keep their places.
const LATER: [&str; 2] = ["added_rss_bytes", "coverage"];

/// Where a table shows the interval of a speed-up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Intervals {
    Beside,
    Omitted,
}

fn name(standing: &Standing) -> Field {
    Field { full: Some(standing.entry.clone()), ..Field::text(&standing.label) }
}

fn measured(standing: &Standing, intervals: Intervals) -> impl Iterator<Item = Field> {
    MEASURES.iter().map(move |measure| {
        let field = Field::number((measure.value)(standing), measure.format);
        match (measure.key, standing.speed_up_interval.map(|ends| ends.map(rounded))) {
            ("mean_us", _) => field.marked(&standing.marks),
            ("speed_up", Some([low, high])) if intervals == Intervals::Beside => {
                field.marked(&format!("{} ({low}–{high})", standing.speed_up_marks))
            }
            ("speed_up", _) => field.marked(&standing.speed_up_marks),
            _ => field,
        }
    })
}

fn measure_columns() -> impl Iterator<Item = Column> {
    MEASURES.iter().map(|measure| Column::number(measure.key, measure.heading, measure.help))
}

fn all_figures(comparison: &Comparison, intervals: Intervals) -> Table {
    let standings = &comparison.standings;
    let frontiers = Resource::ALL.map(|cost| (cost, cost.frontier(standings)));
    let row = |(i, standing): (usize, &Standing)| {
        let costs = frontiers.iter().filter(|(_, marks)| marks[i]).map(|(cost, _)| cost.word());
        let mut row = vec![name(standing).toned(Tone::Best, frontiers[0].1[i])];
        row.extend(measured(standing, intervals));
        row.push(Field::text(&standing.status).toned(Tone::Failed, standing.has_failed));
        row.push(Field::text(costs.collect::<Vec<_>>().join(", ")));
        row
    };
    let mut columns = Vec::from_iter([Column::entry()].into_iter().chain(measure_columns()));
    columns.push(Column::text("status", "Status", "On how many scenarios it failed, and how"));
    let help = "The costs in which no entry is both as fast and as cheap";
    columns.push(Column::text("undominated_in", "Undominated in", help));
    let mut caption = comparison.caption();
    caption += ". Bold entries are undominated in query time and index size.";
    if comparison.queries > 0 {
        caption += &format!(" {}", speed_up_note(comparison));
    }
    if standings.iter().any(|standing| standing.speed_up_interval.is_some()) {
        caption += &format!(" {INTERVAL_NOTE}");
    }
    let mut table =
        Table { caption, columns, rows: standings.iter().enumerate().map(row).collect() };
    table.drop_if_empty(&["change_us", "max_change_us"]);
    table
}

/// A row for each entry. The name is bold if it is undominated in query time and index size.
pub(super) fn entries(comparison: &Comparison, intervals: Intervals) -> Table {
    let mut table = all_figures(comparison, intervals);
    table.drop_if_empty(&["added_rss_bytes"]);
    table.keep_columns(|key| key != "coverage" || lacks_answers(&comparison.standings));
    table
}

fn lacks_answers(standings: &[Standing]) -> bool {
    standings.iter().any(|standing| standing.coverage().is_some_and(|share| share < 1.0))
}

/// The table of entries with a column for each footnote, as CSV has no other place for them.
pub(super) fn entries_for_scripts(comparison: &Comparison) -> Table {
    let mut table = all_figures(comparison, Intervals::Omitted);
    table.keep_columns(|key| !LATER.contains(&key));
    add_for_scripts(&mut table, comparison.standings.iter());
    table
}

fn add_for_scripts<'a>(table: &mut Table, standings: impl Iterator<Item = &'a Standing>) {
    table
        .columns
        .extend([Column::number("disturbed", "", ""), Column::text("timing_loop", "", "")]);
    let keys = LATER.into_iter().chain(["solved", "speed_up_low", "speed_up_high", "expansions"]);
    table.columns.extend(keys.map(|key| Column::number(key, "", "")));
    for (row, standing) in table.rows.iter_mut().zip(standings) {
        row.push(Field::number(Some(standing.disturbed as f64), rounded));
        let timing_loop = if standing.is_from_kit { Row::KIT_LOOP } else { Row::OWN_LOOP };
        row.push(Field::text(standing.mean_us.map_or("", |_| timing_loop)));
        let [low, high] = [0, 1].map(|end| Some(standing.speed_up_interval?[end]));
        let solved = Some(standing.solved.count() as f64);
        let values =
            [standing.added_rss_bytes, standing.coverage(), solved, low, high, standing.expansions];
        row.extend(values.map(|value| Field::number(value, rounded)));
    }
}

const INTERVAL_NOTE: &str =
    "In brackets are 95% intervals across maps, or across the queries where there is one map.";

pub(super) fn speed_up_note(comparison: &Comparison) -> String {
    format!("Speed-ups over {} are geometric means across maps.", comparison.baseline)
}

/// Each family's entries, in the user's order, so that they are alike from family to family.
fn members<'a>(
    families: &[&'a Comparison],
) -> impl Iterator<Item = (&'a Comparison, &'a Standing)> {
    families.iter().copied().flat_map(|family| {
        let mut standings = Vec::from_iter(&family.standings);
        standings.sort_by_key(|standing| standing.number);
        standings.into_iter().map(move |standing| (family, standing))
    })
}

fn all_family_figures(families: &[&Comparison], intervals: Intervals) -> Table {
    let row = |(family, standing): (&Comparison, &Standing)| {
        let count = |count: usize| Field::number(Some(count as f64), |count| grouped(count as u64));
        let is_timed = standing.mean_us.is_some();
        let mut sound = family.standings.iter().filter(|other| !other.is_wrong);
        let is_fastest = sound.next().is_some_and(|first| first.number == standing.number);
        let mut row = vec![
            Field::text(family.family.as_deref().unwrap_or("all maps")),
            name(standing).toned(Tone::Best, is_timed && is_fastest),
        ];
        row.extend(
            [family.counted_maps, family.queries].map(|n| count(if is_timed { n } else { 0 })),
        );
        row.extend(measured(standing, intervals));
        row.push(Field::text(&standing.status).toned(Tone::Failed, standing.has_failed));
        row
    };
    let mut columns = vec![
        Column::text("family", "Family", "The family of maps"),
        Column::entry(),
        Column::number("maps", "Maps", "The maps that are compared"),
        Column::number("queries", "Queries", "The queries that are compared"),
    ];
    columns.extend(measure_columns());
    columns.push(Column::text("status", "Status", "On how many scenarios it failed, and how"));
    let note = families.first().copied().map(speed_up_note).unwrap_or_default();
    let caption = format!("{note} {INTERVAL_NOTE}");
    let mut table = Table { caption, columns, rows: members(families).map(row).collect() };
    table.drop_if_empty(&["change_us", "max_change_us"]);
    table
}

/// A row for each family and entry, with the columns that a paper has room for.
pub(super) fn families(families: &[Comparison]) -> Table {
    let families = &Vec::from_iter(families);
    let mut table = all_family_figures(families, Intervals::Beside);
    let any = |has: fn(&Standing) -> bool| members(families).any(|(_, standing)| has(standing));
    table.keep_columns(|key| match key {
        "family" | "entry" | "maps" | "mean_us" | "speed_up" | "index_bytes" => true,
        "mean_ratio" => any(Standing::has_longer_paths),
        "coverage" | "status" => any(|standing| standing.has_failed),
        _ => false,
    });
    table.caption.insert_str(0, "The fastest entry on each family is bold. ");
    table
}

/// The speed-ups on all maps, and on each family if there are several.
pub(super) fn speed_ups(track: &TrackReport) -> Table {
    let families = track.families.iter().filter(|_| track.families.len() > 1);
    let families = &Vec::from_iter([&track.whole].into_iter().chain(families));
    let mut table = all_family_figures(families, Intervals::Beside);
    table.keep_columns(|key| matches!(key, "family" | "entry" | "maps" | "speed_up"));
    let mut is_compared = members(families)
        .map(|(family, standing)| standing.speed_up.is_some() && standing.label != family.baseline);
    table.rows.retain(|_| is_compared.next() == Some(true));
    table
}

pub(super) fn families_for_scripts(families: &[Comparison]) -> Table {
    let families = &Vec::from_iter(families);
    let mut table = all_family_figures(families, Intervals::Omitted);
    table.keep_columns(|key| !LATER.contains(&key));
    add_for_scripts(&mut table, members(families).map(|(_, standing)| standing));
    table
}

/// The expansions of every entry that counts them, and the other counters of outside entries.
pub(super) fn counters(comparison: &Comparison) -> Table {
    let standings = &comparison.standings;
    let names = BTreeSet::from_iter(standings.iter().flat_map(|s| s.counters.keys()));
    let row = |standing: &Standing| {
        let others = names.iter().map(|&name| standing.counters.get(name).copied());
        let means = [standing.expansions].into_iter().chain(others);
        [name(standing)].into_iter().chain(means.map(|mean| Field::number(mean, rounded))).collect()
    };
    let mut columns =
        vec![Column::entry(), Column::number("expansions", "Expansions", "The vertices expanded")];
    columns.extend(names.iter().map(|&name| {
        // No two columns of CSV may share a key.
        let key = if &**name == "entry" { "entry (counter)" } else { name };
        Column::number(key, name, name)
    }));
    let mut caption = "Counters, as means per query.".to_owned();
    let ours = Vec::from_iter(standings.iter().filter(|s| !s.is_outside && s.mean_us.is_some()));
    if !ours.is_empty() && ours.iter().all(|standing| standing.expansions.is_none()) {
        caption += " Built-in entries count expansions under run --profile.";
    }
    let counting = standings.iter().filter(|s| s.expansions.is_some() || !s.counters.is_empty());
    let mut table = Table { caption, columns, rows: counting.map(row).collect() };
    table.drop_if_empty(&["expansions"]);
    table
}

/// Where the time of a query goes, for the entries that were profiled.
pub(super) fn profile(comparison: &Comparison) -> Table {
    let row = |standing: &Standing| {
        let phases = standing.phases?;
        let total = phases.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let share =
            |micros: f64| Field::number(Some(micros / total), |s| format!("{:.0}%", s * 100.0));
        let mut row = vec![name(standing)];
        row.extend(
            phases.iter().flat_map(|&micros| [Field::number(Some(micros), rounded), share(micros)]),
        );
        row.push(Field::number(standing.expansions, rounded));
        Some(row)
    };
    let mut columns = vec![Column::entry()];
    for (phase, help) in [
        ("Connect", "Joining the start and the goal to the graph"),
        ("Search", "Searching the graph, or merging labels"),
        ("Refine", "Turning the result into a path on the map"),
    ] {
        let key = phase.to_lowercase();
        columns.push(Column::number(&format!("{key}_us"), &format!("{phase} µs"), help));
        columns.push(Column::number(&format!("{key}_share"), &format!("{phase} share"), help));
    }
    columns.push(Column::number("expansions", "Expansions", "The vertices expanded"));
    let caption = "Means of a separate pass, whose phases each include a reading of the clock.";
    Table {
        caption: caption.to_owned(),
        columns,
        rows: comparison.standings.iter().filter_map(row).collect(),
    }
}
