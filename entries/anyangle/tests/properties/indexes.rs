//! Indexes are the same for any number of threads, and a short one is refused.

use gppc::AnyEntry;
use gppc::anyangle::{AnyAngle, Terrain};
use rayon::ThreadPoolBuilder;

use crate::cases::pillars;
use crate::entries;

fn index(entry: &AnyEntry<AnyAngle>, map: &Terrain, threads: usize) -> Vec<u8> {
    let mut index = Vec::new();
    let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| entry.preprocess_map(map, &mut index)).unwrap();
    index
}

#[test]
fn threads_do_not_change_an_index() {
    let map = pillars(30);
    for entry in entries() {
        assert!(index(&entry, &map, 1) == index(&entry, &map, 3), "{}", entry.spec());
    }
}

#[test]
fn an_index_that_is_cut_short_or_for_a_larger_map_is_refused() {
    let map = pillars(12);
    for entry in entries() {
        let index = index(&entry, &map, 1);
        for length in (0..index.len()).step_by(97) {
            assert!(entry.prepare_for_search(&map, &mut &index[..length]).is_err());
        }
        assert!(entry.prepare_for_search(&pillars(8), &mut &index[..]).is_err());
    }
}
