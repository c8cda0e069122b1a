//! Which scenarios are on one map, so that the map counts once in a figure across maps.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::results::Row;

/// For a row of each scenario, a name that its map shares with no other map.
///
/// Maps are the same if their names and contents are. Where a row is too old to have a fingerprint
/// of its map, the map's file stands for the contents.
pub fn map_names(rows: &[&Row]) -> Vec<String> {
    let fingerprinted = rows.iter().filter(|row| !row.map_id.is_empty());
    let by_file = BTreeMap::from_iter(fingerprinted.map(|row| (place(row), row.map_id.as_str())));
    let contents = rows.iter().map(|row| match row.map_id.as_str() {
        "" => by_file.get(place(row)).copied().unwrap_or(place(row)),
        known => known,
    });
    let contents = Vec::from_iter(contents);
    // For each name, the maps that have it, and where each was first found.
    let mut namesakes: BTreeMap<&str, BTreeMap<&str, &str>> = BTreeMap::new();
    for (row, contents) in rows.iter().zip(&contents) {
        namesakes.entry(&row.map).or_default().entry(contents).or_insert(place(row));
    }
    let mut names = BTreeMap::new();
    for (name, maps) in namesakes {
        let places_differ = BTreeSet::from_iter(maps.values()).len() == maps.len();
        for (&contents, &place) in &maps {
            let unique = match maps.len() {
                1 => name.to_owned(),
                _ => format!("{name} ({})", if places_differ { place } else { contents }),
            };
            names.insert((name, contents), unique);
        }
    }
    rows.iter().zip(contents).map(|(row, contents)| names[&(&*row.map, contents)].clone()).collect()
}

/// The map's file. The first release did not record it, so its scenario's folder must do.
fn place(row: &Row) -> &str {
    let folder = || Path::new(&row.scenario).parent().and_then(Path::to_str).unwrap_or_default();
    if row.map_file.is_empty() { folder() } else { &row.map_file }
}
