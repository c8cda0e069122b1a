//! Moving AI's `.map`: a header with the size, the word `map`, and a row of characters a line.
//!
//! Multi-agent solvers write the one line `rows,cols` in place of that header, and some `cols,rows`.

use std::io::{self, Write};

use super::characters::Legend;
use super::text::{Lines, Span, Text, number};
use crate::{GridMap, MapOptions, Result};

/// Writes a grid with `.` for free cells and `@` for blocked ones.
pub fn write_map(map: &GridMap, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "type octile")?;
    write_rows(map, out)
}

/// What a map and a patch have in common: the size, the word `map` and the rows.
pub(super) fn write_rows(map: &GridMap, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "height {}\nwidth {}\nmap", map.height(), map.width())?;
    for y in 0..map.height() as i32 {
        let cells = (0..map.width() as i32).map(|x| if map.is_free(x, y) { b'.' } else { b'@' });
        out.write_all(&cells.chain([b'\n']).collect::<Vec<u8>>())?;
    }
    Ok(())
}

/// The width and height that a map's header gives.
pub(super) fn parse_size(text: &Text) -> Result<(usize, usize)> {
    header(text, &mut text.lines(), &mut Vec::new())
}

pub(super) fn parse(
    text: &Text,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    let mut rows = text.lines();
    let (width, height) = header(text, &mut rows, warnings)?;
    // The rows are counted first, so that nothing is allocated on the header's word alone.
    check_rows(text, rows.clone(), width, height)?;
    Legend::new(options).grid(text.path(), (width, height), rows.flat_map(cells), warnings)
}

/// Whether a file with this first line is a grid or a mesh.
pub(super) fn opens(line: Span) -> bool {
    let keywords = ["type", "height", "width", "mesh", "weighted_mesh"];
    let key = line.text.split(|c: char| c.is_whitespace() || ":=".contains(c)).next();
    keywords.iter().any(|keyword| key.is_some_and(|key| line.with(key).is(keyword)))
        || size_line(line).is_some()
}

/// The width and the height in a line `rows,cols`.
pub(super) fn size_line(line: Span) -> Option<(usize, usize)> {
    let is_gap = |character: char| character.is_whitespace() || ",;\"".contains(character);
    let mut sides = line.text.split(is_gap).filter(|word| !word.is_empty()).map(str::parse);
    let (height, width) = (sides.next()?.ok()?, sides.next()?.ok()?);
    sides.next().is_none().then_some((width, height))
}

/// The warning about a line of two sizes that fits the rows only with the width first.
pub(super) fn width_first(line: Span) -> String {
    line.error("the header is read as the width and then the height, since only that fits the rows")
        .to_string()
}

/// As in the start-kits, white space is never a cell.
fn cells(row: Span<'_>) -> impl Iterator<Item = char> {
    row.text.chars().filter(|character| !character.is_whitespace())
}

fn check_rows(text: &Text, rows: Lines, width: usize, height: usize) -> Result<()> {
    let mut count = 0;
    for row in rows.clone() {
        if count == height {
            let found = rows.count();
            let cause = format!("the map has {found} rows, but its header says height {height}");
            return Err(row.error(cause));
        }
        let found = cells(row).count();
        if found != width {
            let hint = if found == height && rows.count() == width {
                "; swap the header's width and height"
            } else if row.text.contains(' ') {
                "; spaces are not cells"
            } else {
                ""
            };
            return Err(row.error(format!(
                "row {count} has {found} cells, but the header says width {width}{hint}"
            )));
        }
        count += 1;
    }
    if count < height {
        let cause = format!("the map ends after {count} rows, but its header says height {height}");
        return Err(text.error_at_end(cause));
    }
    Ok(())
}

/// Reads up to the line `map`.
fn header(text: &Text, lines: &mut Lines, warnings: &mut Vec<String>) -> Result<(usize, usize)> {
    const MOST_UNKNOWN_KEYS: usize = 32;
    let (mut width, mut height) = (None, None);
    while let Some(line) = lines.find(|line| !line.text.starts_with('#')) {
        if let Some((width, height)) = size_line(line).filter(|_| width.or(height).is_none()) {
            GridMap::check_size(width, height).map_err(|cause| line.error(cause))?;
            let fits = |width, height| check_rows(text, lines.clone(), width, height).is_ok();
            let is_swapped = !fits(width, height) && fits(height, width);
            warnings.extend(is_swapped.then(|| width_first(line)));
            return Ok(if is_swapped { (height, width) } else { (width, height) });
        }
        let gap = |character: char| character.is_whitespace() || ":=".contains(character);
        let (key, value) = line.text.split_once(gap).unwrap_or((line.text, ""));
        let (key, value) = (line.with(key), line.with(value.trim_start_matches(gap)));
        let is_before_map = lines.clone().take(MOST_UNKNOWN_KEYS).any(|line| line.is("map"));
        if key.is("type") {
            warnings.extend(check_type(value)?);
        } else if key.is("width") {
            set_side(&mut width, value, "the width")?;
        } else if key.is("height") {
            set_side(&mut height, value, "the height")?;
        } else if key.is("map") && value.text.is_empty() {
            let width = width.ok_or_else(|| line.error("the header has no `width` line"))?;
            let height = height.ok_or_else(|| line.error("the header has no `height` line"))?;
            GridMap::check_size(width, height).map_err(|cause| line.error(cause))?;
            return Ok((width, height));
        } else if key.is("version") && !is_before_map {
            return Err(line.error("this is a scenario, not a map"));
        } else if let Some(cause) = refusal(line, key, value) {
            return Err(line.error(cause));
        } else if is_before_map {
            let note = format!("the header's {} is unknown, and is passed over", line.quoted());
            warnings.push(line.error(note).to_string());
        } else {
            return Err(line.error(format!(
                "{} is no header line; a map starts with `type octile`, `height N`, `width N` and \
                 `map`, or is a ROS map's YAML file, an image, a table of numbers, rows of \
                 characters or an SBPL environment",
                line.quoted()
            )));
        }
    }
    Err(text.error_at_end(match text.lines().next() {
        Some(_) => "the file ends before the line `map`",
        None => "the file is empty",
    }))
}

fn set_side(side: &mut Option<usize>, value: Span, what: &str) -> Result<()> {
    let cells: usize = value.integer(what)?;
    if cells > GridMap::MAX_SIDE {
        let limit = GridMap::MAX_SIDE;
        return Err(value.error(format!("{what} is {cells}, beyond the limit of {limit} cells")));
    }
    match side.replace(cells) {
        Some(earlier) if earlier != cells => {
            Err(value.error(format!("{what} is given twice, as {earlier} and as {cells}")))
        }
        _ => Ok(()),
    }
}

/// Gives a warning for a type that is unknown.
fn check_type(kind: Span) -> Result<Option<String>> {
    if kind.is("patch") {
        Err(kind.error("this is a file of patches; give the scenario that names it"))
    } else if kind.is("octile-corner") {
        Err(kind.error("type `octile-corner`, a height map, is not supported, only `octile`"))
    } else {
        let note = || format!("type {} is unknown, and is read as `octile`", kind.quoted());
        Ok((!kind.is("octile")).then(|| kind.error(note()).to_string()))
    }
}

/// Why a line that is no part of the header cannot be passed over.
fn refusal(line: Span, key: Span, value: Span) -> Option<String> {
    let is_terrain = key.text.chars().count() == 1 && number(value.text).is_some();
    let lower = format!("{:.40}", key.text).to_lowercase();
    if key.is("voxel") {
        Some("this is a 3-D `voxel` map; only 2-D grids are supported".to_owned())
    } else if is_terrain || ["terrain", "cost", "weight"].iter().any(|word| lower.contains(word)) {
        Some(format!(
            "{} sets terrain costs, which are not supported; \
             remove such lines to give all free cells the same cost",
            line.quoted()
        ))
    } else {
        None
    }
}
