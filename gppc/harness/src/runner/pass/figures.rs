//! The four numbers that a pass gives for each query. They cross the worker's pipe as they are.

/// For a timed query, the nanoseconds of all calls, of the first steps, of the longest call and
/// of the change before it. For a profiled one, those of connecting, searching and refining, and
/// the vertices expanded.
pub(crate) type QueryFigures = [u64; 4];

pub(crate) const TOTAL: usize = 0;
pub(crate) const FIRST_STEPS: usize = 1;

pub(crate) const CONNECT: usize = 0;
pub(crate) const SEARCH: usize = 1;
pub(crate) const REFINE: usize = 2;
pub(crate) const EXPANSIONS: usize = 3;

pub(crate) fn sum(figures: &[QueryFigures], figure: usize) -> u128 {
    figures.iter().map(|figures| u128::from(figures[figure])).sum()
}

pub(crate) fn mean(figures: &[QueryFigures], figure: usize) -> Option<f64> {
    (!figures.is_empty()).then(|| sum(figures, figure) as f64 / figures.len() as f64)
}
