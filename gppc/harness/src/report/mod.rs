//! Tables, plots and the page that compare entries.
//!
//! Entries are compared only on queries that all of them ran, and only within a track. What that
//! leaves out, and every failure, is shown beside the comparison.

mod brief;
pub(crate) mod builds;
mod caveats;
mod comparison;
mod curves;
mod entrants;
mod entry_tables;
mod files;
mod frontier;
pub mod interval;
mod latex;
mod map_families;
mod map_names;
mod measures;
pub(crate) mod merge;
mod notable;
mod page;
mod pdf;
mod plot;
mod query_tables;
mod resource;
mod scenario_results;
mod standing;
mod table;
mod tables;
pub(crate) mod tally;
pub(crate) mod units;

use std::fs;
use std::path::{Path, PathBuf};

use crate::display::{printable, wrapped};
use crate::results::{Folder, Row, SUMMARY, Status, write_summary};
pub use caveats::advice;
#[doc(hidden)]
pub use caveats::{marks, speed_up_marks};
pub use comparison::Choices;
use comparison::TrackReport;
use files::save;
pub use frontier::undominated;
use gppc::{Error, Result};
pub use map_families::FamilyRule;
pub use map_names::map_names;
use merge::Merged;
pub use plot::plot_times;
pub use units::count;

/// The comparison of the entries in some result folders.
pub struct Report {
    merged: Merged,
    tracks: Vec<TrackReport>,
}

impl Report {
    /// Merges result folders. A path may also be a folder that holds them, as the shards of a run.
    pub fn read(paths: &[PathBuf]) -> Result<Report> {
        Report::read_with(paths, &Choices::default())
    }

    /// As [`Report::read`], with the user's baselines and families.
    #[doc(hidden)]
    pub fn read_with(paths: &[PathBuf], choices: &Choices) -> Result<Report> {
        let mut merged = Merged::read(paths)?;
        let tracks = comparison::tracks(&merged, choices)?;
        let is_unused = |rule: &&FamilyRule| !merged.rows.iter().any(|(_, row)| rule.takes(row));
        merged.warnings.extend(choices.families.iter().filter(is_unused).map(FamilyRule::unused));
        merged.warnings.extend(tracks.iter().filter_map(|track| track.whole.omission()));
        merged.warnings.extend(advice(merged.rows.iter().map(|(_, row)| row)));
        merged.warnings.iter_mut().for_each(|warning| *warning = printable(warning));
        Ok(Report { merged, tracks })
    }

    /// Has the plots mark these entries as their tracks' defaults.
    #[doc(hidden)]
    #[must_use]
    pub fn with_defaults(mut self, entries: &[&str]) -> Report {
        let tracks = self.tracks.iter_mut();
        let comparisons =
            tracks.flat_map(|track| track.families.iter_mut().chain([&mut track.whole]));
        for standing in comparisons.flat_map(|comparison| &mut comparison.standings) {
            standing.is_default = entries.contains(&standing.entry.as_str());
        }
        self
    }

    /// What limits the comparison: missing shards, different processors, maps left out.
    pub fn warnings(&self) -> &[String] {
        &self.merged.warnings
    }

    /// The merged rows, one for each entry and scenario.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.merged.rows.iter().map(|(_, row)| row)
    }

    /// Whether every answer kept its entry's guarantee and no entry failed.
    pub fn is_clean(&self) -> bool {
        self.rows().all(|row| row.status == Status::Ok)
    }

    /// A table for each track, as plain text for a terminal.
    pub fn summary(&self) -> String {
        let tables = self.tracks.iter().map(|track| brief::terminal(&track.whole));
        tables.collect::<Vec<_>>().join("\n")
    }

    /// Each track's speed-ups with their intervals, over all maps and by family, for a terminal.
    #[doc(hidden)]
    pub fn speed_ups(&self) -> String {
        let tables = self.tracks.iter().map(|track| (track, entry_tables::speed_ups(track)));
        let tables = tables.filter(|(_, table)| !table.rows.is_empty()).map(|(track, table)| {
            let caption = wrapped(&format!("{}. {}", track.whole.title(), table.caption));
            let notes = String::from_iter(table.footnotes().iter().map(|note| wrapped(note)));
            format!("\n{caption}{}{notes}", table.folded(2))
        });
        tables.collect()
    }

    /// Writes `summary.csv`, `report.html`, and each track's plots and tables into `out`.
    pub fn write(&self, out: &Path) -> Result<()> {
        if Folder::exists(out) && !self.merged.is_only(out) {
            let out = out.display();
            return Err(Error::Run(format!(
                "{out} holds a run's own summary; write the report to another folder"
            )));
        }
        fs::create_dir_all(out).map_err(Error::file(out))?;
        write_summary(&out.join(SUMMARY), self.rows())?;
        self.tracks.iter().try_for_each(|track| files::write_track(track, out))?;
        save(&out.join("sources.md"), Some(tables::sources(&self.merged.folders).markdown()))?;
        // The template escapes markup, but HTML has no way to write a control character.
        let page = page::Page::new(&self.merged, &self.tracks).to_string();
        let page = page.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
        save(&out.join("report.html"), Some(page))
    }

    /// After [`Report::write`], adds each plot as a PDF for one column of a paper. Returns warnings.
    #[doc(hidden)]
    pub fn write_pdfs(&self, out: &Path) -> Result<Vec<String>> {
        let mut printer = pdf::Printer::with_system_fonts()?;
        self.tracks.iter().try_for_each(|track| files::write_pdfs(track, &mut printer, out))?;
        Ok(printer.warnings())
    }
}
