//! `lattice-sg` and `lattice-scsg`, which differ in where they put their subgoals.

use std::io::{Read, Write};

use framework::store::{Store, ensure};
use framework::vertex_set::{RankedSet, VertexSet};
use framework::{Vertex, progress};
use gppc::lattice::{Lattice, LatticeMap, State};
use gppc::{Guarantee, Inspection, Probe, ProbedEntry, Result};

use crate::lattice::components::Components;
use crate::lattice::condensation::Condensation;
use crate::lattice::graph::{LatticeGraph, Ticks, Weight};
use crate::placement::cover::Cover;
use crate::placement::highways::{SPARING_SHARE, busiest_states};
use crate::placement::spanner;
use crate::placement::strongly_connected::{access_subgoals, connect_strongly};
use crate::placement::subgoal_graph::SubgoalGraph;
use crate::query::landmarks::Landmarks;
use crate::query::lower_bounds::{LowerBounds, StatePotentials};
use crate::query::repair::Aim;
use crate::query::{Index, Scratch};
use crate::reach::connect::{Reach, Relation};
use crate::reach::freespace::bound_holding;
use crate::reach::table::FreespaceTable;

/// How many subgoals a highway may have within one bound.
const HIGHWAY_STOPS: u32 = 5;
/// Length ratios that a repair tries for unasked, each until it has expanded one state in so many.
const TRIED_RATIOS: [(f64, usize); 2] = [(1.25, 500), (1.5, 10)];
/// Up to this many states all paths are short, so that any swerve is a large part of one.
const SMALL_LATTICE: usize = 1 << 18;
/// Beyond this many states highways are the greater part of a long build, and matter less.
const LARGE_LATTICE: usize = 1 << 20;
/// Without lower bounds a repair is slow, and is only for paths within this many refine bounds: the
/// second figure makes up for highways that were spared.
const SHORT_PATH: [Ticks; 2] = [2, 4];

/// How the subgoals are chosen.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Placement {
    GrownCover,
    PrunedCover,
    StronglyConnected,
}

/// A reachability bound.
#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Ticks(u32),
    /// As far as an empty map has about this many states within reach, whatever the primitives.
    Holding(usize),
}

impl Bound {
    fn on(self, graph: &LatticeGraph) -> u32 {
        match self {
            Bound::Ticks(ticks) => ticks,
            Bound::Holding(poses) => bound_holding(graph, poses),
        }
    }
}

pub(crate) struct SubgoalEntry {
    pub(crate) placement: Placement,
    pub(crate) reach: Reach,
    /// For connecting the start and the goal.
    pub(crate) bound: Bound,
    /// For edges and shortcuts, where it is greater.
    pub(crate) refine_bound: Bound,
    /// The share of the states that become subgoals for their traffic.
    pub(crate) highway_share: f64,
    pub(crate) stretch: f64,
    pub(crate) weight: Weight,
    pub(crate) shortcut_passes: u8,
    /// What every path is repaired to.
    pub(crate) ratio: Option<f64>,
    pub(crate) has_landmarks: bool,
    /// Whether a large lattice gets fewer highways.
    pub(crate) is_bounded: bool,
}

impl SubgoalEntry {
    fn spares_highways(&self, graph: &LatticeGraph) -> bool {
        self.is_bounded && self.highway_share > 0.0 && graph.vertices().nth(LARGE_LATTICE).is_some()
    }

    /// The bounds for connecting and for refining.
    fn bounds(&self, graph: &LatticeGraph) -> [u32; 2] {
        let bound = self.bound.on(graph);
        [bound, self.refine_bound.on(graph).max(bound)]
    }

    /// What a repair aims at: the `ratio`, after what the shortcuts try for at little cost.
    fn aims(&self, graph: &LatticeGraph) -> Vec<Aim> {
        let states = graph.vertices().count();
        let tried = TRIED_RATIOS.into_iter().filter(|&(tried, _)| {
            self.shortcut_passes > 0 && self.ratio.is_none_or(|ratio| tried < ratio)
        });
        let aims = tried.map(|(ratio, part)| (ratio, states / part));
        let aims = aims.chain(self.ratio.map(|ratio| (ratio, usize::MAX)));
        aims.map(|(ratio, expansions)| Aim { ratio: Weight::new(ratio), expansions }).collect()
    }

    /// The most states for which lower bounds are stored. Unasked, they may not double a large index.
    fn most_bounded_states(&self, subgoals: &SubgoalGraph) -> usize {
        let in_edges = size_of_val(subgoals.edges.items()) / size_of::<StatePotentials>();
        match self.ratio {
            _ if !self.has_landmarks => 0,
            Some(_) => usize::MAX,
            None if self.shortcut_passes > 0 => SMALL_LATTICE.max(in_edges),
            None => 0,
        }
    }

    fn build(
        &self,
        graph: &LatticeGraph,
        components: &Components,
        [bound, refine_bound]: [u32; 2],
    ) -> Result<SubgoalGraph> {
        let relation = Relation::new(graph, self.reach, bound)?;
        // Made now in any case, so that a bound too large for it is refused before the long work.
        let table = FreespaceTable::new(graph, refine_bound)?;
        let cover = Cover { graph, relation: &relation, table: &table };
        let joined = |relation: &Relation, subgoals: VertexSet| {
            SubgoalGraph::new(graph, relation, subgoals.iter().collect())
        };
        let mut subgoals = match self.placement {
            Placement::GrownCover => joined(&relation, cover.grow()?)?,
            Placement::PrunedCover => joined(&relation, cover.prune()?)?,
            Placement::StronglyConnected => {
                let spacing = Relation::new(graph, Reach::Canonical, bound / HIGHWAY_STOPS)?;
                let busiest = busiest_states(
                    graph,
                    components,
                    &spacing,
                    self.highway_share,
                    self.spares_highways(graph),
                )?;
                let subgoals = access_subgoals(graph, components, &relation, &busiest)?;
                let relation = Relation::new(graph, self.reach, refine_bound)?;
                connect_strongly(graph, components, &relation, joined(&relation, subgoals)?)?
            }
        };
        if self.stretch > 1.0 {
            subgoals.edges = match self.placement {
                Placement::StronglyConnected => spanner::two_hop(&subgoals.edges, self.stretch),
                _ => spanner::greedy(graph, &subgoals, self.stretch),
            }?;
        }
        Ok(subgoals)
    }
}

impl ProbedEntry for SubgoalEntry {
    type Track = Lattice;
    type Index = Index;
    type Search = Scratch;

    fn guarantee(&self) -> Guarantee {
        match self.placement {
            Placement::StronglyConnected => match self.ratio {
                Some(1.0) => Guarantee::Optimal,
                ratio => ratio.map_or(Guarantee::None, Guarantee::Ratio),
            },
            _ if self.stretch > 1.0 => Guarantee::Ratio(self.stretch),
            _ => Guarantee::Optimal,
        }
    }

    fn preprocess_map(&self, map: &LatticeMap, index: &mut dyn Write) -> Result<()> {
        progress::stage("making the lattice", 0)?;
        let graph = LatticeGraph::new(map);
        let components = Components::new(&graph, Condensation::new(&graph)?);
        let bounds = self.bounds(&graph);
        let subgoals = self.build(&graph, &components, bounds)?;
        let seed = subgoals.states.iter().position(|&s| !components.is_minor(s));
        bounds.write(index)?;
        components.condensation.write(index)?;
        subgoals.write(index)?;
        match self.has_landmarks {
            true => Landmarks::new(&subgoals.edges, seed.map(|at| at as Vertex))?.write(index)?,
            false => Landmarks::none().write(index)?,
        }
        let most_states = self.most_bounded_states(&subgoals);
        Ok(LowerBounds::new(&graph, &components, most_states)?.write(index)?)
    }

    fn prepare_for_search(&self, map: &LatticeMap, index: &mut dyn Read) -> Result<Index> {
        let graph = LatticeGraph::new(map);
        let [bound, refine_bound] = <[u32; 2]>::read(index)?;
        // A false bound would have gigabytes of tables built. Layout 1 had lower automatic ones.
        let most = self.bounds(&graph);
        ensure(bound <= most[0] && (bound..=most[1]).contains(&refine_bound), "bounds")?;
        let components = Components::read(&graph, index)?;
        let (subgoals, landmarks) = (SubgoalGraph::read(index)?, Landmarks::read(index)?);
        let states = &subgoals.states;
        ensure(states.iter().all(|&state| graph.is_vertex(state)), "subgoals")?;
        let landmarks = self.has_landmarks.then_some(landmarks);
        ensure(landmarks.iter().all(|all| all.subgoals() == states.len()), "landmarks")?;
        let lower_bounds = LowerBounds::read(&graph, index)?;
        let is_unlimited = self.ratio.is_some() || !lower_bounds.is_empty();
        let served = (self.placement == Placement::StronglyConnected).then(|| {
            let mut served = vec![false; components.count()];
            states.iter().for_each(|&state| served[components.of(state) as usize] = true);
            served
        });
        Ok(Index {
            bounds: [bound, refine_bound],
            relation: Relation::new(&graph, self.reach, bound)?,
            table: FreespaceTable::new(&graph, refine_bound)?,
            subgoal_numbers: RankedSet::new(graph.states(), states.iter().copied()),
            needs_escapes: self.highway_share > 0.0,
            weight: self.weight,
            shortcut_passes: self.shortcut_passes,
            aims: self.aims(&graph),
            costliest_repair: if is_unlimited {
                Ticks::MAX
            } else {
                SHORT_PATH[usize::from(self.spares_highways(&graph))] * Ticks::from(refine_bound)
            },
            lower_bounds,
            graph,
            components,
            served,
            subgoals,
            landmarks,
        })
    }

    fn write_index(&self, _: &LatticeMap, index: &Index, out: &mut dyn Write) -> Result<()> {
        index.bounds.write(out)?;
        index.components.condensation.write(out)?;
        index.subgoals.write(out)?;
        index.landmarks.as_ref().unwrap_or(&Landmarks::none()).write(out)?;
        Ok(index.lower_bounds.write(out)?)
    }

    fn new_search(&self, index: &Index) -> Scratch {
        index.scratch()
    }

    fn find_path(
        &self,
        index: &Self::Index,
        scratch: &mut Self::Search,
        ends: [State; 2],
        path: &mut Vec<State>,
        probe: &mut impl Probe,
    ) {
        index.find_path(scratch, ends, path, probe);
    }

    fn rebuilt_bytes(&self, index: &Index) -> u64 {
        index.graph.bytes()
            + index.components.rebuilt_bytes()
            + index.served.as_ref().map_or(0, Vec::len) as u64
            + index.relation.bytes()
            + index.table.bytes()
            + index.lower_bounds.rebuilt_bytes()
            + index.subgoal_numbers.bytes()
    }

    fn inspect(&self, index: &Index, inspection: &mut Inspection) {
        let Index { graph, subgoals: SubgoalGraph { states, edges }, .. } = index;
        index.components.inspect(graph, inspection);
        if self.spares_highways(graph) {
            inspection.details.push((
                "highways_left_out_percent",
                (100.0 * (1.0 - SPARING_SHARE)).round() as u64,
            ));
        }
        (inspection.vertices, inspection.edges) = (states.len() as u64, edges.items().len() as u64);
        if inspection.wants_drawing {
            inspection.dots = states.iter().map(|&state| graph.position(state)).collect();
            // All edges would ink over the map, so each subgoal shows its cheapest.
            let cheapest = edges.iter().filter_map(|(tail, list)| Some([tail, list.first()?.head]));
            inspection.lines =
                cheapest.map(|ends| ends.map(|end| inspection.dots[end as usize])).collect();
        }
    }
}
