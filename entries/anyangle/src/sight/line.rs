//! Whether one spot sees another, found by walking along the line between them.

use super::{Observer, Sweep};
use crate::mesh::{HalfEdge, NavMesh, Spot};
use crate::point::ExactPoint;

impl<P: ExactPoint> Sweep<P> {
    /// Whether `to` is in view, as a point of its own polygon. Like a sweep, this may miss a line
    /// that grazes corners on both hands.
    #[inline]
    pub(crate) fn sees(&mut self, mesh: &NavMesh<P>, from: Spot<P>, to: Spot<P>) -> bool {
        let beam = Beam { root: from.at, ray: from.at.ray(to.at), to, has_arrived: false };
        from.polygon == to.polygon
            || beam.walk(mesh, from.polygon).unwrap_or_else(|| self.follow(mesh, from, beam))
    }

    #[inline(never)]
    fn follow(&mut self, mesh: &NavMesh<P>, from: Spot<P>, beam: Beam<P>) -> bool {
        self.run(mesh, from, beam, |beam| beam.has_arrived).has_arrived
    }
}

/// Admits only the cones that hold the line to one spot.
struct Beam<P: ExactPoint> {
    root: P,
    ray: P::Ray,
    to: Spot<P>,
    has_arrived: bool,
}

impl<P: ExactPoint> Beam<P> {
    #[inline(always)]
    fn beside(&self, point: P) -> i32 {
        point.beside(self.ray, self.root)
    }

    /// Needs no cones, but gives up if the line leaves a polygon by a vertex.
    #[inline(always)]
    fn walk(&self, mesh: &NavMesh<P>, home: u32) -> Option<bool> {
        let mut side = mesh.polygons.get(home).iter().find(|side| self.beside(side.from) < 0)?;
        // The side starts on the right of the line, and the exit is the first to end on its left.
        // No side comes twice, unless the index is damaged.
        for _ in 0..mesh.polygons.items().len() {
            let next = mesh.side(side.next);
            side = match self.beside(next.from) {
                ..0 => next,
                0 => break,
                _ if !side.gate.leads_to(self.to.polygon) => return Some(false),
                _ if mesh.side(side.twin).polygon == self.to.polygon => return Some(true),
                _ => mesh.side(mesh.side(side.twin).next),
            };
        }
        None
    }
}

impl<P: ExactPoint> Observer<P> for Beam<P> {
    #[inline(always)]
    fn admits(&self, side: &HalfEdge<P>, to: P) -> bool {
        side.gate.leads_to(self.to.polygon) & (self.beside(side.from) <= 0) & (self.beside(to) >= 0)
    }

    #[inline(always)]
    fn polygon(&mut self, polygon: u32, sees: impl Fn(P) -> bool) {
        self.has_arrived |= polygon == self.to.polygon && sees(self.to.at);
    }

    #[inline(always)]
    fn corner(&mut self, _corner: u32) {}
}
