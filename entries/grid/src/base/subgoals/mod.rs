//! Subgoals: the free cells at convex corners of obstacles.
//!
//! Between any two cells, either every order of the freespace moves is legal, or a shortest path
//! runs through subgoals with that holding for each leg (Uras's dissertation, Theorem 5.6).

mod clearances;
mod lean;

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::bits::set_bits;
use framework::graph::{Graph, OutArc, Side};
use framework::progress;
use framework::scratch_pool::ScratchPool;
use framework::sort;
use framework::store::ensure;
use gppc::{Cell, GridMap};

use self::clearances::Clearances;
pub(crate) use self::lean::LeanSubgoals;
use crate::base::numbering::CellSet;
use crate::base::vertices::{read_cells, stored_bytes_of_cells, write_cells, z_order};
use crate::base::{Base, Connections, Undirected};
use crate::geometry::{BitGrid, Direction, GridCost};

/// The subgoals of a map, and the tables that connect a cell to them.
pub(crate) struct Subgoals {
    pub grid: BitGrid,
    /// The cell of each vertex.
    pub cells: Vec<Cell>,
    clearances: Clearances,
}

impl Subgoals {
    /// What is stored, and what is rebuilt.
    pub fn index_bytes(&self) -> u64 {
        stored_bytes_of_cells(&self.cells) + self.rebuilt_bytes()
    }

    /// Starts to load what connecting a cell reads first.
    #[inline(always)]
    pub fn prefetch(&self, cell: Cell) {
        for diagonal in Direction::members(Direction::DIAGONALS) {
            self.clearances.prefetch(cell, diagonal, 1);
        }
    }

    /// See [`Clearances::most_moves`].
    #[inline]
    pub fn clearances(&self, cell: Cell) -> [u16; 4] {
        self.clearances.most_moves(cell)
    }

    /// Tells `reach` of the cells that connect to a subgoal: see [`Clearances::explore`].
    pub fn explore(
        &self,
        vertex: Vertex,
        found: &mut Vec<Cell>,
        reach: impl FnMut(Cell, Direction, u32),
    ) {
        self.clearances.explore(self.cell(vertex), found, reach);
    }

    #[inline(always)]
    fn look_up<C: GridCost>(&self, from: Cell, found: &mut Connections<C>) {
        found.arcs.clear();
        found.arcs.extend(found.cells.iter().map(|&cell| OutArc {
            head: self.clearances.vertex(cell).unwrap_or_default(),
            cost: C::octile(from, cell),
        }));
    }

    fn on_cells(grid: BitGrid, cells: Vec<Cell>) -> Subgoals {
        Subgoals { clearances: Clearances::new(&grid, &cells), grid, cells }
    }
}

impl Undirected for Subgoals {}

impl Base for Subgoals {
    /// Finds the subgoals, and numbers them so that neighbours are near in memory.
    fn new(map: &GridMap) -> Subgoals {
        let members = |(first, word): (Cell, u64)| {
            set_bits(word).map(move |bit| Cell::new(first.x + bit as i16, first.y))
        };
        let mut cells: Vec<Cell> = subgoal_words(map).flat_map(members).collect();
        sort::by_key(&mut cells, |&cell| z_order(cell).into());
        Subgoals::on_cells(BitGrid::new(map), cells)
    }

    /// The subgoal graph, in time linear in the size of the map (Theorem 5.10).
    fn graph<C: GridCost>(&self) -> io::Result<Graph<C>> {
        progress::stage("connecting subgoals", self.cells.len())?;
        let arcs =
            ScratchPool::new(Connections::default).map_steps(&self.cells, 1024, |found, &cell| {
                self.clearances.connect(cell, &mut found.cells);
                self.look_up(cell, found);
                found.arcs.clone()
            });
        Ok(arcs?.into_iter().collect())
    }

    /// The same subgoals, where vertex `v` is the old `original[v]`.
    fn renumbered(self, original: &[Vertex]) -> Subgoals {
        let cells = original.iter().map(|&old| self.cell(old)).collect();
        drop(self.clearances);
        Subgoals::on_cells(self.grid, cells)
    }

    /// Stores the cells alone: the rest is rebuilt faster than it is read.
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_cells(&self.cells, out)
    }

    fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Subgoals> {
        let grid = BitGrid::new(map);
        let cells = read_subgoals(map, &grid, input)?;
        Ok(Subgoals::on_cells(grid, cells))
    }

    fn rebuilt_bytes(&self) -> u64 {
        self.grid.bytes() + self.clearances.bytes()
    }

    #[inline(always)]
    fn grid(&self) -> &BitGrid {
        &self.grid
    }

    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// Finds the subgoals at which a shortest path from `from` can first meet one: itself, or else
    /// those to which every order of the moves is legal and passes no other.
    #[inline]
    fn connect<C: GridCost>(&self, _side: Side, from: Cell, found: &mut Connections<C>) {
        match self.clearances.vertex(from) {
            None => self.clearances.connect(from, &mut found.cells),
            Some(_) => {
                found.cells.clear();
                found.cells.push(from);
            }
        }
        self.look_up(from, found);
    }
}

/// Reads the subgoals in their stored order, and checks that they are all those of the map, once
/// each. Connecting relies on meeting a subgoal at every corner.
fn read_subgoals(map: &GridMap, grid: &BitGrid, input: &mut dyn Read) -> io::Result<Vec<Cell>> {
    let cells = read_cells(grid, input)?;
    let are_all = cells.iter().all(|&cell| grid.corners(cell) != 0)
        && CellSet::new(grid, &cells).count() == cells.len()
        && count_subgoals(map) == cells.len();
    ensure(are_all, "list of subgoals")?;
    Ok(cells)
}

pub(crate) fn count_subgoals(map: &GridMap) -> usize {
    subgoal_words(map).map(|(_, word)| word.count_ones() as usize).sum()
}

/// The subgoals as bits, 64 cells of a row at a time, each word with its first cell.
fn subgoal_words(map: &GridMap) -> impl Iterator<Item = (Cell, u64)> {
    let word = |(x, y): (usize, usize)| {
        let free = |dx: isize, dy: isize| match x.checked_add_signed(dx) {
            Some(x) => map.row_word(x, y.wrapping_add_signed(dy)),
            None => map.row_word(0, y.wrapping_add_signed(dy)) << 1,
        };
        let corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
            .map(|(dx, dy)| free(dx, 0) & free(0, dy) & !free(dx, dy));
        let corners = corners.into_iter().fold(0, |any, corner| any | corner);
        (Cell::new(x as i16, y as i16), free(0, 0) & corners)
    };
    let row = |y| (0..map.width()).step_by(64).map(move |x| (x, y));
    (0..map.height()).flat_map(row).map(word)
}
