//! A table in brackets: a JSON array of rows, or the like from Python, C or MATLAB.
//!
//! In a list of lists the brackets make the rows, wherever the lines end. In a single list the
//! lines and semicolons do.

use super::legend::{is_digits, value};
use super::{Row, Separator, grid, is_gap};
use crate::formats::characters::{MOST_TITLES, passed_over};
use crate::formats::text::{Span, Text};
use crate::{GridMap, MapOptions, Result};

const OPENING: [char; 3] = ['[', '{', '('];
const CLOSING: [char; 3] = [']', '}', ')'];

/// The line on which the list opens, from its first bracket. A name may come before that, as in
/// `grid = np.array([`.
fn opening(text: &Text) -> Option<Span<'_>> {
    let lines = text.lines().filter(|line| !line.text.starts_with(['#', '/']));
    lines.take(MOST_TITLES).find_map(|line| {
        let assigned = line.text.split_once('=').filter(|(name, _)| !name.starts_with(OPENING));
        let rest = assigned.map_or(line.text, |(_, rest)| rest).trim_start();
        let call = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || "._".contains(c));
        let list = call.strip_prefix('(').filter(|list| list.starts_with('[')).unwrap_or(rest);
        let inside = list.trim_start_matches(|c| OPENING.contains(&c) || is_gap(c));
        let first = inside.split(|c| is_gap(c) || c == ')').next().unwrap_or_default();
        let has_numbers = first.is_empty() || value(first).is_some();
        (list.starts_with(OPENING) && has_numbers).then(|| line.with(list))
    })
}

pub(in crate::formats) fn is_announced(text: &Text) -> bool {
    opening(text).is_some()
}

pub(in crate::formats) fn parse(
    text: &Text,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    let text = &text.without_comments();
    let first = opening(text).ok_or_else(|| text.error_at_start("the list has no rows"))?;
    warnings.extend(text.lines().take_while(|line| line.line < first.line).map(passed_over));
    let start = first.text.as_ptr().addr() - text.content().as_ptr().addr();
    let lists = innermost_lists(first.with(&text.content()[start..]))?;
    let rows: Vec<Row> = match lists[..] {
        [(only, 1)] => {
            let lines = only.text.split('\n').zip(only.line..);
            let parts =
                lines.flat_map(|(row, line)| row.split(';').map(move |part| text.span(line, part)));
            let rows = parts.map(row).filter(|row| !row.span.text.is_empty());
            let rows = Vec::from_iter(rows.take(GridMap::MAX_SIDE + 1));
            if rows.len() <= 1 || rows[0].cells().nth(1).is_none() {
                return Err(only.error(
                    "this is one flat list, which does not say how long a row is; put each row in \
                     brackets of its own, as in [[0, 1], [0, 0]]",
                ));
            }
            rows
        }
        _ => lists.iter().map(|&(list, _)| row(list)).collect(),
    };
    grid(text, &rows, 0, options, warnings)
}

fn row(list: Span) -> Row {
    let inner = list.text.trim_matches(is_gap);
    let is_string = list.text.trim_start().starts_with(['"', '\'', '0']) && is_digits(inner);
    let separator = match [';', ','].into_iter().find(|&sign| inner.contains(sign)) {
        Some(sign) => Separator::Sign(sign),
        None if is_string => Separator::Nothing,
        None => Separator::Spaces,
    };
    Row { span: list.with(inner), separator, indent: 0 }
}

/// What each list that holds no other has between its brackets, and how deep it lies.
fn innermost_lists(all: Span<'_>) -> Result<Vec<(Span<'_>, usize)>> {
    let (mut lists, mut depth, mut is_innermost) = (Vec::<(Span, usize)>::new(), 0, false);
    let mut between = all.with("");
    for piece in all.text.split_inclusive(|c| OPENING.contains(&c) || CLOSING.contains(&c)) {
        let (opens, closes) = (piece.ends_with(OPENING), piece.ends_with(CLOSING));
        between.text = &piece[..piece.len() - usize::from(opens || closes)];
        let is_row = closes && is_innermost;
        let loose = || between.text.split(is_gap).find(|word| value(word).is_some());
        if lists.len() > GridMap::MAX_SIDE {
            return Err(between
                .error(format!("the list is beyond the limit of {} rows", GridMap::MAX_SIDE)));
        } else if is_row {
            lists.push((between, depth));
        } else if let Some(word) = loose().filter(|_| opens || closes || depth == 0) {
            return Err(between.error(format!("{} is in no row", between.with(word).quoted())));
        } else if opens && depth == 2 {
            return Err(
                between.error("the list has three axes, but a map is a list of rows of numbers")
            );
        } else if opens && depth == 0 && lists.last().is_some_and(|&(_, depth)| depth == 2) {
            return Err(between.error("a second list follows the map"));
        }
        depth = (depth + usize::from(opens)).saturating_sub(closes.into());
        is_innermost = opens;
        between.line += piece.matches('\n').count();
    }
    match depth {
        0 => Ok(lists),
        _ => Err(all.error("the list that opens here is never closed; is the file cut off?")),
    }
}
