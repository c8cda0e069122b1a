//! `entries`, `path`, `inspect`, `anytime` and `demo`, and the manners of the command line.

use std::io;

use serde_json::json;

use crate::desk::{Desk, Ran, assert_has, number};

#[test]
fn entries_are_listed_and_explained() {
    let desk = Desk::with_problem();
    let entries = desk.subgoal("entries --json").ends(0).rows();
    let table = desk.subgoal("entries").ends(0).stdout;
    assert_eq!(table.lines().count(), entries.len() + 1);
    let entry = entries.iter().find(|entry| entry["name"] == "ch-sg").unwrap();
    assert_eq!([&entry["track"], &entry["guarantee"]], ["classic", "optimal"]);
    assert_has(&entry["options"], "none|f|cf");
    assert_has(desk.subgoal("entries ch-sg").ends(0).stdout, "none|f|cf");
}

#[test]
fn path_answers_one_query() {
    let desk = Desk::with_problem();
    let ask = |query: &str| {
        let answer = desk.subgoal(&format!("path a.map {query} --json")).ends(0).json();
        json!([answer["length"], answer["path"]])
    };
    assert_eq!(ask("0,0 5,1 --svg path.svg"), json!([6.0, [[0, 0], [5, 0], [5, 1]]]));
    assert_has(desk.text("path.svg"), "<svg");
    assert_eq!(ask("0,0 2,0 -e sg:cells=all"), json!([2.0, [[0, 0], [1, 0], [2, 0]]]));
    assert_eq!(ask("0,0 4,0 -e polyanya")[0], 4.0);
    assert_eq!(ask("0,0 0,0"), json!([0.0, []]));
    assert_eq!(ask("0,0 7,0"), json!([null, []]));
    assert_eq!(desk.subgoal("path a.map 0,0 7,0").ends(0).stdout, "no path\n");
    for (query, cause) in [
        ("1,1 0,0", "the start (1, 1) is blocked"),
        ("0,0 -1,0", "the goal (-1, 0)"),
        ("0,0 99999999999,0", "the goal"),
        ("0,0 5", "write the goal as X,Y"),
        ("0,0 5,0 -e exec:mine", "exec:mine: No such file"),
    ] {
        assert_has(desk.subgoal(&format!("path a.map {query}")).ends(2).stderr, cause);
    }
}

#[test]
fn meshes_and_headings_choose_their_track() {
    let desk = Desk::with_problem();
    let corners = "0 0 2 0 -1\n4 0 2 0 -1\n0 3 2 0 -1";
    desk.put("b.mesh", format!("mesh\n2\n3 1\n{corners}\n3 0 1 2 -1 -1 -1\n"));
    assert_eq!(desk.subgoal("path b.mesh 0.5,1 2,1 --json").ends(0).json()["length"], 1.5);
    assert_eq!(desk.subgoal("inspect b.mesh --json").ends(0).json()["track"], "anyangle");
    desk.subgoal("generate scenario b.mesh --queries 3").ends(0);
    assert_eq!(desk.run("b.mesh.scen").ends(0).rows()[0]["track"], "anyangle");
    assert_eq!(desk.subgoal("path a.map 0,0,0 3,0,0 --json").ends(0).json()["length"], 3.0);
}

#[test]
fn inspect_counts_what_run_counts() {
    let desk = Desk::with_problem();
    let facts = desk.subgoal("inspect a.map -e sg --json --svg graph.svg").ends(0).json();
    assert_eq!(number(&facts, "vertices"), 4.0, "one subgoal at each corner of the wall");
    assert!(number(&facts, "edges") >= 4.0);
    assert_eq!(facts["index_bytes"], desk.run("a.map -e sg").ends(0).rows()[0]["index_bytes"]);
    assert_has(desk.text("graph.svg"), "<svg");
    desk.subgoal("inspect a.map -e exec:mine").ends(2).says(&["`subgoal run` takes executables"]);
}

#[test]
fn anytime_gives_better_paths_later() {
    let desk = Desk::with_problem();
    desk.subgoal("generate random --size 32 --queries 40 --track anyangle --out b.map").ends(0);
    let rows =
        desk.subgoal("anytime b.map --sample 30 --json --svg b.svg").ends(0).says_nothing().rows();
    let figures = |name| Vec::from_iter(rows.iter().map(|row| number(row, name)));
    assert_eq!(figures("queries"), [30.0; 6]);
    assert!(figures("mean_us").is_sorted() && figures("mean_ratio").iter().rev().is_sorted());
    assert!(figures("mean_ratio")[0] > 1.0 && figures("mean_ratio")[5] == 1.0, "{rows:?}");
    assert_has(desk.text("b.svg"), ">within 5%<");
    assert_has(desk.subgoal("anytime b.map").ends(0).stdout, "proven shortest");

    desk.put_problem("c", ".@.", &["0 0 2 0 0"]);
    desk.subgoal("anytime c.map").ends(2).says(&["no query has a path"]);
    desk.subgoal("anytime absent.scen").ends(2).says(&["absent.scen"]);
}

#[test]
fn the_demo_needs_no_files() {
    let desk = Desk::with_problem();
    let table =
        desk.subgoal("demo").ends(0).says(&["open subgoal-results/demo-1/report.html"]).stdout;
    for word in ["astar", "ch-sg", "hl-sg", "undominated"] {
        assert_has(&table, word);
    }
    assert_has(desk.text("subgoal-results/demo-1/report.html"), "hl-sg (default)");
    desk.subgoal("demo --out shown").ends(0);
    assert!(desk.path("shown/report.html").is_file() && desk.files("tmp", "").is_empty());
}

#[test]
fn each_command_has_help_with_examples() {
    let desk = Desk::with_problem();
    let version = format!("subgoal {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(desk.subgoal("--version").ends(0).stdout, version);
    let help = desk.subgoal("--help").ends(0).stdout;
    let list = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<&str> = list.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"run"));
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = desk.subgoal(&format!("{command} --help")).ends(0).stdout;
        assert_has(help.split_once("Examples:").expect(command).1, &format!("subgoal {command}"));
    }
}

#[test]
fn misspellings_get_suggestions() {
    let desk = Desk::with_problem();
    for (line, suggestion) in [
        ("run a.map -e ch_sg", "did you mean `ch-sg`"),
        ("run a.map -e ch-sg:refnie=f", "did you mean `refine`"),
        ("run a.map -e ch-sg:refine=x", "one of none, f, cf"),
        ("run a.map --smaple 3", "'--sample'"),
        ("gppc polyana -pre a.map none", "did you mean `polyanya`"),
        ("inspcet a.map", "'inspect'"),
    ] {
        assert_has(desk.subgoal(line).ends(2).stderr, suggestion);
    }
}

#[test]
fn no_color_overrules_a_wish_for_colour() {
    let desk = Desk::with_problem();
    for (line, status) in [("entries", 0), ("--help", 0), ("path a.map 1,1 0,0", 2)] {
        let is_coloured = |no_color: &str| {
            let mut command = desk.command(line);
            let printed =
                Ran::of(command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color)).ends(status);
            (printed.stdout + &printed.stderr).contains('\x1b')
        };
        assert_eq!([is_coloured(""), is_coloured("1")], [true, false], "{line}");
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let desk = Desk::with_problem();
    for line in [
        "--help",
        "entries --json",
        "completions bash",
        "path a.map 0,0 5,0 --json",
        "run a.map -e sg --quiet",
        "gppc sg -full a.map a.map.scen",
        "gppc sg -check a.map a.map.scen",
    ] {
        let (_, closed) = io::pipe().unwrap();
        assert_eq!(Ran::of(desk.command(line).stdout(closed)).ends(0).stderr, "", "{line}");
    }
    let (_, closed) = io::pipe().unwrap();
    let said = Ran::of(desk.command("path a.map 0,0 5,0").stdout(closed)).ends(0).stderr;
    assert!(said.starts_with("note: time ") && said.lines().count() == 1, "{said}");
}
