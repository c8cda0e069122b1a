//! The choices for a build: its entry, budget and threads, and how it is watched and stopped.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use framework::progress::{Observer, observe};
use gppc::{Dynamic, Error, GridMap, Result, Spec};

use crate::{DynamicPlanner, Listed, Map, Planner};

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

impl<M: Map> Builder<M> {
    pub(crate) fn new(map: M) -> Self {
        Builder { map, entry: None, megabytes: None, threads: 0, observer: Observer::default() }
    }

    /// The entry, as `name` or `name:key=value,key=value`, in place of the track's default.
    pub fn entry(self, entry: &str) -> Self {
        Builder { entry: Some(entry.to_owned()), ..self }
    }

    /// The most that [`Planner::index_bytes`] may be, in millions of bytes.
    ///
    /// `hl-sg` and `hl-vg` build as much as fits. An entry that cannot shrink gives [`Error::Spec`].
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
        self.run::<M::Track, _>(Planner::with_entry, Planner::index_bytes)
    }

    fn run<T: Listed, P: Send>(
        self,
        build: impl FnOnce(M, &str) -> Result<P> + Send,
        bytes: fn(&P) -> u64,
    ) -> Result<P> {
        let Builder { map, entry, megabytes, threads, observer } = self;
        let mut entry = entry.unwrap_or_else(|| T::DEFAULT.to_owned());
        if let Some(megabytes) = megabytes {
            entry = with_budget::<T>(entry, megabytes)?;
        }
        let build = || observe(observer, || build(map, &entry)).unwrap_or(Err(Error::Cancelled));
        let planner = if threads == 0 || cfg!(target_family = "wasm") {
            build()?
        } else {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let refusal = |cause| Error::Run(format!("{threads} threads cannot start: {cause}"));
            pool.map_err(refusal)?.install(build)?
        };
        let needed = bytes(&planner) as f64 / MEGABYTE;
        match megabytes {
            Some(budget) if needed > budget => Err(Error::Spec(format!(
                "{entry}: the index takes {needed} MB, which is over the budget of {budget} MB"
            ))),
            _ => Ok(planner),
        }
    }
}

impl Builder {
    /// Preprocesses the map for a planner that takes edits. The budget holds for this first map.
    pub fn build_dynamic(self) -> Result<DynamicPlanner> {
        self.run::<Dynamic, _>(DynamicPlanner::with_entry, DynamicPlanner::index_bytes)
    }
}

/// Gives the budget to the entry, if it has an option for one.
fn with_budget<T: Listed>(entry: String, megabytes: f64) -> Result<String> {
    if !(megabytes > 0.0 && megabytes.is_finite()) {
        let cause = format!("the budget must be a number of megabytes above 0, not {megabytes}");
        return Err(Error::Spec(cause));
    }
    let (spec, listings) = (entry.parse::<Spec>()?, T::listings());
    let listing = listings.iter().find(|listing| listing.name() == spec.name());
    let options = listing.map_or(&[][..], |listing| listing.options());
    let separator = if entry.contains(':') { ',' } else { ':' };
    let takes_budget = options.iter().any(|option| option.name == "budget");
    Ok(if takes_budget { format!("{entry}{separator}budget={megabytes}") } else { entry })
}

impl<M: Map> fmt::Debug for Builder<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("entry", &self.entry).finish_non_exhaustive()
    }
}
