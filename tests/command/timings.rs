//! What a run says of timings that cannot be taken at face value.

use crate::desk::{Desk, assert_has, column};

/// A script for `-run` that is off the processor for 0.2 s, and gives these times in nanoseconds.
fn absent_with_times(times: [u64; 5]) -> String {
    let rows: String = times.iter().map(|time| format!("{time},{time},{time}\\n")).collect();
    format!("sleep 0.2; printf 'header\\n{rows}' > result.csv")
}

#[test]
fn a_pass_that_lost_the_processor_in_a_query_is_disturbed() {
    let desk = Desk::with_problem();
    desk.mock("jostled", "-run", &absent_with_times([900, 900, 200_000_000, 900, 900]));
    desk.mock("calm", "-run", &absent_with_times([900; 5]));
    let both = desk.subgoal("run a.map -e exec:jostled -e exec:calm --json --out both").ends(0);
    let both = both.says(&["1 row is disturbed, of exec:jostled", "stop other work"]);
    assert_eq!(column(&both.rows(), "disturbed"), [true, false]);
    assert_eq!(desk.table("both/summary.csv")[0]["disturbed"], "true");
    assert_has(desk.subgoal("report both").ends(0).says(&["is disturbed"]).stdout, "40,001†");
    let over = desk.subgoal("run a.map -e exec:calm --baseline exec:jostled").ends(0);
    let text = over.says(&["is disturbed"]).stdout;
    assert_eq!(text.matches("44,445×†").count(), 4, "{text}");

    let calm = desk.subgoal("run a.map -e exec:calm").ends(0);
    assert!(!calm.stderr.contains("warning") && !calm.stdout.contains('†'), "{calm:?}");
}

#[test]
fn of_repeated_passes_only_the_reported_one_counts() {
    let desk = Desk::with_problem();
    let [first, later] = [200_000_000, 900].map(|time| absent_with_times([time; 5]));
    let script = format!(r#"if mkdir "$HERE/ran"; then {first}; else {later}; fi"#);
    desk.mock("mock", "-run", &script);
    assert_eq!(desk.run("a.map -e exec:mock --repeat 3").ends(0).rows()[0]["disturbed"], false);
}

/// Writes a stand-in for a start-kit with our `Entry.cpp`, whose loop is not ours.
fn add_kit(desk: &Desk, name: &str) {
    desk.mock(name, "*", r#"unset SUBGOAL_OWN_LOOP_FILE; ENTRY=$SUBGOAL_ENTRY honest "$@""#);
}

#[test]
fn a_comparison_of_two_loops_says_so() {
    let desk = Desk::with_problem();
    add_kit(&desk, "peer");
    let mixed = desk.subgoal("run a.map -e sg --baseline exec:peer --out mixed").ends(0);
    let said = mixed.says(&["a start-kit's for exec:peer", "quieter one for sg", "--kit"]);
    assert_has(said.stdout, "not like for like");
    desk.subgoal("report mixed").ends(0).says(&["mixes timing loops"]);

    desk.mock("submission", "none", "true");
    let disguised = desk.subgoal("run a.map -e exec:submission -e exec:peer --json").ends(0);
    let rows = disguised.says(&["quieter one for exec:submission"]).rows();
    assert_eq!(column(&rows, "timing_loop"), ["subgoal", "kit"]);
}

#[test]
fn a_kit_times_built_in_entries_under_their_own_names() {
    let desk = Desk::with_problem();
    add_kit(&desk, "kit");
    let entries = "-e jps -e ch-sg:refine=f";
    let own = desk.run(&format!("a.map {entries}")).ends(0).rows();
    let ran = desk.subgoal(&format!("run a.map {entries} -e exec:kit --kit kit --json")).ends(0);
    assert!(!ran.stderr.contains("mixes") && !ran.stderr.contains("rebuilding"), "{ran:?}");
    let rows = ran.solves(&[5; 3]).rows();
    assert_eq!(column(&rows, "timing_loop"), ["kit"; 3]);
    for name in ["entry", "guarantee", "index_bytes"] {
        assert_eq!(column(&rows[..2], name), column(&own, name));
    }
}

#[test]
fn a_kit_that_runs_another_entry_is_found_out() {
    let desk = Desk::with_problem();
    desk.mock("deaf", "none", "true");
    let rows = desk.run("a.map -e jps --kit deaf").ends(1).rows();
    assert_has(&rows[0]["message"], "the kit did not run this entry");
    desk.run("a.map --kit tmp").ends(2).says(&["the kit tmp: this is a folder"]);
}
