//! `polyanya`: A* over cones of sight (Cui, Harabor and Grastien, *Compromise-free Pathfinding on
//! a Navigation Mesh*).
//!
//! A node is a cone from the last bend, or a corner whose shadow is yet to be looked into. Only
//! the shortest path to a corner is followed up: where it cannot go on tautly, a longer one cannot
//! be part of a shortest path either. Keys are rounded down, so the search ends on a proven bound.

use framework::NO_VERTEX;
use framework::queue::Queue;
use framework::search::Search;
use gppc::anyangle::{Point, Terrain};
use gppc::{Expansion, Inspection, Phase, Probe, Result};

use crate::mesh::{HalfEdge, NavMesh, Spot};
use crate::method::MeshMethod;
use crate::point::{ExactPoint, extend};
use crate::sight::{Cone, Observer, Sight, Target, key, least_length};

pub(crate) struct Polyanya;

/// The last bend of a path, or its start.
#[derive(Clone, Copy)]
struct Root<P> {
    at: P,
    /// The length of the path up to here.
    length: f64,
    corner: u32,
}

#[derive(Clone, Copy)]
struct Node<P: ExactPoint> {
    root: Root<P>,
    /// None for the root's whole shadow.
    cone: Option<Cone<P>>,
}

/// All of the state that changes as things come into view.
struct Frontier<P: ExactPoint> {
    goal: Target<P>,
    /// The best path to each corner. Its own queue is not used, since cones are queued too.
    corners: Search<f64>,
    nodes: Vec<Node<P>>,
    queue: Queue<u32>,
    /// The length and the last bend of the best path to the goal.
    best: (f64, u32),
}

pub(crate) struct PolyanyaSearch<P: ExactPoint> {
    frontier: Frontier<P>,
    homes: Vec<u32>,
    cones: Vec<Cone<P>>,
}

struct Expander<'a, P: ExactPoint> {
    mesh: &'a NavMesh<P>,
    root: Root<P>,
    frontier: &'a mut Frontier<P>,
}

impl<P: ExactPoint> Frontier<P> {
    #[inline(always)]
    fn push(&mut self, node: Node<P>, remaining: f64) {
        self.queue.push(key(node.root.length + remaining), self.nodes.len() as u32);
        self.nodes.push(node);
    }

    /// The next node that may lead to a shorter path, and that no shorter path has overtaken.
    #[inline(always)]
    fn pop(&mut self) -> Option<Node<P>> {
        loop {
            let (_, node) = self.queue.pop().filter(|&(key, _)| least_length(key) < self.best.0)?;
            let node = self.nodes[node as usize];
            if node.root.corner == NO_VERTEX
                || node.root.length == self.corners.cost(node.root.corner)
            {
                return Some(node);
            }
        }
    }
}

impl<P: ExactPoint> Observer<P> for Expander<'_, P> {
    #[inline(always)]
    fn admits(&self, side: &HalfEdge<P>, _to: P) -> bool {
        self.frontier.goal.is_behind(side)
    }

    #[inline(always)]
    fn polygon(&mut self, polygon: u32, sees: impl Fn(P) -> bool) {
        let Frontier { goal, best, .. } = self.frontier;
        if goal.is_seen(polygon, sees) {
            let length = self.root.length + self.root.at.distance(goal.spot.at);
            if length < best.0 {
                *best = (length, self.root.corner);
            }
        }
    }

    #[inline(always)]
    fn corner(&mut self, corner: u32) {
        let shape = self.mesh.corner(corner);
        let length = self.root.length + self.root.at.distance(shape.at);
        // A path that cannot wrap round the corner still rules out the longer ones that can.
        if self.frontier.corners.record(corner, length, self.root.corner)
            && shape.turn(self.root.at).is_some()
            && shape.at != self.root.at
        {
            let node = Node { root: Root { at: shape.at, length, corner }, cone: None };
            self.frontier.push(node, shape.at.distance(self.frontier.goal.spot.at));
        }
    }
}

/// Follows a lone cone at once, and queues several.
#[inline(always)]
fn follow<P: ExactPoint>(mut sight: Sight<P, Expander<P>>, probe: &mut impl Probe) {
    while let [cone] = sight.cones[..] {
        sight.cones.clear();
        sight.advance(cone);
        probe.expanded(1);
    }
    let Expander { root, frontier, .. } = sight.observer;
    for cone in sight.cones.drain(..) {
        frontier
            .push(Node { root, cone: Some(cone) }, cone.estimate(root.at, frontier.goal.spot.at));
    }
}

impl<P: ExactPoint> PolyanyaSearch<P> {
    #[inline(always)]
    fn sight<'a>(
        &'a mut self,
        mesh: &'a NavMesh<P>,
        root: Root<P>,
    ) -> Sight<'a, P, Expander<'a, P>> {
        let observer = Expander { mesh, root, frontier: &mut self.frontier };
        Sight { mesh, root: root.at, cones: &mut self.cones, observer }
    }
}

impl MeshMethod for Polyanya {
    type Tables<P: ExactPoint> = [u8; 0];
    type Search<P: ExactPoint> = PolyanyaSearch<P>;

    fn build<P: ExactPoint>(&self, _map: &Terrain, _mesh: &NavMesh<P>) -> Result<[u8; 0]> {
        Ok([])
    }

    fn fits<P: ExactPoint>(_map: &Terrain, _mesh: &NavMesh<P>, _tables: &[u8; 0]) -> bool {
        true
    }

    fn new_search<P: ExactPoint>(mesh: &NavMesh<P>) -> PolyanyaSearch<P> {
        let frontier = Frontier {
            goal: Target::default(),
            corners: Search::new(mesh.corners.len()),
            nodes: Vec::new(),
            queue: Queue::default(),
            best: (f64::INFINITY, NO_VERTEX),
        };
        PolyanyaSearch { frontier, homes: Vec::new(), cones: Vec::new() }
    }

    fn plan<P: ExactPoint, Built: ExactPoint>(
        &self,
        (mesh, _): (&NavMesh<P>, &[u8; 0]),
        search: &mut PolyanyaSearch<P>,
        [start, goal]: [Spot<P>; 2],
        path: &mut Vec<Point>,
        probe: &mut impl Probe,
    ) {
        let frontier = &mut search.frontier;
        frontier.goal.set(mesh, goal);
        frontier.corners.reset();
        frontier.nodes.clear();
        frontier.queue.clear();
        frontier.best = (f64::INFINITY, NO_VERTEX);
        let mut homes = std::mem::take(&mut search.homes);
        mesh.homes(start, &mut homes);

        probe.enter(Phase::Search);
        let mut sight = search.sight(mesh, Root { at: start.at, length: 0.0, corner: NO_VERTEX });
        sight.look_around(&homes);
        follow(sight, probe);
        search.homes = homes;
        while let Some(Node { root, cone }) = search.frontier.pop() {
            probe.expanded(1);
            let mut sight = search.sight(mesh, root);
            if let Some(cone) = cone {
                sight.advance(cone);
            } else {
                let parent = sight.observer.frontier.corners.parent(root.corner);
                let from = mesh.corners.get(parent as usize).map_or(start.at, |bend| bend.at);
                probe.trace(|| Expansion::new(root.at.position(), Some(from.position())));
                let corner = mesh.corner(root.corner);
                if let Some(turn) = corner.turn(from) {
                    sight.look_behind(corner, from, turn);
                }
            }
            follow(sight, probe);
        }

        probe.enter(Phase::Refine);
        let Frontier { corners, best: (length, last_bend), .. } = &search.frontier;
        if length.is_finite() {
            extend(path, goal.at);
            if *last_bend != NO_VERTEX {
                corners.ancestors(*last_bend).for_each(|bend| extend(path, mesh.corner(bend).at));
            }
            extend(path, start.at);
            path.reverse();
        }
    }

    /// The graph is the mesh: its corners and its edges.
    fn inspect<P: ExactPoint>(mesh: &NavMesh<P>, _tables: &[u8; 0], inspection: &mut Inspection) {
        let sides = (0..).zip(mesh.polygons.items()).filter(|&(number, side)| number < side.twin);
        let edges = sides.map(|(_, side)| [side.from, mesh.side(side.next).from].map(P::position));
        inspection.add_graph(mesh.corners.iter().map(|corner| corner.at.position()), edges);
    }
}
