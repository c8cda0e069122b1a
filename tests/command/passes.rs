//! An outside entry's figures count only if its passes agree, and its times are nanoseconds.

use serde_json::Value;

use crate::desk::{Desk, Ran, assert_has, column, number};
use crate::dynamic;

/// A script for `-run` whose `result.csv` passes through this program of awk.
pub fn rewritten(program: &str) -> String {
    format!(r#"honest "$@"; awk -F, -v OFS=, '{program} 1' result.csv > new; mv new result.csv"#)
}

#[track_caller]
fn row_of(program: &str, status: i32) -> Value {
    let desk = Desk::with_problem();
    desk.mock("mock", "-run", &rewritten(program));
    desk.run("a.map -e exec:mock").ends(status).rows().remove(0)
}

#[test]
fn a_timed_length_that_is_not_the_checked_one_is_wrong() {
    let row = row_of("NR == 3 { $5 = 7.5 }", 1);
    assert_eq!(row["status"], "wrong");
    assert_eq!(["valid", "optimal", "max_ratio"].map(|name| number(&row, name)), [5.0, 4.0, 1.25]);
    assert_has(&row["message"], "line 3, 0,0 to 5,1: its length differs between passes: 6.0");

    for (program, lengths) in [
        ("NR == 3 { $5 = 0 }", "6.000000 and no path"),
        ("NR == 3 { $5 = 5.9 }", "6.000000 and 5.900000"),
        ("NR == 6 { $5 = 7 }", "no path and 7.000000"),
    ] {
        let row = row_of(program, 1);
        assert_has(&row["message"], lengths);
        assert_eq!(row["valid"], 4, "{program}");
    }
}

#[test]
fn a_length_may_be_rounded_as_it_is_written() {
    let desk = Desk::new();
    desk.subgoal("generate random --size 24 --queries 30 --out a.map").ends(0);
    for format in ["%.2f", "%g", "%.6e"] {
        desk.mock(
            "mock",
            "-run",
            &rewritten(&format!(r#"NR > 1 {{ $5 = sprintf("{format}", $5) }}"#)),
        );
        desk.run("a.map -e exec:mock").ends(0).solves(&[30]);
    }
}

#[test]
fn every_timed_pass_is_compared() {
    let desk = Desk::with_problem();
    let second =
        format!(r#"if [ "$(cat "$HERE/runs")" = xx ]; then {}"#, rewritten("NR == 2 { $5 = 9 }"));
    desk.mock(
        "mock",
        "-run",
        &format!(r#"printf x >> "$HERE/runs"; {second}; else honest "$@"; fi"#),
    );
    let row = desk.run("a.map -e exec:mock --repeat 3").ends(1).rows().remove(0);
    assert_has(&row["message"], "differs between passes");
    assert_eq!(row["pass_means_us"].as_array().unwrap().len(), 3);
}

#[test]
fn times_are_whole_nanoseconds() {
    let row = row_of(r#"NR > 1 { $7 = $8 = $9 = "0.000012" }"#, 1);
    assert_eq!((&row["status"], &row["mean_us"]), (&"error".into(), &Value::Null));
    assert_has(&row["message"], "row 1 has the time 0.000012, but times are whole nanoseconds");
    assert_eq!(row_of(r#"NR > 1 { $7 = $8 = $9 = "1500.0" }"#, 0)["mean_us"], 1.5);
}

#[test]
fn times_that_the_process_belies_are_doubted() {
    assert_has(&row_of("NR > 1 { $7 = $8 = $9 = 0 }", 0)["message"], "implausibly small");

    // One takes 0.4 s over each query and writes milliseconds. The other is slow only to load.
    let desk = Desk::with_problem();
    let times = rewritten("NR > 1 { $7 = $8 = $9 = 400 }");
    desk.mock(
        "slow",
        "-run",
        &format!(r#"sed 1d "$3" | while read -r _; do sleep 0.4; done; {times}"#),
    );
    desk.mock("loads", "-run", &format!("sleep 1; {times}"));
    let ran = desk.run("a.map -e exec:slow -e exec:loads").ends(0);
    let rows = ran.says(&["implausibly small", "nanoseconds"]).rows();
    assert_has(&rows[0]["message"], "implausibly small");
    assert_eq!(rows[1]["message"], "");
}

#[test]
fn further_columns_are_counters() {
    let desk = Desk::with_problem();
    let header = r#"NR == 1 { $10 = "expansions,=heap,note,length,\"a,b\"" }"#;
    desk.mock(
        "mock",
        "-run",
        &rewritten(&format!(r#"{header} NR > 1 {{ $10 = NR ",0.5,word,7,1" }}"#)),
    );
    let row = desk.run("a.map -e exec:mock --out out").ends(0).solves(&[5]).rows().remove(0);
    assert_eq!(row["expansions"], 4.0);
    assert_eq!(
        row["counters"],
        serde_json::json!({"=heap": 0.5, "a,b": 1.0, "counter_length": 7.0})
    );
    let query = desk.table(&desk.files("out/queries", ".csv")[0]).remove(1);
    let fields = ["expansions", "'=heap", "counter_length", "length"].map(|name| &query[name]);
    assert_eq!(fields, ["3", "0.5", "7", "6.0"]);
    desk.subgoal("report out").ends(0);
    assert_eq!(desk.table("out/summary.csv")[0]["'=heap"], "0.5");

    assert_has(
        &row_of("NR > 1 { $10 = 3 }", 1)["message"],
        "has 10 fields, and the header names 9",
    );
}

#[test]
fn a_counter_is_never_taken_for_a_time() {
    assert_has(
        &row_of(r#"{ $10 = 3 } NR == 1 { $7 = "time" }"#, 1)["message"],
        "none named time_cost",
    );
    assert_has(&row_of(r#"{ gsub(",", ";") }"#, 1)["message"], "commas between its fields");
    assert_eq!(row_of("{ $10 = 3; $7 = (NR > 1 ? 2000 : toupper($7)) }", 0)["mean_us"], 2.0);
}

#[track_caller]
fn dynamic_row(desk: &Desk, flag: &str, script: &str, status: i32) -> Value {
    desk.mock("mock", flag, script);
    let mut command = desk.command("run door.scen --json -q -e exec:mock");
    Ran::of(command.env("ENTRY", "dynamic-jps")).ends(status).rows().remove(0)
}

#[test]
fn on_the_dynamic_track_passes_agree_and_a_start_that_is_the_goal_is_given_twice() {
    let desk = dynamic::desk();
    let row = dynamic_row(&desk, "-run", &rewritten("NR == 2 { $6 = 10 }"), 1);
    assert_has(&row["message"], "differs between passes: 8.000000 and 10.000000");
    for (answer, fault) in [("0", "takes as no path"), ("1 1 1", "a single point")] {
        let script = format!(r#"honest "$@" | sed 's/complete 2 1 1 1 1$/complete {answer}/'"#);
        let row = dynamic_row(&desk, "-check", &script, 1);
        assert_eq!(row["valid"], 4);
        assert_has(&row["message"], fault);
    }
}

#[test]
fn a_built_in_entrys_own_memory_is_told_from_its_processs() {
    let desk = Desk::new();
    desk.subgoal("generate rooms --size 400 --queries 20 --out a.map").ends(0);
    desk.mock("mock", "none", "true");
    let rows = desk.run("a.map -e jps-plus -e sg -e exec:mock").ends(0).rows();
    if cfg!(target_os = "linux") {
        let [table, graph] = [0, 1].map(|row| number(&rows[row], "added_rss_bytes"));
        assert!(table > 0.9 * number(&rows[0], "index_bytes") && table > 2.0 * graph, "{rows:?}");
        assert!(graph > 0.0 && graph < number(&rows[1], "peak_rss_bytes") / 2.0, "{rows:?}");
    }
    assert_eq!(column(&rows[2..], "added_rss_bytes"), [&Value::Null]);
}

#[test]
fn a_buried_start_that_is_the_goal_reaches_an_outside_entry_as_having_no_path() {
    let desk = dynamic::desk();
    desk.put("door.patch", "type patch\npatches 1\npatch 0\nheight 1\nwidth 2\nmap\n@.\n");
    let header = "version 2\nheight 2\nwidth 2\ncost 1 octile\npatch door.patch\ncommands";
    desk.put("door.scen", format!("{header}\nQ 0 0 0 0 0 0\nP 1 0 0 0\nQ 1 0 0 0 0 -1\n"));
    let row = dynamic_row(&desk, "-run", r#"cp "$2" "$HERE/given"; honest "$@""#, 0);
    assert_eq!(row["optimal"], 2);
    assert!(desk.text("given").ends_with("Q 1 0 0 0 0 -1\n"), "{}", desk.text("given"));
}
