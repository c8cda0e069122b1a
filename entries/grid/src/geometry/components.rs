//! The connected components of a grid.
//!
//! No move cuts a corner, so two cells are connected if runs of free cells join them, each sharing
//! a column with one in the next row.

use std::ops::Range;

use framework::bits::set_bits;
use gppc::{Cell, GridMap};

/// How many cells of a row are read at a time: [`super::Rows::cells_from`] gives one more.
pub(crate) const WORD_CELLS: usize = 56;

#[derive(Clone, Copy)]
struct Run {
    /// Its first column, and the one after its last.
    columns: [u16; 2],
    /// An earlier run of its component, or itself. In the end, the first run of the component.
    parent: u32,
}

/// The component of each free cell.
#[derive(Default)]
pub struct Components {
    runs: Vec<Run>,
    /// For each word of each row, the number of runs whose end is in an earlier one.
    runs_before: Vec<u32>,
    words_per_row: usize,
    /// How many runs point straight to the first of their component.
    flattened: usize,
}

impl Components {
    /// Takes time in proportion to the map's words and runs.
    pub fn of_map(map: &GridMap) -> Components {
        let mut components = Components::default();
        for y in 0..map.height() {
            components.add_row(map.width(), |x| match x.checked_sub(1) {
                Some(before) => map.row_word(before, y),
                None => map.row_word(0, y) << 1,
            });
        }
        components.flatten(usize::MAX);
        components
    }

    /// The number of a free cell's component. It looks at no more runs than one word can hold.
    #[inline]
    pub fn of(&self, cell: Cell) -> u32 {
        let word = cell.y as usize * self.words_per_row + cell.x as usize / WORD_CELLS;
        let ending_here = self.runs_between(word, word + 1);
        let has_ended = |run: &Run| run.columns[1] <= cell.x as u16;
        self.runs[ending_here.start + self.runs[ending_here].partition_point(has_ended)].parent
    }

    /// Gives `found` the cells of a component that are nearest to `target` in a straight line, row by
    /// row. The target may be any cell, even one off the map.
    pub fn nearest_cells(
        &self,
        component: u32,
        [target_x, target_y]: [i64; 2],
        found: impl FnMut(Cell),
    ) {
        let squared = |from: i16, to: i64| u128::from(to.abs_diff(from.into())).pow(2);
        let gap = |cell: Cell| squared(cell.x, target_x).saturating_add(squared(cell.y, target_y));
        let target = Cell::from([target_x, target_y]);
        // On each side of the target, the row's nearest cell, unless it is beyond `most`.
        let in_row = |y: i16, most: u128| {
            let row = &self.runs[self.row(y as usize)];
            let is_left = |run: &Run| run.columns[1] as i16 <= target.x;
            let (left, right) = row.split_at(row.partition_point(is_left));
            let closest = |Run { columns: [first, end], .. }: &Run| {
                Cell::new(target.x.clamp(*first as i16, *end as i16 - 1), y)
            };
            let ends_search = |run: &&Run| run.parent == component || gap(closest(run)) > most;
            let runs = [left.iter().rfind(ends_search), right.iter().find(ends_search)];
            runs.map(|run| run.map(closest).filter(|&cell| gap(cell) <= most)).into_iter().flatten()
        };
        let rows = self.rows() as i16;
        let (middle, mut least) = (target.y.clamp(0, rows - 1), u128::MAX);
        let mut band = middle..=middle;
        for reach in 0..rows {
            let both =
                [middle.saturating_sub(reach).max(0), middle.saturating_add(reach).min(rows - 1)];
            for y in both.into_iter().filter(|y| y.abs_diff(middle) == reach as u16) {
                least = in_row(y, least).map(gap).fold(least, u128::min);
            }
            band = both[0]..=both[1];
            if squared(reach, 0) >= least {
                break;
            }
        }
        band.flat_map(|y| in_row(y, least)).for_each(found);
    }

    pub(crate) fn clear(&mut self) {
        self.runs.clear();
        self.runs_before.clear();
        self.flattened = 0;
    }

    pub(crate) fn rows(&self) -> usize {
        self.runs_before.len() / self.words_per_row.max(1)
    }

    /// Adds the next row, and counts its runs. `cells_around(x)` has the cell before `x` as its
    /// lowest bit, and a word of cells after that.
    pub(crate) fn add_row(&mut self, width: usize, cells_around: impl Fn(usize) -> u64) -> usize {
        self.words_per_row = width / WORD_CELLS + 1;
        let (y, mut opened_at) = (self.rows(), None);
        for x in (0..=width).step_by(WORD_CELLS) {
            self.runs_before.push(self.runs.len() as u32);
            let cells = cells_around(x);
            let borders = (cells ^ cells >> 1) & ((1 << WORD_CELLS.min(width + 1 - x)) - 1);
            for border in set_bits(borders) {
                let column = (x + border) as u16;
                let parent = self.runs.len() as u32;
                match opened_at.take() {
                    None => opened_at = Some(column),
                    Some(first) => self.runs.push(Run { columns: [first, column], parent }),
                }
            }
        }
        let (mut above, mut here) = (y.checked_sub(1).map_or(0..0, |y| self.row(y)), self.row(y));
        let runs = here.len();
        while !above.is_empty() && !here.is_empty() {
            let [upper, lower] = [above.start, here.start].map(|run| self.runs[run].columns);
            if upper[0] < lower[1] && lower[0] < upper[1] {
                let roots = [above.start, here.start].map(|run| self.root(run));
                self.runs[roots[0].max(roots[1])].parent = roots[0].min(roots[1]) as u32;
            }
            if upper[1] < lower[1] { above.start += 1 } else { here.start += 1 }
        }
        runs
    }

    /// After the last row, finishes up to `most` runs and counts them.
    pub(crate) fn flatten(&mut self, most: usize) -> usize {
        let count = most.min(self.runs.len() - self.flattened);
        for run in self.flattened..self.flattened + count {
            self.runs[run].parent = self.runs[self.runs[run].parent as usize].parent;
        }
        self.flattened += count;
        count
    }

    pub(crate) fn is_flat(&self) -> bool {
        self.flattened == self.runs.len()
    }

    fn row(&self, y: usize) -> Range<usize> {
        self.runs_between(y * self.words_per_row, (y + 1) * self.words_per_row)
    }

    #[inline]
    fn runs_between(&self, first_word: usize, end_word: usize) -> Range<usize> {
        let before =
            |word: usize| self.runs_before.get(word).map_or(self.runs.len(), |&n| n as usize);
        before(first_word)..before(end_word)
    }

    fn root(&mut self, mut run: usize) -> usize {
        while self.runs[run].parent as usize != run {
            self.runs[run].parent = self.runs[self.runs[run].parent as usize].parent;
            run = self.runs[run].parent as usize;
        }
        run
    }
}
