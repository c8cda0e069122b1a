//! An entry of your own, as a competition binary: Dijkstra's algorithm on the cells.
//!
//! ```sh
//! cargo build --release --example own_entry
//! subgoal run maps/ --entry exec:target/release/examples/own_entry --entry astar
//! subgoal submit exec:target/release/examples/own_entry --out my-submission
//! ```

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::io::{Read, Write};
use std::process::ExitCode;

use subgoal::gppc::{AnyEntry, Classic, Entry, Guarantee, Progress, startkit};
use subgoal::{Cell, GridMap, Result};

/// Whole costs compare exactly. Their ratio is within 1e-12 of √2.
const CARDINAL: u64 = 1_136_689;
const DIAGONAL: u64 = 1_607_521;
const MOVES: [(i16, i16); 8] =
    [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)];

struct Dijkstra;

#[derive(Default)]
struct Search {
    /// The cost of reaching a cell, the cell, and the one before it.
    open: BinaryHeap<Reverse<(u64, Cell, Cell)>>,
    parents: HashMap<Cell, Cell>,
}

impl Entry for Dijkstra {
    type Track = Classic;
    type Index = GridMap;
    type Search = Search;

    fn guarantee(&self) -> Guarantee {
        Guarantee::Optimal
    }

    /// Whatever is written here comes back, checksummed, in `prepare_for_search`.
    fn preprocess_map(&self, _map: &GridMap, _index: &mut dyn Write) -> Result<()> {
        Ok(())
    }

    fn prepare_for_search(&self, map: &GridMap, _index: &mut dyn Read) -> Result<GridMap> {
        Ok(map.clone())
    }

    fn new_search(&self, _map: &GridMap) -> Search {
        Search::default()
    }

    fn get_path(
        &self,
        map: &GridMap,
        Search { open, parents }: &mut Search,
        start: Cell,
        goal: Cell,
        path: &mut Vec<Cell>,
    ) -> Progress {
        open.clear();
        parents.clear();
        open.push(Reverse((0, start, start)));
        while let Some(Reverse((cost, cell, parent))) = open.pop() {
            if parents.contains_key(&cell) {
                continue;
            }
            parents.insert(cell, parent);
            if cell == goal {
                break;
            }
            let is_free = |dx, dy| map.is_free(i32::from(cell.x + dx), i32::from(cell.y + dy));
            for (dx, dy) in MOVES {
                if is_free(dx, dy) && is_free(dx, 0) && is_free(0, dy) {
                    let step = if dx == 0 || dy == 0 { CARDINAL } else { DIAGONAL };
                    open.push(Reverse((cost + step, Cell::new(cell.x + dx, cell.y + dy), cell)));
                }
            }
        }
        if start != goal && parents.contains_key(&goal) {
            let back = |cell: &Cell| (*cell != start).then(|| parents[cell]);
            path.extend(std::iter::successors(Some(goal), back));
            path.reverse();
        }
        Progress::Done
    }
}

fn main() -> ExitCode {
    startkit::main(&AnyEntry::new("dijkstra", Dijkstra), std::env::args_os().skip(1))
}
