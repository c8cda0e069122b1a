//! The map as each query of a scenario finds it.

use std::borrow::Cow;

use super::Changes;
use crate::Track;

/// Plays changes on a copy of the first map. Without changes, it copies nothing.
pub struct Replay<'a, T: Track> {
    first: &'a T::Map,
    changes: &'a Changes,
    map: Cow<'a, T::Map>,
    placed: usize,
}

impl<'a, T: Track> Replay<'a, T> {
    /// Begins at the first map.
    pub fn new(first: &'a T::Map, changes: &'a Changes) -> Self {
        Replay { first, changes, map: Cow::Borrowed(first), placed: 0 }
    }

    /// The map as the query with this number finds it. Going back means starting over.
    pub fn map_at(&mut self, query: usize) -> &T::Map {
        let due = self.changes.placed_before(query);
        if due < self.placed {
            *self = Replay::new(self.first, self.changes);
        }
        for placement in &self.changes.placements[self.placed..due] {
            let (patch, place) = self.changes.resolve(placement);
            T::overwrite(self.map.to_mut(), place, patch);
        }
        self.placed = due;
        &self.map
    }
}
