//! One class for the planners of all tracks.

use std::any::Any;
use std::io::Cursor;
use std::path::PathBuf;
use std::time::Duration;

use gppc::{EditableMap, GridPatch};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use subgoal::{Builder, Cell, GridMap, LatticeMap, PlannerCore, Point, Rect, State};

use crate::errors::exception;
use crate::maps::{Map, TrackMap};
use crate::points::{array, point, table};
use crate::session::{Object, Rows, Session, ask};
use crate::watch::{Watch, interruptible};

#[pyclass(frozen)]
pub struct Planner(Box<dyn Session>);

/// The planner that `$make` gives for `$map`, which is a copy of the map of whichever track.
macro_rules! planner_for {
    ($given:expr, $map:ident => $make:expr) => {
        match $given.0.clone() {
            TrackMap::Grid($map) => $make.map(Planner::new),
            TrackMap::AnyAngle($map) => $make.map(Planner::new),
            TrackMap::Lattice(boxed) => {
                let $map = *boxed;
                $make.map(Planner::new)
            }
        }
    };
}

impl Planner {
    fn new(core: impl Session) -> Planner {
        Planner(Box::new(core))
    }

    fn core<M: subgoal::Map>(&self) -> PyResult<&PlannerCore<M>> {
        let core = (&*self.0 as &dyn Any).downcast_ref();
        core.ok_or_else(|| PyTypeError::new_err("a planner of this kind of map has no such call"))
    }

    /// If this planner takes no edits, it stays as it is, and the result is a new one that has the edit.
    fn edit(&self, py: Python<'_>, patch: GridPatch) -> PyResult<Option<Planner>> {
        let core = self.core::<GridMap>()?;
        if core.takes_edits() {
            return py.detach(|| core.edit(patch)).map(|()| None).map_err(exception);
        }
        interruptible(py, || {
            core.map()?.check_patch(&patch)?;
            let editable = core.editable()?;
            editable.edit(patch).map(|()| Some(Planner::new(editable)))
        })
    }
}

#[pymethods]
impl Planner {
    #[staticmethod]
    fn build<'py>(
        py: Python<'py>,
        map: &Map,
        entry: Option<&str>,
        budget: Option<f64>,
        threads: usize,
        progress: Option<Object<'py>>,
        cancel: Option<Object<'py>>,
    ) -> PyResult<Planner> {
        Watch { threads, progress, cancel }.run(py, |signals| {
            planner_for!(map, map => {
                let builder = subgoal::Planner::builder(map).cancel(signals.stop.clone());
                let builder = entry.into_iter().fold(builder.progress(signals.reporter()), Builder::entry);
                budget.into_iter().fold(builder, Builder::budget).build_core()
            })
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, map: &Map, file: PathBuf) -> PyResult<Planner> {
        Watch::default().run(py, |_| {
            planner_for!(map, map => PlannerCore::load(&file, |input| PlannerCore::read_any(map, input)))
        })
    }

    #[staticmethod]
    fn read(py: Python<'_>, map: &Map, index: &[u8]) -> PyResult<Planner> {
        Watch::default()
            .run(py, |_| planner_for!(map, map => PlannerCore::read_any(map, Cursor::new(index))))
    }

    fn save(&self, py: Python<'_>, file: PathBuf) -> PyResult<()> {
        interruptible(py, || self.0.save(&file))
    }

    fn write(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut index = Vec::new();
        interruptible(py, || self.0.write(&mut index)).map(|()| index)
    }

    fn copy(&self, py: Python<'_>) -> PyResult<Planner> {
        py.detach(|| self.0.copy()).map(Planner).map_err(exception)
    }

    fn entry(&self) -> &str {
        self.0.entry()
    }

    fn index_bytes(&self, py: Python<'_>) -> PyResult<u64> {
        py.detach(|| self.0.index_bytes()).map_err(exception)
    }

    fn path<'py>(&self, start: &Object<'py>, goal: &Object<'py>) -> PyResult<Option<Object<'py>>> {
        self.0.path([start, goal])
    }

    fn distance(&self, start: &Object<'_>, goal: &Object<'_>) -> PyResult<Option<f64>> {
        self.0.distance([start, goal])
    }

    fn nearest<'py>(
        &self,
        start: &Object<'py>,
        goals: Rows<'py>,
    ) -> PyResult<Option<(usize, Object<'py>)>> {
        self.0.nearest(start, goals)
    }

    fn matrix<'py>(&self, starts: Rows<'py>, goals: Rows<'py>) -> PyResult<Object<'py>> {
        self.0.matrix([starts, goals])
    }

    fn distances<'py>(&self, starts: Rows<'py>, goals: Rows<'py>) -> PyResult<Object<'py>> {
        self.0.distances([starts, goals])
    }

    fn paths<'py>(
        &self,
        starts: Rows<'py>,
        goals: Rows<'py>,
    ) -> PyResult<Vec<Option<Object<'py>>>> {
        self.0.paths([starts, goals])
    }

    fn all_cells<'py>(
        &self,
        start: &Object<'py>,
        goal: &Object<'py>,
    ) -> PyResult<Option<Object<'py>>> {
        let path = ask(self.core::<GridMap>()?, [start, goal], |finder, start: Cell, goal| {
            Ok(finder.path(start, goal)?.map(|path| path.cells().collect()))
        });
        Ok(path?.map(|cells| array(start.py(), cells)))
    }

    fn path_towards<'py>(
        &self,
        start: &Object<'py>,
        goal: &Object<'py>,
        all_cells: bool,
    ) -> PyResult<Object<'py>> {
        let (core, far) = (self.core::<GridMap>()?, far_cell(goal)?);
        let cells = ask(core, [start, start], |finder, start: Cell, _| {
            let path = finder.path_towards_far(start, far)?;
            Ok(if all_cells { path.cells().collect() } else { path.points().to_vec() })
        });
        Ok(array(start.py(), cells?))
    }

    fn connected(&self, start: &Object<'_>, goal: &Object<'_>) -> PyResult<bool> {
        ask(self.core::<GridMap>()?, [start, goal], |finder, start: Cell, goal| {
            finder.connected(start, goal)
        })
    }

    fn poses<'py>(&self, start: &Object<'py>, goal: &Object<'py>) -> PyResult<Option<Object<'py>>> {
        let poses = ask(self.core::<LatticeMap>()?, [start, goal], |finder, start: State, goal| {
            Ok(finder.path(start, goal)?.map(|path| path.poses()))
        });
        Ok(poses?.map(|poses| {
            let numbers = poses.iter().flat_map(|pose| [pose.x, pose.y, pose.yaw]).collect();
            table(start.py(), [poses.len(), 3], numbers)
        }))
    }

    fn to_map(&self, py: Python<'_>) -> PyResult<Map> {
        let core = self.core::<GridMap>()?;
        let map = py.detach(|| core.map()).map_err(exception)?;
        Ok(Map(TrackMap::Grid(GridMap::clone(&map))))
    }

    fn set_cell(&self, cell: &Object<'_>, free: bool) -> PyResult<Option<Planner>> {
        self.edit(cell.py(), GridPatch::Cell(point("cell", cell)?, free))
    }

    fn set_rect(&self, py: Python<'_>, rect: [i64; 4], free: bool) -> PyResult<Option<Planner>> {
        let [Ok(x), Ok(y), Ok(width), Ok(height)] = rect.map(usize::try_from) else {
            return Err(PyValueError::new_err(format!(
                "the rectangle {rect:?} has a negative number"
            )));
        };
        self.edit(py, GridPatch::Rect(Rect::new(x, y, width, height), free))
    }

    fn set_map(&self, py: Python<'_>, map: &Map) -> PyResult<Option<Planner>> {
        self.edit(py, GridPatch::Map(map.grid()?.clone()))
    }

    fn improve(&self, py: Python<'_>, seconds: f64) -> PyResult<bool> {
        let spare = Duration::try_from_secs_f64(seconds);
        let spare = spare.map_err(|cause| PyValueError::new_err(cause.to_string()))?;
        let core = self.core::<GridMap>()?;
        Ok(!core.takes_edits() || interruptible(py, || core.improve(spare))?)
    }
}

/// A goal in whole numbers of any size. One beyond 63 bits is brought nearer in the same direction.
fn far_cell(given: &Object<'_>) -> PyResult<[i64; 2]> {
    let Point { x, y } = point("goal", given)?;
    if x.fract() != 0.0 || y.fract() != 0.0 {
        let cause = format!("the goal must be (x, y) in whole numbers, not {given:?}");
        return Err(PyValueError::new_err(cause));
    }
    let shrink = (x.abs().max(y.abs()) / i64::MAX as f64).max(1.0);
    Ok([x, y].map(|number| (number / shrink) as i64))
}
