//! The table of entries, cut down to fit a terminal or a printed page.

use super::comparison::Comparison;
use super::entry_tables::{self, Intervals, speed_up_note};
use super::latex::{PAGE_WIDTH, WIDEST_TEXT};
use super::query_tables::unchecked_detours;
use super::standing::Standing;
use super::table::Table;
use super::tables::failed_rows;
use super::units::{count, share_of_all};
use crate::display::{WIDTH, elided, grouped, wrapped};

/// The columns that give way to the others, in this order.
const DISPENSABLE: [&str; 10] = [
    "first_steps_us",
    "median_us",
    "max_us",
    "status",
    "p99_us",
    "coverage",
    "optimal_share",
    "peak_rss_bytes",
    "added_rss_bytes",
    "preprocess_s",
];

/// The columns that matter most, as many as fit a page, on which long names are broken.
pub(super) fn for_print(comparison: &Comparison) -> Table {
    let mut table = entry_tables::entries(comparison, Intervals::Beside);
    let room = PAGE_WIDTH + table.widths()[0].saturating_sub(WIDEST_TEXT);
    fit(&mut table, &Vec::from_iter(&comparison.standings), room);
    table
}

fn fit(table: &mut Table, standings: &[&Standing], room: usize) {
    table.keep_columns(|key| match key {
        "max_ratio" | "max_change_us" | "undominated_in" => false,
        "mean_ratio" => standings.iter().any(|s| s.has_longer_paths()),
        "speed_up" => standings.len() > 1,
        _ => true,
    });
    let failed = standings.iter().map(|standing| standing.has_failed);
    for (row, _) in table.rows.iter_mut().zip(failed.clone()).filter(|&(_, failed)| failed) {
        row.last_mut().expect("the status is the last column").shown = "failed".to_owned();
    }
    let has_failure = failed.into_iter().any(|failed| failed);
    for dispensable in DISPENSABLE.into_iter().filter(|&key| key != "status" || !has_failure) {
        if table.width() > room {
            table.keep_columns(|key| key != dispensable);
        }
    }
}

/// A table of the entries that have times, a line for each that failed, counters and detours.
pub(super) fn terminal(comparison: &Comparison) -> String {
    let (timed, untimed): (Vec<&Standing>, Vec<&Standing>) =
        comparison.standings.iter().partition(|standing| standing.mean_us.is_some());
    let mut text = match timed.is_empty() {
        true => wrapped(&format!("{}: there are no times to compare", comparison.title())),
        false => wrapped(&comparison.caption()) + &times(comparison, &timed),
    };
    for standing in timed.iter().chain(&untimed).filter(|standing| standing.has_failed) {
        text += &wrapped(&failure(comparison, standing));
    }
    let counters = entry_tables::counters(comparison);
    if !counters.rows.is_empty() {
        text += &format!("\n{}{}", wrapped(&counters.caption), counters.folded(1));
    }
    let detours = unchecked_detours(comparison);
    if detours.is_empty() { text } else { format!("{text}\n{detours}") }
}

/// How an entry failed, and how far it got.
fn failure(comparison: &Comparison, standing: &Standing) -> String {
    let mut text = format!("{}: {}", standing.label, standing.status);
    if let Some(share) = standing.coverage().filter(|&share| share > 0.0 && share < 1.0) {
        let (solved, share) = (grouped(standing.solved.count()), share_of_all(share));
        let asked = count(standing.asked as usize, "query", "queries");
        text += &format!("; it solved {solved} of {asked} ({share})");
    }
    let mut failed = failed_rows(comparison, standing).filter(|_| standing.solved.count() > 0);
    if let Some((map, query)) = failed.find_map(|(map, row)| Some((map, row.failed_query?))) {
        text += &format!("; it first failed on query {query} of {map}");
    }
    text
}

fn times(comparison: &Comparison, timed: &[&Standing]) -> String {
    // The rest is for the star before a name.
    const ROOM: usize = WIDTH - 2;
    const SHORTEST_NAME: usize = 8;
    let mut table = entry_tables::entries(comparison, Intervals::Omitted);
    // Those without a time come last.
    table.rows.truncate(timed.len());
    fit(&mut table, timed, ROOM);
    let for_names = (ROOM + table.widths()[0]).saturating_sub(table.width()).max(SHORTEST_NAME);
    table.rows.iter_mut().for_each(|row| row[0].shown = elided(&row[0].shown, for_names));
    let mut notes = table.footnotes();
    if timed.len() > 1 {
        notes
            .insert(0, "* undominated: no other is both as fast and as small in its index.".into());
        notes.push(speed_up_note(comparison));
    }
    table.plain() + &String::from_iter(notes.iter().map(|note| wrapped(note)))
}
