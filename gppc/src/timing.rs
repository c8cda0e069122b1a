//! Times queries as the competition does, in batches.
//!
//! The clock is read just before and just after each call to `get_path`. Between two queries of a
//! batch the path is only copied, so validating and writing rows leave the caches alone.

use std::time::{Duration, Instant};

use crate::{Progress, Searcher, Track};

/// The length of path at which the competition stops its `20steps_cost` clock.
const FIRST_STEPS: f64 = 20.0 - 1e-6;

// A batch ends at the first of these. They bound its memory, and the wait for news of progress.
const BATCH_QUERIES: usize = 1 << 13;
const BATCH_POINTS: usize = 1 << 17;
const BATCH_TIME: Duration = Duration::from_millis(250);

/// The times of one query, in nanoseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Timing {
    /// All calls.
    pub(crate) total: u64,
    /// The calls until the path was 20 long or whole.
    pub(crate) first_steps: u64,
    /// The longest call.
    pub(crate) max_step: u64,
}

/// Asks the queries in order, and hands each answer to `receive` once its batch has ended.
pub(crate) fn time_queries<T: Track, E>(
    map: &T::Map,
    searcher: &mut Searcher<T>,
    queries: &[(T::Point, T::Point)],
    mut receive: impl FnMut(&mut dyn Iterator<Item = (Timing, &[T::Point])>) -> Result<(), E>,
) -> Result<(), E> {
    let (mut path, mut points, mut answers) = (Vec::with_capacity(1024), Vec::new(), Vec::new());
    let mut batch_time = 0;
    for (number, &query) in queries.iter().enumerate() {
        let timing = time_query(map, searcher, query, &mut path);
        answers.push((timing, points.len()..points.len() + path.len()));
        points.extend_from_slice(&path);
        batch_time += timing.total;
        if answers.len() == BATCH_QUERIES
            || points.len() >= BATCH_POINTS
            || batch_time >= BATCH_TIME.as_nanos() as u64
            || number + 1 == queries.len()
        {
            receive(&mut answers.drain(..).map(|(timing, range)| (timing, &points[range])))?;
            points.clear();
            batch_time = 0;
        }
    }
    Ok(())
}

fn time_query<T: Track>(
    map: &T::Map,
    searcher: &mut Searcher<T>,
    (start, goal): (T::Point, T::Point),
    path: &mut Vec<T::Point>,
) -> Timing {
    path.clear();
    let (mut timing, mut under_way) = (Timing::default(), false);
    loop {
        let began = Instant::now();
        let progress = searcher.get_path(start, goal, path);
        let step = Instant::now().duration_since(began).as_nanos() as u64;
        timing.total += step;
        timing.max_step = timing.max_step.max(step);
        if !under_way {
            timing.first_steps += step;
        }
        if progress == Progress::Done {
            return timing;
        }
        under_way = under_way || T::path_length(map, path) >= FIRST_STEPS;
    }
}
