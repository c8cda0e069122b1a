//! Shortest paths on a grid that changes between queries.
//!
//! `dynamic-sg` keeps tiers of knowledge. Each makes queries faster and changes dearer than the one
//! before, and is kept up only while it saves more counted work than it costs:
//!
//! | tier | holds | a query |
//! |---|---|---|
//! | [`bits`] | the map as bits | is a jump point search |
//! | [`graph`] | the successors that searches have found | scans only what was forgotten |
//! | [`landmarks`] | every corner's distances to 16 cells | expands a tenth as much |
//! | labels | the index of `hl-sg` for an earlier map | needs no search, if no change can matter |
//!
//! [`tiers`] joins them. Every tier gives a shortest path, so the accounts decide only the speed, and
//! which of several shortest paths is found. `docs/dynamic.md` has the argument.

mod bits;
mod graph;
mod instructions;
mod landmarks;
mod online;
#[cfg(test)]
mod tests;
mod tiers;
mod work;

use gppc::{Dynamic, Listing};

use self::bits::LiveGrid;
use self::online::{AStarMoves, Online};
pub use self::tiers::DynamicIndex;

/// Every entry of the dynamic track.
pub fn dynamic_listings() -> Vec<Listing<Dynamic>> {
    vec![
        Listing::dynamic("dynamic-astar", "A* on cells", &[], |_| Ok(Online::<AStarMoves>::new())),
        Listing::dynamic(
            "dynamic-jps",
            "jump point search: no index, and nearly free changes",
            &[],
            |_| Ok(Online::<LiveGrid>::new()),
        ),
        tiers::listing(),
    ]
}
