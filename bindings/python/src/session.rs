//! A planner of any track, with finders for the Python threads that share it.

use std::path::Path;
use std::sync::Mutex;

use pyo3::prelude::*;
use subgoal::gppc::Track;
use subgoal::{DynamicPlanner, Finder, GridMap, Map, Planner, Result};

use crate::errors::exception;

pub type PointOf<M> = <<M as Map>::Track as Track>::Point;
pub type Points<M> = Vec<PointOf<M>>;

/// The calls that static and dynamic planners share.
pub trait AnyPlanner<M: Map>: Send + Sync + std::any::Any {
    fn finder(&self) -> Finder<M>;
    fn distances(&self, starts: &[PointOf<M>], goals: &[PointOf<M>]) -> Result<Vec<f64>>;
    fn paths(&self, starts: &[PointOf<M>], goals: &[PointOf<M>]) -> Result<Vec<Option<Points<M>>>>;
    fn save(&self, file: &Path) -> Result<()>;
    fn entry(&self) -> &str;
    fn index_bytes(&self) -> u64;
}

macro_rules! any_planner {
    ($planner:ty, $map:ty $(, $parameter:ident)?) => {
        impl $(<$parameter: Map>)? AnyPlanner<$map> for $planner {
            fn finder(&self) -> Finder<$map> {
                self.finder()
            }
            fn distances(&self, starts: &[PointOf<$map>], goals: &[PointOf<$map>]) -> Result<Vec<f64>> {
                self.distances(starts, goals)
            }
            fn paths(
                &self,
                starts: &[PointOf<$map>],
                goals: &[PointOf<$map>],
            ) -> Result<Vec<Option<Points<$map>>>> {
                self.paths(starts, goals)
            }
            fn save(&self, file: &Path) -> Result<()> {
                self.save(file)
            }
            fn entry(&self) -> &str {
                self.entry()
            }
            fn index_bytes(&self) -> u64 {
                self.index_bytes()
            }
        }
    };
}

any_planner!(Planner<M>, M, M);
any_planner!(DynamicPlanner, GridMap);

pub struct Session<M: Map> {
    pub planner: Box<dyn AnyPlanner<M>>,
    idle: Mutex<Vec<Finder<M>>>,
    /// Whether a query takes microseconds. Winning the interpreter's lock back from a busy thread
    /// takes milliseconds, so such a query keeps it.
    is_instant: bool,
}

impl<M: Map> Session<M> {
    pub fn new(planner: impl AnyPlanner<M>) -> Self {
        let is_instant = ["hl-sg", "tree-sg"].iter().any(|name| planner.entry().starts_with(name));
        Session { planner: Box::new(planner), idle: Mutex::default(), is_instant }
    }

    pub fn planner_as<P: 'static>(&self) -> Option<&P> {
        (&*self.planner as &dyn std::any::Any).downcast_ref()
    }

    /// Lends `query` a finder that no other thread is using.
    pub fn with_finder<R>(&self, query: impl FnOnce(&mut Finder<M>) -> R) -> R {
        let idle = || self.idle.lock().expect("no holder panics");
        let finder = idle().pop();
        let mut finder = finder.unwrap_or_else(|| self.planner.finder());
        let answer = query(&mut finder);
        idle().push(finder);
        answer
    }

    /// Asks about one pair of points.
    pub fn ask<R: Send>(
        &self,
        py: Python<'_>,
        query: impl FnOnce(&mut Finder<M>) -> Result<R> + Send,
    ) -> PyResult<R> {
        let ask = || self.with_finder(query);
        if self.is_instant { ask() } else { py.detach(ask) }.map_err(exception)
    }
}
