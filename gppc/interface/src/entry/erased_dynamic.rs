//! A [`DynamicEntry`] behind the types that serve every track.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::erased::{ErasedEntry, ErasedIndex, ErasedSearch, Searcher};
use crate::{AnyEntry, Cell, Dynamic, DynamicEntry, GridMap, Guarantee, Inspection};
use crate::{Profile, Progress, Rect, Result};

impl AnyEntry<Dynamic> {
    /// Wraps an entry of the dynamic track. `spec` names it in results and index files.
    pub fn dynamic(spec: impl Into<String>, entry: impl DynamicEntry) -> Self {
        AnyEntry::erasing(spec.into(), Arc::new(Unloaded(entry)))
    }
}

struct Unloaded<E>(E);

struct Loaded<E: DynamicEntry> {
    entry: Arc<Unloaded<E>>,
    state: E::State,
}

/// Holds the one state until a searcher takes it.
struct Waiting<E: DynamicEntry>(Mutex<Option<Loaded<E>>>);

impl<E: DynamicEntry> ErasedEntry<Dynamic> for Unloaded<E> {
    fn guarantee(&self) -> Guarantee {
        self.0.guarantee()
    }

    fn preprocess_map(&self, map: &GridMap, index: &mut dyn Write) -> Result<()> {
        self.0.preprocess_map(map, index)
    }

    fn prepare_for_search(
        self: Arc<Self>,
        map: &GridMap,
        index: &mut dyn Read,
    ) -> Result<Arc<dyn ErasedIndex<Dynamic>>> {
        let state = self.0.prepare_for_search(map, index)?;
        Ok(Arc::new(Waiting(Mutex::new(Some(Loaded { entry: self, state })))))
    }
}

impl<E: DynamicEntry> Waiting<E> {
    fn loaded(&self) -> MutexGuard<'_, Option<Loaded<E>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<E: DynamicEntry> ErasedIndex<Dynamic> for Waiting<E> {
    fn searcher(self: Arc<Self>) -> Searcher<Dynamic> {
        Searcher(Box::new(self.loaded().take().expect("a dynamic entry has only one searcher")))
    }

    fn write(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        let loaded = self.loaded();
        loaded.as_ref().expect("no searcher has taken the state").entry.preprocess_map(map, out)
    }

    fn rebuilt_bytes(&self) -> u64 {
        self.loaded().as_ref().map_or(0, |Loaded { entry, state }| entry.0.rebuilt_bytes(state))
    }

    fn inspect(&self, inspection: &mut Inspection) {
        if let Some(Loaded { entry, state }) = &*self.loaded() {
            entry.0.inspect(state, inspection);
        }
    }
}

impl<E: DynamicEntry> ErasedSearch<Dynamic> for Loaded<E> {
    fn get_path(&mut self, start: Cell, goal: Cell, path: &mut Vec<Cell>) -> Progress {
        self.entry.0.get_path(&mut self.state, start, goal, path)
    }

    fn profile_path(
        &mut self,
        query: (Cell, Cell),
        path: &mut Vec<Cell>,
        profile: &mut Profile,
    ) -> Progress {
        self.entry.0.profile_path(&mut self.state, query, path, profile)
    }

    fn get_distance(&mut self, _start: Cell, _goal: Cell) -> Option<f64> {
        None
    }

    fn change_map(&mut self, map: &GridMap, overwritten: &[Rect]) -> Result<()> {
        self.entry.0.change_map(&mut self.state, map, overwritten);
        Ok(())
    }
}
