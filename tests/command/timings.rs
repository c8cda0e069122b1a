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
    desk.subgoal("run a.map -e exec:jostled").ends(0).says(&["is disturbed"]);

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
