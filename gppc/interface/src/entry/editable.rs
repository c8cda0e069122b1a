//! Editing, as something that a map and its index can do: the map has a type of patch, and the index
//! follows each one. The library keeps both behind one lock, so neither needs its own.

use std::io::{Read, Write};
use std::time::Duration;

use crate::{Cell, Error, GridMap, Prepared, Rect, Result, Searcher, Track};

/// A map that can be changed in place.
#[doc(hidden)]
pub trait EditableMap: Clone + Send + Sync + 'static {
    /// One change.
    type Patch: Clone;

    /// Refuses a patch that does not fit.
    fn check_patch(&self, patch: &Self::Patch) -> Result<()>;

    /// Applies a patch that has been checked.
    fn apply(&mut self, patch: Self::Patch);
}

/// A change to a grid. In each `bool`, true is free.
#[derive(Clone, Debug)]
pub enum GridPatch {
    /// Opens or closes one cell.
    Cell(Cell, bool),
    /// Opens or closes a rectangle.
    Rect(Rect, bool),
    /// Replaces every cell.
    Map(GridMap),
}

impl GridPatch {
    /// The cells that it overwrites. It must have been checked.
    pub fn place(&self) -> Rect {
        match self {
            GridPatch::Cell(cell, _) => Rect::new(cell.x as usize, cell.y as usize, 1, 1),
            GridPatch::Rect(rect, _) => *rect,
            GridPatch::Map(map) => map.bounds(),
        }
    }
}

impl EditableMap for GridMap {
    type Patch = GridPatch;

    fn check_patch(&self, patch: &GridPatch) -> Result<()> {
        let size = |map: &GridMap| format!("{}x{}", map.width(), map.height());
        match *patch {
            GridPatch::Cell(cell, _) if !self.covers(patch.place()) => {
                Err(Error::Point(format!("{cell} is off the {} map", size(self))))
            }
            GridPatch::Rect(rect @ Rect { x, y, width, height }, _) if !self.covers(rect) => {
                let cells = format!("the {width}x{height} cells at ({x}, {y})");
                Err(Error::Point(format!("{cells} are not all on the {} map", size(self))))
            }
            GridPatch::Map(ref new) if new.bounds() != self.bounds() => {
                let (new, old) = (size(new), size(self));
                Err(Error::Map(format!("a map of {new} cannot replace one of {old}")))
            }
            _ => Ok(()),
        }
    }

    fn apply(&mut self, patch: GridPatch) {
        match patch {
            GridPatch::Cell(_, free) | GridPatch::Rect(_, free) => self.fill(patch.place(), free),
            GridPatch::Map(new) => *self = new,
        }
    }
}

/// The only patch to these maps is a whole new one.
macro_rules! replaced_whole {
    ($($map:ty),*) => {$(
        impl EditableMap for $map {
            type Patch = Self;

            fn check_patch(&self, _: &Self) -> Result<()> {
                Ok(())
            }

            fn apply(&mut self, new: Self) {
                *self = new;
            }
        }
    )*};
}

replaced_whole!(crate::anyangle::Terrain, crate::lattice::LatticeMap);

/// Writes an index file, given the map that it is for. It needs no lock.
pub type IndexWriter<M> = Box<dyn FnOnce(&M, &mut dyn Write) -> Result<()>>;

/// Whether a search has something to tell its index, through [`EditableIndex::learn`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// It has nothing.
    None,
    /// It is not worth waiting for the lock.
    Low,
    /// It is.
    High,
}

/// Whether the slow part of an index is to be built again.
pub enum Renewal {
    /// It is up to date, or will never be.
    Needless,
    /// It is being built, or would not yet pay.
    Later,
    /// This job builds it, and needs no lock. If it is cancelled or dropped, another comes later.
    Now(Box<dyn FnOnce() + Send>),
}

/// An index that follows the patches to its map. Each call takes about as long as one search at most,
/// unless the index knows no better than to rebuild itself in [`EditableIndex::apply`].
pub trait EditableIndex<T: Track<Map: EditableMap>>: Sized + Send + Sync + 'static {
    /// The name of the track that lists its entries, and that its files name.
    const TRACK: &'static str;
    /// All that a query writes.
    type Search: Send;

    /// Preprocesses `map` with the entry that `spec` names.
    fn build(map: &T::Map, spec: &str) -> Result<Self>;

    /// Reads what [`EditableIndex::writer`] wrote.
    fn read(map: &T::Map, input: &mut dyn Read) -> Result<Self>;

    /// Takes over what it can of an index that takes no edits, within a budget in megabytes.
    fn take_over(map: &T::Map, index: &Prepared<T>, budget: Option<f64>) -> Result<Self>;

    /// An independent index for `map`, which is this one's map as it stands or once stood.
    fn copy_for(&self, map: &T::Map) -> Result<Self>;

    /// Captures what a file needs, without building anything.
    fn writer(&self) -> IndexWriter<T::Map>;

    /// See [`AnyEntry::spec`](crate::AnyEntry::spec).
    fn spec(&self) -> &str;

    /// Its size in memory.
    fn bytes(&self) -> u64;

    /// Follows a checked patch, which `map` has yet to get. On an error nothing has changed.
    fn apply(&mut self, map: &T::Map, patch: &<T::Map as EditableMap>::Patch) -> Result<()>;

    /// Makes the search state for one thread.
    fn new_search(&self) -> Self::Search;

    /// A searcher for the map as it stands, if there is one. It stays valid for that map after edits.
    fn fixed<'a>(&self, search: &'a mut Self::Search) -> Option<&'a mut Searcher<T>>;

    /// Fills the empty `path` between two different checked points, if any joins them. Or else
    /// returns false, to be called again after [`EditableIndex::upkeep`].
    fn find_path(
        &self,
        search: &mut Self::Search,
        ends: [T::Point; 2],
        path: &mut Vec<T::Point>,
    ) -> Result<bool>;

    /// Does the repairs that a query has asked for.
    fn upkeep(&mut self, _search: &mut Self::Search) {}

    /// Asked after each query.
    fn urgency(_search: &Self::Search) -> Urgency {
        Urgency::None
    }

    /// Takes in what a search has found out.
    fn learn(&mut self, _search: &mut Self::Search) {}

    /// Does about `spare` of repairs that no query has asked for, and says whether none are left.
    fn improve(&mut self, _spare: Duration) -> bool {
        true
    }

    /// `idle` is time that the caller had to spare, and counts towards a renewal's cost.
    fn renew(&mut self, _idle: Duration) -> Renewal {
        Renewal::Needless
    }
}
