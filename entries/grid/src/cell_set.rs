//! From a cell to its number among a set of cells, in a bit and a half for each cell of the map.

use framework::Vertex;
use framework::graph::Arc;
use framework::marks::RankedSet;
use gppc::Cell;

use crate::geometry::{GridCost, Terrain};
use crate::places::{row_order, z_order};

/// Numbers its members row by row.
pub(crate) struct CellSet {
    width: u32,
    members: RankedSet,
}

impl CellSet {
    /// The `cells` are on the map, in any order, and may repeat.
    pub fn new(terrain: &Terrain, cells: &[Cell]) -> CellSet {
        let (width, all) = (terrain.width() as u32, terrain.width() * terrain.height());
        CellSet {
            width,
            members: RankedSet::new(all, cells.iter().map(|&cell| row_order(cell, width))),
        }
    }

    pub fn count(&self) -> usize {
        self.members.count()
    }

    pub fn bytes(&self) -> u64 {
        self.members.bytes()
    }

    /// Whether a cell of the map is a member.
    #[inline(always)]
    pub fn contains(&self, cell: Cell) -> bool {
        self.members.contains(row_order(cell, self.width))
    }

    /// The number of a member.
    #[inline(always)]
    pub fn rank(&self, cell: Cell) -> usize {
        self.members.members_before(row_order(cell, self.width)) as usize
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
        let mut vertices = vec![0; set.count()];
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
