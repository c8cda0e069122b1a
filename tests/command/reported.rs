//! Files that real users brought, each with its right result.

use std::process::Stdio;

use subgoal::{Mesh, Planner, Point, Terrain};

use crate::desk::{Desk, HOOK, column, map, number, scenario};
use crate::mocks::{signal, wait_until};

/// Two arms, one cell wide, along the top and the left of five cells a side.
const ELBOW: &str =
    "mesh\n3\n6 2\n0 0\n5 0\n5 1\n1 1\n1 5\n0 5\n1 4 1 2 3 4 2 0 0 0\n1 4 1 4 5 6 0 1 0 0\n";
const OPEN: &str = "...../...../...../...../.....";

#[track_caller]
fn assert_near(found: Option<f64>, expected: f64) {
    assert!(
        found.is_some_and(|found| (found - expected).abs() < 1e-6),
        "{found:?}, not {expected}"
    );
}

fn length_run(desk: &Desk, line: &str, says: &[&str]) -> Option<f64> {
    let _ = std::fs::remove_dir_all(desk.path("out"));
    desk.run(&format!("{line} --out out")).ends(0).says(says).solves(&[1]);
    desk.table(&desk.files("out/queries", ".csv")[0])[0]["length"].parse().ok()
}

#[test]
fn a_map_that_is_given_is_used_in_place_of_the_one_named() {
    let desk = Desk::new();
    desk.put("lot.map", map(OPEN)).put("lot.scen", scenario("lot.map", OPEN, &["4 0 0 4 -1"]));
    desk.put("lot.mesh", ELBOW).put("far/lot.mesh", ELBOW).put("far/other.mesh", ELBOW);
    for mesh in ["lot.mesh", "far/lot.mesh", "far/other.mesh"] {
        for line in [format!("lot.scen {mesh}"), format!("{mesh} lot.scen")] {
            assert_near(length_run(&desk, &line, &["in place of `lot.map`"]), 2.0 * 10f64.sqrt());
        }
    }
    assert_near(length_run(&desk, "lot.scen", &["and not lot.mesh"]), 32f64.sqrt());
    for line in ["lot.scen lot.map lot.mesh", "lot.map lot.mesh"] {
        desk.run(&format!("{line} -e polyanya")).ends(0).solves(&[1, 1]);
    }
    desk.run("lot.scen lot.map far/other.mesh").ends(2).says(&["other.mesh: no scenario"]);
    desk.subgoal("inspect lot.mesh --passable x").ends(0).says(&["--passable has no effect"]);
}

#[test]
fn a_mesh_is_taken_as_it_was_before_rounding() {
    let desk = Desk::new();
    desk.put("side.mesh", "mesh 3 4 1\n0 0\n1 0.2\n3 0.6\n0 3\n1 4 1 2 3 4 0 0 0 0\n");
    desk.put("dent.mesh", "mesh 3 4 1\n0 0\n1 0.3334\n3 1\n0 3\n1 4 1 2 3 4 0 0 0 0\n");
    desk.put("deep.mesh", "mesh 3 4 1\n0 0\n1 1\n3 1\n0 3\n1 4 1 2 3 4 0 0 0 0\n");
    desk.put("wedge.mesh", "mesh 3 3 1\n0 0\n1 0\n0 1\n1 3 1 2 3 0 0 0\n");
    let path = |rest: &str| desk.subgoal(&format!("path --json {rest}"));
    assert_near(path("side.mesh 0.5,1 1,1").length(), 0.5);
    assert_near(path("dent.mesh 0,0 3,1").length(), 10f64.sqrt());
    path("deep.mesh 0,2 1,2").ends(2).says(&["not convex"]);
    assert_near(path("wedge.mesh 0.1,0.9 0.1,0.1").length(), 0.8);
    assert_near(path("wedge.mesh 0.333334,0.666667 0.333334,0").length(), 0.666667);
    path("wedge.mesh 0.1,0.9001 0.1,0.1").ends(2).says(&["in no free polygon"]);
    desk.put("wedge.scen", "version 1\n0 wedge.mesh 1 1 0.1 0.9 0.9 0.1 -1\n");
    assert_near(length_run(&desk, "wedge.scen", &[]), 0.8 * 2f64.sqrt());
}

/// A floor of bricks, whose long sides each have a vertex in the middle, is turned and rounded.
#[test]
fn a_turned_mesh_has_the_lengths_of_the_exact_one() {
    const SIDE: u32 = 12;
    let at = |x: u32, y: u32| y * (SIDE + 1) + x;
    let places = (0..SIDE).flat_map(|y| (y % 2..SIDE - 1).step_by(2).map(move |x| (x, y)));
    let places: Vec<_> = places.filter(|(x, y)| (x * x + y * 3) % 5 != 0).collect();
    let brick = |&(x, y): &(u32, u32)| {
        [at(x, y), at(x + 1, y), at(x + 2, y), at(x + 2, y + 1), at(x + 1, y + 1), at(x, y + 1)]
    };
    let bricks: Vec<_> = places.iter().map(brick).collect();
    let finder = |place: &dyn Fn(f64, f64) -> Point, entry: &str| {
        let all = (0..=SIDE).flat_map(|y| (0..=SIDE).map(move |x| place(x.into(), y.into())));
        let mesh = Mesh::new(all.collect(), &bricks).unwrap();
        Planner::with_entry(Terrain::from(mesh), entry).unwrap().finder()
    };
    let (mut exact, mut paths) = (finder(&Point::new, "polyanya"), 0);
    for (turn, entry) in [(0.3, "polyanya"), (1.1, "eps"), (2.0, "hl-vg"), (4.5, "polyanya")] {
        let (sin, cos) = f64::sin_cos(turn);
        let turned = |x: f64, y: f64| {
            let [x, y] = [x * cos - y * sin, x * sin + y * cos].map(|c| (c * 1e7).round() / 1e7);
            Point::new(x, y)
        };
        let mut rounded = finder(&turned, entry);
        // Each end is on a brick's side, which is often a wall.
        let ends = places.iter().map(|&(x, y)| (f64::from(x) + 0.7, f64::from(y)));
        for (from, to) in ends.clone().zip(ends.rev()) {
            let expected = exact.distance(from, to).unwrap();
            let found = rounded.distance(turned(from.0, from.1), turned(to.0, to.1)).unwrap();
            assert_eq!(found.is_some(), expected.is_some());
            assert!(
                (found.unwrap_or(0.0) - expected.unwrap_or(0.0)).abs() < 1e-5,
                "{from:?} {to:?}"
            );
            paths += usize::from(found.is_some());
        }
    }
    assert!(paths > 100, "{paths}");
}

#[test]
fn a_mesh_may_have_comments_and_other_kinds_are_named() {
    let desk = Desk::new();
    let commented =
        format!("// an elbow\n{}", ELBOW.replace("6 2\n0 0", "6 2 // sizes\n0 0# first"));
    desk.put("a.mesh", commented).subgoal("inspect a.mesh").ends(0).says_nothing();
    desk.put("a.mesh", "mesh\n2\n3 1\n0 0 2 0 -1\n2 0 2 0 -1\n0 2 2 0 -1\n3 0 1 2\n");
    desk.subgoal("inspect a.mesh").ends(2).says(&["a.mesh:7: the polygons list no neighbours"]);
    for name in ["a.mesh", "a.txt"] {
        desk.put(name, "weighted_mesh\n2\n3 1\n");
        desk.subgoal(&format!("inspect {name}")).ends(2).says(&["this is a `weighted_mesh`"]);
    }
}

#[test]
fn primitives_that_go_nowhere_are_padding() {
    let primitive = |end: u32, multiplier: u32, poses: &str| {
        format!(
            "primID: 0\nstartangle_c: 0\nendpose_c: {end} 0 0\n\
             additionalactioncostmult: {multiplier}\nintermediateposes: {poses}\n"
        )
    };
    let all = [(0, 0, "1\n0 0 0"), (1, 1, "2\n0 0 0\n2 0 0"), (0, 1, "0")];
    let all = all.map(|(end, multiplier, poses)| primitive(end, multiplier, poses)).concat();
    let desk = Desk::new();
    desk.put(
        "a.mprim",
        format!("resolution_m: 2\nnumberofangles: 1\ntotalnumberofprimitives: 3\n{all}"),
    );
    let line = "path a.map 0,0,0 3,0,0 -e lattice-astar --mprim a.mprim --json";
    assert_eq!(desk.put("a.map", map(HOOK)).subgoal(line).length(), Some(3.0));
}

#[test]
fn an_interrupt_stops_the_oracle_and_stores_no_verdict() {
    let (desk, rows) = (Desk::new(), vec![".".repeat(200); 200].join("/"));
    // Each start is another, and each length is missing: minutes of the oracle's time.
    let queries = (0..2000)
        .map(|n| format!("0 a.map 200 200 {} {} 0 190 190 0 -1\n", 9 + n % 50, 9 + n / 50));
    desk.put("a.map", map(&rows))
        .put("a.scen", format!("version lattice-1\n{}", String::from_iter(queries)));
    let mut command = desk.command("run a.scen -e lattice-astar:weight=100 --out out");
    let mut run = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    // A second of its own processor time is far more than all that comes before the oracle.
    let ticks = || {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", run.id())).unwrap_or_default();
        stat.split(' ').nth(13).map_or(u64::MAX, |ticks| ticks.parse().unwrap())
    };
    wait_until(|| ticks() > 100);
    // Not SIGINT, which a test that runs in the background would pass on as ignored.
    assert!(signal("TERM", &run.id().to_string()));
    wait_until(|| run.try_wait().unwrap().is_some());
    assert_eq!((run.wait().unwrap().code(), desk.table("out/summary.csv").len()), (Some(143), 0));
}

const SOME_BLOCKED: [&str; 4] = ["0 0 0 2 8", "0 1 0 2 1", "0 0 3 0 3", "0 0 9 9 1"];

#[test]
fn blocked_ends_are_counted_and_may_be_skipped() {
    let desk = Desk::new();
    desk.put_problem("a", HOOK, &SOME_BLOCKED);
    let said = ["a.map.scen:3: the start (0, 1) is blocked", "2 of 4 queries"];
    desk.run("a.map").ends(2).says(&said).says(&["--skip-blocked"]);
    let ran = desk.run("a.map --skip-blocked --out out").ends(0).solves(&[2]);
    assert_eq!(column(&ran.says(&said).says(&["warning", "left out"]).rows(), "skipped"), [2]);
    assert_eq!(desk.table("out/summary.csv")[0]["skipped"], "2");
    let queries = desk.table(&desk.files("out/queries", ".csv")[0]);
    assert_eq!([&queries[0]["query"], &queries[1]["query"]], ["0", "2"]);
    desk.put_problem("b", HOOK, &[SOME_BLOCKED[1], SOME_BLOCKED[3]]);
    desk.run("b.map --skip-blocked").ends(2).says(&["leaves none"]);
}

#[test]
fn the_start_kit_answers_every_query_that_it_can() {
    let desk = Desk::new();
    desk.put("a.map", map(HOOK)).put("a.scen", scenario("a.map", OPEN, &SOME_BLOCKED));
    let ran = desk.subgoal("gppc sg -check a.map a.scen").ends(0);
    let lines: Vec<_> =
        ran.says(&["5x5", "2 of 4 queries"]).stdout.lines().map(str::to_owned).collect();
    assert_eq!(
        lines[1..],
        ["0 1 0 2 valid 0 0.00000", "0 0 3 0 valid 2 0 0 3 0 3.00000", "0 0 9 9 valid 0 0.00000"]
    );
    let rows = desk.table("result.csv");
    let rows = rows.iter().map(|row| format!("{} {:.1}", row["experiment_id"], row["path_length"]));
    assert_eq!(rows.collect::<Vec<_>>(), ["0 8", "1 0", "2 3", "3 0"]);
}

#[test]
fn odd_scenario_headers_are_read_or_explained() {
    let desk = Desk::new();
    desk.put("a.map", map(HOOK)).put("two.scen", "2\na.map\t0\t0\t0\t2\t31\t1\t8.000\n");
    desk.run("two.scen").ends(0).says_nothing().solves(&[1]);
    desk.put("tall.scen", "version 1\n0\ta.map\t3\t4\t0\t0\t0\t2\t8\n");
    for line in ["tall.scen", "tall.scen a.map"] {
        let ran = desk.run(line).ends(2).says(&["width and height are swapped"]);
        assert!(!ran.stderr.contains("--maps"), "{ran:?}");
    }
}

#[test]
fn an_outside_path_is_not_wrong_for_its_six_decimals() {
    let desk = Desk::new();
    // The straight line passes (1, 1⅓), and grazes the blocked cell at (3, 2).
    desk.put_problem("b", "......./...@.../......./.......", &["0 1 6 3 6.32455532"]);
    for (bend, status) in [("1.333333", "ok"), ("1.333300", "wrong")] {
        let line = format!("0.000000 1.000000 6.000000 3.000000 valid 3 0 1 1 {bend} 6 3 6.32456");
        desk.mock("mock", "-check", &format!(r#"echo {line} ;; *) ENTRY=polyanya honest "$@""#));
        let rows = desk.run("b.map --track anyangle -e exec:mock").rows();
        assert_eq!(rows[0]["status"], status);
        assert_eq!(number(&rows[0], "optimal"), f64::from(status == "ok"));
    }
}
