//! Long calls, which release the interpreter's lock and stop at Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use framework::progress::{Observer, observe, observe_polling};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use subgoal::{BuildProgress, Error};

use crate::errors::exception;

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Runs `work` on this thread, which handles signals at its checks, so that a short call costs no more.
pub fn interruptible<R: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> subgoal::Result<R> + Send,
) -> PyResult<R> {
    let (caller, state) =
        (std::thread::current().id(), Arc::new(Mutex::new((Instant::now(), Ok(())))));
    let shared = Arc::clone(&state);
    let poll = move || {
        std::thread::current().id() == caller && {
            let (last_poll, raised) = &mut *shared.lock().expect("no holder panics");
            if raised.is_ok() && last_poll.elapsed() >= POLL_INTERVAL {
                *raised = Python::attach(|py| py.check_signals());
                *last_poll = Instant::now();
            }
            raised.is_err()
        }
    };
    let outcome = py.detach(|| observe_polling(Box::new(poll), work));
    std::mem::replace(&mut state.lock().expect("no holder panics").1, Ok(()))?;
    outcome.unwrap_or(Err(Error::Cancelled)).map_err(exception)
}

/// How a build is run: on threads of its own, while the caller's polls for signals and passes reports on.
#[derive(Default)]
pub struct Watch<'py> {
    /// Zero for all cores.
    pub threads: usize,
    /// Is called with a stage and the share of it that is done.
    pub progress: Option<Bound<'py, PyAny>>,
    /// A `threading.Event`.
    pub cancel: Option<Bound<'py, PyAny>>,
}

/// What the work shares with the thread that watches it.
#[derive(Default)]
pub struct Signals {
    pub stop: Arc<AtomicBool>,
    /// The last report of each stage that has not been passed on.
    pub reports: Arc<Mutex<Vec<BuildProgress>>>,
}

impl Signals {
    pub fn reporter(&self) -> impl FnMut(BuildProgress) + Send + 'static {
        let reports = Arc::clone(&self.reports);
        move |report| {
            let mut reports = reports.lock().expect("no holder panics");
            reports.pop_if(|last| last.stage == report.stage);
            reports.push(report);
        }
    }
}

impl Watch<'_> {
    /// Runs `work` without the interpreter's lock, and stops it if Python raises anything meanwhile.
    ///
    /// Each call has its own pool, since the threads of a global one would be missing after a fork.
    pub fn run<R: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Signals) -> subgoal::Result<R> + Send,
    ) -> PyResult<R> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool = pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
        let (signals, (sender, mut outcomes)) = (&Signals::default(), mpsc::channel());
        self.poll(py, signals)?;
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| {
                let observer =
                    Observer { cancel: Some(Arc::clone(&signals.stop)), ..Observer::default() };
                _ = sender.send(observe(observer, || work(signals)));
            });
            let mut raised = Ok(());
            loop {
                let outcomes = &mut outcomes;
                let outcome = py.detach(move || outcomes.recv_timeout(POLL_INTERVAL));
                raised = raised.and_then(|()| self.poll(py, signals));
                signals.stop.fetch_or(raised.is_err(), Relaxed);
                // If the work panicked and sent nothing, the scope passes that on.
                if !matches!(outcome, Err(mpsc::RecvTimeoutError::Timeout)) {
                    let outcome = outcome.ok().and_then(Result::ok);
                    return raised.and(outcome.unwrap_or(Err(Error::Cancelled)).map_err(exception));
                }
            }
        })
    }

    fn poll(&self, py: Python<'_>, signals: &Signals) -> PyResult<()> {
        py.check_signals()?;
        let reports = std::mem::take(&mut *signals.reports.lock().expect("no holder panics"));
        if let Some(progress) = &self.progress {
            for report in reports {
                progress.call1((report.stage, report.fraction))?;
            }
        }
        if let Some(event) = &self.cancel {
            signals.stop.fetch_or(event.call_method0("is_set")?.is_truthy()?, Relaxed);
        }
        Ok(())
    }
}
