//! A table, and its form in a terminal, CSV, Markdown and HTML. In each, text stays text.

use askama::Template;
use askama::filters::HtmlSafe;

use super::caveats::footnotes;
use crate::display::{
    UnicodeWidthStr, WIDEST_CELL, WIDTH, aligned, blocks, elided, printable, spreadsheet_text,
};

pub(super) struct Column {
    /// The name in CSV.
    key: String,
    heading: String,
    /// What the column holds, for a tooltip.
    help: String,
    pub(super) is_numeric: bool,
}

impl Column {
    pub(super) fn text(key: &str, heading: &str, help: &str) -> Column {
        Column { key: key.into(), heading: heading.into(), help: help.into(), is_numeric: false }
    }

    pub(super) fn number(key: &str, heading: &str, help: &str) -> Column {
        Column { is_numeric: true, ..Column::text(key, heading, help) }
    }

    pub(super) fn entry() -> Column {
        Column::text("entry", "Entry", "The entry and its options")
    }

    /// The heading with its last word, often a unit, on a line of its own.
    pub(super) fn heading_lines(&self) -> [&str; 2] {
        self.heading.rsplit_once(' ').unwrap_or(("", &self.heading)).into()
    }
}

#[derive(Clone, Default)]
pub(super) struct Field {
    pub(super) shown: String,
    /// The exact number that `shown` rounds.
    pub(super) value: Option<f64>,
    /// The whole text that `shown` abbreviates.
    pub(super) full: Option<String>,
    pub(super) tone: Tone,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tone {
    #[default]
    Plain,
    Best,
    Failed,
    /// A line for a shell.
    Command,
}

impl Field {
    pub(super) fn text(text: impl Into<String>) -> Field {
        Field { shown: text.into(), ..Field::default() }
    }

    pub(super) fn number(value: Option<f64>, format: fn(f64) -> String) -> Field {
        Field { shown: value.map_or("–".to_owned(), format), value, ..Field::default() }
    }

    /// Its classes in the page's style sheet, if it has any.
    fn class(&self, column: &Column) -> Option<String> {
        let alignment = (!column.is_numeric).then_some("text");
        let tone = match self.tone {
            Tone::Plain => None,
            Tone::Best => Some("best"),
            Tone::Failed => Some("failed"),
            Tone::Command => Some("command"),
        };
        let classes: Vec<&str> = alignment.into_iter().chain(tone).collect();
        (!classes.is_empty()).then(|| classes.join(" "))
    }

    /// The number that the page sorts by, with no more digits than that needs.
    fn sort_key(&self) -> Option<f32> {
        self.value.map(|value| value as f32)
    }

    pub(super) fn marked(self, marks: &str) -> Field {
        Field { shown: self.shown + marks, ..self }
    }

    pub(super) fn toned(self, tone: Tone, applies: bool) -> Field {
        if applies { Field { tone, ..self } } else { self }
    }
}

pub(super) struct Table {
    pub(super) caption: String,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Vec<Field>>,
}

impl Table {
    pub(super) fn keep_columns(&mut self, wanted: impl Fn(&str) -> bool) {
        for row in &mut self.rows {
            let mut columns = self.columns.iter();
            row.retain(|_| columns.next().is_some_and(|column| wanted(&column.key)));
        }
        self.columns.retain(|column| wanted(&column.key));
    }

    /// Leaves out those of these columns that hold no number.
    pub(super) fn drop_if_empty(&mut self, keys: &[&str]) {
        for &key in keys {
            let place = self.columns.iter().position(|column| column.key == key);
            if place.is_some_and(|place| self.rows.iter().all(|row| row[place].value.is_none())) {
                self.keep_columns(|other| other != key);
            }
        }
    }

    pub(super) fn footnotes(&self) -> Vec<String> {
        footnotes(self.rows.iter().flatten().filter(|f| f.value.is_some()).map(|f| &f.shown))
    }

    /// The caption, and then the footnotes.
    fn full_caption(&self) -> String {
        [vec![self.caption.clone()], self.footnotes()].concat().join(" ")
    }

    /// The characters that each column takes.
    pub(super) fn widths(&self) -> Vec<usize> {
        let width = |(number, column): (usize, &Column)| {
            let cells = self.rows.iter().map(|row| row[number].shown.as_str());
            cells.chain(column.heading_lines()).map(|text| printable(text).width()).max()
        };
        self.columns.iter().enumerate().filter_map(width).collect()
    }

    /// The characters that a row takes, with two between columns.
    pub(super) fn width(&self) -> usize {
        self.widths().iter().map(|width| width + 2).sum::<usize>() - 2
    }

    /// Aligned text without the caption. A star marks each row that starts with a best field.
    pub(super) fn plain(&self) -> String {
        let heading = |line: usize| {
            self.columns.iter().map(|column| column.heading_lines()[line].to_owned()).collect()
        };
        let shown = |row: &Vec<Field>| row.iter().map(|field| field.shown.clone()).collect();
        let rows: Vec<Vec<String>> =
            (0..2).map(heading).chain(self.rows.iter().map(shown)).collect();
        let are_best =
            [false; 2].into_iter().chain(self.rows.iter().map(|row| row[0].tone == Tone::Best));
        let lines =
            aligned(&rows, |column| self.columns[column].is_numeric).into_iter().zip(are_best);
        lines
            .map(|(line, is_best)| format!("{} {line}\n", if is_best { '*' } else { ' ' }))
            .collect()
    }

    /// Aligned text without the caption, as several tables if one would not fit a terminal. Each
    /// repeats the first `kept` columns.
    pub(super) fn folded(&self, kept: usize) -> String {
        let heading = |line: usize| self.columns.iter().map(move |c| c.heading_lines()[line]);
        let headings = (0..2).map(|line| Vec::from_iter(heading(line)));
        let shown = self.rows.iter().map(|row| row.iter().map(|f| f.shown.as_str()).collect());
        let lines = headings.filter(|line| line.iter().any(|cell| !cell.is_empty())).chain(shown);
        let cut = |line: Vec<&str>| Vec::from_iter(line.iter().map(|c| elided(c, WIDEST_CELL)));
        let lines = Vec::from_iter(lines.map(cut));
        let widths = Vec::from_iter(self.widths().into_iter().map(|width| width.min(WIDEST_CELL)));
        let block = |columns: Vec<usize>| {
            let cells = |line: &Vec<String>| columns.iter().map(|&at| line[at].clone()).collect();
            let is_numeric = |at: usize| self.columns[columns[at]].is_numeric;
            aligned(&Vec::from_iter(lines.iter().map(cells)), is_numeric).join("\n") + "\n"
        };
        Vec::from_iter(blocks(&widths, kept, 1, WIDTH).into_iter().map(block)).join("\n")
    }

    pub(super) fn csv(&self) -> std::io::Result<String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(self.columns.iter().map(|column| spreadsheet_text(&column.key)))?;
        for row in &self.rows {
            writer.write_record(row.iter().zip(&self.columns).map(|(field, column)| {
                match field.value {
                    Some(value) => value.to_string(),
                    None if column.is_numeric => String::new(),
                    None => spreadsheet_text(field.full.as_ref().unwrap_or(&field.shown)),
                }
            }))?;
        }
        writer.flush()?;
        Ok(String::from_utf8_lossy(writer.get_ref()).into_owned())
    }

    pub(super) fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let rule = |column: &Column| if column.is_numeric { "--:" } else { ":--" }.to_owned();
        let cell = |field: &Field| match field.tone {
            Tone::Best => format!("**{}**", markdown_text(field.shown.trim())),
            _ => markdown_text(&field.shown),
        };
        let mut text = format!("{}\n\n", markdown_text(&self.full_caption()));
        text += &line(self.columns.iter().map(|column| markdown_text(&column.heading)).collect());
        text += &line(self.columns.iter().map(rule).collect());
        text.extend(self.rows.iter().map(|row| line(row.iter().map(cell).collect())));
        text
    }

    pub(super) fn html<'a>(&'a self, class: &'a str) -> HtmlTable<'a> {
        HtmlTable { table: self, class }
    }
}

#[derive(Template)]
#[template(path = "table.html")]
pub(super) struct HtmlTable<'a> {
    table: &'a Table,
    class: &'a str,
}

impl HtmlSafe for HtmlTable<'_> {}

fn markdown_text(text: &str) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' | '!' | '@' => format!("\\{c}"),
        c if c.is_control() => " ".to_owned(),
        c => c.to_string(),
    };
    text.chars().map(escape).collect()
}
