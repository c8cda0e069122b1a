//! Where a query's time goes: connecting, searching and refining.
//!
//! An entry writes its query once, generic over a [`Probe`]. With [`NoProbe`] the calls compile
//! to nothing.

use std::time::{Duration, Instant};

use super::Position;

/// A part of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Joining the start and the goal to the graph.
    Connect,
    /// Searching the graph, or merging labels.
    Search,
    /// Turning the result into a path on the map.
    Refine,
}

/// An expanded vertex, as a search trace shows it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expansion {
    /// Where the vertex is.
    pub at: Position,
    /// Where the vertex is from which it was reached, if that is known.
    pub parent: Option<Position>,
    /// A corner in the line from the parent.
    pub bend: Option<Position>,
    /// Its heading and its parent's, which tell apart the states of a lattice that share a place.
    pub headings: [Option<u16>; 2],
}

impl Expansion {
    /// One with no bend and no headings.
    pub fn new(at: Position, parent: Option<Position>) -> Expansion {
        Expansion { at, parent, bend: None, headings: [None; 2] }
    }
}

/// Receives the events of a query.
pub trait Probe {
    /// Ends the current phase, if any, and begins another.
    fn enter(&mut self, phase: Phase);
    /// Counts expanded vertices.
    fn expanded(&mut self, vertices: u64);
    /// Notes an expansion for a search trace. The closure is called only if a trace is wanted.
    #[inline(always)]
    fn trace(&mut self, _expansion: impl FnOnce() -> Expansion)
    where
        Self: Sized,
    {
    }
}

/// The probe that records nothing.
#[derive(Clone, Copy, Debug)]
pub struct NoProbe;

impl Probe for NoProbe {
    #[inline(always)]
    fn enter(&mut self, _phase: Phase) {}

    #[inline(always)]
    fn expanded(&mut self, _vertices: u64) {}
}

/// The probe that sums times and expansions.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    times: [Duration; 3],
    expansions: u64,
    current: Option<(Phase, Instant)>,
    /// If the caller sets this, it receives what [`Probe::trace`] is given.
    #[doc(hidden)]
    pub trace: Option<Vec<Expansion>>,
}

impl Profile {
    /// Ends the current phase. The harness calls this when the entry returns.
    #[doc(hidden)]
    pub fn stop(&mut self) {
        self.switch(None);
    }

    /// The time spent in a phase.
    #[doc(hidden)]
    pub fn time(&self, phase: Phase) -> Duration {
        self.times[phase as usize]
    }

    /// The number of vertices expanded.
    #[doc(hidden)]
    pub fn expansions(&self) -> u64 {
        self.expansions
    }

    fn switch(&mut self, next: Option<Phase>) {
        let now = Instant::now();
        if let Some((phase, began)) = self.current {
            self.times[phase as usize] += now - began;
        }
        self.current = next.map(|phase| (phase, now));
    }
}

impl Probe for Profile {
    fn enter(&mut self, phase: Phase) {
        self.switch(Some(phase));
    }

    #[inline]
    fn expanded(&mut self, vertices: u64) {
        self.expansions += vertices;
    }

    #[inline]
    fn trace(&mut self, expansion: impl FnOnce() -> Expansion) {
        if let Some(trace) = &mut self.trace {
            trace.push(expansion());
        }
    }
}
