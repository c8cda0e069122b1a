//! The tables that `run` adds for `--repeat`, `--profile` and `--baseline`.

use std::collections::BTreeMap;

use gppc::results::{Row, Status};

use super::output::printable;
use super::table::{Table, figure};

/// One of a row's figures.
type Column = fn(&Row) -> Option<f64>;

/// The mean over all queries of an entry's rows that have this figure.
fn pooled(rows: &[Row], entry: &str, column: Column) -> Option<f64> {
    let rows = rows.iter().filter(|row| row.entry == entry);
    let weighted =
        rows.filter_map(|row| Some((column(row)? * row.queries as f64, row.queries as f64)));
    weighted.reduce(|a, b| (a.0 + b.0, a.1 + b.1)).map(|(sum, queries)| sum / queries)
}

/// How far the passes differ.
pub(super) fn spread(entries: &[String], rows: &[Row]) -> String {
    let mut table = Table::new(1, &["entry", "fastest µs", "median µs", "slowest µs", "spread"]);
    for entry in entries {
        let columns: [Column; 3] = [|r| r.mean_us_min, |r| r.mean_us, |r| r.mean_us_max];
        if let [Some(low), Some(median), Some(high)] = columns.map(|c| pooled(rows, entry, c)) {
            let spread = format!("{:.1}%", (high - low) / median * 100.0);
            table.row(&[entry.clone(), figure(low), figure(median), figure(high), spread]);
        }
    }
    format!("Mean query time of each map's fastest, median and slowest pass\n{table}")
}

/// Where the time of a query goes.
pub(super) fn phases(entries: &[String], rows: &[Row]) -> String {
    let mut table = Table::new(1, &["entry", "connect µs", "search µs", "refine µs", "expansions"]);
    let columns: [Column; 4] =
        [|r| r.connect_us, |r| r.search_us, |r| r.refine_us, |r| r.expansions];
    for entry in entries {
        let figures = columns.map(|column| figure(pooled(rows, entry, column)));
        table.row(&[&[entry.clone()][..], &figures].concat());
    }
    format!("Means of a separate, profiled pass\n{table}")
}

/// The rows of one scenario, by entry. Only those that are `ok` count.
struct Heat<'a> {
    map: &'a str,
    rows: Vec<Option<&'a Row>>,
}

impl Heat<'_> {
    fn speed_up(&self, entry: usize) -> Option<f64> {
        Some(self.rows[0]?.mean_us? / self.rows[entry]?.mean_us?)
    }
}

/// Each entry against the first, map by map and over all maps that both passed.
pub(super) fn speed_ups(entries: &[String], rows: &[Row]) -> String {
    let (mut heats, mut places) = (Vec::<Heat>::new(), BTreeMap::new());
    for row in rows {
        let place = *places.entry((&row.scenario, &row.problem)).or_insert(heats.len());
        if place == heats.len() {
            heats.push(Heat { map: &row.map, rows: vec![None; entries.len()] });
        }
        if let Some(entry) = entries.iter().position(|entry| *entry == row.entry) {
            heats[place].rows[entry] = Some(row).filter(|row| row.status == Status::Ok);
        }
    }
    let (baseline, by_map, overall) =
        (printable(&entries[0]), by_map(entries, &heats), overall(entries, &heats));
    format!(
        "Mean query time in µs, and speed-up over {baseline}\n{by_map}\n\n\
         The baseline's figure over the entry's, on the maps that both passed; above 1 is better\n\
         {overall}"
    )
}

fn by_map(entries: &[String], heats: &[Heat]) -> Table {
    let mut header = vec!["map", "baseline"];
    header.extend(entries[1..].iter().flat_map(|entry| [entry, "speed-up"]));
    let mut table = Table::new(1, &header);
    for heat in heats {
        let time = |entry: usize| figure(heat.rows[entry].and_then(|row| row.mean_us));
        let mut cells = vec![heat.map.to_owned(), time(0)];
        cells.extend(
            (1..entries.len()).flat_map(|entry| [time(entry), times(heat.speed_up(entry))]),
        );
        table.row(&cells);
    }
    table
}

fn overall(entries: &[String], heats: &[Heat]) -> Table {
    let header = ["entry", "maps", "geometric mean", "worst", "on", "preprocessing", "index size"];
    let mut table = Table::new(1, &header);
    for (entry, name) in entries.iter().enumerate().skip(1) {
        let shared: Vec<(f64, &Heat)> =
            heats.iter().filter_map(|heat| Some((heat.speed_up(entry)?, heat))).collect();
        let mean_log =
            shared.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / shared.len() as f64;
        let worst = shared.iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let ratio_of_sums = |column: Column| {
            let sum =
                |side: usize| shared.iter().filter_map(|(_, h)| column(h.rows[side]?)).sum::<f64>();
            times(Some(sum(0) / sum(entry)))
        };
        table.row(&[
            name.clone(),
            format!("{} of {}", shared.len(), heats.len()),
            times(Some(mean_log.exp())),
            times(worst.map(|&(ratio, _)| ratio)),
            worst.map_or("-", |(_, heat)| heat.map).to_owned(),
            ratio_of_sums(|row| row.preprocess_s),
            ratio_of_sums(|row| row.index_bytes.map(|bytes| bytes as f64)),
        ]);
    }
    table
}

fn times(ratio: Option<f64>) -> String {
    let ratio = ratio.filter(|ratio| ratio.is_finite());
    format!("{}{}", figure(ratio), if ratio.is_some() { "×" } else { "" })
}
