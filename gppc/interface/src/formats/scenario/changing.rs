//! Scenarios of version 2 on a track. If the map never changes, any track of a grid may run one.

use std::io::{self, Write};

use super::Scenario;
use crate::formats::text::Text;
use crate::formats::version_2::{self, Rules, VERSION};
use crate::formats::{Query, Unusable};
use crate::{Cell, Result, Track};

pub(super) fn parse<T: Track>(
    text: &Text,
    map: &T::Map,
    unusable: Unusable,
) -> Result<Scenario<T>> {
    let refuse = |cause: &str| Err(text.error_at_start(cause));
    if T::AXES.len() > 2 {
        let (track, version) = (T::NAME, T::SCENARIO_VERSION);
        return refuse(&format!(
            "this scenario's points have no headings; the {track} track needs `version {version}`"
        ));
    }
    let rules = Rules { cost_names: T::COST_NAMES, map_may_change: T::MAP_CHANGES, unusable };
    let read = version_2::parse(text, rules)?;
    if T::grid(map) != Some(&read.first_map) {
        return refuse("this scenario holds its own first map, and the one given is another");
    }
    let point = |cell: Cell| T::point(&[cell.x.into(), cell.y.into()]);
    let on_track =
        |query: Query<Cell>| Ok(query.with_ends(point(query.start)?, point(query.goal)?));
    let queries = read.queries.into_iter().map(on_track).collect::<Result<_>>()?;
    let (changes, skipped, warnings) = (read.changes, read.skipped, read.warnings);
    Ok(Scenario { queries, changes, skipped, warnings, precision: read.precision })
}

/// Writes the one form that the start-kit reads, in which patch 0 is the first map.
pub(super) fn write<T: Track>(
    scenario: &Scenario<T>,
    (width, height): (usize, usize),
    patch_file: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "version {VERSION}\nheight {height}\nwidth {width}\ncost 1 octile")?;
    writeln!(out, "patch {patch_file}\ncommands\nP 0 0 0 0")?;
    for (number, query) in scenario.queries().iter().enumerate() {
        let bucket = query.bucket.min(u16::MAX.into());
        for placement in scenario.changes().just_before(number) {
            let corner = placement.corner;
            writeln!(out, "P {bucket} {} {} {}", placement.patch + 1, corner.x, corner.y)?;
        }
        write!(out, "Q {bucket}")?;
        for coordinate in [query.start, query.goal].into_iter().flat_map(T::coordinates) {
            write!(out, " {coordinate}")?;
        }
        match scenario.claimed_length(number) {
            Some(length) => writeln!(out, " {length:.9}")?,
            None => writeln!(out, " -1")?,
        }
    }
    Ok(())
}
