//! Scenarios as other programs write them, and the search for their maps.

use crate::desk::{Desk, HOOK, column, map, scenario};

/// A scenario of version 2 on the hook, whose patch 1 opens a cell.
fn version_2(costs: &str, commands: &str) -> Desk {
    let desk = Desk::new();
    let hook = map(HOOK).replace("type octile", "patch 0");
    desk.put(
        "a.patch",
        format!("type patch\npatches 2\n{hook}patch 1\nheight 1\nwidth 1\nmap\n.\n"),
    );
    let header =
        format!("version 2\nheight 3\nwidth 4\n{costs}\npatch a.patch\ncommands\nP 0 0 0 0\n");
    desk.put("a.scen", header + &commands.replace('/', "\n"));
    desk
}

#[test]
fn a_size_of_zero_is_one_that_was_not_given() {
    let desk = Desk::new();
    desk.put("a.map", map(HOOK)).put("a.scen", "0\ta.map\t0\t0\t0\t0\t0\t2\t8.000\n");
    desk.run("a.scen").ends(0).says_nothing().solves(&[1]);
}

#[test]
fn version_2_needs_neither_our_costs_nor_a_file_of_patches() {
    for (costs, query) in
        [("cost 0", "Q 0 0 0 0 2"), ("", "Q 0 0 0 0 2"), ("cost 1 4c", "Q 0 0 0 0 2 9")]
    {
        version_2(costs, query).run("a.scen").ends(0).solves(&[1]);
    }
    version_2("cost 1 4c", "Q 0 0 0 0 2 8").run("a.scen").says(&["no cost is named `octile`"]);
    let desk = version_2("cost 1 8c-ncc", "Q 0 0 0 0 2 8.000000");
    desk.put("a.patch", map(HOOK)).run("a.scen").ends(0).says_nothing().solves(&[1]);
}

#[test]
fn static_entries_run_a_map_that_never_changes() {
    let query = "Q 0 0 0 0 2 8.00000000 7.16227766";
    let desk = version_2("cost 2 8c-ncc aa-ncc", &format!("{query}/P 0 1 0 0/{query}/P 0 1 0 1"));
    desk.script("kit", r#"exec "$SUBGOAL" gppc sg "$@""#);
    for entries in ["-e hl-sg -e exec:kit", "-e polyanya -e eps"] {
        desk.run(&format!("a.scen {entries}")).ends(0).says_nothing().solves(&[2, 2]);
    }
    let desk = version_2("cost 0", "Q 0 0 0 0 2/P 0 1 0 1/Q 0 0 0 0 2");
    desk.run("a.scen -e sg").ends(2).says(&["a.scen:9", "an entry of the dynamic track"]);
}

#[test]
fn a_blocked_end_of_version_2_may_be_skipped() {
    let desk =
        version_2("cost 1 octile", "Q 0 0 1 0 2 1/P 0 1 0 1/Q 0 0 0 0 2 2.00000/Q 0 0 0 9 9 1");
    desk.run("a.scen").ends(2).says(&["a.scen:8: the start (0, 1) is blocked", "--skip-blocked"]);
    desk.script("kit", r#"exec "$SUBGOAL" gppc dynamic-jps "$@""#);
    let ran = desk.run("a.scen --skip-blocked -e dynamic-sg -e exec:kit").ends(0).solves(&[1, 1]);
    assert_eq!(column(&ran.rows(), "skipped"), [2, 2]);
    assert_eq!(desk.subgoal("path a.scen --query 1 --json").length(), Some(2.0));
}

#[test]
fn the_search_for_a_map_goes_on_past_one_that_does_not_load() {
    let desk = Desk::new();
    desk.put("scenarios/a.scen", scenario("maps/old/a.map", HOOK, &["0 0 0 2 8"]));
    for broken in [map(HOOK).replace("octile", "octile-corner"), map(HOOK).replace("@@@.\n", "")] {
        desk.put("maps/old/a.map", broken).put("new/a.map", map(HOOK));
        desk.run("scenarios/a.scen --maps new")
            .ends(0)
            .says(&["uses new/a.map", "does not load"])
            .solves(&[1]);
        desk.run("scenarios/a.scen").ends(2).says(&["maps/old/a.map:"]);
    }
}

#[test]
fn polygons_that_meet_at_equal_points_are_joined_on_request() {
    let desk = Desk::new();
    let faces = "1 3 1 2 3 0 0 0\n1 3 4 5 6 0 0 0\n";
    desk.put("a.mesh", format!("mesh 3 6 2\n0 0\n4 0\n4 4\n0 0\n4 4\n0 4\n{faces}"));
    let path = |rest: &str| desk.subgoal(&format!("path a.mesh 3,1 1,1.5 --json {rest}"));
    assert_eq!(path("").says(&["along 1 edges", "--join"]).length(), None);
    assert_eq!(path("--join").says_nothing().length(), Some(4.25f64.sqrt()));
}
