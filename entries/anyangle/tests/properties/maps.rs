//! Random maps made of what implementations get wrong: pinches, collinear corners and islands.

use gppc::GridMap;
use gppc::anyangle::{Mesh, Point, Terrain};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub fn below(&mut self, limit: u32) -> u32 {
        self.0.next_u32() % limit
    }
}

pub fn grid(dice: &mut Dice, longest_side: u32) -> GridMap {
    let [width, height] = [(); 2].map(|()| 1 + dice.below(longest_side) as usize);
    let (style, percent) = (dice.below(5), 5 + dice.below(40));
    let boxes: Vec<[usize; 4]> = (0..percent / 3)
        .map(|_| [width as u32, height as u32, 6, 6].map(|limit| dice.below(limit) as usize))
        .collect();
    let is_free = |x: usize, y: usize| match style {
        0 => dice.below(100) >= percent,
        // A chessboard with gaps: every other blocked cell makes a pinch.
        1 => (x + y).is_multiple_of(2) || dice.below(100) >= 2 * percent,
        // Pillars in rows, whose corners line up in many directions.
        2 => x % 3 != 1 || y % 2 != 1 || dice.below(100) < percent,
        // Rooms with doors.
        3 => (x % 5 != 4 && y % 4 != 3) || dice.below(100) < percent,
        _ => !boxes.iter().any(|&[left, top, wide, high]| {
            (left..=left + wide).contains(&x) && (top..=top + high).contains(&y)
        }),
    };
    GridMap::from_fn(width, height, is_free).unwrap()
}

/// A mesh, and points on its vertices, on its edges and inside it.
///
/// It is a lattice of squares and triangles with holes and slits of no thickness. The lattice is
/// left exact, or sheared so that its lines are straight only to within rounding, or shaken.
pub fn mesh(dice: &mut Dice, longest_side: u32) -> (Terrain, Vec<Point>) {
    let [width, height] = [(); 2].map(|()| 1 + dice.below(longest_side));
    let (style, percent) = (dice.below(3), dice.below(35));
    let place = |x: f64, y: f64| match style {
        0 => Point::new(x, y),
        _ => Point::new(0.7 * x + 0.1 * y - 3.3, 0.3 * x + 1.1 * y + 0.1),
    };
    let mut vertices = Vec::new();
    for (x, y) in (0..=height).flat_map(|y| (0..=width).map(move |x| (x, y))) {
        let mut shake = |at| f64::from(at) + f64::from(dice.below(200) * (style / 2)) / 1000.0;
        vertices.push(place(shake(x), shake(y)));
    }
    let mut polygons: Vec<Vec<u32>> = Vec::new();
    for first in (0..height).flat_map(|y| (0..width).map(move |x| y * (width + 1) + x)) {
        let mut square = [first, first + 1, first + width + 2, first + width + 1];
        square.rotate_left(dice.below(4) as usize);
        let [a, b, c, d] = square;
        let pieces = match dice.below(3) {
            0 => vec![square.to_vec()],
            _ => vec![vec![a, b, c], vec![a, c, d]],
        };
        for mut piece in pieces {
            // With a vertex of its own, the piece is cut loose along two edges.
            if dice.below(400) < percent {
                vertices.push(vertices[piece[0] as usize]);
                piece[0] = vertices.len() as u32 - 1;
            }
            if polygons.is_empty() || dice.below(100) >= percent {
                polygons.push(piece);
            }
        }
    }
    let mut points = vertices.clone();
    for _ in 0..2 * vertices.len() {
        let [x, y] = [width, height].map(|side| f64::from(dice.below(4 * side + 1)) / 4.0);
        points.push(place(x, y));
    }
    (Mesh::new(vertices, &polygons).unwrap().into(), points)
}

/// The top-left corner of every cell.
pub fn cell_corners(grid: &GridMap) -> Vec<Point> {
    let cells = (0..grid.height()).flat_map(|y| (0..grid.width()).map(move |x| (x, y)));
    cells.map(|(x, y)| Point::new(x as f64, y as f64)).collect()
}
