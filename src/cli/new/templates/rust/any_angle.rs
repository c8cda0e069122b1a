//! A* on the visibility graph of a grid's corners.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;
use std::path::Path;

/// The top-left corner of the cell in this column and row.
pub type Point = (i32, i32);

fn distance(a: Point, b: Point) -> f64 {
    f64::from(a.0 - b.0).hypot(f64::from(a.1 - b.1))
}

pub struct Search {
    bits: Vec<bool>,
    width: i32,
    height: i32,
    /// The corners, and then a place each for the goal and the start.
    points: Vec<Point>,
    neighbours: Vec<Vec<usize>>,
    expansions: u64,
}

impl Search {
    fn new(bits: &[bool], width: i32, height: i32) -> Search {
        let (bits, points, neighbours) = (bits.to_vec(), Vec::new(), Vec::new());
        let map = Search { bits, width, height, points, neighbours, expansions: 0 };
        // A shortest path bends only where one of four cells is blocked.
        let is_corner = |&at: &Point| map.around(at).iter().filter(|&&free| free).count() == 3;
        let all = (1..height).flat_map(|y| (1..width).map(move |x| (x, y)));
        let mut points: Vec<Point> = all.filter(is_corner).collect();
        let mut neighbours: Vec<_> = points.iter().map(|&at| map.seen(at, &points)).collect();
        points.extend([(0, 0); 2]);
        neighbours.resize(points.len(), Vec::new());
        Search { points, neighbours, ..map }
    }

    fn is_free(&self, (x, y): Point) -> bool {
        let is_on_map = x >= 0 && x < self.width && y >= 0 && y < self.height;
        is_on_map && self.bits[(y * self.width + x) as usize]
    }

    fn around(&self, (x, y): Point) -> [bool; 4] {
        [(x - 1, y - 1), (x, y - 1), (x - 1, y), (x, y)].map(|cell| self.is_free(cell))
    }

    /// Whether two blocked cells touch diagonally at this point, which no path may pass through.
    fn is_pinched(&self, point: Point) -> bool {
        matches!(self.around(point), [true, false, false, true] | [false, true, true, false])
    }

    fn sees(&self, a: Point, b: Point) -> bool {
        let (dx, dy) = (b.0 - a.0, b.1 - a.1);
        let (nx, ny) = (dx.abs(), dy.abs());
        // A pinched start or goal is open only towards its own cell.
        if (dx.min(dy) < 0 && self.is_pinched(a)) || (dx.max(dy) > 0 && self.is_pinched(b)) {
            return false;
        }
        // The segment has crossed `i` columns and `j` rows.
        let crossed = |i: i32, j: i32| (a.0 + dx.signum() * i, a.1 + dy.signum() * j);
        let (mut i, mut j) = (0, 0);
        while i < nx || j < ny {
            let (x, y) = crossed(i, j);
            let (x, y) = (x - i32::from(dx < 0), y - i32::from(dy < 0));
            // Along a line of the grid, the cell on either side will do.
            let beside = (x - i32::from(dx == 0), y - i32::from(dy == 0));
            if !self.is_free((x, y)) && !self.is_free(beside) {
                return false;
            }
            let side = (i + 1) * ny - (j + 1) * nx;
            (i, j) = (i + i32::from(side <= 0), j + i32::from(side >= 0));
            let is_on_corner = side == 0 || dx == 0 || dy == 0;
            if is_on_corner && crossed(i, j) != b && self.is_pinched(crossed(i, j)) {
                return false;
            }
        }
        true
    }

    /// The numbers of the other points that one sees.
    fn seen(&self, from: Point, points: &[Point]) -> Vec<usize> {
        (0..points.len()).filter(|&to| points[to] != from && self.sees(from, points[to])).collect()
    }

    /// The bends of a shortest path from the goal back to the start, or none if there is no path.
    fn find(&mut self, start: Point, goal: Point) -> Vec<Point> {
        let (last, first) = (self.points.len() - 2, self.points.len() - 1);
        (self.points[last], self.points[first], self.expansions) = (goal, start, 0);
        self.neighbours[first] = self.seen(start, &self.points[..last]);
        let mut distances = vec![f64::INFINITY; first + 1];
        let (mut parents, mut is_closed) = (vec![None; first + 1], vec![false; first + 1]);
        distances[first] = 0.0;
        // The bits of numbers that are not negative sort as the numbers do.
        let mut open = BinaryHeap::from([Reverse((0, first))]);
        while let Some(Reverse((_, vertex))) = open.pop() {
            let point = self.points[vertex];
            if point == goal {
                let vertices = successors(Some(vertex), |&vertex| parents[vertex]);
                return vertices.map(|vertex| self.points[vertex]).collect();
            }
            if std::mem::replace(&mut is_closed[vertex], true) {
                continue;
            }
            self.expansions += 1;
            for to in self.neighbours[vertex].iter().chain(self.sees(point, goal).then_some(&last))
            {
                let length = distances[vertex] + distance(point, self.points[*to]);
                // The margin keeps rounding from adding bends on a straight line.
                if length < distances[*to] - 1e-9 {
                    (distances[*to], parents[*to]) = (length, Some(vertex));
                    open.push(Reverse((
                        (length + distance(self.points[*to], goal)).to_bits(),
                        *to,
                    )));
                }
            }
        }
        Vec::new()
    }
}
