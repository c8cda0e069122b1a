//! A warm query allocates nothing, and a planner holds its index once, as a counting allocator sees it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use subgoal::{DynamicPlanner, Error, GridMap, Listed, Map, Planner, Terrain};

use crate::worlds::{Dice, World, in_every_world};

thread_local! {
    /// Each thread counts its own, since tests run side by side.
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
    /// The bytes that this thread has taken, less those that it has freed.
    pub static HELD: Cell<i64> = const { Cell::new(0) };
    /// The largest block that this thread is given.
    static LARGEST: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Counting;

// SAFETY: every call is passed on to the system's allocator. The provided methods use these two.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > LARGEST.get() {
            return std::ptr::null_mut();
        }
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        HELD.set(HELD.get() + layout.size() as i64);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as i64);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn a_warm_query_allocates_nothing<T: Listed<Map: Map<Track = T> + Clone>>(world: World<T>) {
    for entry in &world.entries {
        let mut finder = Planner::with_entry(world.map.clone(), entry.spec()).unwrap().finder();
        let [cold, warm] = [(); 2].map(|()| {
            let before = ALLOCATIONS.get();
            for &[start, goal] in &world.queries {
                let length = finder.path(start, goal).unwrap().map(|path| path.length());
                assert_eq!(finder.distance(start, goal).unwrap().is_some(), length.is_some());
            }
            ALLOCATIONS.get() - before
        });
        assert!(cold > 0, "{}: the allocator counts nothing", entry.spec());
        assert_eq!(warm, 0, "{}", entry.spec());
    }
}

in_every_world!(a_warm_query_allocates_nothing);

#[test]
fn a_warm_query_allocates_nothing_on_an_edited_grid() {
    let world = crate::worlds::classic();
    for entry in ["dynamic-sg", "dynamic-sg:labels=none", "dynamic-sg:ties=fixed"] {
        let planner = DynamicPlanner::with_entry(world.map.clone(), entry).unwrap();
        planner.set_cell((17, 9), true).unwrap();
        let mut finder = planner.finder();
        let counts = [(); 8].map(|()| {
            let before = ALLOCATIONS.get();
            for &[start, goal] in &world.queries {
                let length = finder.path(start, goal).unwrap().map(|path| path.length());
                assert_eq!(finder.distance(start, goal).unwrap(), length);
            }
            ALLOCATIONS.get() - before
        });
        assert!(counts[0] > 0 && counts[7] == 0, "{entry}: {counts:?}");
    }
}

/// A search on it needs a block of 3 MB.
fn edited_planner() -> DynamicPlanner {
    let map = GridMap::from_fn(512, 512, |_, _| true).unwrap();
    let planner = DynamicPlanner::with_entry(map, "dynamic-sg:labels=none,ties=fixed").unwrap();
    planner.set_cell((1, 0), false).unwrap();
    planner
}

#[test]
fn refused_memory_is_an_error_and_spoils_nothing() {
    let mut finder = edited_planner().finder();
    LARGEST.set(1 << 20);
    let refused = finder.distance((0, 0), (2, 0));
    LARGEST.set(usize::MAX);
    assert!(
        matches!(refused, Err(Error::Index(cause)) if cause.kind() == std::io::ErrorKind::OutOfMemory)
    );
    assert_eq!(finder.distance((0, 0), (2, 0)).unwrap(), Some(4.0));
}

#[test]
fn a_batch_reuses_the_finders_of_the_last() {
    let planner = edited_planner();
    // The one thread of this pool answers every pair.
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        let batch = || planner.distances(&[(0, 0); 10], &[(2, 0); 10]).ok();
        let first = batch();
        LARGEST.set(1 << 20);
        let second = batch();
        LARGEST.set(usize::MAX);
        assert!(first == Some(vec![4.0; 10]) && second == first);
    });
}

fn assert_index_is_held_once<M: Map>(map: M, entry: &str) {
    // The one thread of this pool takes and frees everything.
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        let before = HELD.get();
        let planner = Planner::with_entry(map, entry).unwrap();
        let times = (HELD.get() - before) as f64 / planner.index_bytes() as f64;
        assert!((0.9..1.1).contains(&times), "{entry}: {times}");
    });
}

#[test]
fn a_built_planner_holds_its_index_once() {
    let mut dice = Dice(3);
    let map = GridMap::from_fn(100, 100, |_, _| dice.below(8) != 0).unwrap();
    for entry in ["hl-sg", "ch-sg", "tree-sg"] {
        assert_index_is_held_once(map.clone(), entry);
    }
    let map = GridMap::from_fn(40, 40, |x, y| map.is_free(x as i32, y as i32)).unwrap();
    assert_index_is_held_once(Terrain::from(map), "hl-vg");
}
