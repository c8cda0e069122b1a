//! Ends that are given in metres.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use subgoal::gppc::{AnyAngle, Track};
use subgoal::{GridMap, Point, Terrain};

use super::unit_yaml;
use crate::desk::{Desk, number};
use crate::robot_maps::{YAML, pgm};

#[test]
fn an_any_angle_end_stays_on_its_side_of_a_thin_wall() {
    let desk = Desk::new();
    desk.put("a.yaml", unit_yaml()).put("a.pgm", pgm(".....@/....@./...@../..@.../.@..../@....."));
    desk.script("kit", r#"exec "$SUBGOAL" gppc polyanya "$@""#);
    let path = |rest: &str| desk.subgoal(&format!("path a.yaml {rest} --track anyangle --json"));
    assert_eq!(path("2.5,3.5 5.5,0.5").length(), None);
    assert_eq!(path("2.5,3.5 5.5,0.5 -e exec:kit").says(&["only corners"]).length(), None);
    assert_eq!(path("2.5,3.5 0.5,5.5").length(), Some(2.828427125));
    assert_eq!(path("2.5,3.5 2.5,3.5").length(), Some(0.0));
    assert_eq!(path("2.5,3.5 2.501,3.5").length(), Some(0.001));
    path("3.9,3.1 0.5,5.5").ends(2).says(&["the start (3.9, 3.1)", "blocked"]);
    // These are on the map's lower edge, and on a wall's upper one.
    assert_eq!(path("1,0 5.5,0").length(), Some(4.5));
    assert_eq!(path("2.5,3 2.5,5").length(), Some(2.0));
}

/// The oracle is asked on the map drawn at a larger scale, where the ends are corners of cells.
#[test]
fn any_angle_paths_in_metres_are_shortest_on_maps_with_yawed_origins() {
    const SCALE: usize = 8;
    let (desk, rng, mut counts) = (Desk::new(), &mut ChaCha8Rng::seed_from_u64(1), [0; 3]);
    for _ in 0..20 {
        let [width, height] = [(); 2].map(|()| rng.random_range(3..10));
        let mut row =
            |_| String::from_iter((0..width).map(|_| if rng.random_bool(0.3) { '@' } else { '.' }));
        let rows = Vec::from_iter((0..height).map(&mut row));
        let is_free = |x: usize, y: usize| rows[y / SCALE].as_bytes()[x / SCALE] == b'.';
        let large =
            Terrain::from(GridMap::from_fn(width * SCALE, height * SCALE, is_free).unwrap());
        let [left, bottom, yaw] = [(); 3].map(|()| rng.random_range(-7.0..7.0f64));
        let cell = [0.05, 0.3, 1.0][rng.random_range(0..3)];
        let yaml = YAML.replace("0.5", &cell.to_string());
        desk.put("a.yaml", yaml.replace("-1.0, -2.0, 0.0", &format!("{left}, {bottom}, {yaw}")));
        desk.put("a.pgm", pgm(&rows.join("/")));
        let in_metres = |[x, y]: [usize; 2]| {
            let [x, y] = [x, height * SCALE - y].map(|part| part as f64 / SCALE as f64 * cell);
            [left + x * yaw.cos() - y * yaw.sin(), bottom + x * yaw.sin() + y * yaw.cos()]
        };
        let mut oracle = AnyAngle::oracle(&large);
        for entry in ["polyanya", "hl-vg", "eps"].repeat(2) {
            let mut inside =
                |cells| rng.random_range(0..cells) * SCALE + rng.random_range(1..SCALE);
            let ends = [(); 2].map(|()| [inside(width), inside(height)]);
            let [start, goal] = ends.map(in_metres).map(|[x, y]| format!("{x},{y}"));
            let ran = desk.subgoal(&format!("path a.yaml {start} {goal} -e {entry} --json"));
            if !ends.iter().all(|&[x, y]| is_free(x, y)) {
                ran.ends(2).says(&["is blocked"]);
                counts[0] += 1;
                continue;
            }
            let [from, to] = ends.map(|[x, y]| Point::new(x as f64, y as f64));
            let (found, context) = (ran.ends(0).json(), format!("{rows:?} {ends:?}"));
            let Some(length) = AnyAngle::shortest_length(&large, &mut oracle, from, to) else {
                assert!(found["length"].is_null(), "{context}");
                counts[1] += 1;
                continue;
            };
            assert!(
                (number(&found, "length") - length / SCALE as f64 * cell).abs() < 1e-8,
                "{context}"
            );
            assert!((found["path"][0][0].as_f64().unwrap() - in_metres(ends[0])[0]).abs() < 1e-8);
            counts[2] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn an_end_in_unknown_space_is_told_from_one_in_a_wall() {
    let desk = Desk::new();
    desk.put("a.yaml", unit_yaml()).put("a.pgm", pgm("...../???@./....."));
    for rest in ["0.5,1.5 0.5,0.5", "0.5,0.5 0.5,1.5 -e polyanya", "0.5,1.5,0 0.5,0.5"] {
        desk.subgoal(&format!("path a.yaml {rest}")).ends(2).says(&[
            "(0.5, 1.5)",
            "is unknown",
            "--unknown free",
        ]);
    }
    assert!(!desk.subgoal("path a.yaml 3.5,1.5 0.5,0.5").ends(2).stderr.contains("unknown"));
    desk.subgoal("path a.yaml 1e9,1 0.5,0.5").ends(2).says(&["(1000000000, 1)", "x 0 to 5"]);
    desk.subgoal("path a.yaml 4.5,0.5,0 0.5,0.5 --footprint 0.8").ends(2).says(&["0.8 m"]);
}
