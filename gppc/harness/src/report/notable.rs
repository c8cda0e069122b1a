//! The queries of a row that deserve a look: the slowest, the wrong and the longest detours.

use crate::display::operand;
use crate::results::{Folder, QueryRow, Row};

/// How many of each kind are listed for an entry.
pub(super) const SLOWEST: usize = 3;
pub(super) const WRONG: usize = 5;
pub(super) const DETOURS: usize = 5;

#[derive(Default)]
pub(super) struct Notable {
    pub(super) slowest: Vec<QueryRow>,
    pub(super) wrong: Vec<QueryRow>,
    /// Paths that keep the entry's guarantee, if it has one, but are not shortest.
    pub(super) detours: Vec<QueryRow>,
    /// The file that holds all the row's queries.
    pub(super) file: String,
    pub(super) map_arguments: Vec<String>,
}

impl Notable {
    pub(super) fn new(folder: &Folder, row: &Row) -> Notable {
        Notable {
            file: operand(&folder.queries_file(row)).display().to_string(),
            map_arguments: folder.manifest().map_arguments.clone(),
            ..Notable::default()
        }
    }

    pub(super) fn consider(&mut self, query: &QueryRow) {
        keep_greatest(&mut self.slowest, SLOWEST, query, |query| query.time_ns);
        if !query.fault.is_empty() && self.wrong.len() < WRONG {
            self.wrong.push(query.clone());
        }
        if query.fault.is_empty() && query.ratio() > Some(1.0) {
            keep_greatest(&mut self.detours, DETOURS, query, QueryRow::ratio);
        }
    }
}

fn keep_greatest<K: PartialOrd>(
    kept: &mut Vec<QueryRow>,
    count: usize,
    query: &QueryRow,
    key: fn(&QueryRow) -> K,
) {
    let place = kept.partition_point(|other| key(other) >= key(query));
    if place < count {
        kept.insert(place, query.clone());
        kept.truncate(count);
    }
}
