//! A file of patches: `type patch`, their number, and for each a header and rows as in a map.

use super::tokens::Tokens;
use crate::formats::characters::{BLOCKED, PASSABLE};
use crate::formats::map;
use crate::formats::text::Text;
use crate::{GridMap, MapOptions, Result};

/// As in the start-kit, whatever follows the last patch is ignored. As in Warthog, a plain map is
/// one patch.
pub(super) fn parse(text: &Text, warnings: &mut Vec<String>) -> Result<Vec<GridMap>> {
    let mut tokens = Tokens::new(text);
    if !tokens.clone().take(3).any(|word| word.is("patch") || word.is("patches")) {
        return Ok(vec![map::parse(text, &MapOptions::default(), warnings)?]);
    }
    tokens.keyword("type")?;
    tokens.keyword("patch")?;
    tokens.keyword("patches")?;
    let count: u32 = tokens.integer("the number of patches")?;
    (0..count).map(|number| parse_patch(&mut tokens, number)).collect()
}

fn parse_patch(tokens: &mut Tokens, number: u32) -> Result<GridMap> {
    let opening = tokens.word(&format!("patch {number}"))?;
    if !opening.is("patch") {
        let found = opening.quoted();
        return Err(opening.error(format!(
            "expected `patch {number}`, not {found}; has the patch before more rows than its height?"
        )));
    }
    let found: u32 = tokens.integer("the patch's number")?;
    if found != number {
        return Err(opening.error(format!("this is patch {found}, but patch {number} is due")));
    }
    let (width, height) = tokens.size()?;
    GridMap::check_size(width, height).map_err(|cause| opening.error(cause))?;
    tokens.keyword("map")?;
    // The bits grow with the rows, so that nothing is allocated on the header's word alone.
    let mut free = bitvec::vec::BitVec::<u8>::new();
    for y in 0..height {
        let (row, end) = (tokens.word("the patch's last row")?, (y + 1) * width);
        if row.is("patch") {
            let cause = format!("patch {number} ends after {y} rows, but its height is {height}");
            return Err(row.error(cause));
        }
        let mut part = Some(row);
        while let Some(word) = part {
            for (at, cell) in word.text.char_indices() {
                if !PASSABLE.contains(cell) && !BLOCKED.contains(cell) {
                    let cell = word.with(&word.text[at..at + cell.len_utf8()]).quoted();
                    return Err(word.error(format!(
                        "{cell} is no cell; `{PASSABLE}` are free and `{BLOCKED}` are blocked"
                    )));
                }
                free.push(PASSABLE.contains(cell));
            }
            // Cells may have spaces between them.
            let goes_on = free.len() < end && tokens.peek().is_some_and(|w| w.line == row.line);
            part = if goes_on { tokens.next() } else { None };
        }
        if free.len() != end {
            let cells = free.len() - y * width;
            return Err(row.error(format!(
                "row {y} of patch {number} has {cells} cells, but its width is {width}"
            )));
        }
    }
    GridMap::from_bits(width, height, free.as_raw_slice())
}
