//! Cells as characters: which are free, and maps that are such rows with no header.

use std::collections::BTreeSet;
use std::path::Path;

use super::printable;
use super::text::{Span, Text};
use crate::{GridMap, MapOptions, Result};

pub(super) const PASSABLE: &str = ".GS";
pub(super) const BLOCKED: &str = "@OTW";
/// What mazes are drawn with.
const MAZE_WALLS: &str = "#█";
/// How many lines of titles and comments may come before the rows.
pub(super) const MOST_TITLES: usize = 16;

/// What each character stands for.
pub(super) struct Legend<'a> {
    options: &'a MapOptions,
    free: String,
    blocked: String,
}

impl<'a> Legend<'a> {
    /// The competition's characters, and those that the user names.
    pub(super) fn new(options: &'a MapOptions) -> Self {
        Legend { options, free: format!("{PASSABLE}{}", options.passable), blocked: BLOCKED.into() }
    }

    /// Makes a map of `cells`, row by row. Those of no known meaning are blocked, with a warning.
    pub(super) fn grid(
        &self,
        path: &Path,
        (width, height): (usize, usize),
        mut cells: impl Iterator<Item = char>,
        warnings: &mut Vec<String>,
    ) -> Result<GridMap> {
        let is_at_blocked = !self.free.contains('@');
        let (mut blocked, mut dots) = (BTreeSet::new(), 0);
        let map = GridMap::from_fn(width, height, |_, _| match cells.next().unwrap_or('@') {
            '.' => {
                dots += 1;
                true
            }
            '@' if is_at_blocked => false,
            cell if self.free.contains(cell) => true,
            cell => {
                blocked.insert(cell);
                false
            }
        })?;
        let unknown = Vec::from_iter(blocked.iter().filter(|&&cell| !self.blocked.contains(cell)));
        if !unknown.is_empty() {
            let list = String::from_iter(unknown.iter().flat_map(|&&cell| [' ', cell]).skip(1));
            let letters =
                unknown.iter().filter(|cell| matches!(cell, 'A'..='Z' | '2'..='9')).count();
            let advice = if letters > 1 && dots * 10 < width * height {
                let all =
                    String::from_iter(blocked.iter().filter(|cell| cell.is_ascii_alphanumeric()));
                format!(
                    "this looks like a terrain map, whose characters stand for costs, which are not \
                     supported; to cross them all at the same cost, give {}",
                    self.options.passable_as(all)
                )
            } else {
                format!("name any that are free with {}", self.options.passable_as("CHARS"))
            };
            warnings.push(format!(
                "{}: the characters `{}` are none of `{PASSABLE}{}` and count as blocked; {advice}",
                path.display(),
                printable(&list),
                self.blocked
            ));
        }
        Ok(map)
    }
}

/// The warning about a line above the rows.
pub(super) fn passed_over(title: Span) -> String {
    title.error(format!("{} is taken as a title, and passed over", title.quoted())).to_string()
}

/// Whether a line has a word, as no row of cells does.
fn is_title(line: &str) -> bool {
    let is_word = |three: &[u8]| {
        three.iter().all(u8::is_ascii_lowercase) && three[0] != three[1] && three[1] != three[2]
    };
    line.as_bytes().windows(3).any(is_word)
}

/// Whether the first rows are `#` and digits, which a table's reader would take for comments.
pub(super) fn has_walls_among_digits(text: &Text) -> bool {
    let (rows, width) =
        (text.lines().take(MOST_TITLES), text.lines().next().map(|row| row.text.len()));
    let is_row = |row: Span| {
        Some(row.text.len()) == width
            && row.text.bytes().all(|cell| cell == b'#' || cell.is_ascii_digit())
    };
    rows.clone().any(|row| row.text.contains('#')) && rows.clone().all(is_row)
}

/// Whether the first rows are mostly the signs that maps are drawn with.
pub(super) fn is_announced(text: &Text) -> bool {
    let titles = text.lines().take(MOST_TITLES).take_while(|line| is_title(line.text)).count();
    let rows = text.lines().skip(titles).take(4);
    let cells = rows.flat_map(|row| row.text.chars().take(1000)).filter(|c| !" \t,;".contains(*c));
    let is_drawn = |cell: char| !cell.is_alphanumeric() || "GSOTWX".contains(cell);
    cells.map(|cell| if is_drawn(cell) { 1 } else { -1 }).sum::<i32>() > 0
}

pub(super) fn parse(
    text: &Text,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    let titles = text.lines().take(MOST_TITLES).take_while(|line| is_title(line.text));
    warnings.extend(titles.clone().map(passed_over));
    let trimmed = text.lines().skip(titles.clone().count());
    let first = trimmed.clone().next().ok_or_else(|| text.error_at_end("the map has no rows"))?;
    let has = |cell: char| trimmed.clone().any(|row| row.text.contains(cell));
    let has_dots = has('.');
    let is_spaced = |gap: &char| {
        let alternates =
            |row: Span| row.text.chars().zip(0..).all(|(c, x)| (c == *gap) == (x % 2 == 1));
        trimmed.clone().all(alternates) && (has_dots || *gap != ' ')
    };
    let step = if [' ', '\t', ',', ';'].iter().any(is_spaced) { 2 } else { 1 };
    // In a maze that is drawn with spaces, those at the ends of a row are cells too.
    let is_even = trimmed.clone().all(|row| row.text.chars().count() == first.text.chars().count());
    let keeps_spaces = step == 1 && !has_dots && (has(' ') || !is_even);
    let lines = text.content().lines().zip(1..).skip(titles.last().map_or(0, |title| title.line));
    let rows = lines
        .map(|(row, line)| text.span(line, if keeps_spaces { row } else { row.trim() }))
        .filter(|row| !row.text.is_empty());
    let count = |row: &str| row.chars().count().div_ceil(step);
    let least = rows.clone().map(|row| count(row.text)).min().unwrap_or(0);
    let width = rows.clone().map(|row| count(row.text.trim_end())).fold(least, usize::max);
    let height = rows.clone().count();
    GridMap::check_size(width, height).map_err(|cause| first.error(cause))?;
    if let Some((y, row)) = rows.clone().enumerate().find(|(_, row)| count(row.text) < width) {
        let found = count(row.text);
        return Err(row.error(format!(
            "row {y} has {found} cells, but the longest has {width}; with no header, each line is \
             a row of the map"
        )));
    }
    let mut legend = Legend::new(options);
    legend.blocked.push_str(MAZE_WALLS);
    legend.free.extend(keeps_spaces.then_some(' '));
    warnings.push(format!(
        "{}: there is no header, so the lines are taken as {height} rows of {width} cells, in which \
         `{}` is free",
        text.path().display(),
        if keeps_spaces { ' ' } else { '.' }
    ));
    let cells = rows.flat_map(|row| row.text.chars().step_by(step).take(width));
    legend.grid(text.path(), (width, height), cells, warnings)
}
