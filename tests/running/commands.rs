//! `entries`, `path`, `inspect` and `demo`, and the manners of the command line.

use std::io;

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has, finish, number};

#[test]
fn entries_are_listed_and_explained() {
    let sandbox = Sandbox::new();
    let entries = sandbox.run("entries --json", 0).rows();
    let table = sandbox.run("entries", 0).out;
    assert_eq!(table.lines().count(), entries.len() + 1);
    let entry = entries.iter().find(|entry| entry["name"] == "ch-sg").unwrap();
    assert_eq!([&entry["track"], &entry["guarantee"]], ["classic", "optimal"]);
    assert_has(&entry["options"], "none|f|cf");
    assert_has(sandbox.run("entries ch-sg", 0).out, "none|f|cf");
}

#[test]
fn path_answers_one_query() {
    let sandbox = Sandbox::new();
    let ask = |query: &str| {
        let answer = sandbox.run(&format!("path a.map {query} --json"), 0).json();
        json!([answer["length"], answer["path"]])
    };
    assert_eq!(ask("0,0 5,1 --svg path.svg"), json!([6.0, [[0, 0], [5, 0], [5, 1]]]));
    assert_has(sandbox.read("path.svg"), "<svg");
    assert_eq!(ask("0,0 2,0 -e sg:cells=all"), json!([2.0, [[0, 0], [1, 0], [2, 0]]]));
    assert_eq!(ask("0,0 4,0 -e polyanya")[0], 4.0);
    assert_eq!(ask("0,0 0,0"), json!([0.0, []]));
    assert_eq!(ask("0,0 7,0"), json!([null, []]));
    assert_eq!(sandbox.run("path a.map 0,0 7,0", 0).out, "no path\n");
    for (query, cause) in [
        ("1,1 0,0", "the start (1, 1) is blocked"),
        ("0,0 -1,0", "the goal (-1, 0)"),
        ("0,0 99999999999,0", "the goal"),
        ("0,0 5", "write the goal as X,Y"),
        ("0,0 5,0 -e exec:mine", "`subgoal run` takes executables"),
    ] {
        assert_has(sandbox.run(&format!("path a.map {query}"), 2).err, cause);
    }
}

#[test]
fn meshes_and_headings_choose_their_track() {
    let sandbox = Sandbox::new();
    let corners = "0 0 2 0 -1\n4 0 2 0 -1\n0 3 2 0 -1";
    sandbox.write("b.mesh", format!("mesh\n2\n3 1\n{corners}\n3 0 1 2 -1 -1 -1\n"));
    assert_eq!(sandbox.run("path b.mesh 0.5,1 2,1 --json", 0).json()["length"], 1.5);
    assert_eq!(sandbox.run("inspect b.mesh --json", 0).json()["track"], "anyangle");
    sandbox.run("generate scenario b.mesh --queries 3", 0);
    assert_eq!(sandbox.rows("b.mesh.scen", 0)[0]["track"], "anyangle");
    assert_eq!(sandbox.run("path a.map 0,0,0 3,0,0 --json", 0).json()["length"], 3.0);
}

#[test]
fn inspect_counts_what_run_counts() {
    let sandbox = Sandbox::new();
    let facts = sandbox.run("inspect a.map -e sg --json --svg graph.svg", 0).json();
    assert_eq!(number(&facts, "vertices"), 4.0, "one subgoal at each corner of the wall");
    assert!(number(&facts, "edges") >= 4.0);
    assert_eq!(facts["index_bytes"], sandbox.rows("a.map -e sg", 0)[0]["index_bytes"]);
    assert_has(sandbox.read("graph.svg"), "<svg");
}

#[test]
fn the_demo_needs_no_files() {
    let sandbox = Sandbox::new();
    let table = sandbox.run("demo --out shown", 0).out;
    for word in ["astar", "ch-sg", "hl-sg", "undominated"] {
        assert_has(&table, word);
    }
    assert!(sandbox.path("shown/report.html").is_file() && sandbox.list("tmp", "").is_empty());
}

#[test]
fn each_command_has_help_with_examples() {
    let sandbox = Sandbox::new();
    let version = format!("subgoal {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(sandbox.run("--version", 0).out, version);
    let help = sandbox.run("--help", 0).out;
    let list = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<&str> = list.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"run"));
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = sandbox.run(&format!("{command} --help"), 0).out;
        assert_has(help.split_once("Examples:").expect(command).1, &format!("subgoal {command}"));
    }
}

#[test]
fn misspellings_get_suggestions() {
    let sandbox = Sandbox::new();
    for (line, suggestion) in [
        ("run a.map -e ch_sg", "did you mean `ch-sg`"),
        ("run a.map -e ch-sg:refnie=f", "did you mean `refine`"),
        ("run a.map -e ch-sg:refine=x", "one of none, f, cf"),
        ("run a.map --smaple 3", "'--sample'"),
        ("gppc polyana -pre a.map none", "did you mean `polyanya`"),
        ("inspcet a.map", "'inspect'"),
    ] {
        assert_has(sandbox.run(line, 2).err, suggestion);
    }
}

#[test]
fn no_color_overrules_a_wish_for_colour() {
    let sandbox = Sandbox::new();
    for (line, status) in [("entries", 0), ("--help", 0), ("path a.map 1,1 0,0", 2)] {
        let is_coloured = |no_color: &str| {
            let mut command = sandbox.command(line);
            let printed =
                finish(command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color), status);
            (printed.out + &printed.err).contains('\x1b')
        };
        assert_eq!([is_coloured(""), is_coloured("1")], [true, false], "{line}");
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let sandbox = Sandbox::new();
    for line in [
        "--help",
        "entries --json",
        "completions bash",
        "path a.map 0,0 5,0",
        "run a.map -e sg --quiet",
        "gppc sg -full a.map a.map.scen",
        "gppc sg -check a.map a.map.scen",
    ] {
        let (_, closed) = io::pipe().unwrap();
        assert_eq!(finish(sandbox.command(line).stdout(closed), 0).err, "", "{line}");
    }
}
