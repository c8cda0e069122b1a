//! The index without tiles: the labels of the top subgoals, and the hierarchy of the others.

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::contraction::Contraction;
use framework::graph::Side;
use framework::store::{Store, ensure};
use gppc::{GridMap, Inspection};

use super::label::Labels;
use crate::base::Base;
use crate::base::subgoals::Subgoals;
use crate::base::vertices::describe_lines;
use crate::geometry::GridCost;
use crate::search::hierarchy::PointerHierarchy;

pub(crate) struct LabelledHierarchy<C> {
    pub(super) subgoals: Subgoals,
    /// Labelled subgoals have no edges here.
    pub(super) graph: PointerHierarchy<C>,
    pub(super) labels: Labels<C>,
}

impl<C: GridCost> LabelledHierarchy<C> {
    pub(super) fn new(subgoals: Subgoals, contraction: Contraction<C>, labels: Labels<C>) -> Self {
        let labelled = labels.headers.len();
        let order = local_order(&contraction, labelled);
        let (hierarchy, old_edges) = contraction.hierarchy.renumbered(&order, labelled);
        let exits = old_edges.iter().filter_map(|&edge| contraction.exits.get(edge as usize));
        let graph = PointerHierarchy { hierarchy, exits: exits.copied().collect() };
        let is_renumbered = labelled < order.len();
        let subgoals = if is_renumbered { subgoals.renumbered(&order) } else { subgoals };
        LabelledHierarchy { subgoals, graph, labels }
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.subgoals.write(out)?;
        self.graph.write(out)?;
        self.labels.write(out)
    }

    pub(super) fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let (subgoals, graph) = (Subgoals::read(map, input)?, PointerHierarchy::read(input)?);
        let climbs = graph.hierarchy.edges().all(|(_, tail, arc)| arc.head < tail);
        ensure(graph.fits(&subgoals.cells) && climbs, "hierarchy")?;
        let labels = Labels::read(input)?;
        let labelled = labels.headers.len();
        ensure(labelled <= subgoals.cells.len() && labels.paths.fit(map, labelled), "labels")?;
        Ok(LabelledHierarchy { subgoals, graph, labels })
    }

    pub(super) fn rebuilt_bytes(&self) -> u64 {
        self.subgoals.rebuilt_bytes()
    }

    /// Describes the graph, and counts the labels and their entries, and then those of tiles.
    pub(super) fn inspect(&self, inspection: &mut Inspection) -> [usize; 4] {
        let Labels { headers, paths } = &self.labels;
        let edges = self.graph.hierarchy.edges();
        let edges = edges.map(|(_, tail, arc)| [tail, arc.head].map(|end| self.subgoals.cell(end)));
        describe_lines(inspection, &self.subgoals.cells, paths.polylines.edges().chain(edges));
        [headers.len(), paths.entries.len(), 0, 0]
    }

    #[inline(always)]
    pub(super) fn is_fully_labelled(&self) -> bool {
        self.labels.headers.len() == self.subgoals.cells.len()
    }
}

/// An order of the vertices in which those that one search meets are near in memory. Each still
/// comes after its upper neighbours, and the labelled ones keep their places.
fn local_order<C: GridCost>(contraction: &Contraction<C>, labelled: usize) -> Vec<Vertex> {
    // The graph's original numbers are near for cells that are near. Each vertex is sorted by the
    // least such number among the vertices from which an upward search reaches it.
    let mut first_below = contraction.original.clone();
    let mut order: Vec<Vertex> = (0..first_below.len() as Vertex).collect();
    for &vertex in order[labelled..].iter().rev() {
        for arc in contraction.hierarchy.arcs(Side::Forward, vertex) {
            let head = arc.head as usize;
            first_below[head] = first_below[head].min(first_below[vertex as usize]);
        }
    }
    order[labelled..].sort_unstable_by_key(|&vertex| (first_below[vertex as usize], vertex));
    order
}
