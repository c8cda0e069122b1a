//! Entries for the any-angle track: Euclidean shortest paths on grids and meshes.

#![expect(dead_code, reason = "for the entries on the visibility graph")]

mod mesh;
mod place;
mod planner;
mod polyanya;
mod sight;

use gppc::Listing;
use gppc::anyangle::AnyAngle;

use planner::Planned;

/// Every entry of the track.
pub fn listings() -> Vec<Listing<AnyAngle>> {
    vec![Listing::new("polyanya", "A* on a navigation mesh of convex polygons", &[], |_| {
        Ok(Planned(polyanya::Polyanya))
    })]
}
