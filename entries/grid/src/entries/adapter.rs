//! What every grid entry shares: the choice of cost type and the `cells` option.
//!
//! A [`Method`] is written once, generic over its costs and its probe, and [`GridEntry`] makes an
//! entry of it.

use std::io::{Read, Write};

use framework::precision::Precision;
use framework::store::{Store, ensure};
use framework::with_precision;
use gppc::{
    BulkQuery, Cell, Classic, GridMap, Guarantee, IndexFacts, Inspection, OptionInfo, Options,
    Probe, ProbedEntry, Result,
};

use crate::geometry::{GridCost, fill_in_cells, needs_wide_costs};
use crate::search::Method;

/// The option that every grid entry lists.
pub(crate) const CELLS: OptionInfo = OptionInfo::CELLS;

/// A [`Method`] as an entry.
pub(crate) struct GridEntry<M> {
    method: M,
    all_cells: bool,
}

impl<M: Method> GridEntry<M> {
    /// `options` includes [`CELLS`].
    pub fn new(method: M, options: &Options) -> Result<Self> {
        let all_cells = options.choice(CELLS.name, &[("turns", false), ("all", true)])?;
        Ok(GridEntry { method, all_cells })
    }
}

impl<M: Method> ProbedEntry for GridEntry<M> {
    type Track = Classic;
    type Index = Precision<M::Index<u32>, M::Index<u64>>;
    type Search = (Precision<M::Search<u32>, M::Search<u64>>, Vec<Cell>);

    fn guarantee(&self) -> Guarantee {
        if M::IS_OPTIMAL { Guarantee::Optimal } else { Guarantee::None }
    }

    fn preprocess_map(&self, map: &GridMap, index: &mut dyn Write) -> Result<()> {
        let wide = M::IS_OPTIMAL && needs_wide_costs(map)?;
        u8::from(wide).write(index)?;
        match wide {
            false => self.method.preprocess::<u32>(map, index),
            true => self.method.preprocess::<u64>(map, index),
        }
    }

    fn prepare_for_search(&self, map: &GridMap, index: &mut dyn Read) -> Result<Self::Index> {
        let wide = <u8 as Store>::read(index)?;
        ensure(wide <= 1, "cost width")?;
        Ok(match wide {
            0 => Precision::Narrow(self.method.prepare(map, index)?),
            _ => Precision::Wide(self.method.prepare(map, index)?),
        })
    }

    fn write_index(&self, _: &GridMap, index: &Self::Index, out: &mut dyn Write) -> Result<()> {
        u8::from(matches!(index, Precision::Wide(_))).write(out)?;
        with_precision!(index => Ok(self.method.write(index, out)?))
    }

    fn new_search(&self, index: &Self::Index) -> Self::Search {
        let search = match index {
            Precision::Narrow(index) => Precision::Narrow(self.method.new_search(index)),
            Precision::Wide(index) => Precision::Wide(self.method.new_search(index)),
        };
        (search, Vec::new())
    }

    #[inline(always)]
    fn find_path(
        &self,
        index: &Self::Index,
        (search, turns): &mut Self::Search,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        if ends[0] != ends[1] {
            with_precision!(index, search => self.method.find_path(index, search, ends, path, probe));
            if self.all_cells {
                fill_in_cells(path, turns);
            }
        }
    }

    fn find_distance(
        &self,
        index: &Self::Index,
        (search, _): &mut Self::Search,
        ends: [Cell; 2],
    ) -> Option<f64> {
        with_precision!(index, search => self.method.find_cost(index, search, ends).map(GridCost::length))
    }

    fn find_bulk(
        &self,
        index: &Self::Index,
        (search, _): &mut Self::Search,
        query: BulkQuery<Cell>,
    ) -> bool {
        with_precision!(index, search => self.method.find_bulk(index, search, query))
    }

    fn facts(&self, index: &Self::Index) -> IndexFacts {
        with_precision!(index => IndexFacts { speed: self.method.speed(index), deferred_bytes: 0 })
    }

    fn rebuilt_bytes(&self, index: &Self::Index) -> u64 {
        with_precision!(index => self.method.rebuilt_bytes(index))
    }

    fn inspect(&self, index: &Self::Index, inspection: &mut Inspection) {
        with_precision!(index => self.method.inspect(index, inspection))
    }
}
