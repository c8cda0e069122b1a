//! What a C program cannot bring about: an entry that panics.

use std::io::{Read, Write};

use gppc::{AnyEntry, Entry, Guarantee, Progress};

use super::*;
use crate::finder::world::World;

struct Faulty;

impl Entry for Faulty {
    type Track = Classic;
    type Index = ();
    type Search = ();

    fn guarantee(&self) -> Guarantee {
        Guarantee::None
    }

    fn preprocess_map(&self, _: &GridMap, _: &mut dyn Write) -> Result<()> {
        Ok(())
    }

    fn prepare_for_search(&self, _: &GridMap, _: &mut dyn Read) -> Result<()> {
        Ok(())
    }

    fn new_search(&self, _: &()) {}

    fn get_path(&self, _: &(), _: &mut (), start: Cell, _: Cell, _: &mut Vec<Cell>) -> Progress {
        panic!("lost at {start}")
    }
}

#[test]
fn a_panic_becomes_a_status_and_retires_the_finder() {
    let map = GridMap::from_rows(&[".."]).unwrap();
    let index = AnyEntry::new("faulty", Faulty).build(&map).unwrap();
    let planner = PlannerCore::new("faulty", World::fixed(map, index));
    let mut handle = Handle::Cells(Session::new(planner).unwrap());
    for (expected, words) in [(Status::Panic, "lost at (0, 0)"), (Status::Error, "close it")] {
        let (mut path, mut count, ends) = (ptr::null(), 9, [Cell::new(0, 0), Cell::new(1, 0)]);
        let (finder, path) = (Some(&mut handle), Some(&mut path));
        assert_eq!(subgoal_cell_path(finder, ends[0], ends[1], path, Some(&mut count)), expected);
        assert_eq!(count, 0);
        // SAFETY: the text ends with a zero, and lasts until the next failure.
        let cause = unsafe { CStr::from_ptr(status::subgoal_last_error()) };
        assert!(cause.to_str().unwrap().contains(words));
    }
}
