//! Every listed entry, with every value of its options, against Dijkstra's algorithm.

use gppc::{AnyEntry, Cell, Classic, GridMap, Guarantee, Listing, Track};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Values to try for options that take a number.
const NUMBERS: &[(&str, &[&str])] = &[("budget", &["0.15"]), ("levels", &["1", "3"])];

fn entry(spec: &str) -> AnyEntry<Classic> {
    Listing::pick(&subgoal_grid::listings(), spec).unwrap()
}

/// Each entry at its defaults, and with each other value of each option.
fn variants() -> Vec<AnyEntry<Classic>> {
    let mut entries = Vec::new();
    for listing in subgoal_grid::listings() {
        let mut specs = vec![listing.name().to_owned()];
        for option in listing.options() {
            let numbers = NUMBERS.iter().find(|(name, _)| *name == option.name);
            let values =
                numbers.map_or_else(|| option.values.split('|').collect(), |n| n.1.to_vec());
            let others = values.into_iter().filter(|&value| value != option.default);
            specs.extend(others.map(|value| format!("{}:{}={value}", listing.name(), option.name)));
        }
        entries.extend(specs.iter().map(|spec| entry(spec)));
    }
    entries
}

fn defaults() -> Vec<AnyEntry<Classic>> {
    variants().into_iter().filter(|entry| !entry.spec().contains(':')).collect()
}

fn seeded(seed: u8) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed.into())
}

/// Blocks single cells with this probability, and so many rectangles and diamonds.
fn random_map(
    rng: &mut ChaCha8Rng,
    [width, height]: [usize; 2],
    noise: f64,
    shapes: usize,
) -> GridMap {
    let mut shape = |_| {
        let centre = (rng.random_range(0..width), rng.random_range(0..height));
        (centre, rng.random_range(1..9), rng.random_range(1..9), rng.random_bool(0.5))
    };
    let shapes: Vec<_> = (0..shapes).map(&mut shape).collect();
    let is_covered = |x: usize, y: usize| {
        shapes.iter().any(|&((cx, cy), across, down, is_diamond)| {
            let (dx, dy) = (x.abs_diff(cx), y.abs_diff(cy));
            if is_diamond {
                dx * down + dy * across < across * down
            } else {
                dx < across && dy < down
            }
        })
    };
    GridMap::from_fn(width, height, |x, y| !rng.random_bool(noise) && !is_covered(x, y)).unwrap()
}

/// Random pairs of free cells, a few from each start. One in each few is the start twice.
fn random_queries(rng: &mut ChaCha8Rng, map: &GridMap, starts: usize) -> Vec<[Cell; 2]> {
    let cells = (0..map.height()).flat_map(|y| (0..map.width()).map(move |x| (x as i16, y as i16)));
    let free: Vec<Cell> =
        cells.filter(|&(x, y)| map.is_free(x.into(), y.into())).map(Cell::from).collect();
    let mut queries = Vec::new();
    for _ in 0..starts.min(free.len()) {
        let mut pick = || free[rng.random_range(0..free.len())];
        let start = pick();
        queries.extend([start, pick(), pick(), pick(), pick(), pick()].map(|goal| [start, goal]));
    }
    queries
}

/// Paths are valid, and the shortest where the entry promises so. Returns their mean length ratio.
fn assert_sound(entries: &[AnyEntry<Classic>], map: &GridMap, queries: &[[Cell; 2]]) -> f64 {
    let mut oracle = Classic::oracle(map);
    let shortest =
        |&[start, goal]: &[Cell; 2]| Classic::shortest_length(map, &mut oracle, start, goal);
    let lengths: Vec<Option<f64>> = queries.iter().map(shortest).collect();
    let is_same = |a: f64, b: f64| a == b || (a - b).abs() <= Classic::TOLERANCE * a.min(b);
    let (mut path, mut ratios) = (Vec::new(), Vec::new());
    for entry in entries {
        let is_optimal = entry.guarantee() == Guarantee::Optimal;
        assert_eq!(is_optimal, !entry.spec().starts_with("tree-sg"));
        let mut searcher = entry.build(map).unwrap().searcher();
        for (&[start, goal], &length) in queries.iter().zip(&lengths) {
            searcher.whole_path(start, goal, &mut path);
            let case = || {
                let size = (map.width(), map.height());
                format!("{} on {size:?} from {start} to {goal}, {length:?}: {path:?}", entry.spec())
            };
            if let Some(distance) = searcher.get_distance(start, goal) {
                assert!(is_same(distance, length.unwrap_or(f64::INFINITY)), "{}", case());
            }
            let Some(length) = length.filter(|_| start != goal) else {
                assert!(path.is_empty(), "{}", case());
                continue;
            };
            assert_eq!((path.first(), path.last()), (Some(&start), Some(&goal)), "{}", case());
            assert_eq!(Classic::check_path(map, &path), Ok(()), "{}", case());
            let found = Classic::path_length(map, &path);
            assert!(is_same(found, length) || !is_optimal, "{}", case());
            ratios.push(found / length);

            let steps: Vec<_> =
                path.windows(2).map(|s| (s[1].x - s[0].x, s[1].y - s[0].y)).collect();
            let headings: Vec<_> =
                steps.iter().map(|step| (step.0.signum(), step.1.signum())).collect();
            assert!(!headings.contains(&(0, 0)), "{}", case());
            match entry.spec().contains("cells=all") {
                true => assert_eq!(steps, headings, "{}", case()),
                false if !is_optimal => {}
                false => assert!(headings.windows(2).all(|two| two[0] != two[1]), "{}", case()),
            }
        }
    }
    ratios.iter().sum::<f64>() / ratios.len() as f64
}

fn check_random_map(
    entries: &[AnyEntry<Classic>],
    seed: u8,
    size: [usize; 2],
    noise: f64,
    shapes: usize,
) {
    let mut rng = seeded(seed);
    let map = random_map(&mut rng, size, noise, shapes);
    assert_sound(entries, &map, &random_queries(&mut rng, &map, 30));
}

/// The densest of these fall apart into many regions, and most of their cells are subgoals.
#[test]
fn optimal_on_noise_of_every_density() {
    for (seed, noise) in (0..).zip([0.0, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.55, 0.9, 1.0]) {
        check_random_map(&variants(), seed, [27, 22], noise, 0);
    }
}

#[test]
fn optimal_among_rectangles_and_staircases() {
    for seed in 0..3 {
        check_random_map(&variants(), seed, [50, 41], 0.002 * f64::from(seed), 12);
    }
}

#[test]
fn optimal_on_thin_and_tiny_maps() {
    for (seed, size) in (0..).zip([[1, 1], [1, 2], [2, 2], [1, 300], [300, 1], [2, 70], [70, 3]]) {
        check_random_map(&variants(), seed, size, 0.01, 0);
    }
}

#[test]
fn optimal_where_clearances_exceed_a_byte() {
    check_random_map(&defaults(), 1, [700, 7], 0.002, 0);
    check_random_map(&defaults(), 2, [7, 700], 0.002, 0);
}

#[test]
fn jumps_are_optimal_where_diagonals_exceed_a_byte() {
    let mut entries = defaults();
    entries.retain(|entry| entry.spec().contains("jp"));
    check_random_map(&entries, 3, [190, 180], 0.0, 3);
}

/// A corridor of the greatest width, folded: its paths are too long for 32-bit costs.
#[test]
fn optimal_on_the_longest_paths() {
    let last = GridMap::MAX_SIDE - 1;
    let is_free = |x, y| y % 2 == 0 || x == if y % 4 == 1 { last } else { 0 };
    let map = GridMap::from_fn(last + 1, 9, is_free).unwrap();
    let mut queries = random_queries(&mut seeded(0), &map, 1);
    queries.push([Cell::new(0, 0), Cell::new(last as i16, 8)]);
    assert_sound(&defaults(), &map, &queries);
}

#[test]
fn indexes_are_the_same_for_any_number_of_threads() {
    let map = random_map(&mut seeded(7), [90, 70], 0.1, 10);
    for entry in defaults() {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let mut bytes = Vec::new();
            pool.install(|| entry.preprocess_map(&map, &mut bytes)).unwrap();
            bytes
        });
        assert!(one == three, "{}", entry.spec());
    }
}

/// From the minimum, which the refusal names, through some and all labels, to some and all tiles.
#[test]
fn hl_sg_is_optimal_within_every_budget() {
    let within = |megabytes: f64| entry(&format!("hl-sg:budget={megabytes}"));
    for (seed, noise) in (0..).zip([0.002, 0.03, 0.25]) {
        let mut rng = seeded(seed);
        let map = random_map(&mut rng, [61, 58], noise, 10);
        let refusal = within(0.0).build(&map).err().unwrap().to_string();
        let least: f64 = refusal.rsplit(' ').nth(1).unwrap().parse().unwrap();
        assert!(within(least - 0.001).build(&map).is_err(), "{refusal}");

        let mut sizes = Vec::new();
        for megabytes in [1.0, 1.02, 1.2, 1.6, 2.2, 3.0, 4.0, 6.0, 50.0].map(|times| times * least)
        {
            let (entry, mut stored) = (within(megabytes), Vec::new());
            entry.preprocess_map(&map, &mut stored).unwrap();
            let rebuilt = entry.prepare_for_search(&map, &mut &stored[..]).unwrap().rebuilt_bytes();
            sizes.push(stored.len() as u64 + rebuilt);
            assert!(sizes[sizes.len() - 1] as f64 <= (megabytes * 1e6).round());
            assert_sound(&[entry], &map, &random_queries(&mut rng, &map, 40));
        }
        assert!(sizes.is_sorted() && sizes[8] > 2 * sizes[0], "{sizes:?}");
    }
}

/// Noise has no places that most paths pass, so trees serve it worst.
#[test]
fn tree_sg_finds_short_paths() {
    for (seed, noise, shapes, most) in
        [(0, 0.0, 120, 1.07), (1, 0.002, 300, 1.07), (2, 0.1, 0, 1.12), (3, 0.3, 0, 1.12)]
    {
        let mut rng = seeded(seed);
        let map = random_map(&mut rng, [260, 230], noise, shapes);
        let ratio = assert_sound(&[entry("tree-sg")], &map, &random_queries(&mut rng, &map, 40));
        assert!(ratio < most, "{ratio} with noise {noise}");
    }
}

#[test]
fn a_prepared_index_writes_the_bytes_that_it_was_read_from() {
    let map = random_map(&mut seeded(8), [60, 45], 0.03, 8);
    for entry in variants().into_iter().chain([entry("hl-sg:budget=0.015")]) {
        let (mut built, mut written) = (Vec::new(), Vec::new());
        entry.preprocess_map(&map, &mut built).unwrap();
        entry.prepare_for_search(&map, &mut &built[..]).unwrap().write(&map, &mut written).unwrap();
        assert!(built == written, "{}", entry.spec());
    }
}
