//! Entries for the any-angle track: Euclidean shortest paths on grids and meshes.

use gppc::Listing;
use gppc::anyangle::AnyAngle;

/// Every entry of the track.
pub fn listings() -> Vec<Listing<AnyAngle>> {
    Vec::new()
}
