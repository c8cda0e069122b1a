//! What makes a comparison's times less than they seem: its warnings, marks and footnotes.

use std::collections::{BTreeMap, BTreeSet};

use super::units::count;
use crate::display::printable;
use crate::results::{Row, Status};
use gppc::{StartKit, Track, TrackName, on_track};

const DISTURBED: char = '†';
const FROM_KIT: char = '‡';
const FOOTNOTES: [(char, &str); 2] = [
    (DISTURBED, "Disturbed by other work: not to be trusted."),
    (FROM_KIT, "Timed in a start-kit's loop, which is slower: not like for like."),
];

/// The warnings about how these rows were timed, each with its remedy.
pub fn advice<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<String> {
    let rows = Vec::from_iter(rows);
    let tracks = rows.chunk_by(|a, b| a.track == b.track);
    let warnings = disturbance(&rows).into_iter().chain(tracks.filter_map(loop_mixture));
    let warnings = warnings.chain(remarks(&rows));
    warnings.map(|warning| printable(&warning)).collect()
}

/// What the run said of rows that passed: the first remark on each entry.
fn remarks(rows: &[&Row]) -> Vec<String> {
    let mut by_entry: BTreeMap<&str, Vec<&Row>> = BTreeMap::new();
    for row in rows.iter().filter(|row| row.status == Status::Ok && !row.message.is_empty()) {
        by_entry.entry(&row.entry).or_default().push(row);
    }
    let remark = |(entry, rows): (&str, Vec<&Row>)| {
        // The rows come in one order from a run and in another from a report.
        let Row { map, message, .. } = rows.iter().min_by_key(|row| (&row.map, &row.scenario))?;
        let more = match rows.len() - 1 {
            0 => String::new(),
            more => format!(" and {}", count(more, "more scenario", "more scenarios")),
        };
        Some(format!("{entry} on {map}{more}: {message}"))
    };
    by_entry.into_iter().filter_map(remark).collect()
}

fn disturbance(rows: &[&Row]) -> Option<String> {
    let disturbed = rows.iter().filter(|row| row.disturbed).count();
    let has_few_passes = rows.iter().any(|row| row.disturbed && row.repeats < 3);
    let repeating = if has_few_passes { "; `run --repeat 3` passes over a brief loss" } else { "" };
    (disturbed > 0).then(|| {
        format!(
            "{} disturbed, of {}: the entry lost the processor while it was timed; stop other \
             work and run again into a new folder{repeating}",
            count(disturbed, "row is", "rows are"),
            entries(rows, |row| row.disturbed)
        )
    })
}

fn loop_mixture(rows: &[&Row]) -> Option<String> {
    let track = TrackName::named(&rows[0].track);
    let remedy = match track.and_then(|track| on_track!(track, T => T::START_KIT)) {
        Some(StartKit::Library) => "give the library of `subgoal submit` as exec:PATH",
        _ => "time built-in entries with `subgoal run --kit`",
    };
    mixes_loops(rows.iter().copied()).then(|| {
        format!(
            "the comparison mixes timing loops: a start-kit's for {}, and subgoal's quieter one \
             for {}; to compare like with like, {remedy}",
            entries(rows, |row| row.is_timed() && row.is_from_kit()),
            entries(rows, |row| row.is_timed() && !row.is_from_kit())
        )
    })
}

/// The first few entries whose rows pass the test.
fn entries(rows: &[&Row], test: impl Fn(&Row) -> bool) -> String {
    const NAMED: usize = 4;
    let names = rows.iter().filter(|row| test(row)).map(|row| row.entry.as_str());
    let names = Vec::from_iter(BTreeSet::from_iter(names));
    match names.split_at_checked(NAMED) {
        Some((named, more @ [_, ..])) => format!("{} and {} more", named.join(", "), more.len()),
        _ => names.join(", "),
    }
}

/// Whether some of the rows were timed in our loop and some in a start-kit's.
pub(super) fn mixes_loops<'a>(rows: impl Iterator<Item = &'a Row>) -> bool {
    BTreeSet::from_iter(rows.filter(|row| row.is_timed()).map(Row::is_from_kit)).len() > 1
}

/// What follows a time that comes from these rows.
pub fn marks(rows: &[&Row], loops_are_mixed: bool) -> String {
    let is_disturbed = rows.iter().any(|row| row.disturbed);
    let is_from_kit = loops_are_mixed && rows.iter().any(|row| row.is_timed() && row.is_from_kit());
    is_disturbed.then_some(DISTURBED).into_iter().chain(is_from_kit.then_some(FROM_KIT)).collect()
}

/// What follows a speed-up that comes from these pairs of rows.
pub fn speed_up_marks<'a>(pairs: impl Iterator<Item = [&'a Row; 2]>) -> String {
    let rows = Vec::from_iter(pairs.flatten());
    marks(&rows, mixes_loops(rows.iter().copied()))
}

/// What the marks among these texts mean. Tables and plots are shown without the warnings.
pub(super) fn footnotes<'a>(texts: impl Iterator<Item = &'a String>) -> Vec<String> {
    let used = BTreeSet::from_iter(texts.flat_map(|text| text.chars()));
    let notes = FOOTNOTES.iter().filter(|(mark, _)| used.contains(mark));
    notes.map(|(mark, note)| format!("{mark} {note}")).collect()
}
