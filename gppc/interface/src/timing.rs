//! Times queries as the competition does, in batches.
//!
//! The clock is read just before and just after each call to `get_path`. Between two queries of a
//! batch the path is only copied, so validating and writing rows leave the caches alone.

use std::hint::black_box;
use std::mem;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::formats::{Changes, Replay};
use crate::{Error, Progress, Rect, Result, Searcher, Track};

/// The length of path at which the competition stops its `20steps_cost` clock.
pub(crate) const FIRST_STEPS: f64 = 20.0 - 1e-6;

// A batch ends when its room is full or at the first of these, which bound the wait for news.
const BATCH_QUERIES: usize = 1 << 15;
const BATCH_TIME: Duration = Duration::from_millis(250);
/// Few paths have more points, so a small scenario needs no more room than this for each.
const LONG_PATH: usize = 1 << 11;

/// The times of one query, in nanoseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timing {
    /// All calls.
    pub total: u64,
    /// The calls until the path was 20 long or whole.
    pub first_steps: u64,
    /// The longest call.
    pub max_step: u64,
    /// The change of the map just before the query. It counts as part of the first call above.
    pub change: u64,
}

impl Timing {
    /// Counts a call. `under_way` says that the path was 20 long before it.
    #[inline]
    pub(crate) fn add_call(&mut self, nanoseconds: u64, under_way: bool) {
        self.total += nanoseconds;
        self.max_step = self.max_step.max(nanoseconds);
        if !under_way {
            self.first_steps += nanoseconds;
        }
    }
}

/// The queries to time, with room for a batch of answers.
pub struct Timer<'a, T: Track> {
    queries: &'a [(T::Point, T::Point)],
    points: Vec<T::Point>,
    /// Each with its number of points.
    answers: Vec<(Timing, usize)>,
    begun: Option<&'a AtomicU64>,
}

impl<'a, T: Track> Timer<'a, T> {
    /// Takes up to `room` bytes for paths, at once, so that no page fault falls between queries.
    /// With no room, each answer is a batch.
    pub fn new(queries: &'a [(T::Point, T::Point)], room: usize) -> Self {
        fn resident<V: Copy>(filler: Option<V>, count: usize) -> Vec<V> {
            let mut items = black_box(Vec::with_capacity(count));
            items.extend(filler.into_iter().flat_map(|item| std::iter::repeat_n(item, count)));
            black_box(&mut items).clear();
            items
        }
        let (points, answers) = Self::capacities(queries.len(), room);
        let points = resident(queries.first().map(|query| query.0), points);
        Timer { queries, points, answers: resident(Some(Default::default()), answers), begun: None }
    }

    /// Keeps the number of queries that were begun in `begun`, which tells where an entry failed.
    #[must_use]
    pub fn counting(self, begun: &'a AtomicU64) -> Self {
        Timer { begun: Some(begun), ..self }
    }

    fn capacities(queries: usize, room: usize) -> (usize, usize) {
        let points = queries.saturating_mul(LONG_PATH).min(room / size_of::<T::Point>());
        (points, queries.min(if room == 0 { 1 } else { BATCH_QUERIES }))
    }

    /// The memory that a timer holds for as long as it lives.
    pub fn bytes(queries: usize, room: usize) -> u64 {
        let (points, answers) = Self::capacities(queries, room);
        (points * size_of::<T::Point>() + answers * size_of::<(Timing, usize)>()) as u64
    }

    /// Asks the queries in order, and hands each answer to `receive` once its batch has ended.
    pub fn run<E: From<Error>>(
        self,
        (map, changes): (&T::Map, &Changes),
        searcher: &mut Searcher<T>,
        receive: impl FnMut(&mut Answers<Timing, T>) -> Result<(), E>,
    ) -> Result<(), E> {
        if !T::MAP_CHANGES {
            return self
                .batches(|_, query, path| Ok(time_query(map, searcher, query, path, 0)), receive);
        }
        let mut announcer = Announcer::new(map, changes);
        let time = |number, query, path: &mut Vec<T::Point>| {
            let (map, change) = announcer.announce(number, searcher)?;
            if has_free_ends::<T>(map, query) {
                return Ok(time_query(map, searcher, query, path, change));
            }
            path.clear();
            Ok(Timing { total: change, first_steps: change, max_step: change, change })
        };
        self.batches(time, receive)
    }

    fn batches<E>(
        mut self,
        mut time: impl FnMut(usize, (T::Point, T::Point), &mut Vec<T::Point>) -> Result<Timing, E>,
        mut receive: impl FnMut(&mut Answers<Timing, T>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut path, mut batch_time) = (Vec::with_capacity(LONG_PATH), 0);
        for (number, &query) in self.queries.iter().enumerate() {
            self.begun.inspect(|begun| begun.store(number as u64 + 1, Relaxed));
            let timing = time(number, query, &mut path)?;
            self.answers.push((timing, path.len()));
            batch_time += timing.total;
            if self.answers.len() < self.answers.capacity()
                && self.points.len() + path.len() <= self.points.capacity()
                && batch_time < BATCH_TIME.as_nanos() as u64
                && number + 1 < self.queries.len()
            {
                self.points.extend_from_slice(&path);
                continue;
            }
            // The batch's last path stays where it is, so it may be of any length.
            let mut copies = self.points.as_slice();
            receive(
                &mut self
                    .answers
                    .drain(..)
                    .map(|(timing, points)| (timing, copies.split_off(..points).unwrap_or(&path))),
            )?;
            self.points.clear();
            batch_time = 0;
        }
        Ok(())
    }
}

/// A batch of paths, each with what was measured of it.
pub type Answers<'a, M, T> = dyn ExactSizeIterator<Item = (M, &'a [<T as Track>::Point])> + 'a;

/// Tells an entry of each change, just before the query that follows it.
pub struct Announcer<'a, T: Track> {
    changes: &'a Changes,
    replay: Replay<'a, T>,
    overwritten: Vec<Rect>,
}

impl<'a, T: Track> Announcer<'a, T> {
    pub fn new(first_map: &'a T::Map, changes: &'a Changes) -> Self {
        Announcer { changes, replay: Replay::new(first_map, changes), overwritten: Vec::new() }
    }

    /// Returns the map for the query with this number, and the nanoseconds that the entry took
    /// over the change. Queries must come in order, and none may be left out.
    pub fn announce(&mut self, query: usize, searcher: &mut Searcher<T>) -> Result<(&T::Map, u64)> {
        let placements = self.changes.just_before(query);
        let map = self.replay.map_at(query);
        if placements.is_empty() {
            return Ok((map, 0));
        }
        self.overwritten.clear();
        self.overwritten.extend(placements.iter().map(|placed| self.changes.resolve(placed).1));
        let began = Instant::now();
        searcher.change_map(map, &self.overwritten)?;
        Ok((map, began.elapsed().as_nanos() as u64))
    }
}

/// Whether an entry may be asked this. If not, a change has blocked an end, and there is no path.
pub fn has_free_ends<T: Track>(map: &T::Map, (start, goal): (T::Point, T::Point)) -> bool {
    T::check_endpoint(map, start).is_ok() && T::check_endpoint(map, goal).is_ok()
}

/// `change` is the time of the change before the query, which is charged to its first call.
fn time_query<T: Track>(
    map: &T::Map,
    searcher: &mut Searcher<T>,
    (start, goal): (T::Point, T::Point),
    path: &mut Vec<T::Point>,
    mut change: u64,
) -> Timing {
    path.clear();
    let (mut timing, mut under_way) = (Timing { change, ..Timing::default() }, false);
    loop {
        let began = Instant::now();
        let progress = searcher.get_path(start, goal, path);
        let step = Instant::now().duration_since(began).as_nanos() as u64 + mem::take(&mut change);
        timing.add_call(step, under_way);
        if progress == Progress::Done {
            return timing;
        }
        under_way = under_way || T::path_length(map, path) >= FIRST_STEPS;
    }
}
