//! A contraction hierarchy on subgoals: how it is built, and the form in which `hl-sg` holds it.

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::contraction::{Contraction, contract};
use framework::hierarchy::Hierarchy;
use framework::store::{Store, ensure};
use gppc::{GridMap, Inspection};

use super::Subgoals;
use crate::geometry::{GridCost, Route};
use crate::method::describe_graph;
use crate::places::TautTurns;
use crate::shortcuts::{Refine, Unpacker};

pub(crate) struct SubgoalHierarchy<C> {
    pub subgoals: Subgoals,
    pub hierarchy: Hierarchy<C>,
}

/// Contracts the subgoal graph, and numbers the subgoals as the hierarchy does.
pub(crate) fn contract_subgoals<C: GridCost>(
    map: &GridMap,
    refine: Refine,
) -> (Subgoals, Contraction<C>) {
    let subgoals = Subgoals::new(map);
    let rules = TautTurns::new(&subgoals.terrain, &subgoals.cells);
    let mut contraction = contract(&subgoals.graph(), &rules);
    let subgoals = subgoals.renumbered(&contraction.original);
    refine.mark(&mut contraction.hierarchy, &subgoals.terrain, &subgoals.cells);
    (subgoals, contraction)
}

impl<C: GridCost> SubgoalHierarchy<C> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.subgoals.write(out)?;
        self.hierarchy.write(out)
    }

    pub fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let (subgoals, hierarchy) = (Subgoals::read(map, input)?, Hierarchy::read(input)?);
        ensure(hierarchy.vertices() == subgoals.cells.len(), "hierarchy")?;
        Ok(SubgoalHierarchy { subgoals, hierarchy })
    }

    /// Extends a route, which ends at the subgoal `from`, along the unpacker's steps.
    #[inline]
    pub fn follow(&self, unpacker: &mut Unpacker, from: Vertex, route: &mut Route) {
        unpacker.follow(
            &self.hierarchy,
            (&self.subgoals.terrain, &self.subgoals.cells),
            from,
            route,
        );
    }

    pub fn inspect(&self, inspection: &mut Inspection) {
        let edges = self.hierarchy.edges().map(|(_, tail, arc)| [tail, arc.head]);
        let edges = edges.map(|ends| ends.map(|vertex| self.subgoals.cell(vertex)));
        describe_graph(inspection, self.subgoals.cells.iter().copied(), edges);
    }
}
