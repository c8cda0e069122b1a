//! The dynamic track in each command.

use std::io::Read;
use std::time::Duration;

use gppc::{AnyEntry, Cell, Dynamic, DynamicEntry, GridMap, Guarantee, Progress, Rect, Result};
use harness::input;
use harness::results::{Folder, Status};
use harness::runner::{Plan, Settings};

use crate::desk::{Desk, Ran, assert_has, column, number};

/// Holds `door.scen`: five queries, with changes before the second and the fourth.
pub fn desk() -> Desk {
    let desk = Desk::new();
    desk.put("door.scen", include_str!("../../gppc/harness/tests/inputs/samples/door.scen"));
    desk.put("door.patch", include_str!("../../gppc/harness/tests/inputs/samples/door.patch"));
    desk
}

#[test]
fn a_run_finds_the_track_and_reports_its_changes() {
    let desk = desk();
    let row =
        desk.run(". --out out --profile").ends(0).says_nothing().solves(&[5]).rows().remove(0);
    assert_eq!([&row["entry"], &row["track"], &row["map"]], ["dynamic-sg", "dynamic", "door"]);
    assert_eq!(number(&row, "changes"), 2.0);
    let queries = desk.table(&desk.files("out/queries", ".csv")[0]);
    let has_change: Vec<bool> =
        queries.iter().map(|query| !query["change_ns"].is_empty()).collect();
    assert_eq!(has_change, [false, true, false, true, false]);

    assert_has(desk.subgoal("report out").ends(0).stdout, "Dynamic track, 1 map, 5 queries");
    assert_has(desk.text("out/dynamic-entries.csv"), "change_us,max_change_us");
    desk.run("door.scen -e hl-sg").ends(2).says(&["needs an entry of the dynamic track"]);
    desk.run("door.patch").ends(2).says(&["give the scenario that names it"]);
}

#[test]
fn samples_shards_and_resuming_keep_every_change() {
    let desk = desk();
    let line = "generate caves --size 48 --queries 90 --change-every 2 --edits 3 --out a.map";
    assert_eq!(desk.subgoal(line).ends(0).stdout, "a.map\na.map.patch\na.map.scen\n");
    let entries = "-e dynamic-astar -e dynamic-jps -e dynamic-sg";
    let sampled = desk.run(&format!("a.map {entries} --sample 7")).ends(0).says_nothing();
    assert_eq!(column(&sampled.solves(&[7; 3]).rows(), "changes"), [6; 3]);

    for (shard, queries) in [(1, 90), (2, 5)] {
        let line = format!("a.map door.scen --shard {shard}/2 --out parts/{shard}");
        desk.run(&line).ends(0).says_nothing().solves(&[queries]);
    }
    assert_has(desk.subgoal("report parts").ends(0).stdout, "2 maps, 95 queries");

    let first = desk.run("door.scen --out out").ends(0).rows();
    assert_eq!(desk.run("door.scen --out out").ends(0).rows(), first);
    desk.put("door.scen", desk.text("door.scen").replace("P 2 1 1 0", "P 2 1 3 0"));
    desk.run("door.scen --out out").ends(2).says(&["other inputs"]);
}

#[test]
fn a_map_that_never_changes_suits_a_dynamic_entry() {
    let desk = Desk::with_problem();
    let rows = desk.run("a.map -e dynamic-jps").ends(0).solves(&[5]).rows();
    assert_eq!(column(&rows, "changes"), [0]);
    assert_eq!(desk.subgoal("path a.map 0,0 5,1 -e dynamic-sg --json").length(), Some(6.0));
}

#[test]
fn path_and_inspect_take_a_scenarios_first_map() {
    let desk = desk();
    assert_eq!(desk.subgoal("path door.scen 0,0 0,2 --json").length(), Some(8.0));
    assert_eq!(desk.subgoal("inspect door.scen --json").ends(0).json()["track"], "dynamic");
}

#[test]
fn generating_overwrites_no_patches_and_changes_no_static_map() {
    let desk = Desk::with_problem();
    desk.put("b.patch", "mine");
    desk.subgoal("generate scenario a.map --edits 1 --out b.scen")
        .ends(2)
        .says(&["b.patch exists"]);
    assert!(desk.text("b.patch") == "mine" && !desk.path("b.scen").exists());
    let line = "generate scenario a.map --edits 1 --track classic --out c.scen";
    desk.subgoal(line).ends(2).says(&["not for the classic track"]);
}

#[test]
fn the_start_kits_command_line_writes_its_files() {
    let desk = desk();
    desk.subgoal("gppc dynamic-sg -pre door.scen").ends(0).says_nothing();
    assert_eq!(desk.list("index_data"), ["dynamic-sg-door"]);
    let log = desk.subgoal("gppc dynamic-sg -check door.scen").ends(0).says_nothing().stdout;
    assert_has(
        &log,
        "query 1 1 0 0 0 2\npath complete 0\neval empty-path -1\nfinal empty-path -1\n",
    );
    assert_has(&log, "path complete 2 1 1 1 1\neval complete 0\n");
    let rows = desk.table("result.csv");
    let field =
        |name: &str| rows.iter().map(|row| row[name].parse().unwrap()).collect::<Vec<f64>>();
    assert_eq!(field("snapshot_id"), [0.0, 1.0, 1.0, 2.0, 2.0]);
    assert_eq!(field("ref_length"), [8.0, -1.0, -1.0, 2.4142135623731, 0.0]);
    assert_eq!(field("path_length")[..3], [8.0, -1.0, -1.0]);
    assert!(desk.text("run.info").starts_with("search_init "));
    desk.subgoal("gppc dynamic-sg -run a.map door.scen").ends(2).says(&["`-run SCEN`"]);
}

#[test]
fn an_outsiders_paths_are_judged_afresh_and_its_library_is_part_of_its_build() {
    let desk = desk();
    let run = |line: &str| {
        Ran::of(
            desk.command(&format!("run door.scen --json -q {line}")).env("ENTRY", "dynamic-jps"),
        )
    };
    desk.put("kit/lib/libGPPCentry.so", "first").mock("kit/run", "-none", ":");
    let rows = run("-e exec:kit/run --out out").ends(0).solves(&[5]).rows();
    assert!(number(&rows[0], "change_us") > 0.0);
    desk.put("kit/lib/libGPPCentry.so", "second");
    run("-e exec:kit/run --out out").ends(2).says(&["another build"]);
    let rows = run("-e exec:kit/lib/libGPPCentry.so").ends(1).rows();
    assert_has(&rows[0]["message"], "no entry for the dynamic start-kit");

    // The path of the first query, given again after the door has shut.
    let stale = "s/^path complete 0$/path complete 4 0 0 3 0 3 2 0 2/";
    desk.mock("stale", "-check", &format!(r#"honest "$@" | sed '{stale}'"#));
    let rows = run("-e exec:stale").ends(1).rows();
    assert_has(&rows[0]["message"], "first on line 10, 0,0 to 0,2: segment 1 is not a legal move");
}

const PAUSE: Duration = Duration::from_millis(3);

/// Pauses for each rectangle of a change, and finds no path.
struct Sleeper;

impl DynamicEntry for Sleeper {
    type State = ();

    fn guarantee(&self) -> Guarantee {
        Guarantee::Optimal
    }

    fn prepare_for_search(&self, _: &GridMap, _: &mut dyn Read) -> Result<()> {
        Ok(())
    }

    fn change_map(&self, (): &mut (), _: &GridMap, overwritten: &[Rect]) {
        std::thread::sleep(PAUSE * overwritten.len() as u32);
    }

    fn get_path(&self, (): &mut (), _: Cell, _: Cell, _: &mut Vec<Cell>) -> Progress {
        Progress::Done
    }
}

#[test]
fn a_change_is_charged_to_the_next_query_and_no_path_must_be_true() {
    let desk = desk();
    let problems = input::gather(&[desk.path("door.scen")], &[], &desk.path("tmp")).problems;
    let sleeper: AnyEntry<Dynamic> = AnyEntry::dynamic("sleeper", Sleeper);
    let plan = Plan::new(vec![sleeper.into()], problems, Settings::default()).unwrap();
    let (row, mut queries) = (plan.run(&desk.path("out"), &|_| {}).unwrap().remove(0), vec![]);
    Folder::open(&desk.path("out"))
        .unwrap()
        .for_each_query(&row, |query| queries.push(query))
        .unwrap();
    let valid: Vec<bool> = queries.iter().map(|query| query.valid).collect();
    assert_eq!((row.status, valid), (Status::Wrong, vec![false, true, true, false, true]));
    for (query, rectangles) in [(&queries[1], 1), (&queries[3], 2)] {
        let change = query.change_ns.unwrap();
        assert!(change >= (PAUSE * rectangles).as_nanos() as u64);
        assert!(query.time_ns.min(query.first_steps_ns).min(query.max_step_ns) >= change);
    }
}
