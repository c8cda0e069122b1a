//! Lower bounds on the cost between any two states, from landmarks on the lattice itself.
//!
//! The subgoal graph's own landmarks measure that graph, whose paths may be too long. These measure
//! true distances, so they can prove a path good. They take 32 bytes for each state with an edge.

use std::io::{self, Read, Write};

use framework::store::{Store, ensure};
use framework::vertex_set::RankedSet;
use framework::{Vertex, progress};

use crate::lattice::components::Components;
use crate::lattice::graph::{LatticeGraph, Ticks};
use crate::query::landmarks::{gap, potentials};

const LANDMARKS: usize = 8;

/// As [`Potentials`](super::landmarks::Potentials) are for a subgoal.
pub(crate) type StatePotentials = [u16; 2 * LANDMARKS];

pub(crate) struct LowerBounds {
    /// The unit is 2 to this power, in ticks.
    shift: u32,
    /// For each state with an edge, or for none.
    potentials: Vec<StatePotentials>,
    rows: RankedSet,
}

impl LowerBounds {
    /// Bounds that are all 0, and take no memory.
    pub(crate) fn none() -> LowerBounds {
        LowerBounds { shift: 0, potentials: Vec::new(), rows: RankedSet::new(0, []) }
    }

    /// Gives [`LowerBounds::none`] if more than `most` states have an edge.
    pub(crate) fn new(
        graph: &LatticeGraph,
        components: &Components,
        most: usize,
    ) -> io::Result<LowerBounds> {
        let states: Vec<Vertex> = graph.vertices().take(most.saturating_add(1)).collect();
        let seed = states.iter().position(|&state| !components.is_minor(state));
        let Some(seed) = seed.filter(|_| states.len() <= most) else {
            return Ok(LowerBounds::none());
        };
        let rows = RankedSet::new(graph.states(), states.iter().copied());
        progress::stage("bounding distances", LANDMARKS)?;
        let (shift, potentials) = potentials(states.len(), seed as Vertex, |side, row| {
            let edges = graph.edges(side, states[row as usize]);
            edges.map(|(next, step)| (rows.members_before(next), step.cost))
        })?;
        Ok(LowerBounds { shift, potentials, rows })
    }

    pub(crate) fn write(&self, index: &mut dyn Write) -> io::Result<()> {
        self.shift.write(index)?;
        self.potentials.write(index)
    }

    pub(crate) fn read(graph: &LatticeGraph, index: &mut dyn Read) -> io::Result<LowerBounds> {
        let (shift, potentials) = (u32::read(index)?, Vec::read(index)?);
        if potentials.is_empty() {
            return Ok(LowerBounds::none());
        }
        let rows = RankedSet::new(graph.states(), graph.vertices());
        ensure(shift < 32 && rows.count() == potentials.len(), "lower bounds")?;
        Ok(LowerBounds { shift, potentials, rows })
    }

    pub(crate) fn rebuilt_bytes(&self) -> u64 {
        self.rows.bytes()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.potentials.is_empty()
    }

    /// Those of a state that has an edge.
    #[inline(always)]
    pub(crate) fn of(&self, state: Vertex) -> &StatePotentials {
        match self.is_empty() {
            true => &[0; 2 * LANDMARKS],
            false => &self.potentials[self.rows.members_before(state) as usize],
        }
    }

    #[inline(always)]
    pub(crate) fn between(&self, from: &StatePotentials, to: &StatePotentials) -> Ticks {
        Ticks::from(gap(from, to)) << self.shift
    }
}
