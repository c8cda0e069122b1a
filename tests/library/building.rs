//! The builder: budgets, threads, progress and cancellation.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};

use subgoal::{BuildProgress, Builder, Error, Listed, Map, Planner, Result, Terrain};

use crate::support::*;

/// The reports of a build that is cancelled at the one with this number, and how it ends.
fn watch<M: Map, P>(
    builder: Builder<M>,
    cancel_at: usize,
    build: impl Fn(Builder<M>) -> Result<P>,
) -> (Vec<BuildProgress>, Result<P>) {
    let (flag, (sender, reports), mut count) =
        (Arc::new(AtomicBool::new(false)), mpsc::channel(), 0);
    let builder = builder.threads(2).cancel(Arc::clone(&flag)).progress(move |report| {
        flag.fetch_or(count == cancel_at, Relaxed);
        count += 1;
        sender.send(report).unwrap();
    });
    let outcome = build(builder);
    (reports.try_iter().collect(), outcome)
}

/// Cancels at the start of each stage and in the middle of the build. Returns the number of stages.
fn assert_reports_and_stops<M: Map, P>(
    builder: impl Fn() -> Builder<M>,
    build: impl Fn(Builder<M>) -> Result<P> + Copy,
) -> usize {
    let (reports, outcome) = watch(builder(), usize::MAX, build);
    assert!(outcome.is_ok());
    assert!(reports.iter().all(|now| (0.0..=1.0).contains(&now.fraction) && !now.stage.is_empty()));
    let rises =
        |a: &BuildProgress, b: &BuildProgress| a.stage == b.stage && a.fraction < b.fraction;
    assert!(reports.windows(2).all(|pair| pair[1].fraction == 0.0 || rises(&pair[0], &pair[1])));
    let starts: Vec<usize> = (0..reports.len()).filter(|&at| reports[at].fraction == 0.0).collect();
    for &cancel_at in starts.iter().chain(&[reports.len() / 2]) {
        let (told, outcome) = watch(builder(), cancel_at, build);
        assert!(matches!(outcome, Err(Error::Cancelled)), "{:?}", reports[cancel_at]);
        assert!(told[cancel_at..].iter().all(|now| now.stage == told[cancel_at].stage));
    }
    starts.len()
}

fn assert_every_entry_reports_and_stops<M: Map + Clone>(map: M) {
    for listing in M::Track::listings() {
        let builder = || Planner::builder(map.clone()).entry(listing.name());
        let stages = assert_reports_and_stops(builder, Builder::build);
        assert!(stages > 4 || listing.name() != M::Track::DEFAULT);
    }
}

#[test]
fn every_entry_reports_its_stages_and_stops_in_each() {
    assert_every_entry_reports_and_stops(noise(24, 0.1));
    assert_every_entry_reports_and_stops(Terrain::from(noise(16, 0.1)));
    assert_every_entry_reports_and_stops(lattice(noise(10, 0.02)));
    assert!(
        assert_reports_and_stops(|| Planner::builder(noise(24, 0.1)), Builder::build_dynamic) > 4
    );
}

#[test]
fn a_watched_build_on_any_threads_writes_the_same_index() {
    let bytes = |planner: Result<Planner>| {
        let mut bytes = Vec::new();
        planner.unwrap().write(&mut bytes).unwrap();
        bytes
    };
    let plain = bytes(Planner::new(noise(64, 0.1)));
    for threads in [1, 3] {
        let (sender, pool_sizes) = mpsc::channel();
        let report = move |_| sender.send(rayon::current_num_threads()).unwrap();
        let builder = Planner::builder(noise(64, 0.1)).threads(threads).progress(report);
        assert!(bytes(builder.build()) == plain);
        assert_eq!(pool_sizes.try_iter().max(), Some(threads));
    }
}

fn assert_every_entry_saves_what_it_built<M: Map + Clone>(map: M) {
    for listing in M::Track::listings() {
        let (entry, mut built, mut saved) =
            (M::Track::entry(listing.name()).unwrap(), Vec::new(), Vec::new());
        gppc::index_file::write(&entry, &map, &mut built).unwrap();
        Planner::with_entry(map.clone(), listing.name()).unwrap().write(&mut saved).unwrap();
        assert!(built == saved, "{}", listing.name());
    }
}

#[test]
fn a_planner_saves_the_bytes_that_were_built() {
    assert_every_entry_saves_what_it_built(noise(24, 0.1));
    assert_every_entry_saves_what_it_built(Terrain::from(noise(16, 0.1)));
    assert_every_entry_saves_what_it_built(lattice(noise(10, 0.02)));
}

#[test]
fn a_budget_is_kept_or_refused() {
    let build =
        |entry, budget| Planner::builder(noise(64, 0.1)).entry(entry).budget(budget).build();
    let full = Planner::new(noise(64, 0.1)).unwrap().index_bytes();
    let small = build("hl-sg:cells=all", 0.2).unwrap();
    assert!(full > 200_000 && (150_000..=200_000).contains(&small.index_bytes()));
    let mut file = Vec::new();
    small.write(&mut file).unwrap();
    let loaded = Planner::read(noise(64, 0.1), file.as_slice()).unwrap();
    assert_eq!(loaded.index_bytes(), small.index_bytes());

    assert!(build("ch-sg", 1.0).is_ok());
    let centroids = Planner::builder(Terrain::from(noise(16, 0.1))).entry("cpe:memory=4000");
    assert!(centroids.budget(1.0).build().is_ok(), "`memory` caps the build, not the index");
    let refusal = |entry, budget| build(entry, budget).unwrap_err().to_string();
    assert!(refusal("hl-sg", 0.001).contains("the minimum for this map is"));
    assert!(refusal("ch-sg", 0.001).contains("over the budget of 0.001 MB"));
    assert!(refusal("hl-sg:budget=5", 1.0).contains("given twice"));
    assert!(refusal("hl-sg", f64::NAN).contains("above 0"));
    assert!(refusal("no-such", 1.0).contains("there is no entry"));
}
