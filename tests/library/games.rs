//! Editing as a game uses it: in lockstep, beside long queries, within a budget and across a fork.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use framework::progress::{Cancelled, Observer, observe, observe_polling};
use rand::Rng;
use subgoal::{Cell, DynamicPlanner, GridMap, Planner, Rect, Terrain};

use crate::support::*;

const WALL: Rect = Rect::new(20, 0, 2, 44);

fn settle(planner: &DynamicPlanner) {
    while !planner.improve(Duration::from_millis(20)) {
        std::thread::yield_now();
    }
}

fn saved(planner: &DynamicPlanner) -> Vec<u8> {
    let mut file = Vec::new();
    planner.write(&mut file).unwrap();
    file
}

fn reloaded(planner: &DynamicPlanner) -> DynamicPlanner {
    DynamicPlanner::read(planner.to_map(), &saved(planner)[..]).unwrap()
}

/// Runs `work`, and calls `act` with the number of each of its checks until that returns true.
fn at_checks<R>(
    act: impl Fn(usize) -> bool + Send + Sync + 'static,
    work: impl FnOnce() -> R,
) -> Result<R, Cancelled> {
    let count = AtomicUsize::new(0);
    observe_polling(Box::new(move || act(count.fetch_add(1, SeqCst))), work)
}

#[test]
fn fixed_ties_depend_only_on_the_map_and_the_ends() {
    let (mut map, rng) = (noise(48, 0.06), &mut seeded(4));
    let [played, plain] = ["dynamic-sg:ties=fixed", "dynamic-sg:ties=fixed,labels=none"];
    let planner = DynamicPlanner::with_entry(map.clone(), played).unwrap();
    for round in 0..24 {
        let [starts, goals] = [(); 2].map(|()| random_points(&map, rng, 60));
        let expected =
            DynamicPlanner::with_entry(map.clone(), plain).unwrap().paths(&starts, &goals).unwrap();
        assert_eq!(planner.paths(&starts, &goals).unwrap(), expected);
        assert_eq!(reloaded(&planner).paths(&starts, &goals).unwrap(), expected);
        if round % 4 == 3 {
            settle(&planner);
            assert_eq!(planner.paths(&starts, &goals).unwrap(), expected);
        }
        let (rect, free) =
            (Rect::new(rng.random_range(0..44), rng.random_range(0..44), 4, 2), rng.random());
        planner.set_rect(rect, free).unwrap();
        map.fill(rect, free);
    }
}

/// The edit is made between two searches of the query, on its own thread, so it would wait for ever
/// on a lock that the query held.
#[test]
fn an_edit_passes_between_the_searches_of_a_long_query_which_keeps_its_map() {
    for entry in ["dynamic-sg", "dynamic-sg:labels=none"] {
        let (map, rng) = (noise(48, 0.1), &mut seeded(0));
        let planner = DynamicPlanner::with_entry(map.clone(), entry).unwrap();
        let (mut finder, mut oracle) = (planner.finder(), oracle(&map));
        let close_all = || {
            let (planner, whole) = (planner.clone(), map.bounds());
            planner.set_map(map.clone()).unwrap();
            move |check| check == 1 && planner.set_rect(whole, false).is_err()
        };
        for side in [5, 20] {
            let cells = random_points(&map, rng, side);
            let matrix = at_checks(close_all(), || finder.matrix(&cells, &cells)).unwrap().unwrap();
            assert!(!planner.is_free(cells[0]), "the edit was not made");
            let pairs =
                cells.iter().flat_map(|&start| cells.iter().map(move |&goal| (start, goal)));
            assert_eq!(matrix.len(), side * side);
            pairs
                .zip(matrix)
                .for_each(|((start, goal), found)| assert_close(found, oracle(start, goal)));
        }
        let cells = random_points(&map, rng, 4);
        let nearest = || {
            finder
                .nearest(cells[0], &cells[1..])
                .unwrap()
                .map(|(place, path)| (place, path.points().to_vec(), path.length()))
        };
        let (place, points, length) = at_checks(close_all(), nearest).unwrap().unwrap();
        assert!(!planner.is_free(cells[0]), "the edit was not made");
        assert_path(&map, &points, [cells[0], cells[1 + place]], length);
        assert_close(
            length,
            cells[1..].iter().map(|&goal| oracle(cells[0], goal)).fold(f64::INFINITY, f64::min),
        );
    }
}

#[test]
fn saving_after_edits_builds_nothing_and_loses_nothing() {
    let (mut map, rng) = (noise(48, 0.1), &mut seeded(0));
    let planner = DynamicPlanner::new(map.clone()).unwrap();
    let unedited = saved(&planner).len();
    for (rect, free) in [(WALL, false), (Rect::new(3, 3, 9, 2), true)] {
        planner.set_rect(rect, free).unwrap();
        map.fill(rect, free);
        let (sender, stages) = mpsc::channel();
        let report = Box::new(move |stage, _| sender.send(stage).unwrap());
        let file =
            observe(Observer { report: Some(report), ..Observer::default() }, || saved(&planner));
        assert_eq!(stages.try_iter().next(), None);
        assert_eq!(
            file.unwrap().len(),
            unedited + 48 * 48 / 8,
            "the labels come with their own map"
        );
        let loaded = reloaded(&planner);
        assert!(saved(&loaded) == saved(&planner));
        assert_common_queries!(loaded, loaded.finder(), &map, rng);
    }
    let loaded = reloaded(&planner);
    settle(&loaded);
    assert!(saved(&loaded) == saved(&DynamicPlanner::new(map).unwrap()));
}

#[test]
fn labels_whose_build_was_interrupted_are_built_again() {
    let mut map = noise(48, 0.1);
    let planner = DynamicPlanner::new(map.clone()).unwrap();
    planner.set_rect(WALL, false).unwrap();
    map.fill(WALL, false);
    let (cells, stop) =
        (random_points(&map, &mut seeded(0), 400), Arc::<std::sync::atomic::AtomicBool>::default());
    // Only a build of labels reports stages.
    let flag = Arc::clone(&stop);
    let report = Box::new(move |_, _| flag.store(true, SeqCst));
    let observer = Observer { report: Some(report), cancel: Some(stop), ..Observer::default() };
    assert!(observe(observer, || planner.finder().matrix(&cells, &cells)).is_err());
    settle(&planner);
    assert!(saved(&planner) == saved(&DynamicPlanner::new(map).unwrap()));
}

#[test]
fn a_row_of_a_matrix_and_nearest_stop_when_they_are_told() {
    let map = GridMap::from_fn(40, 40, |x, _| x != 20).unwrap();
    let mut finder = Planner::with_entry(map, "jps").unwrap().finder();
    let beyond = Vec::from_iter((0..40).map(|y| Cell::new(30, y)));
    assert!(
        at_checks(|check| check == 20, || finder.matrix(&[(0, 0)], &beyond).unwrap_err()).is_err()
    );
    assert!(
        at_checks(|check| check == 20, || finder.nearest((0, 0), &beyond).unwrap_err()).is_err()
    );
}

#[test]
fn a_budget_holds_through_edits_upkeep_saving_and_loading() {
    for (entry, budget) in
        [("hl-sg", 0.05), ("hl-sg", 0.1), ("hl-sg", 0.6), ("jps", 0.01), ("ch-sg", 0.2)]
    {
        let (mut map, rng) = (noise(64, 0.1), &mut seeded(0));
        let Ok(fixed) = Planner::builder(map.clone()).entry(entry).budget(budget).build() else {
            panic!("{entry} does not fit {budget} MB");
        };
        let mut planner = DynamicPlanner::try_from(&fixed).unwrap();
        planner.set_rect(WALL, false).unwrap();
        map.fill(WALL, false);
        for step in 0..4 {
            assert_common_queries!(planner, planner.finder(), &map, rng);
            assert!(planner.index_bytes() as f64 <= budget * 1e6, "{entry} {budget}, step {step}");
            if step % 2 == 0 { planner = reloaded(&planner) } else { settle(&planner) }
        }
    }
    let build = |budget| Planner::builder(noise(64, 0.1)).budget(budget).build_dynamic();
    assert!(build(figure(build(0.001).unwrap_err(), "the minimum for this map is ")).is_ok());
}

/// The megabytes that a refusal names after these words.
fn figure(refusal: subgoal::Error, words: &str) -> f64 {
    let text = refusal.to_string();
    text.split_once(words).and_then(|(_, rest)| rest.split(' ').next()?.parse().ok()).expect(&text)
}

#[test]
fn a_budget_holds_after_a_query_from_inside_a_cell() {
    let grid = noise(24, 0.1);
    let [start, goal] = [0, 300]
        .map(|at| free_cells(&grid)[at])
        .map(|cell| (f64::from(cell.x) + 0.5, f64::from(cell.y) + 0.25));
    for (entry, words) in [("hl-vg", "alone takes "), ("polyanya", "the index takes ")] {
        let build = |budget| {
            Planner::builder(Terrain::from(grid.clone())).entry(entry).budget(budget).build()
        };
        let least = figure(build(0.001).unwrap_err(), words);
        for budget in [least, 2.0 * least, 4.0 * least] {
            let planner = build(budget).unwrap();
            let before = planner.index_bytes();
            planner.finder().path(start, goal).unwrap();
            assert!(
                (before + 1..=(budget * 1e6).round() as u64).contains(&planner.index_bytes()),
                "{entry} {budget}"
            );
        }
    }
}

#[test]
fn a_far_goal_keeps_its_direction() {
    let mut finder =
        Planner::new(GridMap::from_rows(&["...", "..@", "..@"]).unwrap()).unwrap().finder();
    for (goal, end) in
        [([300_000, 100_000], (2, 0)), ([100_000, 300_000], (1, 2)), ([i64::MIN, i64::MAX], (0, 2))]
    {
        assert_eq!(
            finder.path_towards_far((0, 0), goal).unwrap().points().last(),
            Some(&end.into())
        );
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use super::*;

    #[test]
    fn a_first_search_touches_little_memory() {
        let page_faults = || {
            // SAFETY: zeros are a valid `rusage`, and the call writes only to it.
            unsafe {
                let mut usage: libc::rusage = std::mem::zeroed();
                libc::getrusage(libc::RUSAGE_THREAD, &mut usage);
                usage.ru_minflt
            }
        };
        let map = GridMap::from_fn(2048, 2048, |x, y| x % 64 != 0 && y % 64 != 0).unwrap();
        let planner = DynamicPlanner::with_entry(map, "dynamic-sg:labels=none,ties=fixed").unwrap();
        planner.set_rect(Rect::new(9, 1, 1, 9), false).unwrap();
        let before = page_faults();
        assert!(planner.finder().distance((1, 1), (20, 1)).unwrap() > Some(20.0));
        // The state for all cells has 12,288 pages.
        assert!((1..200).contains(&(page_faults() - before)));
    }

    /// The exit status of a child that runs `work`. One that hangs is ended by a signal.
    fn in_child(work: impl FnOnce() -> i32) -> i32 {
        // SAFETY: the child runs only `work`, and leaves without unwinding into the tests' runner.
        unsafe {
            let (child, mut status) = (libc::fork(), 0);
            if child == 0 {
                libc::alarm(60);
                libc::_exit(
                    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or(101),
                );
            }
            libc::waitpid(child, &mut status, 0);
            assert!(libc::WIFEXITED(status), "the child hung");
            libc::WEXITSTATUS(status)
        }
    }

    #[test]
    fn a_forked_child_works_or_fails_at_once() {
        let map = noise(48, 0.1);
        let cells = random_points(&map, &mut seeded(0), 200);
        let (planner, is_done) = (DynamicPlanner::new(map.clone()).unwrap(), AtomicUsize::new(0));
        let child = || {
            DynamicPlanner::new(map.clone()).unwrap().distances(&cells, &cells).unwrap();
            match planner.set_cell(cells[0], true) {
                Ok(()) => planner.distances(&cells[..1], &cells[..1]).map_or(2, |_| 0),
                Err(error) => {
                    if error.to_string().contains("forked") {
                        1
                    } else {
                        2
                    }
                }
            }
        };
        assert_eq!(in_child(child), 0);
        let statuses = std::thread::scope(|threads| {
            threads.spawn(|| {
                while is_done.load(SeqCst) == 0 {
                    planner.set_rect(WALL, false).and(planner.set_rect(WALL, true)).unwrap();
                }
            });
            let statuses = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                [(); 8].map(|()| in_child(child))
            }));
            is_done.store(1, SeqCst);
            statuses.unwrap()
        });
        assert!(
            statuses.contains(&1) && statuses.iter().all(|&status| status <= 1),
            "{statuses:?}"
        );
    }

    #[test]
    fn a_child_builds_the_labels_that_its_parent_had_begun() {
        let planner = DynamicPlanner::new(noise(96, 0.1)).unwrap();
        planner.set_rect(WALL, false).unwrap();
        // So much spare time starts the thread that builds them.
        assert!(!planner.improve(Duration::from_secs(1000)));
        let child = || {
            settle(&planner);
            i32::from(saved(&planner) != saved(&DynamicPlanner::new(planner.to_map()).unwrap()))
        };
        assert_eq!(in_child(child), 0);
    }
}
