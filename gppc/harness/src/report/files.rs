//! The files that a report has for each track.

use std::fs;
use std::path::{Path, PathBuf};

use super::comparison::TrackReport;
use super::entry_tables::{self, Intervals};
use super::pdf::Printer;
use super::plot::{self, PlotSize};
use super::table::Table;
use super::{brief, latex, query_tables, tables};
use gppc::Result;
use gppc::atomic::replace_file;

/// Without contents, it removes the file: an earlier report's would pass for this one's.
pub(super) fn save(path: &Path, contents: Option<impl AsRef<[u8]>>) -> Result<()> {
    let Some(contents) = contents else {
        let _ = fs::remove_file(path);
        return Ok(());
    };
    replace_file(path, |file| Ok(file.write_all(contents.as_ref())?))
}

fn path(track: &TrackReport, out: &Path, name: &str, ending: &str) -> PathBuf {
    // The name comes from a file, so it must not be able to name another folder.
    let track = track.whole.track.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    out.join(format!("{track}-{name}.{ending}"))
}

pub(super) fn write_track(track: &TrackReport, out: &Path) -> Result<()> {
    let TrackReport { whole, families, .. } = track;
    let put =
        |name, ending, contents: Option<String>| save(&path(track, out, name, ending), contents);
    let (maps, counters) = (tables::maps(whole), entry_tables::counters(whole));
    put("entries", "csv", Some(entry_tables::entries_for_scripts(whole).csv()?))?;
    put("families", "csv", Some(entry_tables::families_for_scripts(families).csv()?))?;
    put("maps", "csv", Some(maps.csv()?))?;
    for (name, table) in [
        ("counters", &counters),
        ("profile", &entry_tables::profile(whole)),
        ("failures", &tables::failures(whole)),
        ("slowest", &query_tables::slowest(whole)),
        ("wrong", &query_tables::wrong(whole)),
        ("detours", &query_tables::detours(whole)),
    ] {
        put(name, "csv", (!table.rows.is_empty()).then(|| table.csv()).transpose()?)?;
    }
    let families = entry_tables::families(families);
    let all_columns = entry_tables::entries(whole, Intervals::Beside);
    for (name, markdown, print, names) in [
        ("entries", &all_columns, &brief::for_print(whole), 1),
        ("families", &families, &families, 2),
        ("maps", &maps, &maps, 1),
        ("counters", &counters, &counters, 1),
    ] {
        let is_worth = |table: &&Table| whole.has_times() && !table.rows.is_empty();
        put(name, "md", Some(markdown).filter(is_worth).map(Table::markdown))?;
        put(name, "tex", Some(print).filter(is_worth).map(|table| latex::tabulars(table, names)))?;
    }
    for (name, svg) in plot::all(track, PlotSize::WIDE) {
        put(name, "svg", svg)?;
        put(name, "pdf", None)?;
    }
    Ok(())
}

pub(super) fn write_pdfs(track: &TrackReport, printer: &mut Printer, out: &Path) -> Result<()> {
    plot::all(track, PlotSize::COLUMN).into_iter().try_for_each(|(name, svg)| {
        save(&path(track, out, name, "pdf"), svg.map(|svg| printer.print(&svg)).transpose()?)
    })
}
