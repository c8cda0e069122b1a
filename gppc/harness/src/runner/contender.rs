//! What can take part in a run: an entry of this program, or a start-kit executable.

use std::path::Path;

use super::outsider::Outsider;
use gppc::{AnyEntry, Error, Guarantee, Result, StartKit, Track, startkit};

/// One side of a comparison.
pub struct Contender<T: Track> {
    name: String,
    pub(super) kind: Origin<T>,
}

pub(super) enum Origin<T: Track> {
    Own(AnyEntry<T>),
    Outside(Outsider),
    /// An entry of this program, linked into a start-kit.
    InKit(AnyEntry<T>, Outsider),
}

impl<T: Track> Contender<T> {
    /// A start-kit executable, named `exec:PATH`. It claims no guarantee.
    ///
    /// On the dynamic track `path` may also be the entry's shared library.
    pub fn executable(path: &Path) -> Result<Contender<T>> {
        let (name, kit) = (format!("exec:{}", path.display()), startkit::of::<T>()?);
        let outsider =
            Outsider::new(path, kit).map_err(|cause| Error::Spec(format!("{name}: {cause}")))?;
        Ok(Contender { name, kind: Origin::Outside(outsider) })
    }

    /// A built-in entry that is timed by a start-kit's own loop, as executables are. `kit` is the
    /// `run` of a start-kit that was built with this version's `Entry.cpp`.
    pub fn in_kit(entry: AnyEntry<T>, kit: &Path) -> Result<Contender<T>> {
        let refuse = |cause: &str| Error::Spec(format!("the kit {}: {cause}", kit.display()));
        let form = startkit::of::<T>()?;
        if form == StartKit::Library {
            return Err(refuse("on this track, give the library of `subgoal submit` as exec:PATH"));
        }
        let name = entry.spec().to_owned();
        let mut outsider = Outsider::new(kit, form).map_err(|cause| refuse(&cause))?;
        outsider.spec = Some(name.clone());
        Ok(Contender { name, kind: Origin::InKit(entry, outsider) })
    }

    /// The name in results.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn guarantee(&self) -> Guarantee {
        match &self.kind {
            Origin::Own(entry) | Origin::InKit(entry, _) => entry.guarantee(),
            Origin::Outside(_) => Guarantee::None,
        }
    }
}

impl<T: Track> From<AnyEntry<T>> for Contender<T> {
    fn from(entry: AnyEntry<T>) -> Contender<T> {
        Contender { name: entry.spec().to_owned(), kind: Origin::Own(entry) }
    }
}
