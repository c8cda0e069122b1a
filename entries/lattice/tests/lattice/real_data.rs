//! The dissertation's lattices, in the folder that `DATA` names. `make test-lattice` runs this.

use std::env;
use std::path::PathBuf;

use gppc::formats::Scenario;
use gppc::lattice::{Lattice, LatticeMap};
use gppc::{MapOptions, Track};

use crate::worlds::{counts, entry};

fn data(name: &str) -> PathBuf {
    PathBuf::from(env::var_os("DATA").expect("DATA names the folder")).join(name)
}

fn with_unicycle(map: &str) -> LatticeMap {
    let mut options = MapOptions::default();
    options.mprim = Some(data("unicycle_noturninplace.mprim"));
    Lattice::read_map(&data(map), &options, &mut Vec::new()).unwrap()
}

/// The length of each path over the file's own, which `subgoal run` would correct if they differed.
fn ratios_on_arena2(spec: &str) -> Vec<f64> {
    let (map, mut path) = (with_unicycle("arena2.map"), Vec::new());
    let mut scenario = Scenario::<Lattice>::read(&data("arena2-unicycle.scen"), &map).unwrap();
    if let Some(count) = env::var("SAMPLE").ok().filter(|count| !count.is_empty()) {
        scenario.sample(count.parse().expect("SAMPLE is a number"));
    }
    assert!(!scenario.queries().is_empty());
    let mut searcher = entry(spec).build(&map).unwrap().searcher();
    let ratios = scenario.queries().iter().map(|query| {
        searcher.whole_path(query.start, query.goal, &mut path);
        assert_eq!((path.first(), path.last()), (Some(&query.start), Some(&query.goal)));
        assert_eq!(Lattice::check_path(&map, &path), Ok(()), "{spec} {query:?}");
        Lattice::path_length(&map, &path) / query.length.unwrap()
    });
    ratios.collect()
}

/// Uras 2019, figure 4.9e.
#[test]
#[ignore = "needs the benchmark files"]
fn the_largest_components_are_the_dissertations() {
    let names = ["component_vertices", "component_edges"];
    let size = |map| counts("lattice-astar", &with_unicycle(map), names);
    assert_eq!(size("arena2.map"), [375_391, 1_262_812]);
    assert_eq!(size("Aurora.map"), [7_584_050, 27_203_641]);
}

#[test]
#[ignore = "needs the benchmark files"]
fn optimal_entries_find_the_reference_lengths() {
    for spec in ["lattice-astar", "lattice-sg"] {
        for ratio in ratios_on_arena2(spec) {
            assert!((ratio - 1.0).abs() <= Lattice::REFERENCE_TOLERANCE, "{spec} {ratio}");
        }
    }
}

#[test]
#[ignore = "needs the benchmark files"]
fn near_optimal_paths_are_within_a_tenth_on_average() {
    let ratios = ratios_on_arena2("lattice-scsg");
    let mean = ratios.iter().sum::<f64>() / ratios.len() as f64;
    assert!(mean <= 1.10, "{mean}");
}
