//! Two builds of one entry are two entries: `mine (build 1)` and `mine (build 2)`.

use std::collections::BTreeMap;

use crate::results::{Folder, Manifest, Row};

const SUFFIX: &str = " (build ";

/// An entry's own name, and what [`keep_apart`] added to it.
pub(super) fn split(entry: &str) -> (&str, &str) {
    let is_number = |at: &usize| {
        let number = entry[at + SUFFIX.len()..].strip_suffix(')');
        number.is_some_and(|number| number.parse::<usize>().is_ok())
    };
    entry.split_at(entry.rfind(SUFFIX).filter(is_number).unwrap_or(entry.len()))
}

/// Renames the rows of each entry that has several builds, and returns a warning for each such entry.
pub(crate) fn keep_apart(folders: &[Folder], rows: &mut [(usize, Row)]) -> Vec<String> {
    let manifests = Vec::from_iter(folders.iter().map(Folder::manifest));
    let rebuilt = Vec::from_iter(manifests.iter().map(|own| is_rebuilt(own, &manifests)));
    let mut entries: BTreeMap<(String, String), Vec<&mut (usize, Row)>> = BTreeMap::new();
    for item in rows {
        entries.entry((item.1.track.clone(), item.1.entry.clone())).or_default().push(item);
    }
    let mut warnings = Vec::new();
    for ((_, entry), mut rows) in entries {
        // An older folder has one fingerprint for all its entries. That of a built-in entry is
        // passed over unless it is known to have changed, as it also differs with the list of entries.
        let build = |(folder, row): &(usize, Row)| match row.build.is_empty() {
            false => row.build.clone(),
            true if row.is_outside() || rebuilt[*folder] => manifests[*folder].build.clone(),
            true => String::new(),
        };
        let mut builds: Vec<(String, usize)> = Vec::new();
        let number = |item: &&mut (usize, Row)| {
            let own = build(item);
            builds.iter().position(|(other, _)| *other == own).unwrap_or_else(|| {
                builds.push((own, item.0));
                builds.len() - 1
            })
        };
        let numbers = Vec::from_iter(rows.iter().map(number));
        if builds.len() == 1 {
            continue;
        }
        for ((_, row), number) in rows.iter_mut().zip(numbers) {
            row.spec = row.replay_spec().to_owned();
            row.entry = format!("{entry}{SUFFIX}{})", number + 1);
        }
        let is_exact = |(folder, row): &(usize, Row)| {
            !row.build.is_empty() || manifests[*folder].entries.len() == 1
        };
        let doubt = match rows.iter().all(|item| is_exact(item)) {
            true => "",
            false => " (an older folder has one fingerprint for all its entries, so they may not)",
        };
        let places = (1..).zip(&builds).map(|(number, &(_, folder))| {
            format!("build {number} is in {}", folders[folder].path().display())
        });
        let places = Vec::from_iter(places).join(", ");
        warnings.push(format!("the builds of {entry} differ{doubt}, and are kept apart: {places}"));
    }
    warnings
}

/// Whether another folder ran the same entries with other executables.
fn is_rebuilt(own: &Manifest, all: &[&Manifest]) -> bool {
    all.iter().any(|other| other.entries == own.entries && other.build != own.build)
}
