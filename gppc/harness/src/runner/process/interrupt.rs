//! Ctrl-C and its kin.

use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use super::system;

static SIGNAL: AtomicI32 = AtomicI32::new(0);

/// From now on SIGINT, SIGTERM and SIGHUP make [`Plan::run`](crate::runner::Plan::run) stop its entries and return.
/// The same signal again ends the program at once; even then, no entry is left running.
pub fn stop_on_signals() {
    extern "C" fn note(signal: libc::c_int) {
        SIGNAL.store(signal, Relaxed);
    }
    system::catch_stop_signals(note);
}

/// The number of the signal that has arrived since [`stop_on_signals`], if any.
pub fn stop_signal() -> Option<i32> {
    Some(SIGNAL.load(Relaxed)).filter(|&signal| signal != 0)
}

pub(crate) fn interrupted() -> bool {
    stop_signal().is_some()
}
