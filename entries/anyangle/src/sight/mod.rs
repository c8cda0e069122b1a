//! What can be seen from a root, found by pushing cones through the mesh (Cui, Harabor and
//! Grastien's Polyanya, as in section 2.2 of Shen et al.).
//!
//! A cone is bounded by rays through given points in place of an interval's computed ends, so
//! nothing is rounded. It always has some width, and sees what lies on its bounds. A line of sight
//! that grazes corners on both hands is in no cone: it is found as straight "turns" round them.

mod estimate;
mod line;

pub(crate) use self::estimate::{key, least_length};
use crate::mesh::{Corner, HalfEdge, NONE, NavMesh, Spot, Turn};
use crate::point::ExactPoint;

/// The lines of sight from a root that cross one side, about to enter the polygon beyond.
#[derive(Clone, Copy)]
pub(crate) struct Cone<P: ExactPoint> {
    right: P::Ray,
    left: P::Ray,
    /// The right and left ends of the side.
    ends: [P; 2],
    /// The side, as one of the polygon beyond.
    entrance: u32,
}

/// Hears what a root sees. It may hear the same polygon or corner more than once.
pub(crate) trait Observer<P: ExactPoint> {
    /// Whether to look across a side that ends at `to`. False for every wall.
    fn admits(&self, side: &HalfEdge<P>, to: P) -> bool;

    /// A polygon is in view, and `sees` tells which of its points are.
    fn polygon(&mut self, polygon: u32, sees: impl Fn(P) -> bool);

    /// A corner is in view. It may be at the root.
    fn corner(&mut self, corner: u32);
}

/// Looks from one root, and leaves the cones that remain to be followed in `cones`.
pub(crate) struct Sight<'a, P: ExactPoint, O> {
    pub(crate) mesh: &'a NavMesh<P>,
    pub(crate) root: P,
    pub(crate) cones: &'a mut Vec<Cone<P>>,
    pub(crate) observer: O,
}

impl<P: ExactPoint, O: Observer<P>> Sight<'_, P, O> {
    /// Looks all round a root that is in the polygons `homes`.
    #[inline]
    pub(crate) fn look_around(&mut self, homes: &[u32]) {
        for &home in homes {
            self.observer.polygon(home, |_| true);
            for (side, to) in self.mesh.outline(home) {
                self.notice(side);
                if self.root.side(side.from, to) > 0 {
                    self.cross(side, to, self.root.ray(side.from), self.root.ray(to));
                }
            }
        }
    }

    /// Looks into the shadow of the corner at the root, as cast from `from`.
    #[inline]
    pub(crate) fn look_behind(&mut self, corner: &Corner<P>, from: P, turn: Turn) {
        let (mesh, root) = (self.mesh, self.root);
        let onwards = from.ray(root);
        let depth = |point: P| match turn {
            Turn::Either => 1,
            _ => point.beside(onwards, root) * turn.sign(),
        };
        // The polygons round the corner, from the wall towards the light, each as its side that
        // starts at the root.
        let mut leaving = match turn {
            Turn::Left => mesh.side(corner.walls[1]).next,
            _ => corner.walls[0],
        };
        loop {
            let first = mesh.side(leaving);
            self.observer.polygon(first.polygon, |_| true);
            let mut side = mesh.side(first.next);
            let first_depth = depth(side.from);
            let mut side_depth = first_depth;
            loop {
                if side_depth >= 0 {
                    self.notice(side);
                }
                if side.next == leaving {
                    break;
                }
                let next = mesh.side(side.next);
                let next_depth = depth(next.from);
                if side_depth.max(next_depth) > 0 && root.side(side.from, next.from) > 0 {
                    let right = if side_depth >= 0 { root.ray(side.from) } else { onwards };
                    let left = if next_depth >= 0 { root.ray(next.from) } else { onwards };
                    self.cross(side, next.from, right, left);
                }
                (side, side_depth) = (next, next_depth);
            }
            leaving = match turn {
                Turn::Left if first_depth > 0 && first.twin != NONE => mesh.side(first.twin).next,
                Turn::Right | Turn::Either if side_depth > 0 && side.twin != NONE => side.twin,
                _ => return,
            };
        }
    }

    /// Pushes a cone across the polygon that it enters.
    #[inline(always)]
    pub(crate) fn advance(&mut self, cone: Cone<P>) {
        let (mesh, root) = (self.mesh, self.root);
        let entrance = mesh.side(cone.entrance);
        self.observer.polygon(entrance.polygon, |point| {
            point.beside(cone.right, root) >= 0 && point.beside(cone.left, root) <= 0
        });
        let mut side = mesh.side(entrance.next);
        let mut next = mesh.side(side.next);
        loop {
            match next.from.beside(cone.right, root) {
                1.. => break,
                0 => self.notice(next),
                _ => {}
            }
            (side, next) = (next, mesh.side(next.next));
        }
        let mut right = cone.right;
        let mut beyond_left = next.from.beside(cone.left, root);
        while beyond_left < 0 {
            let left = root.ray(next.from);
            self.cross(side, next.from, right, left);
            self.notice(next);
            (side, next, right) = (next, mesh.side(next.next), left);
            beyond_left = next.from.beside(cone.left, root);
        }
        self.cross(side, next.from, right, cone.left);
        while beyond_left == 0 && side.next != cone.entrance {
            self.notice(next);
            (side, next) = (next, mesh.side(next.next));
            beyond_left = next.from.beside(cone.left, root);
        }
    }

    #[inline(always)]
    fn notice(&mut self, side: &HalfEdge<P>) {
        if side.corner != NONE {
            self.observer.corner(side.corner);
        }
    }

    #[inline(always)]
    fn cross(&mut self, side: &HalfEdge<P>, to: P, right: P::Ray, left: P::Ray) {
        if self.observer.admits(side, to) {
            self.cones.push(Cone { right, left, ends: [side.from, to], entrance: side.twin });
        }
    }
}

/// The reusable state for looking at all that a spot sees, depth first.
#[derive(Default)]
pub(crate) struct Sweep<P: ExactPoint> {
    homes: Vec<u32>,
    cones: Vec<Cone<P>>,
}

impl<P: ExactPoint> Sweep<P> {
    /// Tells `observer` what `from` sees, until it `has_enough`.
    #[inline]
    pub(crate) fn run<O: Observer<P>>(
        &mut self,
        mesh: &NavMesh<P>,
        from: Spot<P>,
        observer: O,
        has_enough: impl Fn(&O) -> bool,
    ) -> O {
        mesh.homes(from, &mut self.homes);
        self.cones.clear();
        let mut sight = Sight { mesh, root: from.at, cones: &mut self.cones, observer };
        sight.look_around(&self.homes);
        while !has_enough(&sight.observer)
            && let Some(cone) = sight.cones.pop()
        {
            sight.advance(cone);
        }
        sight.observer
    }

    /// Calls `enter` each time that the view from a spot enters a polygon, with a point on the
    /// view's right bound and one on its left. In the spot's own polygons, both are the spot.
    pub(crate) fn views(
        &mut self,
        mesh: &NavMesh<P>,
        from: Spot<P>,
        observer: impl Observer<P>,
        mut enter: impl FnMut(u32, [P; 2]),
    ) {
        mesh.homes(from, &mut self.homes);
        self.homes.iter().for_each(|&home| enter(home, [from.at; 2]));
        self.cones.clear();
        let mut sight = Sight { mesh, root: from.at, cones: &mut self.cones, observer };
        sight.look_around(&self.homes);
        while let Some(cone) = sight.cones.pop() {
            let bounds = [cone.right, cone.left].map(|ray| from.at.end_of(ray));
            enter(mesh.side(cone.entrance).polygon, bounds);
            sight.advance(cone);
        }
    }
}

/// The far end of a query, with all polygons that it is in.
#[derive(Default)]
pub(crate) struct Target<P> {
    pub(crate) spot: Spot<P>,
    pub(crate) homes: Vec<u32>,
}

impl<P: ExactPoint> Target<P> {
    #[inline]
    pub(crate) fn set(&mut self, mesh: &NavMesh<P>, spot: Spot<P>) {
        self.spot = spot;
        mesh.homes(spot, &mut self.homes);
    }

    /// Whether a shortest path to the target may cross the side.
    #[inline(always)]
    pub(crate) fn is_behind(&self, side: &HalfEdge<P>) -> bool {
        side.gate.leads_to(self.spot.polygon)
    }

    /// Whether the target is in view, given what [`Observer::polygon`] is told.
    #[inline(always)]
    pub(crate) fn is_seen(&self, polygon: u32, sees: impl Fn(P) -> bool) -> bool {
        self.homes.contains(&polygon) && sees(self.spot.at)
    }
}
