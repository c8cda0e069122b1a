//! Seeded maps, and scenarios with exact lengths.
//!
//! The same seed gives the same bytes on every platform and for any number of threads.

mod changes;
mod dice;
mod maps;
mod queries;

use std::fmt;

pub use changes::{ChangeRate, changing_scenario};
pub use queries::scenario;

use dice::Dice;
use gppc::{Error, GridMap, Result};

/// A family of maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Corridors with one route between any two places.
    Maze,
    /// Square rooms, all connected, with a door in most walls.
    Rooms,
    /// Cells blocked independently of each other.
    Random,
    /// Irregular caverns, not all connected.
    Caves,
}

impl Kind {
    /// Every kind.
    pub const ALL: &'static [Kind] = &[Kind::Maze, Kind::Rooms, Kind::Random, Kind::Caves];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Maze => "maze",
            Kind::Rooms => "rooms",
            Kind::Random => "random",
            Kind::Caves => "caves",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// All that decides a generated map.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recipe {
    /// The family of maps.
    pub kind: Kind,
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// Chooses among the maps of that kind and size.
    pub seed: u64,
    /// The width in cells of a corridor (4 by default), a room (16), a random obstacle (1) or a
    /// cave's features (24).
    pub scale: Option<usize>,
    /// The share that is blocked: of a random map (0.25 by default), of caves (0.4), or of the
    /// doors that rooms could do without (0.4). A maze has none.
    pub density: Option<f64>,
}

impl Recipe {
    /// A recipe with the kind's default scale and density.
    pub fn new(kind: Kind, width: usize, height: usize, seed: u64) -> Recipe {
        Recipe { kind, width, height, seed, scale: None, density: None }
    }

    /// Makes the map.
    pub fn map(&self) -> Result<GridMap> {
        self.check()?;
        let (size, dice) = ((self.width, self.height), &mut Dice::new(self.seed, 0));
        let scale = |default| self.scale.unwrap_or(default);
        let density = |default| self.density.unwrap_or(default);
        match self.kind {
            Kind::Maze => maps::maze(size, scale(4), dice),
            Kind::Rooms => maps::rooms(size, scale(16), density(0.4), dice),
            Kind::Random => maps::random(size, scale(1), density(0.25), dice),
            Kind::Caves => maps::caves(size, scale(24), density(0.4), dice),
        }
    }

    fn check(&self) -> Result<()> {
        GridMap::check_size(self.width, self.height)?;
        Err(Error::Map(match (self.scale, self.density) {
            (Some(scale), _) if !(1..=GridMap::MAX_SIDE).contains(&scale) => {
                format!("the scale is {scale}, but must be from 1 to {}", GridMap::MAX_SIDE)
            }
            (_, Some(_)) if self.kind == Kind::Maze => "a maze has no density".to_owned(),
            (_, Some(density)) if !(0.0..=1.0).contains(&density) => {
                format!("the density is {density}, but must be a share from 0 to 1")
            }
            _ => return Ok(()),
        }))
    }
}
