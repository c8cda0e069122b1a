//! `subgoal gppc` writes what the start-kits write.

use crate::sandbox::{Sandbox, assert_has, finish};

const CHECK_LINES: &str = "\
0 0 5 0 valid 2 0 0 5 0 5.00000
0 0 5 1 valid 3 0 0 5 0 5 1 6.00000
0 1 4 2 valid 3 0 1 0 2 4 2 5.00000
2 2 2 2 valid 0 0.00000
0 0 7 0 valid 0 0.00000
";

#[test]
fn the_classic_calls_give_the_kit_s_outputs() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("gppc ch-sg -pre a.map none", 0).out, "");
    assert_eq!(sandbox.list("index_data", ""), [sandbox.path("index_data/ch-sg-a")]);
    assert!(!sandbox.path("result.csv").exists());
    let checked = sandbox.run("gppc ch-sg -check a.map a.map.scen", 0);
    assert_eq!((checked.out.as_str(), checked.err.as_str()), (CHECK_LINES, ""));

    assert_eq!(sandbox.run("gppc ch-sg -run a.map a.map.scen", 0).out, "");
    let results = sandbox.read("result.csv");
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
    let sandbox = Sandbox::new();
    sandbox.run("gppc sg -full a.map a.map.scen", 0);
    assert!(!sandbox.path("run.stdout").exists() && !sandbox.path("run.info").exists());
    let mut command = sandbox.command("gppc sg -check a.map a.map.scen");
    let printed =
        finish(command.envs([("GPPC_REDIRECT_OUTPUT", ""), ("GPPC_MEMORY_TRACK", "")]), 0);
    assert_eq!((printed.out.as_str(), sandbox.read("run.stdout").as_str()), ("", CHECK_LINES));
    assert!(sandbox.path("run.stderr").exists() && sandbox.path("run.info").exists());
}

#[test]
fn the_any_angle_kit_always_redirects() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("gppc polyanya -check a.map a.map.scen", 0).out, "");
    let ends = "0.000000 0.000000 5.000000 0.000000";
    let first = format!("{ends} valid 2 {ends} 5.00000");
    assert_eq!(sandbox.read("run.stdout").lines().next(), Some(first.as_str()));
    assert!(sandbox.path("run.info").exists());
}

#[test]
fn paths_that_overflow_a_batch_are_all_printed() {
    let sandbox = Sandbox::new();
    let side = 30_000;
    sandbox
        .write("b.map", format!("type octile\nheight 1\nwidth {side}\nmap\n{}", ".".repeat(side)));
    let goals = [3, side - 1, 0, 9000, 9001, 1, 0];
    let lines = goals.map(|goal| format!("0 b.map {side} 1 0 0 {goal} 0 {goal}\n"));
    sandbox.write("b.scen", format!("version 1\n{}", lines.concat()));
    let printed = sandbox.run("gppc jps:cells=all -check b.map b.scen", 0).out;
    let expected = goals.map(|goal| {
        let points = if goal == 0 { 0 } else { goal + 1 };
        let cells: String = (0..points).map(|x| format!("{x} 0 ")).collect();
        format!("0 0 {goal} 0 valid {points} {cells}{goal}.00000\n")
    });
    assert!(printed == expected.concat());
}

#[test]
fn a_bad_call_is_refused() {
    let sandbox = Sandbox::new();
    assert_has(sandbox.run("gppc sg -run a.map", 2).err, "`-run MAP SCEN`");
    assert_has(sandbox.run("gppc sg -pre absent.map none", 2).err, "absent.map");
    assert_has(sandbox.run("gppc lattice-astar -pre a.map none", 2).err, "has no start-kit");
}
