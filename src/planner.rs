//! A map with its index: built, saved and loaded.

use std::fmt;
use std::io::{Read, Write};
use std::path::Path;

use gppc::{GridMap, Result};

use crate::finder::world::World;
use crate::map::PointOf;
use crate::planner_core::batch::OwnedPath;
use crate::{Finder, Listed, Map, PlannerCore};

const NO_LOCK: &str = "a fixed map has no lock";

/// A map and an entry's index for it. It never changes, and clones share it.
///
/// ```
/// # use subgoal::{GridMap, Planner};
/// let planner = Planner::new(GridMap::from_fn(64, 64, |x, y| x != 32 || y == 63)?)?;
/// std::thread::scope(|threads| {
///     for y in 0..4 {
///         let mut finder = planner.finder();
///         threads.spawn(move || assert!(finder.distance((0, y), (63, y)).unwrap() > Some(120.0)));
///     }
/// });
/// # Ok::<(), subgoal::Error>(())
/// ```
#[derive(Clone)]
pub struct Planner<M: Map = GridMap>(pub(crate) PlannerCore<M>);

impl<M: Map> Planner<M> {
    /// Preprocesses `map` with the default entry of its track, on all cores.
    pub fn new(map: M) -> Result<Self> {
        Planner::with_entry(map, M::Track::DEFAULT)
    }

    /// Preprocesses `map` with the entry `name` or `name:key=value,key=value`.
    pub fn with_entry(map: M, entry: &str) -> Result<Self> {
        PlannerCore::build(map, entry, false).map(Planner)
    }

    /// Loads the index that [`Planner::save`] wrote for the same map, by whichever entry.
    ///
    /// A damaged file, or one for another map, is an error.
    pub fn load(map: M, file: impl AsRef<Path>) -> Result<Self> {
        PlannerCore::load(file.as_ref(), |input| PlannerCore::read(map, input, false)).map(Planner)
    }

    /// As [`Planner::load`], from a stream. No byte beyond the index is read.
    pub fn read(map: M, mut input: impl Read) -> Result<Self> {
        PlannerCore::read(map, &mut input, false).map(Planner)
    }

    /// Saves the index, without the map, to a file that appears whole or not at all.
    pub fn save(&self, file: impl AsRef<Path>) -> Result<()> {
        self.0.save(file.as_ref())
    }

    /// As [`Planner::save`], to a stream.
    pub fn write(&self, mut out: impl Write) -> Result<()> {
        self.0.write(&mut out)
    }

    /// Makes the search state for one thread. Keep it: a warm finder allocates nothing.
    pub fn finder(&self) -> Finder<M> {
        self.0.finder().expect(NO_LOCK)
    }

    /// The distance from each start to the goal at the same place, infinite where there is no path.
    /// A long batch works on all cores, or on those of the present `rayon` pool.
    pub fn distances(
        &self,
        starts: &[impl Into<PointOf<M>> + Copy],
        goals: &[impl Into<PointOf<M>> + Copy],
    ) -> Result<Vec<f64>> {
        self.0.distances(starts, goals)
    }

    /// As [`Planner::distances`], with the points of each path.
    pub fn paths(
        &self,
        starts: &[impl Into<PointOf<M>> + Copy],
        goals: &[impl Into<PointOf<M>> + Copy],
    ) -> Result<Vec<OwnedPath<M>>> {
        self.0.paths(starts, goals)
    }

    /// The size of the index in memory, which is what a budget caps. It leaves out the map and the
    /// finders.
    pub fn index_bytes(&self) -> u64 {
        self.0.index_bytes().expect(NO_LOCK)
    }

    /// The map.
    pub fn map(&self) -> &M {
        let World::Fixed(world) = &self.0.world else { unreachable!("a `Planner` takes no edits") };
        &world.map
    }

    /// The entry's name, followed by the options that differ from their defaults.
    pub fn entry(&self) -> &str {
        self.0.entry()
    }
}

impl<M: Map> fmt::Debug for Planner<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planner").field("entry", &self.entry()).finish_non_exhaustive()
    }
}
