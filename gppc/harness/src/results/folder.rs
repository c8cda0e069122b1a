//! Reads and writes the files of a result folder.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::manifest::{FORMAT_VERSION, Manifest};
use super::rows::{QueryRow, Row};
use super::tables::{invalid, read_queries, write_queries};
use gppc::atomic::replace_file;
use gppc::{Error, Result};

const MANIFEST: &str = "manifest.json";
pub(crate) const ROWS: &str = "rows";
pub(crate) const QUERIES: &str = "queries";
/// The name of the file that [`write_summary`](super::write_summary) is for.
pub const SUMMARY: &str = "summary.csv";

/// A row's file. The fields that hold several values stand beside the row, which stays flat so
/// that it can be written as a line of CSV.
#[derive(Serialize, Deserialize)]
struct RowFile<R> {
    #[serde(flatten)]
    row: R,
    #[serde(default)]
    pass_means_us: Vec<f64>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    counters: BTreeMap<String, f64>,
}

/// A row as its file holds it, with the fields that [`Row`] does not serialise itself.
pub fn whole_row(row: &Row) -> impl Serialize {
    RowFile { row, pass_means_us: row.pass_means_us.clone(), counters: row.counters.clone() }
}

/// A result folder, finished or not.
#[derive(Clone, Debug)]
pub struct Folder {
    path: PathBuf,
    manifest: Manifest,
}

impl Folder {
    /// Whether `path` has a manifest.
    pub fn exists(path: &Path) -> bool {
        path.join(MANIFEST).is_file()
    }

    /// Reads the manifest of the folder at `path`.
    pub fn open(path: &Path) -> Result<Folder> {
        let file = path.join(MANIFEST);
        let manifest: Manifest = read_json(&file)?;
        match manifest.format_version {
            0 => Err(invalid(&file, "this is not the manifest of a result folder")),
            1..=FORMAT_VERSION => Ok(Folder { path: path.to_owned(), manifest }),
            newer => Err(invalid(&file, format!("format {newer} needs a newer subgoal"))),
        }
    }

    /// Makes a folder with this manifest, stamped with the format's and the product's versions.
    pub fn create(path: &Path, mut manifest: Manifest) -> Result<Folder> {
        manifest.format_version = FORMAT_VERSION;
        manifest.version = env!("CARGO_PKG_VERSION").to_owned();
        fs::create_dir_all(path).map_err(Error::file(path))?;
        write_json(&path.join(MANIFEST), &manifest)?;
        Ok(Folder { path: path.to_owned(), manifest })
    }

    /// Where the folder is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What the folder says about itself.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The finished rows, in the order of their ids.
    pub fn rows(&self) -> Result<Vec<Row>> {
        let folder = self.path.join(ROWS);
        let listing = match fs::read_dir(&folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            listing => listing.map_err(Error::file(&folder))?,
        };
        let mut rows: Vec<Row> = Vec::new();
        for item in listing {
            let file = item.map_err(Error::file(&folder))?.path();
            let Some(id) = file.file_name().and_then(|name| name.to_str()?.strip_suffix(".json"))
            else {
                continue;
            };
            if !id.starts_with('.') {
                let RowFile::<Row> { row, pass_means_us, counters } = read_json(&file)?;
                if row.id != id {
                    return Err(invalid(&file, "the row's id is not the file's name"));
                }
                rows.push(Row { pass_means_us, counters, ..row });
            }
        }
        rows.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(rows)
    }

    /// Passes each of a row's queries to `visit`, in order, without holding them in memory.
    pub fn for_each_query(&self, row: &Row, visit: impl FnMut(QueryRow)) -> Result<()> {
        if row.is_timed() { self.for_each_finished_query(row, visit) } else { Ok(()) }
    }

    /// As [`Folder::for_each_query`], but a failed row gives the queries that it did finish.
    pub fn for_each_finished_query(&self, row: &Row, visit: impl FnMut(QueryRow)) -> Result<()> {
        if !row.is_timed() && row.finished == 0 {
            return Ok(());
        }
        let file = self.queries_file(row);
        let expected = if row.is_timed() { row.queries } else { row.finished };
        match read_queries(&file, visit)? {
            count if count == expected => Ok(()),
            count => Err(invalid(&file, format!("it has {count} queries, not {expected}"))),
        }
    }

    /// Stores a row's queries. Call this before [`Folder::add_row`].
    pub fn add_queries(
        &self,
        row: &Row,
        queries: impl IntoIterator<Item = QueryRow>,
    ) -> Result<()> {
        self.make_subfolder(QUERIES)?;
        write_queries(&self.queries_file(row), queries)
    }

    /// Stores a finished row.
    pub fn add_row(&self, row: &Row) -> Result<()> {
        write_json(&self.make_subfolder(ROWS)?.join(format!("{}.json", row.id)), &whole_row(row))
    }

    fn make_subfolder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.path.join(name);
        fs::create_dir_all(&folder).map_err(Error::file(&folder))?;
        Ok(folder)
    }

    /// Where a row's queries are.
    pub fn queries_file(&self, row: &Row) -> PathBuf {
        self.path.join(QUERIES).join(format!("{}.csv", row.id))
    }
}

pub(crate) fn read_json<V: DeserializeOwned>(file: &Path) -> Result<V> {
    let bytes = fs::read(file).map_err(Error::file(file))?;
    serde_json::from_slice(&bytes).map_err(|error| invalid(file, error))
}

pub(crate) fn write_json(file: &Path, value: &impl Serialize) -> Result<()> {
    replace_file(file, |out: &mut dyn Write| {
        serde_json::to_writer_pretty(&mut *out, value).map_err(io::Error::from)?;
        Ok(writeln!(out)?)
    })
}
