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

/// Welch's interval round `ratio`, from two or more independent measurements of each of its sides.
pub(crate) fn interval_of_repeats(ratio: f64, sides: [&[f64]; 2]) -> Option<Interval> {
    let [a, b] = sides.map(|side| squared_error(&logarithms(side)));
    let (a, b, [m, n]) = (a?, b?, sides.map(|side| side.len() as f64 - 1.0));
    let freedom = (a + b).powi(2) / (a * a / m + b * b / n);
    // A whole number must not be rounded down for being a hair too small.
    around(ratio, a + b, (freedom + 1e-9).max(1.0) as usize)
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
        let mut hits = [0; 3];
        for _ in 0..2000 {
            let (old, new) = (noisy(1.0, 0.1, 6), noisy(3.0, 0.3, 8));
            let ratio = geometric_mean(&new).unwrap() / geometric_mean(&old).unwrap();
            let queries = noisy(1.0, 0.5, 100).into_iter().zip(noisy(3.0, 0.02, 100));
            let pairs = Vec::from_iter(queries.map(|(time, ratio)| [time * ratio, time]));
            let intervals = [
                interval_of_geometric_mean(&new),
                interval_of_repeats(ratio, [&old, &new]),
                interval_of_totals(&pairs),
            ];
            for (hits, [low, high]) in hits.iter_mut().zip(intervals.map(Option::unwrap)) {
                *hits += usize::from((low..=high).contains(&3.0));
            }
        }
        assert!(hits.iter().all(|hits| (1860..=1940).contains(hits)), "{hits:?}");
    }
}
