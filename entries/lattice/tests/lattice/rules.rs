//! The validator and the oracle, on cases worked out from the rules.

use gppc::lattice::{Lattice, LatticeMap, State};
use gppc::{GridMap, PathFault, Track};

use crate::worlds::lattice;

fn with_obstacle(cell: (usize, usize), radius: f64) -> LatticeMap {
    lattice(GridMap::from_fn(20, 20, |x, y| (x, y) != cell).unwrap(), "quarter", radius)
}

fn verdict(map: &LatticeMap, path: &[(i16, i16, u16)]) -> Result<(), PathFault> {
    Lattice::check_path(map, &path.iter().map(|&state| State::from(state)).collect::<Vec<_>>())
}

#[test]
fn each_step_must_be_a_primitive() {
    let map = with_obstacle((0, 0), 0.5);
    assert_eq!(verdict(&map, &[(4, 5, 0), (5, 5, 0), (10, 10, 1)]), Ok(()));
    for wrong in [(4, 5, 0), (5, 5, 0), (5, 5, 1), (7, 5, 0), (10, 10, 0)] {
        assert_eq!(verdict(&map, &[(4, 5, 0), (5, 5, 0), wrong]), Err(PathFault::Segment(1)));
    }
    assert_eq!(verdict(&map, &[(19, 5, 0), (20, 5, 0)]), Err(PathFault::Point(1)));
    assert_eq!(verdict(&map, &[(4, 5, 4), (5, 5, 4)]), Err(PathFault::Point(0)));
    assert_eq!(verdict(&map, &[(4, 5, 0)]), Err(PathFault::SinglePoint));
}

#[test]
fn the_curve_collides_and_not_its_chord() {
    let turn = [(5, 5, 0), (10, 10, 1)];
    assert_eq!(verdict(&with_obstacle((9, 7), 0.5), &turn), Err(PathFault::Segment(0)));
    assert_eq!(verdict(&with_obstacle((7, 8), 0.5), &turn), Ok(()));
}

#[test]
fn the_disc_may_overlap_a_cell_by_a_thousandth() {
    let past = [(5, 5, 0), (6, 5, 0)];
    assert_eq!(verdict(&with_obstacle((6, 6), 0.501), &past), Ok(()));
    assert_eq!(verdict(&with_obstacle((6, 6), 0.502), &past), Err(PathFault::Point(1)));
}

#[test]
fn the_oracle_follows_one_way_moves() {
    let map = with_obstacle((0, 0), 0.5);
    let mut oracle = Lattice::oracle(&map);
    let mut length = |start: (i16, i16, u16), goal: (i16, i16, u16)| {
        Lattice::shortest_length(&map, &mut oracle, start.into(), goal.into())
    };
    let quarter_circle = 2.5 * std::f64::consts::PI;
    assert!((length((2, 5, 0), (10, 12, 1)).unwrap() - 5.0 - quarter_circle).abs() < 0.005);
    assert_eq!(length((2, 5, 0), (9, 5, 0)), Some(7.0));
    assert_eq!(length((17, 5, 0), (16, 5, 0)), None);
}
