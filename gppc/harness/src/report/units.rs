//! Numbers with their units.

use crate::display::grouped;
use crate::draw::svg::Number;

/// "1 map", "1,200 maps".
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(number as u64), if number == 1 { one } else { many })
}

/// "a, b, c, d, e, f, …".
pub(crate) fn first_few(names: &[String]) -> String {
    const NAMED: usize = 6;
    names[..names.len().min(NAMED)].join(", ") + if names.len() > NAMED { ", …" } else { "" }
}

/// A value in the largest of `units` that it reaches. Each is a thousand times the one before.
fn scaled(mut value: f64, units: &[&str]) -> String {
    let mut unit = 0;
    while value >= 999.5 && unit + 1 < units.len() {
        (value, unit) = (value / 1000.0, unit + 1);
    }
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{}{}", Number(value, decimals), units[unit])
}

pub(super) fn seconds(seconds: f64) -> String {
    scaled(seconds * 1e9, &[" ns", " µs", " ms", " s"])
}

pub(super) fn microseconds(micros: f64) -> String {
    seconds(micros / 1e6)
}

pub(super) fn bytes(bytes: f64) -> String {
    scaled(bytes, &[" B", " kB", " MB", " GB", " TB"])
}

pub(super) fn percent(share: f64) -> String {
    scaled(share * 100.0, &["%"])
}

/// Rounded down, so that only all is 100%.
pub(super) fn share_of_all(share: f64) -> String {
    format!("{}%", (share * 1e3 + 1e-9).floor() / 10.0)
}

pub(super) fn ratio(ratio: f64) -> String {
    if ratio == 1.0 { "1".to_owned() } else { format!("{ratio:.4}") }
}

pub(super) fn plain(value: f64) -> String {
    if value >= 1000.0 { grouped(value.round() as u64) } else { scaled(value, &[""]) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::display::rounded;

    #[test]
    fn numbers_keep_three_digits_across_units() {
        let rounded = [0.0, 0.0123, 0.9996, 9.996, 12.34, 197_099.4].map(rounded);
        assert_eq!(rounded, ["0", "0.012", "1.00", "10.0", "12.3", "197,099"]);
        assert_eq!([-12.34, 1e300].map(crate::display::rounded), ["-12.3", "1.00e300"]);
        assert_eq!([1e-6, 0.000_999_9, 2500.0].map(seconds), ["1 µs", "1 ms", "2500 s"]);
        assert_eq!([0.0, 2_345_678.0].map(bytes), ["0 B", "2.35 MB"]);
        assert_eq!(percent(1e-5), "0.001%");
    }
}
