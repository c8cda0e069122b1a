//! The subgoals of a strongly connected subgoal graph (Uras 2019, section 3.5.3).
//!
//! In each large component every state reaches a subgoal and is reached from one, and edges lead
//! from any subgoal to any other. Smaller components get none: a search crosses them quickly.

use std::io;

use framework::graph::Side;
use framework::search::Search;
use framework::vertex_set::VertexSet;
use framework::{NO_VERTEX, Vertex, progress};

use crate::lattice::components::Components;
use crate::lattice::graph::{LatticeGraph, Ticks};
use crate::placement::subgoal_graph::{SubgoalGraph, reversed};
use crate::reach::connect::{Relation, Walker};

/// The least number of states for which a component other than the largest gets subgoals.
const LARGE_COMPONENT: u32 = 256;
/// A state that connects to fewer states than this is cramped.
const ROOM: usize = 100;

/// Algorithm 8: adds to the `given` subgoals until each state of a large component can connect to
/// one, in both directions.
///
/// If any are given, the cramped states of the largest component are left to
/// [escape](crate::query::escape) to the others.
pub(crate) fn access_subgoals(
    graph: &LatticeGraph,
    components: &Components,
    relation: &Relation,
    given: &[Vertex],
) -> io::Result<VertexSet> {
    progress::stage("placing subgoals", graph.states())?;
    let mut sizes = vec![0; components.count()];
    components.minor_states().iter().for_each(|&minor| sizes[components.of(minor) as usize] += 1);
    let needs_access = |&state: &Vertex| {
        let is_small = sizes[components.of(state) as usize] < LARGE_COMPONENT;
        graph.has_edges(state) && !(is_small && components.is_minor(state))
    };
    let (mut subgoals, mut walker) = (VertexSet::new(graph.states()), relation.walker(graph));
    let mut served = Side::BOTH.map(|_| VertexSet::new(graph.states()));
    // The order of the given ones changes no result, and neighbours share the caches.
    let mut in_order = given.to_vec();
    in_order.sort_unstable();
    let candidates = in_order.into_iter().chain(graph.scattered_states().filter(needs_access));
    for (place, state) in candidates.enumerate() {
        progress::advance(1)?;
        if place >= given.len() && served.iter().all(|served| served.contains(state)) {
            continue;
        }
        let mut is_cramped = |side: Side| {
            let mut room = 0;
            relation.connect(graph, &mut walker, (side, state), |_, _| {
                room += 1;
                room < ROOM
            });
            room < ROOM
        };
        let mut unserved =
            Side::BOTH.into_iter().filter(|&side| !served[side as usize].contains(state));
        let may_escape = !given.is_empty() && place >= given.len() && !components.is_minor(state);
        if (may_escape && unserved.all(&mut is_cramped)) || !subgoals.insert(state) {
            continue;
        }
        let component = components.of(state);
        for (side, served) in Side::BOTH.into_iter().zip(&mut served) {
            relation.connect(graph, &mut walker, (side, state), |other, _| {
                // No path comes back into a component that it has left.
                let is_inside = components.of(other) == component;
                _ = is_inside && served.insert(other);
                is_inside
            });
        }
    }
    Ok(subgoals)
}

/// Algorithm 9: adds subgoals until, in each component, an out-tree and an in-tree span them all.
///
/// A tree takes in at once all that its edges lead to. Each subgoal still outside then joins by a
/// shortest path, found from its own end: that search is short, where Prim's would cross the map.
pub(crate) fn connect_strongly(
    graph: &LatticeGraph,
    components: &Components,
    relation: &Relation,
    given: SubgoalGraph,
) -> io::Result<SubgoalGraph> {
    progress::stage("joining subgoals", 0)?;
    let (mut search, mut walker) = (Search::new(graph.states()), relation.walker(graph));
    let mut has_root = vec![false; components.count()];
    let is_root = |&subgoal: &Vertex| {
        let component = components.of(given.states[subgoal as usize]);
        !std::mem::replace(&mut has_root[component as usize], true)
    };
    let roots: Vec<Vertex> = (0..given.states.len() as Vertex).filter(is_root).collect();
    let mut trees = Side::BOTH.map(|side| {
        let members = reached(graph, components, &given, side, roots.clone());
        Tree { graph, components, relation, side, members }
    });
    let (mut subgoals, mut added) = (VertexSet::new(graph.states()), Vec::new());
    given.states.iter().for_each(|&state| _ = subgoals.insert(state));
    // The stops added for the second tree must join the first, and so on.
    let mut is_done = false;
    while !std::mem::replace(&mut is_done, true) {
        for tree in &mut trees {
            for subgoal in subgoals.iter().collect::<Vec<Vertex>>() {
                progress::check()?;
                if !tree.members.contains(subgoal) {
                    let stops = tree.stops_to(&mut search, &mut walker, subgoal);
                    let before = added.len();
                    added.extend(stops.iter().filter(|&&stop| subgoals.insert(stop)));
                    is_done &= added.len() == before;
                    tree.flood(&mut walker, &subgoals, stops);
                }
            }
        }
    }
    progress::check()?;
    drop(search);
    given.with_added(graph, relation, &added)
}

/// The states of the subgoals that the graph's edges lead to from the `open` ones, in one direction
/// and within their components.
fn reached(
    graph: &LatticeGraph,
    components: &Components,
    subgoals: &SubgoalGraph,
    side: Side,
    mut open: Vec<Vertex>,
) -> VertexSet {
    let reversed = (side == Side::Backward).then(|| reversed(&subgoals.edges));
    let (edges, mut members) =
        (reversed.as_ref().unwrap_or(&subgoals.edges), VertexSet::new(graph.states()));
    let state = |subgoal: Vertex| subgoals.states[subgoal as usize];
    open.iter().for_each(|&root| _ = members.insert(state(root)));
    while let Some(subgoal) = open.pop() {
        let component = components.of(state(subgoal));
        for edge in edges.get(subgoal) {
            let next = state(edge.head);
            if !members.contains(next) && components.of(next) == component {
                members.insert(next);
                open.push(edge.head);
            }
        }
    }
    members
}

/// The subgoals that edges lead to, in one direction, from the root of their component.
struct Tree<'a> {
    graph: &'a LatticeGraph,
    components: &'a Components,
    relation: &'a Relation,
    side: Side,
    members: VertexSet,
}

impl Tree<'_> {
    /// Takes in the `open` subgoals, which are of one component, and all that they lead to in it.
    fn flood(&mut self, walker: &mut Walker, subgoals: &VertexSet, mut open: Vec<Vertex>) {
        let component = self.components.of(open[0]);
        open.iter().for_each(|&subgoal| _ = self.members.insert(subgoal));
        while let Some(subgoal) = open.pop().filter(|_| progress::check().is_ok()) {
            self.relation.connect(self.graph, walker, (self.side, subgoal), |state, _| {
                let is_subgoal = subgoals.contains(state);
                if is_subgoal
                    && self.components.of(state) == component
                    && self.members.insert(state)
                {
                    open.push(state);
                }
                !is_subgoal
            });
        }
    }

    /// The fewest states that split a shortest path between the tree and `outsider` into parts for
    /// which the relation holds. They include `outsider`.
    fn stops_to(
        &self,
        search: &mut Search<Ticks>,
        walker: &mut Walker,
        outsider: Vertex,
    ) -> Vec<Vertex> {
        let Tree { graph, components, relation, side, ref members } = *self;
        let component = components.of(outsider);
        search.reset();
        search.relax(outsider, 0, NO_VERTEX, || 0);
        let member = loop {
            let (state, cost) = search.settle().expect("the component holds the tree's root");
            if members.contains(state) {
                break state;
            }
            for (next, step) in graph.edges(side.opposite(), state) {
                if components.of(next) == component {
                    search.relax(next, cost + Ticks::from(step.cost), state, || 0);
                }
            }
        };
        let path: Vec<Vertex> = search.ancestors(member).collect();
        let (mut stops, mut at) = (Vec::new(), 0);
        while at + 1 < path.len() {
            let mut farthest = at + 1;
            relation.connect(graph, walker, (side, path[at]), |state, _| {
                let place = path[at..].iter().position(|&on_path| on_path == state);
                farthest = farthest.max(at + place.unwrap_or(0));
                place.is_some()
            });
            at = farthest;
            stops.push(path[at]);
        }
        stops
    }
}
