//! The line that `-check` prints for a query: `sx sy gx gy valid POINTS x y … LENGTH`.

use std::io::{self, Write};

use crate::formats::Query;
use crate::tracks::points_at;
use crate::{StartKit, Track};

/// The start-kits print coordinates with six decimals.
const PRINTING_ERROR: f64 = 1e-6;

pub(super) fn write<T: Track>(
    map: &T::Map,
    ends: &[f64],
    path: &[T::Point],
    out: &mut impl Write,
) -> io::Result<()> {
    write_coordinates::<T>(ends.iter().copied(), out)?;
    match T::check_path(map, path) {
        Ok(()) => write!(out, "valid {} ", path.len())?,
        Err(fault) => write!(out, "invalid-{} {} ", fault.position(), path.len())?,
    }
    write_coordinates::<T>(path.iter().copied().flat_map(T::coordinates), out)?;
    writeln!(out, "{:.5}", T::path_length(map, path))
}

fn write_coordinates<T: Track>(
    mut values: impl Iterator<Item = f64>,
    out: &mut impl Write,
) -> io::Result<()> {
    values.try_for_each(|value| match T::START_KIT {
        Some(StartKit::Executable { decimals: decimals @ 1.., .. }) => {
            write!(out, "{value:.decimals$} ")
        }
        _ => write!(out, "{} ", value as i32),
    })
}

/// What `-check` prints for a query.
pub struct Printed<T: Track> {
    /// The path, or else the number of the first point that is missing or garbled.
    pub path: Result<Vec<T::Point>, usize>,
    /// The length that the start-kit gives it in `result.csv`.
    pub length: Option<f64>,
}

/// The answer, if this is the `-check` line of `query`. Other text may come before the line's own.
pub(super) fn read<T: Track>(line: &str, query: &Query<T::Point>) -> Option<Printed<T>> {
    let ends =
        || [query.start, query.goal].into_iter().flat_map(T::coordinates).collect::<Vec<_>>();
    let after = line.match_indices("valid").find_map(|(at, _)| {
        let before = line[..at].strip_suffix("in").unwrap_or(&line[..at]);
        ends_with_numbers(before, &ends()).then_some(&line[at..])
    })?;
    let mut words = after.split_ascii_whitespace().skip(1);
    let Some(points) = words.next().and_then(|word| word.parse::<usize>().ok()) else {
        return Some(Printed { path: Err(0), length: None });
    };
    let mut numbers: Vec<f64> = words.map_while(|word| word.parse().ok()).collect();
    // The length that the entry claims comes last.
    let length = numbers.pop();
    let axes = T::AXES.len();
    let path = match points.checked_mul(axes) == Some(numbers.len()) {
        true => points_at::<T>(&numbers),
        false => Err(points.min(numbers.len() / axes)),
    };
    Some(Printed { path, length })
}

/// The text that stands before an answer on its line, with the query's ends if there is any.
pub(super) fn text_before(line: &str) -> &str {
    let before = line.rsplit_once("valid").map_or("", |(before, _)| before);
    let words = Vec::from_iter(before.trim_end_matches("in").split_ascii_whitespace());
    if words.len() == 4 && words[0].parse::<f64>().is_ok() { "" } else { before }
}

fn ends_with_numbers(text: &str, numbers: &[f64]) -> bool {
    let mut words = text.split_ascii_whitespace().rev();
    numbers.iter().enumerate().rev().all(|(place, &number)| {
        let is_number =
            |word: &str| word.parse().is_ok_and(|n: f64| (n - number).abs() <= PRINTING_ERROR);
        // Text without a newline may run into the first word.
        let is_glued = |word: &str| {
            place == 0
                && (word.ends_with(&format!("{number}")) || word.ends_with(&format!("{number:.6}")))
        };
        words.next().is_some_and(|word| is_number(word) || is_glued(word))
    })
}
