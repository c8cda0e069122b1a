//! The one adapter between the built-in entries and [`Entry`].

use std::io::{Read, Write};

use super::{MapOf, PointOf};
use crate::{BulkQuery, IndexFacts};
use crate::{Entry, Guarantee, Inspection, NoProbe, Probe, Profile, Progress, Result, Track};

/// An [`Entry`] whose query is written once, generic over its [`Probe`], and gives the whole path in
/// one call. Every other item is that of [`Entry`].
#[doc(hidden)]
pub trait ProbedEntry: Send + Sync + Sized + 'static {
    type Track: Track;
    type Index: Send + Sync + 'static;
    type Search: Send + 'static;

    fn guarantee(&self) -> Guarantee;

    fn preprocess_map(
        &self,
        map: &<Self::Track as Track>::Map,
        index: &mut dyn Write,
    ) -> Result<()>;

    fn prepare_for_search(
        &self,
        map: &<Self::Track as Track>::Map,
        index: &mut dyn Read,
    ) -> Result<Self::Index>;

    fn write_index(
        &self,
        map: &<Self::Track as Track>::Map,
        index: &Self::Index,
        out: &mut dyn Write,
    ) -> Result<()>;

    fn new_search(&self, index: &Self::Index) -> Self::Search;

    /// Fills the empty `path`, unless the start is the goal or no path joins them.
    fn find_path(
        &self,
        index: &Self::Index,
        search: &mut Self::Search,
        ends: [<Self::Track as Track>::Point; 2],
        path: &mut Vec<<Self::Track as Track>::Point>,
        probe: &mut impl Probe,
    );

    fn find_distance(
        &self,
        _index: &Self::Index,
        _search: &mut Self::Search,
        _ends: [<Self::Track as Track>::Point; 2],
    ) -> Option<f64> {
        None
    }

    fn find_bulk(
        &self,
        _: &Self::Index,
        _: &mut Self::Search,
        _: BulkQuery<<Self::Track as Track>::Point>,
    ) -> bool {
        false
    }

    fn facts(&self, _index: &Self::Index) -> IndexFacts {
        IndexFacts::default()
    }

    fn rebuilt_bytes(&self, index: &Self::Index) -> u64;

    fn inspect(&self, index: &Self::Index, inspection: &mut Inspection);
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<E: ProbedEntry> Entry for E {
    type Track = E::Track;
    type Index = E::Index;
    type Search = E::Search;

    fn guarantee(&self) -> Guarantee {
        ProbedEntry::guarantee(self)
    }

    fn preprocess_map(&self, map: &MapOf<E>, index: &mut dyn Write) -> Result<()> {
        ProbedEntry::preprocess_map(self, map, index)
    }

    fn prepare_for_search(&self, map: &MapOf<E>, index: &mut dyn Read) -> Result<E::Index> {
        ProbedEntry::prepare_for_search(self, map, index)
    }

    fn write_index(&self, map: &MapOf<E>, index: &E::Index, out: &mut dyn Write) -> Result<()> {
        ProbedEntry::write_index(self, map, index, out)
    }

    fn new_search(&self, index: &E::Index) -> E::Search {
        ProbedEntry::new_search(self, index)
    }

    #[inline]
    fn get_path(
        &self,
        index: &E::Index,
        search: &mut E::Search,
        start: PointOf<E>,
        goal: PointOf<E>,
        path: &mut Vec<PointOf<E>>,
    ) -> Progress {
        self.find_path(index, search, [start, goal], path, &mut NoProbe);
        Progress::Done
    }

    fn profile_path(
        &self,
        index: &E::Index,
        search: &mut E::Search,
        ends: (PointOf<E>, PointOf<E>),
        path: &mut Vec<PointOf<E>>,
        profile: &mut Profile,
    ) -> Progress {
        self.find_path(index, search, ends.into(), path, profile);
        Progress::Done
    }

    #[inline]
    fn get_distance(
        &self,
        index: &E::Index,
        search: &mut E::Search,
        start: PointOf<E>,
        goal: PointOf<E>,
    ) -> Option<f64> {
        self.find_distance(index, search, [start, goal])
    }

    fn get_bulk(
        &self,
        index: &E::Index,
        search: &mut E::Search,
        query: BulkQuery<PointOf<E>>,
    ) -> bool {
        self.find_bulk(index, search, query)
    }

    fn facts(&self, index: &E::Index) -> IndexFacts {
        ProbedEntry::facts(self, index)
    }

    fn rebuilt_bytes(&self, index: &E::Index) -> u64 {
        ProbedEntry::rebuilt_bytes(self, index)
    }

    fn inspect(&self, index: &E::Index, inspection: &mut Inspection) {
        ProbedEntry::inspect(self, index, inspection);
    }
}
