//! Lets any number of runs use an index, or one run replace it.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::thread;
use std::time::Duration;

use crate::runner::pass::failure::{Attempt, Failure};
use crate::runner::process::interrupt;
use gppc::Result;

/// A lock file. Where there can be no lock, as on some cluster file systems, all are granted.
pub(crate) struct Lock(Option<File>);

impl Lock {
    pub(crate) fn open(path: &Path) -> Lock {
        let writable = File::options().read(true).append(true).create(true).open(path);
        Lock(writable.or_else(|_| File::open(path)).ok())
    }

    /// Takes a shared lock if `look` finds a valid index, and else an exclusive one, to build it.
    /// Calls `waiting` once if another run holds it up.
    pub(crate) fn take<V>(
        &self,
        look: impl Fn() -> Option<Result<V>>,
        waiting: impl FnOnce(),
    ) -> Attempt<Option<Result<V>>> {
        let mut waiting = Some(waiting);
        while !interrupt::interrupted() {
            if self.share() {
                let found = look();
                if matches!(found, Some(Ok(_))) || self.own() {
                    return Ok(found);
                }
                let _ = self.0.as_ref().map(File::unlock);
            }
            if let Some(tell) = waiting.take() {
                tell();
            }
            thread::sleep(Duration::from_millis(50));
        }
        Err(Failure::Interrupted)
    }

    pub(crate) fn share(&self) -> bool {
        !matches!(self.0.as_ref().map(File::try_lock_shared), Some(Err(TryLockError::WouldBlock)))
    }

    fn own(&self) -> bool {
        !matches!(self.0.as_ref().map(File::try_lock), Some(Err(TryLockError::WouldBlock)))
    }
}
