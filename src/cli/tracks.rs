//! Tracks as values on the command line, and how a spec finds its own.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gppc::{AnyEntry, Error, Listing, Result, Spec, StartKit, Track};
pub(super) use gppc::{TrackName, on_track};
use harness::runner::Declaration;
pub(super) use subgoal::Listed;

/// The parser of `--track`. A track's title, in lower case, names it too.
pub(super) fn parser() -> impl TypedValueParser<Value = TrackName> {
    let value = |track: TrackName| on_track!(track, T => PossibleValue::new(T::NAME).alias(T::TITLE.to_lowercase()).help(T::SUMMARY));
    PossibleValuesParser::new(TrackName::ALL.iter().copied().map(value)).try_map(move |word| {
        TrackName::find(|track| value(track).matches(&word, false)).ok_or("there is no such track")
    })
}

/// The path in an `exec:PATH` spec. Shells leave a `~` in that place unexpanded.
pub(super) fn executable(spec: &str) -> Option<PathBuf> {
    let path = spec.strip_prefix("exec:")?;
    let at_home = path.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    Some(at_home.unwrap_or_else(|| path.into()))
}

/// The track of the entry that `spec` names.
pub(super) fn of_entry(spec: &str) -> Result<TrackName> {
    if spec.starts_with("exec:") {
        let cause =
            "this command takes a built-in entry; `subgoal run` takes executables, as does `path`";
        return Err(Error::Spec(format!("`{spec}`: {cause}")));
    }
    let spec: Spec = spec.parse()?;
    TrackName::find(|track| entry_names(track).contains(&spec.name())).ok_or_else(|| {
        let all = TrackName::ALL.iter().copied().flat_map(entry_names);
        spec.unknown_entry(&all.collect::<Vec<_>>())
    })
}

/// The track of a built-in entry, or the one that an outside entry declares.
pub(super) fn of_any_entry(spec: &str) -> Result<Option<TrackName>> {
    match executable(spec) {
        Some(path) => Ok(Declaration::find(&path)?.and_then(|declared| declared.track)),
        None => of_entry(spec).map(Some),
    }
}

/// The form in which the competition takes a track's entries.
pub(super) fn kit_of(track: TrackName) -> Result<StartKit> {
    let kit = |track| on_track!(track, T => T::START_KIT);
    kit(track).ok_or_else(|| {
        let others = TrackName::ALL.iter().filter(|&&other| kit(other).is_some());
        let others = Vec::from_iter(others.map(|other| other.name())).join(", ");
        Error::Spec(format!("the competition has no {} track, only {others}", track.name()))
    })
}

fn entry_names(track: TrackName) -> Vec<&'static str> {
    on_track!(track, T => T::listings().iter().map(Listing::name).collect())
}

/// Makes the entry that `spec` names.
pub(super) fn make<T: Listed>(spec: &str) -> Result<AnyEntry<T>> {
    match of_entry(spec)?.name() {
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
