//! Takes a scenario's row apart.
//!
//! A map's name may hold spaces, so a row is read from both ends: the bucket from the left and
//! the numbers from the right.

use super::columns::{Columns, is_gap, is_gap_or_comma};
use crate::formats::text::{Span, number};

/// Width, height, two points with headings, and the length.
const MOST_NUMBERS: usize = 9;

/// Two points.
const FEWEST_NUMBERS: usize = 4;

/// A row taken apart.
pub(super) struct Fields<'a> {
    pub(super) bucket: Option<&'a str>,
    pub(super) map: &'a str,
    /// The numbers that end the row, last first.
    pub(super) numbers: [&'a str; MOST_NUMBERS],
    pub(super) count: usize,
}

impl<'a> Fields<'a> {
    /// Commas are decimal, unless one follows the map or the row has too few numbers that way.
    pub(super) fn split(line: Span<'a>, columns: Columns) -> Fields<'a> {
        let fields = Fields::split_at(line, columns, is_gap);
        let is_listed = fields.count < FEWEST_NUMBERS || fields.map.ends_with(',');
        match is_listed && line.text.matches(',').count() >= FEWEST_NUMBERS {
            true => Fields::split_at(line, columns, is_gap_or_comma),
            false => fields,
        }
    }

    fn split_at(
        line: Span<'a>,
        columns: Columns,
        is_gap: impl Fn(char) -> bool + Copy,
    ) -> Fields<'a> {
        let mut fields = Fields { bucket: None, map: "", numbers: [""; MOST_NUMBERS], count: 0 };
        let mut rest = line.text.trim_start_matches(is_gap).trim_end_matches(is_gap);
        if columns.bucket {
            let (bucket, after) = rest.split_once(is_gap).unwrap_or((rest, ""));
            (fields.bucket, rest) = (Some(bucket), after.trim_start_matches(is_gap));
        }
        let tabbed = rest.contains('\t');
        while let Some((before, word)) = rest.rsplit_once(is_gap) {
            // Between tabs, `level 2` is a name.
            let is_name = tabbed && fields.count == columns.numbers() && !rest.contains('\t');
            if is_name || number(word).is_none() {
                break;
            }
            if let Some(slot) = fields.numbers.get_mut(fields.count) {
                *slot = word;
            }
            fields.count += 1;
            rest = before.trim_end_matches(is_gap);
        }
        fields.map = rest;
        fields
    }
}
