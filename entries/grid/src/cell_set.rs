//! A set of cells that numbers its members row by row, in a bit and a half for each cell of the map.

use bitvec::prelude::{BitVec, Lsb0};
use gppc::Cell;

use crate::geometry::Terrain;

pub(crate) struct CellSet {
    width: usize,
    members: BitVec<u64, Lsb0>,
    /// How many members come before each word.
    earlier: Vec<u32>,
    len: usize,
}

impl CellSet {
    /// The `cells` are on the map, in any order, and may repeat.
    pub fn new(terrain: &Terrain, cells: &[Cell]) -> CellSet {
        let members = BitVec::repeat(false, terrain.width() * terrain.height());
        let mut set = CellSet { width: terrain.width(), members, earlier: Vec::new(), len: 0 };
        for &cell in cells {
            let position = set.position(cell);
            set.members.set(position, true);
        }
        for word in set.members.as_raw_slice() {
            set.earlier.push(set.len as u32);
            set.len += word.count_ones() as usize;
        }
        set
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> u64 {
        (size_of_val(self.members.as_raw_slice()) + size_of_val(&self.earlier[..])) as u64
    }

    /// Whether a cell of the map is a member.
    #[inline(always)]
    pub fn contains(&self, cell: Cell) -> bool {
        let position = self.position(cell);
        self.members.as_raw_slice()[position / 64] >> (position % 64) & 1 == 1
    }

    /// The number of a member.
    #[inline(always)]
    pub fn rank(&self, cell: Cell) -> usize {
        let position = self.position(cell);
        let before = self.members.as_raw_slice()[position / 64] & ((1 << (position % 64)) - 1);
        (self.earlier[position / 64] + before.count_ones()) as usize
    }

    #[inline(always)]
    fn position(&self, cell: Cell) -> usize {
        cell.y as usize * self.width + cell.x as usize
    }
}
