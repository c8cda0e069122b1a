//! Lays the labels of subgoals out for queries, from the top down, while they fit.

use std::io;

use framework::Vertex;
use framework::contraction::Contraction;
use framework::effort::Effort;
use framework::graph::Side;
use framework::hierarchy::{Hierarchy, Traversal};
use framework::labels::{Hub, hub_labels};
use framework::store::Record;
use gppc::Cell;

use super::label::{Header, LabelEntry, Labels, MOST_ENTRIES, MOST_LABELS};
use super::polylines::Polyline;
use crate::base::Base;
use crate::base::shortcuts::Unpacker;
use crate::base::subgoals::Subgoals;
use crate::geometry::{Direction, GridCost, Route};

/// The labels that fit in `room` bytes, where a labelled subgoal gives back `edge_bytes` for each
/// of its edges.
pub(super) fn label_the_top<C: GridCost>(
    (subgoals, contraction): (&Subgoals, &Contraction<C>),
    (room, edge_bytes): (u64, u64),
    effort: &Effort,
) -> io::Result<Labels<C>> {
    let mut packer = Packer {
        subgoals,
        hierarchy: &contraction.hierarchy,
        labels: Labels::default(),
        room,
        edge_bytes,
        polyline_of_edge: Vec::new(),
        places: Vec::new(),
        unpacker: Unpacker::default(),
        cells: Vec::new(),
    };
    hub_labels(contraction, effort, |vertex, label| {
        let earlier = packer.labels.paths.polylines.bytes();
        let fits = packer.add(vertex, label).is_some();
        if !fits {
            packer.labels.paths.polylines.truncate(earlier);
        }
        fits
    })?;
    Ok(packer.labels)
}

/// Where a hub is in the label at hand.
#[derive(Clone, Copy, Default)]
struct Place {
    sector: u8,
    place: u16,
    polyline: Polyline,
}

struct Packer<'a, C> {
    subgoals: &'a Subgoals,
    hierarchy: &'a Hierarchy<C>,
    labels: Labels<C>,
    room: u64,
    edge_bytes: u64,
    polyline_of_edge: Vec<Polyline>,
    /// One for each labelled subgoal.
    places: Vec<Place>,
    unpacker: Unpacker,
    cells: Vec<Cell>,
}

impl<C: GridCost> Packer<'_, C> {
    /// Adds the next label, if the budget and the layout can hold it.
    fn add(&mut self, vertex: Vertex, label: &[Hub<C>]) -> Option<()> {
        let start = self.labels.paths.entries.len();
        u32::try_from(start + label.len()).ok()?;
        (label.len() <= MOST_ENTRIES && (vertex as usize) < MOST_LABELS).then_some(())?;
        let (earlier, others) = (self.labels.paths.polylines.bytes(), &label[..label.len() - 1]);
        let own = self.add_polylines(vertex, others)?;
        let polyline_bytes = self.labels.paths.polylines.bytes() - earlier;
        let bytes = Header::BYTES + label.len() * LabelEntry::<C>::BYTES + polyline_bytes;
        let freed = self.hierarchy.arcs(Side::Forward, vertex).len() as u64 * self.edge_bytes;
        self.room = self.room.saturating_add(freed).checked_sub(bytes as u64)?;

        // A path takes its parent's sector, so a query that reads an entry has loaded its ancestors.
        // Parents are lower hubs, which come later.
        let (places, mut bounds) = (&mut self.places, [1; 9]);
        places.push(Place::default());
        for hub in others.iter().rev() {
            let is_first = hub.before == vertex;
            let sector = if is_first { sector(hub) } else { places[hub.before as usize].sector };
            places[hub.hub as usize].sector = sector;
            bounds[usize::from(sector) + 1..].iter_mut().for_each(|bound| *bound += 1);
        }
        let Labels { headers, paths } = &mut self.labels;
        let corners = self.subgoals.grid.corners(self.subgoals.cell(vertex)).into();
        headers.push(Header { start: start as u32, bounds, corners });
        paths.entries.resize(start + label.len(), LabelEntry::new(vertex, 0, C::ZERO, own));
        for hub in others.iter().rev() {
            let (sector, parent) = (places[hub.hub as usize].sector, places[hub.before as usize]);
            let place = &mut bounds[usize::from(sector) + 1];
            *place -= 1;
            let edge = self.hierarchy.edge(Side::Forward, hub.before, hub.hub);
            let polyline = self.polyline_of_edge[edge as usize];
            places[hub.hub as usize] = Place { sector, place: *place, polyline };
            let (to_parent, polyline) = match hub.before == vertex {
                true => (0, polyline),
                false => (parent.place - *place, paths.polylines.after(parent.polyline, polyline)),
            };
            paths.entries[start + usize::from(*place)] =
                LabelEntry::new(hub.hub, to_parent.into(), hub.cost, polyline);
        }
        Some(())
    }

    /// Unpacks the edges from `vertex` that labels use, and returns its polyline to itself. An edge
    /// ends a path in some label only if it is a whole path in its tail's.
    fn add_polylines(&mut self, vertex: Vertex, hubs: &[Hub<C>]) -> Option<Polyline> {
        let Packer { subgoals, hierarchy, unpacker, cells, .. } = self;
        let (polylines, earlier) = (&mut self.labels.paths.polylines, self.polyline_of_edge.len());
        let edges = hierarchy.edge_range(Side::Forward, vertex).len();
        self.polyline_of_edge.resize(earlier + edges, Polyline::default());
        for hub in hubs.iter().filter(|hub| hub.before == vertex) {
            let edge = hierarchy.edge(Side::Forward, vertex, hub.hub);
            cells.clear();
            unpacker.steps.push(Traversal { edge, upward: true });
            let mut route = Route::new(cells, subgoals.cell(vertex));
            unpacker.follow(hierarchy, (subgoals.grid(), subgoals.cells()), vertex, &mut route);
            self.polyline_of_edge[edge as usize] = polylines.add(cells)?;
        }
        polylines.add(&[subgoals.cell(vertex)])
    }
}

/// One of the directions in which a path to the hub leaves. Fewer arrivals allow a diagonal one.
fn sector<C>(hub: &Hub<C>) -> u8 {
    let diagonals = hub.exits & Direction::DIAGONALS;
    (if diagonals != 0 { diagonals } else { hub.exits }).trailing_zeros() as u8
}
