//! The defaults on plain maps, where a whole index would grow much faster than the map.
//!
//! A build is timed as `subgoal path --index`, in units of what the earlier release takes for
//! `hl-sg` on Aurora. Queries are then raced in this process against the search with no index.

use std::fs::{self, File};
use std::path::Path;
use std::time::Instant;

use gppc::formats::{read_map, write_map};
use gppc::lattice::Lattice;
use gppc::{MapOptions, Track};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use subgoal::{GridMap, Listed, Map, Planner, Terrain};

use crate::{RSS_UNIT, SUBGOAL, processor_seconds, run};

const QUERIES: usize = 20;
/// Each kind with its sides, of which the second gives ten times the cells, and its entries.
const KINDS: [(&str, [usize; 2], &[&str]); 6] = [
    ("noise", [256, 810], &["hl-vg"]),
    ("noise", [1024, 3238], &["hl-sg", "ch-sg", "hl-vg"]),
    ("pillars", [1024, 3238], &["hl-sg", "ch-sg", "hl-vg"]),
    ("disc", [2048, 6476], &["hl-sg"]),
    ("boxes", [2590, 8192], &["hl-sg"]),
    ("diagonals", [2048, 6476], &["hl-vg"]),
];
const ROBOT_MAPS: [&str; 2] = ["depot", "warehouse"];
const ROBOT_RADIUS: f64 = 5.0;

/// Units of time, peak MB, index MB, and how many times as fast as the search with no index.
type Figures = [f64; 4];

fn draw(kind: &str, side: usize) -> GridMap {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut span = || {
        let length = rng.random_range(0.025..0.1);
        let first: f64 = rng.random_range(0.0..1.0 - length);
        first..first + length
    };
    let boxes: [_; 20] = std::array::from_fn(|_| (span(), span()));
    let is_free = |x: usize, y: usize| {
        let (across, down) = (x as f64 / side as f64, y as f64 / side as f64);
        match kind {
            "noise" => rng.random_bool(0.99),
            "pillars" => !(8..11).contains(&(x % 16)) || !(8..11).contains(&(y % 16)),
            "disc" => (across - 0.5).hypot(down - 0.5) > 0.39,
            "boxes" => !boxes.iter().any(|at| at.0.contains(&across) && at.1.contains(&down)),
            _ => {
                let (offset, gap) = (x.abs_diff(y), side / 10);
                offset % gap > 1 || offset / gap > 3 || !(0.4..1.6).contains(&(across + down))
            }
        }
    };
    GridMap::from_fn(side, side, is_free).unwrap()
}

pub(crate) fn print(earlier: &str, data: &Path, is_wanted: impl Fn(&str, &str) -> bool) {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::copy(data.join("gppc-2014/Aurora.map"), folder.join("a.map")).unwrap();
    let aurora = read_map(&folder.join("a.map"), &MapOptions::default(), &mut Vec::new()).unwrap();
    let unit = build(earlier, folder, &aurora, "hl-sg")[0];
    println!("\nA unit is {unit:.2} processor seconds.\n");
    println!("| map | entry | units | peak MB | index MB | times as fast as with no index |");
    println!("|---|---|---|---|---|---|");
    let print = |name: &str, entry: &str, sizes: [Figures; 2]| {
        let [small, large] =
            sizes.map(|[seconds, rest @ ..]| [seconds / unit, rest[0], rest[1], rest[2]]);
        let shown = |figure: f64| format!("{figure:.*}", usize::from(figure < 100.0));
        let cells: Vec<_> =
            (0..4).map(|at| format!("{} → {}", shown(small[at]), shown(large[at]))).collect();
        println!("| {name} | `{entry}` | {} |", cells.join(" | "));
    };
    let save =
        |grid: &GridMap| write_map(grid, &mut File::create(folder.join("a.map")).unwrap()).unwrap();
    for (kind, sides, entries) in KINDS {
        for entry in entries.iter().filter(|entry| is_wanted(kind, entry)) {
            let on_grid = |side| {
                let grid = draw(kind, side);
                save(&grid);
                match *entry {
                    "hl-vg" => measure(folder, Terrain::from(grid), entry, ""),
                    _ => measure(folder, grid, entry, ""),
                }
            };
            print(&format!("{kind}, {}² → {}²", sides[0], sides[1]), entry, sides.map(on_grid));
        }
    }
    if is_wanted("robots", Lattice::DEFAULT) {
        let mut robot = MapOptions::default();
        (robot.mprim, robot.radius) = (Some(folder.join("a.mprim")), Some(ROBOT_RADIUS));
        fs::copy(data.join("robots/unicycle_5cm.mprim"), folder.join("a.mprim")).unwrap();
        let on_lattice = |name| {
            // In cells, since the warehouse's are not the vehicle's size.
            let file = data.join(format!("robots/{name}.yaml"));
            save(&read_map(&file, &robot, &mut Vec::new()).unwrap());
            let map = Lattice::read_map(&folder.join("a.map"), &robot, &mut Vec::new()).unwrap();
            measure(
                folder,
                map,
                Lattice::DEFAULT,
                &format!("--mprim a.mprim --radius {ROBOT_RADIUS}"),
            )
        };
        print(&ROBOT_MAPS.join(" → "), Lattice::DEFAULT, ROBOT_MAPS.map(on_lattice));
    }
}

fn points<M: Map>(map: &M) -> impl Iterator<Item = <M::Track as Track>::Point> {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let all = std::iter::repeat_with(move || {
        M::Track::random_point(map, &mut |end| rng.random_range(0..end))
    });
    all.filter(|&point| M::Track::check_endpoint(map, point).is_ok())
}

/// The processor seconds and peak MB in which `a.index` is built for `a.map`.
fn build<M: Map>(executable: &str, folder: &Path, map: &M, entry: &str) -> [f64; 2] {
    let end = M::Track::coordinates(points(map).next().unwrap());
    let end = Vec::from_iter(end.iter().map(f64::to_string)).join(",");
    let _ = fs::remove_file(folder.join("a.index"));
    let line = format!("path a.map {end} {end} --json --index a.index --entry {entry}");
    let usage = run(executable, folder, &line).1;
    [processor_seconds(&usage), usage.ru_maxrss as f64 * RSS_UNIT / 1e6]
}

fn measure<M: Map + Clone>(folder: &Path, map: M, entry: &str, flags: &str) -> Figures {
    let [seconds, peak] = build(SUBGOAL, folder, &map, &format!("{entry} {flags}"));
    let ends = Vec::from_iter(points(&map).take(2 * QUERIES));
    let ours = Planner::load(map.clone(), folder.join("a.index")).unwrap();
    let online = Planner::with_entry(map.clone(), M::Track::FOR_ONE_QUERY).unwrap();
    let mut finders = [&ours, &online].map(Planner::finder);
    let mut race = || {
        finders.each_mut().map(|finder| {
            let (began, mut lengths) = (Instant::now(), Vec::new());
            for ends in ends.chunks(2) {
                lengths.push(finder.path(ends[0], ends[1]).unwrap().map(|path| path.length()));
            }
            (began.elapsed().as_secs_f64(), lengths)
        })
    };
    // The first pass also touches the finders' memory.
    let [(_, lengths), (_, shortest)] = race();
    let mut speed_ups = [(); 3].map(|()| race()).map(|[ours, online]| online.0 / ours.0);
    speed_ups.sort_by(f64::total_cmp);
    let guarantee = M::Track::entry(entry).unwrap().guarantee();
    for (length, shortest) in lengths.into_iter().zip(shortest) {
        let allowed = shortest.map(|shortest| guarantee.longest_allowed(shortest + 1e-6));
        assert!(length.is_some() == shortest.is_some() && length <= allowed, "{entry}");
    }
    [seconds, peak, ours.index_bytes() as f64 / 1e6, speed_ups[1]]
}
