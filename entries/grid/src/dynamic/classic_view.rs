//! A shared index as the classic track sees it, so that the library has one finder for all grids.

use std::io::{self, Read, Write};
use std::sync::Arc;

use gppc::{AnyEntry, Cell, Classic, DynamicEntry, GridMap, Guarantee, Inspection, NoProbe};
use gppc::{Prepared, Probe, ProbedEntry, Result};

use super::{DynamicSg, SharedIndex, SharedSearch};

/// About how many searches take as long as building labels does.
const MANY_PAIRS: usize = 10_000;

struct ClassicView(Arc<SharedIndex>);

impl SharedIndex {
    /// Its searchers follow all edits. `map` is the map as it stands.
    pub fn as_classic(self: &Arc<Self>, map: &GridMap) -> Result<Prepared<Classic>> {
        let entry = AnyEntry::new(DynamicSg::NAME, ClassicView(Arc::clone(self)));
        entry.prepare_for_search(map, &mut io::empty())
    }
}

impl ProbedEntry for ClassicView {
    type Track = Classic;
    type Index = ();
    /// With whether the last query found that new labels would pay.
    type Search = (SharedSearch, bool);

    fn guarantee(&self) -> Guarantee {
        self.0.options.guarantee()
    }

    fn preprocess_map(&self, _map: &GridMap, _index: &mut dyn Write) -> Result<()> {
        Ok(())
    }

    fn prepare_for_search(&self, _map: &GridMap, _index: &mut dyn Read) -> Result<()> {
        Ok(())
    }

    fn write_index(&self, _map: &GridMap, (): &(), _out: &mut dyn Write) -> Result<()> {
        Ok(())
    }

    fn new_search(&self, (): &()) -> Self::Search {
        (self.0.search(), false)
    }

    #[inline]
    fn find_path(
        &self,
        (): &(),
        (search, are_labels_due): &mut Self::Search,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        _probe: &mut impl Probe,
    ) {
        // The only error is an end that is not free, which the caller has ruled out.
        *are_labels_due = search.find_path(ends, path, &mut NoProbe).unwrap_or(false);
    }

    #[inline]
    fn find_distance(&self, (): &(), search: &mut Self::Search, ends: [Cell; 2]) -> Option<f64> {
        search.0.current_labels()?.get_distance(ends[0], ends[1])
    }

    /// A matrix is a long call in any case, so unlike a single query it may wait for new labels.
    fn find_matrix(
        &self,
        (): &(),
        (search, are_labels_due): &mut Self::Search,
        [starts, goals]: [&[Cell]; 2],
        matrix: &mut Vec<f64>,
    ) -> bool {
        let asked = starts.len().saturating_mul(goals.len());
        if std::mem::take(are_labels_due) && self.0.options.renews_labels() && asked > MANY_PAIRS {
            self.0.renew_labels(search);
        }
        search.current_labels().is_some_and(|labels| labels.get_matrix(starts, goals, matrix))
    }

    fn rebuilt_bytes(&self, (): &()) -> u64 {
        self.0.read().bytes()
    }

    fn inspect(&self, (): &(), inspection: &mut Inspection) {
        self.0.read().inspect(inspection);
    }
}
