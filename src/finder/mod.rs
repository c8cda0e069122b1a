//! The queries of one thread, on static and changing maps alike.

pub(crate) mod session;
pub(crate) mod world;

use std::fmt;
use std::sync::Arc;

use gppc::{BulkQuery, Cell, End, Error, GridMap, Result, Track};
use subgoal_grid::Components;

use self::session::{Session, Steps, check};
use self::world::World;
use crate::map::PointOf;
use crate::{Map, Path};

/// About how many searches take as long as building labels does. A larger matrix may wait for them.
const MANY_PAIRS: usize = 10_000;

/// A goal to choose from: a lower bound on its distance, its place in the list, and itself.
type Candidate<M> = (f64, usize, PointOf<M>);

/// One thread's search state, from [`Planner::finder`](crate::Planner::finder) or
/// [`DynamicPlanner::finder`](crate::DynamicPlanner::finder).
///
/// A start or goal that is blocked or off the map gives [`Error::Point`], and
/// [`Error::bad_point`] tells which and why. A path lasts until the next query.
///
/// ```
/// # use subgoal::{Error, GridMap, Planner};
/// let mut finder = Planner::new(GridMap::from_rows(&["..@."])?)?.finder();
/// assert_eq!(finder.distance((0, 0), (1, 0))?, Some(1.0));
/// assert_eq!(finder.distance((0, 0), (3, 0))?, None);
/// assert!(matches!(finder.distance((0, 0), (2, 0)), Err(Error::Point(_))));
/// # Ok::<(), Error>(())
/// ```
pub struct Finder<M: Map = GridMap> {
    pub(crate) session: Session<M>,
    candidates: Vec<Candidate<M>>,
}

impl<M: Map> Finder<M> {
    pub(crate) fn new(session: Session<M>) -> Self {
        Finder { session, candidates: Vec::new() }
    }

    /// The path from `start` to `goal`, or `None` if there is none.
    pub fn path(
        &mut self,
        start: impl Into<PointOf<M>>,
        goal: impl Into<PointOf<M>>,
    ) -> Result<Option<Path<'_, M>>> {
        self.session.path([start.into(), goal.into()])
    }

    /// The length of that path. Some entries find it sooner than the path itself.
    pub fn distance(
        &mut self,
        start: impl Into<PointOf<M>>,
        goal: impl Into<PointOf<M>>,
    ) -> Result<Option<f64>> {
        Ok(Some(self.session.distance([start.into(), goal.into()])?)
            .filter(|length| length.is_finite()))
    }

    /// The place in `goals` of the one with the shortest path from `start`, and that path. Of equals
    /// it is the first, and it is `None` if no goal can be reached.
    pub fn nearest(
        &mut self,
        start: impl Into<PointOf<M>>,
        goals: &[impl Into<PointOf<M>> + Copy],
    ) -> Result<Option<(usize, Path<'_, M>)>> {
        let steps = Steps::new(&mut self.session)?;
        let start = check(&*steps.map, End::Start, start.into())?;
        self.candidates.clear();
        for (place, &goal) in goals.iter().enumerate() {
            let goal = check(&*steps.map, End::Goal, goal.into())?;
            self.candidates.push((M::Track::lower_bound(start, goal), place, goal));
        }
        nearest(steps, start, &mut self.candidates)
    }

    /// The distance from every start to every goal, infinite where there is no path. That from
    /// `starts[i]` to `goals[j]` is at `i * goals.len() + j`.
    ///
    /// With the labels of `hl-sg` or `dynamic-sg`, this costs far less than its pairs would.
    pub fn matrix(
        &mut self,
        starts: &[impl Into<PointOf<M>> + Copy],
        goals: &[impl Into<PointOf<M>> + Copy],
    ) -> Result<Vec<f64>> {
        let mut steps = Steps::new(&mut self.session)?;
        let starts = checked(&*steps.map, End::Start, starts)?;
        let goals = checked(&*steps.map, End::Goal, goals)?;
        let mut matrix = Vec::new();
        if matrix.try_reserve_exact(starts.len().saturating_mul(goals.len())).is_err() {
            let size = format!("{} by {}", starts.len(), goals.len());
            return Err(Error::Input(format!("there is no memory for a matrix of {size}")));
        }
        for (row, &start) in starts.iter().enumerate() {
            let starts = &starts[row..];
            let query = BulkQuery::Matrix { starts, goals: &goals, distances: &mut matrix };
            // On a map that has changed, the searches of the first rows may pay for new labels.
            if steps.bulk(query, starts.len() * goals.len() > MANY_PAIRS)? {
                break;
            }
            for &goal in &goals {
                matrix.push(steps.distance([start, goal])?);
            }
        }
        Ok(matrix)
    }
}

impl Finder {
    /// Whether any path joins two cells, in constant time.
    ///
    /// The first call on a map, and the first after each edit, finds its components.
    pub fn connected(&self, start: impl Into<Cell>, goal: impl Into<Cell>) -> Result<bool> {
        let (start, goal) = (start.into(), goal.into());
        with_components(&self.session, |map, components| {
            let (start, goal) =
                (check(&**map, End::Start, start)?, check(&**map, End::Goal, goal)?);
            Ok(components.of(start) == components.of(goal))
        })
    }

    /// The path to the reachable cell that is nearest to `goal` in a straight line. The goal may be
    /// on a wall, on an island or off the map. Of cells equally near, it takes the soonest reached.
    ///
    /// ```
    /// # use subgoal::{Cell, GridMap, Planner};
    /// let mut finder = Planner::new(GridMap::from_rows(&["...@."])?)?.finder();
    /// assert_eq!(finder.path_towards((0, 0), (4, 0))?.points().last(), Some(&Cell::new(2, 0)));
    /// # Ok::<(), subgoal::Error>(())
    /// ```
    pub fn path_towards(
        &mut self,
        start: impl Into<Cell>,
        goal: impl Into<Cell>,
    ) -> Result<Path<'_>> {
        let Cell { x, y } = goal.into();
        self.path_towards_far(start, [x.into(), y.into()])
    }

    /// As [`Finder::path_towards`], for a goal that may be too far away to be a [`Cell`].
    pub fn path_towards_far(&mut self, start: impl Into<Cell>, goal: [i64; 2]) -> Result<Path<'_>> {
        let (start, candidates) = (start.into(), &mut self.candidates);
        candidates.clear();
        let map = with_components(&self.session, |map, components| {
            let component = components.of(check(&**map, End::Start, start)?);
            components.nearest_cells(component, goal, |cell| {
                candidates.push((0.0, candidates.len(), cell))
            });
            Ok(Arc::clone(map))
        })?;
        let unsound = || std::io::Error::other("it has no path between two connected cells");
        Ok(nearest(Steps::on(map, &mut self.session), start, candidates)?.ok_or_else(unsound)?.1)
    }
}

/// Gives `ask` the grid as it stands, and its components.
fn with_components<R>(
    session: &Session<GridMap>,
    ask: impl FnOnce(&Arc<GridMap>, &Components) -> Result<R>,
) -> Result<R> {
    match session.world() {
        World::Fixed(world) => {
            let components = world.components.get().unwrap_or_else(|| {
                // Found outside the cell's lock, which a forked child would wait on for ever.
                let found = Components::of_map(&world.map);
                world.components.get_or_init(|| found)
            });
            ask(&world.map, components)
        }
        World::Editable(lock) => {
            let world = lock.read()?;
            if let Some(components) = world.index.components() {
                return ask(&world.map, components);
            }
            drop(world);
            let world = &mut *lock.write()?;
            ask(&world.map, world.index.find_components())
        }
    }
}

fn checked<M: Map>(
    map: &M,
    end: End,
    points: &[impl Into<PointOf<M>> + Copy],
) -> Result<Vec<PointOf<M>>> {
    points.iter().map(|&point| check(map, end, point.into())).collect()
}

/// Tries the candidates by rising bound, until none that is left can be nearer.
fn nearest<'a, M: Map>(
    mut steps: Steps<'a, M>,
    start: PointOf<M>,
    candidates: &mut [Candidate<M>],
) -> Result<Option<(usize, Path<'a, M>)>> {
    candidates.sort_unstable_by_key(|&(bound, place, _)| (bound.to_bits(), place));
    let mut best = None;
    if let [only] = *candidates {
        best = Some(only);
    } else {
        for &(bound, place, goal) in &*candidates {
            let beats = |distance: f64| {
                best.is_none_or(|(least, first, _)| (distance, place) < (least, first))
            };
            if !beats(bound) {
                break;
            }
            let distance = steps.distance([start, goal])?;
            if distance.is_finite() && beats(distance) {
                best = Some((distance, place, goal));
            }
        }
    }
    let Some((_, place, goal)) = best else { return Ok(None) };
    Ok(steps.path([start, goal])?.map(|path| (place, path)))
}

impl<M: Map> fmt::Debug for Finder<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finder").finish_non_exhaustive()
    }
}
