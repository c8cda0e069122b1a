//! The rows of a scenario, before any track or map gives them meaning.

mod columns;
mod fields;

pub(crate) use self::columns::LATTICE_VERSION;
use self::columns::{Columns, is_gap, is_gap_or_comma};
use self::fields::Fields;
use super::text::{Lines, Span, Text, number};
use crate::Result;

/// One query as it is written.
pub struct QueryLine<'a> {
    pub line: Span<'a>,
    pub bucket: u32,
    pub map: &'a str,
    pub size: Option<(usize, usize)>,
    /// The start and the goal. Only the first [`QueryLines::axes`] coordinates count.
    pub ends: [[f64; 3]; 2],
    /// The length and its spelling. Negative and infinite lengths count as none.
    pub length: Option<(f64, &'a str)>,
}

/// An iterator over a scenario's rows, of which there is at least one.
#[derive(Clone)]
pub struct QueryLines<'a> {
    /// The file's first line.
    pub first: Span<'a>,
    all: Lines<'a>,
    /// The lines that are still to be read.
    lines: Lines<'a>,
    columns: Columns,
    ends_abruptly: bool,
}

impl<'a> QueryLines<'a> {
    pub fn new(text: &'a Text) -> Result<QueryLines<'a>> {
        let mut lines = text.lines();
        let first =
            lines.find(has_content).ok_or_else(|| text.error_at_end("the file is empty"))?;
        let announced = Columns::announced(first)?;
        if announced.is_none() {
            lines = text.lines();
        }
        let mut columns = announced.unwrap_or(Columns::OLD);
        let mut counts =
            lines.clone().filter(has_content).map(|line| Fields::split(line, columns).count);
        let count = counts.next().ok_or_else(|| first.error("the scenario holds no queries"))?;
        // A lone row without its last column and its line end was cut off.
        let alike = counts.next().map_or(!text.ends_abruptly(), |second| second == count);
        if announced.is_none() && count == Columns::STANDARD.numbers() {
            columns = Columns::STANDARD;
        } else if alike && !columns.extra && count + 1 == columns.numbers() {
            columns.length = false;
        }
        Ok(QueryLines {
            first,
            all: lines.clone(),
            lines,
            columns,
            ends_abruptly: text.ends_abruptly(),
        })
    }

    /// The number of coordinates in a point.
    pub fn axes(&self) -> usize {
        self.columns.axes
    }

    /// The [scenario version](crate::tracks::Files::SCENARIO_VERSION) of the tracks that it suits.
    pub fn version(&self) -> &'static str {
        if self.axes() == 3 { LATTICE_VERSION } else { "1" }
    }

    fn parse(&self, line: Span<'a>) -> Result<QueryLine<'a>> {
        let columns = self.columns;
        let fields = Fields::split(line, columns);
        // Without this, the columns would shift left and pass for a row that has no length.
        let is_short = fields.count < columns.numbers() || !columns.length;
        if is_short && fields.count > 0 && has_empty_column(line) {
            return Err(line.error("a column is empty; only the last, the length, may be left out"));
        }
        if fields.count != columns.numbers() {
            return Err(line.error(self.miscount(line, &fields)));
        }
        if columns.length && self.ends_abruptly && self.lines.bytes_left() == 0 {
            self.check_last_number(line.with(fields.numbers[0]))?;
        }
        let bucket = fields.bucket.map_or(Ok(0), |word| line.with(word).integer("the bucket"))?;
        let mut words = fields.numbers[..fields.count].iter().rev().map(|word| line.with(word));
        let mut next = || words.next().unwrap_or(line);
        let size = match columns.size {
            true => Some((next().integer("the width")?, next().integer("the height")?)),
            false => None,
        };
        // Some writers put 0 by 0 for a size that they do not know.
        let size = size.filter(|&size| size != (0, 0));
        let mut ends = [[0.0; 3]; 2];
        for coordinate in ends.iter_mut().flat_map(|end| &mut end[..columns.axes]) {
            *coordinate = next().real("a coordinate")?;
        }
        (0..columns.ignored).for_each(|_| _ = next());
        let length = columns.length.then(|| next().text).and_then(|word| {
            number(word).filter(|length| (0.0..f64::INFINITY).contains(length)).zip(Some(word))
        });
        Ok(QueryLine { line, bucket, map: fields.map, size, ends, length })
    }

    /// A file that pads its lengths to a number of decimals shows when it was cut within one.
    fn check_last_number(&self, last: Span) -> Result<()> {
        let decimals = |word: &str| word.split_once(['.', ',']).map_or(0, |(_, rest)| rest.len());
        let earlier = self.all.clone().filter(|line| has_content(line) && line.line < last.line);
        let earlier: Vec<&str> = (earlier.take(100).map(|line| Fields::split(line, self.columns)))
            .filter_map(|fields| (fields.count > 0).then_some(fields.numbers[0]))
            .collect();
        let padded = earlier.iter().find(|word| word.ends_with('0')).map_or(0, |w| decimals(w));
        if padded > decimals(last.text).max(1) && earlier.iter().all(|w| decimals(w) == padded) {
            return Err(last.error(format!(
                "the scenario is cut off within the length {}, where others have {padded} \
                 decimals; if it is whole, end the line",
                last.quoted()
            )));
        }
        Ok(())
    }

    fn miscount(&self, line: Span, fields: &Fields) -> String {
        let (found, needed, columns) = (fields.count, self.columns.numbers(), self.columns.names());
        let mut words = fields.map.split(is_gap).filter(|word| !word.is_empty());
        let culprit = words.next_back().filter(|_| words.any(|word| number(word).is_some()));
        let fault = match culprit {
            Some(word) if found < needed => format!("{} is no number", line.with(word).quoted()),
            _ if found == 0 && fields.bucket.is_some_and(|word| number(word).is_none()) => {
                return format!("{} is no query; remove it, or put `#` before it", line.quoted());
            }
            _ if found < needed && !self.lines.clone().any(|line| has_content(&line)) => {
                format!("the scenario is cut off, with {found} of {needed} numbers after the map")
            }
            _ => format!("the row has {found} numbers after the map, not {needed}"),
        };
        let may_lack_length = self.columns.length && (found == 0 || found + 1 == needed);
        let hint = if may_lack_length { ", and -1 for an unknown length" } else { "" };
        format!("{fault}; the columns are {columns}, with tabs or spaces between{hint}")
    }
}

impl<'a> Iterator for QueryLines<'a> {
    type Item = Result<QueryLine<'a>>;

    fn next(&mut self) -> Option<Result<QueryLine<'a>>> {
        // Joining files repeats the version line.
        let is_header = |line: &Span| line.line > self.first.line && line.text == self.first.text;
        let versioned = self.first.text.starts_with(['v', 'V']);
        let line = self.lines.find(|line| has_content(line) && !(versioned && is_header(line)))?;
        Some(self.parse(line))
    }
}

fn has_empty_column(line: Span) -> bool {
    let row = line.text.trim_matches(is_gap_or_comma);
    ["\t\t", ";;", ",,"].iter().any(|gaps| row.contains(gaps))
}

fn has_content(line: &Span) -> bool {
    !line.text.starts_with('#') && !line.text.chars().all(is_gap_or_comma)
}
