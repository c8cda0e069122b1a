//! A game's use of the library: find a path on a grid in memory, and walk it cell by cell.
//!
//! ```sh
//! cargo run --example embed
//! ```

use subgoal::{GridMap, Planner};

const LEVEL: [&str; 5] = [
    "......@.........",
    "......@...@@@@..",
    "..@...@......@..",
    "..@...@@@@...@..",
    "..@..........@..",
];

fn main() -> subgoal::Result<()> {
    let mut finder = Planner::new(GridMap::from_rows(&LEVEL)?)?.finder();
    let Some(path) = finder.path((0, 4), (15, 4))? else {
        println!("there is no way through");
        return Ok(());
    };
    let mut picture = LEVEL.map(|row| row.chars().collect::<Vec<_>>());
    for cell in path.cells() {
        picture[cell.y as usize][cell.x as usize] = '*';
    }
    for row in picture {
        println!("{}", String::from_iter(row));
    }
    println!("length {:.2}, with {} turns", path.length(), path.points().len() - 2);
    Ok(())
}
