//! The path that answers a query.

use std::fmt;

use gppc::{Cell, GridMap, Track};

use crate::Map;
use crate::map::PointOf;

/// A path, held in its [`Finder`](crate::Finder)'s buffer.
pub struct Path<'a, M: Map = GridMap> {
    pub(crate) length: Length<'a, M>,
    pub(crate) points: &'a [PointOf<M>],
}

/// A path on a fixed map is measured on demand. One on a map that may change is measured at once.
pub(crate) enum Length<'a, M> {
    On(&'a M),
    Known(f64),
}

impl<'a, M: Map> Path<'a, M> {
    /// The start, each turning point and the goal; on a lattice, the states between primitives.
    /// `tree-sg` and the any-angle entries may also list points at which the path goes straight on.
    /// If the start is the goal, it is the only point.
    pub fn points(&self) -> &'a [PointOf<M>] {
        self.points
    }

    /// The length in cells; on a lattice, the cost.
    pub fn length(&self) -> f64 {
        match self.length {
            Length::On(map) => M::Track::path_length(map, self.points),
            Length::Known(length) => length,
        }
    }
}

impl<'a> Path<'a> {
    /// Every cell from the start to the goal, each a neighbour of the last.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<'a> {
        let after_start = self.points.windows(2).flat_map(|ends| {
            let (from, dx, dy) = (ends[0], ends[1].x - ends[0].x, ends[1].y - ends[0].y);
            let step = move |n| Cell::new(from.x + n * dx.signum(), from.y + n * dy.signum());
            (1..=dx.abs().max(dy.abs())).map(step)
        });
        self.points.first().copied().into_iter().chain(after_start)
    }
}

impl<M: Map> fmt::Debug for Path<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Path").field(&self.points).finish()
    }
}
