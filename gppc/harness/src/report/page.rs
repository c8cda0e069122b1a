//! `report.html`: one file that needs no network.
//!
//! Every table and plot is drawn here, for each family of maps and for both widths of screen. The
//! script only chooses among them and sorts rows, so the page is whole without it.

use askama::Template;
use askama::filters::HtmlSafe;
use rayon::prelude::*;

use super::comparison::{Comparison, TrackReport};
use super::entry_tables::{self, Intervals};
use super::merge::Merged;
use super::plot::{self, PlotSize};
use super::query_tables;
use super::table::Table;
use super::tables;
use super::units::count;
use crate::results::{Row, Status};

/// Each family has plots of its own on the page, which must stay quick to open.
const MOST_FAMILIES: usize = 16;

/// The templates escape all text that they are given.
#[derive(Template)]
#[template(path = "page.html")]
pub(super) struct Page<'a> {
    entries: String,
    processors: String,
    validity: String,
    warnings: &'a [String],
    tracks: Vec<Section<'a>>,
    sources: Table,
}

struct Section<'a> {
    title: String,
    /// All of the track's maps, and then each family of them.
    views: Vec<View<'a>>,
    /// `None` if all maps are of one family.
    families: Option<Table>,
    /// The plots that take all maps together, whichever family is chosen.
    by_query: Vec<String>,
}

struct View<'a> {
    family: Option<&'a str>,
    maps_count: usize,
    omission: Option<String>,
    /// The first is the headline.
    figures: Vec<Figure>,
    /// `None` if no entry has a time.
    entries: Option<Table>,
    failures: Table,
    wrong: Table,
    detours: Table,
    counters: Table,
    profile: Table,
    maps: Table,
    slowest: Table,
}

/// A plot for both widths of screen. It is SVG, whose text was escaped as it was drawn.
#[derive(Template)]
#[template(
    ext = "html",
    source = r#"<figure class="wide">{{ wide|safe }}</figure>
                <figure class="narrow">{{ narrow|safe }}</figure>"#
)]
struct Figure {
    wide: String,
    narrow: String,
}

impl HtmlSafe for Figure {}

impl<'a> Page<'a> {
    pub(super) fn new(merged: &'a Merged, tracks: &'a [TrackReport]) -> Self {
        let mut processors: Vec<&str> =
            merged.folders.iter().map(|folder| folder.manifest().machine.cpu.as_str()).collect();
        processors.sort_unstable();
        processors.dedup();
        Page {
            entries: count(merged.entries().len(), "entry", "entries"),
            processors: processors.join(" and "),
            validity: validity(merged),
            warnings: &merged.warnings,
            tracks: tracks.iter().map(Section::new).collect(),
            sources: tables::sources(&merged.folders),
        }
    }
}

impl<'a> Section<'a> {
    fn new(track: &'a TrackReport) -> Self {
        let has_families = track.families.len() > 1;
        let mut shown = Vec::from_iter(track.families.iter().filter(|_| has_families));
        shown.sort_by_key(|family| std::cmp::Reverse(family.maps.len()));
        shown.truncate(MOST_FAMILIES);
        shown.sort_by_key(|family| &family.family);
        let by_query = plot::of_all_maps(track, PlotSize::NARROW);
        Section {
            title: track.whole.title(),
            views: rayon::iter::once(&track.whole).chain(shown).map(View::new).collect(),
            families: (has_families && track.whole.has_times())
                .then(|| entry_tables::families(&track.families)),
            by_query: by_query.into_iter().filter_map(|(_, svg)| svg).collect(),
        }
    }
}

impl<'a> View<'a> {
    fn new(comparison: &'a Comparison) -> Self {
        View {
            family: comparison.family.as_deref(),
            maps_count: comparison.maps.len(),
            // That of the whole track is among the page's warnings.
            omission: comparison.omission().filter(|_| comparison.family.is_some()),
            figures: figures(comparison),
            entries: (comparison.queries > 0)
                .then(|| entry_tables::entries(comparison, Intervals::Beside)),
            failures: tables::failures(comparison),
            wrong: query_tables::wrong(comparison),
            detours: query_tables::detours(comparison),
            counters: entry_tables::counters(comparison),
            profile: entry_tables::profile(comparison),
            maps: tables::maps(comparison),
            slowest: query_tables::slowest(comparison),
        }
    }
}

fn validity(merged: &Merged) -> String {
    let judged = merged.rows.iter().map(|(_, row)| row);
    let judged = judged.filter(|row| matches!(row.status, Status::Ok | Status::Wrong));
    let total = |of: fn(&Row) -> u64| judged.clone().map(of).fold(0, u64::saturating_add) as usize;
    let checked = count(total(|row| row.queries), "answer", "answers");
    match total(|row| row.queries.saturating_sub(row.valid)) {
        0 => format!("Of {checked} checked, none is invalid."),
        invalid => format!("Of {checked} checked, {} not valid.", count(invalid, "is", "are")),
    }
}

fn figures(comparison: &Comparison) -> Vec<Figure> {
    let [wide, narrow] =
        [PlotSize::WIDE, PlotSize::NARROW].map(|size| plot::of_any_maps(comparison, size));
    let both = wide.into_iter().zip(narrow);
    both.filter_map(|((_, wide), (_, narrow))| Some(Figure { wide: wide?, narrow: narrow? }))
        .collect()
}
