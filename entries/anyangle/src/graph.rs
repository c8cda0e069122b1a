//! The taut visibility graph (Shen et al., section 3.1.1).
//!
//! Its nodes are the corners, followed by any centroids. A corner links to the nodes that a path
//! can go straight on to after wrapping round it, up to the first corner in each direction. Links
//! are ordered from the wall outwards, so those that keep a given path taut come first.

use std::io;

use framework::csr::Csr;
use framework::effort::Effort;
use framework::progress;
use framework::scratch_pool::ScratchPool;
use framework::sort;

use crate::mesh::{HalfEdge, NONE, NavMesh, Spot, Turn};
use crate::point::ExactPoint;
use crate::sight::{Observer, Sweep};

/// The corners by which the sights of all are foreseen.
const SAMPLED_CORNERS: usize = 64;
/// The work and the peak memory of a build, each time that one node sees another.
pub(crate) const SIGHT_WORK: u64 = 200;
pub(crate) const SIGHT_BYTES: u64 = 64;

/// The corners of a mesh, and then some centroids.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a, P> {
    pub(crate) mesh: &'a NavMesh<P>,
    pub(crate) centroids: &'a [Spot<P>],
}

impl<'a, P: ExactPoint> Nodes<'a, P> {
    #[inline(always)]
    pub(crate) fn corners(mesh: &'a NavMesh<P>) -> Self {
        Nodes { mesh, centroids: &[] }
    }

    pub(crate) fn len(&self) -> usize {
        self.mesh.corners.len() + self.centroids.len()
    }

    #[inline(always)]
    pub(crate) fn at(&self, node: u32) -> P {
        match self.mesh.corners.get(node as usize) {
            Some(corner) => corner.at,
            None => self.spot(node).at,
        }
    }

    #[inline]
    pub(crate) fn spot(&self, node: u32) -> Spot<P> {
        match (node as usize).checked_sub(self.mesh.corners.len()) {
            Some(centroid) => self.centroids[centroid],
            None => self.mesh.corner_spot(node),
        }
    }

    /// For each polygon, the nodes in it or on its outline, by rising y.
    pub(crate) fn by_polygon(&self) -> Csr<u32> {
        let mut lists = vec![Vec::new(); self.mesh.polygons.len()];
        let mut homes = Vec::new();
        for node in 0..self.len() as u32 {
            self.mesh.homes(self.spot(node), &mut homes);
            homes.iter().for_each(|&home| lists[home as usize].push(node));
        }
        let y = |&node: &u32| self.at(node).point().y;
        lists.iter_mut().for_each(|list| sort::by_key(list, |item| sort::float_key(y(item))));
        lists.into_iter().collect()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Link<P> {
    pub(crate) head: u32,
    pub(crate) at: P,
    pub(crate) length: f64,
    /// Whether a path along the link can wrap round its head.
    pub(crate) wraps: bool,
}

pub(crate) struct TautGraph<'a, P> {
    pub(crate) nodes: Nodes<'a, P>,
    /// The nodes of each polygon. Left empty if all are corners, which a sweep finds by itself.
    residents: Csr<u32>,
    /// Two lists for each corner, one for each of its walls.
    links: Csr<Link<P>>,
}

struct Collector<'a, P> {
    graph: &'a TautGraph<'a, P>,
    seen: Vec<u32>,
}

impl<P: ExactPoint> Observer<P> for Collector<'_, P> {
    fn admits(&self, side: &HalfEdge<P>, _to: P) -> bool {
        side.twin != NONE
    }

    fn polygon(&mut self, polygon: u32, sees: impl Fn(P) -> bool) {
        let TautGraph { nodes, residents, .. } = self.graph;
        if !residents.is_empty() {
            self.seen.extend(residents.get(polygon).iter().filter(|&&node| sees(nodes.at(node))));
        }
    }

    fn corner(&mut self, corner: u32) {
        self.seen.push(corner);
    }
}

impl<'a, P: ExactPoint> TautGraph<'a, P> {
    pub(crate) fn new(nodes: Nodes<'a, P>) -> io::Result<Self> {
        TautGraph::within(nodes, &Effort::full())
    }

    /// About how many times one node sees another, from a sample of the corners.
    pub(crate) fn foresee_sights(nodes: Nodes<'a, P>) -> u64 {
        let (graph, mut sweep) = (TautGraph::unlinked(nodes), Sweep::default());
        // The stride is odd, so that it does not fall in step with a regular map.
        let stride = (nodes.mesh.corners.len() / SAMPLED_CORNERS) | 1;
        let sample = (0..nodes.mesh.corners.len() as u32).step_by(stride);
        sample.map(|corner| graph.visible(corner, &mut sweep).len() as u64 * stride as u64).sum()
    }

    fn unlinked(nodes: Nodes<'a, P>) -> Self {
        let residents =
            if nodes.centroids.is_empty() { Csr::default() } else { nodes.by_polygon() };
        TautGraph { nodes, residents, links: Csr::default() }
    }

    /// Fails if the effort does not suffice.
    pub(crate) fn within(nodes: Nodes<'a, P>, effort: &Effort) -> io::Result<Self> {
        progress::stage("connecting corners", nodes.mesh.corners.len())?;
        let (graph, sweeps) = (TautGraph::unlinked(nodes), ScratchPool::new(Sweep::default));
        let corners: Vec<u32> = (0..nodes.mesh.corners.len() as u32).collect();
        let links = sweeps.map_steps(&corners, 64, |sweep, &corner| {
            let found = (!effort.is_spent()).then(|| graph.find_links(corner, sweep));
            let (links, work) = found.unwrap_or_default();
            effort.add(work);
            links
        })?;
        effort.check()?;
        Ok(TautGraph { links: links.into_iter().flatten().collect(), ..graph })
    }

    /// The other nodes that a node sees, some perhaps twice.
    pub(crate) fn visible(&self, node: u32, sweep: &mut Sweep<P>) -> Vec<u32> {
        let collector = Collector { graph: self, seen: Vec::new() };
        let mut seen = sweep.run(self.nodes.mesh, self.nodes.spot(node), collector, |_| false).seen;
        seen.retain(|&other| other != node);
        seen
    }

    pub(crate) fn link(&self, from: P, head: u32) -> Link<P> {
        let (at, corner) = (self.nodes.at(head), self.nodes.mesh.corners.get(head as usize));
        let wraps = corner.is_some_and(|corner| corner.turn(from).is_some());
        Link { head, at, length: from.distance(at), wraps }
    }

    /// Also returns the work done.
    fn find_links(&self, tail: u32, sweep: &mut Sweep<P>) -> ([Vec<Link<P>>; 2], usize) {
        let corner = self.nodes.mesh.corner(tail);
        let mut heads = self.visible(tail, sweep);
        let work = SIGHT_WORK as usize * heads.len();
        heads.sort_unstable();
        heads.dedup();
        let mut lists = [Vec::new(), Vec::new()];
        for link in heads.into_iter().map(|head| self.link(corner.at, head)) {
            // A path that leaves by a link turns the other way than one that arrives by it.
            let turn = corner.turn(link.at).filter(|_| link.at != corner.at);
            turn.into_iter().flat_map(Turn::walls).for_each(|wall| lists[1 - wall].push(link));
        }
        for (wall, turn) in [Turn::Right, Turn::Left].into_iter().enumerate() {
            let is_opposite =
                |link: &Link<P>| corner.at.is_between(link.at, corner.wall_ends[wall]);
            lists[wall].sort_by(|one, other| match other.at.side(corner.at, one.at) {
                0 if corner.at.is_between(one.at, other.at) => {
                    is_opposite(one).cmp(&is_opposite(other))
                }
                0 => one.length.total_cmp(&other.length),
                side => (side * turn.sign()).cmp(&0),
            });
            // Without this, the corners of a diagonal wall would all link to each other.
            lists[wall].dedup_by(|far, near| {
                let is_in_line = near.at != far.at && far.at.side(corner.at, near.at) == 0;
                near.wraps && is_in_line && near.at.is_between(corner.at, far.at)
            });
        }
        (lists, work)
    }

    /// The links of a corner for a path that turns towards one of its walls.
    pub(crate) fn links(&self, corner: u32, wall: usize) -> &[Link<P>] {
        self.links.get(2 * corner + wall as u32)
    }

    /// Calls `follow` with the links that keep a path taut which comes to a corner from `from`.
    #[inline(always)]
    pub(crate) fn taut_links(&self, from: P, corner: u32, mut follow: impl FnMut(&Link<P>)) {
        let shape = self.nodes.mesh.corner(corner);
        let Some(turn) = shape.turn(from) else { return };
        let onwards = from.ray(shape.at);
        let is_taut = |link: &&Link<P>| link.at.beside(onwards, shape.at) * turn.sign() >= 0;
        for wall in turn.walls() {
            self.links(corner, wall).iter().take_while(is_taut).for_each(&mut follow);
        }
    }

    /// The pairs of corners, each once, between which a path can wrap round both.
    pub(crate) fn bitangents(&self) -> Vec<[u32; 2]> {
        let pairs = self.links.iter().flat_map(|(list, links)| {
            let wrapping = links.iter().filter(|link| link.wraps);
            wrapping.map(move |link| [link.head.min(list / 2), link.head.max(list / 2)])
        });
        let mut pairs: Vec<[u32; 2]> = pairs.collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.links.items()) + size_of_val(self.residents.items())
    }
}

/// Describes the graph of the corners' bitangents, which no index holds as such.
pub(crate) fn inspect<P: ExactPoint>(nodes: Nodes<P>, inspection: &mut gppc::Inspection) {
    let Ok(graph) = TautGraph::new(Nodes::corners(nodes.mesh)) else { return };
    let edges = graph.bitangents();
    let position = |node: u32| nodes.at(node).position();
    let edges = edges.iter().map(|ends| ends.map(position));
    inspection.add_graph((0..nodes.len() as u32).map(position), edges);
}
