//! Subgoals for the entries whose point is a small index: under a byte for each cell, where
//! clearances take four.
//!
//! This is SF-Connect (Uras's dissertation, 5.3.5) with each clearance found by scanning bits, so
//! its graph is that of [`Subgoals`](crate::subgoals::Subgoals).

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::graph::{Graph, Side};
use framework::store::ensure;
use framework::workers::Workers;
use gppc::{Cell, GridMap};

use crate::base::{Base, Connections};
use crate::cell_set::Numbering;
use crate::geometry::{Direction, GridCost, Terrain, TurnedRows};
use crate::places::{read_cells, write_cells};

pub(crate) struct LeanSubgoals {
    terrain: Terrain,
    subgoals: Numbering,
    /// The free cells that are not subgoals.
    open: TurnedRows,
}

impl LeanSubgoals {
    fn numbered(terrain: Terrain, subgoals: Numbering) -> LeanSubgoals {
        let is_open = |cell| terrain.is_free(cell) && !subgoals.contains(cell);
        LeanSubgoals { open: TurnedRows::new(&terrain, is_open), terrain, subgoals }
    }

    /// Finds the subgoals, other than `from`, to which every order of the moves is legal and passes
    /// no subgoal.
    #[inline]
    fn explore<C: GridCost>(&self, from: Cell, found: &mut Connections<C>) {
        // Where the scans end: each at a subgoal or at a wall.
        let ends = &mut found.cells;
        ends.clear();
        let clearances = [0, 2, 4, 6].map(Direction::new).map(|way| {
            let rows = self.open.facing(way);
            let clearance = rows.run(rows.position(from));
            ends.push(way.step(from, clearance as i16 + 1));
            clearance
        });
        for way in Direction::members(self.terrain.moves(from) & Direction::DIAGONALS) {
            let sides = [way.turned(-1), way.turned(1)];
            let rows = sides.map(|side| self.open.facing(side));
            let steps = rows.map(|rows| rows.step(way));
            let mut positions = rows.map(|rows| rows.position(from));
            // Each scan keeps the later ones out of the shadow of whatever ends it.
            let mut limits = sides.map(|side| clearances[side.number() / 2]);
            let (mut at, mut goes_on) = (from, true);
            while goes_on {
                at = way.step(at, 1);
                positions = [0, 1].map(|i| positions[i].wrapping_add_signed(steps[i]));
                if !rows[0].contains(positions[0]) {
                    ends.push(at);
                    break;
                }
                for i in [0, 1] {
                    let clearance = rows[i].run(positions[i]);
                    ends.push(sides[i].step(at, clearance as i16 + 1));
                    ends.truncate(ends.len() - usize::from(clearance >= limits[i]));
                    limits[i] = limits[i].min(clearance);
                    goes_on &= clearance != 0 || self.terrain.is_free(sides[i].step(at, 1));
                }
            }
        }
        let mut kept = 0;
        for i in 0..ends.len() {
            ends[kept] = ends[i];
            kept += usize::from(self.terrain.is_free(ends[i]));
        }
        ends.truncate(kept);
        found.arcs.clear();
        found.arcs.extend(ends.iter().map(|&end| self.subgoals.arc(from, end)));
    }
}

impl Base for LeanSubgoals {
    fn new(map: &GridMap) -> Self {
        let terrain = Terrain::new(map);
        let subgoals = Numbering::of(&terrain, |cell| terrain.corners(cell) != 0);
        LeanSubgoals::numbered(terrain, subgoals)
    }

    fn graph<C: GridCost>(&self) -> Graph<C> {
        let arcs = Workers::new(Connections::default).map(self.cells(), 1024, |found, &cell| {
            self.explore(cell, found);
            found.arcs.clone()
        });
        arcs.into_iter().collect()
    }

    fn renumbered(self, original: &[Vertex]) -> Self {
        LeanSubgoals { subgoals: self.subgoals.renumbered(&self.terrain, original), ..self }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_cells(self.cells(), out)
    }

    fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let terrain = Terrain::new(map);
        let cells = read_cells(&terrain, input)?;
        ensure(cells.iter().all(|&cell| terrain.corners(cell) != 0), "list of subgoals")?;
        let subgoals = Numbering::new(&terrain, cells);
        Ok(LeanSubgoals::numbered(terrain, subgoals))
    }

    fn rebuilt_bytes(&self) -> u64 {
        self.terrain.bytes() + self.subgoals.rebuilt_bytes() + self.open.bytes()
    }

    #[inline(always)]
    fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        &self.subgoals.cells
    }

    #[inline]
    fn connect<C: GridCost>(&self, _side: Side, end: Cell, found: &mut Connections<C>) {
        if !self.subgoals.contains(end) {
            return self.explore(end, found);
        }
        found.arcs.clear();
        found.arcs.push(self.subgoals.arc(end, end));
    }
}
