//! Parallel work that needs large scratch space.

use std::io;
use std::sync::Mutex;

use crate::{parallel, progress};

/// Scratch values that outlive one parallel step, so that each thread makes at most one.
pub struct ScratchPool<S, F> {
    idle: Mutex<Vec<S>>,
    make: F,
}

impl<S: Send, F: Fn() -> S + Sync> ScratchPool<S, F> {
    /// Scratch values come from `make`, when first needed.
    pub fn new(make: F) -> Self {
        ScratchPool { idle: Mutex::new(Vec::new()), make }
    }

    /// The result of `work` on a scratch value that no other thread is using.
    pub fn with<R>(&self, work: impl FnOnce(&mut S) -> R) -> R {
        let idle = self.idle.lock().expect("no worker panicked").pop();
        let mut scratch = idle.unwrap_or_else(&self.make);
        let result = work(&mut scratch);
        self.idle.lock().expect("no worker panicked").push(scratch);
        result
    }

    /// The results of `work` on each item, in order. Threads take `batch` items at a time.
    pub fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        batch: usize,
        work: impl Fn(&mut S, &T) -> R + Sync,
    ) -> Vec<R> {
        let results = progress::within(None, || self.map_counting(items, (batch, 0), &work));
        results.expect("only an observed build is cancelled")
    }

    /// [`ScratchPool::map`] within a build, which ends early if that is cancelled.
    pub fn try_map<T: Sync, R: Send>(
        &self,
        items: &[T],
        batch: usize,
        work: impl Fn(&mut S, &T) -> R + Sync,
    ) -> io::Result<Vec<R>> {
        self.map_counting(items, (batch, 0), &work)
    }

    /// [`ScratchPool::try_map`], with each item a step of the build's present stage.
    pub fn map_steps<T: Sync, R: Send>(
        &self,
        items: &[T],
        batch: usize,
        work: impl Fn(&mut S, &T) -> R + Sync,
    ) -> io::Result<Vec<R>> {
        self.map_counting(items, (batch, 1), &work)
    }

    fn map_counting<T: Sync, R: Send>(
        &self,
        items: &[T],
        (batch, steps_per_item): (usize, usize),
        work: &(dyn Fn(&mut S, &T) -> R + Sync),
    ) -> io::Result<Vec<R>> {
        let build = progress::current();
        let batches =
            Vec::from_iter(items.chunks(batch).map(|items| (items, Mutex::new(Vec::new()))));
        let run = |number: usize| {
            let (items, results) = &batches[number];
            progress::within(build.clone(), || {
                let mut results = results.lock().expect("no worker panicked");
                results.reserve_exact(items.len());
                self.with(|scratch| {
                    for item in
                        items.iter().take_while(|_| build.is_none() || progress::check().is_ok())
                    {
                        results.push(work(scratch, item));
                    }
                });
                // A cancellation lasts, so the check below reports it.
                _ = progress::advance(items.len() * steps_per_item);
            });
        };
        // While it waits, a thread of the pool may take on work that is no part of this build.
        progress::within(None, || parallel::for_each(batches.len(), &run));
        progress::check()?;
        let mut all = Vec::with_capacity(items.len());
        for (_, results) in batches {
            all.append(&mut results.into_inner().expect("no worker panicked"));
        }
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;
    use crate::progress::{Cancelled, Observer, check, observe};

    #[test]
    fn a_cancelled_step_fails_on_every_thread_and_leaves_later_work_alone() {
        let flag = Arc::new(AtomicBool::new(false));
        let (pool, items) = (ScratchPool::new(|| ()), Vec::from_iter(0..100_000));
        let observer = Observer { cancel: Some(Arc::clone(&flag)), ..Observer::default() };
        let outcome = observe(observer, || {
            let cancel = |(): &mut (), _: &u32| flag.store(true, Relaxed);
            assert!(pool.try_map(&items, 8, cancel).is_err());
            flag.store(false, Relaxed);
            assert!(check().is_err());
        });
        assert_eq!(outcome, Err(Cancelled));
        assert_eq!(pool.try_map(&items, 8, |(), &item| item).unwrap(), items);
    }
}
