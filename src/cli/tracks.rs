//! Tracks as values on the command line, and how a spec finds its own.

use std::path::Path;

use gppc::{AnyEntry, Error, Listing, Result, Spec, Track};
pub(super) use subgoal::Listed;

/// A track, as a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum TrackName {
    /// Eight moves between the cells of a grid
    Classic,
    /// Straight segments at any angle, on a grid or a mesh
    #[value(name = "anyangle", alias = "any-angle")]
    AnyAngle,
    /// Motion primitives between cells with headings
    Lattice,
}

/// Evaluates `$body` with `$T` standing for the type of the track `$name`.
macro_rules! on_track {
    ($name:expr, $T:ident => $body:expr) => {
        match $name {
            $crate::cli::tracks::TrackName::Classic => {
                type $T = ::gppc::Classic;
                $body
            }
            $crate::cli::tracks::TrackName::AnyAngle => {
                type $T = ::gppc::anyangle::AnyAngle;
                $body
            }
            $crate::cli::tracks::TrackName::Lattice => {
                type $T = ::gppc::lattice::Lattice;
                $body
            }
        }
    };
}
pub(super) use on_track;

impl TrackName {
    pub(super) fn all() -> impl Iterator<Item = TrackName> {
        <TrackName as clap::ValueEnum>::value_variants().iter().copied()
    }

    /// The track of the entry that `spec` names.
    pub(super) fn of(spec: &str) -> Result<TrackName> {
        if spec.starts_with("exec:") {
            let cause = "this command takes a built-in entry; `subgoal run` takes executables";
            return Err(Error::Spec(format!("`{spec}`: {cause}")));
        }
        let spec: Spec = spec.parse()?;
        let found = TrackName::all().find(|track| track.entry_names().contains(&spec.name()));
        found.ok_or_else(|| {
            spec.unknown_entry(&TrackName::all().flat_map(Self::entry_names).collect::<Vec<_>>())
        })
    }

    /// The track that a map's name suggests, with or without headings in its queries.
    pub(super) fn suggested_by(map: &Path, has_headings: bool) -> TrackName {
        match map.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("mesh")) {
            true => TrackName::AnyAngle,
            false if has_headings => TrackName::Lattice,
            false => TrackName::Classic,
        }
    }

    pub(super) fn name(self) -> &'static str {
        on_track!(self, T => T::NAME)
    }

    fn entry_names(self) -> Vec<&'static str> {
        on_track!(self, T => T::listings().iter().map(Listing::name).collect())
    }
}

/// Makes the entry that `spec` names.
pub(super) fn make<T: Listed>(spec: &str) -> Result<AnyEntry<T>> {
    match TrackName::of(spec)?.name() {
        track if track == T::NAME => T::entry(spec),
        track => Err(Error::Spec(format!(
            "`{spec}` is an entry of the {track} track, not of the {} track; one command keeps to \
             one track",
            T::NAME
        ))),
    }
}

/// Makes the entry that `spec` names, or else the track's default.
pub(super) fn make_or_default<T: Listed>(spec: Option<&str>) -> Result<AnyEntry<T>> {
    make(spec.unwrap_or(T::DEFAULT))
}
