//! The entries, one file each.

mod astar;
mod ch_sg;
mod hl_sg;
mod sg;

use gppc::{Classic, Listing};

/// Every entry of the track.
pub fn listings() -> Vec<Listing<Classic>> {
    vec![astar::listing(), sg::listing(), ch_sg::listing(), hl_sg::listing()]
}
