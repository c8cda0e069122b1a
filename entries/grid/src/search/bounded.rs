//! Keeps a build about linear in the map. Where a hierarchy would cost more, the index is the bare
//! subgoal graph, with no table for each cell, and queries search it.

use std::io::{self, BufWriter, Read, Write};
use std::marker::PhantomData;

use framework::effort::{Effort, Exhausted};
use framework::store::{Store, ensure};
use gppc::{
    AnyEntry, BulkQuery, Cell, Classic, Error, GridMap, Inspection, Options, Probe, QuerySpeed,
    Result,
};

use super::Method;
use super::flat::Flat;
use crate::base::subgoals::{LeanSubgoals, count_subgoals};
use crate::geometry::GridCost;

/// At least so much, and so much more for each cell and each subgoal.
pub(crate) type Rate = [u64; 3];
/// The work that a stage may do. It suffices for GPPC 2014, for street maps and for 10% noise on 512².
pub(crate) const CONTRACTING: Rate = [2_000_000_000, 200, 6000];
pub(crate) const LABELLING: Rate = [2_000_000_000, 2000, 6000];
/// No hierarchy takes fewer bytes, in the same terms.
const HIERARCHY_BYTES: Rate = [0, 4, 20];
/// On a map of more cells than this, with so many for each subgoal, the tables for each cell would be
/// nearly all of the index, and walking them nearly all of a query.
const VAST: u64 = 1 << 23;
const SPARSE: u64 = 10_000;

/// How much work a build may do.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Limit {
    None,
    Linear,
}

impl Limit {
    pub fn from_options(options: &Options) -> Result<Limit> {
        Ok(if options.bounds_effort()? { Limit::Linear } else { Limit::None })
    }

    /// The effort for a stage. Fails at once where a hierarchy would not pay.
    pub fn effort(self, rate: Rate, map: &GridMap) -> io::Result<Effort> {
        self.give_up_if(|| cells(map) > VAST.max(SPARSE * subgoals(map)))?;
        Ok(Effort::new(self.of(rate, map)))
    }

    /// Fails where there are fewer subgoals than cells along a side. Walking the tables to connect a
    /// cell then takes longer than searching the whole bare graph.
    pub fn require_many_subgoals(self, map: &GridMap) -> io::Result<()> {
        self.give_up_if(|| subgoals(map) < cells(map).isqrt())
    }

    /// The most that is allowed of something that has this rate.
    pub fn of(self, rate: Rate, map: &GridMap) -> u64 {
        if self == Limit::Linear { at_rate(rate, map) } else { u64::MAX }
    }

    fn give_up_if(self, holds: impl FnOnce() -> bool) -> io::Result<()> {
        if self == Limit::Linear && holds() { Err(Exhausted.into()) } else { Ok(()) }
    }
}

fn at_rate([least, per_cell, per_subgoal]: Rate, map: &GridMap) -> u64 {
    least + per_cell * cells(map) + per_subgoal * subgoals(map)
}

fn cells(map: &GridMap) -> u64 {
    (map.width() * map.height()) as u64
}

fn subgoals(map: &GridMap) -> u64 {
    count_subgoals(map) as u64
}

/// A method, unless its build runs out of effort or of budget. It must write nothing before that.
pub(crate) struct Bounded<M> {
    pub whole: M,
    /// The most bytes that the index may take, where the user has said.
    pub budget: Option<u64>,
}

impl<M> Bounded<M> {
    fn write_bare<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        let mut stored = vec![BARE_GRAPH];
        BARE.preprocess::<C>(map, &mut stored)?;
        if let Some(budget) = self.budget {
            let rebuilt = BARE.rebuilt_bytes::<C>(&BARE.prepare::<C>(map, &mut &stored[1..])?);
            let least = COST_WIDTH_BYTES + stored.len() as u64 + rebuilt;
            if least > budget {
                let least = least.div_ceil(1000) as f64 / 1000.0;
                return Err(Error::Spec(format!(
                    "hl-sg: the budget is too small: the minimum for this map is {least} MB"
                )));
            }
        }
        Ok(out.write_all(&stored)?)
    }
}

type Bare = Flat<LeanSubgoals>;
const BARE: Bare = Flat(PhantomData);

/// What was built, or the search state for it.
pub(crate) enum Built<W, B> {
    Whole(W),
    Bare(B),
}

/// The byte that says what was built. It follows that of the cost width.
const WHOLE: u8 = 0;
const BARE_GRAPH: u8 = 1;
const COST_WIDTH_BYTES: u64 = 1;
/// What an index holds before the data of the whole method.
pub(crate) const HEADER_BYTES: u64 = COST_WIDTH_BYTES + 1;
pub(crate) const LAYOUT: u32 = 2;

/// Layout 1 had no such byte, and was always whole.
pub(crate) fn upgrade(
    _: &AnyEntry<Classic>,
    _: &GridMap,
    _: u32,
    earlier: &mut dyn Read,
) -> Result<Vec<u8>> {
    let mut bytes = vec![<u8 as Store>::read(earlier)?, WHOLE];
    earlier.read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl<M: Method> Method for Bounded<M> {
    type Index<C: GridCost> = Built<M::Index<C>, <Bare as Method>::Index<C>>;
    type Search<C: GridCost> = Built<M::Search<C>, <Bare as Method>::Search<C>>;

    fn preprocess<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        if self.budget.is_some_and(|budget| budget < at_rate(HIERARCHY_BYTES, map)) {
            return self.write_bare::<C>(map, out);
        }
        // The buffer holds the byte back until the build has succeeded and writes more.
        let mut held = BufWriter::new(out);
        WHOLE.write(&mut held)?;
        match self.whole.preprocess::<C>(map, &mut held) {
            Err(Error::Index(error)) if Exhausted::caused(&error) => {
                self.write_bare::<C>(map, held.into_parts().0)
            }
            built => {
                built.and_then(|()| Ok(held.into_inner().map(drop).map_err(io::Error::from)?))
            }
        }
    }

    fn prepare<C: GridCost>(
        &self,
        map: &GridMap,
        input: &mut dyn Read,
    ) -> io::Result<Self::Index<C>> {
        let built = <u8 as Store>::read(input)?;
        ensure([WHOLE, BARE_GRAPH].contains(&built), "kind of index")?;
        match built {
            WHOLE => self.whole.prepare(map, input).map(Built::Whole),
            _ => BARE.prepare::<C>(map, input).map(Built::Bare),
        }
    }

    fn write<C: GridCost>(&self, index: &Self::Index<C>, out: &mut dyn Write) -> io::Result<()> {
        match index {
            Built::Whole(index) => WHOLE.write(out).and_then(|()| self.whole.write(index, out)),
            Built::Bare(index) => BARE_GRAPH.write(out).and_then(|()| BARE.write::<C>(index, out)),
        }
    }

    fn new_search<C: GridCost>(&self, index: &Self::Index<C>) -> Self::Search<C> {
        match index {
            Built::Whole(index) => Built::Whole(self.whole.new_search(index)),
            Built::Bare(index) => Built::Bare(BARE.new_search(index)),
        }
    }

    #[inline(always)]
    fn find_path<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        search: &mut Self::Search<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        match (index, search) {
            (Built::Whole(index), Built::Whole(search)) => {
                self.whole.find_path(index, search, ends, path, probe)
            }
            (Built::Bare(index), Built::Bare(search)) => {
                BARE.find_path(index, search, ends, path, probe)
            }
            _ => unreachable!("a search state is used with the index that made it"),
        }
    }

    #[inline]
    fn find_cost<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        search: &mut Self::Search<C>,
        ends: [Cell; 2],
    ) -> Option<C> {
        let (Built::Whole(index), Built::Whole(search)) = (index, search) else { return None };
        self.whole.find_cost(index, search, ends)
    }

    fn find_bulk<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        search: &mut Self::Search<C>,
        query: BulkQuery<Cell>,
    ) -> bool {
        let (Built::Whole(index), Built::Whole(search)) = (index, search) else { return false };
        self.whole.find_bulk(index, search, query)
    }

    fn speed<C: GridCost>(&self, index: &Self::Index<C>) -> QuerySpeed {
        let Built::Whole(index) = index else { return QuerySpeed::Search };
        self.whole.speed(index)
    }

    fn rebuilt_bytes<C: GridCost>(&self, index: &Self::Index<C>) -> u64 {
        match index {
            Built::Whole(index) => self.whole.rebuilt_bytes(index),
            Built::Bare(index) => BARE.rebuilt_bytes::<C>(index),
        }
    }

    fn inspect<C: GridCost>(&self, index: &Self::Index<C>, inspection: &mut Inspection) {
        match index {
            Built::Whole(index) => self.whole.inspect(index, inspection),
            Built::Bare(index) => {
                BARE.inspect::<C>(index, inspection);
                inspection.details.push(("vertices_left_without_hierarchy", inspection.vertices));
            }
        }
    }
}
