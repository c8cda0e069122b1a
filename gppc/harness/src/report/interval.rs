//! 95% confidence intervals of ratios, by Student's t on their logarithms.

/// The two ends of an interval.
pub type Interval = [f64; 2];

pub(crate) fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// `None` unless there are values, and all are above zero.
pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    // Taken relative to the first, so that values which are all alike come back exactly.
    let first = *values.first()?;
    let relative = Vec::from_iter(values.iter().map(|value| (value / first).ln()));
    Some(first * mean(&relative)?.exp()).filter(|&mean| mean.is_normal() && mean > 0.0)
}

/// The interval of the geometric mean of two or more values.
pub fn interval_of_geometric_mean(values: &[f64]) -> Option<Interval> {
    let error = squared_error(&logarithms(values))?;
    around(geometric_mean(values)?, error, values.len() - 1)
}

/// The interval of a ratio of two totals, from two or more pairs of their terms (the delta method).
pub(super) fn interval_of_totals(pairs: &[[f64; 2]]) -> Option<Interval> {
    let [above, below] = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>());
    let count = pairs.len() as f64;
    let influences = Vec::from_iter(pairs.iter().map(|[a, b]| (a / above - b / below) * count));
    around(above / below, squared_error(&influences)?, pairs.len() - 1)
}

/// The uncertainty of the logarithm of a measured time. Those of independent times add up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scatter {
    /// The square of the standard error.
    variance: f64,
    /// The sum over its parts of variance² / degrees of freedom (Welch and Satterthwaite).
    doubt: f64,
}

impl Scatter {
    fn new(variance: f64, freedom: usize) -> Scatter {
        Scatter { variance, doubt: variance * variance / freedom as f64 }
    }

    /// Of the middle of two or more runs.
    pub(crate) fn of_runs(times: &[f64]) -> Option<Scatter> {
        Some(Scatter::new(squared_error(&logarithms(times))?, times.len() - 1))
    }

    /// Of the median of `passes` passes, from those that were faster.
    ///
    /// Other work only ever adds time. One pass that lost the processor leaves the median alone, but
    /// would widen an interval that counted it until no change showed.
    pub(crate) fn of_median(median: f64, faster: &[f64], passes: usize) -> Option<Scatter> {
        let squares = Vec::from_iter(faster.iter().map(|time| (time / median).ln().powi(2)));
        // The variance of a median is π/2 times that of a mean.
        let variance = mean(&squares)? * std::f64::consts::FRAC_PI_2 / passes as f64;
        Some(Scatter::new(variance, faster.len()))
    }

    /// Of a weighted sum.
    pub(crate) fn sum(parts: impl Iterator<Item = (f64, Option<Scatter>)>) -> Option<Scatter> {
        parts.into_iter().try_fold(Scatter::default(), |sum, (weight, part)| {
            Some(Scatter {
                variance: sum.variance + weight.powi(2) * part?.variance,
                doubt: sum.doubt + weight.powi(4) * part?.doubt,
            })
        })
    }

    /// The interval round a ratio of two times.
    pub(crate) fn interval(ratio: f64, sides: [Option<Scatter>; 2]) -> Option<Interval> {
        let Scatter { variance, doubt } = Scatter::sum(sides.into_iter().map(|side| (1.0, side)))?;
        // A whole number must not be rounded down for being a hair too small.
        around(ratio, variance, (variance * variance / doubt + 1e-9).max(1.0) as usize)
    }
}

fn logarithms(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| value.ln()).collect()
}

/// The square of the standard error of the mean.
fn squared_error(values: &[f64]) -> Option<f64> {
    let (mean, count) = (mean(values)?, values.len() as f64);
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (values.len() > 1).then(|| squares / (count - 1.0) / count)
}

fn around(ratio: f64, squared_error: f64, freedom: usize) -> Option<Interval> {
    let factor = (t_quantile(freedom) * squared_error.sqrt()).exp();
    Some([ratio / factor, ratio * factor]).filter(|ends| ends.iter().all(|end| end.is_normal()))
}

/// The 97.5th percentile of Student's t. Past the table it is Fisher's expansion in 1 / `freedom`.
fn t_quantile(freedom: usize) -> f64 {
    const FIRST: [f64; 4] = [12.7062, 4.3027, 3.1824, 2.7764];
    const TERMS: [f64; 5] = [1.959_964, 2.372_271, 2.822_499, 2.555_850, 1.589_534];
    let expansion = || TERMS.iter().rev().fold(0.0, |sum, term| sum / freedom as f64 + term);
    FIRST.get(freedom - 1).copied().unwrap_or_else(expansion)
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{RngCore, SeedableRng};

    use super::*;

    #[test]
    fn the_quantile_leaves_a_fortieth_of_the_density() {
        for freedom in (1..12).chain([30, 1000]) {
            // With t = sqrt(freedom) tan(angle), the density goes as cos(angle)^(freedom - 1).
            let mass = |end: f64| -> f64 {
                let angles = (0..20_000).map(|step| (f64::from(step) + 0.5) * end / 20_000.0);
                angles.map(|angle| angle.cos().powi(freedom as i32 - 1) * end).sum()
            };
            let angle = (t_quantile(freedom) / (freedom as f64).sqrt()).atan();
            let share = mass(angle) / mass(std::f64::consts::FRAC_PI_2);
            assert!((share - 0.95).abs() < 1e-4, "{freedom}: {share}");
        }
    }

    #[test]
    fn intervals_hold_the_true_ratio_nineteen_times_in_twenty() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut noisy = |centre: f64, spread: f64, count: usize| -> Vec<f64> {
            let mut normal = || (0..12).map(|_| f64::from(random.next_u32())).sum::<f64>();
            (0..count).map(|_| centre * ((normal() / 2f64.powi(32) - 6.0) * spread).exp()).collect()
        };
        let mut hits = [0; 4];
        for _ in 0..2000 {
            let (old, new) = (noisy(1.0, 0.1, 6), noisy(3.0, 0.3, 8));
            let ratio = geometric_mean(&new).unwrap() / geometric_mean(&old).unwrap();
            let queries = noisy(1.0, 0.5, 100).into_iter().zip(noisy(3.0, 0.02, 100));
            let pairs = Vec::from_iter(queries.map(|(time, ratio)| [time * ratio, time]));
            let [(before, old_scatter), (after, new_scatter)] = [1.0, 3.0].map(|centre| {
                let mut passes = noisy(centre, 0.1, 5);
                passes.sort_by(f64::total_cmp);
                (passes[2], Scatter::of_median(passes[2], &passes[..2], 5))
            });
            let intervals = [
                Scatter::interval(after / before, [old_scatter, new_scatter]),
                interval_of_geometric_mean(&new),
                Scatter::interval(ratio, [&old, &new].map(|runs| Scatter::of_runs(runs))),
                interval_of_totals(&pairs),
            ];
            for (hits, [low, high]) in hits.iter_mut().zip(intervals.map(Option::unwrap)) {
                *hits += usize::from((low..=high).contains(&3.0));
            }
        }
        // That of medians errs on the wide side.
        assert!((1880..=1980).contains(&hits[0]), "{hits:?}");
        assert!(hits[1..].iter().all(|hits| (1860..=1940).contains(hits)), "{hits:?}");
    }
}
