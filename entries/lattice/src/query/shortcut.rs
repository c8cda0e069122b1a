//! Shortens a path by replacing stretches of it with freespace-shortest paths.
//!
//! A path through subgoals bends to touch each of them. Dynamic programming over some of its
//! states, the *waypoints*, finds a cheap chain of free table paths between them. The result never
//! costs more than the path did.

use gppc::lattice::State;

use crate::lattice::graph::{LatticeGraph, Ticks};
use crate::reach::table::FreespaceTable;

/// The most states from one waypoint to the next.
const SPACING: usize = 4;
/// How many waypoints back a shortcut may start.
const WINDOW: usize = 40;
/// How many shortcuts to a waypoint are checked for collisions.
const TRIES: usize = 3;

struct Waypoint {
    state: State,
    /// The place in the path.
    place: usize,
    /// The cost of the path up to here, as it was and as it can be.
    old_cost: Ticks,
    cost: Ticks,
    /// The waypoint from which a shortcut leads here, if one does.
    source: Option<usize>,
}

/// The reusable state of [`Shortcutter::shorten`].
#[derive(Default)]
pub(crate) struct Shortcutter {
    waypoints: Vec<Waypoint>,
    offers: Vec<(Ticks, usize)>,
    reversed: Vec<State>,
}

impl Shortcutter {
    /// Makes one pass over `path`, and says whether it got cheaper.
    pub(crate) fn shorten(
        &mut self,
        graph: &LatticeGraph,
        table: &FreespaceTable,
        path: &mut Vec<State>,
    ) -> bool {
        self.place_waypoints(graph, path);
        for next in 1..self.waypoints.len() {
            self.reach(graph, table, next);
        }
        let mut at = self.waypoints.len() - 1;
        if self.waypoints[at].cost == self.waypoints[at].old_cost {
            return false;
        }
        self.reversed.clear();
        while at > 0 {
            let to = &self.waypoints[at];
            at = to.source.unwrap_or(at - 1);
            let from = &self.waypoints[at];
            match to.source {
                Some(_) => _ = table.trace(graph, from.state, to.state, |s| self.reversed.push(s)),
                None => self.reversed.extend(path[from.place + 1..=to.place].iter().rev()),
            }
        }
        path.truncate(1);
        path.extend(self.reversed.iter().rev());
        true
    }

    /// The ends of the path and of each turn, and every few states between.
    fn place_waypoints(&mut self, graph: &LatticeGraph, path: &[State]) {
        self.waypoints.clear();
        let (mut cost, mut due) = (0, 0);
        for (place, &state) in path.iter().enumerate() {
            let next = path.get(place + 1);
            if place >= due || next.is_none_or(|next| next.heading != state.heading) {
                self.waypoints.push(Waypoint { state, place, old_cost: cost, cost, source: None });
                due = place + SPACING;
            }
            if let Some(&next) = next {
                cost += Ticks::from(graph.cost_between(state, next));
                due = if next.heading == state.heading { due } else { 0 };
            }
        }
    }

    /// Finds the cost of waypoint `next`, trying the most promising shortcuts to it.
    fn reach(&mut self, graph: &LatticeGraph, table: &FreespaceTable, next: usize) {
        let (earlier, [to, ..]) = self.waypoints.split_at_mut(next) else { return };
        let last = &earlier[next - 1];
        to.cost = last.cost + (to.old_cost - last.old_cost);
        self.offers.clear();
        for (source, from) in earlier.iter().enumerate().skip(next.saturating_sub(WINDOW)) {
            let offer = table.distance(from.state, to.state).map(|distance| from.cost + distance);
            self.offers.extend(offer.filter(|&cost| cost < to.cost).map(|cost| (cost, source)));
        }
        for _ in 0..TRIES {
            let Some(best) = (0..self.offers.len()).min_by_key(|&i| self.offers[i].0) else {
                break;
            };
            let source = self.offers.swap_remove(best).1;
            if let Some(cost) = table.trace(graph, earlier[source].state, to.state, |_| {}) {
                (to.cost, to.source) = (earlier[source].cost + cost, Some(source));
                break;
            }
        }
    }
}
