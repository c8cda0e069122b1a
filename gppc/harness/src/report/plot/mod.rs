//! Plots as SVG that stands alone, for a wide screen, a narrow one and a column of a paper.

mod axis;
mod curves;
mod frontier;
mod labels;
mod lines;
mod markers;
mod scatter;
mod sheet;
mod sweeps;

use crate::report::comparison::{Comparison, TrackReport};
use crate::report::resource::Resource;
pub use curves::plot_times;
pub(super) use sheet::PlotSize;

/// Each kind of plot by name, with its SVG unless that would say nothing.
type Plots = Vec<(&'static str, Option<String>)>;

pub(super) fn all(track: &TrackReport, size: PlotSize) -> Plots {
    [of_any_maps(&track.whole, size), of_all_maps(track, size)].concat()
}

/// The plots that the page has for each family too.
pub(super) fn of_any_maps(comparison: &Comparison, size: PlotSize) -> Plots {
    let frontiers = Resource::ALL
        .map(|resource| (resource.word(), frontier::frontier(comparison, resource, size)));
    let length = ("length", curves::time_against_length(comparison, size));
    frontiers.into_iter().chain([length]).collect()
}

pub(super) fn of_all_maps(track: &TrackReport, size: PlotSize) -> Plots {
    let whole = &track.whole;
    vec![
        ("cactus", curves::cactus(whole, size)),
        ("expansions", curves::expansions_against_length(whole, size)),
        ("scatter", track.scatter.as_ref().and_then(|pair| scatter::scatter(whole, pair, size))),
    ]
}
