//! Work on the thread pool. [`for_each`] is not generic, so `rayon` is compiled once for all its users.

use std::cell::Cell;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::SeqCst};

use rayon::ThreadPool;

use crate::fork;

thread_local! {
    static IS_CONFINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` so that every [`for_each`] in it stays on the calling thread.
pub fn on_calling_thread<R>(work: impl FnOnce() -> R) -> R {
    let was_confined = IS_CONFINED.replace(true);
    let result = work();
    IS_CONFINED.set(was_confined);
    result
}

/// Calls `work` with each number below `count`, on the calling thread and on others of the present
/// pool: as many in all as the pool has.
pub fn for_each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    if count <= 1 || IS_CONFINED.get() {
        return (0..count).for_each(work);
    }
    let next = AtomicUsize::new(0);
    let take_all = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, SeqCst));
        numbers.take_while(|&number| number < count).for_each(work);
    };
    in_scope(|scope, threads| {
        (1..count.min(threads)).for_each(|_| scope.spawn(|_| take_all()));
        take_all();
    });
}

/// Runs `work` on the calling thread, with a scope of the present pool and its number of threads.
pub fn in_scope<'a, R>(work: impl FnOnce(&rayon::Scope<'a>, usize) -> R) -> R {
    match pool_after_fork() {
        Some(pool) => pool.in_place_scope(|scope| work(scope, pool.current_num_threads())),
        None => rayon::in_place_scope(|scope| work(scope, rayon::current_num_threads())),
    }
}

/// A fork leaves the global pool without its threads, so a child starts one in its place. That is
/// never dropped, since a further child would lack its threads too.
fn pool_after_fork() -> Option<&'static ThreadPool> {
    static POOL: AtomicPtr<(u32, ThreadPool)> = AtomicPtr::new(std::ptr::null_mut());
    let generation = fork::generation();
    if generation == 0 || rayon::current_thread_index().is_some() {
        return None;
    }
    // SAFETY: the pointer is null, or was leaked below.
    let latest = unsafe { POOL.load(SeqCst).as_ref() };
    let (_, pool) = latest.filter(|&&(made_in, _)| made_in == generation).unwrap_or_else(|| {
        let pool = rayon::ThreadPoolBuilder::new().build().expect("the system starts threads");
        let made: &'static _ = Box::leak(Box::new((generation, pool)));
        POOL.store(std::ptr::from_ref(made).cast_mut(), SeqCst);
        made
    });
    Some(pool)
}
