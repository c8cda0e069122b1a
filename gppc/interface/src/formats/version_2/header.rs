//! A scenario's header: the grid's size, the columns of lengths, and the file of patches.

use super::patches;
use super::tokens::Tokens;
use crate::formats::printable;
use crate::formats::text::{Span, Text};
use crate::{GridMap, Result};

pub(super) struct Header<'a> {
    /// The grid before any patch.
    pub(super) grid: GridMap,
    /// The name of each length in a query.
    pub(super) costs: Vec<Span<'a>>,
    pub(super) patches: Vec<GridMap>,
}

/// Reads up to the word `commands`.
pub(super) fn parse<'a>(
    text: &Text,
    tokens: &mut Tokens<'a>,
    warnings: &mut Vec<String>,
) -> Result<Header<'a>> {
    tokens.keyword("version")?;
    let version = tokens.word("the version")?;
    let place = tokens.peek().unwrap_or(version);
    let (width, height) = tokens.size()?;
    let grid = GridMap::all_free(width, height).map_err(|cause| place.error(cause))?;

    let mut costs = Vec::new();
    if !tokens.peek().is_some_and(|word| word.is("patch")) {
        // The start-kit does not check this word, so files may spell it otherwise.
        tokens.word("`cost`")?;
        for _ in 0..tokens.integer::<usize>("the number of costs")? {
            costs.push(tokens.word("the name of a cost")?);
        }
    }

    tokens.keyword("patch")?;
    let name = tokens.phrase("the name of the patch file", "commands")?;
    tokens.keyword("commands")?;
    let file = text.find_beside(name.text).ok_or_else(|| {
        let name_shown = printable(name.text);
        name.error(format!(
            "the patch file `{name_shown}` was not found; put it beside the scenario"
        ))
    })?;
    let patches = patches::parse(&text.read_beside(&file)?, warnings)?;
    Ok(Header { grid, costs, patches })
}
