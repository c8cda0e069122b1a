//! The tables that `run` adds for a single entry, and for `--repeat`, `--profile` and `--baseline`.

use std::collections::{BTreeMap, BTreeSet};

use harness::display::{grouped, wrapped};
use harness::report::interval::{geometric_mean, interval_of_geometric_mean};
use harness::report::{map_names, marks, speed_up_marks};
use harness::results::{Row, Status};

use super::table::{TextTable, figure};

/// One of a row's figures.
type Figure = fn(&Row) -> Option<f64>;

/// The mean over all queries of an entry's rows that have this figure.
fn pooled(rows: &[Row], entry: &str, column: Figure) -> Option<f64> {
    per_query(rows.iter().filter(|row| row.entry == entry), column)
}

fn per_query<'a>(rows: impl Iterator<Item = &'a Row>, column: Figure) -> Option<f64> {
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
    if rows.iter().any(|row| row.added_rss_bytes.is_some()) {
        columns.insert(7, ("Added MB", |row| Some(row.added_rss_bytes? as f64 / 1e6)));
    }
    if rows.iter().any(|row| row.change_us.is_some()) {
        columns.insert(5, ("Change µs", |row| row.change_us));
    }
    let has_skipped = rows.iter().any(|row| row.skipped > 0);
    let mut header = vec!["Map", "Status", "Queries", "Optimal"];
    header.extend(has_skipped.then_some("Skipped"));
    header.extend(columns.iter().map(|&(name, _)| name));
    let mut table = TextTable::new(2, &header);
    let names = map_names(&Vec::from_iter(rows));
    let mut scenarios: BTreeMap<&str, usize> = BTreeMap::new();
    names.iter().for_each(|name| *scenarios.entry(name).or_default() += 1);
    for (row, name) in rows.iter().zip(&names) {
        let file = row.scenario.rsplit('/').next().unwrap_or_default();
        let name =
            if scenarios[name.as_str()] > 1 { format!("{name} ({file})") } else { name.clone() };
        let lead = [name, row.status.to_string(), grouped(row.queries), grouped(row.optimal)];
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

/// One map: for each entry, its rows on the map's scenarios, or none unless it passed them all.
struct MapRows<'a> {
    name: String,
    rows: Vec<Vec<&'a Row>>,
}

impl<'a> MapRows<'a> {
    fn all(entries: &[String], rows: &'a [Row]) -> Vec<MapRows<'a>> {
        let (mut maps, mut places) = (Vec::<MapRows>::new(), BTreeMap::new());
        for (row, name) in rows.iter().zip(map_names(&Vec::from_iter(rows))) {
            let place = *places.entry(name.clone()).or_insert(maps.len());
            if place == maps.len() {
                maps.push(MapRows { name, rows: vec![Vec::new(); entries.len()] });
            }
            if let Some(entry) = entries.iter().position(|entry| *entry == row.entry) {
                maps[place].rows[entry].push(row);
            }
        }
        for map in &mut maps {
            let scenario = |row: &&'a Row| (&row.scenario, &row.problem);
            let scenarios = BTreeSet::from_iter(map.rows.iter().flatten().map(scenario)).len();
            for rows in &mut map.rows {
                if rows.len() < scenarios || rows.iter().any(|row| row.status != Status::Ok) {
                    rows.clear();
                }
            }
        }
        maps
    }

    fn mean_us(&self, entry: usize) -> Option<f64> {
        per_query(self.rows[entry].iter().copied(), |row| row.mean_us)
    }

    /// The baseline's row and an entry's, for each scenario.
    fn pairs(&self, entry: usize) -> impl Iterator<Item = [&'a Row; 2]> {
        self.rows[0].iter().zip(&self.rows[entry]).map(|(&baseline, &own)| [baseline, own])
    }

    fn speed_up(&self, entry: usize) -> Option<f64> {
        Some(self.mean_us(0)? / self.mean_us(entry)?)
    }

    fn marked_speed_up(&self, entry: usize) -> String {
        times(self.speed_up(entry)) + &speed_up_marks(self.pairs(entry))
    }

    /// What an entry pays for the map, which its scenarios share.
    fn cost(&self, entry: usize, column: Figure) -> Option<f64> {
        let rows = &self.rows[entry];
        Some(rows.iter().copied().map(column).sum::<Option<f64>>()? / rows.len() as f64)
    }
}

/// Each entry against the first, map by map and over all maps that both passed.
pub(super) fn speed_ups(entries: &[String], rows: &[Row]) -> Option<String> {
    const COSTS: &str = "Sums over those maps; a ratio is the baseline's over the entry's";
    let maps = MapRows::all(entries, rows);
    (1..entries.len()).find_map(|entry| maps.iter().find_map(|map| map.speed_up(entry)))?;
    let caption = wrapped(&format!("Mean query time in µs, and speed-up over {}", entries[0]));
    let (overall, costs) = overall(entries, &maps);
    Some(format!(
        "{caption}{}\n\n{}\n\n{COSTS}\n{}",
        by_map(entries, &maps).folded(2, 2),
        captioned("Speed-up on the maps that both passed", &overall)?,
        costs.folded(1, 3)
    ))
}

fn by_map(entries: &[String], maps: &[MapRows]) -> TextTable {
    let mut header = vec!["Map", "Baseline"];
    header.extend(entries[1..].iter().flat_map(|entry| [entry, "Speed-up"]));
    let mut table = TextTable::new(1, &header);
    for map in maps {
        let time = |entry: usize| figure(map.mean_us(entry)) + &marks(&map.rows[entry], false);
        let mut cells = vec![map.name.clone(), time(0)];
        cells
            .extend((1..entries.len()).flat_map(|entry| [time(entry), map.marked_speed_up(entry)]));
        table.row(&cells);
    }
    table
}

/// The speed-ups in brief, and what the indexes cost.
fn overall(entries: &[String], maps: &[MapRows]) -> (TextTable, TextTable) {
    let header = ["Entry", "Maps", "Geometric mean", "Least", "On", "95% interval"];
    // An interval across maps needs two of them.
    let mut speeds = TextTable::new(1, &header[..if maps.len() > 1 { 6 } else { 5 }]);
    let header = ["Entry", "Build s", "Baseline", "Ratio", "Index MB", "Baseline", "Ratio"];
    let mut costs = TextTable::new(1, &header);
    for (entry, name) in entries.iter().enumerate().skip(1) {
        let (ratios, shared): (Vec<f64>, Vec<&MapRows>) =
            maps.iter().filter_map(|map| Some((map.speed_up(entry)?, map))).unzip();
        let least =
            ratios.iter().zip(&shared).min_by(|a, b| a.0.total_cmp(b.0)).map(|(_, map)| map);
        let mut cells = vec![
            name.clone(),
            format!("{} of {}", shared.len(), maps.len()),
            times(geometric_mean(&ratios))
                + &speed_up_marks(shared.iter().flat_map(|map| map.pairs(entry))),
            least.map_or("-".to_owned(), |map| map.marked_speed_up(entry)),
            least.map_or("-", |map| &map.name).to_owned(),
        ];
        let interval = interval_of_geometric_mean(&ratios).map(|ends| ends.map(figure).join("–"));
        cells.extend((maps.len() > 1).then(|| interval.unwrap_or("-".to_owned())));
        speeds.row(&cells);
        let sums = |column: Figure| {
            let [own, baseline] = [entry, 0]
                .map(|side| shared.iter().filter_map(|map| map.cost(side, column)).sum::<f64>());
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
