//! Foresees the memory that a database of centroids takes, from a few rows of a coarser one.

use std::io;

use gppc::anyangle::Terrain;

use super::centroids::{HEXAGON_AREA, cover};
use crate::database::Database;
use crate::graph::{Nodes, TautGraph};
use crate::mesh::NavMesh;
use crate::point::ExactPoint;

/// About how many centroids the trial has, unless the real thing has fewer.
const TRIAL_CENTROIDS: f64 = 20_000.0;
const TRIAL_ROWS: usize = 32;
/// What a node takes besides its row, with the state of the searches that make the rows.
const NODE_BYTES: f64 = 100.0;

pub(super) struct Estimate {
    pub(super) nodes: f64,
    pub(super) bytes: f64,
}

pub(super) fn estimate<P: ExactPoint>(
    map: &Terrain,
    mesh: &NavMesh<P>,
    delta: f64,
) -> io::Result<Estimate> {
    let area: f64 = (0..mesh.polygons.len() as u32).map(|polygon| mesh.area(polygon)).sum();
    // On a grid no cell has more than one centroid.
    let least_share = if matches!(map, Terrain::Grid(_)) { 1.0 } else { 0.0 };
    let in_the_open = |delta: f64| area / (HEXAGON_AREA * delta * delta).max(least_share);
    let trial_delta = delta.max((area / (HEXAGON_AREA * TRIAL_CENTROIDS)).sqrt());
    let centroids = &cover(map, mesh, trial_delta)?;
    let trial = TautGraph::new(Nodes { mesh, centroids })?;
    let nodes = trial.nodes.len() as f64 + in_the_open(delta) - in_the_open(trial_delta);
    let growth = nodes / trial.nodes.len().max(1) as f64;
    // A run ends at the border of a first move's region, and a border is a line through an area.
    let runs = 1.0 + (Database::sample_runs(&trial, TRIAL_ROWS)? - 1.0).max(0.0) * growth.sqrt();
    let row_bytes = NODE_BYTES + runs * Database::run_bytes(nodes);
    Ok(Estimate { nodes, bytes: nodes * row_bytes + trial.bytes() as f64 * growth })
}
