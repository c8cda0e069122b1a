//! The four numbers that a pass gives for each query. They cross the worker's pipe as they are.

/// For a timed query, the nanoseconds of all calls, of the first steps, of the longest call and
/// of the change before it. For a profiled one, those of connecting, searching and refining, and
/// the vertices expanded.
pub(super) type QueryFigures = [u64; 4];

pub(super) const TOTAL: usize = 0;
pub(super) const FIRST_STEPS: usize = 1;

pub(super) const CONNECT: usize = 0;
pub(super) const SEARCH: usize = 1;
pub(super) const REFINE: usize = 2;
pub(super) const EXPANSIONS: usize = 3;

pub(super) fn sum(figures: &[QueryFigures], figure: usize) -> u128 {
    figures.iter().map(|figures| u128::from(figures[figure])).sum()
}

pub(super) fn mean(figures: &[QueryFigures], figure: usize) -> Option<f64> {
    (!figures.is_empty()).then(|| sum(figures, figure) as f64 / figures.len() as f64)
}
