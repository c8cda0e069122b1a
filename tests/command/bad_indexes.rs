//! An index that is not exactly right is never used, and none that is bad is left behind.

use std::{fs, thread};

use gppc::{Classic, GridMap, index_file};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use subgoal::Listed;

use crate::desk::{Desk, HOOK, Ran, SUBGOAL};

const PATH: &str = "path a.map 0,0 0,2 --json --entry ch-sg --index";

/// A desk with `a.map`, and each kind of bad index for `ch-sg` on it with the cause to be given.
fn desk_with_bad_indexes() -> (Desk, Vec<(Vec<u8>, &'static str)>) {
    let desk = Desk::new();
    desk.put_problem("a", HOOK, &["0 0 0 2 8"]).put_problem("b", "..../.@@@/....", &[]);
    let index = |name: &str, map, entry| {
        desk.subgoal(&format!("inspect {map} --entry {entry} --index {name}")).ends(0);
        desk.get(name)
    };
    let sound = index("sound", "a.map", "ch-sg");
    let with = |place: usize, byte| [&sound[..place], &[byte], &sound[place + 1..]].concat();
    let middle = sound.len() / 2;
    let bad = vec![
        (Vec::new(), "cut short"),
        (sound[..sound.len() - 1].to_vec(), "cut short"),
        (with(middle, !sound[middle]), "damaged"),
        ([&sound[..], &[0]].concat(), "after its end"),
        (with(8, 200), "newer version"),
        (index("other-map", "b.map", "ch-sg"), "another map"),
        (index("other-entry", "a.map", "sg"), "built by `sg`"),
        (desk.get("a.map"), "not an index"),
    ];
    (desk, bad)
}

fn only_index(desk: &Desk, folder: &str) -> String {
    let mut names = desk.list(folder);
    names.retain(|name| !name.ends_with(".json") && !name.ends_with(".lock"));
    assert_eq!(names.len(), 1, "{names:?}");
    format!("{folder}/{}", names[0])
}

#[test]
fn run_rebuilds_a_bad_index_and_says_so() {
    let (desk, bad) = desk_with_bad_indexes();
    let run = || desk.run("a.map --entry ch-sg --indexes kept").ends(0).solves(&[1]);
    run().says_nothing();
    assert_eq!(run().says_nothing().json()[0]["index_reused"], true);
    let file = only_index(&desk, "kept");
    for (bytes, _) in bad {
        desk.put(&file, bytes);
        assert_eq!(run().says(&["rebuilding the index"]).json()[0]["index_reused"], false);
        assert_eq!(desk.get(&file), desk.get("sound"));
    }
}

#[test]
fn other_commands_refuse_a_bad_index_or_do_without_it() {
    let (desk, bad) = desk_with_bad_indexes();
    desk.subgoal("gppc ch-sg -pre a.map none").ends(0);
    let file = only_index(&desk, "index_data");
    for (bytes, cause) in bad {
        desk.put(&file, &bytes);
        for command in [PATH, "inspect a.map --entry ch-sg --index"] {
            desk.subgoal(&format!("{command} {file}")).ends(2).says(&[&file, cause]);
        }
        let kit = desk.subgoal("gppc ch-sg -check a.map a.map.scen").ends(0);
        assert!(kit.says(&[&file, cause, "rebuilding"]).stdout.contains("0 0 0 2 valid"));
        assert_eq!(desk.get(&file), bytes);
    }
}

#[test]
fn no_change_to_an_index_goes_unnoticed() {
    // The index spans several blocks.
    let map = GridMap::from_fn(120, 120, |x, y| (x * 7 + y * 13) % 11 != 0).unwrap();
    let (entry, mut sound) = (Classic::entry("sg").unwrap(), Vec::new());
    index_file::write(&entry, &map, &mut sound).unwrap();
    let read = |bytes: &[u8]| index_file::read(&entry, &map, &mut &*bytes);
    assert!(sound.len() > 1 << 17 && read(&sound).is_ok());
    let place = prop_oneof![0..64usize, any::<Index>().prop_map(|at| at.index(sound.len()))];
    let config =
        Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&(place, 1..=255u8, 0..4), |(place, mask, kind)| {
        let mut bytes = sound.clone();
        match kind {
            0 => bytes.truncate(place),
            1 => drop(bytes.remove(place)),
            2 => bytes.insert(place, bytes[place] ^ mask),
            _ => bytes[place] ^= mask,
        }
        prop_assert!(read(&bytes).is_err());
        Ok(())
    });
    outcome.unwrap();
}

/// A desk whose `a.map` has an index of far more than 16 KiB.
fn desk_with_a_large_map() -> Desk {
    let desk = Desk::new();
    desk.subgoal("generate random --size 100 --queries 5 --out a.map").ends(0);
    fs::create_dir(desk.path("kept")).unwrap();
    desk
}

/// Runs with files limited to 16 KiB at most. A longer one kills the writer, unless `prelude`
/// ignores the signal, in which case the write fails as it does on a full disk.
fn with_small_files(desk: &Desk, prelude: &str, line: &str) -> Ran {
    let script = format!("{prelude} ulimit -c 0; ulimit -f 16; \"$0\" {line}");
    Ran::of(desk.program("sh").args(["-c", &script, SUBGOAL]))
}

#[test]
fn a_full_disk_leaves_no_index() {
    let desk = desk_with_a_large_map();
    let full = |line| with_small_files(&desk, "trap '' XFSZ;", line);
    full("inspect a.map --entry sg --index kept/a").ends(2).says(&["kept/a: File too large"]);
    full("gppc sg -pre a.map none").ends(2).says(&["File too large"]);
    assert_eq!([desk.list("kept"), desk.list("index_data")].concat(), [""; 0]);
    assert!(full("run a.map --entry sg --indexes kept").ends(1).stderr.contains("File too large"));
    assert!(desk.list("kept").iter().all(|name| name.ends_with(".lock")));
}

#[test]
fn a_kill_while_writing_leaves_no_index_and_the_next_writer_clears_up() {
    let (desk, line) = (desk_with_a_large_map(), "inspect a.map --entry sg --index kept/a");
    with_small_files(&desk, "", line).ends(128 + libc::SIGXFSZ);
    assert!(desk.list("kept").len() == 1 && !desk.path("kept/a").exists());
    desk.subgoal(line).ends(0);
    assert_eq!(desk.list("kept"), ["a"]);
}

#[test]
fn a_folder_that_cannot_be_written_is_named() {
    let desk = Desk::new();
    desk.put_problem("a", HOOK, &["0 0 0 2 8"]).put("file", "");
    desk.subgoal(&format!("{PATH} file/a")).ends(2).says(&["file/a"]);
    desk.run("a.map --indexes file/kept").ends(2).says(&["file/kept"]);
}

#[test]
fn processes_that_build_the_same_index_at_once_leave_a_sound_one() {
    let desk = desk_with_a_large_map();
    let inspect = "inspect a.map --entry ch-sg --index kept/a";
    thread::scope(|scope| {
        for out in ["one", "two", "three"] {
            let desk = &desk;
            let line = format!("a.map --entry ch-sg --indexes shared --out {out}");
            scope.spawn(move || desk.run(&line).ends(0).solves(&[5]));
            scope.spawn(|| desk.subgoal(inspect).ends(0));
        }
    });
    assert_eq!(desk.get(&only_index(&desk, "kept")), desk.get(&only_index(&desk, "shared")));
    desk.subgoal(inspect).ends(0);
}
