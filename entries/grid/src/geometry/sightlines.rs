//! The legal moves as bits, laid along their own lines, so that a word tests 56 moves at once.

use framework::bits::set_bits;
use gppc::{Cell, GridMap};

use super::{WORD_CELLS, diagonal_end};

/// The bits for one kind of line. A move along it goes to the next bit, and is kept at the bit of
/// the cell that it leaves.
#[derive(Clone, Copy)]
struct Plane {
    origin: isize,
    steps: [isize; 2],
}

impl Plane {
    #[inline(always)]
    fn position(&self, cell: Cell) -> usize {
        (self.origin + self.steps[0] * isize::from(cell.x) + self.steps[1] * isize::from(cell.y))
            as usize
    }
}

pub(crate) struct Sightlines {
    /// For the moves east, south-east, south and south-west.
    planes: [Plane; 4],
    bytes: Vec<u8>,
}

impl Sightlines {
    pub fn new(map: &GridMap) -> Sightlines {
        let (width, height) = (map.width() as isize, map.height() as isize);
        // No diagonal is longer than the shorter side.
        let [falling, rising] = match height <= width {
            true => [[height, 1 - height], [height, height + 1]],
            false => [[1 - width, width], [width - 1, width]],
        };
        let mut bits = 0;
        let planes = [[1, width], falling, [height, 1], rising].map(|steps: [isize; 2]| {
            let spans = [steps[0] * (width - 1), steps[1] * (height - 1)];
            let origin = bits - spans[0].min(0) - spans[1].min(0);
            bits += spans[0].abs() + spans[1].abs() + 1;
            Plane { origin, steps }
        });
        let mut bytes = vec![0; bits as usize / 8 + size_of::<u64>()];
        for (x, y) in
            (0..map.height()).flat_map(|y| (0..map.width()).step_by(64).map(move |x| (x, y)))
        {
            let [here, right, below, beyond] =
                [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(dx, dy)| map.row_word(x + dx, y + dy));
            // Both diagonals of a square are legal if all of it is free.
            let squares = here & right & below & beyond;
            let moves = [(here & right, 0), (squares, 0), (here & below, 0), (squares, 1)];
            for (plane, (legal, shift)) in
                planes.iter().zip(moves).filter(|(_, moves)| moves.0 != 0)
            {
                let first = plane.position(Cell::new(x as i16 + shift, y as i16));
                for bit in set_bits(legal) {
                    let position = first.wrapping_add_signed(plane.steps[0] * bit as isize);
                    bytes[position / 8] |= 1 << (position % 8);
                }
            }
        }
        Sightlines { planes, bytes }
    }

    pub fn bytes(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// [`super::BitGrid::is_diagonal_first_clear`], for cells of the map.
    #[inline(always)]
    pub fn is_diagonal_first_clear(&self, from: Cell, to: Cell) -> bool {
        let (turn, dx, dy) = (diagonal_end(from, to), to.x - from.x, to.y - from.y);
        let diagonal = &self.planes[1 + 2 * usize::from((dx ^ dy) < 0)];
        let cardinal = &self.planes[2 * usize::from(dy.abs() > dx.abs())];
        self.is_clear(diagonal, from, turn) && self.is_clear(cardinal, turn, to)
    }

    #[inline(always)]
    fn is_clear(&self, plane: &Plane, from: Cell, to: Cell) -> bool {
        let (from, to) = (plane.position(from), plane.position(to));
        let (mut at, end) = (from.min(to), from.max(to));
        loop {
            let word = self.bytes[at / 8..at / 8 + 8].try_into().expect("eight bytes");
            let legal = (u64::from_le_bytes(word) >> (at % 8)).trailing_ones() as usize;
            if (legal < WORD_CELLS) | (at + legal >= end) {
                return at + legal >= end;
            }
            at += WORD_CELLS;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::geometry::BitGrid;

    #[test]
    fn agrees_with_walking_the_grid() {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for (width, height, noise) in
            [(130, 70, 0.004), (70, 130, 0.004), (9, 9, 0.2), (1, 200, 0.01)]
        {
            let map = GridMap::from_fn(width, height, |_, _| !rng.random_bool(noise)).unwrap();
            let grid = BitGrid::new(&map);
            let (lines, mut answers) = (Sightlines::new(&map), [0; 2]);
            let free = Vec::from_iter(grid.cells().filter(|&cell| grid.is_free(cell)));
            for _ in 0..5000 {
                let [from, to] = [(); 2].map(|()| free[rng.random_range(0..free.len())]);
                let is_clear = grid.is_diagonal_first_clear(from, to);
                assert_eq!(lines.is_diagonal_first_clear(from, to), is_clear, "{from} {to}");
                answers[usize::from(is_clear)] += 1;
            }
            assert!(!answers.contains(&0));
        }
    }
}
