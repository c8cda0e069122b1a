//! The table of entries, cut down to fit a terminal or a printed page.

use super::compare::Comparison;
use super::latex::{PAGE_WIDTH, WIDEST_TEXT};
use super::standing::Standing;
use super::table::Table;
use super::tables::{self, speed_up_note};
use crate::display::{WIDTH, elided, wrapped};

/// The columns that give way to the others, in this order.
const DISPENSABLE: [&str; 8] = [
    "first_steps_us",
    "median_us",
    "max_us",
    "status",
    "p99_us",
    "optimal_share",
    "peak_rss_bytes",
    "preprocess_s",
];

/// The columns that matter most, as many as fit a page, on which long names are broken.
pub(super) fn for_print(comparison: &Comparison) -> Table {
    let mut table = tables::entries(comparison);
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

/// A table of the entries that have times, its footnotes, and a line for each entry that failed.
pub(super) fn terminal(comparison: &Comparison) -> String {
    let (timed, untimed): (Vec<&Standing>, Vec<&Standing>) =
        comparison.standings.iter().partition(|standing| standing.mean_us.is_some());
    let mut text = match timed.is_empty() {
        true => wrapped(&format!("{}: there are no times to compare", comparison.title())),
        false => wrapped(&comparison.caption()) + &times(comparison, &timed),
    };
    for standing in timed.iter().chain(&untimed).filter(|standing| standing.has_failed) {
        text += &wrapped(&format!("{}: {}", standing.label, standing.status));
    }
    text
}

fn times(comparison: &Comparison, timed: &[&Standing]) -> String {
    // The rest is for the star before a name.
    const ROOM: usize = WIDTH - 2;
    const SHORTEST_NAME: usize = 8;
    let mut table = tables::entries(comparison);
    // Those without a time come last.
    table.rows.truncate(timed.len());
    fit(&mut table, timed, ROOM);
    let for_names = (ROOM + table.widths()[0]).saturating_sub(table.width()).max(SHORTEST_NAME);
    table.rows.iter_mut().for_each(|row| row[0].shown = elided(&row[0].shown, for_names));
    let mut notes = table.footnotes();
    if timed.len() > 1 {
        notes
            .insert(0, "* undominated: no other is both as fast and as small in its index.".into());
        notes.push(speed_up_note(comparison).trim_start().to_owned());
    }
    table.plain() + &String::from_iter(notes.iter().map(|note| wrapped(note)))
}
