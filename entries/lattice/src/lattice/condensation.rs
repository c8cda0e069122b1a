//! Finds the strongly connected components of a lattice, and the graph between them.
//!
//! Components are numbered so that edges lead to greater numbers. Nearly all states lie in the
//! largest, so only the others, the *minor states*, are listed.

use std::io;

use framework::csr::Csr;
use framework::graph::Side;
use framework::vertex_set::VertexSet;
use framework::{NO_VERTEX, Vertex, progress, store_fields};

use crate::lattice::graph::LatticeGraph;

/// The components as an index holds them.
pub(crate) struct Condensation {
    /// The states outside the largest component that have an edge, in order.
    pub(crate) minor_states: Vec<Vertex>,
    pub(crate) component_of_minor: Vec<u32>,
    pub(crate) largest: u32,
    /// The components that an edge from each leads to.
    pub(crate) successors: Csr<u32>,
}

store_fields!(Condensation { minor_states, component_of_minor, largest, successors } if Condensation::is_sound);

impl Condensation {
    /// Kosaraju's algorithm.
    pub(crate) fn new(graph: &LatticeGraph) -> io::Result<Condensation> {
        progress::stage("finding components", 0)?;
        let mut component_of = vec![NO_VERTEX; graph.states()];
        let (mut sizes, mut open) = (Vec::new(), Vec::new());
        for &root in completion_order(graph)?.iter().rev() {
            let (component, mut size) = (sizes.len() as u32, 0u32);
            open.push(root);
            while let Some(state) = open.pop() {
                if component_of[state as usize] == NO_VERTEX {
                    component_of[state as usize] = component;
                    progress::check()?;
                    size += 1;
                    open.extend(graph.edges(Side::Backward, state).map(|(tail, _)| tail));
                }
            }
            sizes.extend((size > 0).then_some(size));
        }
        let largest = (0..sizes.len()).max_by_key(|&i| sizes[i]).unwrap_or(0) as u32;
        let of = |state: Vertex| component_of[state as usize];
        let is_minor = |&state: &Vertex| of(state) != largest && of(state) != NO_VERTEX;
        let minor_states: Vec<Vertex> = (0..graph.states() as Vertex).filter(is_minor).collect();
        let mut successors = vec![Vec::new(); sizes.len().max(1)];
        for &minor in &minor_states {
            let heads = graph.edges(Side::Forward, minor).map(|(head, _)| of(head));
            successors[of(minor) as usize].extend(heads.filter(|&head| head != of(minor)));
            if graph.edges(Side::Backward, minor).any(|(tail, _)| of(tail) == largest) {
                successors[largest as usize].push(of(minor));
            }
        }
        for list in &mut successors {
            list.sort_unstable();
            list.dedup();
        }
        let component_of_minor = minor_states.iter().map(|&minor| of(minor)).collect();
        Ok(Condensation {
            minor_states,
            component_of_minor,
            largest,
            successors: Csr::from_iter(successors),
        })
    }

    fn is_sound(&self) -> bool {
        let named = self.component_of_minor.iter().chain(self.successors.items());
        self.minor_states.len() == self.component_of_minor.len()
            && self.minor_states.is_sorted_by(|a, b| a < b)
            && self.successors.iter().all(|(from, list)| list.iter().all(|&to| from < to))
            && named.chain([&self.largest]).all(|&c| (c as usize) < self.successors.len())
    }
}

/// The states with an edge, in the order in which a depth-first search is done with them.
pub(crate) fn completion_order(graph: &LatticeGraph) -> io::Result<Vec<Vertex>> {
    let (mut seen, mut order, mut trail) = (VertexSet::new(graph.states()), Vec::new(), Vec::new());
    for root in 0..graph.states() as Vertex {
        if graph.has_edges(root) && seen.insert(root) {
            trail.push(root);
        }
        while let Some(&state) = trail.last() {
            progress::check()?;
            match graph.edges(Side::Forward, state).find(|&(head, _)| seen.insert(head)) {
                Some((head, _)) => trail.push(head),
                None => order.extend(trail.pop()),
            }
        }
    }
    Ok(order)
}
