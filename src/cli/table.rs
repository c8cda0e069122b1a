//! Tables for the terminal, and the numbers in them.

use std::fmt;

use clap::builder::styling::Style;
use unicode_width::UnicodeWidthStr;

use super::output::printable;

/// Columns of text. The first few are aligned left, and the rest right.
pub(super) struct Table {
    left_columns: usize,
    rows: Vec<(Style, Vec<String>)>,
}

impl Table {
    pub(super) fn new(left_columns: usize, header: &[&str]) -> Table {
        let mut table = Table { left_columns, rows: Vec::new() };
        table.styled_row(Style::new().bold(), header);
        table
    }

    pub(super) fn row(&mut self, cells: &[impl AsRef<str>]) {
        self.styled_row(Style::new(), cells);
    }

    pub(super) fn styled_row(&mut self, style: Style, cells: &[impl AsRef<str>]) {
        self.rows.push((style, cells.iter().map(|cell| printable(cell.as_ref())).collect()));
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            let cells = self.rows.iter().filter_map(|(_, cells)| cells.get(column));
            cells.map(|cell| cell.width()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.rows[0].1.len()).map(width).collect();
        for (number, (style, cells)) in self.rows.iter().enumerate() {
            let mut line = String::new();
            for (column, (cell, width)) in cells.iter().zip(&widths).enumerate() {
                let padding = " ".repeat(width - cell.width());
                match column < self.left_columns {
                    true => line.extend([cell, &padding, "  "]),
                    false => line.extend([&padding, cell, "  "]),
                }
            }
            let separator = if number == 0 { "" } else { "\n" };
            write!(f, "{separator}{style}{}{style:#}", line.trim_end())?;
        }
        Ok(())
    }
}

/// A whole number with its thousands set apart: `347,868`.
pub(super) fn count(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// A measurement to three significant digits or to the unit, or a dash if there is none.
pub(super) fn figure(value: impl Into<Option<f64>>) -> String {
    match value.into() {
        Some(value) if value.is_finite() && value >= 99.95 => count(value.round() as u64),
        Some(0.0) => "0".to_owned(),
        Some(value) if value.is_finite() => {
            let decimals = (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
            format!("{value:.decimals$}")
        }
        _ => "-".to_owned(),
    }
}
