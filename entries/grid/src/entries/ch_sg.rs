//! `ch-sg`: a contraction hierarchy on the subgoal graph (Uras's dissertation, 5.5.7 and 5.5.9).

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::graph::Side;
use framework::meeting::Meeting;
use gppc::{Cell, Classic, GridMap, Inspection, Listing, NoProbe, Phase, Probe, Result};

use crate::geometry::{GridCost, Route};
use crate::method::{CELLS, GridEntry, Method};
use crate::shortcuts::{REFINE, Refine, Unpacker};
use crate::subgoals::{Connections, SubgoalHierarchy, contract_subgoals};

pub(crate) fn listing() -> Listing<Classic> {
    let summary = "a contraction hierarchy on the subgoal graph";
    Listing::new("ch-sg", summary, &[REFINE, CELLS], |options| {
        GridEntry::new(ChSg(Refine::from_options(options)?), options)
    })
}

struct ChSg(Refine);

struct State<C: GridCost> {
    connections: [Connections<C>; 2],
    meeting: Meeting<C>,
    unpacker: Unpacker,
}

impl<C: GridCost> State<C> {
    /// The top and the cost of a shortest path through subgoals.
    #[inline(always)]
    fn meet(
        &mut self,
        SubgoalHierarchy { subgoals, hierarchy }: &SubgoalHierarchy<C>,
        ends: [Cell; 2],
        probe: &mut impl Probe,
    ) -> Option<(Vertex, C)> {
        let [from_start, from_goal] = &mut self.connections;
        subgoals.connect(ends[0], from_start);
        subgoals.connect(ends[1], from_goal);
        probe.enter(Phase::Search);
        let to_go = |side: Side, v| C::octile(subgoals.cell(v), ends[side.opposite() as usize]);
        let sources = [&from_start.arcs[..], &from_goal.arcs];
        self.meeting.search(hierarchy, sources, to_go, |_, _, _| probe.expanded(1))
    }
}

impl Method for ChSg {
    type Index<C: GridCost> = SubgoalHierarchy<C>;
    type Search<C: GridCost> = State<C>;

    fn preprocess<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        let (subgoals, contraction) = contract_subgoals::<C>(map, self.0);
        Ok(SubgoalHierarchy { subgoals, hierarchy: contraction.hierarchy }.write(out)?)
    }

    fn prepare<C: GridCost>(
        &self,
        map: &GridMap,
        input: &mut dyn Read,
    ) -> io::Result<Self::Index<C>> {
        SubgoalHierarchy::read(map, input)
    }

    fn new_search<C: GridCost>(&self, index: &Self::Index<C>) -> State<C> {
        let meeting = Meeting::new(index.hierarchy.vertices());
        State { connections: Default::default(), meeting, unpacker: Unpacker::default() }
    }

    fn find_path<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        state: &mut State<C>,
        ends @ [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        probe.enter(Phase::Connect);
        if index.subgoals.terrain.is_diagonal_first_clear(start, goal) {
            return Route::new(path, start).diagonal_first_to(goal);
        }
        let Some((top, _)) = state.meet(index, ends, probe) else { return };
        probe.enter(Phase::Refine);
        let State { meeting, unpacker, .. } = state;
        meeting.add_steps(&index.hierarchy, Side::Backward, top, &mut unpacker.steps);
        let first = meeting.add_steps(&index.hierarchy, Side::Forward, top, &mut unpacker.steps);
        let mut route = Route::new(path, start);
        route.diagonal_first_to(index.subgoals.cell(first));
        index.follow(unpacker, first, &mut route);
        route.diagonal_first_to(goal);
    }

    fn find_cost<C: GridCost>(
        &self,
        index: &Self::Index<C>,
        state: &mut State<C>,
        ends @ [start, goal]: [Cell; 2],
    ) -> Option<C> {
        Some(match index.subgoals.terrain.is_diagonal_first_clear(start, goal) {
            true => C::octile(start, goal),
            false => state.meet(index, ends, &mut NoProbe).map_or(C::INFINITE, |(_, cost)| cost),
        })
    }

    fn rebuilt_bytes<C: GridCost>(&self, index: &Self::Index<C>) -> u64 {
        index.subgoals.rebuilt_bytes()
    }

    fn inspect<C: GridCost>(&self, index: &Self::Index<C>, inspection: &mut Inspection) {
        index.inspect(inspection);
    }
}
