//! A file of an input: its name for the user, and whether it is a map or a scenario.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

use crate::display::printable;
use gppc::formats::rows::QueryLines;
use gppc::formats::text::Text;
use gppc::formats::{MapFile, version_2};
use gppc::{Error, Result};

/// The kinds that a scenario may name without the ending.
pub(super) const MAIN_MAP_ENDINGS: &[&str] = &[".map", ".mesh", ".yaml", ".yml"];
/// Files with these endings are often no maps.
const OTHER_MAP_ENDINGS: &[&str] = &[
    ".pgm", ".ppm", ".pnm", ".pbm", ".png", ".bmp", ".gif", ".jpg", ".jpeg", ".tif", ".tiff",
    ".csv", ".tsv", ".npy", ".json", ".cfg",
];
const SCENARIO_ENDINGS: &[&str] = &[".scen", ".scenario"];
/// Old scenarios have this ending, and so do many other files.
const TEXT_ENDING: &str = ".txt";
const PATCH_ENDING: &str = ".patch";

/// A name without what file systems disagree on: letter case, and how accents are composed.
pub(super) fn fold(name: &str) -> String {
    name.nfc().flat_map(char::to_lowercase).collect()
}

/// Whether a file of this name can be a map, a scenario or its patches.
pub(super) fn is_of_interest(name: &str) -> bool {
    let name = fold(name);
    [MAIN_MAP_ENDINGS, OTHER_MAP_ENDINGS, SCENARIO_ENDINGS, &[TEXT_ENDING, PATCH_ENDING]]
        .concat()
        .iter()
        .any(|end| name.ends_with(end))
}

/// Whether a file or folder is hidden, or holds macOS's notes about other files.
pub(super) fn is_clutter(name: &str) -> bool {
    name.starts_with('.') || name == "__MACOSX"
}

/// A file or folder.
#[derive(Clone, Debug)]
pub(super) struct File {
    pub(super) path: PathBuf,
    /// Its path for the user, which differs for a file that was unpacked.
    pub(super) label: PathBuf,
    /// Its name, [`fold`]ed.
    pub(super) key: String,
}

impl File {
    pub(super) fn new(path: impl Into<PathBuf>, label: impl Into<PathBuf>) -> File {
        let (path, label): (PathBuf, _) = (path.into(), label.into());
        let key = fold(&path.file_name().unwrap_or_default().to_string_lossy());
        File { path, label, key }
    }

    pub(super) fn at(path: &Path) -> File {
        File::new(path, path)
    }

    pub(super) fn join(&self, relative: impl AsRef<Path>) -> File {
        File::new(self.path.join(&relative), self.label.join(&relative))
    }

    /// The folder that it is in.
    pub(super) fn folder(&self) -> File {
        let parent = |path: &Path| path.parent().unwrap_or(path).to_owned();
        File::new(parent(&self.path), parent(&self.label))
    }

    /// The same for all the paths that lead to one file.
    pub(super) fn identity(&self) -> PathBuf {
        fs::canonicalize(self.openable()).unwrap_or_else(|_| self.path.clone())
    }

    /// The parent of a bare name is the empty path, which the system does not take.
    fn openable(&self) -> &Path {
        if self.path.as_os_str().is_empty() { Path::new(".") } else { &self.path }
    }

    pub(super) fn text(&self) -> Result<Text> {
        let text = Text::read(&self.path).map_err(|error| self.relabel(error))?;
        Ok(text.known_as(&self.label))
    }

    /// Makes an error about this file, or one beside it, name it as the user would.
    pub(super) fn relabel(&self, mut error: Error) -> Error {
        if let Error::File { path, .. } | Error::Format { path, .. } = &mut error
            && self.path != self.label
            && let Ok(relative) = path.strip_prefix(self.folder().path)
        {
            *path = self.folder().label.join(relative);
        }
        error
    }

    /// The files of a folder down to `depth`, by name. `fault` hears of what cannot be listed.
    pub(super) fn walk(&self, depth: usize, fault: &mut dyn FnMut(&Path, String)) -> Vec<File> {
        let root = self.openable();
        let walk = WalkDir::new(root).min_depth(1).max_depth(depth).follow_links(true);
        let entries = walk.sort_by_file_name().into_iter();
        let mut files = Vec::new();
        for entry in entries.filter_entry(|at| !is_clutter(&at.file_name().to_string_lossy())) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => {
                    files.push(self.join(entry.path().strip_prefix(root).unwrap_or(entry.path())));
                }
                Ok(_) => {}
                // A link back to a folder above is no error: its files are listed already.
                Err(error) => {
                    if let Some(cause) = error.io_error() {
                        fault(error.path().unwrap_or(root), cause.to_string());
                    }
                }
            }
        }
        files
    }

    pub(super) fn scenarios_beside(&self) -> Vec<File> {
        let mut files = self.folder().walk(1, &mut |_, _| {});
        files.retain(File::is_scenario);
        files
    }

    /// Whether this is `arena.map.scen` or `arena.scen`, and the map is `arena.map`.
    pub(super) fn is_named_after(&self, map: &File) -> bool {
        let stem = self.key.rsplit_once('.').map_or("", |(stem, _)| stem);
        stem == map.key || stem == map.stem()
    }

    /// Its [`File::key`] without the last ending.
    pub(super) fn stem(&self) -> &str {
        self.key.rsplit_once('.').map_or(&self.key, |(stem, _)| stem)
    }

    pub(super) fn has_map_ending(&self) -> bool {
        self.has_main_map_ending() || OTHER_MAP_ENDINGS.iter().any(|end| self.key.ends_with(end))
    }

    pub(super) fn has_main_map_ending(&self) -> bool {
        MAIN_MAP_ENDINGS.iter().any(|ending| self.key.ends_with(ending))
    }

    pub(super) fn has_patch_ending(&self) -> bool {
        self.key.ends_with(PATCH_ENDING)
    }

    fn has_scenario_ending(&self) -> bool {
        SCENARIO_ENDINGS.iter().any(|ending| self.key.ends_with(ending))
    }

    pub(super) fn is_scenario(&self) -> bool {
        let is_one = |text: Text| {
            let first = QueryLines::new(&text).ok().and_then(|mut rows| rows.next()?.ok());
            version_2::is_announced(&text)
                || first.is_some_and(|row| File::at(Path::new(row.map)).has_map_ending())
        };
        self.has_scenario_ending()
            || (self.key.ends_with(TEXT_ENDING) && self.text().is_ok_and(is_one))
    }

    pub(super) fn is_map(&self) -> bool {
        self.has_main_map_ending()
            || (!self.has_scenario_ending() && MapFile::read(&self.path).is_ok_and(|f| f.is_map()))
    }
}

impl fmt::Display for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = self.label.to_string_lossy();
        f.write_str(&if label.is_empty() { ".".to_owned() } else { printable(&label) })
    }
}
