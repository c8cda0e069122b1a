//! The kinds of map that a planner takes, and the index that follows edits to each.

use std::io::Read;

use framework::progress;
use gppc::anyangle::{AnyAngle, Terrain};
use gppc::lattice::{Lattice, LatticeMap};
use gppc::{Classic, EditableIndex, EditableMap, GridMap, IndexWriter, Prepared, Result};
use gppc::{Searcher, Track, index_file};

use crate::Listed;

/// A map that a [`Planner`](crate::Planner) can be built for.
pub trait Map: EditableMap {
    /// The track whose rules and entries apply.
    type Track: Listed<Map = Self>;
    /// The index that follows its edits.
    #[doc(hidden)]
    type Index: EditableIndex<Self::Track>;
}

/// A [`Cell`](crate::Cell), a [`Point`](crate::Point) or a [`State`](crate::State), as suits the map.
pub(crate) type PointOf<M> = <<M as Map>::Track as Track>::Point;

impl Map for GridMap {
    type Track = Classic;
    type Index = subgoal_grid::DynamicIndex;
}

impl Map for Terrain {
    type Track = AnyAngle;
    type Index = Rebuilt<AnyAngle>;
}

impl Map for LatticeMap {
    type Track = Lattice;
    type Index = Rebuilt<Lattice>;
}

/// The index of any entry, which follows a patch by being built again. It counts those builds.
pub struct Rebuilt<T: Track>(pub(crate) Prepared<T>, u64);

impl<T: Listed<Map: EditableMap>> EditableIndex<T> for Rebuilt<T> {
    const TRACK: &'static str = T::NAME;
    type Search = (Searcher<T>, u64);

    fn build(map: &T::Map, spec: &str) -> Result<Self> {
        let (entry, mut built) = (T::entry(spec)?, Vec::new());
        entry.preprocess_map(map, &mut built)?;
        built.shrink_to_fit();
        progress::stage("preparing for search", 0)?;
        Ok(Rebuilt(entry.prepare_for_search(map, &mut built.as_slice())?, 0))
    }

    fn read(map: &T::Map, input: &mut dyn Read) -> Result<Self> {
        Ok(Rebuilt(index_file::read_any(T::entry, map, input)?, 0))
    }

    fn take_over(_: &T::Map, index: &Prepared<T>, _: Option<f64>) -> Result<Self> {
        Ok(Rebuilt(index.clone(), 0))
    }

    fn copy_for(&self, map: &T::Map) -> Result<Self> {
        Self::build(map, self.spec())
    }

    fn writer(&self) -> IndexWriter<T::Map> {
        let index = self.0.clone();
        Box::new(move |map, out| index_file::write_prepared(&index, map, out))
    }

    fn spec(&self) -> &str {
        self.0.entry().spec()
    }

    fn bytes(&self) -> u64 {
        self.0.bytes()
    }

    fn apply(&mut self, map: &T::Map, patch: &<T::Map as EditableMap>::Patch) -> Result<()> {
        let mut patched = map.clone();
        patched.apply(patch.clone());
        *self = Rebuilt(self.copy_for(&patched)?.0, self.1 + 1);
        Ok(())
    }

    fn new_search(&self) -> Self::Search {
        (self.0.searcher(), self.1)
    }

    fn fixed<'a>(&self, search: &'a mut Self::Search) -> Option<&'a mut Searcher<T>> {
        if search.1 != self.1 {
            *search = self.new_search();
        }
        Some(&mut search.0)
    }

    fn find_path(
        &self,
        search: &mut Self::Search,
        [start, goal]: [T::Point; 2],
        path: &mut Vec<T::Point>,
    ) -> Result<bool> {
        Ok(self.fixed(search).map(|searcher| searcher.whole_path(start, goal, path)).is_some())
    }
}
