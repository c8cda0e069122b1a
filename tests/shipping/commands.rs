//! `subgoal report` and `subgoal completions`, and an entry of one's own run through `exec:`.

use std::fs;

use tempfile::tempdir;

use crate::shell::{SUBGOAL, command, example, fails, run, write_problem};

#[test]
fn the_example_entry_runs_and_is_reported_beside_ours() {
    let dir = tempdir().unwrap();
    let here = dir.path();
    write_problem(here, "classic");
    fs::copy(example("own_entry"), here.join("mine")).unwrap();
    let rows = run(here, SUBGOAL, "run a.map --entry exec:mine --out theirs --json");
    let rows: serde_json::Value = serde_json::from_str(&rows).unwrap();
    assert_eq!((&rows[0]["status"], &rows[0]["optimal"]), (&"ok".into(), &20.into()));

    run(here, SUBGOAL, "run a.map --entry sg --sample 5 --out ours");
    let table = run(here, SUBGOAL, "report theirs ours --out both");
    assert!(table.contains("1 map, 5 queries") && table.contains("over mine"), "{table}");
    assert_eq!(fs::read_to_string(here.join("both/summary.csv")).unwrap().lines().count(), 3);
    assert!(here.join("both/report.html").is_file());
    fails(&mut command(here, SUBGOAL, "report both"), 2, "no result folder");
}

#[test]
fn bash_completes_commands() {
    let dir = tempdir().unwrap();
    let script = run(dir.path(), SUBGOAL, "completions bash");
    let ask = "COMP_WORDS=(subgoal subm); COMP_CWORD=1; _subgoal subgoal subm subgoal";
    fs::write(dir.path().join("ask"), format!("{script}{ask}; echo $COMPREPLY")).unwrap();
    assert_eq!(run(dir.path(), "bash", "ask"), "submit\n");
}
