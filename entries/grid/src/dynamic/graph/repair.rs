//! Brings the graph up to date, a chunk at a time: places the chunk's corners, and forgets all
//! successors whose scans may have read a cell that flipped.

use gppc::Cell;

use super::edge_lists::Span;
use super::{Corner, JumpGraph, Member, Successors, jump_points};
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::bits::{EAST, Flips, LiveGrid};
use crate::dynamic::work::{self, Work};
use crate::geometry::Direction;

/// What a repair did to a corner.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::dynamic) enum Event {
    /// It is new. Its number may be that of one that is gone.
    Added,
    Removed,
    /// Cells have changed within its reach.
    Affected,
}

impl JumpGraph {
    /// Notes cells that have opened or closed.
    #[inline]
    pub fn mark(&mut self, flips: Flips) {
        if !self.is_kept() {
            return;
        }
        let chunk = self.chunk_of(flips.first);
        if self.flipped[chunk] == Bounds::EMPTY {
            self.dirty_chunks.push(chunk as u32);
        }
        self.flipped[chunk].include(flips.bounds());
    }

    /// Repairs until the graph is current or the `allowance` is spent, and returns the work done.
    pub fn repair(
        &mut self,
        grid: &LiveGrid,
        allowance: Work,
        mut report: impl FnMut(Corner, Event),
    ) -> Work {
        let mut done = 0;
        while done < allowance
            && let Some(chunk) = self.dirty_chunks.pop()
        {
            let flipped = std::mem::replace(&mut self.flipped[chunk as usize], Bounds::EMPTY);
            // A cell decides whether its neighbours are corners.
            let [first, last] = flipped.corners();
            let (right, bottom) = (grid.bits.width() as i16 - 1, grid.bits.height() as i16 - 1);
            let first = Cell::new((first.x - 1).max(0), (first.y - 1).max(0));
            let last = Cell::new((last.x + 1).min(right), (last.y + 1).min(bottom));
            self.place_stops(grid, [first, last]);
            let mut changed = self.place_corners(grid, [first, last], &mut report);
            changed.include(flipped);
            done += work::DIRTY_CHUNK + self.forget(changed, &mut report);
        }
        done
    }

    fn place_stops(&mut self, grid: &LiveGrid, [first, last]: [Cell; 2]) {
        let [east, south, west, north] = &mut self.stops;
        let free = [0, 2, 4, 6].map(|number| grid.free(Direction::new(number)));
        for y in first.y..=last.y {
            east.copy_stops(free[0], Cell::new(first.x, y));
            west.copy_stops(free[2], Cell::new(last.x, y));
        }
        for x in first.x..=last.x {
            south.copy_stops(free[1], Cell::new(x, first.y));
            north.copy_stops(free[3], Cell::new(x, last.y));
        }
    }

    /// Returns a box round the corners that came or went.
    fn place_corners(
        &mut self,
        grid: &LiveGrid,
        [first, last]: [Cell; 2],
        report: &mut impl FnMut(Corner, Event),
    ) -> Bounds {
        let (mut changed, within) = (Bounds::EMPTY, (2 << (last.x - first.x)) - 1);
        for y in first.y..=last.y {
            // Bit 1 of a row stands for the first column.
            let row = |y| grid.free(EAST).cells_from(Cell::new(first.x - 1, y));
            let (here, first) = (row(y), Cell::new(first.x, y));
            let has_corner = |next: u64| next >> 1 & (here & !next | (here & !next) >> 2);
            let corners = here >> 1 & (has_corner(row(y - 1)) | has_corner(row(y + 1)));
            let cells = (corners ^ self.corner_cells.cells_from(first)) & within;
            for cell in (Flips { first, cells }).iter() {
                match self.corner(cell) {
                    None => report(self.add(cell), Event::Added),
                    Some(corner) => {
                        self.remove(corner);
                        report(corner, Event::Removed);
                    }
                }
                self.corner_cells.flip(cell);
                changed.include(Bounds::of(cell));
            }
        }
        changed
    }

    fn add(&mut self, cell: Cell) -> Corner {
        let corner = self.removed.pop().unwrap_or_else(|| {
            self.cells.push(cell);
            self.places.push(0);
            self.successors.extend([Successors { edges: Span::EMPTY, reach: Bounds::EMPTY }; 4]);
            self.cells.len() as Corner - 1
        });
        let (chunk, row_order) = (self.chunk_of(cell), self.row_order(cell));
        self.cells[corner as usize] = cell;
        self.places[corner as usize] = self.members[chunk].len() as u32;
        self.members[chunk].push(Member { corner, reach: Bounds::EMPTY });
        self.corner_at[row_order] = corner;
        corner
    }

    fn remove(&mut self, corner: Corner) {
        for jump_point in jump_points(corner as usize) {
            self.known -= u64::from(self.reach(jump_point).is_some());
            self.successors[jump_point as usize].reach = Bounds::EMPTY;
        }
        let (chunk, place) =
            (self.chunk_of(self.cells[corner as usize]), self.places[corner as usize]);
        self.members[chunk].swap_remove(place as usize);
        if let Some(moved) = self.members[chunk].get(place as usize) {
            self.places[moved.corner as usize] = place;
        }
        self.removed.push(corner);
    }

    /// Descends through the boxes of rows, chunks and corners to the lists that a change may alter.
    fn forget(&mut self, changed: Bounds, report: &mut impl FnMut(Corner, Event)) -> Work {
        let (mut tests, mut forgotten) = (self.row_reach.len(), 0);
        let mut forget_at = |Member { corner, reach }: &mut Member| {
            if reach.overlaps(changed) {
                report(*corner, Event::Affected);
            }
            reach.refit(changed, jump_points(*corner as usize), |jump_point| {
                let reach = &mut self.successors[jump_point as usize].reach;
                let is_hit = reach.overlaps(changed);
                forgotten += u64::from(is_hit);
                *reach = std::hint::select_unpredictable(is_hit, Bounds::EMPTY, *reach);
                *reach
            })
        };
        let rows = self
            .chunk_reach
            .chunks_mut(self.chunks_across)
            .zip(self.members.chunks_mut(self.chunks_across));
        for (row_reach, (chunk_reaches, chunks)) in self.row_reach.iter_mut().zip(rows) {
            row_reach.refit(
                changed,
                chunk_reaches.iter_mut().zip(chunks),
                |(chunk_reach, members)| {
                    tests += 1 + if chunk_reach.overlaps(changed) { members.len() } else { 0 };
                    chunk_reach.refit(changed, members.iter_mut(), &mut forget_at)
                },
            );
        }
        (self.known, self.forgotten) = (self.known - forgotten, self.forgotten + forgotten);
        tests as Work * work::REACH_TEST
    }
}
