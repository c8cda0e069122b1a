//! A* on a grid with eight moves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::SQRT_2;
use std::iter::successors;
use std::path::Path;

/// The column and the row, from the top left.
pub type Point = (i32, i32);

/// The length of a shortest path if nothing is in the way.
fn octile(a: Point, b: Point) -> f64 {
    let (dx, dy) = (f64::from(a.0 - b.0).abs(), f64::from(a.1 - b.1).abs());
    dx.max(dy) + (SQRT_2 - 1.0) * dx.min(dy)
}

#[derive(Clone, Copy, Default)]
struct Node {
    distance: f64,
    parent: Option<Point>,
    /// The last query that reached it, so that nothing needs clearing.
    query: u32,
    is_closed: bool,
}

pub struct Search {
    bits: Vec<bool>,
    width: i32,
    height: i32,
    nodes: Vec<Node>,
    query: u32,
    expansions: u64,
}

impl Search {
    fn new(bits: &[bool], width: i32, height: i32) -> Search {
        let nodes = vec![Node::default(); bits.len()];
        Search { bits: bits.to_vec(), width, height, nodes, query: 0, expansions: 0 }
    }

    fn cell(&self, (x, y): Point) -> usize {
        (y * self.width + x) as usize
    }

    fn is_free(&self, (x, y): Point) -> bool {
        x >= 0 && x < self.width && y >= 0 && y < self.height && self.bits[self.cell((x, y))]
    }

    /// Returns whether this is the shortest way to the point so far.
    fn reach(&mut self, point: Point, distance: f64, parent: Option<Point>) -> bool {
        let (cell, query) = (self.cell(point), self.query);
        let node = &mut self.nodes[cell];
        let is_better = node.query != query || (!node.is_closed && distance < node.distance);
        if is_better {
            *node = Node { distance, parent, query, is_closed: false };
        }
        is_better
    }

    /// The cells of a shortest path from the goal back to the start, or none if there is no path.
    fn find(&mut self, start: Point, goal: Point) -> Vec<Point> {
        (self.query, self.expansions) = (self.query + 1, 0);
        // The bits of numbers that are not negative sort as the numbers do.
        let mut open = BinaryHeap::new();
        if self.is_free(start) && self.reach(start, 0.0, None) {
            open.push(Reverse((0, start)));
        }
        while let Some(Reverse((_, (x, y)))) = open.pop() {
            if (x, y) == goal {
                return successors(Some(goal), |&at| self.nodes[self.cell(at)].parent).collect();
            }
            let cell = self.cell((x, y));
            if std::mem::replace(&mut self.nodes[cell].is_closed, true) {
                continue;
            }
            self.expansions += 1;
            for (dx, dy) in [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)] {
                let to = (x + dx, y + dy);
                let distance = self.nodes[cell].distance + octile((x, y), to);
                // A diagonal move needs both cells beside it free.
                let is_legal = [to, (to.0, y), (x, to.1)].iter().all(|&at| self.is_free(at));
                if is_legal && self.reach(to, distance, Some((x, y))) {
                    open.push(Reverse(((distance + octile(to, goal)).to_bits(), to)));
                }
            }
        }
        Vec::new()
    }
}
