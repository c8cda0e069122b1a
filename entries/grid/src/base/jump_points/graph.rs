//! The jump-point graph, and JP-Connect (Uras's dissertation, 5.4.3).
//!
//! A vertex is a corner cell with the cardinal move that enters it. An arc is a diagonal-first path
//! that leaves its tail by one of that vertex's exits and passes no other jump point.

use std::io::{self, Read, Write};

use framework::contraction::Contraction;
use framework::effort::Effort;
use framework::graph::{Graph, OutArc, Side};
use framework::scratch_pool::ScratchPool;
use framework::sort;
use framework::store::{Store, ensure};
use framework::{NO_VERTEX, Vertex};
use gppc::{Cell, GridMap};

use super::contraction::contract_jump_points;
use super::{Jump, JumpTable, Jumper, exits, is_jump_point};
use crate::base::numbering::CellSet;
use crate::base::shortcuts::Refine;
use crate::base::vertices::{read_cells, write_cells, z_order};
use crate::base::{Base, Connections};
use crate::geometry::{BitGrid, Direction, GridCost};

pub(crate) struct JumpPoints {
    grid: BitGrid,
    cells: Vec<Cell>,
    /// The number of the direction that enters each vertex.
    arrivals: Vec<u8>,
    /// Its diagonal jumps lead back to the jump points from which that diagonal is an exit.
    table: JumpTable,
    pub(super) corners: CellSet,
    /// For each of `corners`, the vertex of each cardinal arrival, if it has one.
    vertices: Vec<[Vertex; 4]>,
}

impl JumpPoints {
    fn on_cells(grid: BitGrid, cells: Vec<Cell>, arrivals: Vec<u8>) -> JumpPoints {
        let table = JumpTable::with_diagonal_stops(&grid, |_, _, corners, direction| {
            corners & (direction.turned(2).bit() | direction.turned(-2).bit()) != 0
        });
        let corners = CellSet::new(&grid, &cells);
        let mut points = JumpPoints { grid, cells, arrivals, table, corners, vertices: vec![] };
        points.number();
        points
    }

    fn number(&mut self) {
        self.vertices = vec![[NO_VERTEX; 4]; self.corners.count()];
        for (vertex, (&cell, &arrival)) in (0..).zip(self.cells.iter().zip(&self.arrivals)) {
            self.vertices[self.corners.rank(cell)][usize::from(arrival / 2)] = vertex;
        }
    }

    #[inline(always)]
    fn arc<C: GridCost>(&self, from: Cell, to: Cell, arrival: Direction) -> OutArc<C> {
        let head = self.vertices[self.corners.rank(to)][arrival.number() / 2 % 4];
        OutArc { head, cost: C::octile(from, to) }
    }

    /// Adds the arcs of the paths that leave a cell by one of `directions`.
    #[inline]
    fn leave<C: GridCost>(&self, from: Cell, directions: u8, arcs: &mut Vec<OutArc<C>>) {
        self.successors(from, directions, from, |to, arrival| {
            arcs.push(self.arc(from, to, arrival))
        });
    }

    /// Adds the jump points that lead to `goal`, by following their paths backwards: along a
    /// cardinal line from the goal, and from each of its cells along the diagonals beside it.
    #[inline]
    fn arrive<C: GridCost>(&self, goal: Cell, arcs: &mut Vec<OutArc<C>>) {
        let mut add = |cell: Cell, back: Direction| {
            let corners = self.grid.corners(cell);
            let leaves = |&arrival: &Direction| {
                is_jump_point(arrival, corners)
                    && exits(arrival, corners) & back.turned(4).bit() != 0
            };
            let arrivals = Direction::members(Direction::CARDINALS).filter(leaves);
            arcs.extend(arrivals.map(|arrival| self.arc(goal, cell, arrival)));
            is_jump_point(back.turned(4), corners)
        };
        for back in Direction::members(Direction::DIAGONALS) {
            self.table.stops(goal, back, |cell| _ = add(cell, back));
        }
        for back in Direction::members(Direction::CARDINALS) {
            let mut at = back.step(goal, 1);
            while self.grid.is_free(at) {
                for diagonal in [back.turned(-1), back.turned(1)] {
                    self.table.stops(at, diagonal, |cell| _ = add(cell, diagonal));
                }
                if self.corners.contains(at) && add(at, back) {
                    break;
                }
                at = back.step(at, 1);
            }
        }
    }
}

impl Jumper for JumpPoints {
    #[inline(always)]
    fn straight(&self, from: Cell, cardinal: Direction) -> Jump {
        self.table.jump(from, cardinal)
    }

    #[inline(always)]
    fn sweep(
        &self,
        from: Cell,
        direction: Direction,
        mut found: impl FnMut(Cell, Direction),
    ) -> i16 {
        let moves = self.table.stops(from, direction, |_| {});
        (1..=moves).for_each(|i| self.table.branch(direction.step(from, i), direction, &mut found));
        moves
    }
}

impl Base for JumpPoints {
    const DIRECTED: bool = true;

    /// The jump points of one cell have numbers in a row.
    fn new(map: &GridMap) -> Self {
        let grid = BitGrid::new(map);
        let mut points: Vec<(Cell, u8)> = jump_points(&grid).collect();
        sort::by_key(&mut points, |&(cell, _)| z_order(cell).into());
        let (cells, arrivals) = points.into_iter().unzip();
        JumpPoints::on_cells(grid, cells, arrivals)
    }

    fn graph<C: GridCost>(&self) -> io::Result<Graph<C>> {
        let points = Vec::from_iter(self.cells.iter().zip(&self.arrivals));
        let arcs = ScratchPool::new(|| ()).map(&points, 1024, |(), &(&cell, &arrival)| {
            let directions = exits(Direction::new(arrival.into()), self.grid.corners(cell));
            let mut arcs = Vec::new();
            self.leave(cell, directions, &mut arcs);
            arcs
        });
        Ok(arcs.into_iter().collect())
    }

    fn renumbered(mut self, original: &[Vertex]) -> Self {
        self.cells = original.iter().map(|&old| self.cells[old as usize]).collect();
        self.arrivals = original.iter().map(|&old| self.arrivals[old as usize]).collect();
        self.number();
        self
    }

    fn contracted<C: GridCost>(
        map: &GridMap,
        refine: Refine,
        _effort: &Effort,
    ) -> io::Result<(Self, Contraction<C>)> {
        contract_jump_points(map, refine)
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_cells(&self.cells, out)?;
        self.arrivals.write(out)
    }

    fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let grid = BitGrid::new(map);
        let (cells, arrivals) = (read_cells(&grid, input)?, Vec::<u8>::read(input)?);
        let mut stored: Vec<_> = cells.iter().copied().zip(arrivals.iter().copied()).collect();
        stored.sort_unstable_by_key(|&(cell, arrival)| (cell.y, cell.x, arrival));
        let are_all = cells.len() == arrivals.len() && jump_points(&grid).eq(stored);
        ensure(are_all, "list of jump points")?;
        Ok(JumpPoints::on_cells(grid, cells, arrivals))
    }

    fn rebuilt_bytes(&self) -> u64 {
        let numbering = self.corners.bytes() + size_of_val(&self.vertices[..]) as u64;
        self.grid.bytes() + self.table.bytes() + numbering
    }

    #[inline(always)]
    fn grid(&self) -> &BitGrid {
        &self.grid
    }

    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline]
    fn connect<C: GridCost>(&self, side: Side, end: Cell, found: &mut Connections<C>) {
        found.arcs.clear();
        match side {
            Side::Forward => self.leave(end, u8::MAX, &mut found.arcs),
            Side::Backward => self.arrive(end, &mut found.arcs),
        }
    }
}

/// Each jump point's cell and the number of its arrival, row by row.
fn jump_points(grid: &BitGrid) -> impl Iterator<Item = (Cell, u8)> {
    grid.cells().flat_map(|cell| {
        let corners = grid.corners(cell);
        Direction::members(if corners == 0 { 0 } else { Direction::CARDINALS })
            .filter(move |&arrival| is_jump_point(arrival, corners))
            .map(move |arrival| (cell, arrival.number() as u8))
    })
}
