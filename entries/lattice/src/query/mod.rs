//! A query on a subgoal graph: connect, search, refine (Uras 2019, section 3.3.4).

pub(crate) mod escape;
pub(crate) mod grid_distance;
pub(crate) mod landmarks;
pub(crate) mod lower_bounds;
mod minor_states;
mod refine;
pub(crate) mod repair;
mod shortcut;

use framework::graph::Side;
use framework::search::Search;
use framework::vertex_set::RankedSet;
use framework::{NO_VERTEX, Vertex};
use gppc::lattice::State;
use gppc::{Phase, Probe};

use crate::lattice::components::Components;
use crate::lattice::graph::{LatticeGraph, Ticks, Weight};
use crate::placement::subgoal_graph::SubgoalGraph;
use crate::query::escape::Escape;
use crate::query::landmarks::{Landmarks, Potentials};
use crate::query::lower_bounds::LowerBounds;
use crate::query::minor_states::MinorStateSearch;
use crate::query::refine::Refiner;
use crate::query::repair::{Aim, Estimator, Repairer};
use crate::query::shortcut::Shortcutter;
use crate::reach::connect::{Reach, Relation, Walker};
use crate::reach::table::FreespaceTable;

/// Marks a subgoal from which the goal is not reachable.
const NO_LINK: Ticks = Ticks::MAX;
/// An end that connects to fewer subgoals searches for more, lest all lie the wrong way.
const FEW_LINKS: usize = 4;
/// Once that search has found a subgoal, it ends after this many states.
const ESCAPE_STATES: usize = 1000;

/// All that a query reads.
pub(crate) struct Index {
    pub(crate) graph: LatticeGraph,
    pub(crate) components: Components,
    /// For each component, whether the subgoal graph answers queries within it.
    /// `None` if it answers all queries.
    pub(crate) served: Option<Vec<bool>>,
    /// Those of `relation` and of `table`.
    pub(crate) bounds: [u32; 2],
    pub(crate) relation: Relation,
    pub(crate) table: FreespaceTable,
    pub(crate) subgoals: SubgoalGraph,
    pub(crate) subgoal_numbers: RankedSet,
    /// `None` for a search by the straight line.
    pub(crate) landmarks: Option<Landmarks>,
    pub(crate) lower_bounds: LowerBounds,
    /// What a repair aims at, for a path that costs no more than `costliest_repair`.
    pub(crate) aims: Vec<Aim>,
    pub(crate) costliest_repair: Ticks,
    /// Whether cramped states were left without subgoals.
    pub(crate) needs_escapes: bool,
    pub(crate) weight: Weight,
    pub(crate) shortcut_passes: u8,
}

/// All that a query writes.
pub(crate) struct Scratch {
    components: Search<u32>,
    minor_states: MinorStateSearch,
    /// The end of the path, from the goal back to the largest component.
    tail: Vec<State>,
    walker: Walker,
    /// For the start and for the goal.
    escapes: [Escape; 2],
    search: Search<Ticks>,
    /// What an expansion has reached. It waits here while its landmarks' distances are loaded.
    improved: Vec<(Vertex, Ticks)>,
    /// For each subgoal, the cost of its link to the goal.
    links: Vec<Ticks>,
    linked: Vec<Vertex>,
    /// The subgoals on the path, last first.
    route: Vec<Vertex>,
    refiner: Refiner,
    shortcutter: Shortcutter,
    repairer: Repairer,
}

impl Index {
    pub(crate) fn scratch(&self) -> Scratch {
        Scratch {
            components: self.components.new_search(),
            minor_states: MinorStateSearch::new(&self.components),
            tail: Vec::new(),
            walker: self.relation.walker(&self.graph),
            escapes: Default::default(),
            search: Search::new(self.subgoals.states.len()),
            improved: Vec::new(),
            links: vec![NO_LINK; self.subgoals.states.len()],
            linked: Vec::new(),
            route: Vec::new(),
            refiner: Refiner::default(),
            shortcutter: Shortcutter::default(),
            repairer: Repairer::new(if self.aims.is_empty() { 0 } else { self.graph.states() }),
        }
    }

    pub(crate) fn find_path(
        &self,
        scratch: &mut Scratch,
        [start, goal]: [State; 2],
        path: &mut Vec<State>,
        probe: &mut impl Probe,
    ) {
        let Index { graph, components, .. } = self;
        probe.enter(Phase::Connect);
        let numbers = [start, goal].map(|state| graph.number(state));
        if !components.has_path(graph, &mut scratch.components, numbers[0], numbers[1]) {
            return;
        }
        if self.join(scratch, [start, goal], path, probe).is_none() {
            return path.clear();
        }
        probe.enter(Phase::Refine);
        self.shorten(scratch, path);
        if self.aims.is_empty() {
            return;
        }
        let cost =
            path.windows(2).map(|ends| Ticks::from(graph.cost_between(ends[0], ends[1]))).sum();
        let estimator = Estimator { graph, table: &self.table, bounds: &self.lower_bounds };
        if cost <= self.costliest_repair
            && scratch.repairer.improve(estimator, &self.aims, (path, cost), probe)
        {
            self.shorten(scratch, path);
        }
    }

    fn shorten(&self, scratch: &mut Scratch, path: &mut Vec<State>) {
        for _ in 0..self.shortcut_passes {
            if !scratch.shortcutter.shorten(&self.graph, &self.table, path) {
                break;
            }
        }
    }

    /// Writes a path between two states that the components say are joined. It fails only if the
    /// index is damaged.
    fn join(
        &self,
        scratch: &mut Scratch,
        [start, goal]: [State; 2],
        path: &mut Vec<State>,
        probe: &mut impl Probe,
    ) -> Option<()> {
        let Index { graph, components, .. } = self;
        let [from, to] = [start, goal].map(|state| components.of(graph.number(state)));
        if self.served.as_ref().is_none_or(|served| from == to && served[from as usize]) {
            path.push(start);
            return self.extend(scratch, goal, path, probe);
        }
        let (lattice, Scratch { minor_states, tail, .. }) = ((graph, components), &mut *scratch);
        let may_enter = components.link_through_largest(from, to);
        minor_states.head_for(lattice, Side::Forward, [start, goal], may_enter, path)?;
        if let Some(&entrance) = path.last().filter(|&&last| last != goal) {
            tail.clear();
            minor_states.head_for(lattice, Side::Backward, [goal, entrance], true, tail)?;
            let exit = tail.pop().unwrap_or(goal);
            self.extend(scratch, exit, path, probe)?;
            path.extend(scratch.tail.iter().rev());
        }
        Some(())
    }

    /// Continues `path` to `goal` through the subgoal graph.
    fn extend(
        &self,
        scratch: &mut Scratch,
        goal: State,
        path: &mut Vec<State>,
        probe: &mut impl Probe,
    ) -> Option<()> {
        let (graph, mut at) = (&self.graph, path[path.len() - 1]);
        // No path is shorter than one that is shortest on an empty map.
        if self.table.trace(graph, at, goal, |_| {}).is_some() {
            return scratch.refiner.by_table(graph, &self.table, [at, goal], path);
        }
        let links = self.find_route(scratch, [at, goal].map(|state| graph.number(state)), probe);
        probe.enter(Phase::Refine);
        let Scratch { route, escapes: [from_start, to_goal], walker, refiner, .. } = scratch;
        let stops = route.iter().rev().map(|&subgoal| self.subgoals.states[subgoal as usize]);
        let way_out = stops.clone().next().and_then(|first| from_start.trail(first, links[0]));
        let way_in = stops.clone().next_back().and_then(|last| to_goal.trail(last, links[1]));
        if let Some(states) = way_out {
            path.pop();
            let first = path.len();
            path.extend(states.map(|state| graph.state(state)));
            at = path[first];
            path[first..].reverse();
        }
        for stop in stops.map(|stop| graph.state(stop)).chain(way_in.is_none().then_some(goal)) {
            let ends = [std::mem::replace(&mut at, stop), stop];
            match self.relation.reach {
                Reach::BoundedDistance => refine::by_search(graph, &mut walker.states, ends, path),
                _ => refiner.by_table(graph, &self.table, ends, path),
            }?;
        }
        path.extend(way_in.into_iter().flatten().skip(1).map(|state| graph.state(state)));
        Some(())
    }

    /// Connects both ends and searches. The route is empty if the start reaches the goal directly.
    /// Returns the costs of the links to its first subgoal and from its last.
    fn find_route(
        &self,
        scratch: &mut Scratch,
        [start, goal]: [Vertex; 2],
        probe: &mut impl Probe,
    ) -> [Ticks; 2] {
        let Scratch {
            walker,
            escapes: [from_start, to_goal],
            search,
            improved,
            links,
            linked,
            route,
            ..
        } = scratch;
        let mut target = Potentials::FAR;
        self.connect((walker, to_goal), (Side::Backward, goal), NO_VERTEX, |subgoal, cost| {
            links[subgoal as usize] = cost.min(links[subgoal as usize]);
            linked.push(subgoal);
            if let Some(landmarks) = &self.landmarks {
                landmarks.link(&mut target, subgoal, cost);
            }
        });
        let (graph, goal_state) = (&self.graph, self.graph.state(goal));
        let estimate = |subgoal: Vertex| {
            self.weight.of(match &self.landmarks {
                Some(landmarks) => landmarks.estimate(subgoal, &target),
                None => graph.estimate_between(
                    graph.state(self.subgoals.states[subgoal as usize]),
                    goal_state,
                ),
            })
        };
        search.reset();
        let direct =
            self.connect((walker, from_start), (Side::Forward, start), goal, |subgoal, cost| {
                if search.record(subgoal, cost, NO_VERTEX) {
                    search.enqueue_exact(subgoal, cost + estimate(subgoal));
                }
            });

        probe.enter(Phase::Search);
        let (mut best, mut last) = (direct.map_or(Ticks::MAX, Ticks::from), None);
        while let Some((at, cost)) = search.settle_below(best) {
            probe.expanded(1);
            probe.trace(|| {
                let state = |subgoal| self.subgoals.states[subgoal as usize];
                graph.expansion(state(at), Some(search.ancestors(at).nth(1).map_or(start, state)))
            });
            let link = links[at as usize];
            if link != NO_LINK && cost + link < best {
                (best, last) = (cost + link, Some(at));
            }
            for edge in self.subgoals.edges.get(at) {
                let cost = cost + Ticks::from(edge.cost);
                if search.record(edge.head, cost, at) {
                    self.landmarks.iter().for_each(|landmarks| landmarks.prefetch(edge.head));
                    improved.push((edge.head, cost));
                }
            }
            for (subgoal, cost) in improved.drain(..) {
                let key = cost + estimate(subgoal);
                if key < best {
                    search.enqueue_exact(subgoal, key);
                }
            }
        }
        let last_link = last.map_or(0, |last| links[last as usize]);
        linked.drain(..).for_each(|subgoal| links[subgoal as usize] = NO_LINK);
        route.clear();
        route.extend(last.into_iter().flat_map(|last| search.ancestors(last)));
        [route.last().map_or(0, |&first| search.cost(first)), last_link]
    }

    /// Gives `found` the first subgoals in one direction from `root`, which may be one itself.
    /// Returns the cost to `other` if it lies on the way to them.
    #[inline]
    fn connect(
        &self,
        (walker, escape): (&mut Walker, &mut Escape),
        (side, root): (Side, Vertex),
        other: Vertex,
        mut found: impl FnMut(Vertex, Ticks),
    ) -> Option<u32> {
        let (mut to_other, mut count) = (None, 0);
        if let Some(subgoal) = self.subgoal_numbers.rank(root) {
            found(subgoal, 0);
        }
        self.relation.connect(&self.graph, walker, (side, root), |state, cost| {
            if state == other {
                to_other = Some(cost);
            }
            let subgoal = self.subgoal_numbers.rank(state);
            count += usize::from(subgoal.is_some());
            subgoal.map(|subgoal| found(subgoal, cost.into())).is_none()
        });
        escape.forget();
        if self.needs_escapes && count < FEW_LINKS {
            let (mut count, mut visited) = (0, 0);
            escape.search((&self.graph, &self.components), (side, root), |state, cost| {
                if let Some(subgoal) = self.subgoal_numbers.rank(state) {
                    found(subgoal, cost);
                    count += 1;
                }
                visited += 1;
                count == 0 || (count < 2 * FEW_LINKS && visited < ESCAPE_STATES)
            });
        }
        to_other
    }
}
