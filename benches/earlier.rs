//! An entry against one of an earlier release: `make bench-earlier`.
//!
//! The two executables take turns on each map, and each builds its index afresh in every round.

mod runs;

use std::path::Path;

use runs::{SUBGOAL, arguments, figure, medians, run};
use serde_json::Value;

/// One side's figures for a map.
#[derive(Clone, Copy)]
struct Side {
    mean_us: f64,
    build_s: f64,
    index_mb: f64,
}

struct Race {
    ours: Side,
    theirs: Side,
    speed_up: f64,
    length_ratio: f64,
    queries: f64,
}

fn main() {
    let words = arguments();
    let [earlier, their_entry, our_entry, scenarios @ ..] = &words[..] else {
        panic!("give an executable, its entry, our entry, and scenarios")
    };
    println!("`{our_entry}` against the earlier `{their_entry}`, whose figures are in brackets\n");
    println!(
        "| map | speed-up | µs | build s | index MB | length ratio |\n|---|--:|--:|--:|--:|--:|"
    );
    let races = Vec::from_iter(scenarios.iter().map(Path::new).map(|scenario| {
        let race = race([(SUBGOAL, our_entry), (earlier, their_entry)], scenario);
        print(&scenario.file_stem().unwrap().to_string_lossy(), &race);
        race
    }));
    let sum = |term: &dyn Fn(&Race) -> f64| races.iter().map(term).sum::<f64>();
    let (maps, queries) = (races.len() as f64, sum(&|race| race.queries));
    let total = |side: fn(&Race) -> Side| Side {
        mean_us: sum(&|race| side(race).mean_us * race.queries) / queries,
        build_s: sum(&|race| side(race).build_s),
        index_mb: sum(&|race| side(race).index_mb),
    };
    let (ours, theirs) = (total(|race| race.ours), total(|race| race.theirs));
    let speed_up = (sum(&|race| race.speed_up.ln()) / maps).exp();
    let length_ratio = sum(&|race| race.length_ratio * race.queries) / queries;
    print("all", &Race { ours, theirs, speed_up, length_ratio, queries });
    println!(
        "\n{speed_up:.2}× as a geometric mean, {:.2}× on the worst map and {:.2}× over all {queries} \
         queries, in {:.3} of the bytes, built {:.2}× as fast\n",
        races.iter().map(|race| race.speed_up).fold(f64::INFINITY, f64::min),
        theirs.mean_us / ours.mean_us,
        ours.index_mb / theirs.index_mb,
        theirs.build_s / ours.build_s,
    );
}

fn race(sides: [(&str, &str); 2], scenario: &Path) -> Race {
    let mut rows = [Value::Null, Value::Null];
    let [speed_up, our_us, their_us, our_s, their_s] = medians(|| {
        rows = sides.map(|(executable, entry)| run(executable, scenario, entry).remove(0));
        let both = |column| rows.each_ref().map(|row| figure(row, column));
        let ([our_us, their_us], [our_s, their_s]) = (both("mean_us"), both("preprocess_s"));
        [their_us / our_us, our_us, their_us, our_s, their_s]
    });
    let index_mb = |side: usize| figure(&rows[side], "index_bytes") / 1e6;
    Race {
        ours: Side { mean_us: our_us, build_s: our_s, index_mb: index_mb(0) },
        theirs: Side { mean_us: their_us, build_s: their_s, index_mb: index_mb(1) },
        speed_up,
        length_ratio: figure(&rows[0], "mean_ratio"),
        queries: figure(&rows[0], "queries"),
    }
}

fn print(map: &str, Race { ours, theirs, speed_up, length_ratio, .. }: &Race) {
    println!(
        "| {map} | {speed_up:.2}× | {:.2} ({:.2}) | {:.3} ({:.3}) | {:.1} ({:.1}) | {length_ratio:.3} |",
        ours.mean_us, theirs.mean_us, ours.build_s, theirs.build_s, ours.index_mb, theirs.index_mb
    );
}
