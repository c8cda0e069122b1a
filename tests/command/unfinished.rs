//! A row that crashed or met a limit names its query, and keeps those that it finished.

use crate::desk::{Desk, assert_has, number};

/// A start-kit that answers and flushes the first two queries, and then does `failure` if asked more.
fn fails_on_the_third(desk: &Desk, flags: &str, failure: &str) {
    let first_two = r#"unset SUBGOAL_OWN_LOOP_FILE; head -n 3 "$3" > two; honest "$1" "$2" two"#;
    desk.mock("mock", flags, &format!(r#"{first_two}; cmp -s "$3" two || {failure}"#));
}

#[test]
fn a_failure_names_its_query_and_keeps_the_finished_ones() {
    for (flags, failure, limit, status) in [
        ("-run|-check", "kill -s SEGV $$", "", "crashed"),
        ("-check", "exit 1", "", "crashed"),
        ("-run|-check", "exec sleep 200", "--time-limit 3", "timeout"),
    ] {
        let desk = Desk::with_problem();
        fails_on_the_third(&desk, flags, failure);
        let row =
            desk.run(&format!("a.map -e exec:mock --out out {limit}")).ends(1).rows().remove(0);
        assert_eq!(row["status"], status);
        assert_has(&row["message"], "query 2, on line 4, 0,1 to 4,2");
        let counts = ["queries", "finished", "valid", "optimal", "failed_query"];
        assert_eq!(counts.map(|name| number(&row, name)), [5.0, 2.0, 2.0, 2.0, 2.0], "{row}");
        let queries = desk.table(&desk.files("out/queries", ".csv")[0]);
        assert_eq!(Vec::from_iter(queries.iter().map(|query| &query["length"])), ["5.0", "6.0"]);
        assert!(queries.iter().all(|query| query["time_ns"] != "0"));
    }
}

#[test]
fn a_failure_with_no_trace_names_no_query() {
    let desk = Desk::with_problem();
    desk.mock("mock", "-run|-check", "exit 1");
    let row = desk.run("a.map -e exec:mock").ends(1).rows().remove(0);
    assert!(row["failed_query"].is_null() && row["finished"] == 0, "{row}");
}

#[test]
fn a_built_in_entry_that_runs_out_of_time_keeps_its_answers() {
    let desk = Desk::new();
    desk.subgoal("generate maze --size 400 --queries 40 --out a.map").ends(0);
    let scenario = desk.text("a.map.scen");
    let longest = scenario.lines().last().unwrap().to_owned() + "\n";
    desk.put("a.map.scen", format!("version 1\n{}", longest.repeat(20_000)));
    let row = desk.run("a.map -e astar --time-limit 1.5").ends(1).rows().remove(0);
    assert_eq!(row["status"], "timeout");
    let finished = number(&row, "finished");
    assert!(finished > 0.0 && finished <= number(&row, "failed_query"), "{row}");
    assert_eq!(number(&row, "optimal"), finished);
}

#[test]
fn a_row_that_died_of_a_file_size_limit_is_tried_again() {
    let desk = Desk::with_problem();
    desk.mock("mock", "-pre", r#"[ -e "$HERE/roomy" ] || ulimit -f 0; honest "$@""#);
    let line = "a.map -e exec:mock --out out";
    assert_eq!(desk.run(line).ends(1).rows()[0]["status"], "error");
    desk.put("roomy", "");
    desk.run(line).ends(0).solves(&[5]);
}
