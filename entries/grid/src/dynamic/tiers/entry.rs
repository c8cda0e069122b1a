//! `dynamic-sg` as an entry of the competition, which has one thread and no time to spare.

use std::io::{Read, Write};

use framework::store::Store;
use gppc::{AnyEntry, Cell, Dynamic, DynamicEntry, GridMap, Guarantee, Inspection, Listing};
use gppc::{NoProbe, Probe, Profile, Progress, Rect, Renewal, Result, Urgency, index_file};

use super::index::Index;
use super::options::{Labels, OPTIONS, Settings};
use super::query::TierSearch;
use super::snapshot::{CURRENT_LABELS, Snapshot};
use crate::dynamic::bits::LiveGrid;
use crate::dynamic::bits::cell_search::CellSearch;

pub(in crate::dynamic) fn listing() -> Listing<Dynamic> {
    let summary = "a jump-point graph, landmarks and labels, each kept while it pays: the fastest";
    Listing::dynamic("dynamic-sg", summary, OPTIONS, |options| {
        Settings::new(options).map(DynamicSg)
    })
    .with_layout(2, upgrade)
}

/// Layout 1 had the labels of the map itself, or nothing, and no byte to say which.
fn upgrade(_: &AnyEntry<Dynamic>, _: &GridMap, _: u32, earlier: &mut dyn Read) -> Result<Vec<u8>> {
    let mut bytes = vec![CURRENT_LABELS];
    if earlier.read_to_end(&mut bytes)? == 0 {
        bytes.clear();
    }
    Ok(bytes)
}

pub(in crate::dynamic) struct DynamicSg(pub Settings);

#[inline]
fn answer(
    (index, search): &mut (Index, TierSearch),
    ends: [Cell; 2],
    path: &mut Vec<Cell>,
    probe: &mut impl Probe,
) -> Progress {
    if ends[0] == ends[1] || !ends.iter().all(|&end| index.grid.bits.contains_free(end)) {
        return Progress::Done;
    }
    while !search.find_path(index, ends, path, probe).expect("there is memory for the search") {
        search.upkeep(index);
    }
    if search.urgency() != Urgency::None {
        search.report(index);
        // With fixed ties the labels save less, and might not repay their cost.
        if !index.settings.has_fixed_ties
            && let Renewal::Now(label) = index.renew(0)
        {
            search.follow_labels(index);
            label();
            index.shed_graph();
        }
    }
    Progress::Done
}

impl DynamicEntry for DynamicSg {
    type State = (Index, TierSearch);

    fn guarantee(&self) -> Guarantee {
        if self.0.ratio == 1.0 { Guarantee::Optimal } else { Guarantee::Ratio(self.0.ratio) }
    }

    fn preprocess_map(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        let shares = self.0.shares(map, || LiveGrid::new(map).bytes())?;
        if self.0.labels == Labels::None {
            return Ok(());
        } else if shares.labels.is_some() {
            return Snapshot::write(Snapshot::build(map, shares)?.as_ref(), out);
        }
        // Labels that are sure to be built need not be held in memory.
        CURRENT_LABELS.write(out)?;
        index_file::write(&shares.labeller()?, map, out).map(drop)
    }

    fn prepare_for_search(&self, map: &GridMap, input: &mut dyn Read) -> Result<Self::State> {
        let index = Index::new(self.0, map, |_| Snapshot::read(map, input))?;
        let search = TierSearch::new(&index, CellSearch::new(&index.grid.bits));
        Ok((index, search))
    }

    fn change_map(&self, (index, _): &mut Self::State, map: &GridMap, overwritten: &[Rect]) {
        overwritten.iter().for_each(|&rect| index.overwrite(rect, |x, y| map.row_word(x, y)));
    }

    fn get_path(
        &self,
        state: &mut Self::State,
        start: Cell,
        goal: Cell,
        path: &mut Vec<Cell>,
    ) -> Progress {
        answer(state, [start, goal], path, &mut NoProbe)
    }

    fn profile_path(
        &self,
        state: &mut Self::State,
        ends: (Cell, Cell),
        path: &mut Vec<Cell>,
        profile: &mut Profile,
    ) -> Progress {
        answer(state, ends.into(), path, profile)
    }

    fn rebuilt_bytes(&self, (index, _): &Self::State) -> u64 {
        index.rebuilt_bytes()
    }

    fn inspect(&self, (index, _): &Self::State, inspection: &mut Inspection) {
        index.inspect(inspection);
    }
}
