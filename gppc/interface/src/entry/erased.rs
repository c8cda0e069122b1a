//! Entries behind one type for each track, so that they can be chosen at run time.
//!
//! The price is one indirect call for each query, and none inside it.

use std::io::{Read, Write};
use std::sync::Arc;

use crate::{BulkQuery, Entry, Guarantee, IndexFacts, Inspection, Profile, Progress};
use crate::{Rect, Result, Spec, Track};

/// Turns an entry's bytes of an earlier layout, whose version it is told, into those of the present
/// one. Where the old bytes lack something, it may preprocess the map again.
pub type Upgrade<T> = fn(&AnyEntry<T>, &<T as Track>::Map, u32, &mut dyn Read) -> Result<Vec<u8>>;

/// What an entry must know to open the indexes of its earlier versions.
pub(crate) struct History<T: Track> {
    /// The version of the bytes that it writes today, from 1.
    pub layout: u32,
    pub upgrade: Option<Upgrade<T>>,
    /// Gives the settings in an index the options that they leave out.
    pub complete: Option<Arc<Complete>>,
}

type Complete = dyn Fn(&mut Spec) + Send + Sync;

/// Any entry of track `T`, with the text that names it.
pub struct AnyEntry<T: Track> {
    spec: String,
    /// The name with the value of every option, unless the entry was made without a listing.
    pub(crate) settings: Option<String>,
    pub(crate) history: History<T>,
    entry: Arc<dyn ErasedEntry<T>>,
}

impl<T: Track> AnyEntry<T> {
    /// Wraps an entry. `spec` names it and its options in results and index files.
    pub fn new(spec: impl Into<String>, entry: impl Entry<Track = T>) -> Self {
        AnyEntry::erasing(spec.into(), Arc::new(entry))
    }

    pub(super) fn erasing(spec: String, entry: Arc<dyn ErasedEntry<T>>) -> Self {
        let history = History { layout: 1, upgrade: None, complete: None };
        AnyEntry { spec, settings: None, history, entry }
    }

    /// The name, followed by the options that differ from their defaults.
    pub fn spec(&self) -> &str {
        &self.spec
    }

    /// The name with the value of every option, which is the same text however they were spelled.
    /// An entry that no listing made has none.
    #[doc(hidden)]
    pub fn settings(&self) -> Option<&str> {
        self.settings.as_deref()
    }

    /// See [`Entry::guarantee`].
    pub fn guarantee(&self) -> Guarantee {
        self.entry.guarantee()
    }

    /// See [`Entry::preprocess_map`].
    #[doc(hidden)]
    pub fn preprocess_map(&self, map: &T::Map, index: &mut dyn Write) -> Result<()> {
        self.entry.preprocess_map(map, index)
    }

    /// See [`Entry::prepare_for_search`].
    #[doc(hidden)]
    pub fn prepare_for_search(&self, map: &T::Map, index: &mut dyn Read) -> Result<Prepared<T>> {
        let mut counted = index.take(u64::MAX);
        let index = Arc::clone(&self.entry).prepare_for_search(map, &mut counted)?;
        Ok(Prepared { entry: self.clone(), index, stored_bytes: u64::MAX - counted.limit() })
    }

    /// Preprocesses and prepares in memory.
    #[doc(hidden)]
    pub fn build(&self, map: &T::Map) -> Result<Prepared<T>> {
        let mut index = Vec::new();
        self.preprocess_map(map, &mut index)?;
        self.prepare_for_search(map, &mut index.as_slice())
    }
}

impl<T: Track> Clone for AnyEntry<T> {
    fn clone(&self) -> Self {
        AnyEntry {
            spec: self.spec.clone(),
            settings: self.settings.clone(),
            history: History { complete: self.history.complete.clone(), ..self.history },
            entry: Arc::clone(&self.entry),
        }
    }
}

/// An entry with its index for one map, shared between threads.
pub struct Prepared<T: Track> {
    entry: AnyEntry<T>,
    index: Arc<dyn ErasedIndex<T>>,
    stored_bytes: u64,
}

impl<T: Track> Clone for Prepared<T> {
    fn clone(&self) -> Self {
        Prepared { entry: self.entry.clone(), index: Arc::clone(&self.index), ..*self }
    }
}

impl<T: Track> Prepared<T> {
    /// The entry that built it.
    pub fn entry(&self) -> &AnyEntry<T> {
        &self.entry
    }

    /// See [`Entry::facts`].
    pub fn facts(&self) -> IndexFacts {
        self.index.facts()
    }

    /// Makes the search state for one thread. A [`DynamicEntry`](crate::DynamicEntry) has only
    /// one state, which this takes: ask for its size and graph before, and call this once.
    pub fn searcher(&self) -> Searcher<T> {
        Arc::clone(&self.index).searcher()
    }

    /// See [`Entry::write_index`].
    pub fn write(&self, map: &T::Map, out: &mut dyn Write) -> Result<()> {
        self.index.write(map, out)
    }

    /// See [`Entry::rebuilt_bytes`].
    pub fn rebuilt_bytes(&self) -> u64 {
        self.index.rebuilt_bytes()
    }

    /// The bytes that were read, besides [`Prepared::rebuilt_bytes`].
    pub fn stored_bytes(&self) -> u64 {
        self.stored_bytes
    }

    /// The whole size of the index: what is stored, and what is rebuilt on loading.
    #[doc(hidden)]
    pub fn bytes(&self) -> u64 {
        self.stored_bytes + self.rebuilt_bytes()
    }

    /// See [`Entry::inspect`].
    pub fn inspect(&self, inspection: &mut Inspection) {
        self.index.inspect(inspection);
    }
}

/// One thread's search state, holding on to its index. The caller checks starts and goals.
pub struct Searcher<T: Track>(pub(super) Box<dyn ErasedSearch<T>>);

impl<T: Track> Searcher<T> {
    /// See [`Entry::get_path`].
    #[inline]
    pub fn get_path(
        &mut self,
        start: T::Point,
        goal: T::Point,
        path: &mut Vec<T::Point>,
    ) -> Progress {
        self.0.get_path(start, goal, path)
    }

    /// Replaces the contents of `path` with the whole path.
    #[inline]
    pub fn whole_path(&mut self, start: T::Point, goal: T::Point, path: &mut Vec<T::Point>) {
        path.clear();
        while self.get_path(start, goal, path) == Progress::Partial {}
    }

    /// See [`Entry::profile_path`].
    pub fn profile_path(
        &mut self,
        query: (T::Point, T::Point),
        path: &mut Vec<T::Point>,
        profile: &mut Profile,
    ) -> Progress {
        self.0.profile_path(query, path, profile)
    }

    /// See [`Entry::get_distance`].
    #[inline]
    pub fn get_distance(&mut self, start: T::Point, goal: T::Point) -> Option<f64> {
        self.0.get_distance(start, goal)
    }

    /// See [`Entry::get_bulk`].
    pub fn get_bulk(&mut self, query: BulkQuery<T::Point>) -> bool {
        self.0.get_bulk(query)
    }

    /// See [`DynamicEntry::change_map`](crate::DynamicEntry::change_map). An [`Entry`] knows
    /// nothing of changes, so its index is built afresh.
    #[inline]
    pub fn change_map(&mut self, map: &T::Map, overwritten: &[Rect]) -> Result<()> {
        self.0.change_map(map, overwritten)
    }
}

pub(super) trait ErasedEntry<T: Track>: Send + Sync {
    fn guarantee(&self) -> Guarantee;
    fn preprocess_map(&self, map: &T::Map, index: &mut dyn Write) -> Result<()>;
    fn prepare_for_search(
        self: Arc<Self>,
        map: &T::Map,
        index: &mut dyn Read,
    ) -> Result<Arc<dyn ErasedIndex<T>>>;
}

pub(super) trait ErasedIndex<T: Track>: Send + Sync {
    fn searcher(self: Arc<Self>) -> Searcher<T>;
    fn write(&self, map: &T::Map, out: &mut dyn Write) -> Result<()>;
    fn rebuilt_bytes(&self) -> u64;
    fn facts(&self) -> IndexFacts {
        IndexFacts::default()
    }
    fn inspect(&self, inspection: &mut Inspection);
}

pub(super) trait ErasedSearch<T: Track>: Send {
    fn get_path(&mut self, start: T::Point, goal: T::Point, path: &mut Vec<T::Point>) -> Progress;
    fn profile_path(
        &mut self,
        query: (T::Point, T::Point),
        path: &mut Vec<T::Point>,
        profile: &mut Profile,
    ) -> Progress;
    fn get_distance(&mut self, start: T::Point, goal: T::Point) -> Option<f64>;
    fn get_bulk(&mut self, _query: BulkQuery<T::Point>) -> bool {
        false
    }
    fn change_map(&mut self, map: &T::Map, overwritten: &[Rect]) -> Result<()>;
}

struct WithIndex<E: Entry> {
    entry: Arc<E>,
    index: E::Index,
}

struct WithSearch<E: Entry> {
    shared: Arc<WithIndex<E>>,
    search: E::Search,
}

impl<T: Track, E: Entry<Track = T>> ErasedEntry<T> for E {
    fn guarantee(&self) -> Guarantee {
        Entry::guarantee(self)
    }

    fn preprocess_map(&self, map: &T::Map, index: &mut dyn Write) -> Result<()> {
        Entry::preprocess_map(self, map, index)
    }

    fn prepare_for_search(
        self: Arc<Self>,
        map: &T::Map,
        index: &mut dyn Read,
    ) -> Result<Arc<dyn ErasedIndex<T>>> {
        let index = Entry::prepare_for_search(&*self, map, index)?;
        Ok(Arc::new(WithIndex { entry: self, index }))
    }
}

impl<T: Track, E: Entry<Track = T>> ErasedIndex<T> for WithIndex<E> {
    fn searcher(self: Arc<Self>) -> Searcher<T> {
        let search = self.entry.new_search(&self.index);
        Searcher(Box::new(WithSearch { shared: self, search }))
    }

    fn write(&self, map: &T::Map, out: &mut dyn Write) -> Result<()> {
        self.entry.write_index(map, &self.index, out)
    }

    fn facts(&self) -> IndexFacts {
        self.entry.facts(&self.index)
    }

    fn rebuilt_bytes(&self) -> u64 {
        self.entry.rebuilt_bytes(&self.index)
    }

    fn inspect(&self, inspection: &mut Inspection) {
        self.entry.inspect(&self.index, inspection);
    }
}

impl<T: Track, E: Entry<Track = T>> ErasedSearch<T> for WithSearch<E> {
    fn get_path(&mut self, start: T::Point, goal: T::Point, path: &mut Vec<T::Point>) -> Progress {
        let WithIndex { entry, index } = &*self.shared;
        entry.get_path(index, &mut self.search, start, goal, path)
    }

    fn profile_path(
        &mut self,
        query: (T::Point, T::Point),
        path: &mut Vec<T::Point>,
        profile: &mut Profile,
    ) -> Progress {
        let WithIndex { entry, index } = &*self.shared;
        entry.profile_path(index, &mut self.search, query, path, profile)
    }

    fn get_distance(&mut self, start: T::Point, goal: T::Point) -> Option<f64> {
        let WithIndex { entry, index } = &*self.shared;
        entry.get_distance(index, &mut self.search, start, goal)
    }

    fn get_bulk(&mut self, query: BulkQuery<T::Point>) -> bool {
        let WithIndex { entry, index } = &*self.shared;
        entry.get_bulk(index, &mut self.search, query)
    }

    fn change_map(&mut self, map: &T::Map, _overwritten: &[Rect]) -> Result<()> {
        let (entry, mut bytes) = (Arc::clone(&self.shared.entry), Vec::new());
        Entry::preprocess_map(&*entry, map, &mut bytes)?;
        let index = Entry::prepare_for_search(&*entry, map, &mut bytes.as_slice())?;
        self.search = entry.new_search(&index);
        self.shared = Arc::new(WithIndex { entry, index });
        Ok(())
    }
}
