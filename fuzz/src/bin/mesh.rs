//! A mesh that is read can be searched.
#![no_main]

use gppc::anyangle::AnyAngle;
use gppc::{MapOptions, Track};
use subgoal_fuzz::{Scratch, clean, read_and_judge};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scratch = Scratch::default();
    let file = scratch.put("a.mesh", bytes);
    let mesh = AnyAngle::read_map(&file, &MapOptions::default(), &mut Vec::new());
    if let Some(mesh) = clean(mesh, &file) {
        read_and_judge::<AnyAngle>(&scratch.put("a.scen", "0 a.mesh 0.5 2 4 1 0\n"), &mesh);
    }
});
