//! Indexes are the same for any number of threads, and a short one is refused.

use gppc::anyangle::{AnyAngle, Point, Terrain};
use gppc::{AnyEntry, index_file};
use rayon::ThreadPoolBuilder;
use subgoal_anyangle::Anytime;

use crate::cases::pillars;
use crate::{entries, make};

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

#[test]
fn anytime_reads_only_an_index_of_eps_for_its_map() {
    let read = |spec, side| {
        let mut file = Vec::new();
        index_file::write(&make(spec).unwrap(), &pillars(12), &mut file).unwrap();
        Anytime::read(pillars(side), &file[..]).map_err(|error| error.to_string())
    };
    let anytime = read("seps:ratio=2", 12).unwrap();
    let mut search = anytime.search();
    search.begin(Point::new(0.0, 0.0), Point::new(11.0, 9.0)).unwrap();
    assert!(search.improve(&mut Vec::new()));
    assert!(read("hl-vg", 12).err().unwrap().contains("built by `hl-vg`"));
    assert!(read("eps", 13).err().unwrap().contains("another map"));
}
