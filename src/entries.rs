//! The one list of entries: each track's listings, and how a spec finds its own.

use gppc::anyangle::AnyAngle;
use gppc::{AnyEntry, Classic, Error, Listing, Result, Spec, Track};

/// A track with built-in entries.
pub(crate) trait Listed: Track {
    /// The entry that runs when none is named.
    const DEFAULT: &'static str;

    fn listings() -> Vec<Listing<Self>>;
}

impl Listed for Classic {
    const DEFAULT: &'static str = "hl-sg";

    fn listings() -> Vec<Listing<Classic>> {
        subgoal_grid::listings()
    }
}

impl Listed for AnyAngle {
    const DEFAULT: &'static str = "polyanya";

    fn listings() -> Vec<Listing<AnyAngle>> {
        subgoal_anyangle::listings()
    }
}

/// A track, as a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum TrackName {
    /// Eight moves between the cells of a grid
    Classic,
    /// Straight segments at any angle, on a grid or a mesh
    #[value(name = "anyangle", alias = "any-angle")]
    AnyAngle,
}

/// Evaluates `$body` with `$T` standing for the type of the track `$name`.
macro_rules! on_track {
    ($name:expr, $T:ident => $body:expr) => {
        match $name {
            $crate::entries::TrackName::Classic => {
                type $T = gppc::Classic;
                $body
            }
            $crate::entries::TrackName::AnyAngle => {
                type $T = gppc::anyangle::AnyAngle;
                $body
            }
        }
    };
}
pub(crate) use on_track;

impl TrackName {
    pub(crate) fn all() -> impl Iterator<Item = TrackName> {
        <TrackName as clap::ValueEnum>::value_variants().iter().copied()
    }

    /// The track of the entry that `spec` names.
    pub(crate) fn of(spec: &str) -> Result<TrackName> {
        let spec: Spec = spec.parse()?;
        let found = TrackName::all().find(|track| track.entry_names().contains(&spec.name()));
        found.ok_or_else(|| {
            spec.unknown_entry(&TrackName::all().flat_map(Self::entry_names).collect::<Vec<_>>())
        })
    }

    pub(crate) fn name(self) -> &'static str {
        on_track!(self, T => T::NAME)
    }

    fn entry_names(self) -> Vec<&'static str> {
        on_track!(self, T => T::listings().iter().map(Listing::name).collect())
    }
}

/// Makes the entry that `spec` names.
pub(crate) fn make<T: Listed>(spec: &str) -> Result<AnyEntry<T>> {
    let parsed: Spec = spec.parse()?;
    match T::listings().iter().find(|listing| listing.name() == parsed.name()) {
        Some(listing) => listing.make(&parsed),
        None => Err(Error::Spec(format!(
            "`{}` is an entry of the {} track, not of the {} track; one command keeps to one track",
            parsed.name(),
            TrackName::of(spec)?.name(),
            T::NAME
        ))),
    }
}

/// Makes the entry that `spec` names, or else the track's default.
pub(crate) fn make_or_default<T: Listed>(spec: Option<&str>) -> Result<AnyEntry<T>> {
    let listed = T::listings().iter().any(|listing| listing.name() == T::DEFAULT);
    make(spec.unwrap_or(if listed { T::DEFAULT } else { "ch-sg" }))
}
