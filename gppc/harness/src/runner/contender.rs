//! What can take part in a run: an entry of this program, or a start-kit executable.

use std::path::Path;

use super::outside::program::Program;
use gppc::{AnyEntry, Error, Guarantee, Result, StartKit, Track, startkit};

/// Chooses the entry in our `Entry.cpp`.
const ENTRY_VARIABLE: &str = "SUBGOAL_ENTRY";

/// One side of a comparison.
pub struct Contender<T: Track> {
    name: String,
    /// The argument of `--entry` that runs it.
    spec: String,
    pub(crate) kind: Origin<T>,
}

pub(crate) enum Origin<T: Track> {
    Own(AnyEntry<T>),
    Outside(Program),
    /// An entry of this program, linked into a start-kit.
    InKit(AnyEntry<T>, Program),
}

impl<T: Track> Contender<T> {
    /// An outside entry, as `exec:PATH` names it.
    ///
    /// `path` is a start-kit executable, which claims no guarantee, or on the dynamic track also the
    /// entry's shared library. Or it is a folder with an `entry.toml`, and `:KEY=VALUE,...` may follow.
    pub fn executable(path: &Path) -> Result<Contender<T>> {
        let (spec, program) = (format!("exec:{}", path.display()), Program::of_spec::<T>(path)?);
        let name = program.declaration.as_ref().map_or(&spec, |declared| &declared.name).clone();
        Ok(Contender { name, spec, kind: Origin::Outside(program) })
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
        let mut program = Program::new(kit, form).map_err(|cause| refuse(&cause))?;
        program.variables.push((ENTRY_VARIABLE.to_owned(), name.clone().into()));
        Ok(Contender { spec: name.clone(), name, kind: Origin::InKit(entry, program) })
    }

    /// The name in results.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The argument of `--entry` that runs it.
    #[doc(hidden)]
    pub fn spec(&self) -> &str {
        &self.spec
    }

    /// Has it go by its spec, since another entry has the name that it declares.
    pub(crate) fn drop_declared_name(&mut self) {
        self.name.clone_from(&self.spec);
    }

    /// The warning for reusing `what` of it, if a change of the entry could have gone unseen.
    pub(crate) fn reuse_warning(&self, what: &str) -> Option<String> {
        matches!(&self.kind, Origin::Outside(program) if program.is_opaque()).then(|| {
            format!(
                "reusing {what} of {}, which may be stale: if the program behind it or its \
                 environment has changed, give --rebuild. Each reuse warns of this until an \
                 entry.toml declares the entry's files",
                self.name
            )
        })
    }

    pub(crate) fn guarantee(&self) -> Guarantee {
        match &self.kind {
            Origin::Own(entry) | Origin::InKit(entry, _) => entry.guarantee(),
            Origin::Outside(program) => {
                program.declaration.as_ref().map_or(Guarantee::None, |declared| declared.guarantee)
            }
        }
    }
}

impl<T: Track> From<AnyEntry<T>> for Contender<T> {
    fn from(entry: AnyEntry<T>) -> Contender<T> {
        let spec = entry.spec().to_owned();
        Contender { name: spec.clone(), spec, kind: Origin::Own(entry) }
    }
}
