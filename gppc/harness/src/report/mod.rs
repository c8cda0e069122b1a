//! Tables, plots and the page that compare entries.
//!
//! Entries are compared only on queries that all of them ran, and only within a track. What that
//! leaves out, and every failure, is shown beside the comparison.

mod brief;
mod caveats;
mod compare;
mod frontier;
mod latex;
mod map_families;
mod merge;
mod notable;
mod page;
mod plot;
mod resource;
mod scenario_results;
mod standing;
mod table;
mod tables;
mod tally;
mod units;

use std::fs;
use std::path::{Path, PathBuf};

use crate::display::printable;
use crate::results::{Folder, Row, SUMMARY, Status, write_summary};
pub use caveats::advice;
#[doc(hidden)]
pub use caveats::{marks, speed_up_marks};
use compare::TrackReport;
pub use frontier::undominated;
use gppc::atomic::replace_file;
use gppc::{Error, Result};
use merge::Merged;
use plot::PlotSize;
pub use plot::plot_times;

/// The comparison of the entries in some result folders.
pub struct Report {
    merged: Merged,
    tracks: Vec<TrackReport>,
}

impl Report {
    /// Merges result folders. A path may also be a folder that holds them, as the shards of a run.
    pub fn read(paths: &[PathBuf]) -> Result<Report> {
        let mut merged = Merged::read(paths)?;
        let tracks = compare::tracks(&merged)?;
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

    /// Writes `summary.csv`, `report.html`, and each track's plots and tables into `out`.
    pub fn write(&self, out: &Path) -> Result<()> {
        if Folder::exists(out) && !self.merged.is_only(out) {
            let out = out.display();
            return Err(Error::Run(format!(
                "{out} holds a run's own summary; write the report to another folder"
            )));
        }
        fs::create_dir_all(out).map_err(Error::file(out))?;
        let save = |name: &str, contents: &str| {
            replace_file(&out.join(name), |file| Ok(file.write_all(contents.as_bytes())?))
        };
        let save_if_any = |name: &str, contents: Option<String>| {
            // An earlier report's file would pass for this one's.
            let _ = fs::remove_file(out.join(name));
            contents.map_or(Ok(()), |contents| save(name, &contents))
        };
        write_summary(&out.join(SUMMARY), self.rows())?;
        for TrackReport { whole, .. } in &self.tracks {
            // The name comes from a file, so it must not be able to name another folder.
            let track = whole.track.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
            let maps = tables::maps(whole);
            save(&format!("{track}-entries.csv"), &tables::entries_for_scripts(whole).csv()?)?;
            save(&format!("{track}-maps.csv"), &maps.csv()?)?;
            for (name, text) in [
                ("entries.md", tables::entries(whole).markdown()),
                ("maps.md", maps.markdown()),
                ("entries.tex", latex::tabulars(&brief::for_print(whole))),
                ("maps.tex", latex::tabulars(&maps)),
            ] {
                save_if_any(&format!("{track}-{name}"), whole.has_times().then_some(text))?;
            }
            for (name, svg) in plot::all(whole, PlotSize::WIDE) {
                save_if_any(&format!("{track}-{name}.svg"), svg)?;
            }
            for (name, table) in [
                ("slowest", notable::slowest(whole)),
                ("wrong", notable::wrong(whole)),
                ("profile", tables::profile(whole)),
            ] {
                let csv = (!table.rows.is_empty()).then(|| table.csv()).transpose()?;
                save_if_any(&format!("{track}-{name}.csv"), csv)?;
            }
        }
        save("sources.md", &tables::sources(&self.merged.folders).markdown())?;
        // The template escapes markup, but HTML has no way to write a control character.
        let page = page::Page::new(&self.merged, &self.tracks).to_string();
        save("report.html", &page.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}"))
    }
}
