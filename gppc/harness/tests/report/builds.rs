//! Two builds of one entry are never merged.

use std::path::Path;

use subgoal_harness::report::Choices;
use tempfile::tempdir;

use crate::runs::{Outcome, Written, folder};

/// Adds a folder in which each entry, given with its build, takes this long on each map.
fn add_run(
    dir: &Path,
    name: &str,
    entries: &[(&str, &str)],
    maps: &[&str],
    micros: f64,
    is_old: bool,
) {
    let run = folder(&dir.join(name), |manifest| {
        manifest.run = name.into();
        manifest.entries = entries.iter().map(|&(entry, _)| entry.into()).collect();
        manifest.build = entries.iter().map(|&(_, build)| build).collect();
    });
    for (&(entry, build), map) in entries.iter().flat_map(|e| maps.iter().map(move |m| (e, m))) {
        let build = if is_old { "" } else { build };
        Outcome::new(entry, map, &[micros]).add_changed(
            &run,
            |row| row.build = build.into(),
            |_| {},
        );
    }
}

#[test]
fn builds_of_one_path_get_a_row_each_and_a_warning() {
    for is_old in [false, true] {
        let dir = tempdir().unwrap();
        add_run(dir.path(), "friday", &[("exec:mine/run", "1")], &["a", "b"], 8.0, is_old);
        add_run(dir.path(), "monday", &[("exec:mine/run", "2")], &["a"], 2.0, is_old);
        add_run(dir.path(), "tuesday", &[("exec:mine/run", "2")], &["b"], 2.0, is_old);
        let written = Written::of(&[dir.path()]);
        let rows = written.fields("classic-entries.csv", "entry,speed_up");
        assert_eq!(rows, ["exec:mine/run (build 2),4", "exec:mine/run (build 1),1"]);
        assert!(
            written.warns("the builds of exec:mine/run differ, and are kept apart: build 1 is")
        );
        assert!(written.report.summary().contains("mine (build 2) "));
        let replays = written.fields("classic-slowest.csv", "replay");
        assert!(replays.iter().all(|command| command.ends_with("--entry exec:mine/run")));

        let choices = Choices { baselines: vec!["mine (build 2)".into()], ..Choices::default() };
        let reversed = Written::with(&[dir.path()], &choices);
        assert_eq!(reversed.fields("classic-entries.csv", "speed_up"), ["1", "0.25"]);
    }
}

#[test]
fn only_the_entry_that_changed_is_split() {
    let dir = tempdir().unwrap();
    add_run(dir.path(), "1", &[("sg", "s"), ("exec:mine", "1")], &["a"], 1.0, false);
    add_run(dir.path(), "2", &[("sg", "s"), ("exec:mine", "2")], &["a"], 1.0, false);
    let entries = Vec::from_iter(Written::of(&[dir.path()]).column("status").into_keys());
    assert_eq!(entries, ["exec:mine (build 1)", "exec:mine (build 2)", "sg"]);
}

#[test]
fn older_folders_split_a_built_in_entry_only_where_something_is_known_to_have_changed() {
    let dir = tempdir().unwrap();
    add_run(dir.path(), "1", &[("sg", "s")], &["a"], 1.0, true);
    add_run(dir.path(), "2", &[("sg", "s"), ("jps", "s")], &["b"], 1.0, true);
    assert_eq!(Written::of(&[dir.path()]).column("status").len(), 2);

    add_run(dir.path(), "1", &[("sg", "t"), ("jps", "t")], &["b"], 1.0, true);
    let written = Written::of(&[dir.path()]);
    assert_eq!(written.column("status").len(), 4);
    assert!(written.warns("an older folder has one fingerprint for all its entries"));
}
