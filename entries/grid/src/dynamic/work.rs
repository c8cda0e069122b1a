//! Counted work, by which all decisions are made, so that they do not depend on the clock.
//!
//! A unit is about a nanosecond on a desktop processor.

pub(super) type Work = u64;

/// The most upkeep that one query does, so that none stalls its caller.
pub(super) const SLICE: Work = 500_000;

/// Jump point search: a cardinal move out of a jump point, and a step along a diagonal.
pub(super) const STRAIGHT_JUMP: Work = 60;
pub(super) const JUMP_STEP: Work = 14;
/// A scan for the graph: to begin, a step along a diagonal, and an edge found.
pub(super) const SCAN: Work = 100;
pub(super) const SCAN_STEP: Work = 8;
pub(super) const SCAN_EDGE: Work = 25;
/// Repairing the graph in one chunk: to begin, and for each box tested against the change.
pub(super) const DIRTY_CHUNK: Work = 1000;
pub(super) const REACH_TEST: Work = 4;
/// Expanding a jump point in a query: without landmarks, and with them.
pub(super) const EXPANSION: Work = 60;
pub(super) const GUIDED_EXPANSION: Work = 100;
/// Visiting a corner to find distances: to one landmark, and to all of them.
pub(super) const SETTLE: Work = 130;
pub(super) const PROPAGATE: Work = 130;
/// Finding components: a word of cells, and a run of free cells.
pub(super) const ROW_WORD: Work = 3;
pub(super) const RUN: Work = 15;
/// Building labels: a cell, and a pair of edges at a corner.
pub(super) const LABEL_CELL: Work = 500;
pub(super) const LABEL_EDGE_PAIR: Work = 130;
