//! What a pass gives back.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::checker::CheckedPath;
use super::figures::QueryFigures;

/// What building an index cost.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    pub(crate) peak_rss: Option<u64>,
    pub(crate) stored_bytes: u64,
}

/// A whole pass, or as much of one as there was before a failure.
#[derive(Default)]
pub(crate) struct Pass {
    pub(crate) figures: Vec<QueryFigures>,
    /// Empty where paths are checked in a pass of their own.
    pub(crate) paths: Vec<CheckedPath>,
    /// The lengths that an outside entry wrote beside its times, if it wrote any.
    pub(crate) lengths: Vec<WrittenLength>,
    pub(crate) counters: Vec<Counter>,
    /// After a failure, the number of queries that it got through, if that is known.
    pub(crate) reached: Option<usize>,
    pub(crate) peak_rss: Option<u64>,
    /// The part of the peak that loading and searching added.
    pub(crate) added_rss: Option<u64>,
    pub(crate) rebuilt_bytes: u64,
    /// For how long it was kept from the processor.
    pub(crate) lost: Duration,
    /// Whether a start-kit's loop timed it.
    pub(crate) is_from_kit: bool,
    /// Why its figures may not be taken at face value.
    pub(crate) doubts: Vec<String>,
}

/// A number that an outside entry reports for each query.
pub(crate) struct Counter {
    pub(crate) name: Arc<str>,
    /// NaN where a row has none.
    pub(crate) values: Vec<f64>,
}

impl Counter {
    pub(crate) fn mean(&self) -> Option<f64> {
        let given = || self.values.iter().filter(|value| value.is_finite());
        Some(given().sum::<f64>() / given().count() as f64).filter(|mean| mean.is_finite())
    }
}

/// A length in `result.csv`. For no path it is 0 or less.
#[derive(Clone, Copy)]
pub(crate) struct WrittenLength {
    pub(crate) value: f64,
    /// How far the writing of its digits may have moved it.
    rounding: f64,
}

impl WrittenLength {
    pub(crate) fn parse(text: &str) -> Option<WrittenLength> {
        let value: f64 = text.parse().ok()?;
        let value = if value.is_finite() { value } else { -1.0 };
        let rounding = match text.split_once('.') {
            Some((_, decimals)) if !text.contains(['e', 'E']) => {
                0.5 * 0.1f64.powi(decimals.len() as i32)
            }
            // C++ streams write six significant digits, and drop trailing zeros.
            _ => 5e-6 * value.abs(),
        };
        Some(WrittenLength { value, rounding })
    }

    /// Whether it could be `length`, which is itself printed with five decimals or summed from
    /// printed points.
    pub(crate) fn could_be(self, length: f64) -> bool {
        (self.value - length).abs() <= self.rounding + 1e-5 + 1e-7 * length.abs()
    }
}
