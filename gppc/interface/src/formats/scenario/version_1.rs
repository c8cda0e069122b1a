//! Scenarios with one query on each line: version 1, and the older and lattice forms of it.

use std::io::{self, Write};

use super::{Query, Scenario, Unusable};
use crate::formats::Precision;
use crate::formats::rows::{LATTICE_VERSION, QueryLine, QueryLines};
use crate::formats::text::{Span, Text};
use crate::{Result, Track};

pub(super) fn parse<T: Track>(
    text: &Text,
    map: &T::Map,
    wanted: &dyn Fn(&str) -> bool,
    unusable: Unusable,
) -> Result<Scenario<T>> {
    let rows = QueryLines::new(text)?;
    check_version::<T>(&rows)?;
    let (mut read, mut first_fault) = (Scenario::of(Vec::new(), Precision::default()), None);
    for (row, id) in rows.clone().zip(0..) {
        let row = row?;
        if let Some((_, word)) = row.length {
            read.precision.observe(word);
        }
        if !wanted(row.map) {
            continue;
        }
        match check_size::<T>(map, &row) {
            Err(fault) if unusable != Unusable::CarryOn => return Err(fault),
            Err(fault) if read.warnings.is_empty() => {
                read.warnings.push(format!("{fault}; its queries run on this map all the same"));
            }
            _ => {}
        }
        let (length, line) = (row.length.map(|(length, _)| length), row.line.line as u32);
        let (bucket, [start, goal]) = (row.bucket, row.ends);
        let (name, cause) = match row.ends.map(|end| endpoint::<T>(map, end)) {
            [Ok(start), Ok(goal)] => {
                read.queries.push(Query { start, goal, length, bucket, id, line });
                continue;
            }
            [Err(cause), _] => ("start", cause),
            [_, Err(cause)] => ("goal", cause),
        };
        let is_fraction = |end: &[f64; 3]| end.iter().any(|part| part.fract() != 0.0);
        if T::grid(map).is_some() && row.ends.iter().any(is_fraction) {
            return Err(row.line.error(format!("the {name} {cause}")));
        }
        first_fault.get_or_insert_with(|| (row.line, format!("the {name} {cause}")));
        read.skipped.push(Query { start, goal, length, bucket, id, line });
    }
    read.queries.shrink_to_fit();
    if let Some((line, cause)) = first_fault {
        let cause = cause + swap_hint::<T>(map, rows, wanted);
        read.warnings.push(warn_of_blocked_ends(&read, line, &cause, unusable)?);
    }
    Ok(read)
}

/// The warning about the queries that were left out, of which the first is on `line`. It is an
/// error where they may not be.
fn warn_of_blocked_ends<T: Track>(
    read: &Scenario<T>,
    line: Span,
    cause: &str,
    unusable: Unusable,
) -> Result<String> {
    let (count, total) = (read.skipped.len(), read.skipped.len() + read.queries.len());
    let fault = |outcome: &str| {
        line.error(format!("{cause}; {count} of {total} queries have a blocked end{outcome}"))
    };
    match unusable {
        Unusable::CarryOn => Ok(fault(", and get an empty path").to_string()),
        _ if total == 1 => Err(line.error(cause)),
        _ if read.queries.is_empty() => Err(fault(", so --skip-blocked leaves none")),
        Unusable::Refuse => Err(fault(": leave them out with --skip-blocked")),
        Unusable::SkipBlocked => Ok(fault(", and are left out").to_string()),
    }
}

pub(super) fn write<T: Track>(
    scenario: &Scenario<T>,
    (width, height): (usize, usize),
    map_name: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "version {}", T::SCENARIO_VERSION)?;
    for query in &scenario.queries {
        write!(out, "{}\t{map_name}\t{width}\t{height}", query.bucket)?;
        for coordinate in [query.start, query.goal].into_iter().flat_map(T::coordinates) {
            write!(out, "\t{coordinate}")?;
        }
        writeln!(out, "\t{:.8}", query.length.unwrap_or(0.0))?;
    }
    Ok(())
}

fn check_version<T: Track>(rows: &QueryLines) -> Result<()> {
    let track = T::NAME;
    match rows.axes() {
        axes if axes == T::AXES.len() => Ok(()),
        3 => Err(rows.first.error(format!(
            "this is a `version {LATTICE_VERSION}` scenario, whose points have headings; \
             it needs a lattice entry, not one of the {track} track"
        ))),
        _ => Err(rows.first.error(format!(
            "this scenario's points have no headings; the {track} track needs `version {}`",
            T::SCENARIO_VERSION
        ))),
    }
}

fn check_size<T: Track>(map: &T::Map, row: &QueryLine) -> Result<()> {
    match (T::grid(map), row.size) {
        (Some(grid), Some((width, height))) if (width, height) != (grid.width(), grid.height()) => {
            let is_swapped = (height, width) == (grid.width(), grid.height());
            let hint =
                if is_swapped { "; the scenario's width and height are swapped" } else { "" };
            Err(row.line.error(format!(
                "the query is for a map of {width}x{height}, but the map is {}x{}{hint}",
                grid.width(),
                grid.height()
            )))
        }
        _ => Ok(()),
    }
}

fn endpoint<T: Track>(map: &T::Map, coordinates: [f64; 3]) -> Result<T::Point> {
    let point = T::point(&coordinates[..T::AXES.len()])?;
    T::snap_endpoint(map, point)
}

fn swap_hint<T: Track>(
    map: &T::Map,
    rows: QueryLines,
    wanted: &dyn Fn(&str) -> bool,
) -> &'static str {
    let mut ends = rows.flatten().filter(|row| wanted(row.map)).flat_map(|row| row.ends);
    match ends.all(|[x, y, heading]| endpoint::<T>(map, [y, x, heading]).is_ok()) {
        true => "; swapping x and y would make the file valid (x is the column, y the row)",
        false => "",
    }
}
