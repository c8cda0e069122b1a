//! The CSV files of a result folder: our columns, and then one for each of an entry's counters.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use super::rows::{QueryRow, Row};
use crate::display::spreadsheet_text;
use gppc::atomic::replace_file;
use gppc::{Error, Result};

const PASS_MEANS: &str = "pass_means_us";

/// The names that no counter may have.
pub(crate) fn reserved_columns() -> Vec<String> {
    [own_columns::<Row>(), own_columns::<QueryRow>(), vec![PASS_MEANS.to_owned()]].concat()
}

/// The columns that a kind of row has of its own.
fn own_columns<R: Serialize + Default>() -> Vec<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.serialize(R::default()).expect("a row is flat");
    let text = writer.into_inner().expect("a vector takes any bytes");
    let text = String::from_utf8_lossy(&text);
    text.lines().take(1).flat_map(|header| header.split(',')).map(str::to_owned).collect()
}

/// Writes each row, followed by its value in each of the further columns.
fn write_table<R: Serialize + Default>(
    out: &mut dyn Write,
    counters: &[&str],
    rows: impl Iterator<Item = R>,
    value: impl Fn(&R, &str) -> Option<String>,
) -> Result<()> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    let mut header = own_columns::<R>();
    header.extend(counters.iter().map(|name| spreadsheet_text(name)));
    writer.write_record(header).map_err(io::Error::from)?;
    for row in rows {
        let values = counters.iter().map(|name| value(&row, name));
        writer.serialize((&row, Vec::from_iter(values))).map_err(io::Error::from)?;
    }
    Ok(writer.flush()?)
}

/// The first query's counters are taken to be those of all.
pub(super) fn write_queries(file: &Path, all: impl IntoIterator<Item = QueryRow>) -> Result<()> {
    let mut queries = all.into_iter().peekable();
    let counters = queries.peek().map(|first| first.counters.clone()).unwrap_or_default();
    let names = Vec::from_iter(counters.iter().map(|(name, _)| &**name));
    let value = |query: &QueryRow, wanted: &str| {
        let (_, value) = query.counters.iter().find(|(name, _)| **name == *wanted)?;
        value.is_finite().then(|| value.to_string())
    };
    replace_file(file, |out| write_table(out, &names, queries, value))
}

/// Passes each query of a file in `queries/` to `visit`, and returns their number.
pub fn read_queries(file: &Path, mut visit: impl FnMut(QueryRow)) -> Result<u64> {
    let mut read = || -> csv::Result<u64> {
        let (mut reader, own) = (csv::Reader::from_path(file)?, own_columns::<QueryRow>());
        let header = reader.headers()?.clone();
        let counters = header.iter().enumerate().filter(|(_, name)| !own.iter().any(|c| c == name));
        let counters = Vec::from_iter(counters.map(|(column, name)| {
            let bare = name.strip_prefix('\'').filter(|bare| spreadsheet_text(bare) == name);
            (column, Arc::<str>::from(bare.unwrap_or(name)))
        }));
        let (mut record, mut count) = (csv::StringRecord::new(), 0);
        while reader.read_record(&mut record)? {
            let value = |(column, name): &(usize, Arc<str>)| {
                Some((name.clone(), record.get(*column)?.parse().ok()?))
            };
            let counters = counters.iter().filter_map(value).collect();
            visit(QueryRow { counters, ..record.deserialize(Some(&header))? });
            count += 1;
        }
        Ok(count)
    };
    read().map_err(|error| invalid(file, error))
}

/// Writes rows as a `summary.csv`. Text that a spreadsheet would take for a formula gets a
/// leading apostrophe.
pub fn write_summary<'a>(path: &Path, rows: impl IntoIterator<Item = &'a Row>) -> Result<()> {
    let rows = Vec::from_iter(rows);
    let counters = rows.iter().flat_map(|row| row.counters.keys().map(String::as_str));
    let counters = Vec::from_iter([PASS_MEANS].into_iter().chain(BTreeSet::from_iter(counters)));
    let guarded = rows.iter().map(|&row| {
        let mut row = row.clone();
        for text in [
            &mut row.entry,
            &mut row.map,
            &mut row.track,
            &mut row.guarantee,
            &mut row.scenario,
            &mut row.problem,
            &mut row.id,
            &mut row.message,
            &mut row.timing_loop,
            &mut row.map_file,
            &mut row.spec,
            &mut row.build,
            &mut row.map_id,
        ] {
            *text = spreadsheet_text(text);
        }
        row
    });
    let value = |row: &Row, name: &str| match name {
        PASS_MEANS => Some(Vec::from_iter(row.pass_means_us.iter().map(f64::to_string)).join(" ")),
        _ => row.counters.get(name).map(f64::to_string),
    };
    replace_file(path, |out| write_table(out, &counters, guarded, value))
}

pub(super) fn invalid(file: &Path, cause: impl ToString) -> Error {
    Error::file(file)(io::Error::new(io::ErrorKind::InvalidData, cause.to_string()))
}
