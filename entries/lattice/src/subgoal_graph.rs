//! The graph of subgoals, with an edge wherever connecting one finds another.

use framework::graph::{Arc, Side};
use framework::lists::Lists;
use framework::marks::RankedSet;
use framework::workers::Workers;
use framework::{Vertex, store_fields};

use crate::connect::Relation;
use crate::graph::Graph;

pub(crate) type Edge = Arc<u32>;

pub(crate) struct SubgoalGraph {
    /// The state of each subgoal, in order.
    pub(crate) states: Vec<Vertex>,
    /// The edges that leave each subgoal, cheapest first.
    pub(crate) edges: Lists<Edge>,
}

store_fields!(SubgoalGraph { states, edges } if SubgoalGraph::is_sound);

impl SubgoalGraph {
    pub(crate) fn new(graph: &Graph, relation: &Relation, states: Vec<Vertex>) -> SubgoalGraph {
        let subgoals = RankedSet::new(graph.states(), states.iter().copied());
        let lists = Workers::new(|| relation.walker(graph)).map(&states, 64, |walker, &tail| {
            let mut edges = Vec::new();
            relation.connect(graph, walker, (Side::Forward, tail), |state, cost| {
                subgoals.rank(state).map(|head| edges.push(Edge { head, cost })).is_none()
            });
            edges.sort_unstable_by_key(|edge| (edge.cost, edge.head));
            edges.into_boxed_slice()
        });
        let edges = Lists::from_iter(lists);
        SubgoalGraph { states, edges }
    }

    fn is_sound(&self) -> bool {
        self.states.is_sorted_by(|a, b| a < b)
            && self.edges.len() == self.states.len()
            && self.edges.items().iter().all(|edge| (edge.head as usize) < self.states.len())
    }
}
