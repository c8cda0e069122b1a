//! SBPL's inscribed cells, and Nav2's odd lattices.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use subgoal::gppc::{Lattice, MapOptions, Track};
use subgoal::{Footprint, GridMap, LatticeMap, MapFrame, Planner, Pose, Primitives, State};

use super::unit_yaml;
use crate::desk::{Desk, assert_has};
use crate::robot_maps::pgm;

/// Rows in which `i` is inscribed, in cells of a metre, with a query along row 1.
fn environment(rows: &str) -> String {
    let (width, height) = (rows.find('/').unwrap(), rows.split('/').count());
    let costs =
        rows.replace('.', "0 ").replace('i', "253 ").replace('@', "254 ").replace('/', "\n");
    format!(
        "discretization(cells): {width} {height}\nobsthresh: 254\ncost_inscribed_thresh: 253\n\
         cellsize(meters): 1\nstart(meters,rads): 1.5 1.5 0\nend(meters,rads): 5.5 1.5 0\n\
         environment:\n{costs}\n"
    )
}

#[test]
fn inscribed_cells_stop_the_centre_but_not_the_footprint() {
    let desk = Desk::new();
    let length = |rows, rest: &str| {
        desk.put("a.cfg", environment(rows)).subgoal(&format!("path a.cfg --json {rest}")).length()
    };
    for rest in ["", "-e polyanya", "-e dynamic-sg", "--radius 0", "--radius 1 -e lattice-sg"] {
        assert_eq!(length("...i.../...i.../...i...", rest), None, "{rest}");
        assert_eq!(length("iiiiiii/......./iiiiiii", rest), Some(4.0), "{rest}");
    }
    assert_eq!(length("iii@iii/......./iiiiiii", "--radius 1"), None);
}

#[test]
fn the_entries_and_the_oracle_agree_among_inscribed_cells() {
    let (desk, rng, mut paths) = (Desk::new(), &mut ChaCha8Rng::seed_from_u64(2), 0);
    let mut options = MapOptions::default();
    options.radius = Some(1.2);
    for _ in 0..4 {
        let mut cell = || *b"@iiii".get(rng.random_range(0..120)).unwrap_or(&b'.') as char;
        let rows = Vec::from_iter((0..24).map(|_| String::from_iter((0..24).map(|_| cell()))));
        desk.put("a.cfg", environment(&rows.join("/")));
        let map = Lattice::read_map(&desk.path("a.cfg"), &options, &mut Vec::new()).unwrap();
        let mut oracle = Lattice::oracle(&map);
        let mut finder = Planner::with_entry(map.clone(), "lattice-astar").unwrap().finder();
        let mut state = || {
            State::new(rng.random_range(0..24), rng.random_range(0..24), rng.random_range(0..16))
        };
        let states = Vec::from_iter(
            (0..60).map(|_| state()).filter(|&at| Lattice::check_endpoint(&map, at).is_ok()),
        );
        for &[start, goal] in states.as_chunks().0 {
            let path = finder.path(start, goal).unwrap();
            assert_eq!(
                path.as_ref().map(|path| path.length()),
                Lattice::shortest_length(&map, &mut oracle, start, goal)
            );
            let Some(path) = path else { continue };
            assert_eq!(Lattice::check_path(&map, path.points()), Ok(()));
            paths += 1;
        }
    }
    assert!(paths > 10, "{paths}");
}

/// One heading, and a straight primitive of each length.
fn straight_lattice(lengths: impl Iterator<Item = f64>) -> String {
    let primitive =
        |x: f64| json!({ "start_angle_index": 0, "end_angle_index": 0, "poses": [[x, 0, 0]] });
    let metadata = json!({ "grid_resolution": 1.0, "heading_angles": [0.0] });
    json!({ "lattice_metadata": metadata, "primitives": Value::from_iter(lengths.map(primitive)) })
        .to_string()
}

#[test]
fn ends_off_centre_are_moved_and_too_many_primitives_are_refused() {
    let desk = Desk::new();
    desk.put("a.yaml", unit_yaml()).put("a.pgm", pgm("....."));
    let path = || desk.subgoal("path a.yaml 0.5,0.5,0 4.5,0.5,0 --mprim a.json --json");
    for length in [1.6, 2.4] {
        desk.put("a.json", straight_lattice([length].into_iter()));
        assert_eq!(path().says(&["moved to the nearest centres"]).length(), Some(4.0));
    }
    assert_has(&Primitives::read(desk.path("a.json"), 1.0).unwrap().warnings()[0], "moved");
    desk.put("a.json", straight_lattice((1..=1000).map(f64::from)));
    path().ends(2).says(&["1000 primitives leave heading 0"]);
}

#[test]
fn a_grid_without_a_frame_warns_of_a_footprint_in_metres() {
    let (grid, mut options) = (GridMap::from_fn(9, 9, |_, _| true).unwrap(), MapOptions::default());
    options.footprint = Some(Footprint::Disc(0.35));
    let bare = LatticeMap::with_options(grid.clone(), &options).unwrap();
    assert_has(&bare.warnings()[0], "taken in cells");
    let frame = |rows| MapFrame::new(0.25, Pose::default(), rows).unwrap();
    let placed = LatticeMap::with_options_in(frame(9), grid.clone(), &options).unwrap();
    assert_eq!((placed.radius(), placed.warnings().len()), (1.4, 0));
    assert_has(LatticeMap::with_options_in(frame(8), grid, &options).unwrap_err(), "for 8 rows");
}
