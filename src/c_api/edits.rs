//! The part of `subgoal.h` that is for maps which change.

use std::ffi::c_int;
use std::time::Duration;

use gppc::Dynamic;

use super::status::{Status, guard};
use super::{Handle, check_owner, given, misuse, query};
use crate::{Cell, DynamicPlanner, Error, Finder, GridMap, Listed, Rect, Result};

pub(super) struct DynamicSession {
    planner: DynamicPlanner,
    finder: Finder,
    is_busy: bool,
}

impl DynamicSession {
    fn new(planner: DynamicPlanner) -> Box<Self> {
        Box::new(DynamicSession { finder: planner.finder(), planner, is_busy: false })
    }

    pub fn open(entry: &str, map: GridMap, index_file: Option<&str>) -> Result<Box<Self>> {
        let Some(file) = index_file else {
            return DynamicPlanner::with_entry(map, entry).map(Self::new);
        };
        let (wanted, planner) = (Dynamic::entry(entry)?, DynamicPlanner::load(map, file)?);
        check_owner(file, &planner.entry, (entry, &wanted)).map(|()| Self::new(planner))
    }

    pub fn share(&self) -> Box<Self> {
        Self::new(self.planner.clone())
    }

    pub fn path(&mut self, start: Cell, goal: Cell) -> Result<&[Cell]> {
        query(&mut self.is_busy, || self.finder.path(start, goal))
    }
}

fn planner_of(finder: Option<&Handle>) -> Result<&DynamicPlanner> {
    match given(finder, "finder")? {
        Handle::Dynamic(session) => Ok(&session.planner),
        _ => Err(misuse("this entry's map cannot change; open it with `dynamic-sg`")),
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
        [Ok(x), Ok(y), Ok(width), Ok(height)] => {
            planner_of(finder)?.set_rect(Rect::new(x, y, width, height), is_free != 0)
        }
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
        let answer = planner_of(finder)?.improve(Duration::from_micros(microseconds.into()));
        if let Some(is_done) = is_done {
            *is_done = answer.into();
        }
        Ok(())
    })
}
