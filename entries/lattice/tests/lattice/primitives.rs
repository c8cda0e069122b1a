//! Reading SBPL files, and the built-in sets.

use std::f64::consts::PI;

use gppc::lattice::{Primitives, State};

use crate::worlds::{Move, mprim_text, read_mprim};

const AHEAD: Move = (0, [1, 0, 0], 1.0, [0.5, 0.0]);
const RIGHT_ANGLE: Move = (0, [3, -4, -1], 2.0, [3.0, 0.0]);
const ON_THE_SPOT: Move = (0, [0, 0, 1], 3.0, [0.0, 0.0]);

fn cost(set: &Primitives, to: (i16, i16, u16)) -> Option<f64> {
    set.between(State::default(), to.into()).map(|primitive| primitive.cost())
}

#[test]
fn a_cost_is_the_length_times_the_multiplier() {
    let set = read_mprim(mprim_text(4, &[AHEAD, RIGHT_ANGLE, ON_THE_SPOT]), 2.5).unwrap();
    let costs = [(1, 0, 0), (3, -4, 3), (0, 0, 1)].map(|to| cost(&set, to));
    assert_eq!(costs, [Some(1.0), Some(14.0), Some(7.5)]);
}

#[test]
fn a_primitive_goes_only_if_a_chain_is_as_cheap() {
    for (multiplier, stays) in [(2.0, false), (1.0, false), (0.9996, false), (0.999, true)] {
        let long = (0, [8, 0, 0], multiplier, [4.0, 0.0]);
        let set = read_mprim(mprim_text(4, &[AHEAD, AHEAD, long]), 1.0).unwrap();
        assert_eq!(set.iter().count(), 1 + usize::from(stays), "{multiplier}");
    }
}

#[test]
fn listed_angles_are_read() {
    let angles = "min_turning_radius_m: 3\nnumberofangles: 2\nangle:0 0.0\nangle:1 2.5";
    let text = mprim_text(2, &[AHEAD]).replace("numberofangles: 2", angles);
    let set = read_mprim(text.replace("intermediate", "turning_radius: 0\nintermediate"), 1.0);
    assert_eq!(set.unwrap().angles(), [0.0, 2.5]);
}

#[test]
fn a_file_saved_on_windows_is_the_same_set() {
    let text = mprim_text(4, &[AHEAD, RIGHT_ANGLE]);
    let saved = format!("\u{feff}{}\r\n", text.replace('\n', " \r\n"));
    assert_eq!(read_mprim(saved, 1.0).unwrap(), read_mprim(text, 1.0).unwrap());
}

#[test]
fn a_fault_in_a_file_is_named() {
    let text = mprim_text(4, &[AHEAD, RIGHT_ANGLE]);
    for (good, bad, cause) in [
        ("resolution_m: 0.1", "resolution_m: 0", "resolution"),
        ("angles: 4", "angles: 0", "0 angles"),
        ("primitives: 2", "primitives: 3", "ends after 2 of 3"),
        ("primitives: 2", "primitives: 1", "totalnumberofprimitives"),
        ("startangle_c: 0", "startangle_c: 4", "outside the headings"),
        ("3 -4 -1", "3 4 -1", "not at endpose_c"),
        ("3 -4 -1", "3 -4 1", "not at endpose_c"),
        ("mult: 2", "mult: -2", "must be positive"),
        ("mult: 2", "mult: 2000", "limit"),
        ("0.0500", "half", "half"),
    ] {
        let error = read_mprim(text.replacen(good, bad, 1), 1.0).unwrap_err().to_string();
        assert!(error.contains(cause), "{bad}: {error}");
    }
    let ends = text.trim_end().rfind(' ').unwrap();
    assert!((0..ends).step_by(3).all(|length| read_mprim(&text[..length], 1.0).is_err()));
}

#[test]
fn built_in_curves_run_along_their_headings() {
    for (name, headings, each) in
        [("quarter", 4, 3..=3), ("car", 16, 6..=8), ("urban", 32, 25..=35)]
    {
        let set = Primitives::built_in(name).unwrap();
        assert_eq!(set.headings(), headings);
        assert!(each.contains(&(set.iter().count() / headings)), "{name} {}", set.iter().count());
        for primitive in set.iter() {
            let chords: Vec<_> = primitive.curve().windows(2).collect();
            let first = (chords[0], primitive.start_heading());
            for (chord, heading) in [first, (chords[chords.len() - 1], primitive.end_heading())] {
                let along = (chord[1][1] - chord[0][1]).atan2(chord[1][0] - chord[0][0]);
                let off = (along - set.angles()[usize::from(heading)]).sin().abs();
                assert!(off < PI / 50.0, "{name} {primitive:?}");
            }
        }
    }
    assert!(Primitives::built_in("cart").unwrap_err().to_string().contains("`car`"));
}
