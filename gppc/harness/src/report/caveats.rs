//! What makes a comparison's times less than they seem, in the words of its warnings and footnotes.

use std::collections::BTreeSet;

use super::compare::Comparison;
use super::units::count;
use crate::display::printable;
use crate::results::Row;

/// Follows a time that was disturbed.
pub(super) const DISTURBED: &str = "†";

/// The warnings about how these rows were timed, each with its remedy.
pub fn advice<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<String> {
    let rows = Vec::from_iter(rows);
    disturbance(&rows).iter().map(|warning| printable(warning)).collect()
}

fn disturbance(rows: &[&Row]) -> Option<String> {
    let rows: Vec<&&Row> = rows.iter().filter(|row| row.disturbed).collect();
    let entries = Vec::from_iter(BTreeSet::from_iter(rows.iter().map(|row| row.entry.as_str())));
    (!rows.is_empty()).then(|| {
        format!(
            "{} disturbed, of {}: the entry lost the processor while it was timed; stop other \
             work and run again into a new folder, with --repeat 3 to pass over a brief loss",
            count(rows.len(), "row is", "rows are"),
            entries.join(", ")
        )
    })
}

/// The sentences that go with each table and plot, since those are shown without the warnings.
pub(super) fn footnotes(comparison: &Comparison) -> Vec<String> {
    let mut rows = comparison.problems.iter().flat_map(|problem| problem.outcomes.values());
    let mut notes = Vec::new();
    if rows.any(|(row, _)| row.disturbed) {
        notes.push(format!("{DISTURBED} Disturbed by other work, so too slow."));
    }
    notes
}

/// A caption, and then the footnotes.
pub(super) fn with_footnotes(caption: String, comparison: &Comparison) -> String {
    [vec![caption], footnotes(comparison)].concat().join(" ")
}
