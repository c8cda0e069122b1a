//! A warm query allocates nothing, and a planner holds its index once, as a counting allocator sees it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use subgoal::{GridMap, Listed, Map, Planner, Terrain};

use crate::worlds::{Dice, World, in_every_world};

thread_local! {
    /// Each thread counts its own, since tests run side by side.
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
    /// The bytes that this thread has taken, less those that it has freed.
    pub static HELD: Cell<i64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call is passed on to the system's allocator. The provided methods use these two.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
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
