//! A query without tiles: each end climbs to labelled subgoals, and their labels are merged.
//!
//! A query's time is mostly cache misses, so each step is taken for both ends, and starts to load
//! what the next step will read.

use std::ops::Range;

use framework::graph::{OutArc, Side};
use framework::memory::prefetch_all;
use framework::merge::HubTable;
use gppc::{Cell, NoProbe, Phase, Probe};

use super::climb::Climb;
use super::connected::LabelledHierarchy;
use super::label::LabelEntry;
use super::polylines::Chains;
use crate::base::Base;
use crate::base::shortcuts::Unpacker;
use crate::geometry::{GridCost, Route};

/// Some entries of the label that a step leads to.
struct Run<C> {
    entries: Range<usize>,
    step: u32,
    cost: C,
}

/// What one end of a query has found.
#[derive(Default)]
struct End<C> {
    climb: Climb<C>,
    runs: Vec<Run<C>>,
}

impl<C: GridCost> End<C> {
    /// Notes the entries that can be of use after the best step to each labelled subgoal.
    #[inline(always)]
    fn find_runs(&mut self, index: &LabelledHierarchy<C>, table: &mut HubTable<C>) {
        let End { climb, runs } = self;
        runs.clear();
        for &number in &climb.labelled {
            table.offer(climb.step(number).vertex, climb.step(number).cost, number);
        }
        for &number in &climb.labelled {
            let step = climb.step(number);
            if table.best(step.vertex) == (step.cost, number) {
                table.forget(step.vertex);
                for entries in index.labels.headers[step.vertex as usize].onward_runs(step.arrival)
                {
                    prefetch_all(&index.labels.paths.entries[entries.clone()]);
                    runs.push(Run { entries, step: number, cost: step.cost });
                }
            }
        }
    }

    /// Visits each entry of the runs, with its number and the cost from the end to its hub.
    #[inline(always)]
    fn each_entry(&self, entries: &[LabelEntry<C>], mut visit: impl FnMut(&LabelEntry<C>, u32, C)) {
        for run in &self.runs {
            for (number, entry) in (run.entries.start as u32..).zip(&entries[run.entries.clone()]) {
                visit(entry, number, run.cost.plus(entry.cost));
            }
        }
    }

    /// The step to the subgoal whose label has this entry.
    fn step_to(&self, entry: u32) -> u32 {
        let run = self.runs.iter().find(|run| run.entries.contains(&(entry as usize)));
        run.expect("every offer comes from a run").step
    }
}

/// How a shortest path goes.
enum Found<C> {
    None,
    /// By its diagonal moves and then its cardinal ones.
    Direct,
    /// By these steps, to a vertex that has no label.
    Below(C, [u32; 2]),
    /// By these entries, to their hub.
    Labelled(C, [u32; 2]),
}

/// The reusable state of a query.
pub(super) struct HierarchySearch<C: GridCost> {
    ends: [End<C>; 2],
    table: HubTable<C>,
    chains: Chains,
    unpacker: Unpacker,
}

impl<C: GridCost> HierarchySearch<C> {
    /// State for so many labelled subgoals.
    pub fn new(hubs: usize) -> Self {
        let (ends, chains, unpacker) = Default::default();
        HierarchySearch { ends, table: HubTable::new(hubs), chains, unpacker }
    }

    pub fn find_cost(&mut self, index: &LabelledHierarchy<C>, cells: [Cell; 2]) -> C {
        match self.find(index, cells, &mut NoProbe) {
            Found::None => C::INFINITE,
            Found::Direct => C::octile(cells[0], cells[1]),
            Found::Below(cost, _) | Found::Labelled(cost, _) => cost,
        }
    }

    /// The paths from a cell to its hubs, some perhaps to the same one.
    pub fn hubs(&mut self, index: &LabelledHierarchy<C>, cell: Cell) -> Vec<OutArc<C>> {
        let end = &mut self.ends[0];
        end.climb.begin(index, cell);
        while end.climb.advance(index) {}
        end.find_runs(index, &mut self.table);
        let settled = end.climb.settled.iter().map(|&number| end.climb.step(number));
        let mut hubs = Vec::from_iter(settled.map(|to| OutArc { head: to.vertex, cost: to.cost }));
        let add = |entry: &LabelEntry<C>, _, cost| hubs.push(OutArc { head: entry.vertex(), cost });
        end.each_entry(&index.labels.paths.entries, add);
        hubs
    }

    #[inline(never)]
    pub fn find_path(
        &mut self,
        index: &LabelledHierarchy<C>,
        cells @ [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        let found = self.find(index, cells, probe);
        if matches!(found, Found::None) {
            return;
        }
        probe.enter(Phase::Refine);
        let (mut route, paths) = (Route::new(path, start), &index.labels.paths);
        match found {
            Found::None | Found::Direct => {}
            Found::Below(_, [up, down]) => {
                self.unpack(index, Side::Forward, up, &mut route);
                self.unpack(index, Side::Backward, down, &mut route);
            }
            Found::Labelled(_, entries) if index.is_fully_labelled() => {
                paths.trace(entries, &mut self.chains);
                paths.polylines.join(&self.chains, &mut route);
            }
            Found::Labelled(_, entries) => {
                paths.trace(entries, &mut self.chains);
                let [up, down] = [0, 1].map(|i| self.ends[i].step_to(entries[i]));
                self.unpack(index, Side::Forward, up, &mut route);
                paths.polylines.join(&self.chains, &mut route);
                self.unpack(index, Side::Backward, down, &mut route);
            }
        }
        route.diagonal_first_to(goal);
    }

    #[inline(always)]
    fn find(
        &mut self,
        index: &LabelledHierarchy<C>,
        cells: [Cell; 2],
        probe: &mut impl Probe,
    ) -> Found<C> {
        probe.enter(Phase::Connect);
        cells.iter().for_each(|&cell| index.subgoals.prefetch(cell));
        if index.subgoals.grid.is_diagonal_first_clear(cells[0], cells[1]) {
            return Found::Direct;
        }
        let [forward, backward] = &mut self.ends;
        forward.climb.begin(index, cells[0]);
        backward.climb.begin(index, cells[1]);
        probe.enter(Phase::Search);
        while forward.climb.advance(index) | backward.climb.advance(index) {}
        probe.expanded((forward.climb.settled.len() + backward.climb.settled.len()) as u64);
        forward.find_runs(index, &mut self.table);
        backward.find_runs(index, &mut self.table);
        let (below, steps) = Climb::meet([&forward.climb, &backward.climb]);
        match self.merge(&index.labels.paths.entries) {
            (cost, entries) if cost < below => Found::Labelled(cost, entries),
            _ if below == C::INFINITE => Found::None,
            _ => Found::Below(below, steps),
        }
    }

    /// The cost and the entries of the best path over a hub that both ends' runs have.
    #[inline(always)]
    fn merge(&mut self, entries: &[LabelEntry<C>]) -> (C, [u32; 2]) {
        let ([forward, backward], table) = (&self.ends, &mut self.table);
        forward
            .each_entry(entries, |entry, number, cost| table.offer(entry.vertex(), cost, number));
        let (mut cost, mut down) = (C::INFINITE, 0);
        backward.each_entry(entries, |entry, number, to_hub| {
            // Summed in 64 bits, narrow costs need no branch for the hubs that are not shared.
            let onward = table.best(entry.vertex()).0;
            if u64::saturating_add(onward.into(), to_hub.into()) < cost.into() {
                (cost, down) = (onward.plus(to_hub), number);
            }
        });
        let up = entries.get(down as usize).map_or(0, |entry| table.best(entry.vertex()).1);
        forward.each_entry(entries, |entry, _, _| table.forget(entry.vertex()));
        (cost, [up, down])
    }

    /// Extends a route along the edges of one end's step.
    #[inline(always)]
    fn unpack(&mut self, index: &LabelledHierarchy<C>, side: Side, step: u32, route: &mut Route) {
        let (subgoals, climb) = (&index.subgoals, &self.ends[side as usize].climb);
        let first = climb.list_edges(side, step, &mut self.unpacker.steps);
        route.diagonal_first_to(subgoals.cell(first));
        let base = (subgoals.grid(), subgoals.cells());
        self.unpacker.follow(&index.graph.hierarchy, base, first, route);
    }
}
