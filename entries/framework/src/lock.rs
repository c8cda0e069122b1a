//! A readers-writer lock that neither starves a writer nor hangs a forked process.

use std::io;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::sync::{Mutex, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use crate::fork;

/// The states of a lock within one process. Its generation times [`STATES`] is added to them.
const USABLE: u32 = 0;
const BEING_TESTED: u32 = 1;
const ABANDONED: u32 = 2;
const STATES: u32 = 3;

/// A writer waits only for those who already hold the lock or wait to write.
///
/// Locking fails if a writer has panicked, or if a thread held the lock when this process was forked.
pub struct Lock<T> {
    value: RwLock<T>,
    /// Held by the writer whose turn is next. The standard lock alone lets a reader who unlocks
    /// and locks again get ahead of the writer whom it has just woken, time after time.
    turnstile: Mutex<()>,
    waiting_writers: AtomicU32,
    state: AtomicU32,
}

impl<T> Lock<T> {
    /// An unlocked lock.
    pub fn new(value: T) -> Self {
        Lock {
            value: RwLock::new(value),
            turnstile: Mutex::new(()),
            waiting_writers: AtomicU32::new(0),
            state: AtomicU32::new(fork::generation() * STATES + USABLE),
        }
    }

    /// Waits for shared access.
    #[inline]
    pub fn read(&self) -> io::Result<RwLockReadGuard<'_, T>> {
        self.check_fork()?;
        self.let_writers_pass();
        self.value.read().map_err(poisoned)
    }

    /// Waits for sole access.
    pub fn write(&self) -> io::Result<RwLockWriteGuard<'_, T>> {
        self.check_fork()?;
        self.let_writers_pass();
        self.waiting_writers.fetch_add(1, SeqCst);
        let turn = self.turnstile.lock();
        let guard = self.value.write();
        self.waiting_writers.fetch_sub(1, SeqCst);
        drop(turn);
        guard.map_err(poisoned)
    }

    /// Sole access, if nobody else has the lock or waits to write.
    #[inline]
    pub fn try_write(&self) -> Option<RwLockWriteGuard<'_, T>> {
        let is_open = self.check_fork().is_ok() && self.waiting_writers.load(SeqCst) == 0;
        is_open.then(|| self.value.try_write().ok()).flatten()
    }

    #[inline]
    fn let_writers_pass(&self) {
        for _ in 0..self.waiting_writers.load(SeqCst) {
            drop(self.turnstile.lock());
        }
    }

    #[inline]
    fn check_fork(&self) -> io::Result<()> {
        let here = fork::generation() * STATES;
        if self.state.load(SeqCst) == here + USABLE { Ok(()) } else { self.adopt(here) }
    }

    /// Before any thread of a child uses the lock, one of them tests whether it came unlocked.
    #[cold]
    fn adopt(&self, here: u32) -> io::Result<()> {
        let claim = |state| (state < here).then_some(here + BEING_TESTED);
        if self.state.fetch_update(SeqCst, SeqCst, claim).is_ok() {
            let is_free = self.waiting_writers.load(SeqCst) == 0
                && self.turnstile.try_lock().is_ok()
                && self.value.try_write().is_ok();
            self.state.store(here + if is_free { USABLE } else { ABANDONED }, SeqCst);
        }
        while self.state.load(SeqCst) == here + BEING_TESTED {
            std::thread::yield_now();
        }
        let cause = "another thread was using this planner when the process was forked; \
                     fork while it is idle, or give the child a copy";
        match self.state.load(SeqCst) - here {
            USABLE => Ok(()),
            _ => Err(io::Error::new(io::ErrorKind::Deadlock, cause)),
        }
    }
}

fn poisoned<G>(_: PoisonError<G>) -> io::Error {
    io::Error::other("an earlier call on this planner panicked")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_who_locks_again_comes_after_the_waiting_writer() {
        let lock = Lock::new(0);
        for round in 0..50 {
            std::thread::scope(|threads| {
                let first = lock.read().unwrap();
                threads.spawn(|| *lock.write().unwrap() += 1);
                while lock.turnstile.try_lock().is_ok() {
                    std::thread::yield_now();
                }
                drop(first);
                assert_eq!(*lock.read().unwrap(), round + 1);
            });
        }
    }
}
