//! A map counts once in a figure across maps, however many scenarios it has.

use subgoal_harness::results::{Row, Status};
use tempfile::tempdir;

use crate::runs::{Outcome, Written, folder};

const ENTRIES: &str = "classic-entries.csv";

/// Three scenarios on a small map, where `new` gains nothing in all, and one on a large map, where
/// it is 16 times as fast. `place` says where each row's map is.
fn two_maps(names: [&str; 2], place: fn(&mut Row, &str)) -> Written {
    let dir = tempdir().unwrap();
    let run = folder(dir.path(), |manifest| manifest.entries = vec!["base".into()]);
    let scenarios: [(usize, &[f64], &[f64]); 4] = [
        (0, &[1.0], &[4.0]),
        (0, &[5.0, 5.0], &[2.0, 2.0]),
        (0, &[1.0], &[4.0]),
        (1, &[32.0], &[2.0]),
    ];
    for (number, (map, base, new)) in (1..).zip(scenarios) {
        for (entry, times) in [("base", base), ("new", new)] {
            let change = |row: &mut Row| {
                (row.problem, row.scenario) = (number.to_string(), format!("{map}/{number}.scen"));
                (row.peak_rss_bytes, row.added_rss_bytes) = (Some(number * 100), Some(number));
                place(row, ["small", "large"][map]);
            };
            let index_bytes = [1000, 9000][map];
            Outcome { index_bytes, ..Outcome::new(entry, names[map], times) }.add_changed(
                &run,
                change,
                |_| {},
            );
        }
    }
    Written::of(&[dir.path()])
}

#[test]
fn scenarios_are_pooled_in_the_folders_of_every_release() {
    let releases: [fn(&mut Row, &str); 3] = [
        |_, _| {},
        |row, map| row.map_file = format!("{map}/a.map"),
        |row, map| (row.map_file, row.map_id) = ("a.map".into(), map.into()),
    ];
    for (place, names) in releases.into_iter().flat_map(|p| [(p, ["a", "b"]), (p, ["a", "a"])]) {
        let written = two_maps(names, place);
        let figures =
            written.fields(ENTRIES, "entry,speed_up,index_bytes,peak_rss_bytes,added_rss_bytes");
        assert_eq!(figures, ["new,4,5000,350,3.5", "base,1,5000,350,3.5"]);
        let mut maps = written.fields("classic-maps.csv", "queries,base,new");
        maps.sort();
        assert_eq!(maps, ["1,32,2", "4,3,3"]);
        let names = written.fields("classic-maps.csv", "map");
        assert_ne!(names[0], names[1]);
        let summary = written.report.summary();
        assert!(summary.contains("2 maps, 4 scenarios, 5 queries") && summary.contains("Added"));
    }
}

#[test]
fn one_map_under_two_paths_is_one_map() {
    let written = two_maps(["a", "b"], |row, map| {
        (row.map_file, row.map_id) = (format!("{}/a.map", row.problem), map.into());
    });
    assert_eq!(written.fields("classic-maps.csv", "map,queries"), ["a,4", "b,1"]);
}

#[test]
fn a_failure_on_one_scenario_shows_on_its_map_and_spares_the_others() {
    let written = two_maps(["a", "b"], |row, _| {
        if row.entry == "new" && row.problem == "2" {
            row.status = Status::Timeout;
        }
    });
    assert!(written.text("classic-maps.md").contains("| a | 4 | timeout | **3.00** |"));
    // The scenarios that are left give 1/4 on the small map.
    assert_eq!(written.fields(ENTRIES, "entry,speed_up")[0], "new,2");
    assert!(written.report.summary().contains("2 maps, 3 of 4 scenarios"));
}
