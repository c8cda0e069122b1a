//! Time and expansions against the length of the path, and the cactus plot.

use super::lines::{self, Across, Line};
use super::sheet::{PlotSize, Sheet};
use crate::report::comparison::Comparison;
use crate::report::curves::ByLength;
use crate::report::standing::Standing;
use crate::report::units::{self, count};

const MEAN_TIME: (&str, fn(f64) -> String) = ("Mean query time", units::microseconds);

fn timed_lines(comparison: &Comparison, points: fn(&Standing) -> Vec<[f64; 2]>) -> Vec<Line<'_>> {
    let lines = comparison.standings.iter().map(|standing| Line {
        name: &standing.entry,
        label: format!("{}{}", standing.label, standing.marks),
        number: standing.number,
        points: points(standing),
    });
    lines.collect()
}

pub(super) fn time_against_length(comparison: &Comparison, layout: PlotSize) -> Option<String> {
    let mut sheet = Sheet::of(comparison, layout, "Query time against path length");
    sheet.explain(&comparison.standings);
    let lines = timed_lines(comparison, |standing| standing.time_by_length.clone());
    lines::draw(sheet, lines, Across::PathLength, MEAN_TIME)
}

pub(super) fn expansions_against_length(comparison: &Comparison, size: PlotSize) -> Option<String> {
    let mut sheet = Sheet::of(comparison, size, "Expansions against path length");
    let mut all = comparison.standings.iter().flat_map(|standing| &standing.expansions_by_length);
    if all.any(|point| point[1] == 0.0) {
        sheet.footnote("Where an entry expands nothing, it has no line.".to_owned());
    }
    let lines = comparison.standings.iter().map(|standing| Line {
        name: &standing.entry,
        label: standing.label.clone(),
        number: standing.number,
        points: standing.expansions_by_length.iter().filter(|p| p[1] > 0.0).copied().collect(),
    });
    lines::draw(sheet, lines.collect(), Across::PathLength, ("Mean expansions", units::plain))
}

/// How many queries each entry solves within a time. It takes all maps, even those on which an
/// entry failed: that entry's line then ends early.
pub(super) fn cactus(comparison: &Comparison, layout: PlotSize) -> Option<String> {
    let standings = &comparison.standings;
    let subtitle =
        format!("{}, {}.", comparison.title(), count(comparison.maps.len(), "map", "maps"));
    let mut sheet = Sheet::new(layout, "Queries solved within a time", &subtitle);
    sheet.explain(standings);
    for Standing { label, solved, .. } in standings.iter().filter(|s| s.solved.untimed > 0) {
        let queries =
            count(solved.untimed as usize, "query whose time is", "queries whose times are");
        sheet.footnote(format!("{label} also solved {queries} not known."));
    }
    let lines = timed_lines(comparison, |standing| standing.solved.cactus());
    let up = ("Time allowed for each query", units::microseconds as fn(f64) -> String);
    lines::draw(sheet, lines, Across::Solved(standings.first()?.asked), up)
}

/// Plots named series of path lengths and times in microseconds, unless no path has a length.
pub fn plot_times(
    title: &str,
    subtitle: &str,
    series: &[(&str, Vec<(f64, f64)>)],
) -> Option<String> {
    let lines = series.iter().enumerate().map(|(number, (name, samples))| {
        let mut times = ByLength::default();
        samples.iter().for_each(|&(length, micros)| times.add(Some(length), micros));
        Line { name, label: (*name).to_owned(), number, points: times.curve() }
    });
    let sheet = Sheet::new(PlotSize::WIDE, title, subtitle);
    lines::draw(sheet, lines.collect(), Across::PathLength, MEAN_TIME)
}
