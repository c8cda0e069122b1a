//! Where `subgoal path` gets its path: a built-in entry, an executable, or a run that kept it.

use std::path::Path;
use std::time::{Duration, Instant};

use gppc::formats::{Query, Scenario};
use gppc::timing::Announcer;
use gppc::{Error, Expansion, Profile, Progress, Result, Searcher, Track};
use harness::display::point_text;
use harness::judge::{Answer, Author, Fault};
use harness::results::read_queries;
use harness::runner;

use super::units::numbers;
use crate::cli::progress;

/// The path for one query, and what is known of the search for it.
pub(super) struct Reply<T: Track> {
    pub(super) goal: T::Point,
    pub(super) path: Vec<T::Point>,
    pub(super) author: Author,
    pub(super) time: Duration,
    pub(super) expansions: Option<u64>,
    pub(super) trace: Vec<Expansion>,
}

impl<T: Track> Reply<T> {
    fn outside(goal: T::Point, path: Vec<T::Point>, time: Duration) -> Self {
        Reply { goal, path, author: Author::Outside, time, expansions: None, trace: Vec::new() }
    }

    /// Checks the path against the map. An executable's "no path" is also put to the oracle.
    pub(super) fn check(&self, map: &T::Map, start: T::Point) -> Answer {
        let query = Query::new(start, self.goal, None);
        let shortest = || T::shortest_length(map, &mut T::oracle(map), start, self.goal);
        let joins_ends = self.path.first() == Some(&start) && self.path.last() == Some(&self.goal);
        let is_beyond_rules =
            |end| T::check_endpoint(map, end).is_err() && T::library_endpoint(map, end).is_ok();
        match Answer::check::<T>(map, &query, &self.path, self.author) {
            Answer::NoPath if start == self.goal && is_beyond_rules(start) => Answer::Path(0.0),
            Answer::Invalid(Fault::Path(_))
                if joins_ends
                    && [start, self.goal].into_iter().any(is_beyond_rules)
                    && T::check_library_path(map, &self.path).is_ok() =>
            {
                Answer::Path(T::path_length(map, &self.path))
            }
            Answer::NoPath
                if self.author == Author::Outside
                    && progress::show("judging", shortest).is_some() =>
            {
                Answer::Invalid(Fault::Missed)
            }
            answer => answer,
        }
    }

    /// The reply for the cheapest goal, or else for the first, with the effort spent on them all.
    pub(super) fn cheapest(replies: Vec<Self>, map: &T::Map, start: T::Point) -> Self {
        let time = replies.iter().map(|reply| reply.time).sum();
        let expansions = replies.iter().map(|reply| reply.expansions).sum();
        let cost = |reply: &Self| match reply.path.is_empty() && reply.goal != start {
            true => f64::INFINITY,
            false => T::path_length(map, &reply.path),
        };
        let best = replies.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)));
        Reply { time, expansions, ..best.expect("there is a goal") }
    }
}

/// The query that is asked. Any before it only lead up to it.
pub(super) fn last_query<T: Track>(scenario: &Scenario<T>) -> Query<T::Point> {
    *scenario.queries().last().expect("the scenario was made for a query")
}

pub(super) fn of_searcher<T: Track>(
    searcher: &mut Searcher<T>,
    (map, scenario): (&T::Map, &Scenario<T>),
    wants_trace: bool,
) -> Result<Reply<T>> {
    let mut announcer = Announcer::new(map, scenario.changes());
    let (mut path, mut profile, mut time) = (Vec::new(), Profile::default(), Duration::ZERO);
    for (number, query) in scenario.queries().iter().enumerate() {
        let (map, change) = announcer.announce(number, searcher)?;
        path.clear();
        profile = Profile::default();
        profile.trace = wants_trace.then(Vec::new);
        let (ends, began) = ((query.start, query.goal), Instant::now());
        // A change may have blocked an end.
        let are_free = [ends.0, ends.1].iter().all(|&end| T::library_endpoint(map, end).is_ok());
        while are_free && searcher.profile_path(ends, &mut path, &mut profile) == Progress::Partial
        {
        }
        time = began.elapsed() + Duration::from_nanos(change);
    }
    let (goal, expansions) = (last_query(scenario).goal, Some(profile.expansions()));
    let trace = profile.trace.unwrap_or_default();
    Ok(Reply { goal, path, author: Author::Ours, time, expansions, trace })
}

/// The inner error says how the program failed.
pub(super) fn of_executable<T: Track>(
    program: &Path,
    map: (&T::Map, &Path),
    scenario: &Scenario<T>,
) -> Result<Result<Reply<T>, String>> {
    let reply = runner::ask_executable(program, map, scenario)?;
    Ok(reply.map(|(path, time)| Reply::outside(last_query(scenario).goal, path, time)))
}

/// The wrong path that a result folder's file of queries holds for these ends, and this number.
pub(super) fn kept<T: Track>(
    file: &Path,
    Query { start, goal, .. }: Query<T::Point>,
    number: Option<usize>,
) -> Result<Reply<T>> {
    const AS_WRITTEN: &str = "--kept takes a file of queries/ just as the run wrote it";
    let refuse = |cause: String| Error::Input(format!("{}: {cause}", file.display()));
    let point = |text: &str| {
        T::point(&numbers(text).filter(|numbers| numbers.len() == T::AXES.len())?).ok()
    };
    let mut found = None;
    read_queries(file, |query| {
        if !query.path.is_empty()
            && number.is_none_or(|number| number as u64 == query.query)
            && [point(&query.start), point(&query.goal)] == [Some(start), Some(goal)]
        {
            found.get_or_insert(query);
        }
    })
    .map_err(|cause| Error::Input(format!("{cause}; {AS_WRITTEN}")))?;
    let query = found.ok_or_else(|| {
        let [start, goal] = [start, goal].map(|end| point_text::<T>(end, ","));
        refuse(format!(
            "its column `path` has nothing from {start} to {goal}; a run keeps only wrong paths; \
             {AS_WRITTEN}"
        ))
    })?;
    let read = |text: &str| point(text).ok_or_else(|| refuse(format!("`{text}` is no point")));
    let path = query.path.split(';').map(read).collect::<Result<_>>()?;
    let reply = Reply::outside(goal, path, Duration::from_nanos(query.time_ns));
    Ok(Reply { expansions: query.expansions, ..reply })
}
