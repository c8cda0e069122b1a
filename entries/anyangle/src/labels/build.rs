//! Contracts the taut visibility graph, labels it, and keeps the spokes that can be taut.
//!
//! The graph has only the edges that wrap round both their ends. Many of its shortest paths are
//! therefore not shortest in the plane, and no query needs those: a part of a taut path is taut.

use std::io;

use framework::contraction::{Contraction, contract_within};
use framework::csr::Csr;
use framework::effort::{Effort, Exhausted};
use framework::graph::{Graph, OutArc, Side};
use framework::hierarchy::Traversal;
use framework::labels::{Hub, hub_labels};
use framework::progress;

use super::bearing::{Bearing, Tautness};
use super::link::Unlinked;
use super::table::{Labels, Spoke};
use crate::graph::{Nodes, SIGHT_BYTES, SIGHT_WORK, TautGraph};
use crate::mesh::{Corner, NONE, NavMesh};
use crate::point::ExactPoint;

/// What a hub takes at the peak: as built, as a spoke, and in the table.
const HUB_BYTES: usize = size_of::<Hub<f64>>() + size_of::<u32>() + 2 * size_of::<Spoke>();

/// Each tier of hubs is so many times as large as the one above it.
const TIER_GROWTH: usize = 8;

/// Fails with [`Exhausted`] if the effort or the `room`, in bytes, does not suffice.
pub(super) fn build<P: ExactPoint>(
    mesh: &NavMesh<P>,
    room: f64,
    effort: &Effort,
) -> io::Result<Labels<P>> {
    let sights = TautGraph::foresee_sights(Nodes::corners(mesh));
    // Contracting takes at least as long again as finding the graph.
    effort.require(2 * SIGHT_WORK * sights)?;
    let room = room - (SIGHT_BYTES * sights) as f64;
    if room < 0.0 {
        return Err(Exhausted.into());
    }
    let contraction = contract_within(&graph(mesh, effort)?, &Tautness(mesh), effort)?;
    let mut hubs = 0;
    let labels = hub_labels(&contraction, effort, |_, label| {
        hubs += label.len();
        (hubs * HUB_BYTES) as f64 <= room && hubs < NONE as usize / 2
    })?;
    if labels.len() < mesh.corners.len() {
        return Err(Exhausted.into());
    }
    let unlinked = Sifter::new(mesh, &contraction).sift(&labels)?;
    drop((labels, contraction));
    unlinked.link()
}

fn graph<P: ExactPoint>(mesh: &NavMesh<P>, effort: &Effort) -> io::Result<Graph<f64>> {
    let mut arcs = vec![Vec::new(); mesh.corners.len()];
    for [one, other] in TautGraph::within(Nodes::corners(mesh), effort)?.bitangents() {
        progress::check()?;
        let cost = mesh.corner(one).at.distance(mesh.corner(other).at);
        arcs[one as usize].push(OutArc { head: other, cost });
        arcs[other as usize].push(OutArc { head: one, cost });
    }
    Ok(arcs.into_iter().collect())
}

/// Numbers the hubs from the top down in tiers, and within a tier as the corners are. So the hubs
/// of a region, high and far or low and near, fall in few runs.
fn hub_numbers(corners: &[u32]) -> Vec<u32> {
    let mut order = Vec::from_iter(0..corners.len());
    order.sort_unstable_by_key(|&vertex| {
        (vertex.max(TIER_GROWTH).ilog(TIER_GROWTH), corners[vertex])
    });
    let mut numbers = vec![0; corners.len()];
    (0..).zip(order).for_each(|(number, vertex)| numbers[vertex] = number);
    numbers
}

/// An edge of the hierarchy that is taut throughout.
#[derive(Clone)]
struct Leg {
    /// How it leaves its tail and comes to its head.
    leaving: Bearing,
    arriving: Bearing,
    /// Its number in the table, once a spoke has needed it.
    number: u32,
}

struct Sifter<'a, P> {
    mesh: &'a NavMesh<P>,
    contraction: &'a Contraction<f64>,
    steps: Vec<Traversal>,
    /// The vertices of the edge that was last unpacked, from its tail to its head.
    route: Vec<u32>,
}

impl<'a, P: ExactPoint> Sifter<'a, P> {
    fn new(mesh: &'a NavMesh<P>, contraction: &'a Contraction<f64>) -> Self {
        Sifter { mesh, contraction, steps: Vec::new(), route: Vec::new() }
    }

    fn corner(&self, vertex: u32) -> &'a Corner<P> {
        self.mesh.corner(self.contraction.original[vertex as usize])
    }

    fn unpack(&mut self, tail: u32, edge: u32) {
        self.route.clear();
        self.route.push(tail);
        self.steps.push(Traversal { edge, upward: true });
        self.contraction.hierarchy.unpack(tail, &mut self.steps, |leaf| self.route.push(leaf.to));
    }

    fn leg(&mut self, tail: u32, edge: u32) -> Option<Leg> {
        self.unpack(tail, edge);
        let mut segments = self.route.windows(2).map(|ends| {
            let (from, to) = (self.corner(ends[0]), self.corner(ends[1]));
            Some((Bearing::leaving(from, to.at), Bearing::arriving(to, from.at)?))
        });
        let (leaving, arriving) = segments.next()??;
        let arriving = segments.try_fold(arriving, |before, segment| {
            segment.filter(|(leaving, _)| before.admits(leaving)).map(|(_, arriving)| arriving)
        })?;
        Some(Leg { leaving, arriving, number: NONE })
    }

    fn sift(mut self, labels: &Csr<Hub<f64>>) -> io::Result<Unlinked<P>> {
        progress::stage("keeping taut labels", labels.len())?;
        let Contraction { hierarchy, original, .. } = self.contraction;
        let edges = (0..).zip(hierarchy.edges());
        let legs =
            edges.map(|(edge, (_, tail, _))| progress::check().map(|()| self.leg(tail, edge)));
        let mut legs = legs.collect::<io::Result<Vec<_>>>()?;
        let (mut bends, mut sequels) = (Csr::default(), Vec::new());
        let numbers = hub_numbers(original);
        let mut lists = vec![Vec::new(); 2 * labels.len()];
        // For each hub of each label, the first edge towards it if the whole way is taut.
        let mut first_edges: Vec<u32> = Vec::with_capacity(labels.items().len());
        for (vertex, label) in labels.iter() {
            let lists = &mut lists[2 * original[vertex as usize] as usize..][..2];
            let own =
                Spoke { length: 0.0, key: Spoke::key(0, numbers[vertex as usize]), hop: NONE };
            lists.iter_mut().for_each(|list| list.push(own));
            for &Hub { hub, cost, next, .. } in &label[..label.len() - 1] {
                let edge = hierarchy.edge(Side::Forward, vertex, next);
                let onward = labels.get(next).partition_point(|above| above.hub < hub);
                let onward = legs.get(first_edges[labels.range(next).start + onward] as usize);
                let goes_on = |leg: &Leg| match onward {
                    Some(Some(onward)) => leg.arriving.admits(&onward.leaving),
                    _ => next == hub,
                };
                let is_taut = legs[edge as usize].as_ref().is_some_and(goes_on);
                first_edges.push(if is_taut { edge } else { NONE });
                let Some(leg) = legs[edge as usize].as_mut().filter(|_| is_taut) else { continue };
                if leg.number == NONE {
                    leg.number = sequels.len() as u32;
                    sequels.push(2 * original[next as usize] + leg.arriving.walls.start as u32);
                    self.unpack(vertex, edge);
                    bends.push(self.route[1..].iter().map(|&bend| self.corner(bend).at));
                }
                let key = Spoke::key(leg.leaving.steps, numbers[hub as usize]);
                let spoke = Spoke { length: cost, key, hop: leg.number };
                lists[leg.leaving.walls.clone()].iter_mut().for_each(|list| list.push(spoke));
            }
            first_edges.push(NONE);
            lists.iter_mut().for_each(|list| list.sort_unstable_by_key(|spoke| spoke.key));
            progress::advance(1)?;
        }
        Ok(Unlinked { spokes: lists.into_iter().collect(), legs: bends, sequels })
    }
}
