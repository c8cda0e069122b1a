//! The connected components of the map, so that a query with no path need not search all of one.
//!
//! They are built in steps. Closing cells leaves apart whatever was apart.

use gppc::Cell;

use crate::dynamic::bits::{EAST, LiveGrid};
use crate::dynamic::work::{self, Work};
use crate::geometry::{self, WORD_CELLS};

#[derive(Default)]
pub(super) struct Components {
    found: geometry::Components,
    is_ready: bool,
    /// Whether a cell has closed since the first row was read, so that a component may have split.
    may_have_split: bool,
}

impl Components {
    pub fn price(grid: &LiveGrid, corners: usize) -> Work {
        let words = grid.bits.width().div_ceil(WORD_CELLS) * grid.bits.height();
        words as Work * work::ROW_WORD + (2 * corners + grid.bits.height()) as Work * work::RUN
    }

    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    pub fn clear(&mut self) {
        self.found.clear();
        (self.is_ready, self.may_have_split) = (false, false);
    }

    pub fn note_closing(&mut self) {
        self.may_have_split |= self.found.rows() > 0;
    }

    /// The components, if they are those of the map as it stands.
    pub fn exact(&self) -> Option<&geometry::Components> {
        (self.is_ready && !self.may_have_split).then_some(&self.found)
    }

    /// Whether it is known that no path joins two free cells.
    pub fn are_apart(&self, ends: [Cell; 2]) -> bool {
        self.is_ready && self.found.of(ends[0]) != self.found.of(ends[1])
    }

    /// Goes on until ready or the `allowance` is spent, and returns the work done. No cell may have
    /// opened since [`Components::clear`].
    pub fn build(&mut self, grid: &LiveGrid, allowance: Work) -> Work {
        let (width, height, mut done) = (grid.bits.width(), grid.bits.height(), 0);
        while done < allowance && self.found.rows() < height {
            let y = self.found.rows() as i16;
            let cells_around = |x| grid.free(EAST).cells_from(Cell::new(x as i16 - 1, y));
            let runs = self.found.add_row(width, cells_around);
            done += (width / WORD_CELLS + 1) as Work * work::ROW_WORD + runs as Work * work::RUN;
        }
        let left = usize::try_from(allowance.saturating_sub(done)).unwrap_or(usize::MAX);
        done += self.found.flatten(left) as Work;
        self.is_ready = self.found.rows() == height && self.found.is_flat();
        done
    }
}
