//! What editing costs a game, each figure as a ratio in one run: `make bench-editing`.

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use harness::generate::{Kind, Recipe};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use subgoal::gppc::Dynamic;
use subgoal::{Cell, DynamicPlanner, GridMap, Listed, Rect};

fn timed<R>(work: impl FnOnce() -> R) -> (R, f64) {
    let began = Instant::now();
    (black_box(work()), began.elapsed().as_secs_f64())
}

fn least_of_five(mut work: impl FnMut()) -> f64 {
    (0..5).map(|_| timed(&mut work).1).fold(f64::INFINITY, f64::min)
}

fn print(what: &str, seconds: f64, against: &str, other: f64) {
    let [ours, theirs] = [seconds, other].map(|seconds| seconds * 1e3);
    println!("| {what} | {ours:.3} | {against} | {theirs:.3} | {:.3} |", seconds / other);
}

fn rooms(side: usize) -> GridMap {
    Recipe::new(Kind::Rooms, side, side, 1).map().unwrap()
}

/// Free cells within `reach` of the top left corner.
fn cells(map: &GridMap, reach: i16, count: usize, seed: u64) -> Vec<Cell> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let draw = || Cell::new(rng.random_range(0..reach), rng.random_range(0..reach));
    std::iter::repeat_with(draw).filter(|&cell| map.is_free_at(cell)).take(count).collect()
}

/// A planner whose labels, if it has any, are behind its map.
fn edited(map: &GridMap, entry: &str) -> DynamicPlanner {
    let planner = DynamicPlanner::with_entry(map.clone(), entry).unwrap();
    planner.set_rect(Rect::new(map.width() - 40, map.height() - 40, 30, 30), false).unwrap();
    planner
}

fn fixed_ties(kind: Kind, edits_per_query: usize) {
    let first = Recipe::new(kind, 512, 512, 1).map().unwrap();
    let [starts, goals, flipped] = [1, 2, 3].map(|seed| cells(&first, 512, 1000, seed));
    let entries =
        ["dynamic-sg:ties=fixed", "dynamic-jps"].map(|entry| Dynamic::entry(entry).unwrap());
    let play = |entry: usize| {
        let (mut map, mut path) = (first.clone(), Vec::new());
        let mut searcher = entries[entry].build(&map).unwrap().searcher();
        let mut edits = flipped.iter().cycle();
        let play = || {
            for (&start, &goal) in starts.iter().zip(&goals) {
                for &cell in edits.by_ref().take(edits_per_query) {
                    let rect = Rect::new(cell.x as usize, cell.y as usize, 1, 1);
                    map.fill(rect, !map.is_free_at(cell));
                    searcher.change_map(&map, &[rect]).unwrap();
                }
                if map.is_free_at(start) && map.is_free_at(goal) {
                    searcher.whole_path(start, goal, &mut path);
                }
            }
        };
        timed(play).1
    };
    let rounds = [(); 5].map(|()| [0, 1].map(play));
    let [fixed, jps] =
        [0, 1].map(|entry| rounds.iter().map(|round| round[entry]).fold(f64::INFINITY, f64::min));
    print(
        &format!("`ties=fixed` on {kind:?}, {edits_per_query} edits a query"),
        fixed,
        "`dynamic-jps`",
        jps,
    );
}

fn batch_and_save() {
    let map = rooms(2048);
    let (planner, build) = timed(|| edited(&map, "dynamic-sg"));
    let folder = tempfile::tempdir().unwrap();
    print(
        "`save` after an edit, 2048²",
        timed(|| planner.save(folder.path().join("index")).unwrap()).1,
        "the build",
        build,
    );
    let [starts, goals] = [1, 2].map(|seed| cells(&map, 2000, 10, seed));
    for planner in [planner, edited(&map, "dynamic-sg:labels=none")] {
        let mut finder = planner.finder();
        let looped = least_of_five(|| {
            black_box(Vec::from_iter(
                starts
                    .iter()
                    .zip(&goals)
                    .map(|(&start, &goal)| finder.distance(start, goal).unwrap()),
            ));
        });
        let batch = least_of_five(|| _ = black_box(planner.distances(&starts, &goals).unwrap()));
        print(&format!("a batch of ten, `{}`", planner.entry()), batch, "a loop", looped);
    }
}

fn first_query() {
    let map = rooms(4096);
    let (planner, ends) =
        (edited(&map, "dynamic-sg:labels=none,ties=fixed"), cells(&map, 200, 2, 1));
    let (_, first) = timed(|| planner.finder().distance(ends[0], ends[1]).unwrap());
    let (_, filling) = timed(|| vec![[1u32; 3]; 4096 * 4096]);
    print("a first search, 4096²", first, "filling its state", filling);
}

fn edit_beside_a_matrix() {
    let map = rooms(1024);
    let (planner, points) =
        (edited(&map, "dynamic-sg:labels=none,ties=fixed"), cells(&map, 900, 60, 1));
    let (is_done, mut longest) = (AtomicBool::new(false), 0.0f64);
    let whole = std::thread::scope(|threads| {
        let matrix = threads.spawn(|| {
            let (_, seconds) = timed(|| planner.finder().matrix(&points, &points).unwrap());
            is_done.store(true, Relaxed);
            seconds
        });
        while !is_done.load(Relaxed) {
            std::thread::sleep(Duration::from_millis(5));
            longest = longest.max(timed(|| planner.set_cell((1000, 1000), true).unwrap()).1);
        }
        matrix.join().unwrap()
    });
    print("the slowest edit beside a matrix", longest, "one search of it", whole / 3600.0);
}

fn main() {
    println!("| what | ms | against | ms | ratio |\n|---|--:|---|--:|--:|");
    for kind in [Kind::Rooms, Kind::Caves] {
        [0, 1, 30].into_iter().for_each(|edits| fixed_ties(kind, edits));
    }
    batch_and_save();
    first_query();
    edit_beside_a_matrix();
}
