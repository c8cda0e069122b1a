//! A map with its index: built, saved and loaded.

use std::fmt;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use framework::progress;
use gppc::atomic::replace_file;
use gppc::{AnyEntry, Error, GridMap, Prepared, Result, index_file};

use crate::batch::{self, OwnedPath};
use crate::listed::PointOf;
use crate::world::{SharedWorld, World};
use crate::{Builder, Finder, Listed, Map};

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
pub struct Planner<M: Map = GridMap>(pub(crate) Arc<Parts<M>>);

pub(crate) struct Parts<M: Map> {
    pub world: Arc<World<M>>,
    pub entry: AnyEntry<M::Track>,
    pub prepared: Prepared<M::Track>,
}

impl<M: Map> Planner<M> {
    /// Preprocesses `map` with the default entry of its track, on all cores.
    pub fn new(map: M) -> Result<Self> {
        Planner::with_entry(map, M::Track::DEFAULT)
    }

    /// Preprocesses `map` with the entry `name` or `name:key=value,key=value`.
    pub fn with_entry(map: M, entry: &str) -> Result<Self> {
        let (entry, mut built) = (M::Track::entry(entry)?, Vec::new());
        entry.preprocess_map(&map, &mut built)?;
        built.shrink_to_fit();
        progress::stage("preparing for search", 0)?;
        let prepared = entry.prepare_for_search(&map, &mut built.as_slice())?;
        Ok(Planner::from_parts(map, entry, prepared))
    }

    /// Prepares a build that has a budget or a number of threads, reports progress or can be cancelled.
    pub fn builder(map: M) -> Builder<M> {
        Builder::new(map)
    }

    fn from_parts(map: M, entry: AnyEntry<M::Track>, prepared: Prepared<M::Track>) -> Self {
        let world = Arc::new(World::new(Arc::new(map)));
        Planner(Arc::new(Parts { world, entry, prepared }))
    }

    /// Loads the index that [`Planner::save`] wrote for the same map, by whichever entry.
    ///
    /// A damaged file, or one for another map, is an error.
    pub fn load(map: M, file: impl AsRef<Path>) -> Result<Self> {
        let file = file.as_ref();
        let opened = File::open(file).map_err(Error::file(file))?;
        Planner::read(map, opened).map_err(Error::in_file(file))
    }

    /// As [`Planner::load`], from a stream. No byte beyond the index is read.
    pub fn read(map: M, mut input: impl Read) -> Result<Self> {
        let prepare = |owner: &index_file::Owner, body: &mut dyn Read| {
            let entry = owner.entry(M::Track::entry)?;
            Ok((
                owner.load(&entry, &map, body, |body| entry.prepare_for_search(&map, body))?,
                entry,
            ))
        };
        let ((prepared, entry), _) =
            index_file::read_with::<M::Track, _>(&map, &mut input, prepare)?;
        Ok(Planner::from_parts(map, entry, prepared))
    }

    /// Saves the index, without the map, to a file that appears whole or not at all.
    pub fn save(&self, file: impl AsRef<Path>) -> Result<()> {
        replace_file(file.as_ref(), |out| self.write(out))
    }

    /// As [`Planner::save`], to a stream.
    pub fn write(&self, mut out: impl Write) -> Result<()> {
        let (Parts { entry, prepared, .. }, map) = (&*self.0, self.map());
        index_file::write_with(entry, map, &mut out, |body| prepared.write(map, body))?;
        Ok(out.flush()?)
    }

    /// Makes the search state for one thread. Keep it: a warm finder allocates nothing.
    pub fn finder(&self) -> Finder<M> {
        let Parts { world, prepared, .. } = &*self.0;
        let map = Arc::clone(&world.map);
        Finder::new(SharedWorld::Fixed(Arc::clone(world)), map, prepared.searcher())
    }

    /// The distance from each start to the goal at the same place, infinite where there is no path.
    /// It works on all cores, or on those of the present `rayon` pool.
    pub fn distances(
        &self,
        starts: &[impl Into<PointOf<M>> + Copy],
        goals: &[impl Into<PointOf<M>> + Copy],
    ) -> Result<Vec<f64>> {
        batch::distances(|| self.finder(), starts, goals)
    }

    /// As [`Planner::distances`], with the points of each path.
    pub fn paths(
        &self,
        starts: &[impl Into<PointOf<M>> + Copy],
        goals: &[impl Into<PointOf<M>> + Copy],
    ) -> Result<Vec<OwnedPath<M>>> {
        batch::paths(|| self.finder(), starts, goals)
    }

    /// The size of the index in memory, which is what a budget caps. It leaves out the map and the
    /// finders.
    pub fn index_bytes(&self) -> u64 {
        self.0.prepared.bytes()
    }

    /// The map.
    pub fn map(&self) -> &M {
        &self.0.world.map
    }

    /// The entry's name, followed by the options that differ from their defaults.
    pub fn entry(&self) -> &str {
        self.0.entry.spec()
    }
}

impl<M: Map> Clone for Planner<M> {
    fn clone(&self) -> Self {
        Planner(Arc::clone(&self.0))
    }
}

impl<M: Map> fmt::Debug for Planner<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planner").field("entry", &self.entry()).finish_non_exhaustive()
    }
}
