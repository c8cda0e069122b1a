//! What is compared with what, and who is marked.

use subgoal_harness::results::Status;
use tempfile::tempdir;

use crate::runs::{Outcome, Written, folder};

pub fn report_of(outcomes: &[Outcome]) -> Written {
    let dir = tempdir().unwrap();
    let entries = outcomes.iter().map(|outcome| outcome.entry.to_owned()).collect();
    let run = folder(dir.path(), |manifest| manifest.entries = entries);
    outcomes.iter().for_each(|outcome| outcome.add_to(&run));
    Written::of(&[dir.path()])
}

#[test]
fn times_are_means_over_queries_and_speed_ups_geometric_over_maps() {
    let written = report_of(&[
        Outcome::new("base", "a", &[10.0, 20.0, 30.0]),
        Outcome::new("base", "b", &[100.0]),
        Outcome { index_bytes: 3000, ..Outcome::new("new", "a", &[10.0; 3]) },
        Outcome { ratio: 1.5, ..Outcome::new("new", "b", &[2.0]) },
    ]);
    let figure = |key: &str, entry: &str| written.column(key)[entry].parse::<f64>().unwrap();
    let keys = ["mean_us", "median_us", "p99_us", "max_us", "speed_up"];
    assert_eq!(keys.map(|key| figure(key, "base")), [40.0, 20.0, 100.0, 100.0, 1.0]);
    let keys = ["mean_us", "index_bytes", "optimal_share", "mean_ratio", "max_ratio"];
    assert_eq!(keys.map(|key| figure(key, "new")), [8.0, 4000.0, 0.75, 1.125, 1.5]);
    assert!((figure("speed_up", "new") - (2.0f64 * 50.0).sqrt()).abs() < 1e-12);
    assert_eq!(written.report.warnings(), [""; 0]);
}

#[test]
fn only_queries_that_all_ran_count() {
    let written = report_of(&[
        Outcome::new("whole", "a", &[1.0, 900.0, 3.0, 900.0]),
        Outcome { times: vec![(0, 5.0), (2, 7.0), (9, 900.0)], ..Outcome::new("sample", "a", &[]) },
    ]);
    assert_eq!(Vec::from_iter(written.column("mean_us").into_values()), ["6", "2"]);
    assert!(written.report.summary().contains("1 map, 2 queries"));
}

#[test]
fn failing_on_a_hard_map_gains_nothing_and_is_shown() {
    let written = report_of(&[
        Outcome::new("steady", "easy", &[1.0]),
        Outcome::new("steady", "hard", &[1000.0]),
        Outcome::new("frail", "easy", &[2.0]),
        Outcome { status: Status::Timeout, ..Outcome::new("frail", "hard", &[]) },
        Outcome { status: Status::Crashed, ..Outcome::new("dead", "easy", &[]) },
    ]);
    assert_eq!(Vec::from_iter(written.column("mean_us").into_values()), ["", "2", "1"]);
    let statuses = Vec::from_iter(written.column("status").into_values());
    assert_eq!(statuses, ["crashed on 1, not run on 1", "timeout on 1", "ok"]);
    assert!(written.warns("leaves out 1 scenario with no query that every entry ran: hard"));
    assert!(written.text("report.html").contains("the cause on hard"));
    assert!(written.text("classic-index.svg").contains("1 of 2 maps"));
    assert!(!written.report.is_clean());
}

#[test]
fn entries_with_no_query_in_common_are_not_ranked() {
    let written = report_of(&[Outcome::new("x", "a", &[1.0]), Outcome::new("y", "b", &[2.0])]);
    assert!(written.column("undominated_in").values().all(String::is_empty));
    assert!(written.warns("leaves out 2 scenarios"));
    assert!(!written.path("classic-index.svg").exists());
    assert!(!written.text("report.html").contains("NaN"));
}

#[test]
fn the_undominated_are_marked_alike_everywhere() {
    let entry =
        |name, micros, index_bytes| Outcome { index_bytes, ..Outcome::new(name, "a", &[micros]) };
    let written = report_of(&[
        entry("small", 50.0, 0),
        entry("fast", 5.0, 90_000),
        entry("beaten", 6.0, 95_000),
        Outcome { status: Status::Wrong, ..entry("liar", 1.0, 0) },
        Outcome { ratio: 1.1, ..entry("sloppy", 2.0, 0) },
        Outcome { ratio: 1.1, ..entry("idle", 60.0, 0) },
    ]);
    let (summary, svg) = (written.report.summary(), written.text("classic-index.svg"));
    for (name, costs) in written.column("undominated_in") {
        let marks = [
            costs.contains("index"),
            summary.contains(&format!("* {name} ")),
            svg.contains(&format!("undominated\"><title>{name}:")),
            written.text("classic-entries.md").contains(&format!("**{name}**")),
            written.text("classic-entries.tex").contains(&format!("\\textbf{{{name}}}")),
        ];
        assert_eq!(marks, [["small", "fast", "sloppy"].contains(&name.as_str()); 5], "{name}");
    }
}

#[test]
fn tracks_are_never_mixed() {
    let [grid, angles] = [(); 2].map(|()| tempdir().unwrap());
    Outcome::new("slow", "a", &[9.0]).add_to(&folder(grid.path(), |_| {}));
    let other = folder(angles.path(), |manifest| manifest.track = "anyangle".into());
    Outcome::new("quick", "a", &[1.0]).add_to(&other);
    let written = Written::of(&[grid.path(), angles.path()]);
    assert_eq!(Vec::from_iter(written.column("speed_up").into_keys()), ["slow"]);
    assert!(written.column("undominated_in")["slow"].contains("index"));
    let svg = written.text("anyangle-length.svg");
    assert!(svg.contains("Any-angle track") && svg.contains("quick") && !svg.contains("slow"));
}

#[test]
fn a_disturbed_time_is_marked_wherever_it_is_shown() {
    let files = ["report.html", "classic-index.svg", "classic-length.svg", "classic-entries.md"];
    for disturbed in [true, false] {
        let written = report_of(&[
            Outcome::new("calm", "a", &[1.0]),
            Outcome { disturbed, ..Outcome::new("jostled", "a", &[7.0]) },
        ]);
        assert_eq!(written.warns("1 row is disturbed, of jostled"), disturbed);
        assert_eq!(written.report.warnings().len(), usize::from(disturbed));
        for text in [written.report.summary(), written.text("classic-maps.md")] {
            assert_eq!([text.contains("7.00†"), text.contains("1.00†")], [disturbed, false]);
        }
        for file in files {
            assert_eq!(written.text(file).contains("† Disturbed"), disturbed, "{file}");
        }
        let counts = Vec::from_iter(written.column("disturbed").into_values());
        assert_eq!(counts, ["0", if disturbed { "1" } else { "0" }]);
    }
}

#[test]
fn an_outside_entry_of_the_first_release_counts_as_timed_by_its_kit() {
    let peer = Outcome::new("exec:peer", "a", &[7.0]);
    let mixed = report_of(&[Outcome::new("own", "a", &[1.0]), peer.clone()]);
    assert!(mixed.warns("the comparison mixes timing loops"));
    assert_eq!(Vec::from_iter(mixed.column("timing_loop").into_values()), ["kit", "subgoal"]);
    assert!(mixed.report.summary().contains("7.00‡"));
    for file in ["classic-index.svg", "classic-entries.md", "classic-maps.md"] {
        assert!(mixed.text(file).contains("not like for like"), "{file}");
    }

    let failed = Outcome { status: Status::Crashed, ..Outcome::new("own", "a", &[]) };
    let alike = report_of(&[failed, peer, Outcome::new("exec:other", "a", &[1.0])]);
    assert!(alike.report.warnings().is_empty() && !alike.text("report.html").contains('‡'));
}

#[test]
fn the_slowest_and_the_wrong_queries_are_listed_with_the_profile() {
    let written = report_of(&[
        Outcome { profiled: true, ..Outcome::new("x", "a.map", &[4.0, 40.0, 8.0, 20.0]) },
        Outcome { profiled: true, ..Outcome::new("x", "b.map", &[28.0]) },
        Outcome { status: Status::Wrong, ..Outcome::new("y", "a.map", &[99.0; 7]) },
        Outcome::new("y", "b.map", &[99.0]),
    ]);
    let lines = |name| Vec::from_iter(written.text(name).lines().skip(1).map(str::to_owned));
    let slowest = [
        r#"x,a.map,1,40,2,"subgoal path a.map 0,0 1,1 --entry x""#,
        r#"x,b.map,0,28,1,"subgoal path b.map 0,0 0,1 --entry x""#,
        r#"x,a.map,3,20,4,"subgoal path a.map 0,0 3,1 --entry x""#,
    ];
    assert_eq!(lines("classic-slowest.csv")[..3], slowest);
    assert_eq!([lines("classic-slowest.csv").len(), lines("classic-wrong.csv").len()], [6, 5]);
    assert_eq!(lines("classic-profile.csv"), ["x,5,0.25,15,0.75,0,0,1.2"]);
    for words in ["Slowest queries", "the fault", ">75%<"] {
        assert!(written.text("report.html").contains(words), "{words}");
    }
    let plain = report_of(&[Outcome::new("x", "a", &[1.0])]);
    assert!(
        !plain.path("classic-wrong.csv").exists() && !plain.path("classic-profile.csv").exists()
    );
}
