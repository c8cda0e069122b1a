//! Runs that are cut short, repeated or split.

use std::fs;
use std::process::{Child, Stdio};

use crate::desk::{Desk, assert_has, column};
use crate::mocks::{signal, wait_until};

const RUN: &str = "run a.map b.map -e sg -e exec:mock --json";

/// Starts a run, and waits until it hangs in the last of its four rows.
fn stuck(desk: &Desk, line: &str) -> Child {
    desk.add_problem("b", 3);
    let hang = r#"sleep 200 & echo $$ $! > "$HERE/noted"; mv "$HERE/noted" "$HERE/pids"; wait"#;
    let script = format!(r#"if [ "$2" = b.map ] && [ ! -e "$HERE/pids" ]; then {hang}; fi"#);
    desk.mock("mock", "-run", &format!(r#"{script}; honest "$@""#));
    let run = desk.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| desk.path("pids").exists());
    run
}

#[test]
fn a_stopped_run_leaves_nothing_running_and_resumes() {
    for (name, status) in [("TERM", Some(143)), ("KILL", None)] {
        let desk = Desk::with_problem();
        let mut run = stuck(&desk, RUN);
        assert!(signal(name, &run.id().to_string()));
        assert_eq!(run.wait().unwrap().code(), status);
        wait_until(|| !desk.has_survivors());
        let before = desk.files("subgoal-results/run-1/rows", ".json");
        let before: Vec<serde_json::Value> =
            before.iter().map(|file| desk.text(file).parse().unwrap()).collect();
        assert_eq!(before.len(), 3);

        let resumed = desk.subgoal(RUN).ends(0);
        assert_has(&resumed.stderr, "3 of 4 rows are done");
        assert_eq!(resumed.rows()[..3], before);
        assert_eq!(column(&resumed.rows(), "map"), ["a", "a", "b", "b"]);
        assert_eq!(desk.table("subgoal-results/run-1/summary.csv").len(), 4);
    }
}

#[test]
fn a_folder_in_use_is_refused() {
    let desk = Desk::with_problem();
    let line = format!("{RUN} --out out");
    let mut first = stuck(&desk, &line);
    let second = desk.command(&line).output().unwrap();
    first.kill().unwrap();
    first.wait().unwrap();
    assert_eq!(second.status.code(), Some(2));
    assert_has(String::from_utf8_lossy(&second.stderr), "still going");
}

#[test]
fn another_run_s_results_are_never_overwritten() {
    let desk = Desk::with_problem();
    desk.mock("mock", "none", "true");
    let line = "a.map -e exec:mock --out out";
    let rows = desk.run(line).ends(0).rows();
    let summary = desk.text("out/summary.csv");
    assert_eq!(desk.run(line).ends(0).rows(), rows);
    for change in ["-e sg", "--sample 2", "--repeat 2", "--shard 1/2", "--passable @"] {
        assert_has(desk.subgoal(&format!("run {line} {change}")).ends(2).stderr, "a different run");
    }
    desk.mock("mock", "other", "true");
    assert_has(desk.subgoal(&format!("run {line}")).ends(2).stderr, "another build");
    fs::remove_file(desk.path("out/manifest.json")).unwrap();
    assert_has(desk.subgoal(&format!("run {line}")).ends(2).stderr, "holds other results");
    assert_eq!(desk.text("out/summary.csv"), summary);
}

#[test]
fn shards_make_up_the_whole_run() {
    let desk = Desk::with_problem();
    for (name, queries) in [("b", 4), ("c", 3), ("d", 2)] {
        desk.add_problem(name, queries);
    }
    let mut rows = Vec::new();
    for shard in 1..=2 {
        let line = format!("a.map b.map c.map d.map -e sg --shard {shard}/2 --out all/{shard}");
        rows.extend(desk.run(&line).ends(0).rows());
        assert_eq!(rows.len(), 2 * shard);
        let report = desk.subgoal("report all --out merged").ends(0);
        assert_eq!(report.stderr.contains("missing"), shard == 1, "{}", report.stderr);
    }
    let merged = desk.table("merged/summary.csv");
    let mut maps: Vec<&str> = merged.iter().map(|row| row["map"].as_str()).collect();
    maps.sort_unstable();
    assert_eq!(maps, ["a", "b", "c", "d"]);
    assert!(desk.run("a.map -e sg --shard 3/3").ends(0).rows().is_empty());
    assert_has(desk.subgoal("run a.map --shard 0/2").ends(2).stderr, "I from 1 to N");
}
