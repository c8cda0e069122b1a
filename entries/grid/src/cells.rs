//! The grid itself as a base: every free cell is a vertex, so a query needs no connecting.

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::graph::{Graph, Side};
use framework::store::ensure;
use gppc::{Cell, GridMap};

use crate::base::{Base, Connections};
use crate::cell_set::Numbering;
use crate::geometry::{Direction, GridCost, Terrain};
use crate::places::{read_cells, write_cells};

pub(crate) struct Cells {
    terrain: Terrain,
    free: Numbering,
}

impl Base for Cells {
    fn new(map: &GridMap) -> Self {
        let terrain = Terrain::new(map);
        Cells { free: Numbering::of(&terrain, |cell| terrain.is_free(cell)), terrain }
    }

    fn graph<C: GridCost>(&self) -> Graph<C> {
        let arcs = |&cell: &Cell| {
            let ways = Direction::members(self.terrain.moves(cell));
            ways.map(move |way| self.free.arc(cell, way.step(cell, 1)))
        };
        self.cells().iter().map(arcs).collect()
    }

    fn renumbered(self, original: &[Vertex]) -> Self {
        Cells { free: self.free.renumbered(&self.terrain, original), ..self }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_cells(self.cells(), out)
    }

    fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let terrain = Terrain::new(map);
        let free = Numbering::new(&terrain, read_cells(&terrain, input)?);
        ensure(
            terrain.cells().all(|cell| free.contains(cell) == terrain.is_free(cell)),
            "list of cells",
        )?;
        Ok(Cells { terrain, free })
    }

    fn rebuilt_bytes(&self) -> u64 {
        self.terrain.bytes() + self.free.rebuilt_bytes()
    }

    #[inline(always)]
    fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        &self.free.cells
    }

    #[inline(always)]
    fn is_direct(&self, [start, goal]: [Cell; 2]) -> bool {
        start == goal
    }

    #[inline(always)]
    fn connect<C: GridCost>(&self, _side: Side, end: Cell, found: &mut Connections<C>) {
        found.arcs.clear();
        found.arcs.push(self.free.arc(end, end));
    }
}
