//! The folder in which indexes wait to be used again.
//!
//! An index counts only once its record is written. The record holds what the index cost, and ties
//! it to the executable that built it and to its own bytes. Another executable reuses it only if it
//! is another release, and can read it. Any number of runs may use an index at once, but it is built
//! or replaced only by one that has it alone.

mod lock;

use std::collections::HashSet;
use std::path::{self, Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use serde::{Deserialize, Serialize};

use super::checksum::checksum;
use super::contender::Origin;
use super::pass::failure::{Attempt, Failure};
use super::pass::measurements::Cost;
use super::pass::task::Task;
use super::slug::slug;
use crate::results::{Row, read_json, write_json};
use gppc::atomic::sweep_partial_files;
use gppc::fingerprint::Fingerprint;
use gppc::{Error, Result, Track, index_file};
use lock::Lock;

const RELEASE: &str = env!("CARGO_PKG_VERSION");

pub(crate) struct Indexes {
    folder: PathBuf,
    rebuild: bool,
    /// The indexes that this run has asked for.
    seen: Mutex<HashSet<String>>,
}

#[derive(Serialize, Deserialize)]
struct Record {
    build: String,
    /// The release of the executable. The first one did not record it.
    release: Option<String>,
    #[serde(flatten)]
    cost: Cost,
    /// Covers the index and the cost.
    seal: String,
}

/// A valid index, which no run replaces while this value lives.
pub(crate) struct Index {
    pub(crate) path: PathBuf,
    pub(crate) cost: Cost,
    pub(crate) reused: bool,
    /// Whether another run built it, and this one has not used it before.
    pub(crate) is_inherited: bool,
    _lock: Lock,
}

impl Indexes {
    pub(crate) fn new(folder: &Path, rebuild: bool) -> Result<Indexes> {
        fs::create_dir_all(folder).map_err(Error::file(folder))?;
        let folder = path::absolute(folder).map_err(Error::file(folder))?;
        Ok(Indexes { folder, rebuild, seen: Mutex::default() })
    }

    /// A valid index for the task, which `make` writes at the given path if there is none.
    pub(crate) fn obtain<T: Track>(
        &self,
        task: &Task<T>,
        kind: &Origin<T>,
        make: impl FnOnce(&Path) -> Attempt<Cost>,
    ) -> Attempt<Index> {
        let Row { entry, map, build, .. } = task.row;
        let owner = Fingerprint::of_map::<T>(task.map).with(T::NAME).with(entry);
        let form = match kind {
            Origin::InKit(..) => "-kit",
            // A declared name may also be a built-in entry's.
            Origin::Outside(_) if !entry.starts_with("exec:") => "-exec",
            _ => "",
        };
        let key = format!("{}-{}{form}-{owner}", slug(map), slug(entry));
        let file = |extension| self.folder.join(&key).with_extension(extension);
        let (path, record) = (file("index"), file("json"));
        let is_first_use = self.seen.lock().is_ok_and(|mut seen| seen.insert(key.clone()));
        let may_reuse = !(self.rebuild && is_first_use);
        let is_usable = |record: &Record| match kind {
            _ if record.build == *build => true,
            // Only released, built-in entries promise a new layout version for each change.
            Origin::Own(entry) if entry.settings().is_some() => {
                record.release.as_deref() != Some(RELEASE)
                    && index_file::verify(entry, task.map, &path).is_ok()
            }
            _ => false,
        };
        let recorded = || {
            (may_reuse && record.exists()).then(|| recorded_cost(&path, &record, is_usable, owner))
        };
        let lock = Lock::open(&file("lock"));
        let waiting = || {
            // Jobs of one run wait for each other as a matter of course.
            if task.settings.jobs == 1 {
                task.warn(&format!("waiting for another run with the index of {entry} for {map}"));
            }
        };
        match lock.take(recorded, waiting)? {
            Some(Ok(cost)) => {
                let is_inherited = is_first_use;
                return Ok(Index { path, cost, reused: true, is_inherited, _lock: lock });
            }
            Some(Err(cause)) => {
                task.warn(&format!("rebuilding the index of {entry} for {map}: {cause}"));
            }
            None => {}
        }
        remove(&record)?;
        remove(&path)?;
        task.report("preprocessing", 0, 0);
        let made = make(&path).and_then(|cost| {
            let seal = seal(&path, cost, owner)?;
            write_json(
                &record,
                &Record { build: build.to_owned(), release: Some(RELEASE.to_owned()), cost, seal },
            )?;
            Ok(cost)
        });
        if made.is_err() {
            sweep_partial_files(&self.folder);
            remove(&path)?;
        }
        let cost = made.map_err(Failure::during("preprocessing"))?;
        lock.share();
        Ok(Index { path, cost, reused: false, is_inherited: false, _lock: lock })
    }
}

fn recorded_cost(
    path: &Path,
    record: &Path,
    is_usable: impl Fn(&Record) -> bool,
    owner: Fingerprint,
) -> Result<Cost> {
    let record: Record = read_json(record)?;
    if !is_usable(&record) {
        Err(Error::Run("another version of the entry built it".to_owned()))
    } else if record.seal != seal(path, record.cost, owner)? {
        Err(Error::Run(format!("{} is damaged or was replaced", path.display())))
    } else {
        Ok(record.cost)
    }
}

fn seal(path: &Path, cost: Cost, owner: Fingerprint) -> Result<String> {
    Ok(owner
        .with(checksum(path)?.to_string())
        .with(serde_json::json!(cost).to_string())
        .to_string())
}

fn remove(path: &Path) -> Result<()> {
    match if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) } {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Error::file(path)(error)),
        _ => Ok(()),
    }
}
