//! What sets the entries apart, beyond their being optimal: their graphs, sizes and searches.

use gppc::{AnyEntry, Cell, Classic, GridMap, Inspection, Listing, Phase, Profile};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SIDE: usize = 48;

fn entry(spec: &str) -> gppc::Result<AnyEntry<Classic>> {
    Listing::pick(&subgoal_grid::listings(), spec)
}

/// Scattered blocks, and a wall that a path between the top corners must go round.
fn map() -> GridMap {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let is_wall = |x, y| x == SIDE / 2 && y < SIDE - 8;
    GridMap::from_fn(SIDE, SIDE, |x, y| !is_wall(x, y) && (y == 0 || rng.random_bool(0.9))).unwrap()
}

#[derive(Debug, PartialEq)]
struct Built {
    vertices: u64,
    edges: u64,
    core: Option<u64>,
    stored: u64,
    rebuilt: u64,
}

fn built(spec: &str) -> Built {
    built_on(&map(), spec)
}

fn built_on(map: &GridMap, spec: &str) -> Built {
    let (entry, mut stored) = (entry(spec).unwrap(), Vec::new());
    entry.preprocess_map(map, &mut stored).unwrap();
    let index = entry.prepare_for_search(map, &mut &stored[..]).unwrap();
    let mut inspection = Inspection::default();
    index.inspect(&mut inspection);
    let core = inspection.details.iter().find(|detail| detail.0 == "core_vertices");
    Built {
        vertices: inspection.vertices,
        edges: inspection.edges,
        core: core.map(|detail| detail.1),
        stored: stored.len() as u64,
        rebuilt: index.rebuilt_bytes(),
    }
}

#[test]
fn small_entries_store_four_bytes_for_each_end_of_an_edge() {
    for spec in ["sg", "jp", "2-sg", "n-sg", "r-ch", "r-ch-sg"] {
        let Built { vertices, edges, stored, .. } = built(spec);
        assert!(stored <= 2 * 4 * edges + 9 * vertices + 64, "{spec}");
    }
    let (midpoints, pointers) = (built("ch-gppc"), built("ch"));
    assert_eq!(midpoints.edges, pointers.edges);
    assert!(midpoints.stored + 4 * pointers.edges <= pointers.stored);
}

#[test]
fn jps_keeps_only_bits_and_2_sg_no_clearances() {
    let cells = (SIDE * SIDE) as u64;
    let (jps, two_levels) = (built("jps"), built("2-sg"));
    assert!(jps.stored + jps.rebuilt < cells);
    assert!(two_levels.rebuilt < 2 * cells + 4 * two_levels.vertices);
}

#[test]
fn more_levels_leave_a_smaller_core() {
    let (flat, one_level) = (built("sg"), built("n-sg:levels=1"));
    assert_eq!((one_level.edges, one_level.core), (flat.edges, Some(flat.vertices)));
    assert_eq!(built("2-sg"), built("n-sg:levels=2"));
    let cores = ["n-sg:levels=1", "n-sg:levels=2", "n-sg:levels=3", "n-sg"].map(|s| built(s).core);
    assert!(cores.is_sorted_by(|more, fewer| more > fewer), "{cores:?}");

    let [basic, advanced] = ["n-sg:partition=basic", "n-sg"].map(built);
    assert!(basic.edges == flat.edges && flat.edges < advanced.edges);
    assert!(basic.core > advanced.core);
}

/// Along the slanted walls of a diamond, paths are freespace paths but not canonical ones.
#[test]
fn more_reach_leaves_a_smaller_core() {
    let is_free = |x: usize, y: usize| (36..44).contains(&(x.abs_diff(45) + 2 * y.abs_diff(23)));
    let ring = GridMap::from_fn(91, 47, is_free).unwrap();
    for name in ["n-sg", "r-ch-sg", "r-ch"] {
        let [any, canonical] =
            ["f", "cf"].map(|r| built_on(&ring, &format!("{name}:reach={r}")).core);
        assert!(any < canonical, "{name}: {any:?}, {canonical:?}");
    }
}

#[test]
fn levels_are_a_positive_number_or_all() {
    for levels in ["0", "-1", "2.5", "many", ""] {
        let refusal = entry(&format!("n-sg:levels={levels}")).err().unwrap().to_string();
        assert!(refusal.contains("`levels` must be `all` or a whole number"), "{refusal}");
    }
}

#[test]
fn every_search_is_profiled_and_expands_less_than_a_star() {
    let expansions = |name: &str| {
        let mut searcher = entry(name).unwrap().build(&map()).unwrap().searcher();
        let (ends, mut profile) =
            ((Cell::new(0, 0), Cell::new(SIDE as i16 - 1, 0)), Profile::default());
        let [mut profiled, mut plain] = [Vec::new(), Vec::new()];
        searcher.profile_path(ends, &mut profiled, &mut profile);
        profile.stop();
        searcher.whole_path(ends.0, ends.1, &mut plain);
        assert!(!plain.is_empty() && profiled == plain, "{name}");
        assert!(!profile.time(Phase::Search).is_zero(), "{name}");
        profile.expansions()
    };
    let baseline = expansions("astar");
    // Labels and trees answer without a search.
    for listing in subgoal_grid::listings()
        .iter()
        .filter(|l| !["astar", "hl-sg", "tree-sg"].contains(&l.name()))
    {
        assert!((1..baseline).contains(&expansions(listing.name())), "{}", listing.name());
    }
}
