//! Runs that are cut short, repeated or split.

use std::fs;
use std::process::{Child, Stdio};

use crate::sandbox::{Sandbox, assert_has, column, signal, wait_until};

const RUN: &str = "run a.map b.map -e sg -e exec:mock --json";

/// Starts a run, and waits until it hangs in the last of its four rows.
fn stuck(sandbox: &Sandbox, line: &str) -> Child {
    sandbox.add_problem("b", 3);
    let hang = r#"sleep 200 & echo $$ $! > "$HERE/noted"; mv "$HERE/noted" "$HERE/pids"; wait"#;
    let script = format!(r#"if [ "$2" = b.map ] && [ ! -e "$HERE/pids" ]; then {hang}; fi"#);
    sandbox.mock("mock", "-run", &format!(r#"{script}; honest "$@""#));
    let run = sandbox.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| sandbox.path("pids").exists());
    run
}

#[test]
fn a_stopped_run_leaves_nothing_running_and_resumes() {
    for (name, status) in [("TERM", Some(143)), ("KILL", None)] {
        let sandbox = Sandbox::new();
        let mut run = stuck(&sandbox, RUN);
        assert!(signal(name, &run.id().to_string()));
        assert_eq!(run.wait().unwrap().code(), status);
        wait_until(|| !sandbox.has_survivors());
        let before = sandbox.list("subgoal-results/run-1/rows", ".json");
        let before: Vec<serde_json::Value> =
            before.iter().map(|file| sandbox.read(file).parse().unwrap()).collect();
        assert_eq!(before.len(), 3);

        let resumed = sandbox.run(RUN, 0);
        assert_has(&resumed.err, "3 of 4 rows are done");
        assert_eq!(resumed.rows()[..3], before);
        assert_eq!(column(&resumed.rows(), "map"), ["a", "a", "b", "b"]);
        assert_eq!(sandbox.table("subgoal-results/run-1/summary.csv").len(), 4);
    }
}

#[test]
fn a_folder_in_use_is_refused() {
    let sandbox = Sandbox::new();
    let line = format!("{RUN} --out out");
    let mut first = stuck(&sandbox, &line);
    let second = sandbox.command(&line).output().unwrap();
    first.kill().unwrap();
    first.wait().unwrap();
    assert_eq!(second.status.code(), Some(2));
    assert_has(String::from_utf8_lossy(&second.stderr), "still going");
}

#[test]
fn another_run_s_results_are_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.mock("mock", "none", "true");
    let line = "a.map -e exec:mock --out out";
    let rows = sandbox.rows(line, 0);
    let summary = sandbox.read("out/summary.csv");
    assert_eq!(sandbox.rows(line, 0), rows);
    for change in ["-e sg", "--sample 2", "--repeat 2", "--shard 1/2", "--passable @"] {
        assert_has(sandbox.run(&format!("run {line} {change}"), 2).err, "a different run");
    }
    sandbox.mock("mock", "other", "true");
    assert_has(sandbox.run(&format!("run {line}"), 2).err, "another build");
    fs::remove_file(sandbox.path("out/manifest.json")).unwrap();
    assert_has(sandbox.run(&format!("run {line}"), 2).err, "holds other results");
    assert_eq!(sandbox.read("out/summary.csv"), summary);
}

#[test]
fn shards_make_up_the_whole_run() {
    let sandbox = Sandbox::new();
    for (name, queries) in [("b", 4), ("c", 3), ("d", 2)] {
        sandbox.add_problem(name, queries);
    }
    let mut rows = Vec::new();
    for shard in 1..=2 {
        let line = format!("a.map b.map c.map d.map -e sg --shard {shard}/2 --out all/{shard}");
        rows.extend(sandbox.rows(&line, 0));
        assert_eq!(rows.len(), 2 * shard);
        let report = sandbox.run("report all --out merged", 0);
        assert_eq!(report.err.contains("missing"), shard == 1, "{}", report.err);
    }
    let merged = sandbox.table("merged/summary.csv");
    let mut maps: Vec<&str> = merged.iter().map(|row| row["map"].as_str()).collect();
    maps.sort_unstable();
    assert_eq!(maps, ["a", "b", "c", "d"]);
    assert!(sandbox.rows("a.map -e sg --shard 3/3", 0).is_empty());
    assert_has(sandbox.run("run a.map --shard 0/2", 2).err, "I from 1 to N");
}
