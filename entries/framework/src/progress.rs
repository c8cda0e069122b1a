//! How a build reports its progress, and learns that it is cancelled.
//!
//! The observer belongs to the thread that called [`observe`], so no entry has to pass it along.
//! A build names each [`stage`] and counts its steps with [`advance`]. Both fail once the build is
//! cancelled, so `?` ends it. Nothing here needs a clock or unwinding, which WebAssembly lacks.

use std::cell::RefCell;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// The most reports of one stage, after the one that begins it.
const REPORTS_PER_STAGE: u64 = 1000;
/// A build that is expected to take this long gets a warning.
const LONG_SECONDS: f64 = 20.0;

/// Is told the name of a stage, and the share of it that is done.
pub type Report = Box<dyn FnMut(&'static str, f64) + Send>;

/// Is told why a build will be slow.
pub type Warn = Box<dyn Fn(&str) + Send + Sync>;

/// Cancels the work by returning true.
pub type Poll = Box<dyn Fn() -> bool + Send + Sync>;

/// Whoever waits for a build.
#[derive(Default)]
pub struct Observer {
    /// Called from any of the build's threads, by one at a time.
    pub report: Option<Report>,
    /// Called before the slow work begins.
    pub warn: Option<Warn>,
    /// Cancels the build once it is set.
    pub cancel: Option<Arc<AtomicBool>>,
}

/// The outcome of a build that has seen its observer's flag.
#[derive(Debug, PartialEq, Eq)]
pub struct Cancelled;

struct Stage {
    name: &'static str,
    steps: u64,
    done: u64,
    report: Option<Report>,
}

/// A build that is being observed.
pub(crate) struct Build {
    warn: Option<Warn>,
    cancel: Option<Arc<AtomicBool>>,
    poll: Option<Poll>,
    /// Stays set even if the observer clears its flag, since work may have been left undone.
    is_cancelled: AtomicBool,
    stage: Mutex<Stage>,
}

thread_local! {
    static CURRENT: RefCell<Option<Arc<Build>>> = const { RefCell::new(None) };
}

/// Runs `build` and reports to `observer`.
pub fn observe<R>(observer: Observer, build: impl FnOnce() -> R) -> Result<R, Cancelled> {
    run(observer, None, build)
}

/// Runs `work`, and calls `poll` at each of its [`check`]s, on whichever thread makes that.
pub fn observe_polling<R>(poll: Poll, work: impl FnOnce() -> R) -> Result<R, Cancelled> {
    run(Observer::default(), Some(poll), work)
}

fn run<R>(
    observer: Observer,
    poll: Option<Poll>,
    build: impl FnOnce() -> R,
) -> Result<R, Cancelled> {
    let Observer { report, warn, cancel } = observer;
    let is_observed = report.is_some() || warn.is_some() || cancel.is_some() || poll.is_some();
    let stage = Mutex::new(Stage { name: "", steps: 0, done: 0, report });
    let observed =
        Arc::new(Build { warn, cancel, poll, is_cancelled: AtomicBool::new(false), stage });
    let result = within(is_observed.then(|| Arc::clone(&observed)), build);
    if observed.is_cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(result) }
}

/// Warns if a build is likely to take long, and names a `quicker` entry.
pub fn foresee(processor_seconds: f64, quicker: &str) {
    let build = current().filter(|_| processor_seconds >= LONG_SECONDS);
    if let Some(warn) = build.as_ref().and_then(|build| build.warn.as_ref()) {
        // The estimate is good to a factor of a few, so it gets one digit.
        let unit = 10f64.powf(processor_seconds.log10().floor());
        let seconds = (processor_seconds / unit).round() * unit;
        warn(&format!(
            "building may take some {seconds} processor seconds; `{quicker}` builds sooner"
        ));
    }
}

/// Begins a stage of about so many steps, or of 0 if it will not count them.
pub fn stage(name: &'static str, steps: usize) -> io::Result<()> {
    if let Some(build) = current() {
        let mut stage = build.stage.lock().unwrap_or_else(PoisonError::into_inner);
        (stage.name, stage.steps, stage.done) = (name, steps as u64, 0);
        stage.report.iter_mut().for_each(|report| report(name, 0.0));
    }
    check()
}

/// Counts steps of the present stage as done.
pub fn advance(steps: usize) -> io::Result<()> {
    if let Some(build) = current() {
        let mut stage = build.stage.lock().unwrap_or_else(PoisonError::into_inner);
        let Stage { name, steps: all, done, report } = &mut *stage;
        let before = std::mem::replace(done, (*done + steps as u64).min(*all));
        let reports_due = |done: u64| (done * REPORTS_PER_STAGE).checked_div(*all);
        if reports_due(*done) > reports_due(before) {
            report.iter_mut().for_each(|report| report(name, *done as f64 / *all as f64));
        }
    }
    check()
}

/// Fails if the build is cancelled, and from then on always.
pub fn check() -> io::Result<()> {
    let is_cancelled = |build: Arc<Build>| {
        let is_flagged = build.cancel.as_ref().is_some_and(|flag| flag.load(Relaxed));
        if is_flagged || build.poll.as_ref().is_some_and(|poll| poll()) {
            build.is_cancelled.store(true, Relaxed);
        }
        build.is_cancelled.load(Relaxed)
    };
    // The build is not borrowed meanwhile, since `poll` may itself observe something.
    match current().is_some_and(is_cancelled) {
        true => Err(io::Error::other("the build was cancelled")),
        false => Ok(()),
    }
}

/// The build that this thread works for.
pub(crate) fn current() -> Option<Arc<Build>> {
    CURRENT.with_borrow(Clone::clone)
}

/// Has this thread work for `build` until `work` ends.
pub(crate) fn within<R>(build: Option<Arc<Build>>, work: impl FnOnce() -> R) -> R {
    struct Restore(Option<Arc<Build>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0.take());
        }
    }
    let _restore = Restore(CURRENT.replace(build));
    work()
}
