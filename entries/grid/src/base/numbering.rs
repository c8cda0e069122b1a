//! From a cell to its number among a set of cells, in a bit and a half for each cell of the map.

use framework::Vertex;
use framework::graph::OutArc;
use framework::sort;
use framework::vertex_set::RankedSet;
use gppc::Cell;

use crate::base::vertices::{row_order, z_order};
use crate::geometry::{BitGrid, GridCost};

/// Numbers its members row by row.
pub(crate) struct CellSet {
    width: u32,
    members: RankedSet,
}

impl CellSet {
    /// The `cells` are on the map, in any order, and may repeat.
    pub fn new(grid: &BitGrid, cells: &[Cell]) -> CellSet {
        let (width, all) = (grid.width() as u32, grid.width() * grid.height());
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
    pub fn new(grid: &BitGrid, cells: Vec<Cell>) -> Numbering {
        let set = CellSet::new(grid, &cells);
        let mut vertices = vec![0; set.count()];
        (0..).zip(&cells).for_each(|(vertex, &cell)| vertices[set.rank(cell)] = vertex);
        Numbering { cells, set, vertices }
    }

    /// Numbers the cells that pass a test, so that neighbours are near in memory.
    pub fn of(grid: &BitGrid, is_vertex: impl Fn(Cell) -> bool) -> Numbering {
        let mut cells: Vec<Cell> = grid.cells().filter(|&cell| is_vertex(cell)).collect();
        sort::by_key(&mut cells, |&cell| z_order(cell).into());
        Numbering::new(grid, cells)
    }

    /// The same cells, where vertex `v` is the old `original[v]`.
    pub fn renumbered(&self, grid: &BitGrid, original: &[Vertex]) -> Numbering {
        Numbering::new(grid, original.iter().map(|&old| self.cells[old as usize]).collect())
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
    pub fn arc<C: GridCost>(&self, from: Cell, to: Cell) -> OutArc<C> {
        OutArc { head: self.vertices[self.set.rank(to)], cost: C::octile(from, to) }
    }
}
