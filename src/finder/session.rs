//! One thread's searches, on a map that may be edited between any two of them.

use std::sync::Arc;
use std::time::Duration;

use framework::lock::Lock;
use framework::progress;
use gppc::{BulkQuery, EditableIndex, End, Renewal, Result, Searcher, Track, Urgency};

use super::world::{Editable, Fixed, World};
use crate::map::PointOf;
use crate::path::Length;
use crate::{Map, Path};

type SearchOf<M> = <<M as Map>::Index as EditableIndex<<M as Map>::Track>>::Search;

pub(crate) struct Session<M: Map> {
    state: State<M>,
    points: Vec<PointOf<M>>,
    /// The last distance that was found, infinite if there was no path.
    length: f64,
}

enum State<M: Map> {
    Fixed(Arc<Fixed<M>>, Searcher<M::Track>),
    Editable(Arc<Lock<Editable<M>>>, Box<SearchOf<M>>),
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Path,
    Distance,
}

/// The point at which a query starts or ends, or the error that names the end.
#[inline]
pub(crate) fn check<M: Map>(map: &M, end: End, point: PointOf<M>) -> Result<PointOf<M>> {
    M::Track::library_endpoint(map, point).map_err(|error| error.at_end(end))
}

impl<M: Map> Session<M> {
    pub fn new(world: &World<M>) -> Result<Self> {
        let state = match world {
            World::Fixed(world) => State::Fixed(Arc::clone(world), world.index.searcher()),
            World::Editable(world) => {
                State::Editable(Arc::clone(world), Box::new(world.read()?.index.new_search()))
            }
        };
        Ok(Session { state, points: Vec::new(), length: 0.0 })
    }

    pub fn world(&self) -> World<M> {
        match &self.state {
            State::Fixed(world, _) => World::Fixed(Arc::clone(world)),
            State::Editable(world, _) => World::Editable(Arc::clone(world)),
        }
    }

    #[inline]
    pub fn path(&mut self, ends: [PointOf<M>; 2]) -> Result<Option<Path<'_, M>>> {
        self.search(ends, Wanted::Path, None)?;
        Ok(self.last_path())
    }

    #[inline]
    pub fn distance(&mut self, ends: [PointOf<M>; 2]) -> Result<f64> {
        self.search(ends, Wanted::Distance, None).map(|_| self.length)
    }

    #[inline]
    fn last_path(&self) -> Option<Path<'_, M>> {
        let length = match &self.state {
            State::Fixed(world, _) => Length::On(&*world.map),
            State::Editable(..) => Length::Known(self.length),
        };
        (!self.points.is_empty()).then_some(Path { length, points: &self.points })
    }

    /// Answers on the map as it stands. If the ends were `checked_on` a map that an edit has
    /// replaced, it answers nothing and returns false.
    #[inline(always)]
    fn search(
        &mut self,
        ends: [PointOf<M>; 2],
        wanted: Wanted,
        checked_on: Option<&Arc<M>>,
    ) -> Result<bool> {
        let Session { state, points, length } = self;
        let checked = |map: &M| -> Result<_> {
            Ok(match checked_on {
                Some(_) => ends,
                None => [check(map, End::Start, ends[0])?, check(map, End::Goal, ends[1])?],
            })
        };
        let measure = |map: &M, points: &[_]| match points {
            [] => f64::INFINITY,
            _ => M::Track::path_length(map, points),
        };
        let (lock, search) = match state {
            State::Editable(lock, search) => (lock, &mut **search),
            State::Fixed(world, searcher) => {
                let [start, goal] = checked(&world.map)?;
                let is_measured = wanted == Wanted::Distance;
                if is_measured
                    && start != goal
                    && let Some(known) = searcher.get_distance(start, goal)
                {
                    *length = known;
                    return Ok(true);
                }
                searcher.whole_path(start, goal, points);
                points.extend((start == goal).then_some(start));
                if is_measured {
                    *length = measure(&world.map, points);
                }
                return Ok(true);
            }
        };
        loop {
            let world = lock.read()?;
            if checked_on.is_some_and(|map| !Arc::ptr_eq(map, &world.map)) {
                return Ok(false);
            }
            let ends @ [start, goal] = checked(&world.map)?;
            points.clear();
            if start == goal {
                points.push(start);
            } else if wanted == Wanted::Distance
                && let Some(known) =
                    world.index.fixed(search).and_then(|s| s.get_distance(start, goal))
            {
                *length = known;
                return Ok(true);
            } else if !world.index.find_path(search, ends, points)? {
                drop(world);
                lock.write()?.index.upkeep(search);
                continue;
            }
            *length = measure(&world.map, points);
            break;
        }
        let world = match M::Index::urgency(search) {
            Urgency::None => None,
            Urgency::Low => lock.try_write(),
            Urgency::High => Some(lock.write()?),
        };
        world.into_iter().for_each(|mut world| world.index.learn(search));
        Ok(true)
    }

    /// Offers `query` to the index of `map`, outside the lock, unless an edit has replaced `map`.
    fn bulk(
        &mut self,
        query: BulkQuery<PointOf<M>>,
        map: &Arc<M>,
        may_renew: bool,
    ) -> Result<bool> {
        let (lock, search) = match &mut self.state {
            State::Fixed(_, searcher) => return Ok(searcher.get_bulk(query)),
            State::Editable(lock, search) => (lock, &mut **search),
        };
        if may_renew {
            let mut world = lock.write()?;
            if Arc::ptr_eq(map, &world.map)
                && let Renewal::Now(job) = world.index.renew(Duration::ZERO)
            {
                drop(world);
                job();
            }
        }
        let world = lock.read()?;
        let searcher = world.index.fixed(search).filter(|_| Arc::ptr_eq(map, &world.map));
        drop(world);
        Ok(searcher.is_some_and(|searcher| searcher.get_bulk(query)))
    }
}

/// A query of many searches, which all see one state of the map. Edits pass between the searches, and
/// the first makes the query go on with a private copy of the index.
pub(crate) struct Steps<'a, M: Map> {
    pub map: Arc<M>,
    shared: &'a mut Session<M>,
    private: Option<Session<M>>,
}

impl<'a, M: Map> Steps<'a, M> {
    pub fn new(shared: &'a mut Session<M>) -> Result<Self> {
        Ok(Steps::on(shared.world().map()?, shared))
    }

    /// `map` is a state that the session's map has had.
    pub fn on(map: Arc<M>, shared: &'a mut Session<M>) -> Self {
        Steps { map, shared, private: None }
    }

    /// The distance between two checked points, infinite if no path joins them.
    pub fn distance(&mut self, ends: [PointOf<M>; 2]) -> Result<f64> {
        Ok(self.search(ends, Wanted::Distance)?.length)
    }

    /// Ends the query with the path between two checked points.
    pub fn path(mut self, ends: [PointOf<M>; 2]) -> Result<Option<Path<'a, M>>> {
        self.search(ends, Wanted::Path)?;
        if let Some(Session { points, length, .. }) = self.private {
            (self.shared.points, self.shared.length) = (points, length);
        }
        Ok(self.shared.last_path())
    }

    /// Whether the index has answered. If it `may_renew`, it first rebuilds what searches have paid for.
    pub fn bulk(&mut self, query: BulkQuery<PointOf<M>>, may_renew: bool) -> Result<bool> {
        let session = self.private.as_mut().unwrap_or(self.shared);
        let is_answered = session.bulk(query, &self.map, may_renew)?;
        progress::check()?;
        Ok(is_answered)
    }

    fn search(&mut self, ends: [PointOf<M>; 2], wanted: Wanted) -> Result<&Session<M>> {
        progress::check()?;
        while !self.private.as_mut().unwrap_or(self.shared).search(ends, wanted, Some(&self.map))? {
            self.private = Some(Session::new(&self.shared.world().copy(Some(&self.map))?)?);
        }
        Ok(self.private.as_ref().unwrap_or(self.shared))
    }
}
