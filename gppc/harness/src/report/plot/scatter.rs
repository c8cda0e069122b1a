//! The time of each query under one entry against that under another.
//!
//! Queries that fall on one spot are drawn once, and darker, so the file's size has a bound.

use std::collections::BTreeMap;

use super::axis::Axis;
use super::labels::PixelBox;
use super::sheet::{INK, PlotSize, Sheet};
use crate::draw::svg::put;
use crate::report::comparison::Comparison;
use crate::report::scenario_results::paired_us;
use crate::report::units::{self, count};

/// The side of a spot, in pixels.
const SPOT: f64 = 2.0;
/// From few queries on a spot to many.
const SHADES: [&str; 4] = ["#5f9be0", "#2a74cc", "#0d4a96", "#06204a"];

pub(super) fn scatter(
    comparison: &Comparison,
    entries: &[String; 2],
    layout: PlotSize,
) -> Option<String> {
    let standing = |side: usize| comparison.standings.iter().find(|s| s.entry == entries[side]);
    let standings = [standing(0)?, standing(1)?];
    let pairs = || paired_us(comparison.scenarios(), [&entries[0], &entries[1]]);
    let (queries, below) = (pairs().count(), pairs().filter(|[across, up]| up < across).count());
    pairs().flatten().find(|&micros| micros > 0.0)?;
    let subtitle = format!("{}, {}.", comparison.title(), count(queries, "query", "queries"));
    let mut sheet = Sheet::new(layout, "Each query under two entries", &subtitle);
    let share = units::share_of_all(below as f64 / queries as f64);
    sheet.footnote(format!(
        "Below the diagonal, {} is faster: {share} of the queries.",
        standings[1].label
    ));
    sheet.explain(standings);

    let frame = sheet.frame(0, Sheet::MARGIN + 10.0);
    let side = (frame.right - frame.left).min(1.25 * (frame.bottom - frame.top));
    let left =
        frame.left + if layout.is_narrow() { (frame.right - frame.left - side) / 2.0 } else { 0.0 };
    let frame = PixelBox { left, right: left + side, bottom: frame.top + side, ..frame };
    let PixelBox { top, right, bottom, .. } = frame;
    let [x, y] = [[left, right], [bottom, top]]
        .map(|pixels| Axis::new(pairs().flatten(), pixels, [8.0; 2], units::microseconds));
    let titles = standings.map(|standing| {
        let name = layout.shortened(&standing.label, (side - 8.0 * layout.font) / layout.width);
        format!("Query time of {name}{}", standing.marks)
    });
    sheet.axes(frame, [&x, &y], [&titles[0], &titles[1]]);

    let mut spots: BTreeMap<[i32; 2], u64> = BTreeMap::new();
    for [across, up] in pairs() {
        let spot = [x.place(across), y.place(up)].map(|pixel| (pixel / SPOT).round() as i32);
        *spots.entry(spot).or_default() += 1;
    }
    let fullest = *spots.values().max()? as f64;
    let mut paths = SHADES.map(|_| String::new());
    for ([x, y], queries) in spots {
        let shade = ((queries as f64).ln() / (fullest + 1.0).ln() * SHADES.len() as f64) as usize;
        put!(&mut paths[shade], "M{} {}h.1", f64::from(x) * SPOT, f64::from(y) * SPOT);
    }
    for (path, shade) in paths.iter().zip(SHADES).filter(|(path, _)| !path.is_empty()) {
        let style = "stroke-width=\"2.8\" stroke-linecap=\"round\"";
        put!(
            &mut sheet.body,
            "\n<path class=\"queries\" d=\"{path}\" stroke=\"{shade}\" {style}/>"
        );
    }
    sheet.line(&[[left, bottom], [right, top]], &format!("stroke=\"{INK}\" stroke-width=\".8\""));
    Some(sheet.finish())
}
