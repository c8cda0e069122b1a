//! The query of hub labels: the cheapest hub that two lists share.
//!
//! One list is spread over a table of all hubs and the other looks itself up there. So the lists
//! need no order and may repeat a hub, and nothing branches on their contents.

use crate::Vertex;
use crate::cost::Cost;

/// Paths from one end of a query to hubs. Reusable.
#[derive(Default)]
pub struct QueryLabel<C> {
    hubs: Vec<Vertex>,
    costs: Vec<C>,
    origins: Vec<u32>,
    /// How much of each of the three is in use.
    len: usize,
}

/// The unused places of some [`QueryLabel`].
pub struct LabelBuffers<'a, C> {
    /// Where each path leads.
    pub hubs: &'a mut [Vertex],
    /// What it costs.
    pub costs: &'a mut [C],
    /// Any number by which the caller finds the path again.
    pub origins: &'a mut [u32],
}

impl<C: Cost> QueryLabel<C> {
    /// Forgets all offers.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// The number of offers.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.len
    }

    /// Gives `write` room for `most` offers, and keeps as many as it returns.
    #[inline(always)]
    pub fn add_with(&mut self, most: usize, write: impl FnOnce(LabelBuffers<C>) -> usize) {
        let places = self.len..self.len + most;
        if places.end > self.hubs.len() {
            self.grow(places.end);
        }
        self.len += write(LabelBuffers {
            hubs: &mut self.hubs[places.clone()],
            costs: &mut self.costs[places.clone()],
            origins: &mut self.origins[places],
        });
    }

    /// The hub of each offer.
    pub fn hubs(&self) -> &[Vertex] {
        &self.hubs[..self.len]
    }

    #[cold]
    fn grow(&mut self, least: usize) {
        self.hubs.resize(2 * least, 0);
        self.costs.resize(2 * least, C::ZERO);
        self.origins.resize(2 * least, 0);
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = (u32, (&Vertex, &C))> {
        (0..).zip(self.hubs[..self.len].iter().zip(&self.costs[..self.len]))
    }
}

/// The cheapest pair of offers with the same hub.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CommonHub<C> {
    /// The hub.
    pub hub: Vertex,
    /// The sum of their costs.
    pub cost: C,
    /// Their origins.
    pub origins: [u32; 2],
}

/// For each hub, the cost and the origin of its best offer. Between queries, all are infinite.
pub struct HubTable<C: Cost>(Vec<C::Packed>);

impl<C: Cost> HubTable<C> {
    /// A table for hubs numbered below this.
    pub fn new(hubs: usize) -> Self {
        HubTable(vec![C::INFINITE.pack(0); hubs])
    }

    /// Keeps an offer if it is cheaper than those before.
    #[inline(always)]
    pub fn offer(&mut self, hub: Vertex, cost: C, origin: u32) {
        let best = &mut self.0[hub as usize];
        *best = C::cheaper(cost.pack(origin), *best);
    }

    /// The cost and the origin of a hub's best offer.
    #[inline(always)]
    pub fn best(&self, hub: Vertex) -> (C, u32) {
        C::unpack(self.0[hub as usize])
    }

    /// Forgets a hub's offers.
    #[inline(always)]
    pub fn forget(&mut self, hub: Vertex) {
        self.0[hub as usize] = C::INFINITE.pack(0);
    }
}

/// The reusable state of merging.
pub struct LabelMerger<C: Cost>(HubTable<C>);

impl<C: Cost> LabelMerger<C> {
    /// State for hubs numbered below this.
    pub fn new(hubs: usize) -> Self {
        LabelMerger(HubTable::new(hubs))
    }

    /// Finds the cheapest match, if the lists share a hub.
    #[inline]
    pub fn merge(&mut self, lists: [&QueryLabel<C>; 2]) -> Option<CommonHub<C>> {
        // The list that is spread is passed over twice.
        let short = usize::from(lists[1].len < lists[0].len);
        let (spread, probing, table) = (lists[short], lists[1 - short], &mut self.0);
        spread.iter().for_each(|(place, (&hub, &cost))| table.offer(hub, cost, place));
        let totals =
            probing.iter().map(|(place, (&hub, &cost))| table.best(hub).0.plus(cost).pack(place));
        let (cost, place) = C::unpack(totals.fold(C::INFINITE.pack(0), C::cheaper));
        let best = (cost != C::INFINITE).then(|| {
            let hub = probing.hubs[place as usize];
            let mut origins = [probing.origins[place as usize]; 2];
            origins[short] = spread.origins[table.best(hub).1 as usize];
            CommonHub { hub, cost, origins }
        });
        spread.hubs().iter().for_each(|&hub| table.forget(hub));
        best
    }
}
