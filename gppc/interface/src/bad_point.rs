//! Which end of a query is at fault, and why.
//!
//! [`Error::Point`] was released with nothing but a message, and programs match it so. The data
//! therefore travel in the message: this module writes its first words, and reads it back.

use crate::Error;

/// An end of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// Where the path begins.
    Start,
    /// Where it leads.
    Goal,
}

/// Why a query cannot start or end at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointFault {
    /// It is in an obstacle, in no polygon of a mesh, or too near an obstacle for the vehicle.
    Blocked,
    /// It is beyond the edge of a grid.
    OffMap,
    /// The lattice has no such heading.
    Heading,
}

impl End {
    fn words(self) -> &'static str {
        match self {
            End::Start => "the start ",
            End::Goal => "the goal ",
        }
    }
}

impl Error {
    /// The end and the cause, if a query failed because of its start or its goal.
    pub fn bad_point(&self) -> Option<(End, PointFault)> {
        let Error::Point(message) = self else { return None };
        let end =
            [End::Start, End::Goal].into_iter().find(|end| message.starts_with(end.words()))?;
        let faults = [(" is off the ", PointFault::OffMap), (" heading", PointFault::Heading)];
        let named = faults.into_iter().find(|(words, _)| message.contains(words));
        Some((end, named.map_or(PointFault::Blocked, |(_, fault)| fault)))
    }

    /// Names the end in an error from [`Track::library_endpoint`](crate::Track::library_endpoint).
    #[doc(hidden)]
    #[cold]
    pub fn at_end(self, end: End) -> Error {
        match self {
            Error::Point(cause) => Error::Point(format!("{}{cause}", end.words())),
            other => other,
        }
    }
}
