//! Each odd form that published files take, on small files of our own.

use crate::desk::{Desk, HOOK, Ran, map, scenario};

const ROUND: &str = "0 0 0 2 8.00000000";

#[test]
fn windows_line_ends_and_a_missing_last_one_change_nothing() {
    let windows = |text: String| text.replace('\n', "\r\n").trim_end().to_owned();
    let desk = Desk::new();
    desk.put("a.map", windows(map(HOOK)));
    desk.put("a.map.scen", windows(scenario("a.map", HOOK, &[ROUND, ROUND])));
    desk.run("a.map").ends(0).says_nothing().solves(&[2]);
}

#[test]
fn a_scenario_may_be_named_unlike_its_map_and_be_unsorted() {
    let desk = Desk::new();
    desk.put("a.map", map(HOOK) + "\n");
    desk.put("a-random-1.scen", "version 1\n2 a.map 4 3 0 0 0 2 8\n0 a.map 4 3 0 0 1 0 1\n");
    for input in ["a-random-1.scen", "a.map"] {
        desk.run(input).ends(0).says_nothing().solves(&[2]);
    }
}

#[test]
fn zero_marks_a_query_without_a_path() {
    let desk = Desk::new();
    desk.put_problem("a", "..@.", &["0 0 3 0 0", "0 0 1 0 1"]);
    desk.run("a.map").ends(0).says_nothing().solves(&[2]);
}

#[test]
fn a_scaled_scenario_gets_the_map_of_its_size() {
    let desk = Desk::new();
    desk.put("scenarios/big/a.map.scen", "version 1.0\n0 maps/small/a.map 3 2 0 0 2 1 2.41\n");
    desk.put("maps/small/a.map", map(".."));
    desk.run("scenarios").ends(2).says(&["a.map.scen:2", "must be 3x2", "is 2x1"]);
    desk.put("maps/big/a.map", map(".../..."));
    desk.run("scenarios").ends(0).says(&["maps/big/a.map, whose size matches"]).solves(&[1]);
}

#[test]
fn each_query_of_an_old_scenario_runs_on_its_own_map() {
    let desk = Desk::new();
    desk.put("m/a.map", map(HOOK)).put("m/b.map", map("./@/."));
    desk.put("sound.txt", "2 m/a.map 0 0 0 2 8\n0 m/b.map 0 0 0 2 0\n0 m/a.map 0 0 1 0 1\n");
    desk.run("sound.txt").ends(0).says_nothing().solves(&[2, 1]);
    desk.put("blocked.txt", "2 m/a.map 0 1 0 2 8\n0 m/b.map 0 1 0 2 1\n");
    let blocked = |line| format!("blocked.txt:{line}: the start (0, 1) is blocked");
    desk.run("blocked.txt").ends(2).says(&[&blocked(1), &blocked(2)]);
    desk.put("lost.txt", "version 1.1\n  2 m/c.map 0 0 0 2 8.0   52.0\n");
    desk.run("lost.txt").ends(2).says(&["lost.txt:2: the map `m/c.map` was not found"]);
}

#[test]
fn lengths_under_other_rules_are_named_and_cost_the_entry_nothing() {
    let desk = Desk::new();
    desk.put("a.map", map(HOOK)).put("a.scenario", "3\na.map\t0\t0\t0\t2\t6.82842712\t\n");
    desk.run("a.scenario").ends(0).says(&["allow corner cutting"]).solves(&[1]);
    desk.put_problem("octile", ".../...", &["0 0 2 1 2.41421"]);
    desk.run("octile.map --entry polyanya").ends(0).says(&["are octile lengths"]).solves(&[1]);
    desk.put_problem("straight", ".../...", &["0 0 2 1 2.23607"]);
    desk.run("straight.map").ends(0).says(&["are any-angle lengths"]).solves(&[1]);
    desk.put_problem("bare", HOOK, &["0 0 0 2"]);
    desk.run("bare.map").ends(0).says(&["lengths are missing"]).solves(&[1]);
}

#[test]
fn other_characters_are_blocked_with_one_warning_unless_named_passable() {
    let desk = Desk::new();
    desk.put_problem("a", ".gE./.SS./WWWW", &["0 0 3 0 5"]);
    let both = "a.map --entry sg --entry astar";
    desk.run(both).ends(0).says(&["`E g`", "--passable CHARS"]).solves(&[1, 1]);
    desk.put_problem("b", ".gE./.SS./WWWW", &["1 0 3 0 2"]);
    desk.run("b.map --passable gE").ends(0).says_nothing().solves(&[1]);
}

#[test]
fn a_map_may_have_spaces_and_accents_in_its_path() {
    let desk = Desk::new();
    desk.put("mes cartes/forêt 2.map", map(HOOK));
    desk.put("s/a.scen", scenario("..\\mes cartes\\forêt 2.map", HOOK, &[ROUND]));
    let rows = desk.run("s").ends(0).says_nothing().solves(&[1]).json();
    assert_eq!(rows[0]["map"], "forêt 2");
}

#[test]
fn archives_are_inputs_and_leave_nothing_unpacked() {
    let desk = Desk::new();
    desk.put("a.map", map(HOOK)).put("a.scen", scenario("a.map", HOOK, &[ROUND]));
    let pack = "tar czf maps.tgz a.map && tar czf scen.tgz a.scen && rm a.*";
    Ran::of(desk.program("sh").args(["-c", pack])).ends(0);
    let ran = desk.run("scen.tgz maps.tgz");
    assert_eq!(ran.ends(0).solves(&[1]).json()[0]["scenario"], "scen.tgz/a.scen");
    assert_eq!(desk.list("tmp"), [""; 0]);
}

#[test]
fn what_is_generated_runs_on_its_track_and_replaces_nothing_unasked() {
    let desk = Desk::new();
    desk.subgoal("generate rooms --size 40x30 --queries 9 --out m/a.map").ends(0);
    desk.run("m/a.map").ends(0).says_nothing().solves(&[9]);
    for (track, entry) in [("anyangle", "polyanya"), ("lattice", "lattice-astar")] {
        let line = format!("generate scenario m/a.map --queries 5 --track {track} --out s/{track}");
        desk.subgoal(&line).ends(0);
        desk.run(&format!("s/{track} --entry {entry}")).ends(0).says_nothing().solves(&[5]);
    }
    let before = desk.get("m/a.map");
    desk.subgoal("generate maze --size 9 --out m/a.map").ends(2).says(&["--force"]);
    desk.subgoal("generate scenario m/a.map --out m/a.map --force").ends(2).says(&["map itself"]);
    desk.subgoal("generate random --size 9 --density 1 --out m/a.map --force").ends(2);
    assert_eq!((desk.get("m/a.map"), desk.list("m").len()), (before, 2));
}
