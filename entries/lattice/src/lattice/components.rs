//! Tells from the strongly connected components whether a path exists, without searching the
//! lattice. Uras and Koenig outline this in *Fast Near-Optimal Path Planning on State Lattices with
//! Subgoal Graphs*.
//!
//! To check stored components is as much work as to find them. So queries do not rely on a promised
//! path: where a search finds none, the answer is that there is none.

use std::io::{self, Read};

use framework::graph::Side;
use framework::search::Search;
use framework::store::{Store, ensure};
use framework::vertex_set::RankedSet;
use framework::{NO_VERTEX, Vertex};
use gppc::Inspection;

use crate::lattice::condensation::Condensation;
use crate::lattice::graph::LatticeGraph;

pub(crate) struct Components {
    pub(crate) condensation: Condensation,
    minor_states: RankedSet,
    /// For each component, whether a path leads from it to the largest, and from the largest to it.
    links: Vec<[bool; 2]>,
}

impl Components {
    pub(crate) fn new(graph: &LatticeGraph, condensation: Condensation) -> Components {
        let successors = &condensation.successors;
        let mut links = vec![[false; 2]; successors.len()];
        links[condensation.largest as usize] = [true; 2];
        for component in (0..condensation.largest).rev() {
            let leads = successors.get(component).iter().any(|&next| links[next as usize][0]);
            links[component as usize][0] = leads;
        }
        for (component, list) in successors.iter() {
            let is_reached = links[component as usize][1];
            list.iter().for_each(|&next| links[next as usize][1] |= is_reached);
        }
        let minor_states =
            RankedSet::new(graph.states(), condensation.minor_states.iter().copied());
        Components { condensation, minor_states, links }
    }

    pub(crate) fn read(graph: &LatticeGraph, index: &mut dyn Read) -> io::Result<Components> {
        let stored = Condensation::read(index)?;
        ensure(stored.minor_states.iter().all(|&minor| graph.is_vertex(minor)), "minor_states")?;
        Ok(Components::new(graph, stored))
    }

    pub(crate) fn rebuilt_bytes(&self) -> u64 {
        self.minor_states.bytes() + size_of_val(&self.links[..]) as u64
    }

    /// The state of [`Components::has_path`].
    pub(crate) fn new_search(&self) -> Search<u32> {
        Search::new(self.links.len())
    }

    /// The component of a state that has an edge.
    #[inline]
    pub(crate) fn of(&self, state: Vertex) -> u32 {
        let stored = &self.condensation;
        self.minor_states
            .rank(state)
            .map_or(stored.largest, |at| stored.component_of_minor[at as usize])
    }

    pub(crate) fn count(&self) -> usize {
        self.links.len()
    }

    /// The states outside the largest component that have an edge, in order.
    pub(crate) fn minor_states(&self) -> &[Vertex] {
        &self.condensation.minor_states
    }

    pub(crate) fn is_minor(&self, state: Vertex) -> bool {
        self.minor_number(state).is_some()
    }

    /// The place of a state in [`Components::minor_states`].
    #[inline]
    pub(crate) fn minor_number(&self, state: Vertex) -> Option<u32> {
        self.minor_states.rank(state)
    }

    /// Whether some path between two components touches the largest.
    pub(crate) fn link_through_largest(&self, from: u32, to: u32) -> bool {
        self.links[from as usize][0] && self.links[to as usize][1]
    }

    /// Whether a path of one step or more leads from `start` to another state, `goal`.
    pub(crate) fn has_path(
        &self,
        graph: &LatticeGraph,
        search: &mut Search<u32>,
        start: Vertex,
        goal: Vertex,
    ) -> bool {
        if start == goal || !graph.has_edges(start) || !graph.has_edges(goal) {
            return false;
        }
        let (from, to) = (self.of(start), self.of(goal));
        if self.link_through_largest(from, to) {
            return true;
        }
        // What the largest reaches cannot lead to what it does not, and likewise in reverse.
        let [goal_leads, goal_is_reached] = self.links[to as usize];
        let may_lead = |&component: &u32| {
            let [leads, is_reached] = self.links[component as usize];
            component <= to && (leads || !goal_leads) && (goal_is_reached || !is_reached)
        };
        search.reset();
        if may_lead(&from) {
            search.relax(from, 0, NO_VERTEX, || 0);
        }
        while let Some((component, _)) = search.settle() {
            if component == to {
                return true;
            }
            for next in self.condensation.successors.get(component).iter().copied().filter(may_lead)
            {
                search.relax(next, 0, component, || 0);
            }
        }
        false
    }

    /// Adds the size of the lattice and of its largest component.
    pub(crate) fn inspect(&self, graph: &LatticeGraph, inspection: &mut Inspection) -> [u64; 2] {
        let is_inside = |state: Vertex| self.minor_states.rank(state).is_none();
        let (mut all, mut largest) = ([0; 2], [0; 2]);
        for state in (0..graph.states() as Vertex).filter(|&state| graph.has_edges(state)) {
            all[0] += 1;
            largest[0] += u64::from(is_inside(state));
            for (head, _) in graph.edges(Side::Forward, state) {
                all[1] += 1;
                largest[1] += u64::from(is_inside(state) && is_inside(head));
            }
        }
        inspection.details.extend([
            ("lattice_vertices", all[0]),
            ("lattice_edges", all[1]),
            ("component_vertices", largest[0]),
            ("component_edges", largest[1]),
        ]);
        all
    }
}
