//! Integer costs that order path lengths exactly.
//!
//! A diagonal move costs p and a cardinal one q, where p/q is a convergent of √2. No fraction with
//! a smaller denominator lies between p/q and √2, so two paths whose numbers of diagonal moves
//! differ by less than q compare as their true lengths do. A path shorter than p has fewer than q
//! diagonal moves, so the costs are exact on a map whose shortest paths are all shorter than p.

use std::collections::VecDeque;
use std::io;

use bitvec::bitvec;
use framework::cost::Cost;
use framework::progress;
use gppc::{Cell, GridMap};

/// The cost of moves on a grid: `u32` where that is exact, and otherwise `u64`.
pub(crate) trait GridCost: Cost + Ord + From<u32> + Into<u64> {
    const CARDINAL: Self;
    const DIAGONAL: Self;

    /// The cost of the shortest path between two cells when nothing is in the way.
    #[inline(always)]
    fn octile(from: Cell, to: Cell) -> Self {
        Self::of_offset(from.x.abs_diff(to.x).into(), from.y.abs_diff(to.y).into())
    }

    /// [`GridCost::octile`] for cells that are so far apart.
    fn of_offset(across: u32, down: u32) -> Self;

    /// The true length of a shortest path of this cost, which is infinite if the cost is.
    #[inline]
    fn length(self) -> f64 {
        if self == Self::INFINITE {
            return f64::INFINITY;
        }
        let (cost, p, q): (u64, u64, u64) =
            (self.into(), Self::DIAGONAL.into(), Self::CARDINAL.into());
        // p² = 2q² - 1, so -p is the inverse of p modulo q.
        let diagonals = (q - cost % q * p % q) % q;
        let cardinals = cost.saturating_sub(diagonals * p) / q;
        cardinals as f64 + diagonals as f64 * std::f64::consts::SQRT_2
    }
}

macro_rules! grid_cost {
    ($cost:ty, $diagonal:literal / $cardinal:literal) => {
        impl GridCost for $cost {
            const CARDINAL: Self = $cardinal;
            const DIAGONAL: Self = $diagonal;

            #[inline(always)]
            fn of_offset(across: u32, down: u32) -> Self {
                Self::from(across.max(down)) * $cardinal
                    + Self::from(across.min(down)) * ($diagonal - $cardinal)
            }
        }
    };
}

grid_cost!(u32, 47_321 / 33_461);
// Exact on every map: none has as many cells as this p.
grid_cost!(u64, 1_855_077_841 / 1_311_738_121);

/// `u32` costs are used for lengths up to this, a little below their p.
const NARROW_LENGTH: u32 = 47_000;

/// Whether the map may have a shortest path that is too long for `u32` costs.
///
/// Two cells of a region are no further apart than twice the depth of a breadth-first search by
/// cardinal moves from any cell of it.
pub(crate) fn needs_wide_costs(map: &GridMap) -> io::Result<bool> {
    progress::stage("measuring the map", 0)?;
    let width = map.width() as i32;
    let mut seen = bitvec![0; map.width() * map.height()];
    let mut is_new = |x, y| map.is_free(x, y) && !seen.replace((y * width + x) as usize, true);
    let (mut queue, mut checked_depth) = (VecDeque::new(), 0);
    for (x, y) in (0..map.height() as i32).flat_map(|y| (0..width).map(move |x| (x, y))) {
        if is_new(x, y) {
            queue.push_back((x, y, 0));
        }
        while let Some((x, y, depth)) = queue.pop_front() {
            if 2 * depth > NARROW_LENGTH {
                return Ok(true);
            } else if std::mem::replace(&mut checked_depth, depth) != depth {
                progress::check()?;
            }
            let around = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)].into_iter();
            queue.extend(around.filter(|&(x, y)| is_new(x, y)).map(|(x, y)| (x, y, depth + 1)));
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_come_back_from_costs() {
        for (cardinals, diagonals) in [(0u32, 0u32), (1, 0), (0, 1), (46_000, 7), (5, 33_000)] {
            let length = f64::from(cardinals) + f64::from(diagonals) * std::f64::consts::SQRT_2;
            let wide = u64::from(cardinals) * u64::CARDINAL + u64::from(diagonals) * u64::DIAGONAL;
            assert_eq!((cardinals * u32::CARDINAL + diagonals * u32::DIAGONAL).length(), length);
            assert_eq!(wide.length(), length);
        }
    }

    #[test]
    fn narrow_costs_order_lengths_exactly() {
        for diagonals in 1..u64::from(u32::CARDINAL) {
            let below = (2 * diagonals * diagonals).isqrt();
            let (cost, cardinal) = (diagonals * u64::from(u32::DIAGONAL), u64::from(u32::CARDINAL));
            assert!(below * cardinal < cost && cost < (below + 1) * cardinal);
        }
    }
}
