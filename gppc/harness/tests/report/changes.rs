//! Did a change help? Old and new folders with chosen figures.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use subgoal_harness::compare::{Changes, Verdict};
use subgoal_harness::results::{QueryRow, Row, Status};
use tempfile::TempDir;

use crate::runs::{Outcome, folder};

/// Passes that scatter by 1%, as shares of the median one.
const STEADY: [f64; 3] = [1.01, 1.0, 0.99];

struct Sides(TempDir);

impl Sides {
    fn new() -> Sides {
        Sides(tempfile::tempdir().unwrap())
    }

    fn add(&self, run: &str, outcome: Outcome, passes: &[f64]) -> &Sides {
        self.add_changed(run, outcome, passes, |_| {}, |_| {})
    }

    fn add_changed(
        &self,
        run: &str,
        outcome: Outcome,
        passes: &[f64],
        change_row: impl FnOnce(&mut Row),
        change_query: impl Fn(&mut QueryRow),
    ) -> &Sides {
        let total: f64 = outcome.times.iter().map(|&(_, micros)| micros).sum();
        let mean = total / outcome.times.len().max(1) as f64;
        let repeat = |row: &mut Row| {
            (row.mean_us, row.repeats) = (Some(mean), passes.len() as u32);
            row.pass_means_us = passes.iter().map(|share| share * mean).collect();
            change_row(row);
        };
        outcome.add_changed(&folder(&self.0.path().join(run), |_| {}), repeat, change_query);
        self
    }

    fn read(&self, pairs: &[[&str; 2]], drift: Option<f64>) -> Result<Changes, String> {
        let [old, new] = ["old", "new"].map(|side| self.0.path().join(side));
        let pairs = Vec::from_iter(pairs.iter().map(|pair| pair.map(String::from)));
        Changes::read([&old, &new], &pairs, drift).map_err(|error| error.to_string())
    }

    fn changes(&self) -> Changes {
        self.read(&[], None).unwrap()
    }

    fn verdict(&self) -> Verdict {
        self.changes().entries[0].verdict
    }
}

fn taking(micros: f64) -> Outcome<'static> {
    Outcome::new("x", "a", &[micros; 5])
}

fn from_100_to(micros: f64, passes: &[f64]) -> Sides {
    let sides = Sides::new();
    sides.add("old", taking(100.0), passes).add("new", taking(micros), passes);
    sides
}

#[test]
fn queries_are_paired_and_a_maps_scenarios_pooled() {
    let sides = Sides::new();
    let count =
        |pushes: f64| move |query: &mut QueryRow| query.counters = vec![("pushes".into(), pushes)];
    for (problem, map, old, new) in
        [("1", "a", 10.0, 10.0), ("2", "a", 10.0, 70.0), ("3", "b", 9.0, 9.0)]
    {
        let place = |row: &mut Row| row.problem = problem.into();
        sides.add_changed(
            "old",
            Outcome::new("x", map, &[old, 999.0, old]),
            &STEADY,
            place,
            count(4.0),
        );
        let sample = Outcome { times: vec![(0, new), (2, new)], ..Outcome::new("x", map, &[]) };
        let (ratio, index_bytes) = if map == "b" { (1.3, 10_000) } else { (1.0, 5000) };
        sides.add_changed(
            "new",
            Outcome { ratio, index_bytes, ..sample },
            &STEADY,
            place,
            count(1.0),
        );
    }
    let changes = sides.changes();
    let (entry, round) = (&changes.entries[0], |percent: Option<f64>| percent.unwrap().round());
    let all = entry.overall.as_ref().unwrap();
    assert_eq!(["a", "b"].map(|map| round(entry.maps[map].time_us.percent)), [300.0, 0.0]);
    let figures =
        [all.time_us, all.length.unwrap(), all.counters["pushes"], all.index_bytes.unwrap()];
    assert_eq!(figures.map(|change| round(change.percent)), [100.0, 10.0, -75.0, 50.0]);
    assert_eq!([all.queries, all.longer, all.shorter], [6, 2, 0]);
    // Each row's median has this variance. Of a map's time, the scenarios have these shares.
    let variance = 0.99f64.ln().powi(2) * std::f64::consts::FRAC_PI_2 / 3.0;
    let weights = [0.5, 0.5, 1.0, 0.125, 0.875, 1.0].map(|share: f64| (share / 2.0).powi(2));
    // They leave 3.97 degrees of freedom, which count as three.
    let factor = (3.182 * (variance * weights.iter().sum::<f64>()).sqrt()).exp();
    let [low, high] = all.time_interval_percent.unwrap().map(|percent| 1.0 + percent / 100.0);
    assert!(
        (low - 2.0 / factor).abs() < 1e-3 && (high - 2.0 * factor).abs() < 1e-3,
        "{low} {high}"
    );
    assert_eq!(changes.warnings, [""; 0]);
}

#[test]
fn a_change_counts_past_both_the_scatter_and_the_drift() {
    for (micros, passes, verdict) in [
        (120.0, &STEADY[..], Verdict::Slower),
        (80.0, &STEADY, Verdict::Faster),
        (108.0, &STEADY, Verdict::WithinNoise),
        (93.0, &STEADY, Verdict::WithinNoise),
        (120.0, &[0.8, 1.0, 1.3], Verdict::WithinNoise),
        (120.0, &[0.99, 0.99, 1.0, 1.0, 30.0], Verdict::Slower),
        (900.0, &[1.0], Verdict::Unknown),
        (0.0, &STEADY, Verdict::Unknown),
    ] {
        assert_eq!(from_100_to(micros, passes).verdict(), verdict, "{micros} {passes:?}");
    }
    let slower = from_100_to(108.0, &STEADY).read(&[], Some(2.0)).unwrap().entries.remove(0);
    assert_eq!([7.0, 9.0].map(|limit| slower.is_slower_than(limit)), [true, false]);
}

#[test]
fn older_rows_give_an_interval_from_their_extremes() {
    let sides = Sides::new();
    for (side, micros) in [("old", 100.0), ("new", 150.0)] {
        let forget = |row: &mut Row| {
            (row.mean_us_max, row.mean_us_min) =
                (Some(row.pass_means_us[0]), row.pass_means_us.pop());
            row.pass_means_us.clear();
        };
        sides.add_changed(side, taking(micros), &STEADY, forget, |_| {});
    }
    let [old, new] = [sides, from_100_to(150.0, &STEADY)].map(|sides| {
        sides.changes().entries.remove(0).overall.unwrap().time_interval_percent.unwrap()
    });
    assert!((old[0] - new[0]).abs() < 1e-9 && old[0] < 49.0);
}

#[test]
fn an_unchanged_built_in_entry_shows_the_machines_drift() {
    for (control, verdict) in [("sg", Verdict::WithinNoise), ("exec:script", Verdict::Slower)] {
        let sides = from_100_to(150.0, &STEADY);
        for (side, micros) in [("old", 10.0), ("new", 15.0)] {
            let same = |row: &mut Row| row.build = "same".into();
            sides.add_changed(side, Outcome::new(control, "a", &[micros]), &STEADY, same, |_| {});
        }
        assert_eq!(sides.changes().entries[1].verdict, verdict, "{control}");
    }
}

#[test]
fn time_lost_to_other_work_is_no_regression() {
    for (times, verdict) in
        [([100.0, 100.0, 900.0, 100.0, 100.0], Verdict::WithinNoise), ([260.0; 5], Verdict::Slower)]
    {
        let sides = from_100_to(1.0, &STEADY);
        sides.add("new", Outcome { disturbed: true, ..Outcome::new("x", "a", &times) }, &STEADY);
        assert_eq!(sides.verdict(), verdict);
        assert!(sides.changes().warnings[0].contains("disturbed"));
    }
}

#[test]
fn several_runs_of_each_side_measure_the_drift_themselves() {
    for (spread, verdict) in [(0.2, Verdict::Slower), (9.0, Verdict::WithinNoise)] {
        let sides = Sides::new();
        for run in [-1.0, 0.0, 1.0] {
            sides.add(&format!("old/{run}"), taking(100.0 + run * spread), &[1.0]);
            sides.add(&format!("new/{run}"), taking(104.0 + run * spread), &[1.0]);
        }
        assert_eq!(sides.verdict(), verdict);
    }
    let sides = Sides::new();
    sides.add("new", taking(1.0), &STEADY);
    for build in ["1", "2"] {
        sides.add_changed(
            &format!("old/{build}"),
            taking(1.0),
            &STEADY,
            |row| row.build = build.into(),
            |_| {},
        );
    }
    assert!(sides.read(&[], None).err().unwrap().contains("each side must be of one build"));
}

#[test]
fn noise_alone_seldom_looks_like_a_loss_and_a_real_loss_is_caught() {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let mut within =
        |percent: f64| 1.0 + (f64::from(random.next_u32()) / 2f64.powi(31) - 1.0) * percent / 100.0;
    // Passes scatter by 5% each way, and so do whole runs, which is about the usual allowance.
    let alarms = [1.0, 1.5].map(|loss| {
        let trials = (0..40).filter(|_| {
            let sides = Sides::new();
            for (side, micros) in [("old", 100.0), ("new", 100.0 * loss)] {
                let mut passes = [(); 5].map(|()| within(5.0));
                passes.sort_by(f64::total_cmp);
                let median = passes[2];
                sides.add(
                    side,
                    taking(micros * within(5.0) * median),
                    &passes.map(|pass| pass / median),
                );
            }
            sides.changes().entries[0].is_slower_than(0.0)
        });
        trials.count()
    });
    assert!(alarms[0] <= 1 && alarms[1] == 40, "{alarms:?}");
}

#[test]
fn a_new_failure_outweighs_any_gain_and_an_old_one_is_a_warning() {
    use Status::{Crashed, Ok, Timeout, Wrong};
    for (old, new, verdict, warning) in [
        (Ok, Wrong, Verdict::Failed, None),
        (Wrong, Wrong, Verdict::Failed, None),
        (Ok, Timeout, Verdict::Failed, None),
        (Timeout, Crashed, Verdict::Faster, Some("x fails on both sides on 1 scenario: b")),
        (Timeout, Ok, Verdict::Faster, Some("failed before")),
        (Wrong, Ok, Verdict::Faster, Some("had wrong answers before")),
    ] {
        let sides = from_100_to(10.0, &STEADY);
        for (side, status) in [("old", old), ("new", new)] {
            sides.add(side, Outcome { status, map: "b", ..taking(1.0) }, &STEADY);
        }
        let Changes { entries, warnings } = sides.changes();
        assert_eq!(entries[0].verdict, verdict, "{old} {new}");
        assert_eq!(warnings.len(), usize::from(warning.is_some()));
        assert!(warning.is_none_or(|words| warnings[0].contains(words)), "{warnings:?}");
    }
}

#[test]
fn entries_pair_by_name_then_by_elimination_or_as_the_user_says() {
    let sides = from_100_to(100.0, &STEADY);
    let add = |side, entry| sides.add(side, Outcome { entry, ..taking(1.0) }, &STEADY);
    let pairs = |changes: Changes| {
        Vec::from_iter(changes.entries.into_iter().map(|e| e.old_entry + ">" + &e.new_entry))
    };
    add("old", "v1");
    add("new", "v2");
    assert_eq!(pairs(sides.changes()), ["x>x", "v1>v2"]);
    add("new", "v3");
    assert!(sides.changes().warnings[1].contains("only the new results have v2, v3; --pair"));
    assert_eq!(pairs(sides.changes()), ["x>x"]);
    assert_eq!(pairs(sides.read(&[["v1", "v3"]], None).unwrap()), ["v1>v3"]);
    assert!(sides.read(&[["v2", "v3"]], None).err().unwrap().contains("old entries are: v1, x"));

    let apart = Sides::new();
    apart.add("old", taking(1.0), &STEADY).add("new", Outcome { map: "b", ..taking(1.0) }, &STEADY);
    assert!(apart.read(&[], None).err().unwrap().contains("no query that an entry timed in both"));
}
