//! The figures in rows and tables, from times that are known.

use crate::desk::{Desk, assert_has, column, number};

/// A mock whose n-th query takes n × `micros` µs, half of that for its first steps. `micros` is
/// shell arithmetic, which may use the number of the `pass`, and `is_b` for the map `b`.
fn timed(desk: &Desk, name: &str, micros: &str) {
    let script = format!(
        r#"echo {name} >> "$HERE/turns"; pass=$(grep -c {name} "$HERE/turns")
        is_b=$(echo "$2" | grep -c ^b); echo header > result.csv
        for n in 1 2 3 4 5; do t=$((n * 1000 * ({micros}))); echo "m,$t,$((t / 2)),$t"; done >> result.csv"#
    );
    desk.mock(name, "-run", &script);
}

/// The text with single spaces between its words.
fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_row_holds_the_median_pass_and_the_spread() {
    let desk = Desk::with_problem();
    timed(&desk, "first", "pass == 1 ? 9 : pass == 2 ? 1 : 2");
    timed(&desk, "second", "1");
    let line = "a.map -e exec:first -e exec:second --repeat 3 --out out";
    assert_has(
        squeezed(&desk.subgoal(&format!("run {line}")).ends(0).stdout),
        "3.00 6.00 27.0 400.0%",
    );
    assert_eq!(desk.text("turns"), "first\nsecond\n".repeat(3));

    let row = desk.run(line).ends(0).rows().remove(0);
    let names = "mean_us median_us p99_us max_us first_steps_us mean_us_min mean_us_max repeats";
    let figures: Vec<f64> = names.split(' ').map(|name| number(&row, name)).collect();
    assert_eq!(figures, [6.0, 6.0, 10.0, 10.0, 3.0, 3.0, 27.0, 3.0]);
    let stored = desk.table("out/summary.csv").remove(0);
    assert!(row.as_object().unwrap().keys().all(|name| stored.contains_key(name)));
    assert_eq!(stored["mean_us"].parse(), Ok(6.0));

    let queries = desk.table(&desk.files("out/queries", "first.csv")[0]);
    let field = |name| queries.iter().map(|query| query[name].as_str()).collect::<Vec<_>>();
    assert_eq!(field("time_ns"), ["2000", "4000", "6000", "8000", "10000"]);
    assert_eq!(field("length"), ["5.0", "6.0", "5.0", "0.0", ""]);
}

#[test]
fn speed_ups_are_given_by_map_and_as_a_geometric_mean() {
    let desk = Desk::with_problem();
    desk.add_problem("b", 5);
    timed(&desk, "slow", "is_b ? 8 : 2");
    timed(&desk, "fast", "1");
    let tables =
        squeezed(&desk.subgoal("run a.map b.map -e exec:fast --baseline exec:slow").ends(0).stdout);
    assert_has(&tables, "a 6.00 3.00 2.00× b 24.0 3.00 8.00×");
    assert_has(&tables, "exec:fast 2 of 2 4.00× 2.00× a");
    let alone = squeezed(&desk.subgoal("run a.map b.map -e exec:slow").ends(0).stdout);
    assert_has(alone, "b ok 5 5 24.0 24.0 40.0 40.0 12.0");
}

#[test]
fn phases_are_recorded_only_on_request() {
    let desk = Desk::with_problem();
    desk.subgoal("generate random --size 40 --queries 30 --out b.map").ends(0);
    let plain = desk.run("b.map -e ch-sg").ends(0).rows().remove(0);
    let profiled = desk.run("b.map -e ch-sg --profile").ends(0).rows().remove(0);
    for name in ["connect_us", "search_us", "refine_us", "expansions"] {
        assert!(plain[name].is_null() && number(&profiled, name) > 0.0, "{name}");
    }
}

#[test]
fn a_sample_is_spread_over_the_scenario() {
    let desk = Desk::with_problem();
    desk.subgoal("generate rooms --size 40 --queries 40 --out b.map").ends(0);
    let rows = desk.run("a.map b.map -e sg --sample 10 --out out").ends(0).rows();
    assert_eq!(column(&rows, "queries"), [5, 10]);
    let queries = desk.table(&desk.files("out/queries", "b-sg.csv")[0]);
    let places: Vec<u32> = queries.iter().map(|query| query["query"].parse().unwrap()).collect();
    assert!(places.windows(2).all(|pair| (4..=5).contains(&(pair[1] - pair[0]))), "{places:?}");
}

#[test]
fn many_queries_span_batches_whose_room_is_not_the_entry_s_memory() {
    let desk = Desk::with_problem();
    let scenario = desk.text("a.map.scen");
    let (header, queries) = scenario.split_once('\n').unwrap();
    desk.put("many.scen", format!("{header}\n{}", queries.repeat(7000)));
    let rows = desk.run("a.map.scen many.scen -e sg").ends(0).rows();
    assert_eq!(column(&rows, "optimal"), [5, 35_000]);
    let [few, many] = [0, 1].map(|row| number(&rows[row], "peak_rss_bytes"));
    assert!((many - few).abs() < 6e6, "{few} and {many}");
}

#[test]
fn each_track_runs_its_default_entry() {
    let desk = Desk::with_problem();
    for (track, flag) in [("classic", ""), ("anyangle", "--track anyangle"), ("lattice", "")] {
        let size = "--size 24 --density 0.05 --queries 5";
        desk.subgoal(&format!("generate random {size} --track {track} --out {track}.map")).ends(0);
        let row = desk.run(&format!("{track}.map {flag}")).ends(0).rows().remove(0);
        assert_eq!((&row["track"], &row["valid"]), (&track.into(), &5.into()));
    }
    assert_has(desk.subgoal("run a.map -e sg -e polyanya").ends(2).stderr, "one track");
    assert_has(desk.subgoal("run a.map -e sg -e sg").ends(2).stderr, "given twice");
}
