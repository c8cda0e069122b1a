//! `dynamic-sg` as the library's index for a grid that is edited.

use std::io::Read;
use std::time::Duration;

use gppc::{AnyEntry, Cell, Classic, Dynamic, EditableIndex, Error, GridMap, GridPatch};
use gppc::{IndexWriter, Listing, NoProbe, Prepared, Renewal, Result, Searcher, Spec, Track};
use gppc::{Urgency, index_file};

use super::entry::listing;
use super::index::Index;
use super::options::{Labels, Settings, pick_hl_sg};
use super::query::TierSearch;
use super::snapshot::Snapshot;
use crate::dynamic::bits::cell_search::CellSearch;
use crate::dynamic::work::Work;
use crate::geometry::Components;

/// What `dynamic-sg` knows of a grid that changes.
pub struct DynamicIndex {
    entry: AnyEntry<Dynamic>,
    pub(in crate::dynamic) tiers: Index,
}

impl DynamicIndex {
    /// The grid's components, if they are known for the map as it stands.
    pub fn components(&self) -> Option<&Components> {
        self.tiers.components.exact()
    }

    /// Finds them if they are not known, in one pass over the rows.
    pub fn find_components(&mut self) -> &Components {
        self.tiers.finish_components();
        self.components().expect("they have just been finished")
    }
}

fn pick(spec: &str) -> Result<AnyEntry<Dynamic>> {
    let listing = listing();
    if spec.parse::<Spec>()?.name() != listing.name() {
        let advice = "`dynamic-sg:labels=none` builds least";
        let cause =
            format!("a planner that takes edits needs `dynamic-sg`, not `{spec}`; {advice}");
        return Err(Error::Spec(cause));
    }
    Listing::pick(&[listing], spec)
}

fn settings(entry: &AnyEntry<Dynamic>) -> Result<Settings> {
    Settings::new(&listing().option_values(&entry.spec().parse()?)?)
}

/// A unit of work is about a nanosecond.
fn as_work(time: Duration) -> Work {
    time.as_nanos().min(1 << 60) as Work
}

impl EditableIndex<Classic> for DynamicIndex {
    const TRACK: &'static str = Dynamic::NAME;
    type Search = TierSearch;

    fn build(map: &GridMap, spec: &str) -> Result<Self> {
        let entry = pick(spec)?;
        let tiers = Index::new(settings(&entry)?, map, |shares| Snapshot::build(map, shares))?;
        Ok(DynamicIndex { entry, tiers })
    }

    fn read(map: &GridMap, input: &mut dyn Read) -> Result<Self> {
        let (index, _) = index_file::read_with::<Dynamic, _>(map, input, |owner, body| {
            let entry = owner.entry(pick)?;
            let tiers = owner.load(&entry, map, body, |body| {
                Index::new(settings(&entry)?, map, |_| Snapshot::read(map, body))
            })?;
            Ok(DynamicIndex { entry, tiers })
        })?;
        Ok(index)
    }

    /// Keeps the labels of `hl-sg`, if they fit their share of the budget, and nothing of other entries.
    fn take_over(map: &GridMap, index: &Prepared<Classic>, budget: Option<f64>) -> Result<Self> {
        let spec: Spec = index.entry().spec().parse()?;
        let labels = match pick_hl_sg(index.entry().spec()) {
            Err(_) => "none",
            // New labels would not keep to these options.
            Ok(_) if spec.options().any(|(key, _)| key != "budget") => "first",
            Ok(_) => "renew",
        };
        let own =
            spec.options().find(|&(key, _)| key == "budget").map(|(_, value)| value.to_owned());
        let budget = own.or(budget.map(|budget| budget.to_string())).unwrap_or("auto".into());
        let entry = pick(&format!("dynamic-sg:labels={labels},budget={budget}"))?;
        let labels = |_| Ok(Some(Snapshot::new(map.clone(), index.clone())));
        Ok(DynamicIndex { tiers: Index::new(settings(&entry)?, map, labels)?, entry })
    }

    fn copy_for(&self, map: &GridMap) -> Result<Self> {
        Ok(DynamicIndex { entry: self.entry.clone(), tiers: self.tiers.copy_for(map) })
    }

    fn writer(&self) -> IndexWriter<GridMap> {
        let (entry, snapshot) = (self.entry.clone(), self.tiers.snapshot.clone());
        let labels = self.tiers.settings.labels;
        Box::new(move |map, out| {
            let written = index_file::write_with(&entry, map, out, |body| match labels {
                Labels::None => Ok(()),
                _ => Snapshot::write(snapshot.as_ref(), body),
            });
            written.map(drop)
        })
    }

    fn spec(&self) -> &str {
        self.entry.spec()
    }

    fn bytes(&self) -> u64 {
        self.tiers.bytes()
    }

    fn apply(&mut self, _: &GridMap, patch: &GridPatch) -> Result<()> {
        self.tiers.overwrite(patch.place(), |x, y| match patch {
            GridPatch::Cell(_, true) | GridPatch::Rect(_, true) => u64::MAX,
            GridPatch::Cell(_, false) | GridPatch::Rect(_, false) => 0,
            GridPatch::Map(map) => map.row_word(x, y),
        });
        Ok(())
    }

    fn new_search(&self) -> TierSearch {
        TierSearch::new(&self.tiers, CellSearch::default())
    }

    #[inline]
    fn fixed<'a>(&self, search: &'a mut TierSearch) -> Option<&'a mut Searcher<Classic>> {
        search.current_labels(&self.tiers)
    }

    fn find_path(
        &self,
        search: &mut TierSearch,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
    ) -> Result<bool> {
        Ok(search.find_path(&self.tiers, ends, path, &mut NoProbe)?)
    }

    fn upkeep(&mut self, search: &mut TierSearch) {
        search.upkeep(&mut self.tiers);
    }

    #[inline]
    fn urgency(search: &TierSearch) -> Urgency {
        search.urgency()
    }

    fn learn(&mut self, search: &mut TierSearch) {
        search.report(&mut self.tiers);
    }

    fn improve(&mut self, spare: Duration) -> bool {
        self.tiers.shed_graph();
        self.tiers.improve(as_work(spare))
    }

    fn renew(&mut self, idle: Duration) -> Renewal {
        self.tiers.renew(as_work(idle))
    }
}
