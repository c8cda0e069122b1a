//! Points from Python's sequences and arrays, and back into arrays.

use numpy::ndarray::Array2;
use numpy::{Element, IntoPyArray, PyReadonlyArray2};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use subgoal::{Cell, End, Point, PointFault, State};

use crate::errors::{beyond_range, name_of};

/// A point of some track.
pub trait Coordinates: Copy + Send + Sync {
    /// How a point is written, for messages.
    const FORM: &str;
    const AXES: usize;
    type Number: Element;

    /// The point, unless it needs whole numbers and these are not.
    fn new(numbers: &[f64]) -> Option<Self>;
    fn append_to(self, numbers: &mut Vec<Self::Number>);

    /// Why the type cannot hold these numbers, if it cannot.
    fn overflow(_numbers: &[f64]) -> Option<PointFault> {
        None
    }
}

impl Coordinates for Cell {
    const FORM: &str = "(x, y) in whole numbers";
    const AXES: usize = 2;
    type Number = i64;

    fn new(numbers: &[f64]) -> Option<Cell> {
        let are_whole = numbers.iter().all(|number| number.fract() == 0.0);
        are_whole.then(|| Cell::from([numbers[0] as i64, numbers[1] as i64]))
    }

    fn append_to(self, numbers: &mut Vec<i64>) {
        numbers.extend([self.x, self.y].map(i64::from));
    }

    fn overflow(numbers: &[f64]) -> Option<PointFault> {
        numbers[..2]
            .iter()
            .any(|number| number.abs() > i16::MAX.into())
            .then_some(PointFault::OffMap)
    }
}

impl Coordinates for Point {
    const FORM: &str = "(x, y)";
    const AXES: usize = 2;
    type Number = f64;

    fn new(numbers: &[f64]) -> Option<Point> {
        Some(Point::new(numbers[0], numbers[1]))
    }

    fn append_to(self, numbers: &mut Vec<f64>) {
        numbers.extend([self.x, self.y]);
    }
}

impl Coordinates for State {
    const FORM: &str = "(x, y, heading) in whole numbers, the heading from 0";
    const AXES: usize = 3;
    type Number = i64;

    fn new(numbers: &[f64]) -> Option<State> {
        let Cell { x, y } = Coordinates::new(numbers)?;
        (numbers[2] >= 0.0).then(|| State::new(x, y, numbers[2] as u16))
    }

    fn append_to(self, numbers: &mut Vec<i64>) {
        numbers.extend([self.x.into(), self.y.into(), i64::from(self.heading)]);
    }

    fn overflow(numbers: &[f64]) -> Option<PointFault> {
        Cell::overflow(numbers).or((numbers[2] > u16::MAX.into()).then_some(PointFault::Heading))
    }
}

/// Reads a tuple, a list or an array. `role` names it in an error.
pub fn point<P: Coordinates>(role: &str, given: &Bound<'_, PyAny>) -> PyResult<P> {
    let refusal = || format!("the {role} must be {}, not {given:?}", P::FORM);
    let mut numbers = [0.0; 3];
    let numbers = &mut numbers[..P::AXES];
    if given.len().map_err(|_| PyTypeError::new_err(refusal()))? == P::AXES {
        for (axis, number) in numbers.iter_mut().enumerate() {
            let read = given.get_item(axis).and_then(|item| item.extract());
            *number = read.map_err(|_| PyTypeError::new_err(refusal()))?;
        }
        if let Some(point) = P::new(numbers) {
            let end = [End::Start, End::Goal].into_iter().find(|&end| name_of(end) == role);
            return match (P::overflow(numbers), end) {
                (None, _) => Ok(point),
                (Some(fault), Some(end)) => Err(beyond_range(end, numbers, fault)),
                (Some(_), None) => {
                    Err(PyValueError::new_err(format!("the {role} {given:?} is off the map")))
                }
            };
        }
    }
    Err(PyValueError::new_err(refusal()))
}

/// Reads an array with a point in each row.
pub fn points<P: Coordinates>(end: End, given: &PyReadonlyArray2<'_, f64>) -> PyResult<Vec<P>> {
    let read = |row: &[f64]| {
        let point = (row.len() == P::AXES).then(|| P::new(row)).flatten().ok_or_else(|| {
            PyValueError::new_err(format!("each {} must be {}, not {row:?}", name_of(end), P::FORM))
        })?;
        P::overflow(row).map_or(Ok(point), |fault| Err(beyond_range(end, row, fault)))
    };
    given.as_slice()?.chunks(given.as_array().ncols().max(1)).map(read).collect()
}

/// An array with a point in each row.
pub fn array<P: Coordinates>(py: Python<'_>, points: Vec<P>) -> Bound<'_, PyAny> {
    let mut numbers = Vec::with_capacity(P::AXES * points.len());
    points.iter().for_each(|point| point.append_to(&mut numbers));
    table(py, [points.len(), P::AXES], numbers)
}

pub fn table<N: Element>(py: Python<'_>, shape: [usize; 2], numbers: Vec<N>) -> Bound<'_, PyAny> {
    let array = Array2::from_shape_vec(shape, numbers).expect("the numbers fill the shape");
    array.into_pyarray(py).into_any()
}
