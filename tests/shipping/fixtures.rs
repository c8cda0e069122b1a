//! Files that each release wrote, and that every later release must open.
//!
//! `make fixtures` writes this version's into `tests/fixtures/<version>`. Do that once, just before
//! a release, and never change the folder of a version that is out.

use std::fs;
use std::path::{Path, PathBuf};

use gppc::report::Report;
use gppc::results::Folder;
use gppc::{MapOptions, Track};
use subgoal::{GridMap, LatticeMap, Map, Planner, Terrain};

use crate::library::assert_answers;
use crate::shell::{CHECKOUT, SUBGOAL, run};

const MAP: &str = "rooms.map";

fn fixtures() -> PathBuf {
    Path::new(CHECKOUT).join("tests/fixtures")
}

/// The map as its track reads it, and the file of that track's index.
fn map_and_index<M: Map>(folder: &Path) -> (M, PathBuf) {
    let map = M::Track::read_map(&folder.join(MAP), &MapOptions::default(), &mut Vec::new());
    (map.unwrap(), folder.join(M::Track::NAME).with_extension("index"))
}

fn assert_index_answers<M: Map>(folder: &Path) {
    let (map, index) = map_and_index::<M>(folder);
    assert_answers(&Planner::load(map, index).unwrap());
}

#[test]
fn the_files_of_every_release_open() {
    let releases: Vec<_> = fs::read_dir(fixtures()).unwrap().map(|f| f.unwrap().path()).collect();
    assert!(!releases.is_empty());
    for folder in releases {
        assert_index_answers::<GridMap>(&folder);
        assert_index_answers::<Terrain>(&folder);
        assert_index_answers::<LatticeMap>(&folder);
        let report = Report::read(&[folder.join("results")]).unwrap();
        let rows: Vec<_> = report.rows().map(|row| (row.entry.as_str(), row.optimal)).collect();
        assert_eq!(rows, [("astar", 8), ("hl-sg", 8)]);
        assert!(report.summary().contains("1 map, 8 queries") && report.warnings().is_empty());
    }
}

fn write_index<M: Map>(folder: &Path) {
    let (map, index) = map_and_index::<M>(folder);
    Planner::new(map).unwrap().save(index).unwrap();
}

#[test]
#[ignore = "no test: `make fixtures` runs it"]
fn write() {
    let folder = &fixtures().join(env!("CARGO_PKG_VERSION"));
    let _ = fs::remove_dir_all(folder);
    fs::create_dir_all(folder).unwrap();
    run(folder, SUBGOAL, &format!("generate rooms --size 23 --scale 11 --queries 8 --out {MAP}"));
    write_index::<GridMap>(folder);
    write_index::<Terrain>(folder);
    write_index::<LatticeMap>(folder);

    run(folder, SUBGOAL, &format!("run {MAP} --entry astar --entry hl-sg --out results"));
    let results = &folder.join("results");
    let mut manifest = Folder::open(results).unwrap().manifest().clone();
    (manifest.machine.host, manifest.command[0]) = (String::new(), "subgoal".into());
    Folder::create(results, manifest).unwrap();
    // Only what a later release reads is kept.
    for item in fs::read_dir(results).unwrap().map(|item| item.unwrap().path()) {
        if !["manifest.json", "rows", "queries"].iter().any(|name| item.ends_with(name)) {
            fs::remove_file(&item).or_else(|_| fs::remove_dir_all(&item)).unwrap();
        }
    }
}
