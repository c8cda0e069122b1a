//! The grid itself as a base: every free cell is a vertex, so a query needs no connecting.

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::graph::{Arc, Graph, Side};
use framework::store::ensure;
use gppc::{Cell, GridMap};

use crate::base::Base;
use crate::cell_set::CellSet;
use crate::geometry::{Direction, GridCost, Terrain};
use crate::places::{read_cells, write_cells, z_order};
use crate::subgoals::Connections;

pub(crate) struct Cells {
    terrain: Terrain,
    cells: Vec<Cell>,
    free: CellSet,
    /// The vertex of each of `free`.
    vertices: Vec<Vertex>,
}

impl Cells {
    fn in_order(terrain: Terrain, cells: Vec<Cell>) -> Cells {
        let free = CellSet::new(&terrain, &cells);
        let mut vertices = vec![0; free.len()];
        (0..).zip(&cells).for_each(|(vertex, &cell)| vertices[free.rank(cell)] = vertex);
        Cells { terrain, cells, free, vertices }
    }

    #[inline(always)]
    fn arc<C: GridCost>(&self, from: Cell, to: Cell) -> Arc<C> {
        Arc { head: self.vertices[self.free.rank(to)], cost: C::octile(from, to) }
    }
}

impl Base for Cells {
    fn new(map: &GridMap) -> Self {
        let terrain = Terrain::new(map);
        let mut cells: Vec<Cell> = terrain.cells().filter(|&cell| terrain.is_free(cell)).collect();
        cells.sort_by_cached_key(|&cell| z_order(cell));
        Cells::in_order(terrain, cells)
    }

    fn graph<C: GridCost>(&self) -> Graph<C> {
        let arcs = |&cell: &Cell| {
            let ways = Direction::members(self.terrain.moves(cell));
            ways.map(move |way| self.arc(cell, way.step(cell, 1)))
        };
        self.cells.iter().map(arcs).collect()
    }

    fn renumbered(self, original: &[Vertex]) -> Self {
        let cells = original.iter().map(|&old| self.cell(old)).collect();
        Cells::in_order(self.terrain, cells)
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_cells(&self.cells, out)
    }

    fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let terrain = Terrain::new(map);
        let cells = read_cells(&terrain, input)?;
        let free = terrain.cells().filter(|&cell| terrain.is_free(cell)).count();
        let base = Cells::in_order(terrain, cells);
        ensure(base.free.len() == free, "list of cells")?;
        Ok(base)
    }

    fn rebuilt_bytes(&self) -> u64 {
        self.terrain.bytes() + self.free.bytes() + size_of_val(&self.vertices[..]) as u64
    }

    #[inline(always)]
    fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline(always)]
    fn is_direct(&self, [start, goal]: [Cell; 2]) -> bool {
        start == goal
    }

    #[inline(always)]
    fn connect<C: GridCost>(&self, _side: Side, end: Cell, found: &mut Connections<C>) {
        found.arcs.clear();
        found.arcs.push(self.arc(end, end));
    }
}
