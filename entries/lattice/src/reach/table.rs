//! The freespace table: for two states within a bound, their distance on an empty map and the last
//! steps of the shortest paths between them (Uras 2019, section 4.6.3).
//!
//! Each pair of headings has the least rectangle that holds its offsets.

use framework::Vertex;
use framework::bits::set_bits;
use framework::graph::Side;
use gppc::Result;
use gppc::lattice::State;

use crate::lattice::graph::{LatticeGraph, Ticks};
use crate::lattice::masks::Masks;
use crate::reach::freespace::{Freespace, Pose, too_large};

const MOST_SLOTS: u64 = 1 << 29;

#[derive(Clone, Copy, Default)]
struct Rectangle {
    left: i32,
    top: i32,
    width: u32,
    height: u32,
    first_slot: u32,
}

impl Rectangle {
    fn include(&mut self, pose: &Pose) {
        if self.width == 0 {
            (self.left, self.top) = (pose.dx, pose.dy);
        }
        for (least, size, at) in
            [(&mut self.left, &mut self.width, pose.dx), (&mut self.top, &mut self.height, pose.dy)]
        {
            let end = (*least + *size as i32).max(at + 1);
            *least = at.min(*least);
            *size = (end - *least) as u32;
        }
    }

    #[inline(always)]
    fn slot(&self, dx: i32, dy: i32) -> Option<usize> {
        let (x, y) = ((dx - self.left) as u32, (dy - self.top) as u32);
        (x < self.width && y < self.height).then(|| (self.first_slot + y * self.width + x) as usize)
    }
}

pub(crate) struct FreespaceTable {
    headings: usize,
    rectangles: Vec<Rectangle>,
    parents: Masks,
    /// Distances in multiples of `unit`, rounded up. 0 stands for none within the bound.
    distances: Vec<u8>,
    unit: Ticks,
    bound: Ticks,
}

impl FreespaceTable {
    pub(crate) fn new(graph: &LatticeGraph, bound: u32) -> Result<FreespaceTable> {
        let headings = graph.headings();
        let spaces = Freespace::for_each_heading(graph, Side::Forward, bound, |space| space.poses)?;
        let poses = || {
            spaces.iter().enumerate().flat_map(|(root, poses)| {
                poses.iter().map(move |pose| (root * headings + usize::from(pose.heading), pose))
            })
        };
        let mut rectangles = vec![Rectangle::default(); headings * headings];
        poses().for_each(|(pair, pose)| rectangles[pair].include(pose));
        let mut slots = 0;
        for rectangle in &mut rectangles {
            rectangle.first_slot = slots as u32;
            slots += u64::from(rectangle.width) * u64::from(rectangle.height);
            if slots > MOST_SLOTS {
                return Err(too_large(bound));
            }
        }
        let mut parents = Masks::new(slots as usize, graph.most_steps());
        let (mut distances, unit) = (vec![0; slots as usize], bound.div_ceil(255).max(1));
        for (pair, pose) in poses() {
            let slot = rectangles[pair].slot(pose.dx, pose.dy).expect("included above");
            set_bits(pose.parents).for_each(|bit| parents.set(slot, bit));
            distances[slot] = u8::try_from(pose.cost.div_ceil(unit)).unwrap_or(0);
        }
        Ok(FreespaceTable {
            headings,
            rectangles,
            parents,
            distances,
            unit: unit.into(),
            bound: bound.into(),
        })
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.parents.bytes() + (self.distances.len() + size_of_val(&self.rectangles[..])) as u64
    }

    #[inline(always)]
    fn slot(&self, from: State, to: State) -> Option<usize> {
        let pair = usize::from(from.heading) * self.headings + usize::from(to.heading);
        self.rectangles[pair].slot((to.x - from.x).into(), (to.y - from.y).into())
    }

    /// The backward steps from `to` that lie on a freespace-shortest path from `from`.
    #[inline(always)]
    pub(crate) fn parents(&self, from: State, to: State) -> u64 {
        self.slot(from, to).map_or(0, |slot| self.parents.get(slot))
    }

    /// At least the freespace distance, and at most a 255th of the bound more.
    #[inline(always)]
    pub(crate) fn distance(&self, from: State, to: State) -> Option<Ticks> {
        let units = self.distances[self.slot(from, to)?];
        (units != 0).then(|| Ticks::from(units) * self.unit)
    }

    /// At most the freespace distance, and so at most the cost of any path.
    #[inline(always)]
    pub(crate) fn least_distance(&self, from: State, to: State) -> Ticks {
        match self.distance(from, to) {
            Some(distance) => distance - self.unit,
            None if from == to => 0,
            None => self.bound,
        }
    }

    /// The most by which a distance within the bound is rounded.
    pub(crate) fn rounding(&self) -> Ticks {
        self.unit
    }

    /// Follows a freespace-shortest path back from `to` without backtracking, and returns its cost
    /// unless it is blocked. `visit` gets each state but `from`. Where the canonical path is free,
    /// this is it.
    #[inline]
    pub(crate) fn trace(
        &self,
        graph: &LatticeGraph,
        from: State,
        to: State,
        mut visit: impl FnMut(State),
    ) -> Option<Ticks> {
        let (mut at, mut number, mut cost): (State, Vertex, Ticks) = (to, graph.number(to), 0);
        while at != from {
            let open = self.parents(from, at) & graph.flags(Side::Backward, number);
            let step = &graph.steps(Side::Backward, at.heading)[set_bits(open).next()?];
            visit(at);
            (at, number) = (step.from(at), number.wrapping_add(step.delta));
            cost += Ticks::from(step.cost);
        }
        Some(cost)
    }
}
