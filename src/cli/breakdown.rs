//! The tables that `run` adds for a single entry, and for `--repeat`, `--profile` and `--baseline`.

use std::collections::BTreeMap;

use harness::display::{grouped, wrapped};
use harness::report::{marks, speed_up_marks};
use harness::results::{Row, Status};

use super::table::{TextTable, figure};

/// One of a row's figures.
type Figure = fn(&Row) -> Option<f64>;

/// The mean over all queries of an entry's rows that have this figure.
fn pooled(rows: &[Row], entry: &str, column: Figure) -> Option<f64> {
    let rows = rows.iter().filter(|row| row.entry == entry);
    let weighted =
        rows.filter_map(|row| Some((column(row)? * row.queries as f64, row.queries as f64)));
    weighted.reduce(|a, b| (a.0 + b.0, a.1 + b.1)).map(|(sum, queries)| sum / queries)
}

/// One entry's rows.
pub(super) fn maps(rows: &[Row]) -> String {
    let mut columns: Vec<(&str, Figure)> = vec![
        ("Mean µs", |row| row.mean_us),
        ("Median µs", |row| row.median_us),
        ("99% µs", |row| row.p99_us),
        ("Worst µs", |row| row.max_us),
        ("20 steps µs", |row| row.first_steps_us),
        ("Index MB", index_megabytes),
        ("Memory MB", |row| Some(row.peak_rss_bytes? as f64 / 1e6)),
        ("Build s", |row| row.preprocess_s),
    ];
    if rows.iter().any(|row| row.change_us.is_some()) {
        columns.insert(5, ("Change µs", |row| row.change_us));
    }
    let has_skipped = rows.iter().any(|row| row.skipped > 0);
    let mut header = vec!["Map", "Status", "Queries", "Optimal"];
    header.extend(has_skipped.then_some("Skipped"));
    header.extend(columns.iter().map(|&(name, _)| name));
    let mut table = TextTable::new(2, &header);
    for row in rows {
        let lead =
            [row.map.clone(), row.status.to_string(), grouped(row.queries), grouped(row.optimal)];
        let mut figures = Vec::from_iter(columns.iter().map(|(_, column)| figure(column(row))));
        figures[0] += &marks(&[row], false);
        let skipped = has_skipped.then(|| grouped(row.skipped));
        table.row(&lead.into_iter().chain(skipped).chain(figures).collect::<Vec<_>>());
    }
    table.folded(1, 1)
}

fn index_megabytes(row: &Row) -> Option<f64> {
    Some(row.index_bytes? as f64 / 1e6)
}

/// How far the passes differ.
pub(super) fn spread(entries: &[String], rows: &[Row]) -> Option<String> {
    let mut table =
        TextTable::new(1, &["Entry", "Fastest µs", "Median µs", "Slowest µs", "Spread"]);
    for entry in entries {
        let columns: [Figure; 3] = [|r| r.mean_us_min, |r| r.mean_us, |r| r.mean_us_max];
        if let [Some(low), Some(median), Some(high)] = columns.map(|c| pooled(rows, entry, c)) {
            let spread = format!("{:.1}%", (high - low) / median * 100.0);
            table.row(&[entry.clone(), figure(low), figure(median), figure(high), spread]);
        }
    }
    captioned("Mean query time of each map's fastest, median and slowest pass", &table)
}

/// Where the time of a query goes.
pub(super) fn phases(entries: &[String], rows: &[Row]) -> Option<String> {
    let mut table =
        TextTable::new(1, &["Entry", "Connect µs", "Search µs", "Refine µs", "Expansions"]);
    let columns: [Figure; 4] =
        [|r| r.connect_us, |r| r.search_us, |r| r.refine_us, |r| r.expansions];
    for entry in entries.iter().filter(|entry| pooled(rows, entry, columns[0]).is_some()) {
        let figures = columns.map(|column| figure(pooled(rows, entry, column)));
        table.row(&[&[entry.clone()][..], &figures].concat());
    }
    captioned("Means of a separate, profiled pass", &table)
}

fn captioned(caption: &str, table: &TextTable) -> Option<String> {
    (!table.is_empty()).then(|| format!("{caption}\n{}", table.folded(1, 1)))
}

/// The rows of one scenario, by entry. Only those that are `ok` count.
struct ScenarioRows<'a> {
    map: &'a str,
    rows: Vec<Option<&'a Row>>,
}

impl ScenarioRows<'_> {
    /// The baseline's row and an entry's.
    fn pair(&self, entry: usize) -> Option<[&Row; 2]> {
        Some([self.rows[0]?, self.rows[entry]?])
    }

    fn speed_up(&self, entry: usize) -> Option<f64> {
        self.pair(entry).and_then(|[baseline, own]| Some(baseline.mean_us? / own.mean_us?))
    }
}

/// Each entry against the first, map by map and over all maps that both passed.
pub(super) fn speed_ups(entries: &[String], rows: &[Row]) -> Option<String> {
    const COSTS: &str = "Sums over those maps; a ratio is the baseline's over the entry's";
    let (mut scenarios, mut places) = (Vec::<ScenarioRows>::new(), BTreeMap::new());
    for row in rows {
        let place = *places.entry((&row.scenario, &row.problem)).or_insert(scenarios.len());
        if place == scenarios.len() {
            scenarios.push(ScenarioRows { map: &row.map, rows: vec![None; entries.len()] });
        }
        if let Some(entry) = entries.iter().position(|entry| *entry == row.entry) {
            scenarios[place].rows[entry] = Some(row).filter(|row| row.status == Status::Ok);
        }
    }
    (1..entries.len()).find_map(|entry| scenarios.iter().find_map(|s| s.speed_up(entry)))?;
    let caption = wrapped(&format!("Mean query time in µs, and speed-up over {}", entries[0]));
    let (overall, costs) = overall(entries, &scenarios);
    Some(format!(
        "{caption}{}\n\n{}\n\n{COSTS}\n{}",
        by_map(entries, &scenarios).folded(2, 2),
        captioned("Speed-up on the maps that both passed", &overall)?,
        costs.folded(1, 3)
    ))
}

fn by_map(entries: &[String], scenarios: &[ScenarioRows]) -> TextTable {
    let mut header = vec!["Map", "Baseline"];
    header.extend(entries[1..].iter().flat_map(|entry| [entry, "Speed-up"]));
    let mut table = TextTable::new(1, &header);
    for scenario in scenarios {
        let time = |entry: usize| {
            let row = scenario.rows[entry];
            figure(row.and_then(|row| row.mean_us)) + &marks(row.as_slice(), false)
        };
        let mut cells = vec![scenario.map.to_owned(), time(0)];
        let speed_up = |entry| {
            times(scenario.speed_up(entry)) + &speed_up_marks(scenario.pair(entry).into_iter())
        };
        cells.extend((1..entries.len()).flat_map(|entry| [time(entry), speed_up(entry)]));
        table.row(&cells);
    }
    table
}

/// The speed-ups in brief, and what the indexes cost.
fn overall(entries: &[String], scenarios: &[ScenarioRows]) -> (TextTable, TextTable) {
    let mut speeds = TextTable::new(1, &["Entry", "Maps", "Geometric mean", "Least", "On"]);
    let header = ["Entry", "Build s", "Baseline", "Ratio", "Index MB", "Baseline", "Ratio"];
    let mut costs = TextTable::new(1, &header);
    for (entry, name) in entries.iter().enumerate().skip(1) {
        let shared: Vec<(f64, &ScenarioRows)> = scenarios
            .iter()
            .filter_map(|scenario| Some((scenario.speed_up(entry)?, scenario)))
            .collect();
        let mean_log =
            shared.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / shared.len() as f64;
        let least = shared.iter().min_by(|a, b| a.0.total_cmp(&b.0));
        speeds.row(&[
            name.clone(),
            format!("{} of {}", shared.len(), scenarios.len()),
            times(Some(mean_log.exp()))
                + &speed_up_marks(scenarios.iter().filter_map(|s| s.pair(entry))),
            times(least.map(|&(ratio, _)| ratio))
                + &speed_up_marks(least.and_then(|(_, scenario)| scenario.pair(entry)).into_iter()),
            least.map_or("-", |(_, scenario)| scenario.map).to_owned(),
        ]);
        let sums = |column: Figure| {
            let [own, baseline] = [entry, 0].map(|side| {
                shared.iter().filter_map(|(_, scenario)| column(scenario.rows[side]?)).sum::<f64>()
            });
            [figure(own), figure(baseline), times(Some(baseline / own))]
        };
        let (seconds, megabytes) = (sums(|row| row.preprocess_s), sums(index_megabytes));
        costs.row(&[&[name.clone()][..], &seconds, &megabytes].concat());
    }
    (speeds, costs)
}

fn times(ratio: Option<f64>) -> String {
    let ratio = ratio.filter(|ratio| ratio.is_normal());
    format!("{}{}", figure(ratio), if ratio.is_some() { "×" } else { "" })
}
