//! Asks an entry the queries of one pass, timed or profiled.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::runner::pass::disturbance::LossClock;
use crate::runner::pass::figures::QueryFigures;
use gppc::formats::Changes;
use gppc::timing::{Announcer, Answers, Timer, Timing, has_free_ends};
use gppc::{Error, Phase, Profile, Progress, Searcher, Track};

/// The bytes for a batch's paths. Validating a batch evicts the entry's data from the caches:
/// with 0.5 MB, that made long paths from hub labels 40% slower.
const PATH_ROOM: usize = 1 << 24;

const PROFILED_BATCH: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Mode {
    Time,
    Profile,
}

/// The queries of a pass.
pub(crate) enum QueryLoop<'a, T: Track> {
    Timed(Timer<'a, T>),
    Profiled(&'a [(T::Point, T::Point)]),
}

impl<'a, T: Track> QueryLoop<'a, T> {
    pub(crate) fn new(queries: &'a [(T::Point, T::Point)], mode: Mode) -> Self {
        match mode {
            Mode::Time => QueryLoop::Timed(Timer::new(queries, PATH_ROOM)),
            Mode::Profile => QueryLoop::Profiled(queries),
        }
    }

    /// The memory that the loop holds, which is not the entry's.
    pub(crate) fn bytes(queries: usize, mode: Mode) -> u64 {
        if mode == Mode::Time { Timer::<T>::bytes(queries, PATH_ROOM) } else { 0 }
    }

    /// Answers the queries, and hands over the answers in batches. Returns the time for which
    /// timed batches were kept from the processor. `begun` counts the queries that were begun.
    pub(crate) fn ask<E: From<Error>>(
        self,
        (map, changes): (&T::Map, &Changes),
        searcher: &mut Searcher<T>,
        begun: &'a AtomicU64,
        mut receive: impl FnMut(&mut Answers<QueryFigures, T>) -> Result<(), E>,
    ) -> Result<Duration, E> {
        match self {
            QueryLoop::Timed(timer) => {
                let (mut lost, mut clock) = (Duration::ZERO, LossClock::start());
                timer.counting(begun).run((map, changes), searcher, |answers| {
                    lost += clock.lost();
                    let figures = |t: Timing| [t.total, t.first_steps, t.max_step, t.change];
                    receive(&mut answers.map(|(timing, path)| (figures(timing), path)))
                        .map(|()| clock = LossClock::start())
                })?;
                Ok(lost)
            }
            QueryLoop::Profiled(queries) => {
                // Grown beforehand, so that no phase pays for it.
                let mut path = Vec::with_capacity(1 << 16);
                let (mut announcer, mut numbers) = (Announcer::new(map, changes), 0..);
                queries.chunks(PROFILED_BATCH).try_for_each(|batch| {
                    let mut answers = Vec::with_capacity(batch.len());
                    for (&query, number) in batch.iter().zip(&mut numbers) {
                        begun.store(number as u64 + 1, Relaxed);
                        let (map, _) = announcer.announce(number, searcher)?;
                        answers.push(match has_free_ends::<T>(map, query) {
                            true => (profile(searcher, query, &mut path), path.clone()),
                            false => Default::default(),
                        });
                    }
                    receive(&mut answers.iter().map(|(figures, path)| (*figures, &path[..])))
                })?;
                Ok(Duration::ZERO)
            }
        }
    }
}

fn profile<T: Track>(
    searcher: &mut Searcher<T>,
    query: (T::Point, T::Point),
    path: &mut Vec<T::Point>,
) -> QueryFigures {
    path.clear();
    let (mut profile, mut progress) = (Profile::default(), Progress::Partial);
    while progress == Progress::Partial {
        progress = searcher.profile_path(query, path, &mut profile);
        profile.stop();
    }
    let time = |phase| profile.time(phase).as_nanos() as u64;
    [time(Phase::Connect), time(Phase::Search), time(Phase::Refine), profile.expansions()]
}
