//! The functions of `subgoal.h`, which states what each asks of its caller.
//!
//! No panic crosses this interface. A pointer may be null, which is an error; any other must be
//! valid for the call.

mod status;

use std::ffi::{CStr, c_char, c_int};
use std::path::Path;
use std::time::Duration;
use std::{ptr, slice};

use gppc::anyangle::AnyAngle;
use gppc::{Classic, Dynamic, GridPatch, TrackName, index_file, on_track};

use crate::map::PointOf;
use crate::{
    Cell, Error, Finder, GridMap, Listed, Map, PlannerCore, Point, Rect, Result, Terrain, track_of,
};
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
    Cells(Session<GridMap>),
    Points(Session<Terrain>),
}

struct Session<M: Map> {
    planner: PlannerCore<M>,
    finder: Finder<M>,
    /// Stays set if a query panics, and may have left the search state unsound.
    is_busy: bool,
}

impl<M: Map> Session<M> {
    fn new(planner: PlannerCore<M>) -> Result<Self> {
        Ok(Session { finder: planner.finder()?, planner, is_busy: false })
    }

    fn open(entry: &str, map: M, index_file: Option<&str>) -> Result<Self> {
        let (track, is_editable) = (track_of(entry)?, PlannerCore::<M>::names_editable(entry));
        let Some(file) = index_file else {
            return Self::new(PlannerCore::build(map, entry, is_editable)?);
        };
        let settings = |spec| -> Result<_> {
            on_track!(track, T => Ok(T::entry(spec)?.settings().map(str::to_owned)))
        };
        let wanted = settings(entry)?;
        let planner =
            PlannerCore::load(file.as_ref(), |input| PlannerCore::read(map, input, is_editable))?;
        if settings(planner.entry())? != wanted {
            return Err(Error::Spec(format!(
                "{file} was built by `{}`, not `{entry}`",
                planner.entry()
            )));
        }
        Self::new(planner)
    }

    fn path(&mut self, start: PointOf<M>, goal: PointOf<M>) -> Result<&[PointOf<M>]> {
        if std::mem::replace(&mut self.is_busy, true) {
            return Err(misuse("this finder met a fault earlier; close it"));
        }
        let path = self.finder.path(start, goal);
        self.is_busy = false;
        Ok(path?.map_or(&[], |path| path.points()))
    }
}

fn misuse(cause: &str) -> Error {
    Error::Input(cause.to_owned())
}

fn given<V>(value: Option<V>, name: &str) -> Result<V> {
    value.ok_or_else(|| misuse(&format!("`{name}` is NULL")))
}

fn not_served(track: TrackName) -> Error {
    Error::Spec(format!("the C interface has no entry of the {} track", track.name()))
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
            TrackName::Classic => index_file::save(&Classic::entry(entry)?, &map, file)?,
            TrackName::AnyAngle => index_file::save(&AnyAngle::entry(entry)?, &map.into(), file)?,
            TrackName::Dynamic => index_file::save(&Dynamic::entry(entry)?, &map, file)?,
            other => return Err(not_served(other)),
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
            TrackName::Classic | TrackName::Dynamic => {
                Session::open(entry, map, file).map(Handle::Cells)
            }
            TrackName::AnyAngle => Session::open(entry, map.into(), file).map(Handle::Points),
            other => Err(not_served(other)),
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn subgoal_share(original: Option<&Handle>, finder: Option<&mut *mut Handle>) -> Status {
    hand_over(finder, || match given(original, "original")? {
        Handle::Cells(session) => Session::new(session.planner.clone()).map(Handle::Cells),
        Handle::Points(session) => Session::new(session.planner.clone()).map(Handle::Points),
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
        Handle::Cells(session) => session.path(start, goal),
        Handle::Points(_) => Err(misuse("the entry is of the any-angle track, not the classic")),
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
        Handle::Points(session) => session.path(start, goal),
        Handle::Cells(session) => {
            let track = track_of(session.planner.entry())?.name();
            Err(misuse(&format!("the entry is of the {track} track, not the any-angle")))
        }
    })
}

fn grid_planner(finder: Option<&Handle>) -> Result<&PlannerCore<GridMap>> {
    match given(finder, "finder")? {
        Handle::Cells(session) => Ok(&session.planner),
        Handle::Points(_) => {
            Err(misuse("this entry's map cannot change; open it with `dynamic-sg`"))
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn subgoal_set_rect(
    finder: Option<&Handle>,
    x: i32,
    y: i32,
    width: i32,
    height: i32,
    is_free: c_int,
) -> Status {
    guard(|| match [x, y, width, height].map(usize::try_from) {
        [Ok(x), Ok(y), Ok(width), Ok(height)] => grid_planner(finder)?
            .edit(GridPatch::Rect(Rect::new(x, y, width, height), is_free != 0)),
        _ => Err(Error::Point(format!("{width}x{height} at ({x}, {y}) has a negative number"))),
    })
}

#[unsafe(no_mangle)]
extern "C" fn subgoal_improve(
    finder: Option<&Handle>,
    microseconds: u32,
    is_done: Option<&mut c_int>,
) -> Status {
    guard(|| {
        let answer = grid_planner(finder)?.improve(Duration::from_micros(microseconds.into()))?;
        if let Some(is_done) = is_done {
            *is_done = answer.into();
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests;
