//! Tables for the terminal, and the numbers in them.

use std::fmt;

use clap::builder::styling::Style;
use harness::display::{
    UnicodeWidthStr, WIDEST_CELL, WIDTH, aligned, blocks, elided, lines_of, rounded,
};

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

    /// With the last column's text broken into lines that fit.
    pub(super) fn wrapped(self) -> TextTable {
        let last = self.rows[0].len() - 1;
        let widest = |column: usize| self.rows.iter().map(|row| row[column].width() + 2).max();
        let room = WIDTH.saturating_sub((0..last).filter_map(widest).sum()).max(WIDEST_CELL);
        let mut rows = Vec::new();
        for mut row in self.rows {
            let text = row.pop().unwrap_or_default();
            for line in lines_of(text.split(' ').map(str::to_owned), |line| line.width() <= room) {
                let lead = std::mem::replace(&mut row, vec![String::new(); last]);
                rows.push([lead, vec![line]].concat());
            }
        }
        TextTable { rows, ..self }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapped_table_fits_and_keeps_every_word() {
        let (mut table, text) = (TextTable::new(2, &["name", "summary"]), ["word"; 40].join(" "));
        table.row(&["an-entry", &text]);
        let shown = table.wrapped().to_string();
        let lines = Vec::from_iter(shown.lines().skip(1));
        assert!(lines.iter().all(|line| line.len() <= WIDTH), "{shown}");
        assert_eq!(Vec::from_iter(lines.iter().map(|line| &line[10..])).join(" "), text);
    }
}
