//! Temporary folders, such as those that archives are unpacked into.
//!
//! A process keeps its folders locked. One that nobody has locked was left by a killed process, and
//! the next to make a folder removes it.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::Once;

use gppc::fingerprint::Fingerprint;
use gppc::{Error, Result};
use tempfile::TempDir;

/// A temporary folder, which goes when the value does.
#[derive(Debug)]
pub struct Scratch {
    folder: TempDir,
    /// Declared last, so that it is held until the folder is gone.
    _lock: Option<File>,
}

impl Scratch {
    /// Its path is absolute, for processes that start in it.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

/// Makes a temporary folder, and at a process's first call removes those that killed ones left.
pub fn scratch_folder() -> Result<Scratch> {
    std::path::absolute(std::env::temp_dir()).and_then(|parent| make_in(&parent)).map_err(|cause| {
        Error::Run(format!("no temporary folder could be made; set TMPDIR: {cause}"))
    })
}

fn make_in(parent: &Path) -> io::Result<Scratch> {
    // A cluster's nodes may share the parent without seeing each other's locks.
    let host = fs::read("/proc/sys/kernel/hostname").unwrap_or_default();
    let prefix = format!("subgoal-{}-", Fingerprint::EMPTY.with(host));
    static SWEPT: Once = Once::new();
    SWEPT.call_once(|| sweep(parent, &prefix));
    loop {
        let folder = tempfile::Builder::new().prefix(&prefix).tempdir_in(parent)?;
        // Where there are no locks, nothing is swept either.
        let lock = File::open(folder.path()).ok().filter(|lock| lock.lock().is_ok());
        // Another process may have swept it before it was locked.
        if folder.path().try_exists()? {
            return Ok(Scratch { folder, _lock: lock });
        }
    }
}

fn sweep(parent: &Path, prefix: &str) {
    for item in fs::read_dir(parent).into_iter().flatten().flatten() {
        if item.file_name().as_encoded_bytes().starts_with(prefix.as_bytes())
            && item.file_type().is_ok_and(|kind| kind.is_dir())
            && let Ok(lock) = File::open(item.path())
            && lock.try_lock().is_ok()
        {
            let _ = fs::remove_dir_all(item.path());
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_sweep_removes_only_the_folders_that_nobody_holds() {
        let parent = tempfile::tempdir().unwrap();
        let [live, killed] = [(); 2].map(|()| make_in(parent.path()).unwrap());
        fs::write(killed.path().join("a.map"), "").unwrap();
        let left = { killed }.folder.keep();
        let foreign = tempfile::tempdir_in(parent.path()).unwrap();
        sweep(parent.path(), "subgoal-");
        assert_eq!([live.path(), &left, foreign.path()].map(Path::exists), [true, false, true]);
    }
}
