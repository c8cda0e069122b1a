//! A table of numbers, as spreadsheets, NumPy and level editors write one: a row of the map a line.
//!
//! Cells are never collected, so a vast line is refused in no more memory than the file takes.

mod legend;
pub(super) mod list;
#[cfg(feature = "robot-files")]
pub(super) mod npy;

use bitvec::vec::BitVec;

use self::legend::{Legend, is_digits, value};
use super::characters::{MOST_TITLES, passed_over};
use super::map::{size_line, width_first};
use super::text::{Span, Text};
use crate::{GridMap, MapOptions, Result};

/// What lies between the cells of a row.
#[derive(Clone, Copy, PartialEq)]
enum Separator {
    /// Each digit is a cell.
    Nothing,
    /// Between semicolons or tabs, a comma is decimal.
    Sign(char),
    Spaces,
}

#[derive(Clone, Copy)]
struct Row<'a> {
    span: Span<'a>,
    separator: Separator,
    /// The number of empty cells before the first, which `span` leaves out.
    indent: usize,
}

impl<'a> Row<'a> {
    fn of_line(line: Span<'a>) -> Row<'a> {
        let inner = line.text.trim_matches(is_gap);
        let separator = match [';', '|', '\t', ','].into_iter().find(|&c| inner.contains(c)) {
            Some('\t') if inner.contains(",\t") => Separator::Sign(','),
            Some(sign) => Separator::Sign(sign),
            None if is_digits(inner) => Separator::Nothing,
            None => Separator::Spaces,
        };
        let indent =
            line.text.chars().take_while(|&c| is_gap(c)).filter(|c| ",;".contains(*c)).count();
        Row { span: line.with(inner), separator, indent }
    }

    fn cells(self) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        let (text, bare) = (self.span.text, |word: &'a str| word.trim_matches(is_gap));
        match self.separator {
            Separator::Nothing => Box::new((0..text.len()).map(move |at| &text[at..=at])),
            Separator::Sign(sign) => Box::new(text.split(sign).map(bare)),
            Separator::Spaces => Box::new(text.split_whitespace().map(bare)),
        }
    }

    /// The number of cells, counted no further than shows that it is beyond the limit.
    fn width(self) -> usize {
        self.cells().take(GridMap::MAX_SIDE + 2).count()
    }

    fn is_numbers(self) -> bool {
        self.cells().take(GridMap::MAX_SIDE).all(|cell| value(cell).is_some())
    }

    /// Whether it numbers three columns or more, from 0 or from 1.
    fn counts_up(self) -> bool {
        let from = |first: u32| self.cells().zip(first..).all(|(c, n)| value(c) == Some(n.into()));
        self.separator != Separator::Nothing
            && self.cells().nth(2).is_some()
            && (from(0) || from(1))
    }
}

fn lines(text: &Text) -> impl Iterator<Item = Span<'_>> + Clone {
    text.lines().filter(|line| !is_note(line.text) && !line.text.chars().all(is_gap))
}

/// A comment, a Markdown fence or Excel's `sep=;`. A spreadsheet's error, such as `#REF!`, is a cell of a row.
fn is_note(line: &str) -> bool {
    line.starts_with("sep=")
        || line.starts_with("```")
        || (line.starts_with('#')
            && !line[1..].starts_with([',', ';'])
            && !line.split(is_gap).take(1).any(is_error))
}

fn is_error(cell: &str) -> bool {
    cell == "#N/A" || (cell.starts_with('#') && cell.ends_with(['!', '?']))
}

fn is_gap(character: char) -> bool {
    character.is_whitespace() || ",;|\"'[]{}".contains(character)
}

/// The width and the height in a line of two sizes, unless it could as well be a row of 0 and 1.
fn sizes(line: Span) -> Option<(usize, usize)> {
    size_line(line).filter(|&(width, height)| width.max(height) > 1 && width.min(height) > 0)
}

/// Whether one of the first lines is all numbers, and is no header.
pub(super) fn is_announced(text: &Text) -> bool {
    let mut head = lines(text).take(MOST_TITLES + 1).map(Row::of_line);
    let Some(first) = head.next() else { return false };
    // A scenario may begin with a lone number, and a map of characters with its size.
    let may_be_header = (sizes(first.span).is_some() || first.span.text.len() == 1)
        && text.lines().any(|line| line.line > first.span.line);
    (first.is_numbers() && !may_be_header) || head.any(Row::is_numbers)
}

pub(super) fn parse(
    text: &Text,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    // With one line more than fits, the size is refused.
    let all = lines(text).take(MOST_TITLES + GridMap::MAX_SIDE + 2).map(Row::of_line);
    let all = Vec::from_iter(all);
    let model = all.iter().rfind(|row| row.is_numbers());
    let width = model.map_or(0, |row| row.width());
    // A line of the table's width with numbers in it is a row with a bad cell.
    let is_title = |row: &&Row| {
        let is_row = model.is_some_and(|model| model.separator == row.separator)
            && row
                .cells()
                .take(if row.width() == width { width } else { 1 })
                .any(|cell| value(cell).is_some());
        let is_damaged_digits = model.is_some_and(|model| model.separator == Separator::Nothing)
            && row.span.text.len() == width
            && row.span.text.starts_with(char::is_numeric);
        let is_lone_size = row.separator == Separator::Nothing
            && model.is_some_and(|model| model.separator != Separator::Nothing)
            && row.span.text.parse().is_ok_and(|size: usize| {
                size > 1 && (size == width || (1..=2).any(|lines| size + lines == all.len()))
            });
        is_lone_size
            || !(is_row || is_damaged_digits || row.is_numbers() || row.cells().any(is_error))
    };
    let (titles, rows) = all.split_at(all.iter().take(MOST_TITLES).take_while(is_title).count());
    warnings.extend(titles.iter().map(|title| passed_over(title.span)));
    let [first, rest @ ..] = rows else { return grid(text, rows, 0, options, warnings) };

    // pandas heads the columns and numbers the rows, and leaves the corner between them empty.
    let has_row_numbers = |headings: &Row, rows: &[Row]| {
        let is_numbered = |(row, y): (&Row, usize)| row.cells().next() == Some(&y.to_string());
        (headings.indent == 1 || headings.separator == Separator::Sign('\t'))
            && headings.width() + 1 == width
            && rows.len() > 1
            && rows.iter().zip(0..).all(is_numbered)
    };
    let is_binary = |row: &Row| row.cells().all(|cell| matches!(value(cell), Some(0.0 | 1.0)));
    let mut note = |text: &str| warnings.push(first.span.error(text).to_string());
    let (rows, label_columns) = match sizes(first.span) {
        _ if rest.is_empty() => (rows, 0),
        _ if titles.last().is_some_and(|headings| has_row_numbers(headings, rows)) => {
            note("the first column numbers the rows, and is passed over");
            (rows, 1)
        }
        _ if first.counts_up() && has_row_numbers(first, rest) => {
            note("the first line and the first column number the others, and are passed over");
            (rest, 1)
        }
        _ if first.counts_up() && rest.iter().all(is_binary) => {
            note("this line numbers the columns, and is passed over");
            (rest, 0)
        }
        Some(size) if size == (width, rest.len()) => (rest, 0),
        Some(size) if size == (rest.len(), width) => {
            warnings.push(width_first(first.span));
            (rest, 0)
        }
        Some((columns, count)) if width != 2 || options.passable.is_empty() => {
            grid(text, rest, 0, options, &mut Vec::new())?;
            return Err(first.span.error(format!(
                "the header says {count} rows of {columns} cells, but there are {} of {width}",
                rest.len()
            )));
        }
        _ => (rows, 0),
    };
    grid(text, rows, label_columns, options, warnings)
}

fn grid(
    text: &Text,
    rows: &[Row],
    label_columns: usize,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    let is_packed = rows.iter().all(|row| row.separator == Separator::Nothing);
    let legend = Legend::new(text.path(), options, is_packed)?;
    let (mut free, mut width) = (BitVec::<u8>::new(), 0);
    for (y, row) in rows.iter().enumerate() {
        let (found, line, most) =
            (row.width().saturating_sub(label_columns), row.span, GridMap::MAX_SIDE);
        if found > most {
            return Err(line.error(format!("row {y} is beyond the limit of {most} cells")));
        }
        if row.indent != rows[0].indent {
            let blamed = if row.indent > rows[0].indent { row } else { &rows[0] };
            return Err(blamed.span.error("column 0 holds nothing; every cell needs a number"));
        }
        if y > 0 && found != width {
            return Err(line.error(format!("row {y} has {found} cells, but row 0 has {width}")));
        }
        width = found;
        GridMap::check_size(width, y + 1).map_err(|cause| line.error(cause))?;
        for (x, cell) in row.cells().skip(label_columns).enumerate() {
            let no_number = || format!(" in row {} of the file, and that is no number", line.line);
            let is_free = value(cell).ok_or_else(no_number).and_then(|value| legend.is_free(value));
            free.push(is_free.map_err(|cause| {
                let found =
                    if cell.is_empty() { "nothing".to_owned() } else { line.with(cell).quoted() };
                line.error(format!("column {x} holds {found}{cause}"))
            })?);
        }
    }
    GridMap::check_size(width, rows.len()).map_err(|cause| text.error_at_end(cause))?;
    legend.warn_of_guess(text.path(), warnings);
    GridMap::from_bits(width, rows.len(), free.as_raw_slice())
}
