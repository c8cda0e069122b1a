//! The second axis of every entry: the search that runs on its base graph.

pub(crate) mod bounded;
pub(crate) mod flat;
pub(crate) mod hierarchy;
pub(crate) mod jump_point_search;
pub(crate) mod labels;
pub(crate) mod trees;

use std::io::{self, Read, Write};

use gppc::{BulkQuery, Cell, GridMap, Inspection, Probe, QuerySpeed, Result};

use crate::geometry::GridCost;

/// A planner for grids. The calls are those of [`gppc::Entry`].
pub(crate) trait Method: Send + Sync + 'static {
    type Index<C: GridCost>: Send + Sync + 'static;
    type Search<C: GridCost>: Send + 'static;
    /// Whether its paths are the shortest. Only then need its costs be exact.
    const IS_OPTIMAL: bool = true;

    fn preprocess<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()>;

    fn prepare<C: GridCost>(
        &self,
        map: &GridMap,
        input: &mut dyn Read,
    ) -> io::Result<Self::Index<C>>;

    /// Writes what [`Method::preprocess`] wrote.
    fn write<C: GridCost>(&self, index: &Self::Index<C>, out: &mut dyn Write) -> io::Result<()>;

    fn new_search<C: GridCost>(&self, index: &Self::Index<C>) -> Self::Search<C>;

    /// Writes the turning points between two different free cells, if a path joins them.
    fn find_path<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        search: &mut Self::Search<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    );

    /// The cost of that path, infinite if there is none, if it is known without the path.
    fn find_cost<C: GridCost>(
        &self,
        _index: &Self::Index<C>,
        _search: &mut Self::Search<C>,
        _ends: [Cell; 2],
    ) -> Option<C> {
        None
    }

    /// See [`gppc::Entry::get_bulk`].
    fn find_bulk<C: GridCost>(
        &self,
        _index: &Self::Index<C>,
        _search: &mut Self::Search<C>,
        _query: BulkQuery<Cell>,
    ) -> bool {
        false
    }

    fn speed<C: GridCost>(&self, _index: &Self::Index<C>) -> QuerySpeed {
        QuerySpeed::Search
    }

    fn rebuilt_bytes<C: GridCost>(&self, index: &Self::Index<C>) -> u64;

    fn inspect<C: GridCost>(&self, index: &Self::Index<C>, inspection: &mut Inspection);
}
