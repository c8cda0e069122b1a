//! Indexes are reused while they are valid, and never otherwise.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::desk::{Desk, assert_has, column};
use crate::mocks::{signal, wait_until};

#[test]
fn run_reuses_a_valid_index_with_its_time() {
    let desk = Desk::with_problem();
    let line = "run a.map -e sg --indexes kept --json";
    let [first, second] = [(); 2].map(|()| desk.subgoal(line).ends(0).rows().remove(0));
    assert_eq!([&first["index_reused"], &second["index_reused"]], [false, true]);
    assert_eq!(first["preprocess_s"], second["preprocess_s"]);
    assert_eq!(desk.subgoal(&format!("{line} --rebuild")).ends(0).rows()[0]["index_reused"], false);
}

#[test]
fn an_executable_s_index_lasts_until_either_changes() {
    let desk = Desk::with_problem();
    let build = r#"echo >> "$HERE/builds"; printf 12345 > index_data/own"#;
    let builds = || {
        assert_eq!(
            column(&desk.run("a.map -e exec:mock --indexes kept").ends(0).rows(), "index_bytes"),
            [5]
        );
        desk.text("builds").len()
    };
    desk.mock("mock", "-pre", build);
    assert_eq!([builds(), builds()], [1, 1]);
    fs::write(desk.files("kept", ".index")[0].join("own"), "12346").unwrap();
    assert_eq!(builds(), 2);
    desk.mock("mock", "-pre", &format!("{build}; true"));
    assert_eq!(builds(), 3);
}

#[test]
fn two_runs_build_one_index_once() {
    let desk = Desk::with_problem();
    desk.mock("mock", "-pre", r#"echo >> "$HERE/builds"; sleep 0.3; honest "$@""#);
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| desk.run("a.map -e exec:mock").ends(0).rows());
        }
    });
    assert_eq!(desk.text("builds").len(), 1);
    assert!(desk.path("subgoal-results/run-2/summary.csv").exists());
}

#[test]
fn an_index_in_use_is_not_rebuilt() {
    let desk = Desk::with_problem();
    let hold = r#"echo $$ > "$HERE/noted"; mv "$HERE/noted" "$HERE/pids"; exec sleep 200"#;
    desk.mock("mock", "-run", &format!(r#"[ -e "$HERE/pids" ] || {{ {hold}; }}; honest "$@""#));
    let start = |line| desk.command(line).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    let mut user = start("run a.map -e exec:mock").unwrap();
    wait_until(|| desk.path("pids").exists());
    let mut rebuilder = start("run a.map -e exec:mock --rebuild").unwrap();
    let mut said = BufReader::new(rebuilder.stderr.take().unwrap());
    let mut first_line = String::new();
    said.read_line(&mut first_line).unwrap();
    assert!(signal("KILL", desk.text("pids").trim()));
    assert_eq!(
        [&mut user, &mut rebuilder].map(|run| run.wait().unwrap().code()),
        [Some(1), Some(0)]
    );
    assert_has(first_line, "waiting for another run");
}
