//! Labels polygons from the largest down, until the room is full. The ends of queries fall in a
//! polygon about as often as its area says.

use std::io;

use framework::effort::Effort;
use framework::progress;
use framework::scratch_pool::ScratchPool;
use framework::store::Record;

use super::Regions;
use super::merge::Merger;
use super::plan::plan;
use super::source::Source;
use super::tiling::Tiling;
use super::views::{View, views};
use crate::labels::table::Labels;
use crate::mesh::NavMesh;
use crate::point::ExactPoint;

/// How many polygons are labelled between two looks at the room and the effort.
const POLYGONS_PER_STEP: usize = 64;
/// An array takes up to so many times its size while it grows or is copied.
const PEAK_FACTOR: f64 = 3.0;
/// Keeps every number in the table within 32 bits.
const MOST_BYTES: f64 = 16e9;

/// What the regions may take.
pub(crate) struct Means {
    /// Bytes of the index.
    pub(crate) room: f64,
    /// Bytes while they are built.
    pub(crate) memory: f64,
    pub(crate) effort: Effort,
}

/// As many regions as the means allow, which may be none.
pub(in crate::labels) fn build<P: ExactPoint>(
    mesh: &NavMesh<P>,
    labels: &Labels<P>,
    Means { room, memory, effort }: &Means,
) -> io::Result<Regions<P>> {
    // Half of the memory is for the views, and half for the table.
    let memory = memory / 2.0 / PEAK_FACTOR;
    let room = room.min(memory).min(MOST_BYTES);
    let room = room - (mesh.polygons.len() * Tiling::<P>::BYTES + <[u32; 3]>::BYTES) as f64;
    if room <= 0.0 {
        return Ok(Regions::default());
    }
    let Some(views) = views(mesh, memory / size_of::<View<P>>() as f64, effort)? else {
        return Ok(Regions::default());
    };
    let source = Source::new(mesh, labels, views);
    let mergers = ScratchPool::new(|| Merger::new(&source));

    let plan = plan(mesh, (room, effort), &mergers)?;

    progress::stage("labelling regions", plan.len())?;
    let tilings = vec![Tiling::default(); mesh.polygons.len()];
    let (mut all, mut room) = (Regions { tilings, ..Regions::default() }, room);
    for step in plan.chunks(POLYGONS_PER_STEP) {
        let merged = mergers.map_steps(step, 1, |merger, &(polygon, tiling)| {
            merger.merge(polygon, &tiling, tiling.boxes(), effort)
        })?;
        let room_before = room;
        for (&(polygon, tiling), regions) in step.iter().zip(merged) {
            if let Some(regions) = regions.filter(|regions| regions.bytes() <= room) {
                room -= regions.bytes();
                all.append(polygon, tiling, regions);
            }
        }
        if room == room_before || effort.is_spent() {
            break;
        }
    }
    if all.starts.is_empty() {
        return Ok(Regions::default());
    }
    all.starts.push(all.end());
    Ok(all)
}
