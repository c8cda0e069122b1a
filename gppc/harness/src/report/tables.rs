//! The tables of a comparison: entries, maps and failures.

use super::caveats::marks;
use super::compare::Comparison;
use super::resource::Resource;
use super::scenario_results::ScenarioResults;
use super::standing::Standing;
use super::table::{Column, Field, Table, Tone};
use super::units::count;
use crate::display::{grouped, rounded, shell_command};
use crate::results::{Folder, Row, Status};

/// A numeric column of the table of entries.
struct Measure {
    key: &'static str,
    heading: &'static str,
    help: &'static str,
    value: fn(&Standing) -> Option<f64>,
    format: fn(f64) -> String,
}

const MEASURES: [Measure; 14] = [
    Measure {
        key: "mean_us",
        heading: "Mean µs",
        help: "Mean time of a query",
        value: |standing| standing.mean_us,
        format: rounded,
    },
    Measure {
        key: "median_us",
        heading: "Median µs",
        help: "Median time of a query",
        value: |standing| standing.median_us,
        format: rounded,
    },
    Measure {
        key: "p99_us",
        heading: "99% µs",
        help: "The time within which 99% of queries end",
        value: |standing| standing.p99_us,
        format: rounded,
    },
    Measure {
        key: "max_us",
        heading: "Worst µs",
        help: "The longest time of a query",
        value: |standing| standing.max_us,
        format: rounded,
    },
    Measure {
        key: "first_steps_us",
        heading: "20 steps µs",
        help: "Mean time until the path is 20 long or whole",
        value: |standing| standing.first_steps_us,
        format: rounded,
    },
    Measure {
        key: "change_us",
        heading: "Change µs",
        help: "Mean time of a change of the map, which also counts towards the next query",
        value: |standing| standing.change_us,
        format: rounded,
    },
    Measure {
        key: "max_change_us",
        heading: "Worst change µs",
        help: "The longest time of a change of the map",
        value: |standing| standing.max_change_us,
        format: rounded,
    },
    Measure {
        key: "speed_up",
        heading: "Speed-up",
        help: "Geometric mean over maps of the ratio of mean query times",
        value: |standing| standing.speed_up,
        format: |ratio| rounded(ratio) + "×",
    },
    Measure {
        key: "index_bytes",
        heading: "Index MB",
        help: "Mean size of the index of a map",
        value: |standing| standing.index_bytes,
        format: |bytes| rounded(bytes / 1e6),
    },
    Measure {
        key: "peak_rss_bytes",
        heading: "Memory MB",
        help: "Mean over maps of the peak memory of the process that answers queries",
        value: |standing| standing.peak_rss_bytes,
        format: |bytes| rounded(bytes / 1e6),
    },
    Measure {
        key: "preprocess_s",
        heading: "Build s",
        help: "Mean time to preprocess a map",
        value: |standing| standing.preprocess_s,
        format: rounded,
    },
    Measure {
        key: "optimal_share",
        heading: "Optimal",
        help: "The share of paths that are shortest",
        value: |standing| standing.optimal_share,
        // Rounded down, so that only all is 100%.
        format: |share| format!("{}%", (share * 1e3).floor() / 10.0),
    },
    Measure {
        key: "mean_ratio",
        heading: "Mean ratio",
        help: "Mean of length over the shortest length",
        value: |standing| standing.mean_ratio,
        format: ratio,
    },
    Measure {
        key: "max_ratio",
        heading: "Worst ratio",
        help: "Greatest length over the shortest length",
        value: |standing| standing.max_ratio,
        format: ratio,
    },
];

fn ratio(ratio: f64) -> String {
    if ratio == 1.0 { "1".to_owned() } else { format!("{ratio:.4}") }
}

/// A row for each entry. The name is bold if it is undominated in query time and index size.
pub(super) fn entries(comparison: &Comparison) -> Table {
    let standings = &comparison.standings;
    let frontiers = Resource::ALL.map(|cost| (cost, cost.frontier(standings)));
    let row = |(i, standing): (usize, &Standing)| {
        let name = Field { full: Some(standing.entry.clone()), ..Field::text(&standing.label) };
        let costs = frontiers.iter().filter(|(_, marks)| marks[i]).map(|(cost, _)| cost.word());
        let mut row = vec![name.toned(Tone::Best, frontiers[0].1[i])];
        row.extend(MEASURES.iter().map(|m| {
            let marks = match m.key {
                "mean_us" => &standing.marks,
                "speed_up" => &standing.speed_up_marks,
                _ => "",
            };
            Field::number((m.value)(standing), m.format).marked(marks)
        }));
        row.push(Field::text(&standing.status).toned(Tone::Failed, standing.has_failed));
        row.push(Field::text(costs.collect::<Vec<_>>().join(", ")));
        row
    };
    let mut columns = vec![Column::text("entry", "Entry", "The entry and its options")];
    columns.extend(MEASURES.iter().map(|m| Column::number(m.key, m.heading, m.help)));
    columns.push(Column::text("status", "Status", "On how many scenarios it failed, and how"));
    let help = "The costs in which no entry is both as fast and as cheap";
    columns.push(Column::text("undominated_in", "Undominated in", help));
    let caption = format!(
        "{}. Bold entries are undominated in query time and index size.{}",
        comparison.caption(),
        speed_up_note(comparison)
    );
    let mut table =
        Table { caption, columns, rows: standings.iter().enumerate().map(row).collect() };
    let has_changes = standings.iter().any(|standing| standing.change_us.is_some());
    table.keep_columns(|key| has_changes || !key.ends_with("change_us"));
    table
}

/// The table of entries with a column for each footnote, as CSV has no other place for them.
pub(super) fn entries_for_scripts(comparison: &Comparison) -> Table {
    let mut table = entries(comparison);
    table
        .columns
        .extend([Column::number("disturbed", "", ""), Column::text("timing_loop", "", "")]);
    for (row, standing) in table.rows.iter_mut().zip(&comparison.standings) {
        row.push(Field::number(Some(standing.disturbed as f64), rounded));
        let timing_loop = if standing.is_from_kit { Row::KIT_LOOP } else { Row::OWN_LOOP };
        row.push(Field::text(standing.mean_us.map_or("", |_| timing_loop)));
    }
    table
}

pub(super) fn speed_up_note(comparison: &Comparison) -> String {
    match comparison.queries {
        0 => String::new(),
        _ => format!(" Speed-ups over {} are geometric means across maps.", comparison.baseline),
    }
}

/// The mean query time of each entry on each scenario.
pub(super) fn maps(comparison: &Comparison) -> Table {
    let standings = &comparison.standings;
    let row = |scenario: &ScenarioResults| {
        let outcomes = || scenario.outcomes.values();
        let queries = outcomes().map(|(_, tally)| tally.micros.len()).max().unwrap_or(0);
        let sound = outcomes().filter(|(row, _)| row.status == Status::Ok);
        let least = sound.filter_map(|(_, tally)| tally.mean_us()).reduce(f64::min);
        let time = |standing: &Standing| match scenario.outcomes.get(&standing.entry) {
            None => Field::text("not run"),
            Some((row, tally)) if row.status == Status::Ok => {
                let is_best = standings.len() > 1 && least.is_some() && tally.mean_us() == least;
                Field::number(tally.mean_us(), rounded)
                    .marked(&marks(&[row], comparison.mixes_loops))
                    .toned(Tone::Best, is_best)
            }
            Some((row, _)) => Field::text(row.status.to_string()).toned(Tone::Failed, true),
        };
        let queries = Field::number(Some(queries as f64), |queries| grouped(queries as u64));
        [Field::text(&scenario.name), queries]
            .into_iter()
            .chain(standings.iter().map(time))
            .collect()
    };
    let mut columns = vec![
        Column::text("map", "Map", "The map, and its scenario if it has several"),
        Column::number("queries", "Queries", "The queries that all entries with a time here ran"),
    ];
    columns.extend(standings.iter().map(|s| Column::number(&s.entry, &s.label, &s.entry)));
    let caption = "Mean query time in µs. The fastest entry on each map is bold.".to_owned();
    Table { caption, columns, rows: comparison.scenarios.iter().map(|p| row(p)).collect() }
}

/// Where the time of a query goes, for the entries that were profiled.
pub(super) fn profile(comparison: &Comparison) -> Table {
    let row = |standing: &Standing| {
        let [phases @ .., expansions] = standing.profile?;
        let total = phases.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let share =
            |micros: f64| Field::number(Some(micros / total), |s| format!("{:.0}%", s * 100.0));
        let mut row =
            vec![Field { full: Some(standing.entry.clone()), ..Field::text(&standing.label) }];
        row.extend(
            phases.iter().flat_map(|&micros| [Field::number(Some(micros), rounded), share(micros)]),
        );
        row.push(Field::number(Some(expansions), rounded));
        Some(row)
    };
    let mut columns = vec![Column::text("entry", "Entry", "The entry and its options")];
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

/// Each row whose status is not `ok`.
pub(super) fn failures(comparison: &Comparison) -> Table {
    let mut rows = Vec::new();
    for standing in &comparison.standings {
        for scenario in &comparison.scenarios {
            let outcome = scenario.outcomes.get(&standing.entry);
            if let Some((row, _)) = outcome.filter(|(row, _)| row.status != Status::Ok) {
                let status = Field::text(row.status.to_string()).toned(Tone::Failed, true);
                let [entry, map] = [&standing.label, &scenario.name].map(Field::text);
                rows.push(vec![entry, map, status, Field::text(cause(row))]);
            }
        }
    }
    let columns = ["Entry", "Map", "Status", "Cause"].map(|name| Column::text(name, name, name));
    let caption = "An entry with a wrong answer is never marked as undominated.".to_owned();
    Table { caption, columns: columns.into(), rows }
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
