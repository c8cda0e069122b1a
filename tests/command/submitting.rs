//! `subgoal submit exec:DIR`, on sources that need no compiler.

use std::path::PathBuf;

use crate::desk::{Desk, Ran, assert_has};
use crate::passes::rewritten;

/// Holds `mine/`, whose `compile.sh` makes a mock its `run`.
fn sources(flag: &str, script: &str) -> Desk {
    let desk = Desk::new();
    desk.mock("mine/source", flag, &format!("unset GPPC_REDIRECT_OUTPUT; {script}"));
    desk.put("mine/compile.sh", "echo built >> log; cp source run\n").put("mine/apt.txt", "");
    desk
}

fn submit(desk: &Desk) -> Ran {
    desk.subgoal("submit exec:mine")
}

#[test]
fn a_rehearsal_changes_no_file() {
    let desk = sources("none", "true");
    desk.put("mine/log", "mine").put("mine/result.csv", "kept");
    let contents = || {
        Vec::from_iter(
            desk.files("mine", "").into_iter().map(|file: PathBuf| (desk.text(&file), file)),
        )
    };
    let before = contents();
    assert_has(submit(&desk).ends(0).says_nothing().stdout, "Rehearsed");
    desk.subgoal("submit exec:mine --out mine").ends(0);
    desk.put("out/log", "theirs").subgoal("submit exec:mine --out out").ends(0);
    assert_eq!(contents(), before);
    assert_eq!(desk.list("out"), ["apt.txt", "compile.sh", "log", "log.orig", "source"]);
    assert!(desk.files("tmp", "").is_empty());
}

#[test]
fn what_the_server_would_refuse_fails() {
    let on_query = |test: &str| format!(r#"awk '{test} {{ exit 1 }}' "$3" && honest "$@""#);
    for (flag, script, cause) in [
        ("-run", rewritten("NR == 50 { $5 += 1 }"), "differs between passes"),
        ("-run", rewritten("NR > 1 { $7 = 0.5 }"), "nanoseconds"),
        ("-check", on_query("NR > 1 && $5 == $7 && $6 == $8"), "exited with status 1"),
        ("-check", on_query("NR > 1 && $5 != $7 && $9 == 0"), "exited with status 1"),
        (
            "-check",
            r#"honest "$@" | awk 'NR == 2 { $6 = "2 " $1 " " $2 " " $3 " " $4 } 1'"#.into(),
            "(it has no path)",
        ),
    ] {
        submit(&sources(flag, &script)).ends(1).says(&["nothing was written", cause]);
    }
    let desk = sources("none", "true");
    desk.put("mine/run", std::fs::read("/bin/true").unwrap());
    submit(desk.put("mine/compile.sh", "true")).ends(1).says(&["compile.sh left no run"]);
    submit(desk.put("mine/compile.sh", "echo no g++ >&2; exit 3")).ends(1).says(&["no g++"]);
    desk.subgoal("submit exec:tmp").ends(2).says(&["has no compile.sh"]);
}

#[test]
fn printing_and_native_code_are_warned_of() {
    for flag in ["-pre", "-run", "-check"] {
        let said = submit(&sources(flag, r#"printf loading...; honest "$@""#)).ends(0);
        said.says(&["prints to standard output", &format!("under {flag}")]);
    }
    let desk = sources("-run", r#"echo loading >&2; honest "$@""#);
    submit(desk.put("mine/Makefile", "# -march=native\n")).ends(0).says_nothing();
    submit(desk.put("mine/Makefile", "FLAGS = -march=native\n"))
        .ends(0)
        .says(&["Makefile uses -march=native"]);
}

#[test]
fn generate_warns_of_what_a_start_kit_cannot_load() {
    let desk = Desk::new();
    let mut spaced = desk.command("generate rooms --size 32 --queries 5 --out");
    Ran::of(spaced.arg("my map.map")).ends(0).says(&["start-kit cannot load", "one word"]);
    desk.put("b.map", "type octile\nwidth 3\nheight 1\nmap\n...\n");
    desk.subgoal("generate scenario b.map --queries 2").ends(0).says(&["subgoal convert"]);
    let line = "generate random --size 8001x4 --density 0 --queries 2 --track dynamic";
    desk.subgoal(line).ends(0).says(&["at most 8000 cells a side"]);
    desk.subgoal("generate rooms --size 32 --queries 5").ends(0).says_nothing();
}

#[test]
fn new_overwrites_nothing() {
    let desk = Desk::new();
    desk.put("mine/entry.py", "mine");
    desk.subgoal("new mine --language python").ends(2).says(&["mine/entry.py exists"]);
    assert_eq!(desk.list("mine"), ["entry.py"]);
    desk.subgoal("new other --track lattice").ends(2).says(&["no lattice track"]);
    desk.subgoal("new other").ends(0);
    desk.add_problem("a", 1);
    desk.run("a.map -e exec:other").ends(2).says(&["has compile.sh been run?"]);
}
