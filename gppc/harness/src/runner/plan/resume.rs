//! Takes a result folder for one run: a new folder, or one that the same run left unfinished.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::path::Path;

use crate::results::{Folder, Manifest, QUERIES, ROWS, SUMMARY, Status};
use crate::runner::event::{Event, Observer};
use gppc::atomic::sweep_partial_files;
use gppc::{Error, Result};

pub(crate) const INDEXES: &str = "indexes";
const LOCK: &str = ".lock";

/// Opens or makes the folder. No other run can take it while the returned file is open.
pub(crate) fn claim(out: &Path, manifest: &Manifest, observe: Observer) -> Result<(Folder, File)> {
    let refuse = |cause: &str| {
        Err(Error::Run(format!("{} {cause}; choose another folder for this run", out.display())))
    };
    let taken = [ROWS, QUERIES, SUMMARY].iter().any(|name| out.join(name).exists());
    if taken && !Folder::exists(out) {
        return refuse("holds other results");
    }
    fs::create_dir_all(out).map_err(Error::file(out))?;
    let lock = File::create(out.join(LOCK)).map_err(Error::file(out))?;
    // Some cluster file systems have no locks; there, the run goes ahead without.
    if let Err(TryLockError::WouldBlock) = lock.try_lock() {
        return refuse("is in use by a run that is still going");
    }
    if !Folder::exists(out) {
        return Ok((Folder::create(out, manifest.clone())?, lock));
    }
    let mut folder = Folder::open(out)?;
    let earlier = folder.manifest().clone();
    if let Some(difference) = difference(&earlier, manifest) {
        return refuse(&format!("holds a different run, with {difference}"));
    }
    if earlier.machine.cpu != manifest.machine.cpu {
        let (cpu, out) = (&earlier.machine.cpu, out.display());
        observe(Event::Warning(&format!("{out} was begun on another processor, {cpu}")));
    }
    if manifest.jobs > earlier.jobs && finished_ids(&folder)?.len() < earlier.planned_rows {
        folder = Folder::create(out, Manifest { jobs: manifest.jobs, ..earlier })?;
    }
    [ROWS, QUERIES].iter().for_each(|name| sweep_partial_files(&out.join(name)));
    Ok((folder, lock))
}

fn difference(earlier: &Manifest, now: &Manifest) -> Option<String> {
    Some(if earlier.entries != now.entries {
        format!("other entries ({})", earlier.entries.join(", "))
    } else if earlier.run != now.run {
        "other inputs or settings".to_owned()
    } else if earlier.shard != now.shard {
        earlier.shard.map_or("no shards".to_owned(), |shard| format!("the shard {shard}"))
    } else if earlier.build != now.build {
        "another build of an entry".to_owned()
    } else {
        return None;
    })
}

/// The rows that need not be run again. An `error` may be the machine's, such as a full disk.
pub(crate) fn finished_ids(folder: &Folder) -> Result<HashSet<String>> {
    let rows = folder.rows()?.into_iter().filter(|row| row.status != Status::Error);
    Ok(rows.map(|row| row.id).collect())
}

pub(crate) fn is_abandoned(folder: &Folder, manifest: &Manifest) -> bool {
    difference(folder.manifest(), manifest).is_none()
        && folder.rows().is_ok_and(|rows| rows.len() < manifest.planned_rows)
        && File::create(folder.path().join(LOCK))
            .is_ok_and(|lock| !matches!(lock.try_lock(), Err(TryLockError::WouldBlock)))
}
