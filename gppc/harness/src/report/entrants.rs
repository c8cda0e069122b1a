//! The entries of one track: what they are called, and which of them the user singled out.

use super::builds;
use crate::results::Row;

pub(super) struct Entrant {
    pub(super) entry: String,
    /// A shorter name that no other entry of the track has.
    pub(super) label: String,
    /// Its place in the user's order, which gives it the same look in every plot.
    pub(super) number: usize,
    spec: String,
    pub(super) is_outside: bool,
    pub(super) is_timed: bool,
}

/// Those of `entries` that have some of the rows.
pub(super) fn entrants(entries: &[&str], rows: &[(usize, Row)]) -> Vec<Entrant> {
    let rows_of = |entry| rows.iter().map(|(_, row)| row).filter(move |row| row.entry == entry);
    let firsts = Vec::from_iter(entries.iter().filter_map(|&entry| rows_of(entry).next()));
    let labels = Vec::from_iter(firsts.iter().map(|row| short(&row.entry)));
    let entrant = |(number, (row, label)): (usize, (&&Row, &String))| {
        let is_unique = labels.iter().filter(|&other| other == label).count() == 1;
        Entrant {
            entry: row.entry.clone(),
            label: if is_unique { label } else { &row.entry }.clone(),
            number,
            spec: row.replay_spec().to_owned(),
            is_outside: row.is_outside(),
            is_timed: rows.iter().any(|(_, other)| other.entry == row.entry && other.is_timed()),
        }
    };
    firsts.iter().zip(&labels).enumerate().map(entrant).collect()
}

/// An executable goes by the name of its file, or of the folder of its start-kit.
fn short(entry: &str) -> String {
    let (name, build) = builds::split(entry);
    let mut parts = name.strip_prefix("exec:").unwrap_or_default().rsplit(['/', '\\']);
    let is_telling =
        |part: &&str| !matches!(*part, "run" | "libGPPCentry.so" | "lib" | "." | ".." | "");
    parts.find(is_telling).unwrap_or(name).to_owned() + build
}

/// The timed entry that the user means by `name`. Of an entry's builds, that is the first.
pub(super) fn find<'a>(entrants: &'a [Entrant], name: &str) -> Option<&'a Entrant> {
    let spellings: [fn(&Entrant) -> &str; 5] = [
        |entrant| &entrant.entry,
        |entrant| &entrant.label,
        |entrant| &entrant.spec,
        |entrant| builds::split(&entrant.entry).0,
        |entrant| builds::split(&entrant.label).0,
    ];
    let timed = || entrants.iter().filter(|entrant| entrant.is_timed);
    spellings.iter().find_map(|spelling| timed().find(|entrant| spelling(entrant) == name))
}
