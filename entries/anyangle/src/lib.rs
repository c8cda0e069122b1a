//! Entries for the any-angle track: Euclidean shortest paths on grids and meshes.
//!
//! All search one navigation mesh with exact predicates. `polyanya` needs nothing more; the others
//! use it to connect the start and the goal to the corners of obstacles, between which they have
//! shortest paths stored.

mod allowance;
mod anytime;
mod cpe;
mod database;
mod eps;
mod free_memory;
mod graph;
mod labels;
mod lookout;
mod mesh;
mod method;
mod point;
mod polyanya;
mod refine;
mod sight;

use gppc::anyangle::AnyAngle;
use gppc::{Guarantee, Listing};

pub use anytime::{Anytime, AnytimeSearch};
use cpe::Cpe;
use eps::Eps;
use labels::HlVg;
use method::MeshEntry;
use polyanya::Polyanya;

/// Every entry of the track.
pub fn listings() -> Vec<Listing<AnyAngle>> {
    vec![
        Listing::new("polyanya", "A* on a navigation mesh of convex polygons", &[], |_| {
            Ok(MeshEntry(Polyanya))
        }),
        Listing::new("eps", "End Point Search on a compressed path database", &[], |_| {
            Ok(MeshEntry(Eps(Guarantee::Optimal)))
        }),
        Listing::new(
            "seps",
            "End Point Search that stops within a bound",
            Eps::BOUNDS,
            |options| Eps::bounded(options).map(MeshEntry),
        )
        .with_former_defaults(|stored| match stored.options().next() {
            None => &[("epsilon", "32")],
            Some(_) => &[],
        }),
        Listing::new("cpe", "one stored path, between centroids", Cpe::OPTIONS, |options| {
            Cpe::new(options).map(MeshEntry)
        }),
        Listing::new(
            "hl-vg",
            "hub labels on the taut visibility graph",
            HlVg::OPTIONS,
            |options| HlVg::new(options).map(MeshEntry),
        )
        .with_layout(HlVg::LAYOUT, |_, map, _, earlier| HlVg::upgrade(map, earlier)),
    ]
}
