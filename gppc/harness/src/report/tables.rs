//! The tables of maps, of failures and of sources.

use super::caveats::marks;
use super::comparison::Comparison;
use super::scenario_results::{MapResults, pooled_us};
use super::standing::Standing;
use super::table::{Column, Field, Table, Tone};
use super::units::count;
use crate::display::{grouped, rounded, shell_command};
use crate::results::{Folder, Row, Status};

/// The mean query time of each entry on each map, over the queries of all the map's scenarios.
pub(super) fn maps(comparison: &Comparison) -> Table {
    let standings = &comparison.standings;
    let row = |map: &MapResults| {
        let mut times = Vec::from_iter(standings.iter().map(|s| time_on(map, s, comparison)));
        let least = times.iter().filter_map(|time| time.value).reduce(f64::min);
        for time in times.iter_mut().filter(|time| least.is_some() && time.value == least) {
            time.tone = if standings.len() > 1 { Tone::Best } else { Tone::Plain };
        }
        let timed = map.scenarios.iter().filter(|s| s.outcomes.values().any(|(r, _)| r.is_timed()));
        let queries = timed.map(|scenario| scenario.queries).sum();
        [Field::text(&map.name), whole(Some(queries))].into_iter().chain(times).collect()
    };
    let mut columns = vec![
        Column::text("map", "Map", "The map, with all its scenarios"),
        Column::number("queries", "Queries", "The queries that all entries with a time here ran"),
    ];
    columns.extend(standings.iter().map(|s| Column::number(&s.entry, &s.label, &s.entry)));
    let caption = "Mean query time in µs. The fastest entry on each map is bold.".to_owned();
    Table { caption, columns, rows: comparison.maps.iter().map(|map| row(map)).collect() }
}

/// An entry has a time only if it passed all the map's scenarios.
fn time_on(map: &MapResults, standing: &Standing, comparison: &Comparison) -> Field {
    let rows = Vec::from_iter(map.rows().filter(|row| row.entry == standing.entry));
    match rows.iter().find(|row| row.status != Status::Ok) {
        Some(failed) => Field::text(failed.status.to_string()).toned(Tone::Failed, true),
        None if rows.len() < map.scenarios.len() => Field::text("not run"),
        None => Field::number(pooled_us(&map.scenarios, &standing.entry), rounded)
            .marked(&marks(&rows, comparison.mixes_loops)),
    }
}

fn whole(number: Option<u64>) -> Field {
    Field::number(number.map(|number| number as f64), |number| grouped(number as u64))
}

/// An entry's rows whose status is not `ok`, each with the name of its scenario.
pub(super) fn failed_rows<'a>(
    comparison: &'a Comparison,
    standing: &'a Standing,
) -> impl Iterator<Item = (&'a str, &'a Row)> {
    let scenarios = comparison.scenarios();
    let rows = scenarios.filter_map(|s| Some((&*s.name, &s.outcomes.get(&standing.entry)?.0)));
    rows.filter(|(_, row)| row.status != Status::Ok)
}

pub(super) fn failures(comparison: &Comparison) -> Table {
    let mut rows = Vec::new();
    for standing in &comparison.standings {
        rows.extend(failed_rows(comparison, standing).map(|(scenario, row)| {
            vec![
                Field { full: Some(standing.entry.clone()), ..Field::text(&standing.label) },
                Field::text(scenario),
                Field::text(row.status.to_string()).toned(Tone::Failed, true),
                whole(Some(row.valid)),
                whole(Some(row.queries)),
                Field::number(row.failed_query.map(|query| query as f64), |n| n.to_string()),
                Field::text(cause(row)),
            ]
        }));
    }
    let columns = vec![
        Column::entry(),
        Column::text("map", "Map", "The map, and its scenario if it has several"),
        Column::text("status", "Status", "How it failed"),
        Column::number("solved", "Solved", "Its valid answers"),
        Column::number("queries", "Queries", "The queries that it was to answer"),
        Column::number("failed_query", "Failed on", "That query's place in the scenario, from 0"),
        Column::text("cause", "Cause", "What went wrong"),
    ];
    let caption = "An entry with a wrong answer is never marked as undominated.".to_owned();
    Table { caption, columns, rows }
}

fn cause(row: &Row) -> String {
    match row.message.is_empty() && row.is_timed() {
        true => format!("{} of {} answers are valid", row.valid, row.queries),
        false => row.message.clone(),
    }
}

/// Where and how each folder was measured.
pub(super) fn sources(folders: &[Folder]) -> Table {
    let row = |folder: &Folder| {
        let manifest = folder.manifest();
        let machine = &manifest.machine;
        let cores = count(machine.cores, "core", "cores");
        let name = folder.path().file_name().unwrap_or(folder.path().as_os_str());
        let command = shell_command(&manifest.command);
        let machine = format!("{}, {cores}, {}", machine.cpu, machine.os);
        [name.display().to_string(), manifest.version.clone(), machine, command]
            .map(Field::text)
            .into()
    };
    let columns = ["Folder", "Version", "Machine", "Command"].map(|n| Column::text(n, n, n));
    let caption = "Each entry and map ran in a process of its own.".to_owned();
    Table { caption, columns: columns.into(), rows: folders.iter().map(row).collect() }
}
