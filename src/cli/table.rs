//! Tables for the terminal, and the numbers in them.

use std::fmt;

use clap::builder::styling::Style;
use harness::display::{UnicodeWidthStr, WIDTH, aligned, blocks, elided, rounded};

/// Leaves room for two names and two numbers on a line.
const WIDEST_CELL: usize = 28;

/// Columns of text under a bold header. The first few are aligned left, and the rest right.
pub(super) struct TextTable {
    left_columns: usize,
    rows: Vec<Vec<String>>,
}

impl TextTable {
    pub(super) fn new(left_columns: usize, header: &[&str]) -> TextTable {
        let mut table = TextTable { left_columns, rows: Vec::new() };
        table.row(header);
        table
    }

    pub(super) fn row(&mut self, cells: &[impl AsRef<str>]) {
        self.rows.push(cells.iter().map(|cell| cell.as_ref().to_owned()).collect());
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.len() == 1
    }

    /// As several tables if one would be too wide. Each repeats the first `kept` columns, and the
    /// others stay together in groups of `group`.
    pub(super) fn folded(&self, kept: usize, group: usize) -> String {
        let cell = |row: &Vec<String>, column: usize| elided(&row[column], WIDEST_CELL);
        let widest = |column| self.rows.iter().map(|row| cell(row, column).width()).max();
        let widths: Vec<usize> = (0..self.rows[0].len()).filter_map(widest).collect();
        let table = |columns: Vec<usize>| {
            let cells = |row| columns.iter().map(|&column| cell(row, column)).collect();
            let left_columns = columns.partition_point(|&column| column < self.left_columns);
            TextTable { left_columns, rows: self.rows.iter().map(cells).collect() }.to_string()
        };
        Vec::from_iter(blocks(&widths, kept, group, WIDTH).into_iter().map(table)).join("\n\n")
    }
}

impl fmt::Display for TextTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = aligned(&self.rows, |column| column >= self.left_columns);
        let bold = Style::new().bold();
        write!(f, "{bold}{}{bold:#}", lines[0])?;
        lines[1..].iter().try_for_each(|line| write!(f, "\n{line}"))
    }
}

/// A measurement, or a dash if there is none.
pub(super) fn figure(value: impl Into<Option<f64>>) -> String {
    value.into().filter(|value| value.is_finite()).map_or("-".to_owned(), rounded)
}
