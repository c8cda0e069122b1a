//! The query: each end offers paths to hubs, and the cheapest pair with the same hub is unpacked.

use std::ops::Range;

use framework::memory::{prefetch, prefetch_all};
use framework::merge::{CommonHub, LabelBuffers, LabelMerger, QueryLabel};
use gppc::anyangle::Point;
use gppc::{Phase, Probe};

use super::Tables;
use super::bearing::Bearing;
use super::regions::{Departure, Region, SharedHubs};
use super::table::{Labels, Spoke};
use crate::lookout::{Lookout, News};
use crate::mesh::{NavMesh, Spot};
use crate::method::MeshMethod;
use crate::point::ExactPoint;
use crate::polyanya::{Polyanya, PolyanyaSearch};
use crate::sight::{Sweep, Target};

/// How much of a list is loaded while the other end is being connected.
const PREFETCHED_SPOKES: usize = 8;

/// A corner that an end of the query sees and can wrap round.
#[derive(Clone, Copy)]
struct Approach {
    /// The corner's distance from that end.
    reach: f64,
    list: u32,
    /// The greatest key of a spoke that keeps the path taut.
    last_key: u32,
}

pub(crate) struct LabelSearch<P: ExactPoint> {
    sweep: Sweep<P>,
    target: Target<P>,
    news: News,
    approaches: [Vec<Approach>; 2],
    shared: SharedHubs,
    offers: [QueryLabel<f64>; 2],
    merger: LabelMerger<f64>,
    /// The bends on the way from each end to the hub.
    legs: [Vec<Range<usize>>; 2],
    /// Made only where the labels were left out.
    online: Option<PolyanyaSearch<P>>,
}

impl<P: ExactPoint> LabelSearch<P> {
    pub(super) fn new(mesh: &NavMesh<P>) -> Self {
        LabelSearch {
            sweep: Sweep::default(),
            target: Target::default(),
            news: News::default(),
            approaches: Default::default(),
            shared: SharedHubs::new(mesh.corners.len()),
            offers: Default::default(),
            merger: LabelMerger::new(mesh.corners.len()),
            legs: Default::default(),
            online: None,
        }
    }

    #[inline]
    pub(super) fn plan<Built: ExactPoint>(
        &mut self,
        (mesh, Tables { labels, regions }): (&NavMesh<P>, &Tables<Built>),
        ends: [Spot<P>; 2],
        path: &mut Vec<Point>,
        probe: &mut impl Probe,
    ) {
        if labels.are_left_out() {
            let search = self.online.get_or_insert_with(|| Polyanya::new_search(mesh));
            return Polyanya.plan::<P, P>((mesh, &[]), search, ends, path, probe);
        }
        let regions = [regions.of(ends[0]), regions.of(ends[1])];
        let is_direct = match regions {
            [Some(_), Some(_)] => self.sweep.sees(mesh, ends[0], ends[1]),
            _ => (0..2)
                .any(|side| regions[side].is_none() && !self.connect((mesh, labels), ends, side)),
        };
        let points = ends.map(|end| end.at.point());
        if is_direct {
            return path.extend(points);
        }
        probe.enter(Phase::Search);
        let departures = if let [Some(one), Some(other)] = &regions {
            let departures = self.shared.meet([one, other]);
            probe.expanded(self.shared.count() as u64);
            departures
        } else {
            self.merge_offers((mesh, labels), &regions, probe)
        };
        probe.enter(Phase::Refine);
        if let Some(departures) = departures {
            self.unpack(labels, points, departures, path);
        }
    }

    /// Joins the two ends' paths to their hub.
    #[inline]
    fn unpack(
        &mut self,
        labels: &Labels<impl ExactPoint>,
        [start, goal]: [Point; 2],
        [(first, up), (last, down)]: [Departure; 2],
        path: &mut Vec<Point>,
    ) {
        // Both chains of hops are followed before any is copied, so that their cache misses overlap.
        for (legs, hop) in self.legs.iter_mut().zip([up, down]) {
            legs.clear();
            legs.extend(labels.legs(hop).inspect(|leg| prefetch(&labels.bends[leg.start])));
        }
        let bends = |leg: &Range<usize>| labels.bends[leg.clone()].iter().map(|bend| bend.point());
        // In a region, an end that is at a corner may go by way of that corner.
        path.extend((start != first).then_some(start));
        path.push(first);
        self.legs[0].iter().for_each(|leg| path.extend(bends(leg)));
        path.pop();
        self.legs[1].iter().rev().for_each(|leg| path.extend(bends(leg).rev()));
        path.push(last);
        path.extend((goal != last).then_some(goal));
    }

    /// Finds the approaches of one end, unless it sees the other.
    #[inline(never)]
    fn connect(
        &mut self,
        index: (&NavMesh<P>, &Labels<impl ExactPoint>),
        ends: [Spot<P>; 2],
        side: usize,
    ) -> bool {
        let (LabelSearch { sweep, target, news, approaches, .. }, (mesh, labels)) = (self, index);
        target.set(mesh, ends[1 - side]);
        news.corners.clear();
        news.sees_target = false;
        sweep.run(mesh, ends[side], Lookout { target, news }, |seen| seen.news.sees_target);
        if news.sees_target {
            return false;
        }
        let (root, approaches) = (ends[side].at, &mut approaches[side]);
        approaches.clear();
        for &number in &news.corners {
            let corner = mesh.corner(number);
            if let Some(Bearing { walls, steps }) = Bearing::arriving(corner, root)
                && corner.at != root
            {
                let list = 2 * number + walls.start as u32;
                let spokes = labels.spokes.get(list);
                prefetch_all(&spokes[..spokes.len().min(PREFETCHED_SPOKES)]);
                let (reach, last_key) = (root.distance(corner.at), Spoke::last_key(steps));
                approaches.push(Approach { reach, list, last_key });
            }
        }
        true
    }

    /// Takes each end's offers from its region, or else from its approaches, and finds how each
    /// sets out for the best hub.
    #[inline(never)]
    fn merge_offers<Built: ExactPoint>(
        &mut self,
        (mesh, labels): (&NavMesh<P>, &Labels<Built>),
        regions: &[Option<Region<P, Built>>; 2],
        probe: &mut impl Probe,
    ) -> Option<[Departure; 2]> {
        for (side, offers) in self.offers.iter_mut().enumerate() {
            offers.clear();
            if regions[side].is_none() {
                offer_spokes(labels, &self.approaches[side], offers);
            }
        }
        match (regions, &mut self.offers) {
            ([Some(region), _], [own, other]) | ([_, Some(region)], [other, own]) => {
                self.shared.answer(other, region, own);
            }
            _ => {}
        }
        probe.expanded(self.offers.iter().map(|offers| offers.count() as u64).sum());
        let CommonHub { hub, origins, .. } = self.merger.merge(self.offers.each_ref())?;
        let [first, last] = [0, 1].map(|side| match (&regions[side], origins[side]) {
            (Some(region), entry) => region.departure(entry),
            (None, list) => Some((mesh.corner(list / 2).at.point(), labels.spoke(list, hub)?.hop)),
        });
        Some([first?, last?])
    }
}

/// The origin of each offer is its list.
fn offer_spokes<P>(labels: &Labels<P>, approaches: &[Approach], offers: &mut QueryLabel<f64>) {
    for &Approach { reach, list, last_key } in approaches {
        let spokes = labels.spokes.get(list);
        offers.add_with(spokes.len(), |LabelBuffers { hubs, costs, origins }| {
            for (i, spoke) in spokes.iter().enumerate() {
                if spoke.key > last_key {
                    return i;
                }
                (hubs[i], costs[i], origins[i]) = (spoke.hub(), reach + spoke.length, list);
            }
            spokes.len()
        });
    }
}
