//! Scenarios whose map changes: reading, sampling, judging and generating them.

use gppc::formats::{Replay, Scenario};
use gppc::{Classic, Dynamic, GridMap, Guarantee, MapOptions, Track};
use subgoal_harness::generate::{ChangeRate, Kind, Recipe, changing_scenario};
use subgoal_harness::judge::{Answer, Fault, Judge};

use crate::archives::zip;
use crate::support::*;

const ROOT_2: f64 = std::f64::consts::SQRT_2;

/// The map as each query finds it.
fn maps(first: &GridMap, scenario: &Scenario<Dynamic>) -> Vec<GridMap> {
    let mut replay = Replay::<Dynamic>::new(first, scenario.changes());
    (0..scenario.queries().len()).map(|query| replay.map_at(query).clone()).collect()
}

fn door_maps() -> [GridMap; 5] {
    let (shut, breached) = ("..../@@@@/....", ".@../..@@/....");
    ["..../@@@./....", shut, shut, breached, breached].map(grid)
}

#[track_caller]
fn assert_is_door(scenario: impl AsRef<[u8]>, patches: impl AsRef<[u8]>) {
    let (map, scenario) = parse_changing(scenario, patches).unwrap();
    assert_eq!(maps(&map, &scenario), door_maps());
    let lengths: Vec<_> = scenario.queries().iter().map(|query| query.length.unwrap()).collect();
    assert_eq!(lengths, [8.0, 0.0, 0.0, 2.4142135623731, 0.0]);
    assert_eq!(
        scenario.changes().placements.len(),
        3,
        "those between the first query and the last"
    );
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let [scenario, patches] = DOOR;
    as_saved(scenario).iter().for_each(|saved| assert_is_door(saved, patches));
    as_saved(patches).iter().for_each(|saved| assert_is_door(scenario, saved));
    assert_is_door(scenario.replace('\n', " "), patches.replace('\n', " "));
    assert_is_door(scenario.replace(' ', ","), patches.replace("@T@.", "@ T @ ."));
    assert_is_door(scenario.replace(' ', ";").replace("2.4", "2,4"), patches);
    assert_is_door(format!("# mine\n{}", scenario.to_uppercase()), format!("{patches}the end"));
    assert_is_door(scenario.replace("height 3\nwidth 4", "width: 4\nheight: 3"), patches);
    assert_is_door(scenario.replace("door.patch", r"C:\my maps\door.patch"), patches);
}

#[test]
fn the_length_is_found_among_other_costs_by_either_name() {
    for name in ["octile", "8c-ncc"] {
        let widen = |line: &str| match line.rsplit_once(' ') {
            Some((query, length)) if line.starts_with('Q') => format!("{query} 77 {length} 99\n"),
            _ => line.replace("1 octile", &format!("3 4c {name} aa-cc")) + "\n",
        };
        assert_is_door(DOOR[0].lines().map(widen).collect::<String>(), DOOR[1]);
    }
}

#[test]
fn each_fault_is_named_with_its_file_and_line() {
    for (from, to, place, cause) in [
        (
            "P 1 1 3 1",
            "P 1 2 3 1",
            "door.scen:9:",
            "patch 2 is 2x2, so at (3, 1) it is off the 4x3",
        ),
        ("P 1 1 3 1", "P 1 1 -1 1", "door.scen:9:", "off the 4x3 map"),
        ("P 3 1 0 0", "P 3 3 0 0", "door.scen:16:", "there is no patch 3"),
        ("P 1 1 3 1", "P 1 1 3", "door.scen:9:", "the command ends before y"),
        ("P 1 1 3 1", "X 1 1 3 1", "door.scen:9:", "`X` is no command"),
        ("0 2 8", "0 2 8 8", "door.scen:8:", "a number too many"),
        ("3 1 0 0 -1", "3 1 0 0 4", "door.scen:11:", "the start (3, 1) is blocked"),
        ("3 1 0 0 -1", "3 1 4 0 -1", "door.scen:11:", "the goal (4, 0) is off the 4x3 map"),
        ("door.patch", "gone.patch", "door.scen:5:", "`gone.patch` was not found"),
        ("width 4\ncost", "width 40000\ncost", "door.scen:2:", "beyond the limit"),
        ("@T@.", "@x@.", "door.patch:7:", "`x` is no cell"),
        ("@T@.", "@T@", "door.patch:7:", "has 3 cells, but its width is 4"),
        ("patch 1\n", "patch 2\n", "door.patch:8:", "patch 1 is due"),
        ("height 1\nwidth 4", "height 2\nwidth 4", "door.patch:8:", "ends after 1 rows"),
        ("patches 3", "patches 4", "door.patch:18:", "ends before patch 3"),
    ] {
        let [scenario, patches] = DOOR.map(|text| text.replace(from, to));
        assert_says(parse_changing(scenario, patches).unwrap_err(), &[place, cause]);
    }
    let no_queries = DOOR[0].split("Q 0").next().unwrap();
    assert_says(parse_changing(no_queries, DOOR[1]).unwrap_err(), &["holds no queries"]);
    assert_says(parse_scenario::<Classic>(DOOR[0], &hook()).unwrap_err(), &["map changes"]);
}

#[test]
fn an_archive_brings_its_patches_and_names_them_in_errors() {
    let read = |patches: &str| {
        let folder = Folder::with(&[]);
        folder.put("all.zip", zip(&[("set/door.scen", DOOR[0]), ("set/door.patch", patches)]));
        let problem = folder.gather(&["all.zip"], &[]).problems.remove(0);
        assert_eq!(problem.suggested_track().name(), Dynamic::NAME);
        let map = problem.read_map::<Dynamic>(&MapOptions::default(), &mut Vec::new())?;
        problem.read_scenario::<Dynamic>(&map).map(|scenario| maps(&map, &scenario))
    };
    assert_eq!(read(DOOR[1]).unwrap(), door_maps());
    assert_says(read("type patch\n").unwrap_err(), &["all.zip/set/door.patch:1:"]);
}

#[test]
fn sampling_drops_queries_and_no_change() {
    for count in 1..=5 {
        let (map, mut scenario) = parse_changing(DOOR[0], DOOR[1]).unwrap();
        scenario.sample(count);
        let ids: Vec<usize> = scenario.queries().iter().map(|query| query.id as usize).collect();
        assert_eq!((ids.len(), ids[0], ids[count - 1]), (count, 0, if count > 1 { 4 } else { 0 }));
        let expected: Vec<GridMap> = ids.iter().map(|&id| door_maps()[id].clone()).collect();
        assert_eq!(maps(&map, &scenario), expected);
    }
}

#[test]
fn answers_are_judged_on_the_map_as_it_stood_whatever_the_file_says() {
    let right = [Some(8.0), None, None, Some(1.0 + ROOT_2), Some(0.0)];
    let right = right.map(|length| length.map_or(Answer::NoPath, Answer::Path));
    let judge = |text: &str, answers: &[Answer]| {
        let (map, scenario) = parse_changing(text, DOOR[1]).unwrap();
        let mut judge = Judge::new(&map, &scenario);
        let verdicts = judge.verdicts(answers, Guarantee::Optimal);
        (verdicts.iter().map(|verdict| verdict.fault).collect::<Vec<_>>(), judge.warning())
    };
    assert_eq!(judge(DOOR[0], &right), (vec![None; 5], None));

    let stale = [right[0], right[0], right[2], Answer::NoPath, right[4]];
    let faults = [None, Some(Fault::Impossible), None, Some(Fault::Missed), None];
    assert_eq!(judge(DOOR[0], &stale).0, faults);
    assert_eq!(judge(&DOOR[0].replace("2.4142135623731", "-1"), &stale).0, faults);

    let (faults, warning) = judge(&DOOR[0].replace("2.4142135623731", "3.0000000"), &right);
    assert_eq!(faults, [None; 5]);
    assert_says(warning.unwrap(), &["four moves", "line 14"]);
}

#[test]
fn a_generated_scenario_has_the_rate_asked_for_and_exact_lengths() {
    let rooms = Recipe::new(Kind::Rooms, 40, 30, 1).map().unwrap();
    for first in [rooms, grid("."), grid("..../@@@."), grid("./././@/.")] {
        let mut rate = ChangeRate::default();
        (rate.every, rate.edits, rate.edit_size) = (3, 4, 6);
        let text = |seed| {
            let scenario = changing_scenario::<Dynamic>(&first, 50, seed, rate).unwrap();
            let [mut text, mut patches] = [Vec::new(), Vec::new()];
            scenario.write(&first, "door.patch", &mut text).unwrap();
            scenario.write_grid(&first, &mut patches).unwrap();
            (text, patches)
        };
        assert_eq!(text(7), text(7));
        assert_eq!(text(7) == text(8), first == grid("."));
        let (map, scenario) = parse_changing(text(7).0, text(7).1).unwrap();
        assert_eq!((&map, scenario.queries().len()), (&first, 50));
        for (number, (query, map)) in
            scenario.queries().iter().zip(maps(&map, &scenario)).enumerate()
        {
            let edits = scenario.changes().just_before(number);
            assert_eq!(edits.len(), if number > 0 && number % 3 == 0 { 4 } else { 0 });
            let mut places = edits.iter().map(|edit| scenario.changes().resolve(edit).1);
            assert!(places.all(|place| place.width.max(place.height) <= 6));
            let truth =
                Dynamic::shortest_length(&map, &mut Dynamic::oracle(&map), query.start, query.goal);
            assert!((query.length.unwrap() - truth.unwrap_or(0.0)).abs() < 1e-8);
        }
    }
}
