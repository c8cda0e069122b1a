//! Holds every listed entry to its guarantee, against the track's validator and oracle.

mod cases;
mod indexes;
mod maps;
mod regions;

use gppc::anyangle::{AnyAngle, Point, Terrain};
use gppc::{AnyEntry, Listing, Track};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use subgoal_anyangle::{Anytime, listings};

use maps::Dice;

/// Options to try besides each entry's defaults.
const VARIANTS: &[&str] =
    &["seps:epsilon=0", "seps:epsilon=1.5", "seps:ratio=1.08", "cpe:delta=0.4", "cpe:delta=1.5"];

fn make(spec: &str) -> gppc::Result<AnyEntry<AnyAngle>> {
    Listing::pick(&listings(), spec)
}

fn entries() -> Vec<AnyEntry<AnyAngle>> {
    let specs =
        listings().into_iter().map(|listing| listing.name()).chain(VARIANTS.iter().copied());
    specs.map(|spec| make(spec).unwrap()).collect()
}

type Query = (Point, Point, Option<f64>);

/// Queries between those of `points` that are free, with the oracle's lengths.
fn queries(map: &Terrain, mut points: Vec<Point>, dice: &mut Dice) -> Vec<Query> {
    points.retain(|&point| AnyAngle::check_endpoint(map, point).is_ok());
    let mut oracle = AnyAngle::oracle(map);
    let draw = |_| {
        let [start, goal] = [(); 2].map(|()| points[dice.below(points.len() as u32) as usize]);
        (start, goal, AnyAngle::shortest_length(map, &mut oracle, start, goal))
    };
    (0..points.len().min(40)).map(draw).collect()
}

/// Checks that a path is valid and no shorter than the shortest, and returns its length.
fn judge(map: &Terrain, (start, goal, shortest): Query, path: &[Point], who: &str) -> f64 {
    let case = || format!("{who} from {start} to {goal}, shortest {shortest:?}: {path:?}");
    let Some(shortest) = shortest.filter(|_| start != goal) else {
        assert!(path.is_empty(), "{}", case());
        return 0.0;
    };
    assert_eq!((path.first(), path.last()), (Some(&start), Some(&goal)), "{}", case());
    assert_eq!(AnyAngle::check_path(map, path), Ok(()), "{}", case());
    assert!(path.windows(2).all(|ends| ends[0] != ends[1]), "{}", case());
    let length = AnyAngle::path_length(map, path);
    assert!(length >= shortest * (1.0 - AnyAngle::TOLERANCE), "beats the oracle: {}", case());
    length
}

fn check_entries(map: &Terrain, queries: &[Query]) {
    let mut path = Vec::new();
    for entry in entries() {
        let mut searcher = entry.build(map).unwrap().searcher();
        for &query in queries {
            searcher.whole_path(query.0, query.1, &mut path);
            let length = judge(map, query, &path, entry.spec());
            let allowed = entry.guarantee().longest_allowed(query.2.unwrap_or(0.0));
            let is_kept = length <= allowed * (1.0 + AnyAngle::TOLERANCE);
            assert!(is_kept, "{} gives {length} for {query:?}: {path:?}", entry.spec());
        }
    }
}

fn check_anytime(map: &Terrain, queries: &[Query]) {
    let anytime = Anytime::new(map.clone()).unwrap();
    let mut search = anytime.search();
    for &query @ (start, goal, shortest) in queries {
        // A query that is given up halfway leaves nothing behind.
        search.begin(goal, start).unwrap();
        search.improve(&mut Vec::new());
        search.begin(start, goal).unwrap();
        let (mut path, mut before) = (Vec::new(), f64::INFINITY);
        while search.improve(&mut path) {
            let length = judge(map, query, &path, "anytime");
            assert!(length < before * (1.0 + AnyAngle::TOLERANCE), "longer for {query:?}");
            before = length;
        }
        let length = judge(map, query, &path, "anytime");
        assert!(length <= shortest.unwrap_or(0.0) * (1.0 + AnyAngle::TOLERANCE), "{query:?}");
        assert!(!search.improve(&mut path));
    }
}

/// `PROPTEST_CASES` asks for a longer run.
fn config(cases: u32) -> ProptestConfig {
    let given = ProptestConfig::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases };
    let rng_seed = RngSeed::Fixed(8);
    ProptestConfig { cases, rng_seed, failure_persistence: None, max_shrink_iters: 0, ..given }
}

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn entries_keep_their_guarantees_on_grids(seed: u64) {
        let mut dice = Dice::new(seed);
        let grid = maps::grid(&mut dice, 22);
        let points = maps::cell_corners(&grid);
        let map = Terrain::from(grid);
        let queries = queries(&map, points, &mut dice);
        check_entries(&map, &queries);
        check_anytime(&map, &queries);
    }

    #[test]
    fn entries_keep_their_guarantees_on_meshes(seed: u64) {
        let mut dice = Dice::new(seed);
        let (map, points) = maps::mesh(&mut dice, 8);
        let queries = queries(&map, points, &mut dice);
        check_entries(&map, &queries);
        check_anytime(&map, &queries);
    }
}
