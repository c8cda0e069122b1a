//! Maps on which a whole index would cost too much, and what the user is told.

use serde_json::Value;

use crate::desk::{Desk, Ran, map, number};

fn noise(side: usize, density: f64, rest: &str) -> Desk {
    let desk = Desk::new();
    let line = format!("generate random --size {side} --density {density} --out a.map {rest}");
    desk.subgoal(&line).ends(0);
    desk
}

fn inspect(desk: &Desk, entry: &str) -> Value {
    desk.subgoal(&format!("inspect a.map --entry {entry} --json")).ends(0).json()
}

/// The megabytes that a refusal names after `words`.
fn named_figure(desk: &Desk, entry: &str, words: &str) -> f64 {
    let refusal = desk.command(&format!("inspect a.map --entry {entry}")).output().unwrap().stderr;
    let refusal = String::from_utf8(refusal).unwrap();
    refusal.split_once(words).expect(&refusal).1.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn a_vast_and_sparse_map_gets_a_small_index_unless_the_effort_is_full() {
    let desk = Desk::new();
    let row = |y: usize| match y {
        1000..2000 => [".".repeat(1000), "@".repeat(900), ".".repeat(1000)].concat(),
        _ => ".".repeat(2900),
    };
    desk.put("a.map", map(&Vec::from_iter((0..2900).map(row)).join("/")));
    let [bounded, full] = ["ch-sg", "ch-sg:effort=full"].map(|entry| inspect(&desk, entry));
    assert_eq!(bounded["vertices_left_without_hierarchy"], 4);
    assert!(full["vertices_left_without_hierarchy"].is_null());
    assert!(number(&bounded, "index_bytes") < number(&full, "index_bytes") / 4.0);
    let length = desk.subgoal("path a.map 999,1500 1900,1500 --entry hl-sg --json").length();
    assert_eq!(length, Some(500.0 + 901.0 + 500.0));
}

#[test]
fn the_least_budget_leaves_out_the_hierarchy_and_keeps_the_paths() {
    let desk = noise(96, 0.05, "--queries 60");
    let least = named_figure(&desk, "hl-sg:budget=0", "the minimum for this map is ");
    let facts = inspect(&desk, &format!("hl-sg:budget={least}"));
    assert_eq!(facts["vertices_left_without_hierarchy"], facts["vertices"]);
    assert!(number(&facts, "index_bytes") <= least * 1e6);
    desk.run(&format!("a.map --entry hl-sg:budget={least}")).solves(&[60]);
}

#[test]
fn a_budget_with_room_for_few_labels_searches_as_ch_sg_does() {
    let desk = noise(96, 0.3, "--queries 60");
    let megabytes = number(&inspect(&desk, "ch-sg"), "index_bytes") / 1e6;
    let expansions = |entry: &str, out: usize| {
        let ran = desk.run(&format!("a.map --entry {entry} --profile --out {out}"));
        number(&ran.ends(0).rows()[0], "expansions")
    };
    let of_ch_sg = expansions("ch-sg", 0);
    for (out, times) in [(1, 1.01), (2, 1.08)] {
        assert_eq!(expansions(&format!("hl-sg:budget={}", times * megabytes), out), of_ch_sg);
    }
    assert!(expansions(&format!("hl-sg:budget={}", 2.0 * megabytes), 3) < of_ch_sg);
}

#[test]
fn one_vast_obstacle_gets_the_bare_graph() {
    let (desk, side) = (Desk::new(), 2048);
    let is_free = |x: i32, y: i32| (x - side / 2).pow(2) + (y - side / 2).pow(2) > 800 * 800;
    let row = |y| String::from_iter((0..side).map(|x| if is_free(x, y) { '.' } else { '@' }));
    desk.put("a.map", map(&Vec::from_iter((0..side).map(row)).join("/")));
    let facts = inspect(&desk, "hl-sg");
    assert_eq!(facts["vertices_left_without_hierarchy"], facts["vertices"]);
    assert!(number(&facts, "index_bytes") < 5e6);
}

#[test]
fn the_least_memory_leaves_out_the_labels_and_keeps_the_paths() {
    let desk = noise(48, 0.05, "--queries 40 --track anyangle");
    let least = named_figure(&desk, "hl-vg:memory=0.001", "the mesh alone takes ");
    let facts = inspect(&desk, &format!("hl-vg:memory={least}"));
    assert_eq!(facts["corners_left_without_labels"], facts["corners"]);
    desk.run(&format!("a.map --entry hl-vg:memory={least}")).solves(&[40]);
    let line = format!("inspect a.map --entry hl-vg:memory={least},effort=full");
    desk.subgoal(&line).ends(2).says(&["the labels need more"]);
}

#[test]
fn open_noise_gets_no_labels_and_a_quadratic_entry_warns_first() {
    let desk = noise(640, 0.01, "--queries 0");
    assert!(number(&inspect(&desk, "hl-vg"), "corners_left_without_labels") > 10_000.0);
    desk.put("a.scen", "version 1\n0 a.map 640 640 0 0 0 0 0\n");
    for (entry, quicker) in [("eps", "hl-vg"), ("ch", "ch-sg"), ("ch-jp", "ch-sg")] {
        let line = format!("run a.scen --entry {entry} --time-limit 4 --out {entry}");
        desk.subgoal(&line)
            .ends(1)
            .says(&["processor seconds", &format!("`{quicker}` builds sooner")]);
    }
}

#[test]
fn one_query_builds_no_index_unless_one_is_named() {
    let desk = Desk::new();
    desk.put("a.map", map("..../..../...."));
    for (rest, entry) in [
        ("0,0 3,2", "jps"),
        ("0,0 3,2 --track anyangle", "polyanya"),
        ("0,0,0 3,0,0", "lattice-astar"),
        ("0,0 3,2 --index a.index", "hl-sg"),
        ("0,0 3,2 --index b.index --entry tree-sg", "tree-sg"),
        ("0,0 3,2 --index b.index", "tree-sg"),
    ] {
        assert_eq!(desk.subgoal(&format!("path a.map {rest} --json")).json()["entry"], entry);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_the_system_refuses_ends_in_a_message() {
    let desk = noise(4096, 0.0, "--queries 0");
    let script = "ulimit -v 400000; exec \"$0\" path a.map 9,9,0 99,9,0";
    let mut shell = desk.program("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_subgoal")]).env("MALLOC_ARENA_MAX", "1");
    Ran::of(&mut shell).ends(2).says(&["out of memory", "raise the limit"]);
}
