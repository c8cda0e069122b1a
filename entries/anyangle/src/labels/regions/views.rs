//! Finds, for each polygon, the corners that a path from it can wrap round first.

use std::io;

use framework::csr::Csr;
use framework::effort::Effort;
use framework::progress;
use framework::scratch_pool::ScratchPool;

use super::AccessNode;
use crate::mesh::{Corner, HalfEdge, NONE, NavMesh};
use crate::point::ExactPoint;
use crate::sight::{Observer, Sweep};

const VIEW_WORK: usize = 50;
/// How many corners look out between two looks at the memory and the effort.
const CORNERS_PER_STEP: usize = 512;

/// A cone from a corner that enters some polygon.
#[derive(Clone, Copy, Default)]
pub(super) struct View<P> {
    pub(super) corner: u32,
    pub(super) access_node: AccessNode<P>,
}

/// Looks from a corner, but not to where a path would head into its obstacle.
struct Tangents<'a, P>(&'a Corner<P>);

impl<P: ExactPoint> Observer<P> for Tangents<'_, P> {
    fn admits(&self, side: &HalfEdge<P>, to: P) -> bool {
        let Corner { at, wall_ends: [one, other], .. } = *self.0;
        let faces_obstacle = |point: P| one.side(point, at) > 0 && other.side(point, at) < 0;
        side.twin != NONE && !(faces_obstacle(side.from) && faces_obstacle(to))
    }

    fn polygon(&mut self, _polygon: u32, _sees: impl Fn(P) -> bool) {}

    fn corner(&mut self, _corner: u32) {}
}

/// The views into each polygon, unless there are more than `most` or the effort does not suffice.
pub(super) fn views<P: ExactPoint>(
    mesh: &NavMesh<P>,
    most: f64,
    effort: &Effort,
) -> io::Result<Option<Csr<View<P>>>> {
    progress::stage("looking into polygons", mesh.corners.len())?;
    let (sweeps, mut all, mut count) = (ScratchPool::new(Sweep::default), Vec::new(), 0);
    for step in Vec::from_iter(0..mesh.corners.len() as u32).chunks(CORNERS_PER_STEP) {
        let found = sweeps.map_steps(step, 32, |sweep, &corner| {
            let (from, mut views) = (mesh.corner_spot(corner), Vec::new());
            sweep.views(mesh, from, Tangents(mesh.corner(corner)), |polygon, bounds| {
                views.push((
                    polygon,
                    View { corner, access_node: AccessNode { at: from.at, bounds } },
                ));
            });
            effort.add(VIEW_WORK * views.len());
            views
        })?;
        count += found.iter().map(Vec::len).sum::<usize>();
        all.extend(found);
        if effort.is_spent() || count as f64 > most {
            return Ok(None);
        }
    }
    Ok(Some(Csr::grouped(mesh.polygons.len(), all.iter().flatten().copied())))
}
