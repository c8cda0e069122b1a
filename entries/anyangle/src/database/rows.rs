//! Makes one row of the database: a search along taut paths, then run-length encoding.

use framework::search::Search;
use framework::sort;

use crate::graph::{Link, TautGraph};
use crate::point::ExactPoint;
use crate::sight::Sweep;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) column: u32,
    pub(super) symbol: u32,
}

/// The nodes in the order of a depth-first walk through the mesh, which keeps to the walls.
pub(super) fn column_order<P: ExactPoint>(graph: &TautGraph<P>) -> Vec<u32> {
    let mut order: Vec<u32> = (0..graph.nodes.len() as u32).collect();
    sort::by_key(&mut order, |&node| graph.nodes.spot(node).polygon.into());
    order
}

pub(super) struct RowMaker<'a, P: ExactPoint> {
    graph: &'a TautGraph<'a, P>,
    order: &'a [u32],
    search: Search<f64>,
    sweep: Sweep<P>,
    /// For each node, two symbols that would both do, or the same one twice.
    choices: Vec<[u32; 2]>,
}

/// The choices of the node itself and of those that it cannot reach: any symbol will do.
const WILDCARD: [u32; 2] = [u32::MAX; 2];

impl<'a, P: ExactPoint> RowMaker<'a, P> {
    pub(super) fn new(graph: &'a TautGraph<P>, order: &'a [u32]) -> Self {
        let (search, choices) = (Search::new(order.len()), vec![WILDCARD; order.len()]);
        RowMaker { graph, order, search, sweep: Sweep::default(), choices }
    }

    pub(super) fn row(&mut self, source: u32) -> Vec<Run> {
        self.find_moves(source);
        let mut runs = Vec::new();
        let (mut first_column, mut common) = (0, WILDCARD);
        for (column, &node) in (0..).zip(self.order) {
            let choices = self.choices[node as usize];
            if choices == WILDCARD || choices == common {
                continue;
            }
            common = match common.map(|symbol| choices.contains(&symbol)) {
                [true, true] => common,
                [true, false] => [common[0]; 2],
                [false, true] => [common[1]; 2],
                [false, false] => {
                    if common != WILDCARD {
                        runs.push(Run { column: first_column, symbol: common[0] });
                        first_column = column;
                    }
                    choices
                }
            };
        }
        runs.extend(
            (common != WILDCARD).then_some(Run { column: first_column, symbol: common[0] }),
        );
        runs
    }

    fn find_moves(&mut self, source: u32) {
        let RowMaker { graph, search, sweep, choices, .. } = self;
        let straight_there = graph.nodes.mesh.corners.len() as u32;
        choices.fill(WILDCARD);
        search.reset();
        search.record(source, 0.0, source);
        let mut offer = |search: &mut Search<f64>, (tail, length): (u32, f64), link: &Link<P>| {
            if search.record(link.head, length + link.length, tail) {
                let first = if tail == source { link.head } else { choices[tail as usize][0] };
                choices[link.head as usize] = [first.min(straight_there); 2];
                if link.wraps {
                    search.enqueue(link.head, length + link.length);
                }
            }
        };
        let visible = graph.visible(source, sweep);
        for &head in &visible {
            offer(search, (source, 0.0), &graph.link(graph.nodes.at(source), head));
        }
        while let Some((corner, length)) = search.settle() {
            let from = graph.nodes.at(search.parent(corner));
            graph.taut_links(from, corner, |link| offer(search, (corner, length), link));
        }
        visible.iter().for_each(|&node| choices[node as usize][0] = straight_there);
    }
}
