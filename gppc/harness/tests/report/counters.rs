//! What the report shows of an outside entry: its counters, sweeps, detours and coverage.

use subgoal_harness::results::{Folder, QueryRow, Row, Status};
use tempfile::tempdir;

use crate::runs::{AWKWARD, Outcome, Written, folder};

fn declared(row: &mut Row) {
    row.spec = row.entry.replacen("mine", "exec:my dir", 1);
    row.guarantee = "none".into();
}

fn written(fill: impl FnOnce(&Folder)) -> Written {
    let dir = tempdir().unwrap();
    fill(&folder(dir.path(), |_| {}));
    Written::of(&[dir.path()])
}

fn counting(names: [&str; 2]) -> Written {
    written(|run| {
        Outcome { profiled: true, ..Outcome::new("astar", "a", &[1.0; 3]) }.add_to(run);
        let count = |query: &mut QueryRow| {
            query.expansions = Some(10 * query.query);
            query.counters = vec![(names[0].into(), query.query as f64), (names[1].into(), -2.5)];
        };
        Outcome::new("mine", "a", &[2.0; 3]).add_changed(run, declared, count);
    })
}

#[test]
fn an_outside_entrys_expansions_stand_beside_ours() {
    let written = counting(["pushes", "slack"]);
    let counters = written.fields("classic-counters.csv", "entry,expansions,pushes,slack");
    assert_eq!(counters, ["astar,1,,", "mine,10,1,-2.5"]);
    assert_eq!(written.fields("classic-entries.csv", "expansions"), ["1", "10"]);
    assert_eq!(written.fields("classic-profile.csv", "entry"), ["astar"]);
    assert!(written.report.summary().contains("mine         10.0    1.00  -2.50"));
    let svg = written.text("classic-expansions.svg");
    assert!(svg.contains("<title>astar<") && svg.contains("<title>mine<"));
}

#[test]
fn the_names_of_counters_stay_text() {
    let written = counting([AWKWARD, "entry"]);
    assert_eq!(written.fields("classic-counters.csv", &format!("entry,'{AWKWARD}"))[1], "mine,1");
    for file in ["report.html", "classic-counters.md"] {
        assert!(
            written.text(file).contains("document.title")
                && !written.text(file).contains("<script>d")
        );
    }
    assert!(!written.text("classic-counters.tex").contains(r"\input{"));
    assert!(!written.report.summary().contains('\u{1b}'));
}

#[test]
fn an_outside_sweep_is_joined() {
    for (second, is_joined) in [("mine:TIE=h,W=3", true), ("mine:TIE=g,W=3", false)] {
        let written = written(|run| {
            for (entry, micros) in [("mine:TIE=h,W=2", 5.0), (second, 3.0)] {
                Outcome::new(entry, "a", &[micros]).add_changed(run, declared, |_| {});
            }
        });
        assert_eq!(written.text("classic-index.svg").contains("s settings"), is_joined);
    }
}

#[test]
fn the_longest_detours_come_with_commands() {
    let written = written(|run| {
        for (map, excess) in [("a.map", [0, 30, 10, 50]), ("b.map", [20, 0, 60, 40])] {
            let lengthen = |query: &mut QueryRow| {
                let percent = excess[query.query as usize];
                query.optimal = percent == 0;
                query.length = query.optimum.map(|least| least * f64::from(100 + percent) / 100.0);
            };
            Outcome::new("mine:W=2", map, &[1.0; 4]).add_changed(run, declared, lengthen);
            Outcome::new("astar", map, &[1.0; 4]).add_to(run);
        }
    });
    let detours = written.fields("classic-detours.csv", "map,query,ratio");
    assert_eq!(
        detours,
        ["b.map,2,1.6", "a.map,3,1.5", "b.map,3,1.4", "a.map,1,1.3", "b.map,0,1.2"]
    );
    let command = "subgoal path b.map 0,0 2,1 --entry 'exec:my dir:W=2'";
    assert_eq!(written.fields("classic-detours.csv", "replay")[0], command);
    assert!(written.report.summary().contains(&format!("{command}  # 60% too long")));
    assert!(written.text("report.html").contains("Longest detours"));
}

#[test]
fn the_finished_queries_of_a_failed_row_count_towards_coverage_alone() {
    let written = written(|run| {
        for entry in ["steady", "frail"] {
            Outcome::new(entry, "easy", &[1.0; 4]).add_to(run);
        }
        Outcome::new("steady", "hard", &[50.0; 6]).add_to(run);
        let fail = |row: &mut Row| {
            (row.queries, row.finished, row.valid, row.failed_query) = (6, 4, 3, Some(4));
        };
        Outcome {
            status: Status::Timeout,
            ..Outcome::new("frail", "hard", &[900.0, 9.0, 0.0, 9.0])
        }
        .add_changed(run, fail, |query| query.valid = query.query != 1);
    });
    let entries = written.fields("classic-entries.csv", "entry,mean_us,solved,coverage");
    assert_eq!(entries, ["frail,1,7,0.7", "steady,1,10,1"]);
    let failures = written.fields("classic-failures.csv", "entry,map,solved,queries,failed_query");
    assert_eq!(failures, ["frail,hard,3,6,4"]);
    let summary = written.report.summary().replace('\n', " ");
    assert!(summary.contains("solved 7 of 10 queries (70%); it first failed on query 4 of hard"));
    let cactus = written.text("classic-cactus.svg");
    assert!(cactus.contains("of 10<") && cactus.contains("frail also solved 1 query whose time"));
}

#[test]
fn a_remark_on_rows_that_passed_is_one_warning_for_the_entry() {
    let written = written(|run| {
        for map in ["a", "b", "c"] {
            Outcome::new("x", map, &[1.0]).add_changed(
                run,
                |row| row.message = "odd".into(),
                |_| {},
            );
        }
    });
    assert_eq!(written.report.warnings(), ["x on a and 2 more scenarios: odd"]);
}
