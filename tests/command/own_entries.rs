//! A program's own entries in the runner, held to their guarantees.

use std::io::{Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use gppc::{AnyEntry, Cell, Classic, Entry, GridMap, Guarantee, Progress, Result};
use harness::input;
use harness::results::{Folder, QueryRow, Row, Shard, Status};
use harness::runner::{Plan, Settings};

use crate::desk::{Desk, assert_has};

const STEP: Duration = Duration::from_millis(2);

/// Walks along the top row by way of these columns, one point and one [`STEP`] for each call.
struct Walker(&'static [i16], Guarantee);

impl Entry for Walker {
    type Track = Classic;
    type Index = ();
    type Search = ();

    fn guarantee(&self) -> Guarantee {
        self.1
    }

    fn preprocess_map(&self, _: &GridMap, index: &mut dyn Write) -> Result<()> {
        Ok(index.write_all(b"seven b")?)
    }

    fn prepare_for_search(&self, _: &GridMap, _: &mut dyn Read) -> Result<()> {
        Ok(())
    }

    fn new_search(&self, (): &()) {}

    fn rebuilt_bytes(&self, (): &()) -> u64 {
        100
    }

    fn get_path(&self, (): &(), (): &mut (), _: Cell, _: Cell, path: &mut Vec<Cell>) -> Progress {
        std::thread::sleep(STEP);
        path.push(Cell::new(self.0[path.len()], 0));
        if path.len() < self.0.len() { Progress::Partial } else { Progress::Done }
    }
}

/// Asks for the way from (0, 0) to (5, 0).
fn run(walker: Walker) -> (Row, Vec<QueryRow>) {
    let desk = Desk::with_problem();
    desk.add_problem("b", 1);
    let problems = input::gather(&[desk.path("b.map")], &[], &desk.path("tmp")).problems;
    let contenders = vec![AnyEntry::new("walker", walker).into()];
    let plan = Plan::new(contenders, problems, Settings::default()).unwrap();
    let (row, mut queries) = (plan.run(&desk.path("out"), &|_| {}).unwrap().remove(0), vec![]);
    let folder = Folder::open(&desk.path("out")).unwrap();
    folder.for_each_query(&row, |query| queries.push(query)).unwrap();
    (row, queries)
}

#[test]
fn an_entry_is_held_to_its_own_guarantee() {
    for (guarantee, status) in [
        (Guarantee::Optimal, Status::Wrong),
        (Guarantee::Ratio(1.39), Status::Wrong),
        (Guarantee::Ratio(1.4), Status::Ok),
        (Guarantee::Additive(1.9), Status::Wrong),
        (Guarantee::Additive(2.0), Status::Ok),
        (Guarantee::None, Status::Ok),
    ] {
        let (row, queries) = run(Walker(&[0, 3, 2, 5], guarantee));
        assert_eq!(queries[0].path, if status == Status::Ok { "" } else { "0 0;3 0;2 0;5 0" });
        assert_eq!((row.status, row.valid, row.optimal), (status, 1, 0), "{guarantee}");
        assert_eq!((row.max_ratio, row.index_bytes), (Some(1.4), Some(107)));
    }
}

#[test]
fn the_calls_for_one_path_are_summed() {
    let (_, queries) = run(Walker(&[0, 5, 0, 5, 0, 1, 5], Guarantee::None));
    let QueryRow { time_ns, first_steps_ns, max_step_ns, .. } = queries[0];
    let step = STEP.as_nanos() as u64;
    assert!(first_steps_ns >= 5 * step, "the path is 20 long after five calls");
    assert!(time_ns >= first_steps_ns + 2 * step);
    assert!((step..=time_ns - 6 * step).contains(&max_step_ns));
}

#[test]
fn a_panic_is_a_row() {
    let (row, _) = run(Walker(&[], Guarantee::None));
    assert_eq!(row.status, Status::Crashed);
    assert_has(row.message, "index out of bounds");
}

#[test]
fn a_panic_names_its_query() {
    assert_eq!(run(Walker(&[], Guarantee::None)).0.failed_query, Some(0));
}

/// Takes a detour on every other call.
struct Fickle(AtomicBool);

impl Entry for Fickle {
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

    fn new_search(&self, (): &()) {}

    fn get_path(&self, (): &(), (): &mut (), _: Cell, _: Cell, path: &mut Vec<Cell>) -> Progress {
        let detour: &[i16] = if self.0.fetch_not(Relaxed) { &[3, 2] } else { &[] };
        path.extend([&[0], detour, &[5]].concat().into_iter().map(|x| Cell::new(x, 0)));
        Progress::Done
    }
}

#[test]
fn lengths_that_differ_between_passes_are_wrong() {
    let desk = Desk::new();
    desk.add_problem("b", 1);
    let problems = input::gather(&[desk.path("b.map")], &[], &desk.path("tmp")).problems;
    let mut settings = Settings::default();
    settings.repeat = 2;
    let contenders = vec![AnyEntry::new("fickle", Fickle(false.into())).into()];
    let plan = Plan::new(contenders, problems, settings).unwrap();
    let row = plan.run(&desk.path("out"), &|_| {}).unwrap().remove(0);
    assert_eq!((row.status, row.max_ratio), (Status::Wrong, Some(1.4)));
    assert_has(row.message, "differs between passes: 7.000000 and 5.000000");
}

#[test]
fn a_shard_that_does_not_exist_is_refused() {
    for (index, count) in [(0, 2), (3, 2), (1, 0)] {
        let mut settings = Settings::default();
        settings.shard = Some(Shard { index, count });
        let contenders = vec![AnyEntry::new("walker", Walker(&[], Guarantee::None)).into()];
        assert_has(Plan::new(contenders, Vec::new(), settings).err().unwrap(), "there is no shard");
    }
}
