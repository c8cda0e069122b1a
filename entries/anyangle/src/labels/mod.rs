//! `hl-vg`: hub labels on the taut visibility graph, in place of End Point Search's database.
//!
//! The highest corner on a shortest path is a hub of its first bend and of its last. So a query
//! finds the corners that each end sees, and takes the best hub that both sides reach. Where End
//! Point Search tries pairs of corners, this reads each corner once, and only the part of its label
//! that keeps the path taut. Where the budget allows, [`regions`] have done all that beforehand.

mod bearing;
mod build;
mod link;
mod query;
mod regions;
mod table;

use std::io::Read;

use framework::effort::{Effort, Exhausted};
use framework::store::{Store, stored_bytes};
use framework::store_fields;
use gppc::anyangle::{AnyAngle, Point, Terrain};
use gppc::{Error, Inspection, OptionInfo, Options, Probe, Result, Track};

use crate::allowance::{Allowance, MEGABYTE, bytes_unless_auto};
use crate::graph::{self, Nodes};
use crate::mesh::{NavMesh, Outlines, Spot};
use crate::method::MeshMethod;
use crate::point::{ExactPoint, GridPoint, RealPoint};
use crate::polyanya::Polyanya;
use link::Unlinked;
use query::LabelSearch;
use regions::{Means, Regions};
use table::{Labels, MAX_CORNERS};

const BUDGET: OptionInfo = OptionInfo::new(
    "budget",
    "MB|auto",
    "auto",
    "The most that the index may take; auto is three times the mesh and the corners' labels, \
     but at most 200 MB more than those",
);

/// Without a budget, regions may take so many times the rest of the index, up to so many bytes.
const USUAL_SHARE: f64 = 2.0;
const USUAL_BYTES: f64 = 200.0 * MEGABYTE;

/// A bounded build may do so much work, and so much more for each corner and each cell.
const LEAST_WORK: u64 = 1_200_000_000;
const WORK_PER_CORNER: u64 = 60_000;
const WORK_PER_CELL: u64 = 1000;

pub(crate) struct HlVg {
    budget: Option<f64>,
    memory: Allowance,
    is_bounded: bool,
}

/// What the index holds besides the mesh.
pub(crate) struct Tables<P> {
    labels: Labels<P>,
    regions: Regions<P>,
}

store_fields!(Tables<P: ExactPoint> { labels, regions });

impl HlVg {
    pub(crate) const OPTIONS: &[OptionInfo] = &[BUDGET, Allowance::OPTION, OptionInfo::EFFORT];
    pub(crate) const LAYOUT: u32 = 3;

    pub(crate) fn new(options: &Options) -> Result<HlVg> {
        Ok(HlVg {
            budget: bytes_unless_auto(options, BUDGET.name)?,
            memory: Allowance::new(options)?,
            is_bounded: options.bounds_effort()?,
        })
    }

    /// Layout 2 adds that the labels may be left out, and layout 3 the hops and the regions. An
    /// earlier index gets no regions.
    pub(crate) fn upgrade(map: &Terrain, earlier: &mut dyn Read) -> Result<Vec<u8>> {
        fn convert<P: ExactPoint>(earlier: &mut dyn Read) -> Result<Vec<u8>> {
            let mut bytes = Vec::new();
            Outlines::<P>::read(earlier)?.write(&mut bytes)?;
            let labels = Unlinked::<P>::read(earlier)?.link()?;
            Tables { labels, regions: Regions::default() }.write(&mut bytes)?;
            Ok(bytes)
        }
        match map {
            Terrain::Grid(_) => convert::<GridPoint>(earlier),
            _ => convert::<RealPoint>(earlier),
        }
    }

    /// The work that the corners' labels may take, and the regions' again.
    fn effort(&self, map: &Terrain, corners: usize) -> Effort {
        let cells = AnyAngle::grid(map).map_or(0, |grid| grid.width() * grid.height());
        let limit = LEAST_WORK + WORK_PER_CORNER * corners as u64 + WORK_PER_CELL * cells as u64;
        if self.is_bounded { Effort::new(limit) } else { Effort::full() }
    }

    fn label_corners<P: ExactPoint>(&self, map: &Terrain, mesh: &NavMesh<P>) -> Result<Labels<P>> {
        let (corners, allowed, least) =
            (mesh.corners.len(), self.memory.bytes(), mesh.bytes() as f64);
        if corners > MAX_CORNERS {
            return Err(Error::Map(format!("hl-vg takes {MAX_CORNERS} corners, not {corners}")));
        } else if allowed < least {
            return Err(refusal("memory", allowed, &mesh_alone(least)));
        }
        let effort = self.effort(map, corners);
        match build::build(mesh, allowed - least, &effort) {
            Err(error) if Exhausted::caused(&error) => {
                // What happens to be free must not decide an index's bytes.
                match self.is_bounded && (effort.is_spent() || self.memory.is_given()) {
                    true => Ok(Labels::left_out()),
                    false => {
                        let need = "the labels need more, which `polyanya` does without";
                        Err(refusal("memory", allowed, need))
                    }
                }
            }
            built => Ok(built?),
        }
    }
}

fn refusal(option: &str, allowed: f64, need: &str) -> Error {
    Error::Spec(format!(
        "hl-vg: there is room for {} MB, but {need}; set `{option}` to the MB that it may use",
        (allowed / 1000.0).round() / 1000.0
    ))
}

fn mesh_alone(bytes: f64) -> String {
    format!("the mesh alone takes {} MB", (bytes / 1000.0).ceil() / 1000.0)
}

impl MeshMethod for HlVg {
    type Tables<P: ExactPoint> = Tables<P>;
    type Search<P: ExactPoint> = LabelSearch<P>;

    fn build<P: ExactPoint>(&self, map: &Terrain, mesh: &NavMesh<P>) -> Result<Tables<P>> {
        // On a grid, the first query from inside a cell adds a second mesh, which a budget must hold.
        let has_reserve = self.budget.is_some() && matches!(map, Terrain::Grid(_));
        let meshes = mesh.index_bytes(map) + if has_reserve { mesh.real_bytes() } else { 0 };
        let bytes = |tables: &Tables<P>| (meshes + stored_bytes(tables)) as f64;
        let bare = Tables { labels: Labels::left_out(), regions: Regions::default() };
        if let Some(budget) = self.budget.filter(|&budget| budget < bytes(&bare)) {
            return Err(refusal(BUDGET.name, budget, &mesh_alone(bytes(&bare))));
        }
        let tables = Tables { labels: self.label_corners(map, mesh)?, regions: Regions::default() };
        let taken = bytes(&tables);
        let room = self.budget.map_or(USUAL_BYTES.min(USUAL_SHARE * taken), |most| most - taken);
        if room < 0.0 || tables.labels.are_left_out() {
            return Ok(bare);
        }
        let memory = if self.memory.is_given() { self.memory.bytes() } else { f64::INFINITY };
        let effort = self.effort(map, mesh.corners.len());
        let means = Means { room, memory: memory - taken, effort };
        Ok(Tables { regions: regions::build(mesh, &tables.labels, &means)?, ..tables })
    }

    fn fits<P: ExactPoint>(map: &Terrain, mesh: &NavMesh<P>, tables: &Tables<P>) -> bool {
        let Tables { labels, regions } = tables;
        labels.fits(map, mesh.corners.len()) && regions.fits(map, mesh.corners.len())
    }

    fn new_search<P: ExactPoint>(mesh: &NavMesh<P>) -> LabelSearch<P> {
        LabelSearch::new(mesh)
    }

    fn plan<P: ExactPoint, Built: ExactPoint>(
        &self,
        index: (&NavMesh<P>, &Tables<Built>),
        search: &mut LabelSearch<P>,
        ends: [Spot<P>; 2],
        path: &mut Vec<Point>,
        probe: &mut impl Probe,
    ) {
        search.plan(index, ends, path, probe);
    }

    fn inspect<P: ExactPoint>(mesh: &NavMesh<P>, tables: &Tables<P>, inspection: &mut Inspection) {
        let Tables { labels, regions } = tables;
        if labels.are_left_out() && !mesh.corners.is_empty() {
            inspection.details.push(("corners_left_without_labels", mesh.corners.len() as u64));
            return Polyanya::inspect(mesh, &[], inspection);
        }
        inspection.details.push(("label_entries", labels.spokes.items().len() as u64));
        regions.inspect(inspection);
        graph::inspect(Nodes::corners(mesh), inspection);
    }
}
