//! Fast optimal path planning on grids, and a harness for the Grid-Based Path Planning Competition.
//!
//! A [`Planner`] holds a map and the index that an entry built for it. A [`Finder`] answers
//! queries on one thread.
//!
//! ```
//! use subgoal::{GridMap, Planner};
//!
//! let map = GridMap::from_rows(&["....", ".@@.", "...."])?;
//! let mut finder = Planner::new(map)?.finder();
//! let path = finder.path((0, 0), (3, 2))?.expect("the cells are connected");
//! assert_eq!(path.length(), 5.0);
//! assert_eq!(path.cells().count(), 6);
//! # Ok::<(), subgoal::Error>(())
//! ```
//!
//! The type of the map chooses the rules:
//!
//! | map | point | paths |
//! |---|---|---|
//! | [`GridMap`] | [`Cell`] | eight moves, with no cutting of corners |
//! | [`Terrain`] | [`Point`] | straight segments at any angle, on a grid or a mesh |
//! | [`LatticeMap`] | [`State`] | a vehicle's motion primitives |
//!
//! A [`DynamicPlanner`] is for a grid whose cells open and close.
//!
//! To write an entry of your own, or to read map and scenario files, see [`gppc`].
//!
//! # Features
//!
//! With `default-features = false` you get all the entries and nothing of the command line.
//!
//! | feature | adds |
//! |---|---|
//! | `cli` (default) | the `subgoal` command |
//! | `report` (default) | the runner, result folders and the report, in [`gppc`] |
//! | `robot-files` (default) | the readers of ROS maps, images, `.npy` arrays and Nav2 lattices |
//! | `c-api` | the functions of `subgoal.h`, for a static library |
//!
//! # Stability
//!
//! What these pages document keeps working in later releases, as do saved indexes. The crates
//! named `subgoal-*` are this one's parts, and may change in any release.

mod builder;
#[cfg(any(test, feature = "c-api"))]
mod c_api;
mod dynamic;
mod finder;
pub mod gppc;
mod listed;
mod map;
mod path;
mod planner;
mod planner_core;
mod vehicle;

pub use ::gppc::anyangle::{Mesh, Point, Terrain};
pub use ::gppc::lattice::{Footprint, LatticeMap, Motion, Primitive, Primitives, State};
pub use ::gppc::{Cell, End, Error, GridMap, MapFrame, PointFault, Pose, Rect, Result};
pub use builder::{BuildProgress, Builder};
pub use dynamic::DynamicPlanner;
pub use finder::Finder;
pub use listed::Listed;
#[doc(hidden)]
pub use listed::track_of;
pub use map::Map;
pub use path::Path;
pub use planner::Planner;
#[doc(hidden)]
pub use planner_core::PlannerCore;
pub use subgoal_anyangle::{Anytime, AnytimeSearch};

#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingGuide;

#[cfg(doctest)]
#[doc = include_str!("../docs/anyangle.md")]
struct AnyAngleGuide;

#[cfg(doctest)]
#[doc = include_str!("../docs/robots.md")]
struct RobotsGuide;

#[cfg(doctest)]
#[doc = include_str!("../docs/dynamic.md")]
struct DynamicGuide;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "report"))]
#[doc = include_str!("../docs/own-entry.md")]
struct OwnEntryGuide;
