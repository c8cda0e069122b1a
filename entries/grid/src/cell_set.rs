//! From a cell to its number among a set of cells, in a bit and a half for each cell of the map.

use bitvec::prelude::{BitVec, Lsb0};
use framework::Vertex;
use framework::graph::Arc;
use gppc::Cell;

use crate::geometry::{GridCost, Terrain};
use crate::places::z_order;

/// Numbers its members row by row.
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

/// Cells as the vertices of a graph: the cell of each vertex, and the vertex of each cell.
pub(crate) struct Numbering {
    pub cells: Vec<Cell>,
    set: CellSet,
    /// The vertex of each member of `set`.
    vertices: Vec<Vertex>,
}

impl Numbering {
    pub fn new(terrain: &Terrain, cells: Vec<Cell>) -> Numbering {
        let set = CellSet::new(terrain, &cells);
        let mut vertices = vec![0; set.len()];
        (0..).zip(&cells).for_each(|(vertex, &cell)| vertices[set.rank(cell)] = vertex);
        Numbering { cells, set, vertices }
    }

    /// Numbers the cells that pass a test, so that neighbours are near in memory.
    pub fn of(terrain: &Terrain, is_vertex: impl Fn(Cell) -> bool) -> Numbering {
        let mut cells: Vec<Cell> = terrain.cells().filter(|&cell| is_vertex(cell)).collect();
        cells.sort_by_cached_key(|&cell| z_order(cell));
        Numbering::new(terrain, cells)
    }

    /// The same cells, where vertex `v` is the old `original[v]`.
    pub fn renumbered(&self, terrain: &Terrain, original: &[Vertex]) -> Numbering {
        Numbering::new(terrain, original.iter().map(|&old| self.cells[old as usize]).collect())
    }

    /// The bytes of all but the list of cells.
    pub fn rebuilt_bytes(&self) -> u64 {
        self.set.bytes() + size_of_val(&self.vertices[..]) as u64
    }

    #[inline(always)]
    pub fn contains(&self, cell: Cell) -> bool {
        self.set.contains(cell)
    }

    /// The freespace arc from any cell to that of a vertex.
    #[inline(always)]
    pub fn arc<C: GridCost>(&self, from: Cell, to: Cell) -> Arc<C> {
        Arc { head: self.vertices[self.set.rank(to)], cost: C::octile(from, to) }
    }
}
