//! `hl-sg`: hub labels on the subgoal graph, as many as a budget allows.

use std::io::{self, Read, Write};

use gppc::{
    AnyEntry, BulkQuery, Cell, Classic, GridMap, Inspection, Listing, OptionInfo, Options, Probe,
    QuerySpeed, Result,
};

use crate::entries::adapter::{CELLS, GridEntry};
use crate::geometry::GridCost;
use crate::search::Method;
use crate::search::bounded::{Bounded, CONTRACTING, LABELLING, Limit, Rate};
use crate::search::labels::{LabelIndex, LabelSearch};

const BUDGET: OptionInfo = OptionInfo::new(
    "budget",
    "MB|auto",
    "auto",
    "the most that the index may take; auto is up to 200 MB, or twice the hierarchy if that is more",
);
const USUAL_BYTES: u64 = 200_000_000;
/// Tiles pass this only where each sees a large share of the subgoals, as round one vast obstacle.
const LINEAR_BYTES: Rate = [40_000_000, 4, 12_000];
const LAYOUT: u32 = 3;

pub(crate) fn listing() -> Listing<Classic> {
    let summary = "hub labels on the subgoal graph: the fastest optimal entry";
    Listing::new("hl-sg", summary, &[BUDGET, OptionInfo::EFFORT, CELLS], |options| {
        let budget = budget(options)?;
        let whole = HlSg { budget, limit: Limit::from_options(options)? };
        GridEntry::new(Bounded { whole, budget }, options)
    })
    .with_layout(LAYOUT, upgrade)
}

/// The option `budget`, in bytes.
pub(crate) fn budget(options: &Options) -> Result<Option<u64>> {
    if options.text(BUDGET.name)? == "auto" {
        return Ok(None);
    }
    let is_size = |megabytes: f64| megabytes.is_finite() && megabytes >= 0.0;
    let megabytes = options.number(BUDGET.name, "a number of megabytes, or auto", is_size)?;
    Ok(Some((megabytes * 1e6).round() as u64))
}

/// Earlier layouts lack the subgoals' own cells in the tiles, so the map is preprocessed again.
fn upgrade(
    entry: &AnyEntry<Classic>,
    map: &GridMap,
    _: u32,
    earlier: &mut dyn Read,
) -> Result<Vec<u8>> {
    // Reading to the end checks the file.
    io::copy(earlier, &mut io::sink())?;
    let mut bytes = Vec::new();
    entry.preprocess_map(map, &mut bytes)?;
    Ok(bytes)
}

struct HlSg {
    budget: Option<u64>,
    limit: Limit,
}

impl Method for HlSg {
    type Index<C: GridCost> = LabelIndex<C>;
    type Search<C: GridCost> = LabelSearch<C>;

    fn preprocess<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        let efforts = [self.limit.effort(CONTRACTING, map)?, self.limit.effort(LABELLING, map)?];
        let usual = || USUAL_BYTES.min(self.limit.of(LINEAR_BYTES, map));
        let budget = |least: u64| self.budget.unwrap_or_else(|| usual().max(2 * least));
        let index = LabelIndex::<C>::build(map, efforts.each_ref(), budget)?;
        if self.budget.is_none() && !matches!(index, LabelIndex::Tiled(_)) {
            self.limit.require_many_subgoals(map)?;
        }
        Ok(index.write(out)?)
    }

    fn prepare<C: GridCost>(
        &self,
        map: &GridMap,
        input: &mut dyn Read,
    ) -> io::Result<Self::Index<C>> {
        LabelIndex::read(map, input)
    }

    fn write<C: GridCost>(&self, index: &Self::Index<C>, out: &mut dyn Write) -> io::Result<()> {
        index.write(out)
    }

    fn new_search<C: GridCost>(&self, index: &Self::Index<C>) -> LabelSearch<C> {
        index.new_search()
    }

    fn find_path<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        search: &mut LabelSearch<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        index.find_path(search, ends, path, probe);
    }

    fn find_cost<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        search: &mut LabelSearch<C>,
        ends: [Cell; 2],
    ) -> Option<C> {
        index.find_cost(search, ends)
    }

    fn find_bulk<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        search: &mut Self::Search<C>,
        query: BulkQuery<Cell>,
    ) -> bool {
        let BulkQuery::Matrix { starts, goals, distances } = query else { return false };
        index.find_matrix(search, [starts, goals], distances)
    }

    fn speed<C: GridCost>(&self, index: &Self::Index<C>) -> QuerySpeed {
        match index {
            LabelIndex::Tiled(_) => QuerySpeed::Lookup,
            LabelIndex::Connected(_) => QuerySpeed::LocalSearch,
            LabelIndex::Unlabelled(_) => QuerySpeed::Search,
        }
    }

    fn rebuilt_bytes<C: GridCost>(&self, index: &Self::Index<C>) -> u64 {
        index.rebuilt_bytes()
    }

    fn inspect<C: GridCost>(&self, index: &Self::Index<C>, inspection: &mut Inspection) {
        index.inspect(inspection);
    }
}
