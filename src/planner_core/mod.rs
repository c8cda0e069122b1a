//! The one planner under `Planner`, `DynamicPlanner`, the C interface and the Python package.
//!
//! It is generic over the map, and so over the map's patches and the index that follows them.

pub(crate) mod batch;

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use framework::lock::Lock;
use gppc::atomic::replace_file;
use gppc::{EditableIndex, Error, QuerySpeed, Renewal, Result, Track, index_file};

use crate::finder::session::Session;
use crate::finder::world::{Editable, World};
use crate::map::Rebuilt;
use crate::{Finder, Map, track_of};

/// The time of one step of `improve`. Queries are locked out during a step, so keep it short.
const IMPROVE_STEP: Duration = Duration::from_micros(50);
/// WebAssembly in a browser has neither threads nor a clock.
const IS_BARE: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

/// A map, its index, and spare finders. Clones share all three.
#[derive(Clone)]
pub struct PlannerCore<M: Map> {
    pub(crate) world: World<M>,
    entry: Arc<str>,
    /// The megabytes that a builder allowed, which still hold after [`PlannerCore::editable`].
    pub(crate) budget: Option<f64>,
    /// The mutexes are never locked: they let threads share a list of finders, which are only `Send`.
    idle: Arc<Lock<Vec<Mutex<Finder<M>>>>>,
}

impl<M: Map> PlannerCore<M> {
    pub(crate) fn new(entry: &str, world: World<M>) -> Self {
        PlannerCore {
            entry: entry.into(),
            world,
            budget: None,
            idle: Arc::new(Lock::new(Vec::new())),
        }
    }

    /// Whether the entries of a track are those that take edits to this kind of map.
    fn is_editable(track: &str) -> bool {
        track == M::Index::TRACK && track != M::Track::NAME
    }

    /// Whether `spec` names an entry that takes edits from the start.
    pub fn names_editable(spec: &str) -> bool {
        track_of(spec).is_ok_and(|track| Self::is_editable(track.name()))
    }

    /// Preprocesses `map` with the entry that `spec` names.
    pub fn build(map: M, spec: &str, is_editable: bool) -> Result<Self> {
        match is_editable {
            true => {
                M::Index::build(&map, spec).map(|index| Self::with_editable(Arc::new(map), index))
            }
            false => Rebuilt::build(&map, spec).map(|index| Self::with_fixed(map, index)),
        }
    }

    /// Reads an index of `map`, and no byte beyond it.
    pub fn read(map: M, input: &mut dyn Read, is_editable: bool) -> Result<Self> {
        match is_editable {
            true => {
                M::Index::read(&map, input).map(|index| Self::with_editable(Arc::new(map), index))
            }
            false => Rebuilt::read(&map, input).map(|index| Self::with_fixed(map, index)),
        }
    }

    /// As [`PlannerCore::read`], for either kind of index.
    pub fn read_any(map: M, mut input: impl Read + std::io::Seek) -> Result<Self> {
        let is_editable = Self::is_editable(&index_file::track_of(&mut input)?);
        input.rewind()?;
        Self::read(map, &mut input, is_editable)
    }

    /// Opens a file for `read`, and names it in errors.
    pub fn load(file: &Path, read: impl FnOnce(&mut File) -> Result<Self>) -> Result<Self> {
        read(&mut File::open(file).map_err(Error::file(file))?).map_err(Error::in_file(file))
    }

    fn with_fixed(map: M, index: Rebuilt<M::Track>) -> Self {
        Self::new(index.spec(), World::fixed(map, index.0.clone()))
    }

    fn with_editable(map: Arc<M>, index: M::Index) -> Self {
        let entry = index.spec().to_owned();
        Self::new(&entry, World::editable(map, index))
    }

    /// Whether [`PlannerCore::edit`] may be called.
    pub fn takes_edits(&self) -> bool {
        matches!(self.world, World::Editable(_))
    }

    /// This planner if it takes edits, or else a new one that does, with what it can use of this index.
    pub fn editable(&self) -> Result<Self> {
        let World::Fixed(world) = &self.world else { return Ok(self.clone()) };
        let index = M::Index::take_over(&world.map, &world.index, self.budget)?;
        Ok(Self::with_editable(Arc::clone(&world.map), index))
    }

    /// A planner of the map as it stands, which no edit to this one reaches.
    pub fn copy(&self) -> Result<Self> {
        Ok(PlannerCore { budget: self.budget, ..Self::new(&self.entry, self.world.copy(None)?) })
    }

    /// Saves the index, without the map, to a file that appears whole or not at all.
    pub fn save(&self, file: &Path) -> Result<()> {
        replace_file(file, |out| self.write(out))
    }

    /// Writes the index from memory.
    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        let (map, write) = match &self.world {
            World::Fixed(world) => (
                Arc::clone(&world.map),
                Rebuilt::take_over(&*world.map, &world.index, None)?.writer(),
            ),
            World::Editable(world) => {
                world.read().map(|world| (Arc::clone(&world.map), world.index.writer()))?
            }
        };
        write(&map, out)?;
        Ok(out.flush()?)
    }

    /// Applies a patch to the map and its index, or to neither.
    pub fn edit(&self, patch: M::Patch) -> Result<()> {
        let mut world = self.lock()?.write()?;
        let Editable { map, index } = &mut *world;
        map.check_patch(&patch)?;
        index.apply(map, &patch)?;
        Arc::make_mut(map).apply(patch);
        Ok(())
    }

    /// See [`DynamicPlanner::improve`](crate::DynamicPlanner::improve).
    pub fn improve(&self, spare: Duration) -> Result<bool> {
        let (world, watch, mut counted) = (self.lock()?, Stopwatch::start(), Duration::ZERO);
        while !world.write()?.index.improve(IMPROVE_STEP) {
            framework::progress::check()?;
            counted += IMPROVE_STEP;
            if watch.elapsed().unwrap_or(counted) >= spare {
                return Ok(false);
            }
        }
        let renewal = if IS_BARE { Renewal::Needless } else { world.write()?.index.renew(spare) };
        let is_done = matches!(renewal, Renewal::Needless);
        if let Renewal::Now(job) = renewal {
            // Spare finders would keep the old index alive. If no thread starts, a later call tries again.
            drop(self.idle.write().map(|mut idle| std::mem::take(&mut *idle)));
            _ = std::thread::Builder::new().spawn(job);
        }
        Ok(is_done)
    }

    pub(crate) fn lock(&self) -> Result<&Lock<Editable<M>>> {
        let refusal =
            || Error::Input("this entry's map cannot change; open it with `dynamic-sg`".into());
        let World::Editable(world) = &self.world else { return Err(refusal()) };
        Ok(world)
    }

    /// Makes the search state for one thread.
    pub fn finder(&self) -> Result<Finder<M>> {
        Session::new(&self.world).map(Finder::new)
    }

    /// Lends `query` a finder that no other thread is using, and keeps it for the next call.
    pub fn with_finder<R>(&self, query: impl FnOnce(&mut Finder<M>) -> Result<R>) -> Result<R> {
        let spare = self.idle.write().ok().and_then(|mut idle| idle.pop()?.into_inner().ok());
        let mut finder = spare.map_or_else(|| self.finder(), Ok)?;
        let answer = query(&mut finder);
        if let Ok(mut idle) = self.idle.write() {
            idle.push(finder.into());
        }
        answer
    }

    /// The map as it stands. While it is held, an edit costs a copy of it.
    pub fn map(&self) -> Result<Arc<M>> {
        self.world.map()
    }

    /// The entry's name, followed by the options that differ from their defaults.
    pub fn entry(&self) -> &str {
        &self.entry
    }

    /// The size of the index in memory.
    pub fn index_bytes(&self) -> Result<u64> {
        Ok(match &self.world {
            World::Fixed(world) => world.index.bytes(),
            World::Editable(world) => world.read()?.index.bytes(),
        })
    }

    /// The size that queries may bring the index to. One that takes edits keeps its own budget.
    pub(crate) fn most_bytes(&self) -> Result<u64> {
        let World::Fixed(world) = &self.world else { return self.index_bytes() };
        Ok(world.index.bytes() + world.index.facts().deferred_bytes)
    }

    /// How long a query for one pair may take.
    pub fn speed(&self) -> QuerySpeed {
        match &self.world {
            World::Fixed(world) => world.index.facts().speed,
            World::Editable(_) => QuerySpeed::Search,
        }
    }
}

struct Stopwatch(Option<Instant>);

impl Stopwatch {
    fn start() -> Stopwatch {
        Stopwatch((!IS_BARE).then(Instant::now))
    }

    /// `None` where there is no clock.
    fn elapsed(&self) -> Option<Duration> {
        self.0.map(|start| start.elapsed())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{GridMap, Terrain};

    #[test]
    fn an_index_that_knows_no_better_follows_a_patch_by_rebuilding() {
        let [open, walled] = [["...", "..."], [".@.", "..."]]
            .map(|rows| Terrain::from(GridMap::from_rows(&rows).unwrap()));
        let planner = PlannerCore::build(open, "hl-vg", false).unwrap().editable().unwrap();
        let (copy, mut finder) = (planner.copy().unwrap(), planner.finder().unwrap());
        let across = |finder: &mut Finder<Terrain>| {
            finder.distance((0.5, 0.5), (2.5, 0.5)).unwrap().unwrap()
        };
        assert_eq!(across(&mut finder), 2.0);
        planner.edit(walled).unwrap();
        assert!((across(&mut finder) - (1.0 + 2f64.sqrt())).abs() < 1e-9);
        assert_eq!(across(&mut copy.finder().unwrap()), 2.0);
    }
}
