//! Boxes round cells, made for quick unions and tests of overlap.

use gppc::Cell;

/// The furthest that a set of cells reaches east, south, west and north: x, y, -x and -y.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::dynamic) struct Bounds(pub [i16; 4]);

impl Bounds {
    pub const EMPTY: Bounds = Bounds([i16::MIN; 4]);

    #[inline(always)]
    pub fn of(cell: Cell) -> Bounds {
        Bounds::between(cell, cell)
    }

    #[inline(always)]
    pub fn between(top_left: Cell, bottom_right: Cell) -> Bounds {
        Bounds([bottom_right.x, bottom_right.y, -top_left.x, -top_left.y])
    }

    /// The top left and bottom right cells of a box that is not empty.
    #[inline(always)]
    pub fn corners(self) -> [Cell; 2] {
        [Cell::new(-self.0[2], -self.0[3]), Cell::new(self.0[0], self.0[1])]
    }

    #[inline(always)]
    pub fn include(&mut self, other: Bounds) {
        self.0 = std::array::from_fn(|side| self.0[side].max(other.0[side]));
    }

    /// If this box round some parts overlaps `changed`, fits it again to what `update` leaves of them.
    #[inline(always)]
    pub fn refit<P>(
        &mut self,
        changed: Bounds,
        parts: impl Iterator<Item = P>,
        mut update: impl FnMut(P) -> Bounds,
    ) -> Bounds {
        if self.overlaps(changed) {
            let mut fitted = Bounds::EMPTY;
            parts.for_each(|part| fitted.include(update(part)));
            *self = fitted;
        }
        *self
    }

    /// Whether it shares a cell with a box that is not empty.
    #[inline(always)]
    pub fn overlaps(self, other: Bounds) -> bool {
        let ([east, south, west, north], [right, bottom, left, top]) = (self.0, other.0);
        (east >= -left) & (south >= -top) & (west >= -right) & (north >= -bottom)
    }
}
