//! The six C functions by which the dynamic track's driver calls `entry.rs`.

mod entry;

use std::ffi::CStr;
use std::os::raw::c_char;
use std::path::PathBuf;
use std::slice;

#[repr(C)]
#[derive(Clone, Copy)]
struct Cell(u16, u16);

impl Cell {
    fn point(self) -> entry::Point {
        (self.0.into(), self.1.into())
    }
}

/// A rectangle of cells, or the whole map.
#[repr(C)]
struct Patch {
    bits: *const u8,
    width: u16,
    height: u16,
    corner: Cell,
}

impl Patch {
    unsafe fn bits(&self) -> Vec<bool> {
        let cells = 0..usize::from(self.width) * usize::from(self.height);
        cells.map(|cell| (*self.bits.add(cell / 8) >> (cell % 8)) & 1 == 1).collect()
    }
}

/// The points of a path, which must last until the next call.
#[repr(C)]
struct Answer {
    points: *const Cell,
    count: u32,
    is_incomplete: bool,
}

struct State {
    search: entry::Search,
    path: Vec<Cell>,
}

unsafe fn file(name: *const c_char) -> PathBuf {
    CStr::from_ptr(name).to_string_lossy().into_owned().into()
}

#[no_mangle]
extern "C" fn gppc_get_name() -> *const c_char {
    b"entry\0".as_ptr().cast()
}

#[no_mangle]
unsafe extern "C" fn gppc_preprocess_init_map(map: Patch, index: *const c_char) {
    entry::preprocess_map(&map.bits(), map.width.into(), map.height.into(), &file(index));
}

#[no_mangle]
unsafe extern "C" fn gppc_search_init(map: Patch, index: *const c_char) -> Box<State> {
    let (width, height) = (map.width.into(), map.height.into());
    let search = entry::prepare_for_search(&map.bits(), width, height, &file(index));
    Box::new(State { search, path: Vec::new() })
}

#[no_mangle]
unsafe extern "C" fn gppc_map_change(state: &mut State, patches: *const Patch, count: u32) {
    for patch in slice::from_raw_parts(patches, count as usize) {
        let (corner, width) = (patch.corner.point(), patch.width.into());
        entry::map_change(&mut state.search, corner, width, &patch.bits());
    }
}

#[no_mangle]
extern "C" fn gppc_get_path(state: &mut State, start: Cell, goal: Cell) -> Answer {
    let path = entry::get_path(&mut state.search, start.point(), goal.point());
    state.path = path.into_iter().map(|(x, y)| Cell(x as u16, y as u16)).collect();
    // On this track, a start that is the goal is given twice.
    if let [only] = state.path[..] {
        state.path.push(only);
    }
    Answer { points: state.path.as_ptr(), count: state.path.len() as u32, is_incomplete: false }
}

#[no_mangle]
extern "C" fn gppc_free_data(_state: Box<State>) {}
