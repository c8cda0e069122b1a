//! Small maps whose answers can be worked out by hand, and the entries' options.

use gppc::anyangle::{Point, Terrain};
use gppc::{GridMap, Guarantee};
use subgoal_anyangle::Anytime;

use crate::{check_entries, make};

fn grid(rows: &[&str]) -> Terrain {
    GridMap::from_rows(rows).unwrap().into()
}

pub fn pillars(side: usize) -> Terrain {
    GridMap::from_fn(side, side, |x, y| x % 5 != 2 || (y + x * x) % 7 > 1).unwrap().into()
}

fn check(map: &Terrain, cases: &[([u8; 4], Option<f64>)]) {
    let query = |&(ends, length): &([u8; 4], _)| {
        let [x, y, goal_x, goal_y] = ends.map(f64::from);
        (Point::new(x, y), Point::new(goal_x, goal_y), length)
    };
    check_entries(map, &cases.iter().map(query).collect::<Vec<_>>());
}

#[test]
fn no_path_squeezes_through_a_pinch() {
    check(&grid(&[".@", "@."]), &[([0, 0, 1, 1], None)]);
    let root = f64::sqrt;
    let map = grid(&["....", "..@.", ".@..", "...."]);
    // The pinch at (2, 2) is reached only through the cell to its south-east.
    check(&map, &[([1, 1, 3, 3], Some(4.0)), ([1, 1, 2, 2], Some(4.0))]);
    check(&map, &[([2, 2, 3, 3], Some(root(2.0))), ([2, 2, 0, 0], Some(2.0 + root(10.0)))]);
}

#[test]
fn a_line_may_graze_corners_on_both_hands() {
    let map = grid(&[".@...", ".....", ".@.@.", ".....", "....."]);
    check(&map, &[([0, 0, 4, 4], Some(f64::sqrt(32.0))), ([2, 0, 2, 4], Some(4.0))]);
}

#[test]
fn options_set_the_guarantee() {
    let guarantee = |spec| make(spec).unwrap().guarantee();
    assert_eq!(guarantee("seps"), Guarantee::Additive(32.0));
    assert_eq!(guarantee("seps:epsilon=3"), Guarantee::Additive(3.0));
    assert_eq!(guarantee("seps:ratio=1.08"), Guarantee::Ratio(1.08));
    assert_eq!(guarantee("cpe:delta=2"), Guarantee::Additive(8.0));
}

#[test]
fn bad_options_are_named() {
    for (spec, cause) in [
        ("seps:epsilon=-1", "0 or more"),
        ("seps:ratio=0.08", "1.08 for 8%"),
        ("seps:epsilon=1,ratio=2", "not both"),
        ("cpe:delta=0", "above 0"),
        ("cpe:delta=nan", "above 0"),
        ("hl-vg:memory=lots", "megabytes"),
        ("hl-vg:budget=-1", "megabytes"),
    ] {
        let error = make(spec).err().expect(spec).to_string();
        assert!(error.contains(cause), "{spec}: {error}");
    }
}

#[test]
fn cpe_refuses_with_an_estimate_near_the_truth() {
    let map = pillars(40);
    let error = make("cpe:delta=1,memory=0.01").unwrap().build(&map).err().unwrap().to_string();
    let estimate = error.split_once("needs about ").and_then(|(_, rest)| rest.split_once(" MB"));
    let estimate: f64 = estimate.expect(&error).0.parse().unwrap();
    let mut index = Vec::new();
    make("cpe:delta=1").unwrap().preprocess_map(&map, &mut index).unwrap();
    let megabytes = index.len() as f64 / 1e6;
    assert!((megabytes..3.0 * megabytes).contains(&estimate), "{estimate} for {megabytes}");
}

#[test]
fn cpe_refuses_a_tiny_delta_on_a_mesh_at_once() {
    let square = [(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0)].map(Point::from);
    let map = gppc::anyangle::Mesh::new(square.to_vec(), &[[0, 1, 2, 3]]).unwrap().into();
    let error = make("cpe:delta=1e-7").unwrap().build(&map).err().unwrap().to_string();
    assert!(error.contains("choose a greater `delta`"), "{error}");
}

#[test]
fn hl_vg_refuses_labels_that_do_not_fit() {
    let error = make("hl-vg:memory=0.01").unwrap().build(&pillars(40)).err().unwrap().to_string();
    assert!(error.contains("set `memory`"), "{error}");
}

#[test]
fn anytime_search_yields_a_longer_path_before_the_shortest() {
    let anytime = Anytime::new(pillars(40)).unwrap();
    let mut search = anytime.search();
    let paths = (0..40).map(|y| {
        search.begin(Point::new(0.0, y.into()), Point::new(39.0, 31.0)).unwrap();
        std::iter::from_fn(|| search.improve(&mut Vec::new()).then_some(())).count()
    });
    assert!(paths.max() > Some(1));
    assert!(search.begin(Point::new(-0.5, 0.0), Point::new(1.0, 1.0)).is_err());
}
