//! Numbers for people to read.

use gppc::Track;

/// A point's coordinates, in full.
pub fn point_text<T: Track>(point: T::Point, separator: &str) -> String {
    T::coordinates(point).iter().map(f64::to_string).collect::<Vec<_>>().join(separator)
}

/// A whole number with its thousands marked.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Three significant digits, but all the whole ones and no more than three decimals.
pub fn rounded(value: f64) -> String {
    match value {
        ..=-0.0005 => format!("-{}", rounded(-value)),
        1e15.. => format!("{value:.2e}"),
        99.95.. => grouped(value.round() as u64),
        9.995.. => format!("{value:.1}"),
        0.9995.. => format!("{value:.2}"),
        0.0005.. => format!("{value:.3}"),
        _ => "0".to_owned(),
    }
}

/// Where among so many sorted values the least one is that this percentage of them do not exceed.
pub fn percentile_rank(count: usize, percent: usize) -> Option<usize> {
    (count * percent).div_ceil(100).checked_sub(1)
}
