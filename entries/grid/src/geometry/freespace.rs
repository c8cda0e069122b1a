//! Paths that are as short as if nothing were in the way: finding and refining them.
//!
//! Such a path is one diagonal and one cardinal move in some order. The order is canonical (CF) if
//! all moves of one kind come first, and otherwise a search finds it (F). See Uras's dissertation,
//! 4.5 and 5.3.3.

use gppc::Cell;

use super::{Direction, Route, Terrain};

/// How an edge from its tail to its head is turned into moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Shape {
    DiagonalFirst,
    CardinalFirst,
    /// Some other order.
    Searched,
}

impl Shape {
    /// Undoes `shape as u8`.
    #[inline(always)]
    pub fn from_tag(tag: u8) -> Shape {
        match tag {
            0 => Shape::DiagonalFirst,
            1 => Shape::CardinalFirst,
            _ => Shape::Searched,
        }
    }

    /// A canonical order that is legal between two cells, if there is one.
    #[inline]
    pub fn canonical(terrain: &Terrain, tail: Cell, head: Cell) -> Option<Shape> {
        if terrain.is_diagonal_first_clear(tail, head) {
            Some(Shape::DiagonalFirst)
        } else {
            terrain.is_diagonal_first_clear(head, tail).then_some(Shape::CardinalFirst)
        }
    }
}

/// The reusable state of F-Refine.
#[derive(Default)]
pub(crate) struct Refiner {
    /// The cells of the path so far.
    trail: Vec<Cell>,
    /// For each number of diagonal moves, the least number of cardinal ones not yet tried with it.
    untried: Vec<i16>,
}

impl Refiner {
    /// Extends a route along an edge of this shape, from its tail if `upward` and else to it.
    #[inline(always)]
    pub fn follow(
        &mut self,
        terrain: &Terrain,
        route: &mut Route,
        to: Cell,
        (shape, upward): (Shape, bool),
    ) {
        if shape == Shape::Searched {
            self.search(terrain, route.end(), to);
            self.trail.iter().for_each(|&cell| route.line_to(cell));
        } else {
            route.canonical_to(to, (shape == Shape::DiagonalFirst) == upward);
        }
    }

    /// Whether some order of the moves between two cells is legal.
    ///
    /// A depth-first search that tries diagonal moves first meets the cells of each row of the
    /// parallelogram in order, so one number a row tells which have been tried.
    pub fn search(&mut self, terrain: &Terrain, from: Cell, to: Cell) -> bool {
        let (across, down) = ((to.x - from.x).abs(), (to.y - from.y).abs());
        let (diagonals, cardinals) = (across.min(down), (across - down).abs());
        let moves = Direction::moves_between(from, to);
        let [diagonal, cardinal] =
            [0xaa, 0x55].map(|kind| Direction::new((moves & kind).trailing_zeros()));
        let can_go_diagonally =
            |at| (-1..=1).all(|turn| terrain.is_free(diagonal.turned(turn).step(at, 1)));
        self.untried.clear();
        self.untried.resize(diagonals as usize + 1, 0);
        self.trail.clear();
        self.trail.push(from);
        while let Some(&at) = self.trail.last().filter(|&&at| at != to) {
            let row = (at.x - from.x).abs().min((at.y - from.y).abs());
            let column = self.trail.len() as i16 - 1 - row;
            let mut is_new = |row: i16, column: i16| {
                let untried = &mut self.untried[row as usize];
                let is_new = column >= *untried;
                *untried = (column + 1).max(*untried);
                is_new
            };
            let ahead = cardinal.step(at, 1);
            if row < diagonals && can_go_diagonally(at) && is_new(row + 1, column) {
                self.trail.push(diagonal.step(at, 1));
            } else if column < cardinals && terrain.is_free(ahead) && is_new(row, column + 1) {
                self.trail.push(ahead);
            } else {
                self.trail.pop();
            }
        }
        !self.trail.is_empty()
    }
}
