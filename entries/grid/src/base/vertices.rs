//! Graphs whose vertices are cells: their order in memory, their storage, drawing and turns.

use std::io::{self, Read, Write};

use framework::Vertex;
use framework::contraction::Rules;
use framework::graph::OutArc;
use framework::store::{Store, ensure, stored_bytes};
use gppc::{Cell, Expansion, Inspection, Position};

use crate::geometry::{BitGrid, Direction, GridCost, diagonal_end};

/// A key that sorts cells so that near ones stay near.
pub(crate) fn z_order(cell: Cell) -> u32 {
    let spread =
        |value: i16| (0..15).map(|bit| (value as u32 >> bit & 1) << (2 * bit)).sum::<u32>();
    spread(cell.x) | spread(cell.y) << 1
}

/// The number of a cell among all those of a map, row by row.
#[inline(always)]
pub(crate) fn row_order(cell: Cell, width: u32) -> Vertex {
    cell.y as u32 * width + cell.x as u32
}

/// Undoes [`row_order`].
#[inline(always)]
pub(crate) fn in_row_order(number: Vertex, width: u32) -> Cell {
    Cell::new((number % width) as i16, (number / width) as i16)
}

/// A cell as one word, with the bytes that it has in a little-endian memory.
#[inline(always)]
pub(crate) fn pack_cell(cell: Cell) -> u32 {
    cell.x as u32 | (cell.y as u32) << 16
}

#[inline(always)]
pub(crate) fn unpack_cell(word: u32) -> Cell {
    Cell::new(word as i16, (word >> 16) as i16)
}

pub(crate) fn write_cells(cells: &[Cell], out: &mut dyn Write) -> io::Result<()> {
    packed(cells).write(out)
}

pub(crate) fn stored_bytes_of_cells(cells: &[Cell]) -> u64 {
    stored_bytes(&packed(cells))
}

fn packed(cells: &[Cell]) -> Vec<u32> {
    cells.iter().copied().map(pack_cell).collect()
}

/// Reads cells, and checks that they are free.
pub(crate) fn read_cells(grid: &BitGrid, input: &mut dyn Read) -> io::Result<Vec<Cell>> {
    let cells: Vec<Cell> = Vec::<u32>::read(input)?.into_iter().map(unpack_cell).collect();
    ensure(cells.iter().all(|&cell| grid.contains_free(cell)), "list of cells")?;
    Ok(cells)
}

/// Whether each edge costs the octile distance between its ends, and more than nothing. Then no
/// shortcut unpacks to more edges than its cost allows.
pub(crate) fn have_octile_costs<C: GridCost>(
    cells: &[Cell],
    mut edges: impl Iterator<Item = (Vertex, OutArc<C>)>,
) -> bool {
    edges.all(|(tail, arc)| {
        arc.cost != C::ZERO && arc.cost == C::octile(cells[tail as usize], cells[arc.head as usize])
    })
}

/// Where a drawing shows a cell.
pub(crate) fn centre(cell: Cell) -> Position {
    [f64::from(cell.x) + 0.5, f64::from(cell.y) + 0.5]
}

/// A cell for a search trace. Every base's arcs are legal with their diagonal moves first.
pub(crate) fn expansion(cell: Cell, parent: Option<Cell>) -> Expansion {
    let mut expansion = Expansion::new(centre(cell), parent.map(centre));
    let turn = parent.map(|parent| diagonal_end(parent, cell));
    expansion.bend = turn.filter(|&turn| turn != cell && Some(turn) != parent).map(centre);
    expansion
}

/// Describes a graph whose vertices are at `cells`. Each edge is given once.
pub(crate) fn describe_graph(
    inspection: &mut Inspection,
    cells: &[Cell],
    edges: impl Iterator<Item = [Vertex; 2]>,
) {
    describe_lines(inspection, cells, edges.map(|ends| ends.map(|vertex| cells[vertex as usize])));
}

/// [`describe_graph`], with each edge as the cells of its ends.
pub(crate) fn describe_lines(
    inspection: &mut Inspection,
    cells: &[Cell],
    edges: impl Iterator<Item = [Cell; 2]>,
) {
    inspection.add_graph(cells.iter().copied().map(centre), edges.map(|ends| ends.map(centre)));
}

/// Spares contraction the pairs of edges that make a turn which can be cut short.
///
/// Every order of the moves of each edge must be legal, as on cells and on subgoals.
pub(crate) struct TautTurns<'a> {
    cells: &'a [Cell],
    corners: Vec<u8>,
}

impl<'a> TautTurns<'a> {
    pub fn new(grid: &BitGrid, cells: &'a [Cell]) -> Self {
        TautTurns { cells, corners: cells.iter().map(|&cell| grid.corners(cell)).collect() }
    }
}

impl<C> Rules<C> for TautTurns<'_> {
    fn exits(&self, vertex: Vertex, neighbour: Vertex) -> u8 {
        Direction::moves_between(self.cells[vertex as usize], self.cells[neighbour as usize])
    }

    #[inline]
    fn conflicts(&self, vertex: Vertex, exits: u8) -> u8 {
        Direction::conflicts(exits, self.corners[vertex as usize])
    }
}
