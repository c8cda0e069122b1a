//! Builds N-level graphs (Uras and Koenig, *Identifying Hierarchies for Fast Optimal Search*,
//! Algorithm 1).
//!
//! Between any two vertices, some shortest path of the result arches: it climbs, then crosses the
//! core or follows at most one edge within a lower level, and then descends.

use std::io;

use super::overlay::Overlay;
use super::witness::Witness;
use super::{Contraction, Rules};
use crate::cost::Cost;
use crate::csr::Csr;
use crate::effort::Effort;
use crate::graph::{Graph, Side};
use crate::sort;
use crate::{Vertex, progress};

/// How many vertices a witness search settles.
const EFFORT: usize = 64;
/// The level of the vertices that have not been demoted.
const TOP: u32 = u32::MAX;

/// An edge of a graph in [`Levels`], as its tail sees it.
#[derive(Clone, Copy, Debug)]
pub struct LevelEdge {
    /// Where it leads.
    pub head: Vertex,
    /// The ways in which it leaves its tail and its head. See [`Rules::exits`].
    pub exits: [u8; 2],
    /// Whether it stays within a level below the core.
    pub is_lateral: bool,
}

/// An undirected graph in levels. Vertices are numbered anew from the top down.
pub struct Levels {
    /// The graph's number for each vertex.
    pub original: Vec<Vertex>,
    /// The edges from each vertex to its own level and to higher ones.
    pub edges: Csr<LevelEdge>,
    /// How many vertices the core has. They come first.
    pub core: usize,
}

impl<C: Cost> From<Contraction<C>> for Levels {
    fn from(Contraction { hierarchy, original, core, exits, .. }: Contraction<C>) -> Self {
        let edges = |tail| {
            let exits = &exits[hierarchy.edge_range(Side::Forward, tail)];
            let arcs = hierarchy.arcs(Side::Forward, tail).iter().zip(exits);
            arcs.map(|(arc, &exits)| LevelEdge { head: arc.head, exits, is_lateral: false })
        };
        Levels { edges: (0..original.len() as Vertex).map(edges).collect(), original, core }
    }
}

/// Partitions an undirected graph into at most so many levels, adding only the edges that the
/// rules allow.
pub fn partition<C: Cost>(
    graph: &Graph<C>,
    rules: &impl Rules<C>,
    most_levels: u32,
) -> io::Result<Levels> {
    progress::stage("partitioning the graph", graph.len())?;
    let mut overlay = Overlay::new(graph, rules);
    let effort = Effort::full();
    let mut witness = Witness::new(graph.len(), &effort);
    let mut levels = vec![TOP; graph.len()];
    let mut candidates: Vec<Vertex> = (0..graph.len() as Vertex).collect();
    let mut extra = Vec::new();
    for level in 1..most_levels {
        let mut demoted = Vec::new();
        for vertex in candidates.drain(..) {
            let usable = |other: Vertex| other != vertex && levels[other as usize] == TOP;
            extra.clear();
            let keep = |tail, link: super::OverlayArc<C>| {
                extra.push((tail, link));
                rules.allows_shortcut(tail, link.head, link.cost)
            };
            if witness.shortcuts((&overlay, rules), vertex, EFFORT, usable, keep) {
                extra.iter().for_each(|&(tail, link)| overlay.insert(tail, link));
                levels[vertex as usize] = level;
                demoted.push(vertex);
            }
            progress::advance(usize::from(levels[vertex as usize] != TOP))?;
        }
        // A vertex that was needed stays so until it loses a neighbour.
        for vertex in demoted {
            overlay.remove(vertex);
            let neighbours = overlay.all_links(vertex).map(|link| link.head);
            candidates.extend(neighbours.filter(|&other| levels[other as usize] == TOP));
        }
        candidates.sort_unstable();
        candidates.dedup();
        if candidates.is_empty() {
            break;
        }
    }
    Ok(renumber(&overlay, &levels))
}

fn renumber<C: Cost>(overlay: &Overlay<C>, levels: &[u32]) -> Levels {
    let level = |vertex: Vertex| levels[vertex as usize];
    let mut original: Vec<Vertex> = (0..levels.len() as Vertex).collect();
    sort::by_key(&mut original, |&vertex| !u64::from(level(vertex)));
    let mut numbers = vec![0; levels.len()];
    (0..).zip(&original).for_each(|(new, &old)| numbers[old as usize] = new);

    let mut edges = vec![Vec::new(); levels.len()];
    for (tail, &old) in (0..).zip(&original) {
        for link in overlay.all_links(old) {
            let (head, exits) = (numbers[link.head as usize], link.exits);
            let is_lateral = level(old) != TOP && level(old) == level(link.head);
            edges[tail as usize].push(LevelEdge { head, exits, is_lateral });
            // Only the end that left the overlay first still has such a link.
            if is_lateral {
                let exits = [exits[1], exits[0]];
                edges[head as usize].push(LevelEdge { head: tail, exits, is_lateral });
            }
        }
    }
    let core = original.iter().take_while(|&&vertex| level(vertex) == TOP).count();
    Levels { original, edges: edges.into_iter().collect(), core }
}
