//! The one list of entries: each track's listings and its default.

use gppc::anyangle::AnyAngle;
use gppc::lattice::Lattice;
use gppc::{AnyEntry, Classic, Dynamic, Listing, Result, Spec, Track, TrackName, on_track};

/// A track with built-in entries.
pub trait Listed: Track {
    /// The entry that runs when none is named.
    const DEFAULT: &'static str;

    /// The entry that answers one query soonest, with the default's guarantee or a better one.
    #[doc(hidden)]
    const FOR_ONE_QUERY: &'static str = Self::DEFAULT;

    /// The track's entries.
    #[doc(hidden)]
    fn listings() -> Vec<Listing<Self>>;

    /// Makes the entry that `spec` names: `name` or `name:key=value,key=value`.
    fn entry(spec: &str) -> Result<AnyEntry<Self>> {
        Listing::pick(&Self::listings(), spec)
    }
}

impl Listed for Classic {
    const DEFAULT: &'static str = "hl-sg";
    const FOR_ONE_QUERY: &'static str = "jps";

    fn listings() -> Vec<Listing<Classic>> {
        subgoal_grid::listings()
    }
}

impl Listed for AnyAngle {
    const DEFAULT: &'static str = "hl-vg";
    const FOR_ONE_QUERY: &'static str = "polyanya";

    fn listings() -> Vec<Listing<AnyAngle>> {
        subgoal_anyangle::listings()
    }
}

impl Listed for Lattice {
    const DEFAULT: &'static str = "lattice-scsg";
    const FOR_ONE_QUERY: &'static str = "lattice-astar";

    fn listings() -> Vec<Listing<Lattice>> {
        subgoal_lattice::listings()
    }
}

impl Listed for Dynamic {
    const DEFAULT: &'static str = "dynamic-sg";
    const FOR_ONE_QUERY: &'static str = "dynamic-jps";

    fn listings() -> Vec<Listing<Dynamic>> {
        subgoal_grid::dynamic_listings()
    }
}

/// The track that lists the entry which `spec` names.
pub fn track_of(spec: &str) -> Result<TrackName> {
    let spec: Spec = spec.parse()?;
    let names =
        |track| on_track!(track, T => Vec::from_iter(T::listings().iter().map(Listing::name)));
    TrackName::find(|track| names(track).contains(&spec.name())).ok_or_else(|| {
        spec.unknown_entry(&Vec::from_iter(TrackName::ALL.iter().copied().flat_map(names)))
    })
}
