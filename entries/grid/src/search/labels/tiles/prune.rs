//! Chooses the entries of one tile's label, for all its cells at once.

use framework::Vertex;
use framework::bits::set_bits;
use gppc::Cell;

use super::access_nodes::AccessNode;
use crate::base::Base;
use crate::base::subgoals::Subgoals;
use crate::geometry::tiles::{CELLS, SIDE, cell_at};
use crate::geometry::{Direction, GridCost};
use crate::search::labels::label::{Header, Labels};

/// A cost from each cell of the tile.
type Costs<C> = [C; CELLS];

/// An entry of an access node's label that the tile needs.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub hub: Vertex,
    /// The access node's place among those of the tile.
    pub access_node: u32,
    pub entry: u32,
}

/// An entry of an access node's label that some cell can use.
#[derive(Clone, Copy)]
struct Candidate {
    access_node: u32,
    entry: u32,
    /// The last candidate before it with the same hub.
    previous: u32,
}

const NONE: u32 = u32::MAX;

const ACCESS_NODE_WORK: usize = 200;
const CANDIDATE_WORK: usize = 15;
const HIGHER_HUB_WORK: usize = 5;

/// A hub that some access node offers.
struct Offered {
    hub: Vertex,
    last_candidate: u32,
}

pub(super) struct Pruner<'a, C> {
    subgoals: &'a Subgoals,
    labels: &'a Labels<C>,
    to_access_nodes: Vec<Costs<C>>,
    candidates: Vec<Candidate>,
    /// Where each hub is in `offered` and `to_hubs`.
    place_of_hub: Vec<u32>,
    offered: Vec<Offered>,
    to_hubs: Vec<Costs<C>>,
    /// The candidates for one hub, each with the cells for which it is the cheapest.
    rivals: Vec<(Candidate, u64)>,
}

impl<'a, C: GridCost> Pruner<'a, C> {
    pub fn new(subgoals: &'a Subgoals, labels: &'a Labels<C>) -> Self {
        Pruner {
            subgoals,
            labels,
            to_access_nodes: Vec::new(),
            candidates: Vec::new(),
            place_of_hub: vec![NONE; labels.headers.len()],
            offered: Vec::new(),
            to_hubs: Vec::new(),
            rivals: Vec::new(),
        }
    }

    /// The entries of a tile, with those for one hub together, and the work of choosing them.
    pub fn prune(&mut self, corner: Cell, access_nodes: &[AccessNode]) -> (Vec<Choice>, usize) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            // SAFETY: the processor has the instructions.
            return unsafe { self.prune_with_avx2(corner, access_nodes) };
        }
        self.prune_portably(corner, access_nodes)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,popcnt")]
    fn prune_with_avx2(
        &mut self,
        corner: Cell,
        access_nodes: &[AccessNode],
    ) -> (Vec<Choice>, usize) {
        self.prune_portably(corner, access_nodes)
    }

    /// Inlined throughout, so that the compiler uses each caller's vector instructions.
    #[inline(always)]
    fn prune_portably(
        &mut self,
        corner: Cell,
        access_nodes: &[AccessNode],
    ) -> (Vec<Choice>, usize) {
        for access_node in access_nodes {
            self.add_access_node(corner, access_node);
        }
        let mut choices = Vec::with_capacity(2 * self.offered.len());
        for place in 0..self.offered.len() {
            let needing = self.cells_needing(place);
            if needing != 0 {
                self.cover(place, needing, &mut choices);
            }
        }
        let label_size = |hub: &Offered| self.labels.headers[hub.hub as usize].entries().len();
        let work = ACCESS_NODE_WORK * access_nodes.len()
            + CANDIDATE_WORK * self.candidates.len()
            + HIGHER_HUB_WORK * self.offered.iter().map(label_size).sum::<usize>();
        self.offered.drain(..).for_each(|hub| self.place_of_hub[hub.hub as usize] = NONE);
        self.to_hubs.clear();
        self.to_access_nodes.clear();
        self.candidates.clear();
        (choices, work)
    }

    #[inline(always)]
    fn add_access_node(&mut self, corner: Cell, access_node: &AccessNode) {
        let cell = self.subgoals.cell(access_node.vertex);
        let header = &self.labels.headers[access_node.vertex as usize];
        self.to_access_nodes.push(costs_to(cell, corner, access_node.cells));
        self.add_candidate(header.start);
        for sector in Direction::members(onward(header, cell, corner, access_node.cells))
            .map(Direction::number)
        {
            for entry in header.sectors(sector, sector + 1) {
                self.add_candidate(entry as u32);
            }
        }
    }

    #[inline(always)]
    fn add_candidate(&mut self, entry: u32) {
        let (path, access_node) =
            (self.labels.paths.entries[entry as usize], self.to_access_nodes.len() - 1);
        let place = &mut self.place_of_hub[path.vertex() as usize];
        if *place == NONE {
            *place = self.offered.len() as u32;
            self.offered.push(Offered { hub: path.vertex(), last_candidate: NONE });
            self.to_hubs.push([C::INFINITE; CELLS]);
        }
        lower(&mut self.to_hubs[*place as usize], &self.to_access_nodes[access_node], path.cost);
        let last = &mut self.offered[*place as usize].last_candidate;
        let previous = std::mem::replace(last, self.candidates.len() as u32);
        self.candidates.push(Candidate { access_node: access_node as u32, entry, previous });
    }

    /// The cells from which no higher vertex lies on a path to this hub that is as short.
    #[inline(always)]
    fn cells_needing(&self, place: usize) -> u64 {
        let label = self.labels.headers[self.offered[place].hub as usize].sectors(0, 8);
        let mut over_higher = [C::INFINITE; CELLS];
        for higher in &self.labels.paths.entries[label] {
            let place = self.place_of_hub[higher.vertex() as usize];
            if let Some(costs) = self.to_hubs.get(place as usize) {
                lower(&mut over_higher, costs, higher.cost);
            }
        }
        cells_where(|bit| self.to_hubs[place][bit] < over_higher[bit])
    }

    /// Takes, greedily, few candidates that give all these cells their least cost to the hub.
    #[inline(always)]
    fn cover(&mut self, place: usize, mut needing: u64, choices: &mut Vec<Choice>) {
        self.rivals.clear();
        let Offered { hub, last_candidate: mut next } = self.offered[place];
        if let Candidate { access_node, entry, previous: NONE } = self.candidates[next as usize] {
            return choices.push(Choice { hub, access_node, entry });
        }
        while let Some(&candidate) = self.candidates.get(next as usize) {
            let cost = self.labels.paths.entries[candidate.entry as usize].cost;
            let (to_access_node, least) =
                (&self.to_access_nodes[candidate.access_node as usize], &self.to_hubs[place]);
            let served = cells_where(|bit| to_access_node[bit].plus(cost) == least[bit]);
            self.rivals.push((candidate, served));
            next = candidate.previous;
        }
        while needing != 0 {
            let best = self.rivals.iter().max_by_key(|rival| (rival.1 & needing).count_ones());
            let &(Candidate { access_node, entry, .. }, served) =
                best.expect("a candidate gave each cost");
            choices.push(Choice { hub, access_node, entry });
            needing &= !served;
        }
    }
}

/// The octile costs to an access node from those cells of a tile that connect to it.
#[inline(always)]
fn costs_to<C: GridCost>(access_node: Cell, corner: Cell, connecting: u64) -> Costs<C> {
    let mut costs = [C::ZERO; CELLS];
    for (y, row) in costs.as_chunks_mut::<SIDE>().0.iter_mut().enumerate() {
        let (down, bits) =
            ((corner.y + y as i16).abs_diff(access_node.y), (connecting >> (SIDE * y)) as u32);
        for (x, cost) in (0..).zip(row) {
            let across = (i32::from(corner.x) - i32::from(access_node.x) + x).unsigned_abs();
            let octile = C::of_offset(across, down.into());
            *cost = std::hint::select_unpredictable(bits & 1 << x != 0, octile, C::INFINITE);
        }
    }
    costs
}

/// The sectors of an access node's label in which some connecting cell can go on. A subgoal needs none of its
/// own: it reaches its other hubs through the subgoals that it connects to.
#[inline(always)]
fn onward(header: &Header, access_node: Cell, corner: Cell, connecting: u64) -> u8 {
    let arrival = |bit| Direction::moves_between(access_node, cell_at(corner, bit));
    // The cells with one arrival are a convex set.
    if [SIDE - 1, CELLS - SIDE, CELLS - 1].iter().all(|&bit| arrival(bit) == arrival(0)) {
        return header.onward(arrival(0));
    }
    let arrivals = set_bits(connecting).map(arrival).filter(|&arrival| arrival != 0);
    arrivals.fold(0, |sectors, arrival| sectors | header.onward(arrival))
}

#[inline(always)]
fn lower<C: GridCost>(costs: &mut Costs<C>, first_legs: &Costs<C>, second_leg: C) {
    for bit in 0..CELLS {
        costs[bit] = costs[bit].min(first_legs[bit].plus(second_leg));
    }
}

#[inline(always)]
fn cells_where(holds: impl Fn(usize) -> bool) -> u64 {
    let mut halves = [0u32; 2];
    for (half, cells) in halves.iter_mut().enumerate() {
        for bit in 0..32 {
            *cells |= u32::from(holds(32 * half + bit)) << bit;
        }
    }
    u64::from(halves[0]) | u64::from(halves[1]) << 32
}
