//! What `run` prints for people.

use crate::desk::{Desk, Ran, assert_has};

#[test]
fn every_table_fits_80_columns() {
    let desk = Desk::with_problem();
    desk.add_problem(&"a-long-name".repeat(5), 3);
    let many = "-e jps -e sg -e n-sg:reach=cf,partition=basic,levels=2 -e ch-sg --baseline astar";
    for (entries, last_column) in [("-e sg", "Build s"), (many, "ch-sg  Speed-up")] {
        let text = desk.subgoal(&format!("run . {entries} --repeat 2 --profile")).ends(0).stdout;
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
        assert_has(&text, last_column);
    }
}

#[test]
fn the_hint_can_be_pasted() {
    let desk = Desk::with_problem();
    let said = Ran::of(desk.command("run a.map -e sg").arg("--out=-it's $here")).ends(0).stderr;
    let (_, hint) = said.split_once("`subgoal ").unwrap();
    let line = format!(r#""$SUBGOAL" {}"#, hint.trim_end().strip_suffix('`').unwrap());
    Ran::of(desk.program("sh").args(["-c", &line])).ends(0);
    assert!(desk.path("-it's $here/report.html").is_file());
}

#[test]
fn a_run_in_which_nothing_worked_prints_no_table() {
    let desk = Desk::with_problem();
    desk.add_problem("b", 3);
    desk.mock("dead", "-run", "exit 1");
    desk.mock("gone", "-pre", "exit 1");
    let said = "Classic track: there are no times to compare\ndead: crashed on 2\n";
    assert_eq!(desk.subgoal("run . -e exec:dead").ends(1).stdout, said);
    let ran = desk.subgoal("run . --baseline exec:dead -e exec:gone --repeat 2 --profile").ends(1);
    assert_eq!(ran.stdout, format!("{said}gone: crashed on 2\n"));
    assert!(!ran.stderr.contains("plot them"), "{ran:?}");
    let report = desk.subgoal("report subgoal-results/run-2 --out report").ends(1);
    assert!(report.stderr.lines().all(|line| !line.contains("leaves out")), "{report:?}");
    assert_eq!([".md", ".tex"].map(|kind| desk.files("report", kind).len()), [1, 0]);
}
