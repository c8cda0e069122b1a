//! Which old entry is compared with which new one, and on which scenarios.

use std::collections::{BTreeMap, BTreeSet};

use crate::report::merge::{Merged, problem_of};
use crate::results::{Folder, Row, Status};
use gppc::{Error, Result};

/// An entry's rows for one scenario: one from each run that has it.
pub(super) type Runs<'a> = Vec<(&'a Folder, &'a Row)>;

pub(super) struct EntryPair<'a> {
    pub(super) track: &'a str,
    /// The old name and the new.
    pub(super) names: [&'a str; 2],
    /// The old rows and the new, of which one side may have none.
    pub(super) scenarios: Vec<[Runs<'a>; 2]>,
}

impl<'a> EntryPair<'a> {
    fn new(sides: &'a [Merged; 2], track: &'a str, names: [&'a str; 2]) -> Self {
        let mut scenarios: BTreeMap<[&str; 2], [Runs; 2]> = BTreeMap::new();
        for (side, Merged { folders, rows, .. }) in sides.iter().enumerate() {
            let own = rows.iter().filter(|(_, row)| row.track == track && row.entry == names[side]);
            for (folder, row) in own {
                let (runs, folder) =
                    (&mut scenarios.entry(problem_of(row)).or_default()[side], &folders[*folder]);
                // A run may hold two copies of a scenario, and they are not two runs.
                match runs.last_mut().filter(|(last, _)| last.path() == folder.path()) {
                    Some(copy) if row.status != Status::Ok => copy.1 = row,
                    Some(_) => {}
                    None => runs.push((folder, row)),
                }
            }
        }
        EntryPair { track, names, scenarios: scenarios.into_values().collect() }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &'a Row> {
        self.scenarios.iter().flatten().flatten().map(|&(_, row)| row)
    }
}

/// Pairs the entries that the user named, or else those of one name. If that leaves one entry on
/// each side, it is taken to have been renamed.
pub(super) fn pair<'a>(
    sides: &'a [Merged; 2],
    named: &[[String; 2]],
    warnings: &mut Vec<String>,
) -> Result<Vec<EntryPair<'a>>> {
    let rows = |side: usize| sides[side].rows.iter().map(|(_, row)| row);
    let listing = |side: usize| sides[side].entries().join(", ");
    let refusal = |cause: String| {
        Error::Input(format!(
            "{cause}; the old entries are: {}; the new are: {}",
            listing(0),
            listing(1)
        ))
    };
    let mut pairs = Vec::new();
    for [old, new] in named {
        let is_called = |row: &&Row, name: &str| row.entry == name || row.replay_spec() == name;
        let found = rows(0).find(|row| is_called(row, old)).and_then(|old| {
            let new = rows(1).find(|row| is_called(row, new) && row.track == old.track)?;
            Some(EntryPair::new(sides, &old.track, [&old.entry, &new.entry]))
        });
        pairs.push(
            found.ok_or_else(|| refusal(format!("no track has an old {old} and a new {new}")))?,
        );
    }
    let tracks = BTreeSet::from_iter(rows(0).chain(rows(1)).map(|row| row.track.as_str()));
    for track in tracks.into_iter().filter(|_| named.is_empty()) {
        let [old, new] = [0, 1].map(|side| {
            let has_rows = |entry: &&str| rows(side).any(|r| r.track == track && r.entry == *entry);
            Vec::from_iter(sides[side].entries().into_iter().filter(has_rows))
        });
        let (both, only_new): (Vec<&str>, Vec<&str>) =
            new.iter().partition(|name| old.contains(name));
        let only_old = Vec::from_iter(old.into_iter().filter(|name| !both.contains(name)));
        pairs.extend(both.into_iter().map(|name| EntryPair::new(sides, track, [name; 2])));
        if let (&[old], &[new]) = (&only_old[..], &only_new[..]) {
            pairs.push(EntryPair::new(sides, track, [old, new]));
            continue;
        }
        for (side, alone) in [("old", only_old), ("new", only_new)] {
            if !alone.is_empty() {
                let alone = alone.join(", ");
                warnings.push(format!("only the {side} results have {alone}; {HOW_TO_PAIR}"));
            }
        }
    }
    match pairs.is_empty() {
        true => Err(refusal(format!("no entry is on both sides of one track; {HOW_TO_PAIR}"))),
        false => Ok(pairs),
    }
}

const HOW_TO_PAIR: &str = "--pair OLD NEW compares entries of different names";
