//! Files that each release wrote, and that every later release must open.
//!
//! `make fixtures` writes this version's into `tests/fixtures/<version>`. Do that once, just before
//! a release. `make fixtures NAME=format-3` names the folder after a new format or layout instead.

use std::path::{Path, PathBuf};
use std::{fs, io};

use gppc::{Listing, MapOptions, Track};
use harness::report::Report;
use harness::results::Folder;
use subgoal::{DynamicPlanner, GridMap, LatticeMap, Listed, Map, Planner, Terrain};

use crate::library::assert_answers;
use crate::shell::{CHECKOUT, SUBGOAL, run};

const MAP: &str = "rooms.map";
const DYNAMIC_INDEX: &str = "dynamic-sg.index";

fn fixtures() -> PathBuf {
    Path::new(CHECKOUT).join("tests/fixtures")
}

fn read_map<M: Map>(folder: &Path) -> M {
    M::Track::read_map(&folder.join(MAP), &MapOptions::default(), &mut Vec::new()).unwrap()
}

/// Opens each of a track's indexes, and returns the entries that wrote them.
fn assert_indexes_answer<M: Map>(folder: &Path) -> Vec<String> {
    let open = |file: io::Result<fs::DirEntry>| {
        let planner = Planner::load(read_map::<M>(folder), file.unwrap().path()).unwrap();
        assert_answers(&planner);
        planner.entry().to_owned()
    };
    fs::read_dir(folder.join(M::Track::NAME)).unwrap().map(open).collect()
}

/// The door between the upper rooms is in rows 2 and 3.
fn assert_dynamic_index_answers(folder: &Path) {
    let planner = DynamicPlanner::load(read_map(folder), folder.join(DYNAMIC_INDEX)).unwrap();
    let across = || planner.finder().distance((0, 2), (22, 2)).unwrap().unwrap();
    assert_eq!(across(), 22.0);
    planner.set_cell((11, 2), false).unwrap();
    assert!((across() - 20.0 - 2.0 * 2f64.sqrt()).abs() < 1e-6);
}

#[test]
fn the_files_of_every_release_open() {
    let releases: Vec<_> = fs::read_dir(fixtures()).unwrap().map(|f| f.unwrap().path()).collect();
    assert!(!releases.is_empty());
    for folder in releases {
        assert!(assert_indexes_answer::<GridMap>(&folder).contains(&"hl-sg".into()));
        assert!(assert_indexes_answer::<Terrain>(&folder).contains(&"hl-vg".into()));
        assert!(assert_indexes_answer::<LatticeMap>(&folder).contains(&"lattice-scsg".into()));
        // The first release had no maps that change.
        if !folder.ends_with("0.1.0") {
            assert_dynamic_index_answers(&folder);
        }
        let report = Report::read(&[folder.join("results")]).unwrap();
        let rows: Vec<_> = report.rows().map(|row| (row.entry.as_str(), row.optimal)).collect();
        assert_eq!(rows, [("astar", 8), ("hl-sg", 8)]);
        assert!(report.summary().contains("1 map, 8 queries") && report.warnings().is_empty());
    }
}

/// `lattice-sg` is left out: its index is large, and laid out as that of `lattice-scsg`.
fn write_indexes<M: Map>(folder: &Path) {
    let indexes = folder.join(M::Track::NAME);
    fs::create_dir(&indexes).unwrap();
    for entry in M::Track::listings().iter().map(Listing::name).filter(|&name| name != "lattice-sg")
    {
        let planner = Planner::with_entry(read_map::<M>(folder), entry).unwrap();
        planner.save(indexes.join(entry).with_extension("index")).unwrap();
    }
}

#[test]
#[ignore = "no test: `make fixtures` runs it"]
fn write() {
    let name = std::env::var("NAME").unwrap_or(env!("CARGO_PKG_VERSION").into());
    let folder = &fixtures().join(name);
    fs::create_dir(folder).expect("a new folder: fixtures are never written again");
    run(folder, SUBGOAL, &format!("generate rooms --size 23 --scale 11 --queries 8 --out {MAP}"));
    write_indexes::<GridMap>(folder);
    write_indexes::<Terrain>(folder);
    write_indexes::<LatticeMap>(folder);
    DynamicPlanner::new(read_map(folder)).unwrap().save(folder.join(DYNAMIC_INDEX)).unwrap();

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
