//! A scenario of version 2 and its patches, parted by `|`, are read and played, or refused.
#![no_main]

use gppc::formats::{Replay, Scenario};
use gppc::{Classic, Dynamic, MapOptions, Track};
use subgoal_fuzz::{Scratch, clean};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.split(|&byte| byte == b'|');
    let (Some(commands), Some(patches)) = (parts.next(), parts.next()) else { return };
    // The scenario names its patch file, which must not lead out of the scratch folder.
    if commands.contains(&b'/') || commands.contains(&b'\\') {
        return;
    }
    let scratch = Scratch::default();
    let (file, _) = (scratch.put("a.scen", commands), scratch.put("a.patch", patches));
    if let Some(map) =
        clean(Classic::read_map(&file, &MapOptions::default(), &mut Vec::new()), scratch.path())
    {
        let scenario = clean(Scenario::<Classic>::read(&file, &map), scratch.path());
        assert!(scenario.is_none_or(|scenario| scenario.changes().placements.is_empty()));
    }
    let map = Dynamic::read_map(&file, &MapOptions::default(), &mut Vec::new());
    let Some(map) = clean(map, scratch.path()) else { return };
    let Some(scenario) = clean(Scenario::<Dynamic>::read(&file, &map), scratch.path()) else {
        return;
    };
    let mut replay = Replay::<Dynamic>::new(&map, scenario.changes());
    for (number, query) in scenario.queries().iter().enumerate() {
        let map = replay.map_at(number);
        let are_free =
            [query.start, query.goal].map(|end| Dynamic::check_endpoint(map, end).is_ok());
        assert!(are_free == [true; 2] || query.length.is_none_or(|length| length == 0.0));
    }
});
