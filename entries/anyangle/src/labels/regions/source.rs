//! The corners' labels and views, as every thread that merges them reads them.

use std::ops::Range;

use framework::csr::Csr;

use super::views::View;
use super::wedge::Wedge;
use crate::labels::bearing::{Bearing, is_tip};
use crate::labels::table::{Labels, Spoke};
use crate::mesh::{NONE, NavMesh};
use crate::point::{ExactPoint, Vector};

pub(super) struct Source<'a, P> {
    pub(super) mesh: &'a NavMesh<P>,
    pub(super) labels: &'a Labels<P>,
    pub(super) views: Csr<View<P>>,
    /// The corner that each hub is.
    pub(super) corners: Vec<u32>,
}

impl<'a, P: ExactPoint> Source<'a, P> {
    pub(super) fn new(mesh: &'a NavMesh<P>, labels: &'a Labels<P>, views: Csr<View<P>>) -> Self {
        let mut corners = vec![0; mesh.corners.len()];
        for (list, spokes) in labels.spokes.iter() {
            let own = spokes.iter().filter(|spoke| spoke.hop == NONE);
            own.for_each(|spoke| corners[spoke.hub() as usize] = list / 2);
        }
        Source { mesh, labels, views, corners }
    }

    /// The spokes that can be taut for a path that comes to a wedge's corner from these points.
    pub(super) fn taut_spokes(&self, wedge: &Wedge, from: &[Vector]) -> &'a [Spoke] {
        let (corner, spokes) =
            (self.mesh.corner(wedge.list / 2), self.labels.spokes.get(wedge.list));
        let steps = |&from: &Vector| {
            Bearing::arriving_steps(corner, wedge.wall(), wedge.at.plus(-1.0, from))
        };
        let Some(steps) = from.iter().map(steps).max() else { return &[] };
        &spokes[..spokes.partition_point(|spoke| spoke.key <= Spoke::last_key(steps))]
    }

    /// The walls of its hub that a path by a spoke may turn towards.
    pub(super) fn walls_at_hub(&self, wedge: &Wedge, spoke: &Spoke) -> Range<usize> {
        let hub = self.mesh.corner(self.corners[spoke.hub() as usize]);
        let first = self.mesh.corner(wedge.list / 2).at;
        let ends = self
            .labels
            .legs(spoke.hop)
            .flat_map(|leg| &self.labels.bends[leg.start.max(leg.end.saturating_sub(2))..leg.end]);
        let [before, _] = ends.fold([first; 2], |[_, last], &bend| [last, bend]);
        match hub.turn(before) {
            _ if is_tip(hub) => 0..2,
            _ if spoke.hop == NONE => wedge.wall()..wedge.wall() + 1,
            turn => turn.map_or(0..2, |turn| turn.walls()),
        }
    }
}
