//! `subgoal gppc` writes what the start-kits write.

use crate::desk::{Desk, Ran, assert_has};

const CHECK_LINES: &str = "\
0 0 5 0 valid 2 0 0 5 0 5.00000
0 0 5 1 valid 3 0 0 5 0 5 1 6.00000
0 1 4 2 valid 3 0 1 0 2 4 2 5.00000
2 2 2 2 valid 0 0.00000
0 0 7 0 valid 0 0.00000
";

#[test]
fn the_classic_calls_give_the_kit_s_outputs() {
    let desk = Desk::with_problem();
    assert_eq!(desk.subgoal("gppc ch-sg -pre a.map none").ends(0).stdout, "");
    assert_eq!(desk.files("index_data", ""), [desk.path("index_data/ch-sg-a")]);
    assert!(!desk.path("result.csv").exists());
    let checked = desk.subgoal("gppc ch-sg -check a.map a.map.scen").ends(0);
    assert_eq!((checked.stdout.as_str(), checked.stderr.as_str()), (CHECK_LINES, ""));

    assert_eq!(desk.subgoal("gppc ch-sg -run a.map a.map.scen").ends(0).stdout, "");
    let results = desk.text("result.csv");
    let lines: Vec<&str> = results.lines().collect();
    let header = "map,scen,experiment_id,path_size,path_length,ref_length,\
                  time_cost,20steps_cost,max_step_time";
    assert_eq!((lines[0], lines.len()), (header, 6));
    let times = lines[2].strip_prefix("a.map,a.map.scen,1,3,6.000000000,6.000000000,").unwrap();
    let times: Vec<u64> = times.split(',').map(|time| time.parse().unwrap()).collect();
    assert_eq!(times, [times[0]; 3]);
}

#[test]
fn the_environment_redirects_output_and_tracks_memory() {
    let desk = Desk::with_problem();
    desk.subgoal("gppc sg -full a.map a.map.scen").ends(0);
    assert!(!desk.path("run.stdout").exists() && !desk.path("run.info").exists());
    let mut command = desk.command("gppc sg -check a.map a.map.scen");
    let printed =
        Ran::of(command.envs([("GPPC_REDIRECT_OUTPUT", ""), ("GPPC_MEMORY_TRACK", "")])).ends(0);
    assert_eq!((printed.stdout.as_str(), desk.text("run.stdout").as_str()), ("", CHECK_LINES));
    assert!(desk.path("run.stderr").exists() && desk.path("run.info").exists());
}

#[test]
fn the_any_angle_kit_always_redirects() {
    let desk = Desk::with_problem();
    assert_eq!(desk.subgoal("gppc polyanya -check a.map a.map.scen").ends(0).stdout, "");
    let ends = "0.000000 0.000000 5.000000 0.000000";
    let first = format!("{ends} valid 2 {ends} 5.00000");
    assert_eq!(desk.text("run.stdout").lines().next(), Some(first.as_str()));
    assert!(desk.path("run.info").exists());
}

#[test]
fn paths_that_overflow_a_batch_are_all_printed() {
    let desk = Desk::with_problem();
    let side = 30_000;
    desk.put("b.map", format!("type octile\nheight 1\nwidth {side}\nmap\n{}", ".".repeat(side)));
    let goals = [3, side - 1, 0, 9000, 9001, 1, 0];
    let lines = goals.map(|goal| format!("0 b.map {side} 1 0 0 {goal} 0 {goal}\n"));
    desk.put("b.scen", format!("version 1\n{}", lines.concat()));
    let printed = desk.subgoal("gppc jps:cells=all -check b.map b.scen").ends(0).stdout;
    let expected = goals.map(|goal| {
        let points = if goal == 0 { 0 } else { goal + 1 };
        let cells: String = (0..points).map(|x| format!("{x} 0 ")).collect();
        format!("0 0 {goal} 0 valid {points} {cells}{goal}.00000\n")
    });
    assert!(printed == expected.concat());
}

#[test]
fn a_bad_call_is_refused() {
    let desk = Desk::with_problem();
    assert_has(desk.subgoal("gppc sg -run a.map").ends(2).stderr, "`-run MAP SCEN`");
    assert_has(desk.subgoal("gppc sg -pre absent.map none").ends(2).stderr, "absent.map");
    assert_has(
        desk.subgoal("gppc lattice-astar -pre a.map none").ends(2).stderr,
        "has no start-kit",
    );
}
