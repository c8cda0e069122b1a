//! Indexes are reused while they are valid, and never otherwise.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::sandbox::{Sandbox, assert_has, column, signal, wait_until};

#[test]
fn run_reuses_a_valid_index_with_its_time() {
    let sandbox = Sandbox::new();
    let line = "run a.map -e sg --indexes kept --json";
    let [first, second] = [(); 2].map(|()| sandbox.run(line, 0).rows().remove(0));
    assert_eq!([&first["index_reused"], &second["index_reused"]], [false, true]);
    assert_eq!(first["preprocess_s"], second["preprocess_s"]);
    assert_eq!(sandbox.run(&format!("{line} --rebuild"), 0).rows()[0]["index_reused"], false);
}

#[test]
fn an_executable_s_index_lasts_until_either_changes() {
    let sandbox = Sandbox::new();
    let build = r#"echo >> "$HERE/builds"; printf 12345 > index_data/own"#;
    let builds = || {
        assert_eq!(
            column(&sandbox.rows("a.map -e exec:mock --indexes kept", 0), "index_bytes"),
            [5]
        );
        sandbox.read("builds").len()
    };
    sandbox.mock("mock", "-pre", build);
    assert_eq!([builds(), builds()], [1, 1]);
    fs::write(sandbox.list("kept", ".index")[0].join("own"), "12346").unwrap();
    assert_eq!(builds(), 2);
    sandbox.mock("mock", "-pre", &format!("{build}; true"));
    assert_eq!(builds(), 3);
}

#[test]
fn two_runs_build_one_index_once() {
    let sandbox = Sandbox::new();
    sandbox.mock("mock", "-pre", r#"echo >> "$HERE/builds"; sleep 0.3; honest "$@""#);
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| sandbox.rows("a.map -e exec:mock", 0));
        }
    });
    assert_eq!(sandbox.read("builds").len(), 1);
    assert!(sandbox.path("subgoal-results/run-2/summary.csv").exists());
}

#[test]
fn an_index_in_use_is_not_rebuilt() {
    let sandbox = Sandbox::new();
    let hold = r#"echo $$ > "$HERE/noted"; mv "$HERE/noted" "$HERE/pids"; exec sleep 200"#;
    sandbox.mock("mock", "-run", &format!(r#"[ -e "$HERE/pids" ] || {{ {hold}; }}; honest "$@""#));
    let start = |line| sandbox.command(line).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    let mut user = start("run a.map -e exec:mock").unwrap();
    wait_until(|| sandbox.path("pids").exists());
    let mut rebuilder = start("run a.map -e exec:mock --rebuild").unwrap();
    let mut said = BufReader::new(rebuilder.stderr.take().unwrap());
    let mut first_line = String::new();
    said.read_line(&mut first_line).unwrap();
    assert!(signal("KILL", sandbox.read("pids").trim()));
    assert_eq!(
        [&mut user, &mut rebuilder].map(|run| run.wait().unwrap().code()),
        [Some(1), Some(0)]
    );
    assert_has(first_line, "waiting for another run");
}
