//! Result folders taken together: each entry counts once on each scenario.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::builds;
use super::units::count;
use crate::results::{Folder, Manifest, Row, Shard, Status};
use gppc::{Error, Result};

pub(crate) struct Merged {
    pub(crate) folders: Vec<Folder>,
    /// Each row with the number of its folder, by track, map and the user's order of entries.
    pub(crate) rows: Vec<(usize, Row)>,
    pub(crate) warnings: Vec<String>,
}

/// What rows share when they answer the same queries on the same map.
pub(crate) fn problem_of(row: &Row) -> [&str; 2] {
    if row.problem.is_empty() { [&row.map, &row.scenario] } else { [&row.problem, ""] }
}

impl Merged {
    pub(super) fn read(paths: &[PathBuf]) -> Result<Merged> {
        let mut merged = Merged::with_repeats(paths)?;
        merged.warnings.extend(builds::keep_apart(&merged.folders, &mut merged.rows));
        merged.drop_repeats();
        merged.sort();
        let manifests: Vec<&Manifest> = merged.folders.iter().map(Folder::manifest).collect();
        merged.warnings.extend(mixed_builds(&manifests));
        merged.warnings.extend(unequal_conditions(&manifests));
        Ok(merged)
    }

    /// All rows as they are stored, with warnings of those that are missing.
    pub(crate) fn with_repeats(paths: &[PathBuf]) -> Result<Merged> {
        let folders = open_all(paths)?;
        let mut merged = Merged { folders, rows: Vec::new(), warnings: Vec::new() };
        for (number, folder) in merged.folders.iter().enumerate() {
            let (rows, planned) = (folder.rows()?, folder.manifest().planned_rows);
            if rows.len() < planned {
                let (path, done) = (folder.path().display(), rows.len());
                merged.warnings.push(format!("{path} is unfinished: {done} of {planned} rows"));
            }
            merged.rows.extend(rows.into_iter().map(|row| (number, row)));
        }
        let manifests: Vec<&Manifest> = merged.folders.iter().map(Folder::manifest).collect();
        merged.warnings.extend(missing_shards(&manifests));
        Ok(merged)
    }

    /// Whether `path` is the one folder that was read.
    pub(super) fn is_only(&self, path: &Path) -> bool {
        let real = |path: &Path| fs::canonicalize(path).ok();
        matches!(&self.folders[..], [only] if real(only.path()) == real(path))
    }

    /// The entries that have rows, in the order in which the user named them.
    pub(crate) fn entries(&self) -> Vec<&str> {
        let planned = self.folders.iter().flat_map(|folder| &folder.manifest().entries);
        let planned = Vec::from_iter(planned);
        let present = BTreeSet::from_iter(self.rows.iter().map(|(_, row)| row.entry.as_str()));
        let mut entries = Vec::from_iter(present);
        entries.sort_by_cached_key(|&entry| {
            let is_named = |name: &&String| *name == entry || *name == builds::split(entry).0;
            planned.iter().position(is_named).unwrap_or(usize::MAX)
        });
        entries
    }

    /// Of rows that measure the same thing, keeps a wrong one, or else the fullest and last.
    fn drop_repeats(&mut self) {
        self.rows.sort_by_key(|(folder, row)| {
            Reverse((row.status == Status::Wrong, row.is_timed(), row.queries, *folder))
        });
        let mut kept = BTreeMap::new();
        let verdicts = self.rows.iter().map(|(folder, row)| {
            let run = &self.folders[*folder].manifest().run;
            let key = (&row.track, &row.entry, problem_of(row));
            // One run may hold two copies of a scenario, and each keeps its row.
            let (owner, ids) = kept.entry(key).or_insert((run, BTreeSet::new()));
            *owner == run && ids.insert(&row.id)
        });
        let verdicts: Vec<bool> = verdicts.collect();
        let repeats = verdicts.iter().filter(|&&kept| !kept).count();
        let mut verdicts = verdicts.into_iter();
        self.rows.retain(|_| verdicts.next() == Some(true));
        if repeats > 0 {
            self.warnings.push(format!(
                "left out {} of an entry and scenario that another folder also holds",
                count(repeats, "repeated row", "repeated rows")
            ));
        }
    }

    fn sort(&mut self) {
        let rank: BTreeMap<String, usize> =
            self.entries().into_iter().map(str::to_owned).zip(0..).collect();
        self.rows.sort_by_cached_key(|(_, row)| {
            (row.track.clone(), row.map.clone(), row.scenario.clone(), rank[&row.entry])
        });
    }
}

fn open_all(paths: &[PathBuf]) -> Result<Vec<Folder>> {
    let (mut folders, mut seen) = (Vec::new(), BTreeSet::new());
    for path in paths {
        fs::read_dir(path).map_err(Error::file(path))?;
        let depth = if Folder::exists(path) { 0 } else { 2 };
        let below = WalkDir::new(path).max_depth(depth).follow_links(true).sort_by_file_name();
        let items = below.into_iter().flatten().map(walkdir::DirEntry::into_path);
        let found: Vec<PathBuf> = items.filter(|item| Folder::exists(item)).collect();
        if found.is_empty() {
            return Err(Error::Run(format!(
                "{} is no result folder and holds none; `subgoal run --out` makes one",
                path.display()
            )));
        }
        for folder in found {
            if seen.insert(fs::canonicalize(&folder).map_err(Error::file(&folder))?) {
                folders.push(Folder::open(&folder)?);
            }
        }
    }
    Ok(folders)
}

fn missing_shards(manifests: &[&Manifest]) -> Vec<String> {
    const NAMED: usize = 12;
    let mut runs: BTreeMap<(&str, usize), BTreeSet<usize>> = BTreeMap::new();
    for manifest in manifests {
        if let Some(shard) = manifest.shard {
            runs.entry((&manifest.run, shard.count)).or_default().insert(shard.index);
        }
    }
    let warning = |((_, total), present): ((&str, usize), BTreeSet<usize>)| {
        let absent = (1..=total).filter(|index| !present.contains(index));
        let names: Vec<String> = absent.take(NAMED).map(|i| format!("{i}/{total}")).collect();
        let missing = total.saturating_sub(present.len());
        let more = if missing > NAMED { ", …" } else { "" };
        let subject = count(missing, "shard is", "shards are");
        (missing > 0).then(|| format!("{subject} missing: {}{more}", names.join(", ")))
    };
    runs.into_iter().filter_map(warning).collect()
}

fn mixed_builds(manifests: &[&Manifest]) -> Vec<String> {
    let mut runs: BTreeMap<&str, BTreeMap<&str, Shard>> = BTreeMap::new();
    for manifest in manifests {
        if let Some(shard) = manifest.shard {
            runs.entry(&manifest.run).or_default().entry(&manifest.build).or_insert(shard);
        }
    }
    let warning = |builds: BTreeMap<&str, Shard>| {
        let shards: Vec<String> = builds.values().map(Shard::to_string).collect();
        format!("shards {} ran different builds of the entries", shards.join(" and "))
    };
    runs.into_values().filter(|builds| builds.len() > 1).map(warning).collect()
}

/// Warns of each way in which the timings of one track were not taken alike.
pub(crate) fn unequal_conditions(manifests: &[&Manifest]) -> Vec<String> {
    let mut warnings = Vec::new();
    for track in manifests.iter().map(|manifest| &manifest.track).collect::<BTreeSet<_>>() {
        let of_track = || manifests.iter().filter(|manifest| manifest.track == *track);
        let mut compare = |what: &str, value: fn(&Manifest) -> &str| {
            let values: BTreeSet<&str> = of_track().map(|manifest| value(manifest)).collect();
            if values.len() > 1 {
                let list = Vec::from_iter(values).join("; ");
                warnings.push(format!("{track} timings come from different {what}: {list}"));
            }
        };
        compare("processors", |manifest| &manifest.machine.cpu);
        compare("versions of subgoal", |manifest| &manifest.version);
        if let Some(jobs) = of_track().map(|manifest| manifest.jobs).max().filter(|&jobs| jobs > 1)
        {
            warnings.push(format!("{track} timings overlapped, up to {jobs} at once"));
        }
    }
    warnings
}
