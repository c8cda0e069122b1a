//! The eight directions, and sets of them as the bits of a byte.

use framework::bits::set_bits;
use gppc::Cell;

/// A direction, numbered clockwise from east. The even ones are cardinal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Direction(u8);

impl Direction {
    pub const ALL: [Direction; 8] = {
        let d = Direction;
        [d(0), d(1), d(2), d(3), d(4), d(5), d(6), d(7)]
    };

    /// The set of the four cardinal directions.
    pub const CARDINALS: u8 = 0x55;
    /// The set of the other four.
    pub const DIAGONALS: u8 = !Direction::CARDINALS;

    /// The direction with this number, modulo eight.
    #[inline(always)]
    pub const fn new(number: u32) -> Direction {
        Direction(number as u8 & 7)
    }

    #[inline(always)]
    pub const fn number(self) -> usize {
        self.0 as usize
    }

    /// The set of this direction alone.
    #[inline(always)]
    pub const fn bit(self) -> u8 {
        1 << self.0
    }

    #[inline(always)]
    pub const fn is_diagonal(self) -> bool {
        self.0 & 1 == 1
    }

    /// The direction that is so many eighths of a turn clockwise.
    #[inline(always)]
    pub const fn turned(self, eighths: i8) -> Direction {
        Direction(self.0.wrapping_add_signed(eighths) & 7)
    }

    /// The change in x and y that one move makes.
    #[inline(always)]
    pub const fn offset(self) -> (i16, i16) {
        [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)][self.0 as usize & 7]
    }

    /// The cell that is so many moves away.
    #[inline(always)]
    pub const fn step(self, from: Cell, moves: i16) -> Cell {
        let (dx, dy) = self.offset();
        Cell::new(from.x + dx * moves, from.y + dy * moves)
    }

    /// The members of a set.
    #[inline(always)]
    pub fn members(set: u8) -> impl Iterator<Item = Direction> {
        set_bits(set.into()).map(|number| Direction::new(number as u32))
    }

    /// The cardinal direction that is nearest to the line between two cells.
    #[inline(always)]
    pub fn main_cardinal(from: Cell, to: Cell) -> Direction {
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let is_down = dy.abs() > dx.abs();
        let is_back = std::hint::select_unpredictable(is_down, dy, dx) < 0;
        Direction(2 * u8::from(is_down) + 4 * u8::from(is_back))
    }

    /// The moves, none, one or two, that make up the shortest paths between two cells when nothing
    /// is in the way.
    #[inline(always)]
    pub fn moves_between(from: Cell, to: Cell) -> u8 {
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let cardinal = match dx.abs().cmp(&dy.abs()) {
            std::cmp::Ordering::Equal => 0,
            std::cmp::Ordering::Greater => 1 << if dx > 0 { 0 } else { 4 },
            std::cmp::Ordering::Less => 1 << if dy > 0 { 2 } else { 6 },
        };
        let diagonal = [1, 3, 7, 5][usize::from(dx < 0) | usize::from(dy < 0) << 1];
        cardinal | u8::from(dx != 0 && dy != 0) << diagonal
    }

    /// The moves out of a cell that no shortest path through it joins to any one of `exits`.
    ///
    /// A turn of more than 90° can be cut short, and so can one of 90°, unless it is between
    /// cardinal moves round a blocked cell. `corners` holds the directions of such cells.
    #[inline(always)]
    pub const fn conflicts(exits: u8, corners: u8) -> u8 {
        let clockwise = exits.rotate_left(1) & !corners;
        let anticlockwise = exits.rotate_right(1) & !corners;
        let sharp = exits | exits.rotate_left(1) | exits.rotate_right(1);
        sharp | clockwise.rotate_left(1) | anticlockwise.rotate_right(1)
    }
}
