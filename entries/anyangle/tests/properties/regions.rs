//! The regions of `hl-vg`: paths are shortest at every budget, and the budget is kept.

use gppc::anyangle::{AnyAngle, Mesh, Point, Terrain};
use gppc::{GridMap, Inspection, Prepared, Track};
use proptest::prelude::*;

use crate::cases::pillars;
use crate::maps::{self, Dice};
use crate::{Query, config, judge, make, queries};

fn build(map: &Terrain, options: &str) -> Prepared<AnyAngle> {
    make(&format!("hl-vg:{options}")).unwrap().build(map).unwrap()
}

fn megabytes(index: &Prepared<AnyAngle>) -> f64 {
    (index.stored_bytes() + index.rebuilt_bytes()) as f64 / 1e6
}

fn counts<const N: usize>(index: &Prepared<AnyAngle>, names: [&str; N]) -> [u64; N] {
    let mut inspection = Inspection::default();
    index.inspect(&mut inspection);
    names.map(|name| inspection.details.iter().find(|fact| fact.0 == name).map_or(0, |fact| fact.1))
}

/// Asks with small regions in every polygon, and then with fewer and larger ones. The queries are
/// for `judged`, which is the map at `scale` times its size.
fn check(map: &Terrain, (judged, scale): (&Terrain, f64), queries: &[Query]) {
    let scaled = |point: Point, by: f64| Point::new(by * point.x, by * point.y);
    let whole = build(map, "budget=100");
    let [corners, polygons, labelled] =
        counts(&whole, ["corners", "polygons", "labelled_polygons"]);
    assert!(corners == 0 || labelled == polygons, "{labelled} of {polygons}");
    let budgets = [0.5, 0.25, 0.15].map(|share| format!("budget={}", share * megabytes(&whole)));
    let smaller = budgets.iter().flat_map(|budget| make(&format!("hl-vg:{budget}"))?.build(map));
    for index in smaller.chain([whole]) {
        let (mut searcher, mut path) = (index.searcher(), Vec::new());
        for &query @ (start, goal, shortest) in queries {
            searcher.whole_path(scaled(start, 1.0 / scale), scaled(goal, 1.0 / scale), &mut path);
            path.iter_mut().for_each(|point| *point = scaled(*point, scale));
            let length = judge(judged, query, &path, "regions");
            let allowed = shortest.unwrap_or(0.0) * (1.0 + AnyAngle::TOLERANCE);
            assert!(length <= allowed, "{length} for {query:?}: {path:?}");
        }
    }
}

/// Five times as many queries as the other entries get.
fn many_queries(map: &Terrain, points: &[Point], dice: &mut Dice) -> Vec<Query> {
    (0..5).flat_map(|_| queries(map, points.to_vec(), dice)).collect()
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn paths_are_shortest_from_any_point_of_a_grid(seed: u64) {
        let mut dice = Dice::new(seed);
        let (grid, scale) = (maps::grid(&mut dice, 28), 1 << dice.below(3));
        let is_free = |x, y| grid.is_free_at([x / scale, y / scale]);
        let large = GridMap::from_fn(scale * grid.width(), scale * grid.height(), is_free).unwrap();
        let (points, large) = (maps::cell_corners(&large), Terrain::from(large));
        check(&grid.into(), (&large, scale as f64), &many_queries(&large, &points, &mut dice));
    }

    #[test]
    fn paths_are_shortest_on_meshes(seed: u64) {
        let mut dice = Dice::new(seed);
        let (map, points) = maps::mesh(&mut dice, 12);
        check(&map, (&map, 1.0), &many_queries(&map, &points, &mut dice));
    }
}

/// The free cells of a grid, as squares of this side from `origin` on.
fn squares(grid: &GridMap, origin: f64, side: f64) -> (Terrain, Vec<Point>) {
    let stride = grid.width() as u32 + 1;
    let corners = || (0..=grid.height() as u32).flat_map(|y| (0..stride).map(move |x| [x, y]));
    let place = |at: [u32; 2]| at.map(|steps| origin + side * f64::from(steps));
    let points: Vec<Point> = corners().map(place).map(|[x, y]| Point::new(x, y)).collect();
    let free = corners().filter(|&[x, y]| grid.is_free(x as i32, y as i32));
    let square = |[x, y]: [u32; 2]| [0, 1, stride + 1, stride].map(|step| stride * y + x + step);
    (Mesh::new(points.clone(), &Vec::from_iter(free.map(square))).unwrap().into(), points)
}

#[test]
fn a_mesh_may_be_tiny_huge_or_far_from_the_origin() {
    let map = pillars(16);
    for (origin, side) in [(0.0, 1e-60), (-4e11, 3e10), (9e11, 0.7)] {
        let (map, points) = squares(AnyAngle::grid(&map).unwrap(), origin, side);
        check(&map, (&map, 1.0), &many_queries(&map, &points, &mut Dice::new(1)));
    }
}

#[test]
fn a_growing_budget_buys_labels_then_some_regions_then_all() {
    let grid = pillars(20);
    for map in [squares(AnyAngle::grid(&grid).unwrap(), 0.1, 0.7).0, grid] {
        let refusal = make("hl-vg:budget=0.001").unwrap().build(&map).err().unwrap().to_string();
        let least = refusal.split_once("alone takes ").and_then(|(_, rest)| rest.split_once(" MB"));
        let least: f64 = least.expect(&refusal).0.parse().unwrap();
        let stage = |step| {
            let budget = least * 1.1f64.powi(step);
            let index = build(&map, &format!("budget={budget}"));
            assert!(megabytes(&index) <= budget, "{budget}");
            let [entries, labelled, all] =
                counts(&index, ["label_entries", "labelled_polygons", "polygons"]);
            [entries > 0, labelled > 0, labelled == all].map(u8::from).iter().sum::<u8>()
        };
        let mut stages = Vec::from_iter((0..50).map(stage));
        stages.sort_unstable();
        stages.dedup();
        assert_eq!(stages, [0, 1, 2, 3]);
    }
}

#[test]
fn regions_come_by_default_and_give_way_to_memory() {
    let map = pillars(30);
    let regions = |options| counts(&build(&map, options), ["regions"])[0];
    assert!(regions("budget=auto") > 0);
    assert!(regions("budget=100,memory=3") < regions("budget=100,effort=full"));
}
