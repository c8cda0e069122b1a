//! The competition's three calls, as a trait.

mod dynamic;
mod editable;
mod erased;
mod erased_dynamic;
mod hooks;
mod inspection;
mod listing;
mod probed;
mod profile;
mod spec;

use std::fmt;
use std::io::{Read, Write};

pub use dynamic::DynamicEntry;
pub use editable::{EditableIndex, EditableMap, GridPatch, IndexWriter, Renewal, Urgency};
pub use erased::{AnyEntry, Prepared, Searcher, Upgrade};
pub use hooks::{BulkQuery, IndexFacts, QuerySpeed};
pub use inspection::{Inspection, Position};
pub use listing::{Listing, OptionInfo, Options};
pub use probed::ProbedEntry;
pub use profile::{Expansion, NoProbe, Phase, Probe, Profile};
pub use spec::Spec;
pub(crate) use spec::suggest;

use crate::{Result, Track};

/// The map type of an entry's track.
type MapOf<E> = <<E as Entry>::Track as Track>::Map;
/// The point type of an entry's track.
type PointOf<E> = <<E as Entry>::Track as Track>::Point;

/// A path planner with its options chosen.
///
/// The index is immutable and shared between threads. Each thread has a search state of its own,
/// so that queries allocate nothing once warm.
pub trait Entry: Send + Sync + 'static {
    /// The track whose maps and rules the entry works with.
    type Track: Track;
    /// All that a query reads.
    type Index: Send + Sync + 'static;
    /// All that a query writes.
    type Search: Send + 'static;

    /// What the harness holds the entry's paths to.
    fn guarantee(&self) -> Guarantee;

    /// `PreprocessMap`: writes the index, the same bytes for any number of threads.
    fn preprocess_map(&self, map: &MapOf<Self>, index: &mut dyn Write) -> Result<()>;

    /// `PrepareForSearch`: reads back what [`Entry::preprocess_map`] wrote for this map.
    fn prepare_for_search(&self, map: &MapOf<Self>, index: &mut dyn Read) -> Result<Self::Index>;

    /// Writes what [`Entry::preprocess_map`] wrote, from the index that was read. The default
    /// preprocesses the map again.
    #[doc(hidden)]
    fn write_index(&self, map: &MapOf<Self>, _: &Self::Index, out: &mut dyn Write) -> Result<()> {
        self.preprocess_map(map, out)
    }

    /// Makes the search state for one thread.
    fn new_search(&self, index: &Self::Index) -> Self::Search;

    /// `GetPath`: appends the path from `start` to `goal`, both checked by the caller.
    ///
    /// `path` is empty on the first call, and stays so if the start is the goal or no path exists.
    /// After [`Progress::Partial`] the call is repeated with the same arguments.
    fn get_path(
        &self,
        index: &Self::Index,
        search: &mut Self::Search,
        start: PointOf<Self>,
        goal: PointOf<Self>,
        path: &mut Vec<PointOf<Self>>,
    ) -> Progress;

    /// [`Entry::get_path`], recording where the time went. By default it records nothing.
    fn profile_path(
        &self,
        index: &Self::Index,
        search: &mut Self::Search,
        (start, goal): (PointOf<Self>, PointOf<Self>),
        path: &mut Vec<PointOf<Self>>,
        _profile: &mut Profile,
    ) -> Progress {
        self.get_path(index, search, start, goal, path)
    }

    /// The length of the path, infinite if there is none, for entries that know it without
    /// building the path. The default, `None`, has the caller measure the path instead.
    fn get_distance(
        &self,
        _index: &Self::Index,
        _search: &mut Self::Search,
        _start: PointOf<Self>,
        _goal: PointOf<Self>,
    ) -> Option<f64> {
        None
    }

    /// Answers a query about many points and returns true, if the index does that better than a
    /// search for each pair would.
    #[doc(hidden)]
    fn get_bulk(&self, _: &Self::Index, _: &mut Self::Search, _: BulkQuery<PointOf<Self>>) -> bool {
        false
    }

    /// What the library needs to know of an index.
    #[doc(hidden)]
    fn facts(&self, _index: &Self::Index) -> IndexFacts {
        IndexFacts::default()
    }

    /// The bytes of tables that [`Entry::prepare_for_search`] computes rather than reads.
    /// They count towards the size of the index.
    fn rebuilt_bytes(&self, _index: &Self::Index) -> u64 {
        0
    }

    /// Describes the graph that the entry built.
    fn inspect(&self, _index: &Self::Index, _inspection: &mut Inspection) {}
}

/// Whether [`Entry::get_path`] has finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The path is whole, or there is none.
    Done,
    /// The path so far is a prefix: call again.
    Partial,
}

/// How long an entry's paths may be. Under every guarantee, paths are valid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Guarantee {
    /// Always a shortest path.
    Optimal,
    /// At most this factor times the shortest length.
    Ratio(f64),
    /// At most this much longer than the shortest path.
    Additive(f64),
    /// A path of any length.
    None,
}

impl Guarantee {
    /// The longest path allowed where the shortest has length `optimum`.
    pub fn longest_allowed(self, optimum: f64) -> f64 {
        match self {
            Guarantee::Optimal => optimum,
            Guarantee::Ratio(ratio) => optimum * ratio,
            Guarantee::Additive(excess) => optimum + excess,
            Guarantee::None => f64::INFINITY,
        }
    }
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Guarantee::Optimal => write!(f, "optimal"),
            Guarantee::Ratio(ratio) => write!(f, "within x{ratio}"),
            Guarantee::Additive(excess) => write!(f, "within +{excess}"),
            Guarantee::None => write!(f, "none"),
        }
    }
}
