//! The functions of `subgoal.h`, which states what each asks of its caller.
//!
//! No panic crosses this interface. A pointer may be null, which is an error; any other must be
//! valid for the call.

mod edits;
mod status;

use std::ffi::{CStr, c_char};
use std::path::Path;
use std::{ptr, slice};

use gppc::anyangle::AnyAngle;
use gppc::{AnyEntry, Classic, Dynamic, Spec, Track, index_file};

use crate::{Cell, Error, Finder, GridMap, Listed, Map, Planner, Point, Result, Terrain};
use edits::DynamicSession;
use status::{Status, guard};

/// `subgoal_map`.
#[repr(C)]
struct RawMap {
    cells: *const u8,
    width: i32,
    height: i32,
}

/// `subgoal_finder`.
enum Handle {
    Classic(Session<GridMap>),
    AnyAngle(Session<Terrain>),
    Dynamic(Box<DynamicSession>),
}

struct Session<M: Map> {
    planner: Planner<M>,
    finder: Finder<M>,
    /// Stays set if a query panics, and may have left the search state unsound.
    is_busy: bool,
}

impl<M: Map> Session<M> {
    fn new(planner: Planner<M>) -> Self {
        Session { finder: planner.finder(), planner, is_busy: false }
    }

    fn open(entry: &str, map: M, index_file: Option<&str>) -> Result<Self> {
        let Some(file) = index_file else { return Planner::with_entry(map, entry).map(Self::new) };
        let (wanted, planner) = (M::Track::entry(entry)?, Planner::load(map, file)?);
        check_owner(file, &planner.0.entry, (entry, &wanted)).map(|()| Self::new(planner))
    }

    fn path<P>(&mut self, start: P, goal: P) -> Result<&[P]>
    where
        M::Track: Track<Point = P>,
    {
        query(&mut self.is_busy, || self.finder.path(start, goal))
    }
}

/// The points that `find` gives, unless an earlier query on this finder never returned.
fn query<'a, M: Map>(
    is_busy: &mut bool,
    find: impl FnOnce() -> Result<Option<crate::Path<'a, M>>>,
) -> Result<&'a [<M::Track as Track>::Point]> {
    if std::mem::replace(is_busy, true) {
        return Err(misuse("this finder met a fault earlier; close it"));
    }
    let path = find();
    *is_busy = false;
    Ok(path?.map_or(&[], |path| path.points()))
}

/// Refuses an index that was built by another entry than the one that the caller spelt.
fn check_owner<T: Track>(
    file: &str,
    owner: &AnyEntry<T>,
    (spelt, wanted): (&str, &AnyEntry<T>),
) -> Result<()> {
    let refusal = || Error::Spec(format!("{file} was built by `{}`, not `{spelt}`", owner.spec()));
    (owner.settings() == wanted.settings()).then_some(()).ok_or_else(refusal)
}

fn misuse(cause: &str) -> Error {
    Error::Input(cause.to_owned())
}

fn given<V>(value: Option<V>, name: &str) -> Result<V> {
    value.ok_or_else(|| misuse(&format!("`{name}` is NULL")))
}

/// The tracks that this interface serves.
#[derive(Clone, Copy)]
enum Served {
    Classic,
    AnyAngle,
    Dynamic,
}

fn track_of(entry: &str) -> Result<Served> {
    fn names<T: Listed>(track: Served) -> Vec<(&'static str, Served)> {
        T::listings().iter().map(|listing| (listing.name(), track)).collect()
    }
    let spec: Spec = entry.parse()?;
    let listed = [
        names::<Classic>(Served::Classic),
        names::<AnyAngle>(Served::AnyAngle),
        names::<Dynamic>(Served::Dynamic),
    ];
    let (names, tracks): (Vec<_>, Vec<_>) = listed.into_iter().flatten().unzip();
    let place = names.iter().position(|&name| name == spec.name());
    place.map(|place| tracks[place]).ok_or_else(|| spec.unknown_entry(&names))
}

/// # Safety
/// `text` is null or ends with a zero.
unsafe fn read_text<'a>(text: *const c_char) -> Result<Option<&'a str>> {
    // SAFETY: the caller's promise.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_str());
    text.transpose().map_err(|_| misuse("a name is not UTF-8"))
}

/// # Safety
/// `map.cells` is null or has `width * height` bytes.
unsafe fn read_map(map: RawMap) -> Result<GridMap> {
    given((!map.cells.is_null()).then_some(()), "map.cells")?;
    let [width, height] = [map.width, map.height].map(|side| side.max(0) as usize);
    // SAFETY: the caller's promise. `from_fn` refuses a size beyond the limits before it asks.
    let cells = || unsafe { slice::from_raw_parts(map.cells, width * height) };
    GridMap::from_fn(width, height, |x, y| cells()[y * width + x] != 0)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn subgoal_preprocess(
    entry: *const c_char,
    map: RawMap,
    index_file: *const c_char,
) -> Status {
    guard(|| {
        // SAFETY: the header asks this of the caller.
        let (entry, map, file) =
            unsafe { (read_text(entry)?, read_map(map)?, read_text(index_file)?) };
        let (entry, file) = (given(entry, "entry")?, Path::new(given(file, "index_file")?));
        match track_of(entry)? {
            Served::Classic => index_file::save(&Classic::entry(entry)?, &map, file)?,
            Served::AnyAngle => index_file::save(&AnyAngle::entry(entry)?, &map.into(), file)?,
            Served::Dynamic => index_file::save(&Dynamic::entry(entry)?, &map, file)?,
        };
        Ok(())
    })
}

/// Stores a new handle in `out`, or null on failure.
fn hand_over(out: Option<&mut *mut Handle>, make: impl FnOnce() -> Result<Handle>) -> Status {
    guard(|| {
        let out = given(out, "finder")?;
        *out = ptr::null_mut();
        *out = Box::into_raw(Box::new(make()?));
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn subgoal_open(
    entry: *const c_char,
    map: RawMap,
    index_file: *const c_char,
    finder: Option<&mut *mut Handle>,
) -> Status {
    hand_over(finder, || {
        // SAFETY: the header asks this of the caller.
        let (entry, map, file) =
            unsafe { (read_text(entry)?, read_map(map)?, read_text(index_file)?) };
        let entry = given(entry, "entry")?;
        match track_of(entry)? {
            Served::Classic => Session::open(entry, map, file).map(Handle::Classic),
            Served::AnyAngle => Session::open(entry, map.into(), file).map(Handle::AnyAngle),
            Served::Dynamic => DynamicSession::open(entry, map, file).map(Handle::Dynamic),
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn subgoal_share(original: Option<&Handle>, finder: Option<&mut *mut Handle>) -> Status {
    hand_over(finder, || {
        Ok(match given(original, "original")? {
            Handle::Classic(session) => Handle::Classic(Session::new(session.planner.clone())),
            Handle::AnyAngle(session) => Handle::AnyAngle(Session::new(session.planner.clone())),
            Handle::Dynamic(session) => Handle::Dynamic(session.share()),
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn subgoal_close(finder: Option<Box<Handle>>) {
    guard(|| {
        drop(finder);
        Ok(())
    });
}

/// Stores the points that `find` gives in `path` and `count`, or none on failure.
fn answer<'a, P: 'a>(
    path: Option<&mut *const P>,
    count: Option<&mut usize>,
    find: impl FnOnce() -> Result<&'a [P]>,
) -> Status {
    guard(|| {
        let count = given(count, "count")?;
        *count = 0;
        let (path, points) = (given(path, "path")?, find()?);
        (*path, *count) = (points.as_ptr(), points.len());
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn subgoal_cell_path(
    finder: Option<&mut Handle>,
    start: Cell,
    goal: Cell,
    path: Option<&mut *const Cell>,
    count: Option<&mut usize>,
) -> Status {
    answer(path, count, || match given(finder, "finder")? {
        Handle::Classic(session) => session.path(start, goal),
        Handle::Dynamic(session) => session.path(start, goal),
        Handle::AnyAngle(_) => Err(misuse("the entry is of the any-angle track, not the classic")),
    })
}

#[unsafe(no_mangle)]
extern "C" fn subgoal_point_path(
    finder: Option<&mut Handle>,
    start: Point,
    goal: Point,
    path: Option<&mut *const Point>,
    count: Option<&mut usize>,
) -> Status {
    answer(path, count, || match given(finder, "finder")? {
        Handle::AnyAngle(session) => session.path(start, goal),
        Handle::Classic(_) => Err(misuse("the entry is of the classic track, not the any-angle")),
        Handle::Dynamic(_) => Err(misuse("the entry is of the dynamic track, not the any-angle")),
    })
}

#[cfg(test)]
mod tests;
