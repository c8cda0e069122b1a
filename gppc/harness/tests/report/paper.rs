//! What a paper takes from a report: families, intervals and figures.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use subgoal_harness::report::{Choices, Report};
use subgoal_harness::results::{Row, Status};
use tempfile::{TempDir, tempdir};

use crate::comparing::report_of;
use crate::runs::{AWKWARD, Outcome, Written, add_crowd, folder};

/// On the maps in `sc1`, `new` is 2, 4 and 8 times as fast as `base`. On that in `wc3`, `base` crashed.
fn two_folders() -> TempDir {
    let dir = tempdir().unwrap();
    let run = folder(dir.path(), |manifest| manifest.entries = vec!["new".into(), "base".into()]);
    for (place, map, micros) in
        [("sc1", "Aurora", 2.0), ("sc1", "Enigma", 4.0), ("sc1", "Isle", 8.0), ("wc3", "duel", 0.0)]
    {
        let put = |row: &mut Row| row.map_file = format!("{place}/{map}.map");
        let status = if micros == 0.0 { Status::Crashed } else { Status::Ok };
        Outcome::new("new", map, &[1.0]).add_changed(&run, put, |_| {});
        Outcome { status, ..Outcome::new("base", map, &[micros]) }.add_changed(&run, put, |_| {});
    }
    dir
}

fn over(baseline: &str) -> Choices {
    Choices { baselines: vec![baseline.into()], ..Choices::default() }
}

#[test]
fn families_have_speed_ups_over_one_baseline_with_intervals() {
    let written = Written::with(&[two_folders().path()], &over("base"));
    let rows = written.fields("classic-families.csv", "family,entry,maps,speed_up");
    assert_eq!(rows, ["sc1,new,3,4", "sc1,base,3,1", "wc3,new,1,", "wc3,base,0,"]);
    // The logarithms to base 2 are 1, 2 and 3, and t is 4.303 at two degrees of freedom.
    let ends = ["speed_up_low", "speed_up_high"]
        .map(|key| written.column(key)["new"].parse::<f64>().unwrap());
    for (end, sign) in ends.into_iter().zip([-1.0, 1.0]) {
        assert!((end.log2() - 2.0 - sign * 4.303 / 3f64.sqrt()).abs() < 1e-3, "{end}");
    }
    for text in [
        written.text("classic-families.md"),
        written.text("report.html"),
        written.report.speed_ups(),
    ] {
        assert!(text.contains("4.00× (0.715–22.4)"), "{text}");
    }
    assert!(written.text("classic-families.tex").contains(r"4.00$\times$ (0.715--22.4)"));
}

#[test]
fn on_one_map_the_interval_is_across_paired_queries() {
    let interval = |new: &[f64]| {
        let base = Outcome::new("base", "a", &[2.0, 20.0, 200.0]);
        let written = report_of(&[base, Outcome::new("new", "a", new)]);
        written.fields("classic-entries.csv", "speed_up_low,speed_up,speed_up_high").remove(0)
    };
    assert_eq!(interval(&[1.0, 10.0, 100.0]), "2,2,2");
    let ends =
        Vec::from_iter(interval(&[10.0, 1.0, 100.0]).split(',').map(|n| n.parse::<f64>().unwrap()));
    assert!(ends[0] < 1.5 && ends[1] == 2.0 && ends[2] > 3.0, "{ends:?}");
}

#[test]
fn the_user_names_families_and_is_told_of_names_that_match_nothing() {
    let dir = two_folders();
    let families = ["odd=Isle", "odd=wc3/*", "none=x*"].map(|rule| rule.parse().unwrap()).into();
    let written = Written::with(&[dir.path()], &Choices { families, ..Choices::default() });
    assert_eq!(
        written.fields("classic-families.csv", "family,solved"),
        ["odd,2", "odd,1", "sc1,2", "sc1,2"]
    );
    assert!(written.warns("no map matches the pattern x* of the family none"));
    let refusal = Report::read_with(&[dir.path().into()], &over("bass")).err().unwrap().to_string();
    assert!(refusal.ends_with("times of bass; the entries with times are: new, base"), "{refusal}");
}

/// The numbers in the data of the first path that follows `marker`.
fn path_after(svg: &str, marker: &str) -> Vec<f64> {
    let data = svg.split_once(marker).unwrap().1.split_once(" d=\"").unwrap().1;
    let data = data.split_once('"').unwrap().0.replace("h.1", "");
    data.split(['M', ' ']).filter_map(|number| number.parse().ok()).collect()
}

#[test]
fn the_cactus_and_the_scatter_put_queries_where_they_belong() {
    let written = report_of(&[
        Outcome::new("base", "a", &[100.0, 1.0, 10.0, 10.0]),
        Outcome::new("new", "a", &[1.0, 100.0, 1.0, 1.0]),
    ]);
    let [x1, y1, x3, y3, x4, y4] =
        path_after(&written.text("classic-cactus.svg"), "<title>base<")[..]
    else {
        panic!("not three points")
    };
    assert!(
        ((x3 - x1) / (x4 - x3) - 2.0).abs() < 0.01 && ((y1 - y3) / (y3 - y4) - 1.0).abs() < 0.01
    );

    let svg = written.text("classic-scatter.svg");
    assert!(svg.contains("new is faster: 75% of the queries"));
    // The two queries that share a spot are darker, and so come in a later path.
    let [left, top, right, bottom] = path_after(&svg, "class=\"queries\"")[..] else { panic!() };
    assert!(left < right && top < bottom);
    let shared = path_after(svg.split_once("class=\"queries\"").unwrap().1, "class=\"queries\"");
    assert!((shared[0] - (left + right) / 2.0).abs() <= 2.0 && shared[1] == bottom);
}

#[test]
fn lines_differ_without_colour_and_keep_their_look_from_plot_to_plot() {
    let names = Vec::from_iter((0..40).map(|number| format!("exec:e{number}")));
    let outcome = |(micros, name)| Outcome {
        index_bytes: 0,
        ..Outcome::new(name, "a", &[f64::from(micros), 50.0])
    };
    let written =
        report_of(&Vec::from_iter((1..).zip(names.iter().map(String::as_str)).map(outcome)));
    let looks = ["classic-length.svg", "classic-cactus.svg"].map(|file| {
        let svg = written.text(file);
        let look = |group: &str| {
            let dashes = group.split_once("dasharray=\"").unwrap().1.split_once('"').unwrap().0;
            let marker = group.split_once("</g>").unwrap().0.rsplit_once(" d=\"M").unwrap().1;
            let shape = marker[marker.find('m').unwrap()..].split(['M', '"']).next().unwrap();
            (dashes.to_owned(), shape.to_owned(), marker.contains("#fff"))
        };
        Vec::from_iter(svg.split("entry curve").skip(1).map(look))
    });
    assert_eq!(looks[0], looks[1]);
    assert_eq!(BTreeSet::from_iter(&looks[0]).len(), 40);
}

#[test]
fn every_marker_of_a_crowded_frontier_has_a_name_or_a_number_in_the_key() {
    let dir = tempdir().unwrap();
    add_crowd(&folder(dir.path(), |_| {}), "a", 2);
    let written = Written::of(&[dir.path()]);
    let svg = written.text("classic-index.svg");
    for entry in written.column("status").keys().filter(|entry| !entry.starts_with("exec:")) {
        let numbered = (1..=8)
            .any(|n| svg.contains(&format!(">{n}: {entry}<")) && svg.contains(&format!(">{n}<")));
        assert_ne!(numbered, svg.contains(&format!(">{entry}</text>")), "{entry}");
    }
}

fn output(program: &str, arguments: &[&str], written: &Written) -> String {
    let ran = Command::new(program)
        .args(arguments)
        .current_dir(written.path(""))
        .output()
        .expect(program);
    let said = String::from_utf8_lossy(&ran.stdout).into_owned();
    assert!(ran.status.success(), "{said}");
    said
}

#[test]
#[ignore = "needs pdflatex, pdftotext and Liberation Sans: run `make test-report`"]
fn the_pdfs_have_text_but_no_title_and_fit_a_column() {
    let dir = tempdir().unwrap();
    let run = folder(dir.path(), |manifest| manifest.entries = vec!["astar".into()]);
    for map in ["maze-1", "maze-2", "orz100d"] {
        add_crowd(&run, map, 200);
        for entry in [AWKWARD, "ε-\u{10fffd}é"] {
            let count = |query: &mut subgoal_harness::results::QueryRow| {
                query.counters = vec![(entry.into(), 1.0)]
            };
            Outcome::new(entry, map, &[30.0; 200]).add_changed(&run, |_| {}, count);
        }
    }
    let written = Written::of(&[dir.path()]);
    let warnings = written.report.write_pdfs(&written.path("")).unwrap();
    assert!(matches!(&warnings[..], [only] if only.contains('\u{10fffd}')), "{warnings:?}");
    let mut document = r"\documentclass[twocolumn]{article}\usepackage{graphicx}
        \setlength{\textwidth}{7in}\setlength{\columnsep}{.375in}\setlength{\oddsidemargin}{-.25in}
        \begin{document}\onecolumn\input{classic-families}\par\input{classic-counters}\twocolumn"
        .to_owned();
    for plot in
        ["index", "memory", "preprocessing", "quality", "length", "cactus", "expansions", "scatter"]
    {
        let text = output("pdftotext", &[&format!("classic-{plot}.pdf"), "-"], &written);
        assert!(text.contains("peer") || text.contains("ch-sg"), "{plot}: {text}");
        assert!(!text.contains("against") && !text.contains("Classic"), "{plot}: {text}");
        document += &format!("\\noindent\\includegraphics{{classic-{plot}}}\\par\\vfill\n");
    }
    fs::write(written.path("paper.tex"), document + r"\end{document}").unwrap();
    let arguments =
        ["-halt-on-error", "-output-directory", env!("CARGO_TARGET_TMPDIR"), "paper.tex"];
    let log = output("pdflatex", &arguments, &written);
    assert!(!log.contains("Overfull"), "{log}");

    written.report.write(&written.path("")).unwrap();
    assert!(!written.path("classic-index.pdf").exists());
}
