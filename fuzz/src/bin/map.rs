//! A map of any kind that is read can be written and read back.
#![no_main]

use gppc::MapOptions;
use gppc::formats::{read_map, write_map};
use subgoal_fuzz::{Scratch, clean};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scratch = Scratch::default();
    // The image that a ROS map may name.
    scratch.put("a.pgm", include_bytes!("../../seeds/plain-pgm"));
    // A table of other numbers than 0 and 1 is read only if some are named as free.
    let mut named = MapOptions::default();
    named.passable = "0".to_owned();
    let file = scratch.put("a.map", bytes);
    clean(read_map(&file, &named, &mut Vec::new()), &file);
    let read = |bytes: &[u8]| {
        let file = scratch.put("a.map", bytes);
        clean(read_map(&file, &MapOptions::default(), &mut Vec::new()), &file)
    };
    if let Some(map) = read(bytes) {
        let mut written = Vec::new();
        write_map(&map, &mut written).unwrap();
        assert_eq!(read(&written), Some(map));
    }
});
