//! Which end of a query is at fault, and why.
//!
//! [`Error::Point`] was released with nothing but a message, and programs match it so. The data
//! therefore travel in the message: this module alone has the words for each end and each fault,
//! and both writes and reads them.

use std::fmt::Display;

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

impl PointFault {
    fn words(self) -> &'static str {
        match self {
            PointFault::Blocked => " is blocked",
            PointFault::OffMap => " is off the ",
            PointFault::Heading => " has no such heading: ",
        }
    }

    /// The error "(3, 4) is blocked", or the like, with `rest` after the fault's own words.
    #[cold]
    pub(crate) fn at(self, point: impl Display, rest: impl Display) -> Error {
        Error::Point(format!("{point}{}{rest}", self.words()))
    }
}

impl Error {
    /// The end and the cause, if a query failed because of its start or its goal.
    pub fn bad_point(&self) -> Option<(End, PointFault)> {
        let Error::Point(message) = self else { return None };
        let end =
            [End::Start, End::Goal].into_iter().find(|end| message.starts_with(end.words()))?;
        let named = [PointFault::OffMap, PointFault::Heading]
            .into_iter()
            .find(|fault| message.contains(fault.words()));
        Some((end, named.unwrap_or(PointFault::Blocked)))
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
