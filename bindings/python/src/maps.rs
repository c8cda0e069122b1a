//! Maps from arrays and from files.

use std::path::PathBuf;

use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use subgoal::gppc::{AnyAngle, Classic, Lattice, MapOptions, Track};
use subgoal::{Footprint, GridMap, LatticeMap, MapFrame, Mesh, Point, Pose, Terrain};

use crate::errors::exception;
use crate::points::table;

/// The map of any track.
#[pyclass(frozen)]
pub struct Map(pub TrackMap);

#[derive(Clone)]
pub enum TrackMap {
    Grid(GridMap),
    AnyAngle(Terrain),
    Lattice(Box<LatticeMap>),
}

/// `MapOptions`, as the dictionary `_native.Options` has them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    #[pyo3(default)]
    passable: String,
    unknown_is_free: Option<bool>,
    #[pyo3(default)]
    join: bool,
    #[pyo3(default)]
    primitives: Option<PathBuf>,
    #[pyo3(default)]
    radius: Option<f64>,
    #[pyo3(default)]
    footprint: Option<Shape>,
    #[pyo3(default)]
    turn_cost: Option<f64>,
    #[pyo3(default)]
    reverse: Option<f64>,
    #[pyo3(default)]
    speeds: Option<[f64; 2]>,
}

#[derive(FromPyObject)]
enum Shape {
    Text(String),
    Corners(Vec<[f64; 2]>),
    Radius(f64),
}

impl TryFrom<Options> for MapOptions {
    type Error = PyErr;

    fn try_from(given: Options) -> PyResult<MapOptions> {
        let mut options = MapOptions::in_python();
        (options.passable, options.join) = (given.passable, given.join);
        options.unknown_is_free = given.unknown_is_free == Some(true);
        options.unknown_is_blocked = given.unknown_is_free == Some(false);
        (options.mprim, options.radius) = (given.primitives, given.radius);
        (options.turn_cost, options.reverse, options.speeds) =
            (given.turn_cost, given.reverse, given.speeds);
        options.footprint = match given.footprint {
            Some(Shape::Text(text)) => Some(text.parse().map_err(exception)?),
            Some(Shape::Corners(corners)) => Some(Footprint::Polygon(corners)),
            Some(Shape::Radius(radius)) => Some(Footprint::Disc(radius)),
            None => None,
        };
        Ok(options)
    }
}

impl Map {
    pub fn grid(&self) -> PyResult<&GridMap> {
        let grid = match &self.0 {
            TrackMap::Grid(grid) => Some(grid),
            TrackMap::AnyAngle(terrain) => AnyAngle::grid(terrain),
            TrackMap::Lattice(lattice) => Some(lattice.grid()),
        };
        grid.ok_or_else(|| PyTypeError::new_err("the map is a mesh, which has no cells"))
    }
}

#[pymethods]
impl Map {
    #[staticmethod]
    fn check_size(width: usize, height: usize) -> PyResult<()> {
        GridMap::check_size(width, height).map_err(exception)
    }

    #[staticmethod]
    fn from_cells(free: PyReadonlyArray2<'_, u8>) -> PyResult<Map> {
        let (cells, shape) = (free.as_array(), free.shape());
        let grid = GridMap::from_fn(shape[1], shape[0], |x, y| cells[[y, x]] != 0);
        Ok(Map(TrackMap::Grid(grid.map_err(exception)?)))
    }

    #[staticmethod]
    fn from_polygons(
        vertices: Vec<[f64; 2]>,
        polygons: Vec<Vec<u32>>,
        join: bool,
    ) -> PyResult<Map> {
        let vertices = vertices.into_iter().map(|[x, y]| Point::new(x, y)).collect();
        let mesh = Mesh::new(vertices, &polygons)
            .and_then(|mesh| if join { mesh.joined() } else { Ok(mesh) });
        Ok(Map(TrackMap::AnyAngle(mesh.map_err(exception)?.into())))
    }

    /// Returns the reader's warnings too.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        track: &str,
        file: PathBuf,
        options: Options,
    ) -> PyResult<(Map, Vec<String>)> {
        let (options, mut warnings) = (&options.try_into()?, Vec::new());
        let map = py.detach(|| match track {
            AnyAngle::NAME => {
                AnyAngle::read_map(&file, options, &mut warnings).map(TrackMap::AnyAngle)
            }
            Lattice::NAME => Lattice::read_map(&file, options, &mut warnings)
                .map(Box::new)
                .map(TrackMap::Lattice),
            _ => Classic::read_map(&file, options, &mut warnings).map(TrackMap::Grid),
        });
        Ok((Map(map.map_err(exception)?), warnings))
    }

    fn for_any_angle(&self) -> PyResult<Map> {
        Ok(Map(TrackMap::AnyAngle(self.grid()?.clone().into())))
    }

    /// Those of a mesh or a lattice that was not read from a file.
    fn warnings(&self) -> Vec<String> {
        match &self.0 {
            TrackMap::AnyAngle(Terrain::Mesh(mesh)) => {
                Vec::from_iter(mesh.warning(&MapOptions::in_python()))
            }
            TrackMap::Lattice(lattice) => lattice.warnings().to_vec(),
            _ => Vec::new(),
        }
    }

    fn for_vehicle(&self, options: Options, frame: Option<&Frame>) -> PyResult<Map> {
        let (grid, options) = (self.grid()?.clone(), options.try_into()?);
        let lattice = match frame {
            Some(frame) => LatticeMap::with_options_in(frame.0, grid, &options),
            None => LatticeMap::with_options(grid, &options),
        };
        Ok(Map(TrackMap::Lattice(Box::new(lattice.map_err(exception)?))))
    }

    fn for_unit(&self, width: usize, height: usize) -> PyResult<Map> {
        Ok(Map(TrackMap::Grid(self.grid()?.for_unit(width, height).map_err(exception)?)))
    }

    fn cells<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let grid = self.grid()?;
        let cells = grid.bounds().cells().map(|cell| grid.is_free_at(cell)).collect();
        Ok(table(py, [grid.height(), grid.width()], cells))
    }

    fn state_at(&self, x: f64, y: f64, yaw: f64) -> PyResult<(i16, i16, u16)> {
        let TrackMap::Lattice(lattice) = &self.0 else {
            return Err(PyTypeError::new_err("only a vehicle has states"));
        };
        let state = lattice.state_at((x, y, yaw)).map_err(exception)?;
        Ok((state.x, state.y, state.heading))
    }

    fn angles(&self) -> Vec<f64> {
        match &self.0 {
            TrackMap::Lattice(lattice) => lattice.primitives().angles().to_vec(),
            _ => Vec::new(),
        }
    }
}

/// Where a map lies in metres.
#[pyclass(frozen)]
pub struct Frame(MapFrame);

#[pymethods]
impl Frame {
    #[staticmethod]
    fn read(file: PathBuf) -> PyResult<Option<Frame>> {
        Ok(MapFrame::read(file).map_err(exception)?.map(Frame))
    }

    fn resolution(&self) -> f64 {
        self.0.resolution()
    }

    fn cell_at(&self, x: f64, y: f64) -> [f64; 2] {
        self.0.cell_at(x, y)
    }

    fn to_metres(&self, x: f64, y: f64) -> (f64, f64) {
        let Pose { x, y, .. } = self.0.to_metres(Pose::new(x, y, 0.0));
        (x, y)
    }
}
