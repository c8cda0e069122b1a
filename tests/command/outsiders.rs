//! `exec:` entries that are honest, old-fashioned, lying or broken.

use serde_json::Value;

use crate::desk::{Desk, Ran, assert_has, column, number};

/// The row of an entry whose `-check` lines pass through `sed`.
#[track_caller]
fn edited(edit: &str, status: i32) -> Value {
    let desk = Desk::with_problem();
    desk.mock("mock", "-check", &format!(r#"honest "$@" | sed '{edit}'"#));
    desk.run("a.map -e exec:mock").ends(status).rows().remove(0)
}

#[test]
fn lies_about_paths_are_convicted() {
    for (edit, cause) in [
        ("2s/valid.*/valid 3 0 0 1 1 5 1 6.00000/", "blocked"),
        ("2s/valid.*/valid 2 0 0 5 1 6.00000/", "not a legal move"),
        ("2s/valid.*/valid 2 0 0 5 0 6.00000/", "does not end at the goal"),
        ("2s/valid.*/valid 2 5 0 5 1 6.00000/", "does not begin at the start"),
        ("2s/valid.*/valid 0 6.00000/", "the goal can be reached"),
        ("2s/valid.*/valid 3 0 0 nan 1e99 5 1 6.00000/", "off the map"),
        ("2s/valid.*/valid 18446744073709551615 0 0 6.00000/", "off the map"),
    ] {
        let row = edited(edit, 1);
        assert_eq!((&row["status"], &row["valid"]), (&"wrong".into(), &4.into()), "{edit}");
        assert_has(&row["message"], "line 3, 0,0 to 5,1");
        assert_has(&row["message"], cause);
    }
}

#[test]
fn a_long_path_is_measured_whatever_its_length_and_verdict_say() {
    let row = edited("1s/valid.*/invalid-1 4 0 0 0 2 5 2 5 0 5.00000/", 0);
    assert_eq!([number(&row, "valid"), number(&row, "optimal")], [5.0, 4.0]);
    assert_eq!(number(&row, "max_ratio"), 9.0 / 5.0);
}

#[test]
fn the_habits_of_archived_entries_are_accepted() {
    let older_rule = "4s/valid.*/valid 2 2 2 2 2 0.0/; 5s/valid.*/invalid-0 1 0 0 0.0/";
    let row =
        edited(&format!("{older_rule}; 1s/^/loading the valid index.../; 3{{h;s/.*/7 7/;G;}}"), 0);
    assert_eq!(row["optimal"], 5);

    let desk = Desk::with_problem();
    desk.mock("mock", "*", r#"GPPC_REDIRECT_OUTPUT=1 honest "$@""#);
    assert_eq!(desk.run("a.map -e exec:mock").ends(0).rows()[0]["optimal"], 5);
    assert!(!desk.path("result.csv").exists() && desk.files("tmp", "").is_empty());
}

#[test]
fn a_long_scenario_may_log_its_paths() {
    let desk = Desk::with_problem();
    desk.subgoal("generate random --size 24 --queries 100 --out b.map").ends(0);
    desk.mock("mock", "-run|-check", r#"honest "$@"; head -c 1100000000 /dev/zero"#);
    assert_eq!(desk.run("b.map -e exec:mock").ends(0).rows()[0]["optimal"], 100);
}

#[test]
fn an_any_angle_executable_is_judged_by_that_track() {
    let desk = Desk::with_problem();
    desk.subgoal("generate random --size 24 --queries 20 --track anyangle --out b.map").ends(0);
    desk.mock("mock", "*", r#"ENTRY=polyanya honest "$@""#);
    assert_eq!(desk.run("b.map -e exec:mock --track anyangle").ends(0).rows()[0]["optimal"], 20);
    assert_eq!(desk.run("b.map -e exec:mock").ends(1).rows()[0]["status"], "wrong");
}

#[test]
fn a_failure_costs_one_row() {
    let desk = Desk::with_problem();
    let mocks = [
        ("-pre", "echo no licence >&2; exit 7", "crashed", "status 7; it last said: no licence"),
        ("-run", "kill -s SEGV $$", "crashed", "timing: was killed by SIGSEGV"),
        ("-check", r#"honest "$@" | head -n 2; kill -s ABRT $$"#, "crashed", "checking"),
        ("-check", r#"honest "$@" | sed 3d"#, "error", "no line for query 3 of 5"),
        ("-run", "true", "error", "result.csv: the entry did not write it"),
        ("-run", "printf 'header\\n1,2,3\\n' > result.csv", "error", "one row for each"),
        ("-run", "printf 'header\\n1,-2,3\\n' > result.csv", "error", "row 1 has no times"),
        ("-run", "echo ref_length,time_cost,20steps_cost > result.csv", "error", "last columns"),
        ("-run", "head -c 1100000000 /dev/zero", "error", "printed over 1 GB"),
    ];
    let mut line = "a.map".to_owned();
    for (number, (flag, script, ..)) in mocks.iter().enumerate() {
        desk.mock(&format!("mock{number}"), flag, script);
        line += &format!(" -e exec:mock{number}");
    }
    let rows = desk.run(&format!("{line} -e sg")).ends(1).rows();
    for (row, (.., status, cause)) in rows.iter().zip(mocks) {
        assert_eq!((&row["status"], &row["mean_us"]), (&status.into(), &Value::Null), "{row}");
        assert_has(&row["message"], cause);
    }
    assert_eq!(column(&rows[mocks.len()..], "status"), ["ok"]);
}

#[test]
fn what_is_no_executable_is_refused_before_the_run() {
    let desk = Desk::with_problem();
    for (path, cause) in [("absent", "exec:absent"), ("tmp", "folder"), ("a.map", "not executable")]
    {
        assert_has(desk.subgoal(&format!("run a.map -e exec:{path}")).ends(2).stderr, cause);
    }
}

#[test]
fn odd_names_stay_text() {
    let desk = Desk::with_problem();
    desk.add_problem("=it's, $(odd)", 2);
    desk.mock("my entry;", "none", "true");
    let mut command = desk.command("run --json --out out");
    let rows = Ran::of(command.args(["=it's, $(odd).map", "-e", "exec:my entry;"])).ends(0).rows();
    assert_eq!(column(&rows, "map"), ["=it's, $(odd)"]);
    assert_eq!(desk.table("out/summary.csv")[0]["map"], "'=it's, $(odd)");
}
