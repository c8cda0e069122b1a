//! A few cells of each 8×8 tile stand for the others. An open tile has one.
//!
//! The diagonal-first path from a cell's anchor to the cell is legal.

use std::io::{self, Read, Write};

use framework::bits::set_bits;
use framework::progress;
use framework::scratch_pool::ScratchPool;
use framework::store::{Store, ensure};
use gppc::{Cell, GridMap};

use crate::base::vertices::{read_cells, write_cells};
use crate::geometry::BitGrid;
use crate::geometry::tiles::{
    CELLS, SIDE, bit_of, cell_at, corner_of, free_cells, tile_of, tiles_of,
};

const TILES_PER_BATCH: usize = 256;

pub(super) struct Anchors {
    /// Tile by tile.
    pub cells: Vec<Cell>,
    /// For each tile its first anchor, and for each of its cells how far after that the cell's is.
    firsts: Vec<u32>,
    choices: Vec<[u8; CELLS]>,
    across: usize,
}

impl Anchors {
    pub fn new(map: &GridMap, grid: &BitGrid) -> io::Result<Anchors> {
        let [across, down] = tiles_of(grid);
        progress::stage("choosing anchors", across * down)?;
        let corners = Vec::from_iter((0..across * down).map(|tile| corner_of(tile, across)));
        let cover = |(): &mut (), &corner: &Cell| cover(grid, corner, free_cells(map, corner));
        let covers = ScratchPool::new(|| ()).map_steps(&corners, TILES_PER_BATCH, cover)?;
        let mut anchors =
            Anchors { cells: Vec::new(), firsts: Vec::new(), choices: Vec::new(), across };
        for (cells, choices) in covers {
            anchors.firsts.push(anchors.cells.len() as u32);
            anchors.cells.extend(cells);
            anchors.choices.push(choices);
        }
        Ok(anchors)
    }

    /// The number of a free cell's anchor.
    #[inline(always)]
    pub fn of(&self, cell: Cell) -> usize {
        let tile = tile_of(cell, self.across);
        self.firsts[tile] as usize + usize::from(self.choices[tile][bit_of(cell)])
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_cells(&self.cells, out)?;
        self.firsts.write(out)?;
        self.choices.write(out)
    }

    pub fn read(grid: &BitGrid, input: &mut dyn Read) -> io::Result<Anchors> {
        let ([across, down], cells) = (tiles_of(grid), read_cells(grid, input)?);
        let anchors =
            Anchors { cells, firsts: Vec::read(input)?, choices: Vec::read(input)?, across };
        let has_anchor = |cell| !grid.is_free(cell) || anchors.of(cell) < anchors.cells.len();
        let has_tiles = [anchors.firsts.len(), anchors.choices.len()] == [across * down; 2];
        ensure(has_tiles && grid.cells().all(has_anchor), "anchors")?;
        Ok(anchors)
    }
}

/// The anchors of one tile, and each cell's. Each is the most central cell that has none so far.
fn cover(grid: &BitGrid, corner: Cell, mut left: u64) -> (Vec<Cell>, [u8; CELLS]) {
    let (mut anchors, mut choices) = (Vec::new(), [0; CELLS]);
    if left == u64::MAX {
        return (vec![cell_at(corner, (SIDE + 1) * SIDE / 2)], choices);
    }
    while left != 0 {
        let count = left.count_ones() as usize;
        let [x, y] = set_bits(left).fold([0; 2], |[x, y], bit| [x + bit % SIDE, y + bit / SIDE]);
        let off_centre = |&bit: &usize| {
            (bit % SIDE * count).abs_diff(x).pow(2) + (bit / SIDE * count).abs_diff(y).pow(2)
        };
        let anchor = cell_at(corner, set_bits(left).min_by_key(off_centre).unwrap_or_default());
        for bit in set_bits(left) {
            if grid.is_diagonal_first_clear(anchor, cell_at(corner, bit)) {
                (choices[bit], left) = (anchors.len() as u8, left ^ 1 << bit);
            }
        }
        anchors.push(anchor);
    }
    (anchors, choices)
}
