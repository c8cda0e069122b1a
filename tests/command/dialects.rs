//! Published files in odd forms, from the folder that `make test-dialects DATA=FOLDER` names.

use std::{env, fs};

use crate::desk::Desk;

fn desk() -> Desk {
    let data = env::var_os("DATA").expect("DATA names the folder of dialects");
    let desk = Desk::new();
    for item in fs::read_dir(fs::canonicalize(data).unwrap()).unwrap().map(Result::unwrap) {
        std::os::unix::fs::symlink(item.path(), desk.path("").join(item.file_name())).unwrap();
    }
    desk
}

#[test]
#[ignore = "needs published files"]
fn sound_scenarios_are_answered_optimally() {
    for (input, queries) in [
        ("street/Berlin_0_256.map", 930),
        ("mapf/den520d-random-1.scen", 1000),
        ("unreachable/rmtst01.map.scen", 470),
    ] {
        desk().run(input).ends(0).says_nothing().solves(&[queries]);
    }
}

#[test]
#[ignore = "needs published files"]
fn a_scaled_scenario_gets_the_map_of_its_size() {
    let (desk, scenario) = (desk(), "scaled/scenarios/bg512/AR0011SR.map.scen");
    let ran = desk.run(scenario).ends(0).solves(&[1280]);
    ran.says(&["warning", "maps/bg512/AR0011SR.map, whose size matches"]);

    let lonely = Desk::new();
    lonely.put("a.scen", desk.get(scenario));
    lonely.put("maps/bgmaps/AR0011SR.map", desk.get("scaled/maps/bgmaps/AR0011SR.map"));
    lonely.run("a.scen").ends(2).says(&["must be 512x512", "is 216x224"]);
}

#[test]
#[ignore = "needs published files"]
fn old_scenarios_are_read_by_their_own_columns() {
    let run = |name| desk().run(&format!("old-scenarios/{name}"));
    let blocked =
        [1, 2, 3, 4].map(|line| format!("mts1.txt:{line}: the start (25, 15) is blocked"));
    run("mts1.txt").ends(2).says(&blocked.each_ref().map(String::as_str));
    run("adaptive-depth-2.map.scenario").ends(0).says(&["allow corner cutting"]).solves(&[100]);
    run("mts5_aStar.txt")
        .ends(2)
        .says(&[":2: the map `maps/wc3maps/darkforest.map` was not found"]);
}

#[test]
#[ignore = "needs published files"]
fn odd_maps_load_or_are_refused_by_name() {
    let desk = desk();
    let inspect = |rest: &str| desk.subgoal(&format!("inspect --json odd-maps/{rest}"));
    assert_eq!(inspect("empty_64.map").ends(0).says_nothing().json()["height"], 64);
    inspect("adrenaline.map").ends(2).says(&["adrenaline.map:1", "`octile-corner`"]);
    for (map, listed) in [("level10.map", "g s t"), ("warehouse_long_corridor_large.map", "E")] {
        inspect(map).ends(0).says(&["warning", &format!("`{listed}`"), "--passable CHARS"]);
        inspect(&format!("{map} --passable {}", listed.replace(' ', ""))).ends(0).says_nothing();
    }

    let pacman = String::from_utf8(desk.get("odd-maps/pacman.map")).unwrap();
    let stay_on = |terrain| {
        let mut rows = pacman.lines().skip(4).enumerate();
        let (x, y) = rows.find_map(|(y, row)| Some((row.find(terrain)?, y))).unwrap();
        desk.subgoal(&format!("path odd-maps/pacman.map {x},{y} {x},{y} --json"))
    };
    assert_eq!(stay_on('S').says_nothing().length(), Some(0.0));
    stay_on('W').ends(2).says(&["is blocked"]);
}
