//! The choices for a build: its entry, budget and threads, and how it is watched and stopped.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use framework::progress::{Observer, observe};
use gppc::{Dynamic, Error, Result, Spec, on_track};

use crate::{DynamicPlanner, GridMap, Listed, Map, Planner, PlannerCore, track_of};

const MEGABYTE: f64 = 1e6;

/// Builds a planner, from [`Planner::builder`].
///
/// ```
/// # use std::sync::{Arc, atomic::AtomicBool};
/// # use subgoal::{GridMap, Planner};
/// # let map = GridMap::from_rows(&["....", ".@@.", "...."])?;
/// let stop = Arc::new(AtomicBool::new(false));
/// let planner = Planner::builder(map)
///     .budget(20.0)
///     .threads(2)
///     .progress(|now| println!("{}: {:.0}%", now.stage, 100.0 * now.fraction))
///     .cancel(Arc::clone(&stop))
///     .build()?;
/// assert!(planner.index_bytes() <= 20_000_000);
/// # Ok::<(), subgoal::Error>(())
/// ```
#[must_use]
pub struct Builder<M: Map = GridMap> {
    map: M,
    entry: Option<String>,
    megabytes: Option<f64>,
    threads: usize,
    observer: Observer,
}

/// How far a build has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BuildProgress {
    /// What it is doing, in a few words for people. Stages differ between entries and releases.
    pub stage: &'static str,
    /// The share of this stage that is done, from 0 to 1. A stage may end early, or stay at 0.
    pub fraction: f64,
}

impl<M: Map> Planner<M> {
    /// Prepares a build that has a budget or a number of threads, reports progress or can be cancelled.
    pub fn builder(map: M) -> Builder<M> {
        Builder { map, entry: None, megabytes: None, threads: 0, observer: Observer::default() }
    }
}

impl<M: Map> Builder<M> {
    /// The entry, as `name` or `name:key=value,key=value`, in place of the track's default.
    pub fn entry(self, entry: &str) -> Self {
        Builder { entry: Some(entry.to_owned()), ..self }
    }

    /// The most that [`Planner::index_bytes`] may be, in millions of bytes.
    ///
    /// `hl-sg`, `hl-vg` and `dynamic-sg` build as much as fits. An entry that cannot shrink gives [`Error::Spec`].
    pub fn budget(self, megabytes: f64) -> Self {
        Builder { megabytes: Some(megabytes), ..self }
    }

    /// The number of threads that build, or 0 for those of the present `rayon` pool. WebAssembly
    /// builds on the calling thread.
    pub fn threads(self, threads: usize) -> Self {
        Builder { threads, ..self }
    }

    /// Calls `report` as each stage begins, and up to a thousand times within it. The calls come
    /// from the threads that build, one at a time.
    pub fn progress(mut self, mut report: impl FnMut(BuildProgress) + Send + 'static) -> Self {
        let report = move |stage, fraction| report(BuildProgress { stage, fraction });
        self.observer.report = Some(Box::new(report));
        self
    }

    /// Once `flag` is set, by any thread, the build soon ends with [`Error::Cancelled`].
    pub fn cancel(mut self, flag: Arc<AtomicBool>) -> Self {
        self.observer.cancel = Some(flag);
        self
    }

    /// Preprocesses the map.
    pub fn build(self) -> Result<Planner<M>> {
        self.run(M::Track::DEFAULT, false).map(Planner)
    }

    /// Preprocesses the map with an entry of either kind, for the faces that have one class for both.
    #[doc(hidden)]
    pub fn build_core(self) -> Result<PlannerCore<M>> {
        let is_editable = self.entry.as_deref().is_some_and(PlannerCore::<M>::names_editable);
        self.run(M::Track::DEFAULT, is_editable)
    }

    fn run(self, default: &str, is_editable: bool) -> Result<PlannerCore<M>> {
        let Builder { map, entry, megabytes, threads, observer } = self;
        let mut entry = entry.unwrap_or_else(|| default.to_owned());
        if let Some(megabytes) = megabytes {
            entry = with_budget(entry, megabytes)?;
        }
        let build = || {
            observe(observer, || PlannerCore::build(map, &entry, is_editable))
                .unwrap_or(Err(Error::Cancelled))
        };
        let mut planner = if threads == 0 || cfg!(target_family = "wasm") {
            build()?
        } else {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let refusal = |cause| Error::Run(format!("{threads} threads cannot start: {cause}"));
            pool.map_err(refusal)?.install(build)?
        };
        planner.budget = megabytes;
        let needed = planner.most_bytes()? as f64 / MEGABYTE;
        match megabytes {
            Some(budget) if needed > budget => Err(Error::Spec(format!(
                "{entry}: the index takes {needed} MB, which is over the budget of {budget} MB"
            ))),
            _ => Ok(planner),
        }
    }
}

impl Builder {
    /// Preprocesses the map for a planner that takes edits. The budget holds through all of them.
    pub fn build_dynamic(self) -> Result<DynamicPlanner> {
        self.run(Dynamic::DEFAULT, true).map(DynamicPlanner)
    }
}

/// Gives the budget to the entry, if it has an option for one.
fn with_budget(entry: String, megabytes: f64) -> Result<String> {
    if !(megabytes > 0.0 && megabytes.is_finite()) {
        let cause = format!("the budget must be a number of megabytes above 0, not {megabytes}");
        return Err(Error::Spec(cause));
    }
    let spec: Spec = entry.parse()?;
    let options = track_of(&entry).ok().and_then(|track| {
        on_track!(track, T => T::listings().iter().find(|l| l.name() == spec.name()).map(|l| l.options()))
    });
    let separator = if entry.contains(':') { ',' } else { ':' };
    let takes_budget = options.unwrap_or_default().iter().any(|option| option.name == "budget");
    Ok(if takes_budget { format!("{entry}{separator}budget={megabytes}") } else { entry })
}

impl<M: Map> fmt::Debug for Builder<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("entry", &self.entry).finish_non_exhaustive()
    }
}
