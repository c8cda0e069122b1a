//! Tells a forked process from its parent. A child inherits its parent's locks and thread pools, but
//! none of the threads that would release or run them.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

static FORKS: AtomicU32 = AtomicU32::new(0);

/// A number that is 0 in the process that first asks, and greater in each child than in its parent.
#[inline]
pub fn generation() -> u32 {
    #[cfg(unix)]
    {
        use std::sync::atomic::AtomicBool;
        // Not a `Once`, which is itself a lock.
        static IS_COUNTING: AtomicBool = AtomicBool::new(false);
        extern "C" fn count() {
            FORKS.fetch_add(1, Relaxed);
        }
        if !IS_COUNTING.load(Relaxed) {
            // SAFETY: the handler only changes an atomic, which a child may do at once.
            unsafe { libc::pthread_atfork(None, None, Some(count)) };
            IS_COUNTING.store(true, Relaxed);
        }
    }
    FORKS.load(Relaxed)
}
