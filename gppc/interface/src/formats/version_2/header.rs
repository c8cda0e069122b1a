//! A scenario's header: the grid's size, the columns of lengths, and the file of patches.

use super::patches;
use super::tokens::Tokens;
use crate::formats::printable;
use crate::formats::text::{Span, Text};
use crate::{GridMap, Result};

/// The start-kit's name for eight moves with no cutting of corners, and Warthog's.
const OCTILE: [&str; 2] = ["octile", "8c-ncc"];

pub(super) struct Header {
    /// The grid before any patch.
    pub(super) grid: GridMap,
    /// The number of lengths in a query.
    pub(super) columns: usize,
    /// Which of them is for this track's moves.
    pub(super) octile_column: usize,
    pub(super) patches: Vec<GridMap>,
}

/// Reads up to the word `commands`.
pub(super) fn parse(text: &Text, tokens: &mut Tokens) -> Result<Header> {
    tokens.keyword("version")?;
    let version = tokens.word("the version")?;
    let place = tokens.peek().unwrap_or(version);
    let (width, height) = tokens.size()?;
    let grid = GridMap::all_free(width, height).map_err(|cause| place.error(cause))?;

    // The start-kit does not check this word, so files may spell it otherwise.
    let cost = tokens.word("`cost`")?;
    let columns: usize = tokens.integer("the number of costs")?;
    let names = (0..columns).map(|_| tokens.word("the name of a cost"));
    let names = names.collect::<Result<Vec<_>>>()?;
    let is_octile = |name: &Span| OCTILE.iter().any(|octile| name.is(octile));
    let octile_column = names.iter().position(is_octile).ok_or_else(|| {
        cost.error("no cost is named `octile` or `8c-ncc`, so no length is for this track's moves")
    })?;

    tokens.keyword("patch")?;
    let name = tokens.phrase("the name of the patch file", "commands")?;
    tokens.keyword("commands")?;
    let file = text.find_beside(name.text).ok_or_else(|| {
        let name_shown = printable(name.text);
        name.error(format!(
            "the patch file `{name_shown}` was not found; put it beside the scenario"
        ))
    })?;
    let patches = patches::parse(&text.read_beside(&file)?)?;
    Ok(Header { grid, columns, octile_column, patches })
}
