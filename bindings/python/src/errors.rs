//! The library's errors as Python's exceptions.

use std::io;

use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::{PyErr, import_exception};
use subgoal::{End, Error, PointFault};

import_exception!(subgoal._errors, PointError);
import_exception!(subgoal._errors, CancelledError);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    if let Some((end, fault)) = error.bad_point() {
        let fault = match fault {
            PointFault::OffMap => "off_map",
            PointFault::Heading => "heading",
            _ => "blocked",
        };
        return PointError::new_err((message, name_of(end), fault));
    }
    match error {
        Error::Cancelled => CancelledError::new_err(message),
        Error::Index(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
            PyMemoryError::new_err(cause.to_string())
        }
        Error::Index(cause) if cause.kind() == io::ErrorKind::Deadlock => {
            PyRuntimeError::new_err(cause.to_string())
        }
        Error::File { path, source } if source.kind() != io::ErrorKind::InvalidData => {
            match errno(&source) {
                // The number picks a subclass, such as `FileNotFoundError`.
                Some(number) => {
                    let cause = source.to_string().replace(&format!(" (os error {number})"), "");
                    PyOSError::new_err((number, cause, path.into_os_string()))
                }
                None => io::Error::new(source.kind(), message).into(),
            }
        }
        _ => PyValueError::new_err(message),
    }
}

/// An error that was wrapped keeps only its kind, and Windows has numbers of its own.
fn errno(error: &io::Error) -> Option<i32> {
    match error.kind() {
        io::ErrorKind::NotFound => Some(2),
        io::ErrorKind::PermissionDenied => Some(13),
        _ => error.raw_os_error().filter(|_| cfg!(unix)),
    }
}

/// For a point that the library's own types cannot hold, and so could not quote.
pub fn beyond_range(end: End, numbers: &[f64], fault: PointFault) -> PyErr {
    let point = Vec::from_iter(numbers.iter().map(f64::to_string)).join(", ");
    let (end, (cause, fault)) = (
        name_of(end),
        match fault {
            PointFault::Heading => ("has no such heading", "heading"),
            _ => ("is off the map", "off_map"),
        },
    );
    PointError::new_err((format!("the {end} ({point}) {cause}"), end, fault))
}

pub fn name_of(end: End) -> &'static str {
    match end {
        End::Start => "start",
        End::Goal => "goal",
    }
}
