//! The library, as a program that embeds it sees it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use subgoal::gppc::generate::{Kind, Recipe, scenario};
use subgoal::gppc::{Classic, Track};
use subgoal::{Error, GridMap, Listed, Planner};

use crate::shell::{CHECKOUT, example, run};

fn caves() -> GridMap {
    Recipe::new(Kind::Random, 48, 40, 3).map().unwrap()
}

#[test]
fn every_entry_saves_loads_and_walks_legal_paths_on_many_threads() {
    let (map, dir) = (caves(), tempfile::tempdir().unwrap());
    let queries = scenario::<Classic>(&map, 60, 1).unwrap();
    for listing in Classic::listings() {
        let [file, again] = ["index", "again"].map(|name| dir.path().join(name));
        Planner::with_entry(map.clone(), listing.name()).unwrap().save(&file).unwrap();
        let planner = Planner::load(map.clone(), &file).unwrap();
        assert_eq!(planner.entry(), listing.name());
        planner.save(&again).unwrap();
        assert_eq!(fs::read(&file).unwrap(), fs::read(&again).unwrap());

        let guarantee = Classic::entry(listing.name()).unwrap().guarantee();
        let answer_all = || {
            let mut finder = planner.finder();
            for query in queries.queries() {
                let distance = finder.distance(query.start, query.goal).unwrap().unwrap();
                let path = finder.path(query.start, query.goal).unwrap().unwrap();
                let cells: Vec<_> = path.cells().collect();
                assert_eq!([cells[0], cells[cells.len() - 1]], [query.start, query.goal]);
                assert_eq!(Classic::check_path(&map, &cells), Ok(()));
                let steps =
                    cells.windows(2).map(|w| (w[0].x - w[1].x).pow(2) + (w[0].y - w[1].y).pow(2));
                let steps: Vec<f64> = steps.map(f64::from).collect();
                assert!(steps.iter().all(|square| [1.0, 2.0].contains(square)));
                let walked: f64 = steps.iter().map(|square| square.sqrt()).sum();
                assert!((walked - distance).abs() < 1e-9 && (walked - path.length()).abs() < 1e-9);
                assert!(walked < guarantee.longest_allowed(query.length.unwrap()) + 1e-6);
            }
        };
        std::thread::scope(|threads| {
            threads.spawn(answer_all);
            threads.spawn(answer_all);
        });
    }
}

#[test]
fn odd_queries_are_values() {
    let mut finder = Planner::new(GridMap::from_rows(&[".@."]).unwrap()).unwrap().finder();
    assert!(finder.path((0, 0), (2, 0)).unwrap().is_none());
    assert_eq!(finder.distance((0, 0), (0, 0)).unwrap(), Some(0.0));
    assert_eq!(finder.path((2, 0), (2, 0)).unwrap().unwrap().cells().count(), 1);
    for point in [(1, 0), (-1, 0), (3, 0), (i16::MAX, i16::MIN)] {
        assert!(matches!(finder.path(point, (0, 0)), Err(Error::Point(_))));
        assert!(matches!(finder.distance((0, 0), point), Err(Error::Point(_))));
        assert!(matches!(finder.distance(point, point), Err(Error::Point(_))));
    }
}

#[test]
fn an_unfit_index_is_an_error() {
    let mut index = Vec::new();
    Planner::new(caves()).unwrap().write(&mut index).unwrap();
    let refusal = |map, bytes: &[u8]| Planner::read(map, bytes).unwrap_err().to_string();
    assert!(refusal(GridMap::from_rows(&["."]).unwrap(), &index).contains("another map"));
    for place in (0..index.len()).step_by(index.len() / 40) {
        refusal(caves(), &index[..place]);
        index[place] ^= 4;
        refusal(caves(), &index);
        index[place] ^= 4;
    }
    assert!(Planner::load(caves(), "absent").unwrap_err().to_string().starts_with("absent: "));
}

#[test]
fn the_example_walks_its_level() {
    let printed = run(Path::new(CHECKOUT), example("embed"), "");
    assert!(printed.contains("\n*.@") && printed.contains("@.*\nlength "), "{printed}");
}

#[test]
fn without_default_features_the_library_is_lean() {
    let crates = |features: &str| -> BTreeSet<String> {
        let line = format!("tree --locked -p subgoal -e normal --prefix none {features}");
        let tree = run(Path::new(CHECKOUT), env!("CARGO"), &line);
        tree.lines().filter_map(|line| Some(line.split_once(' ')?.0.to_owned())).collect()
    };
    let (lean, full) = (crates("--no-default-features"), crates(""));
    for name in ["clap", "csv", "goblin", "indicatif", "png", "serde_json", "tar", "zip"] {
        assert!(full.contains(name) && !lean.contains(name), "{name}");
    }
}
