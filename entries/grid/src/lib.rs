//! Entries for the classic track: shortest paths on 8-connected grids.

use gppc::{Classic, Listing};

/// Every entry of the track.
pub fn listings() -> Vec<Listing<Classic>> {
    Vec::new()
}
