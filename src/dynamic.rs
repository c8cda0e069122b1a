//! A grid that is edited between queries.

use std::fmt;
use std::io::{Read, Write};
use std::path::Path;
use std::time::Duration;

use gppc::{Cell, Dynamic, Error, GridMap, GridPatch, Rect, Result};

use crate::planner_core::batch::OwnedPath;
use crate::{Finder, Listed, Planner, PlannerCore};

const UNUSABLE: &str = "the planner cannot be locked";

/// A grid whose cells open and close, and what `dynamic-sg` knows of it. Clones share both.
///
/// ```
/// # use subgoal::{DynamicPlanner, GridMap, Rect};
/// let planner = DynamicPlanner::new(GridMap::from_fn(64, 64, |_, _| true)?)?;
/// let mut finder = planner.finder();
/// planner.set_rect(Rect::new(32, 0, 1, 64), false)?;
/// assert_eq!(finder.distance((0, 9), (63, 9))?, None);
/// planner.set_cell((32, 9), true)?;
/// assert_eq!(finder.distance((0, 9), (63, 9))?, Some(63.0));
/// # Ok::<(), subgoal::Error>(())
/// ```
///
/// Any number of threads may query, each with its own finder, while others edit. An edit waits for
/// one search of each at most. A query sees all of an edit or none of it, and sees every edit that
/// returned before it began.
///
/// If the process forks while another thread is in a call, the child's calls fail at once: with an
/// error where they can return one, and else by a panic.
#[derive(Clone)]
pub struct DynamicPlanner(pub(crate) PlannerCore<GridMap>);

impl DynamicPlanner {
    /// Preprocesses `map`, on all cores.
    pub fn new(map: GridMap) -> Result<Self> {
        DynamicPlanner::with_entry(map, Dynamic::DEFAULT)
    }

    /// The same with options, as `dynamic-sg:key=value,key=value`.
    pub fn with_entry(map: GridMap, entry: &str) -> Result<Self> {
        PlannerCore::build(map, entry, true).map(Self)
    }

    /// Loads the index that [`DynamicPlanner::save`] wrote when its map was the same as `map`.
    pub fn load(map: GridMap, file: impl AsRef<Path>) -> Result<Self> {
        PlannerCore::load(file.as_ref(), |input| PlannerCore::read(map, input, true)).map(Self)
    }

    /// As [`DynamicPlanner::load`], from a stream. No byte beyond the index is read.
    pub fn read(map: GridMap, mut input: impl Read) -> Result<Self> {
        PlannerCore::read(map, &mut input, true).map(Self)
    }

    /// Saves the labels as they are, to a file that appears whole or not at all. It builds nothing, so
    /// labels that are behind the map stay so after loading, until [`DynamicPlanner::improve`] renews them.
    pub fn save(&self, file: impl AsRef<Path>) -> Result<()> {
        self.0.save(file.as_ref())
    }

    /// As [`DynamicPlanner::save`], to a stream.
    pub fn write(&self, mut out: impl Write) -> Result<()> {
        self.0.write(&mut out)
    }

    /// Opens a cell, or closes it. One off the map gives [`Error::Point`].
    pub fn set_cell(&self, cell: impl Into<Cell>, free: bool) -> Result<()> {
        self.0.edit(GridPatch::Cell(cell.into(), free))
    }

    /// Opens a rectangle, or closes it. One that is not wholly on the map changes nothing, and
    /// gives [`Error::Point`].
    pub fn set_rect(&self, rect: Rect, free: bool) -> Result<()> {
        self.0.edit(GridPatch::Rect(rect, free))
    }

    /// Replaces the map by one of the same size, as one edit. It costs little where they agree.
    pub fn set_map(&self, new: GridMap) -> Result<()> {
        self.0.edit(GridPatch::Map(new))
    }

    /// Spends about `spare` on making later queries faster, and says whether nothing is left to do.
    ///
    /// Answers are right without it. Call it with what is left of each frame: once the map has long
    /// been still, it also has a background thread renew the labels.
    pub fn improve(&self, spare: Duration) -> bool {
        self.0.improve(spare).expect(UNUSABLE)
    }

    /// Makes the search state for one thread. It follows all edits, so keep it.
    pub fn finder(&self) -> Finder {
        self.0.finder().expect(UNUSABLE)
    }

    /// As [`Planner::distances`]. Each pair sees the map as it stands when its turn comes.
    pub fn distances(
        &self,
        starts: &[impl Into<Cell> + Copy],
        goals: &[impl Into<Cell> + Copy],
    ) -> Result<Vec<f64>> {
        self.0.distances(starts, goals)
    }

    /// As [`Planner::paths`].
    pub fn paths(
        &self,
        starts: &[impl Into<Cell> + Copy],
        goals: &[impl Into<Cell> + Copy],
    ) -> Result<Vec<OwnedPath<GridMap>>> {
        self.0.paths(starts, goals)
    }

    /// The size in memory of all that the entry keeps at present.
    pub fn index_bytes(&self) -> u64 {
        self.0.index_bytes().expect(UNUSABLE)
    }

    /// The entry's name, followed by the options that differ from their defaults.
    pub fn entry(&self) -> &str {
        self.0.entry()
    }

    /// Whether a cell is on the map and free.
    pub fn is_free(&self, cell: impl Into<Cell>) -> bool {
        let cell = cell.into();
        self.0.lock().and_then(|world| Ok(world.read()?.map.is_free_at(cell))).expect(UNUSABLE)
    }

    /// A copy of the map as it stands.
    pub fn to_map(&self) -> GridMap {
        GridMap::clone(&self.0.map().expect(UNUSABLE))
    }
}

/// Takes over the labels of `hl-sg`, so that a map need not be preprocessed again when it first
/// changes. From any other entry it gives `dynamic-sg:labels=none`. It keeps the planner's budget.
impl TryFrom<&Planner> for DynamicPlanner {
    type Error = Error;

    fn try_from(planner: &Planner) -> Result<Self> {
        planner.0.editable().map(DynamicPlanner)
    }
}

impl fmt::Debug for DynamicPlanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynamicPlanner").field("entry", &self.entry()).finish_non_exhaustive()
    }
}
