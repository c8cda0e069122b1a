//! Entries whose folder has an `entry.toml`.

use crate::desk::{Desk, Ran, assert_has, column};

const DECLARATION: &str = r#"name = "mine"
command = ["sh", "main.sh", "extra"]
files = ["helper"]

[options]
ENTRY = "sg"
SCALE = 1.0
"#;

/// Holds `mine/`, whose entry notes its options for each build in `builds`.
fn desk() -> Desk {
    let desk = Desk::with_problem();
    let note = r#"[ "$2" != -pre ] || echo "$1 $ENTRY $SCALE" >> "$HERE/builds""#;
    desk.put("mine/main.sh", format!("{note}; shift; exec \"$SUBGOAL\" gppc \"$ENTRY\" \"$@\"\n"));
    desk.put("mine/entry.toml", DECLARATION).put("mine/helper", "one");
    desk
}

#[test]
fn each_setting_of_the_options_is_a_row_with_its_own_index() {
    let desk = desk();
    let mut command =
        desk.command("run a.map --json -q -e exec:mine -e exec:mine/:SCALE=$x,ENTRY=jps");
    let rows =
        Ran::of(command.env("SCALE", "ambient")).ends(0).says_nothing().solves(&[5, 5]).rows();
    assert_eq!(column(&rows, "entry"), ["mine", "mine:SCALE=$x,ENTRY=jps"]);
    assert_eq!(column(&rows, "spec"), ["exec:mine", "exec:mine/:SCALE=$x,ENTRY=jps"]);
    assert_eq!(desk.text("builds"), "extra sg 1.0\nextra jps $x\n");
    assert_eq!(
        desk.subgoal("path a.map 0,0 5,1 -e exec:mine:ENTRY=jps --json").length(),
        Some(6.0)
    );
}

#[test]
fn a_change_to_anything_declared_is_another_build() {
    let desk = desk();
    let builds = || {
        desk.run("a.map -e exec:mine --indexes kept").ends(0).solves(&[5]);
        desk.text("builds").lines().count()
    };
    assert_eq!([builds(), builds()], [1, 1]);
    desk.run("a.map -e exec:mine --indexes kept --out out").ends(0).says_nothing();
    desk.put("mine/helper", "two");
    assert_eq!(builds(), 2);
    desk.put("mine/main.sh", desk.text("mine/main.sh") + "\n");
    assert_eq!(builds(), 3);
    desk.put("mine/entry.toml", DECLARATION.replace("1.0", "2"));
    assert_eq!([builds(), builds()], [4, 4]);
    desk.run("a.map -e exec:mine --out out").ends(2).says(&["another build"]);
}

#[test]
fn each_reuse_of_a_script_that_declares_nothing_is_warned_of() {
    let desk = Desk::with_problem();
    desk.mock("mock", "-run", r#"echo >> "$HERE/runs"; honest "$@""#);
    let run = |more: &str| desk.run(&format!("a.map -e exec:mock --indexes kept {more}")).ends(0);
    run("--out out --repeat 2").says_nothing();
    run("").says(&["reusing the indexes of exec:mock", "--rebuild"]);
    run("--out out --repeat 2").says(&["reusing the finished rows of exec:mock", "--rebuild"]);
    let before = desk.text("runs").len();
    let rows = run("--out out --repeat 2 --rebuild").says_nothing().rows();
    assert!(rows[0]["index_reused"] == false && desk.text("runs").len() >= before + 2);
}

#[test]
fn a_declared_guarantee_is_held_to() {
    let desk = Desk::with_problem();
    // The first query's path is 9 long, where 5 would do.
    let detour = r#"honest "$@" | sed '1s/valid.*/valid 4 0 0 0 2 5 2 5 0 9.00000/'"#;
    let timed = crate::passes::rewritten("NR == 2 { $5 = 9 }");
    desk.mock("mine/run", "-check", &format!("{detour} ;; -run) {timed}"));
    for (guarantee, status) in
        [("optimal", 1), ("within x1.7", 1), ("within x1.8", 0), ("within +4", 0), ("none", 0)]
    {
        desk.put(
            "mine/entry.toml",
            format!("name = 'a'\ncommand = ['run']\nguarantee = '{guarantee}'"),
        );
        let row = desk.run("a.map -e exec:mine").ends(status).rows().remove(0);
        assert_eq!((&row["guarantee"], &row["optimal"]), (&guarantee.into(), &4.into()));
    }
}

#[test]
fn a_declared_track_is_the_runs() {
    let desk = desk();
    desk.put(
        "mine/entry.toml",
        format!("track = 'anyangle'\n{}", DECLARATION.replace("sg", "polyanya")),
    );
    assert_eq!(desk.run("a.map -e exec:mine").ends(0).rows()[0]["track"], "anyangle");
    desk.run("a.map -e exec:mine -e sg")
        .ends(2)
        .says(&["of the anyangle track, not of the classic"]);
}

#[test]
fn entries_that_share_a_name_both_run() {
    let desk = desk();
    desk.put("mine/entry.toml", DECLARATION.replace("mine", "astar"));
    let ran = desk.run("a.map -e exec:mine --baseline astar").ends(0).says(&["also named `astar`"]);
    assert_eq!(column(&ran.rows(), "entry"), ["astar", "exec:mine"]);
}

#[test]
fn a_bad_file_is_an_error_with_its_line() {
    let desk = desk();
    for (good, bad, line, cause) in [
        ("files =", "flies =", 3, "unknown key `flies`"),
        (r#"["helper"]"#, r#"["absent"]"#, 3, "`absent` is not a file"),
        (r#"["sh", "main.sh", "extra"]"#, r#""sh main.sh""#, 2, "expected an array"),
        (r#"["sh", "main.sh", "extra"]"#, "[]", 2, "names no program"),
        (r#""sh""#, r#""./run""#, 2, "`./run`: there is no such program"),
        (r#""sh""#, r#""main.sh""#, 2, "not executable"),
        (r#""mine""#, r#""a:b""#, 1, "no colon"),
        (r#""mine""#, "mine", 1, "quoted"),
        ("\n\n", "\ntrack = 'lattice'\n", 4, "classic, anyangle or dynamic"),
        ("\n\n", "\nguarantee = 'best'\n", 4, "`best` is not a guarantee"),
        ("1.0", "[1]", 7, "the option `SCALE`"),
        ("SCALE", "'A B'", 7, "environment variable"),
        ("name = \"mine\"\n", "", 1, "missing key `name`"),
    ] {
        desk.put("mine/entry.toml", DECLARATION.replace(good, bad));
        let said = desk.run("a.map -e exec:mine").ends(2).stderr;
        assert_has(&said, &format!("mine/entry.toml:{line}: "));
        assert_has(&said, cause);
    }
    desk.put("mine/entry.toml", format!("\u{feff}{}", DECLARATION.replace('\n', "\r\n")));
    for (settings, cause) in [
        ("SKALE=2", "no option `SKALE`; [options] in mine/entry.toml declares ENTRY, SCALE"),
        ("SCALE", "KEY=VALUE"),
        ("SCALE=1,SCALE=2", "set twice"),
    ] {
        desk.run(&format!("a.map -e exec:mine:{settings}")).ends(2).says(&[cause]);
    }
    desk.run("a.map -e exec:mine/main.sh:SCALE=2").ends(2).says(&["options are for a folder"]);
}
