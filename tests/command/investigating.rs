//! One query looked into: the report's commands, wrong paths, and traces of a search.

use std::collections::HashMap;
use std::path::Path;

use serde_json::{Value, json};

use crate::desk::{Desk, Ran, SUBGOAL, assert_has, number};
use crate::robot_maps::{YAML, pgm};

/// Gives a command of the report to a shell.
fn paste(desk: &Desk, command: &str) -> Ran {
    let tools = Path::new(SUBGOAL).parent().unwrap().display();
    let path = format!("{tools}:{}", std::env::var("PATH").unwrap());
    Ran::of(desk.program("sh").args(["-c", command]).env("PATH", path))
}

/// Runs the shell words `line`, and asserts that each of the slowest queries replays as it ran.
#[track_caller]
fn assert_replays(desk: &Desk, line: &str, track: &str) -> Vec<HashMap<String, String>> {
    let out = format!("out-{}", desk.list("").len());
    paste(desk, &format!("subgoal run {line} --out {out} && subgoal report {out}")).ends(0);
    let slowest = desk.table(format!("{out}/{track}-slowest.csv"));
    assert!(!slowest.is_empty());
    for query in &slowest {
        let answer = paste(desk, &format!("{} --json", query["replay"])).ends(0).json();
        assert_eq!(answer["entry"], query["entry"]);
        assert_eq!(answer["length"].as_f64(), query["length"].parse().ok(), "{query:?}");
    }
    slowest
}

#[test]
fn the_slowest_queries_replay_whatever_the_names() {
    let desk = Desk::new();
    desk.put_problem("-it's $(odd)", "..W./..W.", &["0 0 3 0 3", "0 1 3 1 3"]);
    desk.script("my entry;", r#"exec "$SUBGOAL" gppc sg "$@""#);
    let line = ". --passable W -e ch-sg:refine=f,cells=all -e 'exec:my entry;'";
    assert_eq!(assert_replays(&desk, line, "classic").len(), 4);
}

#[test]
fn queries_replay_from_an_archive() {
    let desk = Desk::with_problem();
    paste(&desk, "tar cf set.tar a.map a.map.scen && rm a.map a.map.scen").ends(0);
    assert_has(&assert_replays(&desk, "set.tar", "classic")[0]["replay"], "set.tar/a.map");
    desk.subgoal("path set.tar/b.map 0,0 1,0").ends(2).says(&["set.tar holds no b.map"]);
    assert!(desk.files("tmp", "").is_empty());
}

#[test]
fn queries_replay_at_any_angle_and_with_a_vehicle_on_a_map_in_metres() {
    let desk = Desk::new();
    desk.put("a.yaml", YAML).put("a.pgm", pgm(&vec![".".repeat(14); 14].join("/")));
    desk.script("kit", r#"exec "$SUBGOAL" gppc polyanya "$@""#);
    desk.subgoal("generate scenario a.yaml --queries 3 --track anyangle --out any.scen").ends(0);
    assert_replays(&desk, "any.scen -e hl-vg -e exec:kit", "anyangle");
    let vehicle = "--mprim quarter --reverse=1.5 --footprint '[[0.3,0.2],[-0.3,0],[0.3,-0.2]]'";
    let generate = format!("subgoal generate scenario a.yaml --queries 3 {vehicle} --out car.scen");
    paste(&desk, &generate).ends(0);
    assert_replays(&desk, &format!("car.scen -e lattice-astar {vehicle}"), "lattice");
}

#[test]
fn a_dynamic_query_replays_on_the_map_as_it_stood() {
    let desk = crate::dynamic::desk();
    desk.script("kit", r#"exec "$SUBGOAL" gppc dynamic-jps "$@""#);
    assert_replays(&desk, "door.scen -e dynamic-sg -e exec:kit", "dynamic");
    for entry in ["dynamic-sg", "exec:kit"] {
        let ask = |n| desk.subgoal(&format!("path door.scen --query {n} -e {entry} --json"));
        assert_eq!([0, 1, 2].map(|n| ask(n).length()), [Some(8.0), None, None]);
        ask(5).ends(2).says(&["there is no query 5: the scenario has 5"]);
    }
    desk.add_problem("a", 1);
    assert_replays(&desk, "a.map -e dynamic-sg", "dynamic");
    desk.subgoal("path a.map --query 0 -e sg").ends(2).says(&["for the dynamic track"]);
}

#[test]
fn a_wrong_path_is_kept_named_and_drawn() {
    let desk = Desk::with_problem();
    let cheat = "/^0 0 5 1 /s/valid.*/valid 3 0 0 1 0 5 1 6.00000/";
    desk.mock("cheat", "-check", &format!(r#"honest "$@" | sed '{cheat}'"#));
    let fault = "segment 1 is not a legal move: (1, 0) to (5, 1)";
    assert_has(
        &desk.run("a.map -e exec:cheat -e sg --out out").ends(1).rows()[0]["message"],
        fault,
    );
    let queries = desk.table(&desk.files("out/queries", ".csv")[0]);
    let paths = Vec::from_iter(queries.iter().map(|query| &query["path"]));
    assert_eq!(paths, ["", "0 0;1 0;5 1", "", "", ""]);

    desk.subgoal("report out").ends(1);
    assert!(!desk.path("out/classic-quality.svg").exists(), "no valid path is longer");
    let [wrong] = &desk.table("out/classic-wrong.csv")[..] else { panic!("not one wrong query") };
    assert_eq!([&wrong["query"], &wrong["fault"]], ["1", fault]);
    assert_has(desk.text("out/report.html"), &wrong["draw"]);
    assert_has(desk.text("out/report.html"), "Of 10 answers checked, 1 is not valid.");
    paste(&desk, &wrong["replay"]).ends(1).says(&[fault]);
    desk.mock("cheat", "*", "exit 7");
    paste(&desk, &wrong["replay"]).ends(1).says(&["exec:cheat failed: preprocessing", "status 7"]);
    paste(&desk, &wrong["draw"]).ends(1).says(&[fault]);
    assert_has(desk.text("wrong.svg"), "M1.5 0.5 5.5 1.5");
    assert_has(desk.text("wrong.svg"), "segment 1 is not a legal move");
}

#[test]
fn a_missed_path_replays_as_a_fault() {
    let desk = Desk::with_problem();
    desk.mock("blind", "-check", r#"honest "$@" | sed 's/valid.*/valid 0 0.00000/'"#);
    desk.subgoal("path a.map 0,0 5,1 -e exec:blind").ends(1).says(&["the goal can be reached"]);
    assert_eq!(desk.subgoal("path a.map 0,0 7,0 -e exec:blind").ends(0).stdout, "no path\n");
}

#[test]
fn a_file_without_the_kept_path_is_refused() {
    let desk = Desk::with_problem();
    for (text, cause) in [
        ("start,goal,path\n0 0,5 0,\n", "nothing from 0,0 to 5,0"),
        ("start,goal,path\n0 0,5 0,0 0;7\n", "`7` is no point"),
        ("start,goal,path,query\n0 0,5 0,0 0,x\n", "line: 2"),
    ] {
        desk.put("q.csv", text).subgoal("path a.map 0,0 5,0 --kept q.csv").ends(2).says(&[cause]);
    }
}

#[test]
fn path_gives_the_expansions_that_a_profiled_run_counts() {
    let desk = Desk::with_problem();
    desk.run("a.map -e astar --profile --out out").ends(0);
    let query = &desk.table(&desk.files("out/queries", ".csv")[0])[1];
    let ask = |line: &str| {
        Ran::of(desk.command(line).args(["a.map", &query["start"], &query["goal"]])).ends(0)
    };
    let answer = ask("path -e astar --json").json();
    assert_eq!(answer["expansions"].to_string(), query["expansions"]);
    assert!(number(&answer, "expansions") > 0.0 && number(&answer, "time_us") > 0.0);
    let ran = ask("path -e astar").says(&[&format!(" µs, expansions {}\n", query["expansions"])]);
    let first_words = ran.stdout.lines().filter_map(|line| line.split(' ').next());
    assert_eq!(Vec::from_iter(first_words), ["length", "path"]);
    desk.subgoal("path a.map 0,0 7,0").ends(0).says(&["µs, expansions "]);
}

#[test]
fn a_trace_is_a_tree_of_expansions_between_the_ends_and_the_path() {
    let desk = Desk::with_problem();
    desk.put_problem("b", &["........."; 9].join("/").replacen("/.........", "/...@@....", 4), &[]);
    let grid = ["astar", "jps", "sg", "2-sg", "ch-sg", "ch-gppc", "polyanya"];
    let cases = grid.into_iter().map(|entry| format!("1,3 8,3 -e {entry}"));
    for line in cases.chain(["1,6,0 7,6,0 --mprim quarter -e lattice-astar".to_owned()]) {
        let answer = desk.subgoal(&format!("path b.map {line} --json --trace a.trace.json"));
        let answer = answer.ends(0).says_nothing().json();
        let trace: Value = serde_json::from_str(&desk.text("a.trace.json")).unwrap();
        let events = trace["events"].as_array().unwrap();
        let mut kinds = Vec::from_iter(events.iter().map(|event| &event["type"]));
        let traced = kinds.iter().filter(|&&kind| kind == "expanding").count() as f64;
        assert!(traced <= number(&answer, "expansions") + 1.0, "{line}");
        kinds.dedup();
        assert_eq!(kinds, ["source", "destination", "expanding", "solution"], "{line}");
        assert_eq!([&trace["version"], &events[0]["id"]], [&json!("1.4.0"), &json!(1)]);
        for event in events.iter().filter(|event| !event["pId"].is_null()) {
            assert!(number(event, "pId") < number(event, "id"), "{line}");
        }
        assert_eq!(events.last().unwrap()["x"], events[1]["x"], "{line}");
    }
    let ran = desk.subgoal("path b.map 1,3 8,3 -e hl-vg --trace a.json").ends(0);
    ran.says(&["only the ends and the path", "ends in .trace.json"]);
    desk.subgoal("path b.map 1,3 8,3 --trace b.map").ends(2).says(&["the map itself"]);
    desk.subgoal("inspect b.map --svg b.map").ends(2).says(&["the map itself"]);
}

/// The `expanding` events of a query on generated caves, each with its parent's event.
fn links(desk: &Desk, options: &str) -> Vec<[Value; 2]> {
    desk.subgoal(&format!("generate caves --size 48 --scale 8 --queries 1 --out c.map {options}"))
        .ends(0);
    let scenario = desk.text("c.map.scen");
    let numbers = Vec::from_iter(scenario.lines().nth(1).unwrap().split('\t').skip(4));
    let ends = Vec::from_iter(numbers.chunks_exact(numbers.len() / 2).map(|end| end.join(",")));
    desk.subgoal(&format!("path c.map {} --trace c.trace.json {options}", ends.join(" "))).ends(0);
    let trace: Value = serde_json::from_str(&desk.text("c.trace.json")).unwrap();
    let events = trace["events"].as_array().unwrap();
    let expanded = events.iter().filter(|event| event["type"] == "expanding");
    let link =
        |event: &Value| Some([events[event["pId"].as_u64()? as usize - 1].clone(), event.clone()]);
    expanded.filter_map(link).collect()
}

#[test]
fn a_jump_is_traced_along_its_moves() {
    let links = links(&Desk::new(), "");
    assert!(links.iter().any(|[_, event]| event["bendX"].is_number()), "{links:?}");
    for [parent, event] in links {
        let [from, to] = [&parent, &event].map(|at| [number(at, "x"), number(at, "y")]);
        let bend = event["bendX"].as_f64().map_or(to, |x| [x, number(&event, "bendY")]);
        let [[across, down], last] =
            [[from, bend], [bend, to]].map(|[a, b]| [0, 1].map(|i| (a[i] - b[i]).abs()));
        assert!((across == down || across * down == 0.0) && last.contains(&0.0), "{event}");
    }
}

#[test]
fn a_state_is_traced_to_the_parent_with_the_right_heading() {
    let links = links(&Desk::new(), "--mprim quarter");
    assert!(links.len() > 20);
    // This vehicle drives straight on or through a quarter circle, so it never moves backwards.
    for [parent, event] in links {
        let [x, y] = ["x", "y"].map(|axis| number(&event, axis) - number(&parent, axis));
        let [ahead, aside] =
            [[x, y], [y, x], [-x, y], [-y, x]][number(&parent, "heading") as usize];
        assert!(
            ahead > 0.0 && (aside == 0.0) == (parent["heading"] == event["heading"]),
            "{parent} {event}"
        );
    }
}
