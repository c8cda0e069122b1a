//! Scenarios with one query on each line: version 1, and the older and lattice forms of it.

use std::io::{self, Write};

use super::Scenario;
use crate::formats::query::BlockedEnds;
use crate::formats::rows::{LATTICE_VERSION, QueryLine, QueryLines};
use crate::formats::text::Text;
use crate::formats::{Precision, Query, Unusable};
use crate::{Result, Track};

pub(super) fn parse<T: Track>(
    text: &Text,
    map: &T::Map,
    wanted: &dyn Fn(&str) -> bool,
    unusable: Unusable,
) -> Result<Scenario<T>> {
    let rows = QueryLines::new(text)?;
    check_version::<T>(&rows)?;
    let mut read = Scenario::of(Vec::new(), Precision::default());
    let mut blocked = BlockedEnds::default();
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
        let ([start, goal], bucket) = (row.ends, row.bucket);
        let query = Query { start, goal, length, bucket, id, line, has_no_path: false };
        let (name, cause) = match row.ends.map(|end| endpoint::<T>(map, end)) {
            [Ok(start), Ok(goal)] => {
                read.queries.push(query.with_ends(start, goal));
                continue;
            }
            [Err(cause), _] => ("start", cause),
            [_, Err(cause)] => ("goal", cause),
        };
        let is_fraction = |end: &[f64; 3]| end.iter().any(|part| part.fract() != 0.0);
        if T::grid(map).is_some() && row.ends.iter().any(is_fraction) {
            return Err(row.line.error(format!("the {name} {cause}")));
        }
        blocked.add(row.line, format!("the {name} {cause}"));
        read.skipped.push(query);
    }
    read.queries.shrink_to_fit();
    if let Some((_, cause)) = &mut blocked.first {
        cause.push_str(swap_hint::<T>(map, rows, wanted));
    }
    read.warnings.extend(blocked.warning(read.queries.len() + read.skipped.len(), unusable)?);
    Ok(read)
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
