//! The lattice as an implicit directed graph, with executable-primitive flags.
//!
//! States are numbered cell by cell, so a primitive adds the same amount to the number of any
//! state that it leaves. Bit `i` of a state's flags tells whether the `i`th step of its heading is
//! free of collisions (Uras 2019, section 4.6.3).

use framework::Vertex;
use framework::bits::set_bits;
use framework::csr::Csr;
use framework::graph::Side;
use gppc::lattice::{Footprint, LatticeMap, Primitive, State};
use gppc::{Expansion, Position};

use crate::lattice::footprint::{FreeRows, footprint};
use crate::lattice::masks::Masks;

/// A cost in multiples of [`Primitive::COST_UNIT`].
pub(crate) type Ticks = u64;

pub(crate) fn ticks(cost: f64) -> Ticks {
    (cost / Primitive::COST_UNIT) as Ticks
}

/// What weighted A* multiplies its heuristic by: in 1024ths, rounded down to keep its guarantee.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Weight(u64);

impl Weight {
    pub(crate) fn new(factor: f64) -> Weight {
        Weight((factor * 1024.0) as u64)
    }

    #[inline(always)]
    pub(crate) fn of(self, estimate: Ticks) -> Ticks {
        estimate.saturating_mul(self.0) / 1024
    }
}

/// A primitive, followed in one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// What the step adds, with wrapping, to a state's number.
    pub(crate) delta: u32,
    pub(crate) cost: u32,
    pub(crate) dx: i16,
    pub(crate) dy: i16,
    /// The heading after the step.
    pub(crate) heading: u16,
    /// The bit of the step that undoes this one, in the other direction.
    pub(crate) undo: u8,
}

impl Step {
    /// Where the step leads from a state that can execute it.
    #[inline(always)]
    pub(crate) fn from(&self, state: State) -> State {
        State::new(state.x + self.dx, state.y + self.dy, self.heading)
    }
}

pub(crate) struct LatticeGraph {
    width: u32,
    headings: usize,
    /// The low bits of a state's number that hold its heading.
    heading_bits: u32,
    states: usize,
    /// For each direction, the steps of each heading.
    steps: [Csr<Step>; 2],
    most_steps: usize,
    /// For each direction, the flags of each state.
    flags: [Masks; 2],
    /// No step costs less than this for each cell of distance.
    rate: f64,
}

impl LatticeGraph {
    pub(crate) fn new(map: &LatticeMap) -> LatticeGraph {
        let (grid, headings) = (map.grid(), map.primitives().headings());
        let heading_bits = headings.next_power_of_two().ilog2();
        let states = (grid.width() * grid.height()) << heading_bits;
        let steps = steps(map, heading_bits);
        let most_steps = steps.iter().flat_map(Csr::iter).map(|(_, list)| list.len()).max();
        let most_steps = most_steps.unwrap_or(0);
        let rate = |step: &Step| f64::from(step.cost) / distance(step.dx.into(), step.dy.into());
        let rate = steps[0].items().iter().map(rate).fold(f64::from(u32::MAX), f64::min);
        let mut graph = LatticeGraph {
            width: grid.width() as u32,
            headings,
            heading_bits,
            states,
            steps,
            most_steps,
            flags: [(); 2].map(|()| Masks::new(states, most_steps)),
            // The margin keeps the estimate consistent whatever `sqrt` rounds.
            rate: rate * (1.0 - 1e-9),
        };
        graph.set_flags(map);
        graph
    }

    fn set_flags(&mut self, map: &LatticeMap) {
        let (free, mut moves) = (FreeRows::new(map.footprint_grid()), Vec::new());
        let free_for_centre = map.has_inscribed_cells().then(|| FreeRows::new(map.grid()));
        for heading in 0..self.headings as u16 {
            for (bit, primitive) in map.primitives().leaving(heading).iter().enumerate() {
                let step = self.steps(Side::Forward, heading)[bit];
                let covers = [map.footprint(), &Footprint::Disc(0.0)]
                    .map(|shape| footprint(primitive, shape));
                moves.push((heading, bit, step, covers));
            }
        }
        for y in 0..map.grid().height() as i16 {
            for left in (0..self.width as i16).step_by(64) {
                for &(heading, bit, step, [ref cells, ref centre]) in &moves {
                    let fits = |free: &FreeRows, cells| free.fits(cells, left.into(), y.into());
                    let centre_fits =
                        free_for_centre.as_ref().map_or(u64::MAX, |free| fits(free, centre));
                    for x in set_bits(fits(&free, cells) & centre_fits) {
                        let from = self.number(State::new(left + x as i16, y, heading));
                        let ends = [(from, bit), (from.wrapping_add(step.delta), step.undo.into())];
                        for (flags, (state, bit)) in self.flags.iter_mut().zip(ends) {
                            flags.set(state as usize, bit);
                        }
                    }
                }
            }
        }
    }

    /// One more than the greatest number of a state.
    pub(crate) fn states(&self) -> usize {
        self.states
    }

    pub(crate) fn headings(&self) -> usize {
        self.headings
    }

    pub(crate) fn bytes(&self) -> u64 {
        2 * (self.flags[0].bytes() + size_of_val(self.steps[0].items()) as u64)
    }

    /// The most steps that any heading has in either direction.
    pub(crate) fn most_steps(&self) -> usize {
        self.most_steps
    }

    #[inline(always)]
    pub(crate) fn number(&self, state: State) -> Vertex {
        let cell = state.y as u32 * self.width + state.x as u32;
        cell << self.heading_bits | u32::from(state.heading)
    }

    #[inline(always)]
    pub(crate) fn state(&self, number: Vertex) -> State {
        let cell = number >> self.heading_bits;
        State::new((cell % self.width) as i16, (cell / self.width) as i16, self.heading(number))
    }

    #[inline(always)]
    pub(crate) fn heading(&self, number: Vertex) -> u16 {
        (number & ((1 << self.heading_bits) - 1)) as u16
    }

    pub(crate) fn position(&self, number: Vertex) -> Position {
        let state = self.state(number);
        [f64::from(state.x) + 0.5, f64::from(state.y) + 0.5]
    }

    /// A state for a search trace.
    pub(crate) fn expansion(&self, state: Vertex, parent: Option<Vertex>) -> Expansion {
        let mut expansion =
            Expansion::new(self.position(state), parent.map(|at| self.position(at)));
        expansion.headings = [Some(state), parent].map(|at| Some(self.state(at?).heading));
        expansion
    }

    /// The steps of a heading, blocked or not.
    #[inline(always)]
    pub(crate) fn steps(&self, side: Side, heading: u16) -> &[Step] {
        self.steps[side as usize].get(heading.into())
    }

    /// Which steps of a state can be executed.
    #[inline(always)]
    pub(crate) fn flags(&self, side: Side, state: Vertex) -> u64 {
        self.flags[side as usize].get(state as usize)
    }

    /// Whether one step can be executed. `state` may be any number.
    #[inline(always)]
    pub(crate) fn can_step(&self, side: Side, state: Vertex, bit: u8) -> bool {
        self.flags[side as usize].has(state as usize, bit)
    }

    /// The neighbours of a state, each with the step that leads to it.
    #[inline(always)]
    pub(crate) fn edges(&self, side: Side, state: Vertex) -> impl Iterator<Item = (Vertex, &Step)> {
        let steps = self.steps(side, self.heading(state));
        set_bits(self.flags(side, state))
            .map(move |bit| (state.wrapping_add(steps[bit].delta), &steps[bit]))
    }

    /// The cost of the step between two states, which must exist.
    #[inline]
    pub(crate) fn cost_between(&self, from: State, to: State) -> u32 {
        let mut steps = self.steps(Side::Forward, from.heading).iter();
        let key = (to.x - from.x, to.y - from.y, to.heading);
        steps.find(|step| (step.dx, step.dy, step.heading) == key).expect("neighbours").cost
    }

    /// Every number of a state once, in a fixed order that jumps about the map.
    pub(crate) fn scattered_states(&self) -> impl Iterator<Item = Vertex> + use<> {
        let (states, width) = (self.states as u64, self.states.next_power_of_two().ilog2());
        // Each operation permutes the numbers of `width` bits.
        let mix = move |number: u64| {
            let spread = number.wrapping_mul(0x9e37_79b9_7f4a_7c15) & ((1 << width) - 1);
            spread ^ spread >> (width / 2 + 1)
        };
        (0..1 << width).map(move |i| mix(mix(i))).filter(move |&n| n < states).map(|n| n as Vertex)
    }

    /// Whether any number at all is that of a state with an edge.
    pub(crate) fn is_vertex(&self, number: u32) -> bool {
        (number as usize) < self.states && self.has_edges(number)
    }

    /// The states that have an edge, in order.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = Vertex> {
        (0..self.states as Vertex).filter(|&state| self.has_edges(state))
    }

    pub(crate) fn has_edges(&self, state: Vertex) -> bool {
        Side::BOTH.into_iter().any(|side| self.flags(side, state) != 0)
    }

    /// The Euclidean heuristic, which is consistent, for a goal this many columns and rows away.
    #[inline(always)]
    pub(crate) fn estimate(&self, dx: i32, dy: i32) -> Ticks {
        (distance(dx, dy) * self.rate) as i64 as Ticks
    }

    /// [`LatticeGraph::estimate`] between two states.
    #[inline(always)]
    pub(crate) fn estimate_between(&self, from: State, to: State) -> Ticks {
        self.estimate(i32::from(to.x - from.x), i32::from(to.y - from.y))
    }
}

#[inline(always)]
fn distance(dx: i32, dy: i32) -> f64 {
    let (dx, dy) = (f64::from(dx), f64::from(dy));
    (dx * dx + dy * dy).sqrt()
}

fn steps(map: &LatticeMap, heading_bits: u32) -> [Csr<Step>; 2] {
    let [mut forward, mut backward] =
        [(); 2].map(|()| vec![Vec::new(); map.primitives().headings()]);
    for primitive in map.primitives().iter() {
        let (from, to) = (primitive.start_heading(), primitive.end_heading());
        let (dx, dy) = primitive.offset();
        let cells = i64::from(dy) * map.grid().width() as i64 + i64::from(dx);
        let delta = ((cells << heading_bits) + i64::from(to) - i64::from(from)) as u32;
        let cost = ticks(primitive.cost()) as u32;
        let (leaving, arriving) = (&mut forward[usize::from(from)], &mut backward[usize::from(to)]);
        let (ahead, back) = (leaving.len() as u8, arriving.len() as u8);
        leaving.push(Step { delta, cost, dx, dy, heading: to, undo: back });
        let delta = delta.wrapping_neg();
        arriving.push(Step { delta, cost, dx: -dx, dy: -dy, heading: from, undo: ahead });
    }
    [forward, backward].map(Csr::from_iter)
}
