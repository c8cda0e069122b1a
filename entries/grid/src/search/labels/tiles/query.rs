//! A query on tiles: finds the few hubs that two tiles share, and prices only the paths to those.

use std::ops::Range;

use framework::bits::set_bits;
use framework::graph::OutArc;
use framework::memory::prefetch_lines;
use gppc::{Cell, NoProbe, Phase, Probe};

use super::Tiles;
use super::layout::{Link, Tile, TileLabel};
use super::vectors::{LANES, equal_names};
use crate::geometry::tiles::{bit_of, tile_of, tiles_of};
use crate::geometry::{GridCost, Route};
use crate::search::labels::polylines::Chains;

/// Links are listed this many at a time, so that most hubs take no branch.
const BLOCK: usize = 8;

/// How a shortest path goes.
enum Found<C> {
    /// By its diagonal moves and then its cardinal ones.
    Direct,
    /// By these two entries, at this cost, which is infinite if there is no path.
    Labelled(C, [u32; 2]),
}

/// What one end has of the shared hubs, each known by its place among them.
#[derive(Clone, Default)]
struct End {
    links: Vec<Link>,
    /// The hub of each link.
    hubs: Vec<u16>,
    /// The links that the end's own cell can use, as entries with their hubs.
    usable: Vec<(u32, u16)>,
}

/// The reusable state of a query.
pub(in crate::search::labels) struct TileSearch<C: GridCost> {
    ends: [End; 2],
    /// For each shared hub, the cost and the entry of each end's best path to it.
    best: Vec<[C::Packed; 2]>,
    chains: Chains,
}

impl<C: GridCost> Default for TileSearch<C> {
    fn default() -> Self {
        TileSearch { ends: Default::default(), best: Vec::new(), chains: Default::default() }
    }
}

impl<C: GridCost> TileSearch<C> {
    pub fn new(tiles: &Tiles<C>) -> Self {
        let most =
            |count: fn(TileLabel) -> usize| tiles.labels.iter().map(count).max().unwrap_or(0);
        let links = most(|label| label.link_count()) + BLOCK;
        let end = End {
            links: vec![Link::default(); links],
            hubs: vec![0; links],
            usable: vec![(0, 0); links],
        };
        let best = vec![[C::INFINITE.pack(0); 2]; most(|label| label.slots)];
        TileSearch { ends: [end.clone(), end], best, chains: Default::default() }
    }

    pub fn find_cost(&mut self, tiles: &Tiles<C>, ends: [Cell; 2]) -> C {
        match self.find(tiles, ends, &mut NoProbe) {
            Found::Direct => C::octile(ends[0], ends[1]),
            Found::Labelled(cost, _) => cost,
        }
    }

    #[inline]
    pub fn find_path(
        &mut self,
        tiles: &Tiles<C>,
        ends @ [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        let found = self.find(tiles, ends, probe);
        if matches!(found, Found::Labelled(cost, _) if cost == C::INFINITE) {
            return;
        }
        probe.enter(Phase::Refine);
        let mut route = Route::new(path, start);
        if let Found::Labelled(_, entries) = found {
            tiles.paths.trace(entries, &mut self.chains);
            tiles.paths.polylines.join(&self.chains, &mut route);
        }
        route.diagonal_first_to(goal);
    }

    #[inline(always)]
    fn find(
        &mut self,
        tiles: &Tiles<C>,
        ends @ [start, goal]: [Cell; 2],
        probe: &mut impl Probe,
    ) -> Found<C> {
        probe.enter(Phase::Connect);
        let [first, last] = [tiles.tile(start), tiles.tile(goal)];
        let labels = [tiles.labels.label(first), tiles.labels.label(last)];
        labels.iter().for_each(TileLabel::prefetch);
        if first.may_be_clear(start, goal) & last.may_be_clear(goal, start)
            && tiles.grid.is_diagonal_first_clear(start, goal)
        {
            return Found::Direct;
        }
        probe.enter(Phase::Search);
        let (hubs, mut counts) = self.list_shared(&labels);
        for (side, End { links, hubs, usable }) in self.ends.iter_mut().enumerate() {
            let (usable, bit, mut count) = (&mut usable[..], bit_of(ends[side]), 0);
            for (link, &hub) in links[..counts[side]].iter().zip(&hubs[..]) {
                let (entry, connects) = labels[side].follow(link, bit);
                prefetch_lines::<1, _>(&tiles.paths.entries, entry as usize);
                usable[count] = (entry, hub);
                count += usize::from(connects);
            }
            counts[side] = count;
        }
        let best = &mut self.best[..hubs];
        for (side, End { usable, .. }) in self.ends.iter().enumerate() {
            for &(entry, hub) in &usable[..counts[side]] {
                let best = &mut best[usize::from(hub)][side];
                *best = C::cheaper(tiles.price(ends[side], entry).pack(entry), *best);
            }
        }
        let total = |(place, &[up, down]): (u32, &[C::Packed; 2])| {
            C::unpack(up).0.plus(C::unpack(down).0).pack(place)
        };
        let (cost, place) =
            C::unpack((0..).zip(&*best).map(total).fold(C::INFINITE.pack(0), C::cheaper));
        let entries = best.get(place as usize).map(|both| both.map(|best| C::unpack(best).1));
        Found::Labelled(cost, entries.unwrap_or_default())
    }

    /// Lists the links to the hubs that both labels have. Counts those hubs, and each end's links.
    #[inline(always)]
    fn list_shared(&mut self, labels: &[TileLabel; 2]) -> (usize, [usize; 2]) {
        let (slots, mut hubs, mut counts) = (labels[0].slots.min(labels[1].slots), 0, [0; 2]);
        for first in (0..slots).step_by(LANES) {
            let names = |side: usize| labels[side].names[first..][..LANES].try_into().unwrap();
            let inside = u64::MAX >> (first + LANES).saturating_sub(slots);
            for slot in set_bits(equal_names(names(0), names(1)) & inside).map(|bit| first + bit) {
                for (side, end) in self.ends.iter_mut().enumerate() {
                    counts[side] = end.add(counts[side], &labels[side], slot, hubs as u16);
                }
                self.best[hubs] = [C::INFINITE.pack(0); 2];
                hubs += 1;
            }
        }
        (hubs, counts)
    }
}

impl End {
    /// Adds the links of a slot to the first `count`, and counts them all.
    #[inline(always)]
    fn add(&mut self, mut count: usize, label: &TileLabel, slot: usize, hub: u16) -> usize {
        let Range { start: mut next, end } = label.links_of(slot);
        let total = count + end - next;
        loop {
            self.links[count..count + BLOCK].copy_from_slice(&label.links[next..next + BLOCK]);
            self.hubs[count..count + BLOCK].fill(hub);
            (next, count) = (next + BLOCK, count + BLOCK);
            if next >= end {
                return total;
            }
        }
    }
}

impl<C: GridCost> Tiles<C> {
    /// The paths from a cell to its hubs, some perhaps to the same one. Hubs are numbered by their
    /// slots and names.
    pub(in crate::search::labels) fn hubs(&self, cell: Cell) -> Vec<OutArc<C>> {
        let label = self.labels.label(self.tile(cell));
        let mut arcs = Vec::with_capacity(label.link_count());
        for slot in 0..label.slots {
            let head = (slot as u32) << u8::BITS | u32::from(label.names[slot]);
            let links = label.links[label.links_of(slot)].iter();
            let usable = links.map(|link| label.follow(link, bit_of(cell))).filter(|link| link.1);
            arcs.extend(usable.map(|(entry, _)| OutArc { head, cost: self.price(cell, entry) }));
        }
        arcs
    }

    #[inline(always)]
    fn tile(&self, cell: Cell) -> &Tile {
        &self.labels.directory[tile_of(cell, tiles_of(&self.grid)[0])]
    }

    /// The cost from a cell to the hub of an entry, through an access node that the cell connects to.
    #[inline(always)]
    fn price(&self, cell: Cell, entry: u32) -> C {
        let entry = &self.paths.entries[entry as usize];
        C::octile(cell, self.cells[entry.vertex() as usize]).plus(entry.cost)
    }
}
