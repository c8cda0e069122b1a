//! Motion primitives that are read can be searched.
#![no_main]

use gppc::lattice::{Lattice, LatticeMap, Primitives};
use subgoal_fuzz::{Scratch, clean, hook, read_and_judge};

const SCENARIO: &str = "version lattice-1\n0 a.map 4 3 0 0 0 2 0 0 0\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scratch = Scratch::default();
    let file = scratch.put("a.mprim", bytes);
    if let Some(primitives) = clean(Primitives::read(&file, 1.0), &file) {
        let map = LatticeMap::new(hook(), primitives, 0.5).unwrap();
        read_and_judge::<Lattice>(&scratch.put("a.scen", SCENARIO), &map);
    }
});
