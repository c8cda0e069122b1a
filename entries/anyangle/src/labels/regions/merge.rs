//! Merges the labels of the corners that a region sees.
//!
//! The candidates are the spokes that keep a path taut from some point of the region. Each has a
//! patch of such points, and loses those from which another path to its hub is strictly shorter.
//! The first bend and the highest corner of a shortest path therefore keep their candidate.

use std::ops::Range;

use framework::effort::Effort;
use framework::progress;
use framework::sort;

use super::label::Kept;
use super::patch::{HalfPlane, Patch, centre};
use super::source::Source;
use super::tiling::Tiling;
use super::wedge::{MARGIN, Rival, Wedge, wedges};
use super::{LabelEntry, Regions};
use crate::labels::table::Spoke;
use crate::point::{ExactPoint, Vector};

/// The most other candidates that one is compared with.
const MOST_RIVALS: usize = 32;

const WEDGE_WORK: usize = 20;
const SPOKE_WORK: usize = 8;
const CUT_WORK: usize = 40;
const ENTRY_WORK: usize = 150;

/// Spokes of one wedge, and the patch of the region from which they may be needed.
struct Candidates<'a> {
    spokes: &'a [Spoke],
    wedge: usize,
    patch: Range<usize>,
}

/// A path from the region's centre to a hub: its length, and the wedge of its first bend.
type Witness = (f64, usize);

/// The reusable state of one thread.
pub(super) struct Merger<'a, P> {
    source: &'a Source<'a, P>,
    wedges: Vec<Wedge>,
    margin: f64,
    patch: Patch,
    /// Those of all the region's patches.
    vertices: Vec<Vector>,
    /// For each hub. Between regions, all are infinite.
    witnesses: Vec<Witness>,
    /// That of the last merge.
    pub(super) work: usize,
}

impl<'a, P: ExactPoint> Merger<'a, P> {
    pub(super) fn new(source: &'a Source<'a, P>) -> Self {
        let witnesses = vec![(f64::INFINITY, 0); source.corners.len()];
        let (wedges, patch, vertices) = Default::default();
        Merger { source, wedges, margin: 0.0, patch, vertices, witnesses, work: 0 }
    }

    /// Some regions of one polygon as a table of their own, unless one has too many entries.
    /// Ends early if the build is cancelled.
    pub(super) fn merge(
        &mut self,
        polygon: u32,
        tiling: &Tiling<P>,
        boxes: Range<u32>,
        effort: &Effort,
    ) -> Option<Regions<P>> {
        let (mesh, views) = (self.source.mesh, self.source.views.get(polygon));
        let outline = mesh.outline(polygon).map(|(_, to)| tiling.origin.towards(to));
        let outline: Vec<Vector> = outline.collect();
        self.wedges = wedges(mesh, (polygon, tiling.origin), views);
        let places = outline.iter().chain(self.wedges.iter().map(|wedge| &wedge.at));
        self.margin = MARGIN * places.map(|place| place.length()).fold(0.0, f64::max);
        self.work = views.len() * (CUT_WORK + 4 * outline.len());

        let (mut regions, mut region) = (Regions::default(), Patch::default());
        let mut is_whole = true;
        for number in boxes.take_while(|_| progress::check().is_ok()) {
            region.clip(&outline, &tiling.sides(number), self.margin);
            let needed = self.needed(&region.vertices);
            is_whole &= regions.push(self.paths(&needed), self.margin).is_some();
        }
        regions.number_access_nodes(views);
        self.work += ENTRY_WORK * (regions.starts.len() + regions.entries.len());
        effort.add(self.work);
        is_whole.then_some(regions)
    }

    /// The single spokes that some point of a region may need.
    fn needed(&mut self, region: &[Vector]) -> Vec<Candidates<'a>> {
        if region.is_empty() {
            return Vec::new();
        }
        let (middle, taut) = (centre(region), self.taut_candidates(region));
        let hubs = self.find_witnesses(&taut, middle);
        let mut candidates = self.beat_by_witnesses(&taut, middle);
        hubs.iter().for_each(|&hub| self.witnesses[hub as usize].0 = f64::INFINITY);

        let mut needed = Vec::new();
        sort::by_key(&mut candidates, |candidate| candidate.spokes[0].hub().into());
        for rivals in candidates.chunk_by(|one, other| one.spokes[0].hub() == other.spokes[0].hub())
        {
            for candidate in rivals {
                if self.survives(candidate, rivals) {
                    needed.push(self.keep_patch(candidate.spokes, candidate.wedge));
                }
            }
        }
        needed
    }

    fn paths(&self, needed: &[Candidates]) -> Vec<Kept<'_>> {
        let paths = needed.iter().flat_map(|candidate| {
            let (wedge, spoke) = (&self.wedges[candidate.wedge], &candidate.spokes[0]);
            let entry =
                LabelEntry { length: spoke.length, hop: spoke.hop, access_node: wedge.view };
            let (hub, at, patch) = (spoke.hub(), wedge.at, &self.vertices[candidate.patch.clone()]);
            let walls = self.source.walls_at_hub(wedge, spoke);
            walls.map(move |wall| Kept { hub, wall: wall as u32, entry, at, patch })
        });
        paths.collect()
    }

    /// Keeps the present patch, with these spokes.
    fn keep_patch(&mut self, spokes: &'a [Spoke], wedge: usize) -> Candidates<'a> {
        let start = self.vertices.len();
        self.vertices.extend(&self.patch.vertices);
        Candidates { spokes, wedge, patch: start..self.vertices.len() }
    }

    fn taut_candidates(&mut self, region: &[Vector]) -> Vec<Candidates<'a>> {
        self.vertices.clear();
        self.work += WEDGE_WORK * self.wedges.len();
        let mut found = Vec::new();
        for number in 0..self.wedges.len() {
            let wedge = &self.wedges[number];
            let misses =
                |plane: &HalfPlane| region.iter().all(|&at| plane.depth(at) < -self.margin);
            if !wedge.planes.iter().any(misses) {
                self.patch.clip(region, &wedge.planes, self.margin);
                let spokes = self.source.taut_spokes(wedge, &self.patch.vertices);
                self.work += 3 * CUT_WORK + SPOKE_WORK * spokes.len();
                found.push(self.keep_patch(spokes, number));
            }
        }
        found
    }

    /// Finds a short path from the centre to the hub of each candidate, and lists those hubs.
    fn find_witnesses(&mut self, taut: &[Candidates], middle: Vector) -> Vec<u32> {
        let mut hubs = Vec::new();
        for &Candidates { spokes, wedge: number, .. } in taut {
            let wedge = &self.wedges[number];
            let is_seen = wedge.is_seen(middle, self.margin);
            let reach = if is_seen { wedge.at.plus(-1.0, middle).length() } else { f64::MAX };
            for spoke in spokes {
                let witness = &mut self.witnesses[spoke.hub() as usize];
                hubs.extend((witness.0 == f64::INFINITY).then_some(spoke.hub()));
                if reach + spoke.length < witness.0 {
                    *witness = (reach + spoke.length, number);
                }
            }
        }
        // The shortest path to a hub may pass a higher one.
        hubs.sort_unstable();
        for &hub in &hubs {
            let spokes = self.source.labels.of_corner(self.source.corners[hub as usize]);
            self.work += CUT_WORK + 2 * spokes.len();
            let mut best = self.witnesses[hub as usize];
            for spoke in spokes {
                let (length, wedge) = self.witnesses[spoke.hub() as usize];
                if length + spoke.length < best.0 {
                    best = (length + spoke.length, wedge);
                }
            }
            self.witnesses[hub as usize] = best;
        }
        hubs
    }

    /// The single spokes that their hub's witness does not beat wherever they are taut.
    fn beat_by_witnesses(
        &mut self,
        taut: &[Candidates<'a>],
        middle: Vector,
    ) -> Vec<Candidates<'a>> {
        let (Source { mesh, labels, .. }, mut left) = (self.source, Vec::new());
        for candidates in taut {
            // Most spokes lose from the whole patch even to a path through the centre.
            let patch = &self.vertices[candidates.patch.clone()];
            let lead = self.wedges[candidates.wedge].greatest_lead(patch, middle) + self.margin;
            for spoke in candidates.spokes {
                let (length, first) = self.witnesses[spoke.hub() as usize];
                if length + lead < spoke.length * (1.0 - MARGIN) {
                    continue;
                }
                self.work += 3 * CUT_WORK;
                let wedge = &self.wedges[candidates.wedge];
                // At a tip all bearings are zero, and suit every arrival.
                let leg = labels.legs(spoke.hop).next().filter(|_| spoke.key > Spoke::last_key(0));
                let taut = leg.map(|leg| {
                    wedge.taut_for(mesh.corner(wedge.list / 2).at.towards(labels.bends[leg.start]))
                });
                self.patch.clip(
                    &self.vertices[candidates.patch.clone()],
                    taut.as_slice(),
                    self.margin,
                );
                if length < f64::MAX {
                    // A point joins the witness at its first bend, or else at the centre.
                    let first = &self.wedges[first];
                    let at_bend = first.rival(length - first.at.plus(-1.0, middle).length(), wedge);
                    let at_centre =
                        Rival::Apart { at: middle, onward: length, view: [HalfPlane::ALL; 2] };
                    for rival in [at_bend, at_centre] {
                        rival.cut(&mut self.patch, (wedge.at, spoke.length), self.margin);
                    }
                }
                if !self.patch.vertices.is_empty() {
                    left.push(self.keep_patch(std::slice::from_ref(spoke), candidates.wedge));
                }
            }
        }
        left
    }

    /// Whether the other candidates for its hub leave some of a candidate's patch.
    fn survives(&mut self, candidate: &Candidates, rivals: &[Candidates]) -> bool {
        let wedge = &self.wedges[candidate.wedge];
        self.patch.clip(&self.vertices[candidate.patch.clone()], &[], 0.0);
        for other in rivals.iter().filter(|other| other.wedge != candidate.wedge).take(MOST_RIVALS)
        {
            let rival = self.wedges[other.wedge].rival(other.spokes[0].length, wedge);
            rival.cut(&mut self.patch, (wedge.at, candidate.spokes[0].length), self.margin);
            self.work += CUT_WORK;
            if self.patch.vertices.is_empty() {
                return false;
            }
        }
        true
    }
}
