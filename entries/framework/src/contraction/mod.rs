//! Builds contraction hierarchies, on directed and undirected graphs.
//!
//! Between any two vertices, some shortest path of the result only climbs, crosses the core if
//! there is one, and then only descends (Uras, *Speeding Up Path Planning on State Lattices and
//! Grid Graphs by Exploiting Freespace Structure*, 2.3 and 3.4).

mod order;
mod overlay;
mod partition;
mod witness;

use std::io;
use std::ops::Range;

use self::overlay::{Overlay, OverlayArc};
pub use self::partition::{LevelEdge, Levels, partition};
use crate::cost::Cost;
use crate::csr::Csr;
use crate::effort::Effort;
use crate::graph::{Graph, OutArc, Side};
use crate::hierarchy::Hierarchy;
use crate::sort;
use crate::{NO_VERTEX, Vertex, progress};

/// What the geometry behind a graph knows. Vertices have the graph's own numbers here.
pub trait Rules<C>: Sync {
    /// Whether arcs are one-way.
    fn directed(&self) -> bool {
        false
    }

    /// A set of up to eight ways, such as directions, in which the edge between `vertex` and
    /// `neighbour` can leave `vertex`.
    fn exits(&self, _vertex: Vertex, _neighbour: Vertex) -> u8 {
        0
    }

    /// The exits of `vertex` that no shortest path joins to any one of `exits`.
    fn conflicts(&self, _vertex: Vertex, _exits: u8) -> u8 {
        0
    }

    /// False if no query needs a path of this cost from `tail` to `head`. It is asked only of
    /// shortcuts that are about to be added, so it may be slow.
    fn may_be_shortest(&self, _tail: Vertex, _head: Vertex, _cost: C) -> bool {
        true
    }

    /// False if the hierarchy may not hold such a shortcut. A vertex that needs one stays in the
    /// core.
    fn allows_shortcut(&self, _tail: Vertex, _head: Vertex, _cost: C) -> bool {
        true
    }
}

/// The rules of a graph with no geometry.
pub struct Plain {
    /// Whether arcs are one-way.
    pub directed: bool,
}

impl<C> Rules<C> for Plain {
    fn directed(&self) -> bool {
        self.directed
    }
}

/// A hierarchy, and what is known of it only when it is built.
///
/// Vertices are numbered anew from the top down, and within a level in the graph's order. Outside
/// the core, every edge leads to a lower number.
pub struct Contraction<C> {
    /// The upward edges.
    pub hierarchy: Hierarchy<C>,
    /// The graph's number for each vertex.
    pub original: Vec<Vertex>,
    /// For each edge, the ways in which it leaves its tail and its head.
    pub exits: Vec<[u8; 2]>,
    /// The vertices of each level, from the top. No edge joins two of one level, but in the core.
    pub levels: Vec<Range<Vertex>>,
    /// How many vertices were not contracted. They come first, and keep all their edges.
    pub core: usize,
}

/// Contracts a graph whose costs are above zero, on all threads.
pub fn contract<C: Cost>(graph: &Graph<C>, rules: &impl Rules<C>) -> io::Result<Contraction<C>> {
    contract_within(graph, rules, &Effort::full())
}

/// [`contract`], which fails if the effort does not suffice.
pub fn contract_within<C: Cost>(
    graph: &Graph<C>,
    rules: &impl Rules<C>,
    effort: &Effort,
) -> io::Result<Contraction<C>> {
    progress::stage("contracting the graph", graph.len())?;
    // Each arc is compared with its siblings, first here and then as its vertex is estimated.
    graph.iter().for_each(|(_, arcs)| effort.add(2 * arcs.len() * arcs.len()));
    effort.check()?;
    let mut overlay = Overlay::new(graph, rules);
    let level_of = order::contract_all(&mut overlay, rules, graph.len(), effort)?;
    let level = |vertex: &Vertex| level_of[*vertex as usize];

    let mut original: Vec<Vertex> = (0..graph.len() as Vertex).collect();
    sort::by_key(&mut original, |vertex| !u64::from(level(vertex)));
    let mut renumbered = vec![NO_VERTEX; graph.len()];
    for (new, &old) in original.iter().enumerate() {
        renumbered[old as usize] = new as Vertex;
    }
    let mut levels: Vec<Range<Vertex>> = Vec::new();
    for vertices in original.chunk_by(|a, b| level(a) == level(b)) {
        let start = levels.last().map_or(0, |above| above.end);
        levels.push(start..start + vertices.len() as Vertex);
    }

    let renumber = |vertex: Vertex| renumbered.get(vertex as usize).copied().unwrap_or(NO_VERTEX);
    let sorted_links = |side: Side, vertex: Vertex| {
        let links = overlay.links(side, vertex).iter();
        let mut links: Vec<OverlayArc<C>> = links
            .map(|link| OverlayArc {
                head: renumber(link.head),
                middle: renumber(link.middle),
                ..*link
            })
            .collect();
        links.sort_unstable_by_key(|link| link.head);
        links
    };
    let lists = original.iter().flat_map(|&v| overlay.sides().iter().map(move |&side| (side, v)));
    let links: Csr<OverlayArc<C>> =
        lists.map(|(side, vertex)| sorted_links(side, vertex)).collect();
    progress::check()?;
    let arcs = links.map(|link| OutArc { head: link.head, cost: link.cost });
    let middles = links.items().iter().map(|link| link.middle);
    Ok(Contraction {
        hierarchy: Hierarchy::new(arcs, rules.directed(), middles),
        exits: links.items().iter().map(|link| link.exits).collect(),
        core: original.iter().take_while(|vertex| level(vertex) == order::CORE).count(),
        original,
        levels,
    })
}
