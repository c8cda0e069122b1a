//! What fits a terminal, a page and a glance.

use std::fs;
use std::process::Command;

use subgoal_harness::display::UnicodeWidthStr;
use subgoal_harness::report::Report;
use subgoal_harness::results::Status;
use tempfile::{TempDir, tempdir};

use crate::comparing::report_of;
use crate::runs::{AWKWARD, CROWD, Outcome, Written, add_crowd, folder};

const LONG_NAME: &str = "lattice-astar:heuristic=grid,weight=2.5,and=a-good-many,further=options";

/// The crowd, and some entries with trying names and figures, on so many maps.
fn crowded(maps: usize) -> TempDir {
    let dir = tempdir().unwrap();
    let run = folder(dir.path(), |manifest| manifest.entries = vec![LONG_NAME.into()]);
    for map in (0..maps).map(|number| format!("a_map_with_a_long_name-{number}")) {
        add_crowd(&run, &map, 2);
        Outcome { disturbed: true, ..Outcome::new(LONG_NAME, &map, &[2e6; 2]) }.add_to(&run);
        Outcome { status: Status::Wrong, ..Outcome::new(AWKWARD, &map, &[3.0; 2]) }.add_to(&run);
        Outcome { status: Status::Crashed, ..Outcome::new("dead", &map, &[]) }.add_to(&run);
    }
    dir
}

#[test]
fn the_summary_fits_a_terminal() {
    let summary = Report::read(&[crowded(1).path().into()]).unwrap().summary();
    assert!(summary.lines().all(|line| line.width() <= 80), "{summary}");
    for words in ["hl-sg:budget=32 ", "Speed-up", "failed\n", ": wrong on 1", "dead: crashed on 1"]
    {
        assert!(summary.contains(words), "no `{words}` in\n{summary}");
    }
    assert!(!summary.contains('–'), "{summary}");
}

#[test]
fn a_plot_that_says_nothing_is_dropped() {
    let plots = |outcomes: &[Outcome]| {
        let written = report_of(outcomes);
        let names = ["index", "memory", "preprocessing", "quality", "length"].into_iter();
        let drawn = Vec::from_iter(
            names.filter(|name| written.path(&format!("classic-{name}.svg")).exists()),
        );
        assert_eq!(written.text("report.html").matches("class=\"wide\"").count(), drawn.len());
        drawn
    };
    let plain = |name| Outcome::new(name, "a", &[1.0, 2.0]);
    let bare = |name| Outcome { index_bytes: 0, ..plain(name) };
    assert_eq!(plots(&[plain("x")]), ["length"]);
    assert_eq!(plots(&[plain("x"), bare("y")]), ["index", "memory", "preprocessing", "length"]);
    assert_eq!(
        plots(&[bare("x"), Outcome { ratio: 1.1, ..bare("y") }]),
        ["memory", "quality", "length"]
    );

    let written = report_of(&[plain("x")]);
    fs::write(written.path("classic-quality.svg"), "of an earlier report").unwrap();
    written.report.write(&written.path("")).unwrap();
    assert!(!written.path("classic-quality.svg").exists());
}

#[test]
fn a_crowded_frontier_labels_the_default_and_the_rivals() {
    let dir = tempdir().unwrap();
    add_crowd(&folder(dir.path(), |_| {}), "a", 2);
    let report = Report::read(&[dir.path().into()]).unwrap().with_defaults(&["hl-sg"]);
    report.write(dir.path()).unwrap();
    let svg = fs::read_to_string(dir.path().join("classic-index.svg")).unwrap();
    let marks = Vec::from_iter(svg.split("<g class=\"entry").skip(1));
    assert_eq!(marks.len(), CROWD.len());
    assert_eq!(marks.iter().filter(|mark| mark.contains("<text")).count(), 12);
    for mark in marks {
        let is_rival = mark.contains("<title>exec:");
        assert_eq!(mark.contains("#c2570c"), is_rival, "{mark}");
        assert!(!is_rival || mark.contains("<text"), "{mark}");
    }
    assert!(svg.contains(">hl-sg (default)<") && svg.contains(">better<"));
}

#[test]
#[ignore = "needs pdflatex: run `make test-report`"]
fn the_latex_tables_fit_a_page() {
    let written = Written::of(&[crowded(60).path()]);
    let document = r"\documentclass{article}\begin{document}
        \input{classic-entries}\par\input{classic-maps}\end{document}";
    fs::write(written.path("tables.tex"), document).unwrap();
    let (mut latex, out) = (Command::new("pdflatex"), env!("CARGO_TARGET_TMPDIR"));
    latex.args(["-halt-on-error", "-output-directory", out, "tables.tex"]);
    let ran = latex.current_dir(written.path("")).output().expect("pdflatex");
    let log = String::from_utf8_lossy(&ran.stdout);
    assert!(ran.status.success() && !log.contains("Overfull"), "{log}");
}
