//! The arcs that trees grow along.

use std::io;

use framework::csr::Csr;
use framework::graph::{Graph, OutArc, Side};
use framework::progress;
use framework::scratch_pool::ScratchPool;
use gppc::Cell;

use crate::base::subgoals::Subgoals;
use crate::base::{Base, Connections};
use crate::geometry::GridCost;

/// Costs are divided by this, so that the longest path of any map fits 32 bits.
const COARSENING: u32 = 2048;
/// The cost of a cardinal move in these graphs.
pub(super) const CARDINAL: f32 = (u32::CARDINAL / COARSENING) as f32;
const ANCHORS_PER_BATCH: usize = 256;

pub(super) struct Graphs {
    pub subgoals: Graph<u32>,
    /// From each subgoal to the anchors that connect to it.
    pub to_anchors: Graph<u32>,
}

impl Graphs {
    pub fn new(subgoals: &Subgoals, anchors: &[Cell]) -> io::Result<Graphs> {
        let coarse = |arc: &OutArc<u32>| OutArc { cost: arc.cost.div_ceil(COARSENING), ..*arc };
        let graph = subgoals.graph()?.map(coarse);
        progress::stage("connecting anchors", anchors.len())?;
        let connect = |found: &mut Connections<u32>, &anchor: &Cell| {
            subgoals.connect(Side::Forward, anchor, found);
            found.arcs.clone()
        };
        let arcs = ScratchPool::new(Connections::default).map_steps(
            anchors,
            ANCHORS_PER_BATCH,
            connect,
        )?;
        let reversed = (0..).zip(&arcs).flat_map(|(head, arcs)| {
            arcs.iter().map(move |arc| (arc.head, OutArc { head, ..coarse(arc) }))
        });
        let to_anchors = Csr::grouped(graph.len(), reversed);
        Ok(Graphs { subgoals: graph, to_anchors })
    }
}
