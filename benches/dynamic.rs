//! `dynamic-sg`, with its changes and upkeep, against an earlier release: `make bench-dynamic`.
//!
//! The earlier `jps` gets each state of the map as a static one, so changes cost it nothing. It
//! also starts each with cold caches, so `dynamic-jps`, the same search, is shown beside it.

mod heap;
mod runs;

use std::fs::{self, File};
use std::path::Path;

use gppc::formats::{Changes, Replay, Scenario};
use gppc::timing::{Announcer, has_free_ends};
use gppc::{Cell, Classic, Dynamic, GridMap, MapOptions, Track};
use runs::{SUBGOAL, arguments, figure, medians, run};
use serde_json::Value;
use subgoal::Listed;

fn main() {
    let words = arguments();
    let (earlier, scenarios) = words.split_first().expect("give an executable, and scenarios");
    println!(
        "| scenario | `jps` µs | `dynamic-sg` µs | over `jps` | over `dynamic-jps` \
         | over `hl-sg`, if still | slowest call µs | bytes a cell above `hl-sg` |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    scenarios.iter().for_each(|scenario| race(earlier, Path::new(scenario)));
}

fn race(earlier: &str, file: &Path) {
    let map = Dynamic::read_map(file, &MapOptions::default(), &mut Vec::new()).unwrap();
    let scenario = Scenario::<Dynamic>::read(file, &map).unwrap();
    let states = tempfile::tempdir().unwrap();
    write_states(&map, &scenario, states.path());
    let (queries, cells) = (scenario.queries().len() as f64, (map.width() * map.height()) as f64);

    let [jps, mean, over_jps, over_online, over_labels, slowest] = medians(|| {
        let total = |row: &Value| figure(row, "mean_us") * figure(row, "queries");
        let jps = run(earlier, states.path(), "jps").iter().map(total).sum::<f64>() / queries;
        let labels = &run(earlier, &states.path().join("0.map.scen"), "hl-sg")[0];
        let [online, ours] =
            ["dynamic-jps", "dynamic-sg"].map(|entry| run(SUBGOAL, file, entry).remove(0));
        let mean = figure(&ours, "mean_us");
        [
            jps,
            mean,
            jps / mean,
            figure(&online, "mean_us") / mean,
            figure(labels, "mean_us") / mean,
            figure(&ours, "max_us"),
        ]
    });
    let ends = Vec::from_iter(scenario.queries().iter().map(|query| (query.start, query.goal)));
    let ours = most_held::<Dynamic>("dynamic-sg", &map, scenario.changes(), &ends);
    let bytes = (ours - most_held::<Classic>("hl-sg", &map, &Changes::default(), &ends)) / cells;
    let is_still = scenario.changes().placements.is_empty();
    let over_labels = if is_still { format!("{over_labels:.2}×") } else { String::new() };
    println!(
        "| {} | {jps:.0} | {mean:.1} | {over_jps:.1}× | {over_online:.1}× | {over_labels} \
         | {slowest:.0} | {bytes:.0} |",
        file.file_stem().unwrap().display()
    );
}

/// The most bytes that an entry holds between two queries, search state included.
fn most_held<T: Listed<Map = GridMap, Point = Cell>>(
    entry: &str,
    map: &GridMap,
    changes: &Changes,
    queries: &[(Cell, Cell)],
) -> f64 {
    let (entry, mut index) = (T::entry(entry).unwrap(), Vec::new());
    entry.preprocess_map(map, &mut index).unwrap();
    let (mut announcer, mut path) = (Announcer::<T>::new(map, changes), Vec::new());
    let before = heap::held_bytes();
    let mut searcher = entry.prepare_for_search(map, &mut index.as_slice()).unwrap().searcher();
    let held = queries.iter().enumerate().map(|(number, &query)| {
        if has_free_ends::<T>(announcer.announce(number, &mut searcher).unwrap().0, query) {
            path.clear();
            searcher.whole_path(query.0, query.1, &mut path);
        }
        heap::held_bytes()
    });
    (held.max().unwrap() - before) as f64
}

/// Writes each state of the map, with its queries, as a classic scenario.
fn write_states(first: &GridMap, scenario: &Scenario<Dynamic>, folder: &Path) {
    let (changes, numbers) = (scenario.changes(), Vec::from_iter(0..scenario.queries().len()));
    let mut replay = Replay::<Dynamic>::new(first, changes);
    for state in numbers.chunk_by(|&a, &b| changes.placed_before(a) == changes.placed_before(b)) {
        let (map, name) = (replay.map_at(state[0]), format!("{}.map", state[0]));
        let mut queries = Vec::from_iter(state.iter().map(|&number| scenario.queries()[number]));
        queries.retain(|query| has_free_ends::<Classic>(map, (query.start, query.goal)));
        let (still, mut text) = (Scenario::<Classic>::new(queries), Vec::new());
        still.write_grid(map, &mut File::create(folder.join(&name)).unwrap()).unwrap();
        still.write(map, &name, &mut text).unwrap();
        fs::write(folder.join(name + ".scen"), text).unwrap();
    }
}
