//! The calls that all tracks share, with the track's type of point hidden behind Python's objects.

use std::any::Any;
use std::path::Path;

use gppc::{QuerySpeed, Track};
use numpy::{IntoPyArray, PyReadonlyArray2};
use pyo3::prelude::*;
use subgoal::{End, Finder, Map, PlannerCore, Result};

use crate::errors::exception;
use crate::points::{Coordinates, array, point, points, table};
use crate::watch::interruptible;

pub type Object<'py> = Bound<'py, PyAny>;
pub type Rows<'py> = PyReadonlyArray2<'py, f64>;
type PointOf<M> = <<M as Map>::Track as Track>::Point;

/// Each is the call of the same name in `_planners.py`.
pub trait Session: Any + Send + Sync {
    fn entry(&self) -> &str;
    fn index_bytes(&self) -> Result<u64>;
    fn save(&self, file: &Path) -> Result<()>;
    fn write(&self, out: &mut Vec<u8>) -> Result<()>;
    fn copy(&self) -> Result<Box<dyn Session>>;
    fn path<'py>(&self, ends: [&Object<'py>; 2]) -> PyResult<Option<Object<'py>>>;
    fn distance(&self, ends: [&Object<'_>; 2]) -> PyResult<Option<f64>>;
    fn nearest<'py>(
        &self,
        start: &Object<'py>,
        goals: Rows<'py>,
    ) -> PyResult<Option<(usize, Object<'py>)>>;
    fn matrix<'py>(&self, ends: [Rows<'py>; 2]) -> PyResult<Object<'py>>;
    fn distances<'py>(&self, ends: [Rows<'py>; 2]) -> PyResult<Object<'py>>;
    fn paths<'py>(&self, ends: [Rows<'py>; 2]) -> PyResult<Vec<Option<Object<'py>>>>;
}

/// Asks about one pair of points. Winning the interpreter's lock back from a busy thread takes
/// milliseconds, so a query of microseconds keeps it.
pub fn ask<M: Map, P: Coordinates, R: Send>(
    planner: &PlannerCore<M>,
    [start, goal]: [&Object<'_>; 2],
    query: impl FnOnce(&mut Finder<M>, P, P) -> Result<R> + Send,
) -> PyResult<R> {
    let (py, start, goal) = (start.py(), point("start", start)?, point("goal", goal)?);
    let ask = || planner.with_finder(|finder| query(finder, start, goal));
    if planner.speed() < QuerySpeed::Search { ask() } else { py.detach(ask) }.map_err(exception)
}

fn lists<'py, P: Coordinates>(
    [starts, goals]: [Rows<'py>; 2],
) -> PyResult<(Python<'py>, Vec<P>, Vec<P>)> {
    Ok((starts.py(), points(End::Start, &starts)?, points(End::Goal, &goals)?))
}

impl<M: Map<Track: Track<Point: Coordinates>>> Session for PlannerCore<M> {
    fn entry(&self) -> &str {
        self.entry()
    }

    fn index_bytes(&self) -> Result<u64> {
        self.index_bytes()
    }

    fn save(&self, file: &Path) -> Result<()> {
        self.save(file)
    }

    fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        self.write(out)
    }

    fn copy(&self) -> Result<Box<dyn Session>> {
        Ok(Box::new(self.copy()?))
    }

    fn path<'py>(&self, ends: [&Object<'py>; 2]) -> PyResult<Option<Object<'py>>> {
        let path = ask(self, ends, |finder, start: PointOf<M>, goal| {
            Ok(finder.path(start, goal)?.map(|path| path.points().to_vec()))
        });
        Ok(path?.map(|points| array(ends[0].py(), points)))
    }

    fn distance(&self, ends: [&Object<'_>; 2]) -> PyResult<Option<f64>> {
        ask(self, ends, |finder, start: PointOf<M>, goal| finder.distance(start, goal))
    }

    fn nearest<'py>(
        &self,
        start: &Object<'py>,
        goals: Rows<'py>,
    ) -> PyResult<Option<(usize, Object<'py>)>> {
        let (py, start) = (start.py(), point::<PointOf<M>>("start", start)?);
        let goals = points::<PointOf<M>>(End::Goal, &goals)?;
        let nearest = |finder: &mut Finder<M>| {
            Ok(finder.nearest(start, &goals)?.map(|(place, path)| (place, path.points().to_vec())))
        };
        let nearest = interruptible(py, || self.with_finder(nearest))?;
        Ok(nearest.map(|(place, points)| (place, array(py, points))))
    }

    fn matrix<'py>(&self, ends: [Rows<'py>; 2]) -> PyResult<Object<'py>> {
        let (py, starts, goals) = lists::<PointOf<M>>(ends)?;
        let matrix =
            interruptible(py, || self.with_finder(|finder| finder.matrix(&starts, &goals)))?;
        Ok(table(py, [starts.len(), goals.len()], matrix))
    }

    fn distances<'py>(&self, ends: [Rows<'py>; 2]) -> PyResult<Object<'py>> {
        let (py, starts, goals) = lists::<PointOf<M>>(ends)?;
        Ok(interruptible(py, || self.distances(&starts, &goals))?.into_pyarray(py).into_any())
    }

    fn paths<'py>(&self, ends: [Rows<'py>; 2]) -> PyResult<Vec<Option<Object<'py>>>> {
        let (py, starts, goals) = lists::<PointOf<M>>(ends)?;
        let paths = interruptible(py, || self.paths(&starts, &goals))?;
        Ok(paths.into_iter().map(|path| path.map(|points| array(py, points))).collect())
    }
}
