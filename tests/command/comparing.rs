//! `subgoal compare`, and the options of `subgoal report`.

use crate::desk::{Desk, Ran, assert_has};

/// Makes `name` an entry that claims to take so many microseconds on each query.
fn add_entry(desk: &Desk, name: &str, micros: &str) {
    let claim = format!(r#"NR > 1 {{ $7 = $8 = $9 = 1000 * ({micros}) }} 1"#);
    let script = format!(
        "honest \"$@\" && awk -F, -v OFS=, '{claim}' result.csv > new && mv new result.csv"
    );
    desk.mock(name, "-run", &script);
}

#[test]
fn the_guard_fails_on_a_loss_past_the_limit_and_refuses_single_passes() {
    let desk = Desk::with_problem();
    for (out, micros, passes) in [("old", "100", 2), ("new", "150", 2), ("once", "150", 1)] {
        add_entry(&desk, "mine", micros);
        desk.run(&format!("a.map -e exec:mine --repeat {passes} --out {out}")).ends(0);
    }
    let said = desk.subgoal("compare old new").ends(0).stdout;
    assert_has(&said, "exec:mine: slower. Time +50.0% (+50.0% to +50.0%), allowing 10%");
    assert!(said.lines().all(|line| line.chars().count() <= 80), "{said}");
    desk.subgoal("compare old new --fail-slower 40%").ends(1).says(&["slower by more than 40%"]);
    desk.subgoal("compare old new --fail-slower 60").ends(0);
    desk.subgoal("compare old new --fail-slower 40 --drift 70")
        .ends(0)
        .says(&["not past the noise"]);
    let gain = desk.subgoal("compare new old --fail-slower 0 --json").ends(0).json();
    assert_eq!(
        (&gain[0]["verdict"], &gain[0]["maps"]["a"]["time_us"]["new"]),
        (&"faster".into(), &100.0.into())
    );

    assert_has(
        desk.subgoal("compare old once").ends(0).stdout,
        "time +50.0%, but a side was timed once",
    );
    desk.subgoal("compare old once --fail-slower 10").ends(2).says(&["--repeat 5"]);
    desk.subgoal("compare old new --fail-slower NaN").ends(2).says(&["give a percentage"]);
    desk.subgoal("compare old tmp").ends(2).says(&["tmp is no result folder"]);

    desk.subgoal("report old new").ends(0).says(&["the builds of exec:mine differ"]);
    desk.mock("mine", "-run", "exit 1");
    desk.run("a.map -e exec:mine --out dead").ends(1);
    desk.subgoal("compare old dead").ends(1).says(&["exec:mine: crashed on a"]);
}

#[test]
fn a_map_with_two_scenarios_counts_once_and_its_namesake_apart() {
    let desk = Desk::new();
    desk.put_problem("small/a", "....", &["0 0 1 0 1"]).put_problem(
        "large/a",
        "......",
        &["0 0 5 0 5"],
    );
    desk.put("small/a-2.scen", crate::desk::scenario("a.map", "....", &["1 0 2 0 1"]));
    add_entry(&desk, "base", "100 * ($6 > 2 ? 16 : 1)");
    add_entry(&desk, "mine", "100");
    let said =
        desk.subgoal("run small large -e exec:mine --baseline exec:base --out out").ends(0).stdout;
    assert_eq!(said.matches("4.00×").count(), 2, "{said}");
    for words in ["2 maps, 3 scenarios", "2 of 2", "a (large/a.map)"] {
        assert_has(&said, words);
    }
    let said = desk
        .subgoal("report out --baseline mine --family wide=large/* --scatter base mine")
        .ends(0)
        .stdout;
    assert_has(&said, "0.250×");
    let families = desk.table("out/classic-families.csv");
    assert_eq!(
        Vec::from_iter(families.iter().map(|row| &row["family"])),
        ["small", "small", "wide", "wide"]
    );
    assert_has(desk.text("out/classic-scatter.svg"), "mine is faster: 33.3%");
    desk.subgoal("report out --family wide").ends(2).says(&["NAME=PATTERN, such as"]);
}

#[test]
#[cfg(target_os = "linux")]
fn without_fonts_there_is_an_error_and_no_pdf() {
    let desk = Desk::with_problem();
    desk.put("fonts.conf", "<fontconfig><dir>tmp</dir></fontconfig>")
        .run("a.map --out out")
        .ends(0);
    let mut report = desk.command("report out --pdf");
    Ran::of(report.env("FONTCONFIG_FILE", desk.path("fonts.conf"))).ends(2).says(&["no font"]);
    assert!(desk.files("out", ".pdf").is_empty() && desk.path("out/report.html").is_file());
}
