//! Chooses the size of the regions.
//!
//! Smaller regions are quicker to read, but take more bytes in all. The size is about the least
//! for which a sample fits the room and the effort.

use std::io;

use framework::effort::Effort;
use framework::progress;
use framework::scratch_pool::ScratchPool;
use framework::sort;
use framework::store::Record;

use super::AccessNode;
use super::merge::Merger;
use super::tiling::Tiling;
use crate::mesh::NavMesh;
use crate::point::ExactPoint;

/// Boxes are so large that the mean polygon covers at most this many.
const MOST_BOXES_PER_POLYGON: f64 = 16.0;
/// Larger boxes save little once they have this many times the area of a typical end's polygon.
const MOST_AREA: f64 = 2.0;
/// A polygon with less than this share of a box's area is not worth a label.
const LEAST_AREA: f64 = 0.01;

/// With more, a query reads a region more slowly than it would look for corners.
const MOST_ENTRIES_PER_BUNDLE: usize = 5;
/// A plan that needs up to this many times the bytes allowed is kept as a fallback. It is used, as far
/// as it fits, if no plan with larger boxes both fits and is quick to query.
const MOST_EXCESS: f64 = 2.0;

const SAMPLED_BOXES: usize = 128;
/// The share of the room that is planned for, since a sample errs.
const PLANNED_SHARE: f64 = 0.95;

/// The polygons to label, the largest first, each with its boxes. None, if they would not pay.
pub(super) fn plan<'a, P: ExactPoint>(
    mesh: &NavMesh<P>,
    (room, effort): (f64, &Effort),
    mergers: &ScratchPool<Merger<'a, P>, impl Fn() -> Merger<'a, P> + Sync>,
) -> io::Result<Vec<(u32, Tiling<P>)>> {
    progress::stage("sizing regions", 0)?;
    let mut areas = Vec::from_iter((0..mesh.polygons.len() as u32).map(|at| (at, mesh.area(at))));
    sort::by_key(&mut areas, |&(_, area)| !sort::float_key(area));
    let total: f64 = areas.iter().map(|&(_, area)| area).sum();
    let typical: f64 = areas.iter().map(|&(_, area)| area / total * area).sum();
    let mut box_area = total / areas.len() as f64 / MOST_BOXES_PER_POLYGON;
    let mut fallback = Vec::new();
    while box_area.is_normal() && !effort.is_spent() {
        let large = areas.iter().take_while(|&&(_, area)| area > LEAST_AREA * box_area);
        let tile = |&(polygon, _): &_| (polygon, Tiling::new(mesh, polygon, box_area.sqrt()));
        let plan = Vec::from_iter(large.map(tile));
        let Forecast { bytes, work, bundles, entries } = foresee(&plan, mergers, effort)?;
        let excess = bytes / (PLANNED_SHARE * room);
        // Where not all fit, the work ends when the room is full.
        let is_affordable = !effort.lacks((work / excess.max(1.0)) as u64);
        let is_last = box_area >= MOST_AREA * typical;
        if entries > MOST_ENTRIES_PER_BUNDLE * bundles || (is_last && !is_affordable) {
            break;
        } else if is_affordable && (is_last || excess <= 1.0) {
            return Ok(plan);
        } else if is_affordable && excess <= MOST_EXCESS {
            fallback = plan;
        }
        // The bytes fall no faster than the number of boxes does.
        let growth = excess.max(if is_affordable { 1.2 } else { 3.0 });
        box_area = (growth * box_area).min(MOST_AREA * typical);
    }
    Ok(fallback)
}

/// What a plan is likely to come to.
#[derive(Default)]
struct Forecast {
    bytes: f64,
    work: f64,
    bundles: usize,
    entries: usize,
}

/// Labels evenly spaced boxes of a plan.
fn foresee<'a, P: ExactPoint>(
    plan: &[(u32, Tiling<P>)],
    mergers: &ScratchPool<Merger<'a, P>, impl Fn() -> Merger<'a, P> + Sync>,
    effort: &Effort,
) -> io::Result<Forecast> {
    let boxes =
        plan.iter().flat_map(|planned| planned.1.boxes().map(move |number| (planned, number)));
    let count = boxes.clone().count();
    // The stride is odd, so that it does not fall in step with the rows of a tiling.
    let sample = Vec::from_iter(boxes.step_by((count / SAMPLED_BOXES) | 1));
    let merged = mergers.try_map(&sample, 4, |merger, &(&(polygon, tiling), number)| {
        (merger.merge(polygon, &tiling, number..number + 1, effort), merger.work)
    })?;
    let (mut forecast, scale) = (Forecast::default(), count as f64 / sample.len() as f64);
    for (((_, tiling), _), (regions, work)) in sample.into_iter().zip(merged) {
        let regions = regions.unwrap_or_default();
        // The boxes of a polygon share many of their access nodes.
        let shared = 1.0 - 1.0 / (tiling.boxes().len() as f64).sqrt();
        forecast.bytes += scale
            * (regions.bytes()
                - shared * (regions.access_nodes.len() * AccessNode::<P>::BYTES) as f64);
        forecast.work += scale * work as f64;
        forecast.bundles += regions.bundles.len();
        forecast.entries += regions.entries.len();
    }
    Ok(forecast)
}
