//! Scenarios of version 2, whose map changes, and the files of patches that they name.
//!
//! The grid starts all free. `P` commands overwrite rectangles of it with patches, and `Q`
//! commands are queries. The first map is the grid as the first query finds it.

mod commands;
mod header;
mod patches;
mod tokens;
mod write;

pub(super) use write::write_patches;

use super::text::{Text, number};
use super::{Changes, Precision, Query, Unusable};
use crate::tracks::map_options::Setting;
use crate::{Cell, Error, GridMap, MapOptions, Result};
use commands::Reader;
use tokens::Tokens;

/// What follows `version` on the first line.
pub const VERSION: &str = "2";

/// What the track and the user ask of a scenario.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// The names of the column of lengths for the track's moves.
    pub(super) cost_names: &'static [&'static str],
    pub(super) map_may_change: bool,
    pub(super) unusable: Unusable,
}

/// All that a scenario and its patches say.
pub(super) struct Contents {
    pub(super) first_map: GridMap,
    pub(super) queries: Vec<Query<Cell>>,
    pub(super) changes: Changes,
    pub(super) precision: Precision,
    pub(super) skipped: Vec<Query<[f64; 3]>>,
    pub(super) warnings: Vec<String>,
}

/// Whether the text begins with `version 2`.
pub fn is_announced(text: &Text) -> bool {
    let mut tokens = Tokens::new(text);
    tokens.keyword("version").is_ok()
        && tokens.next().is_some_and(|word| number(word.text) == number(VERSION))
}

/// Reads a scenario as far as its first query.
pub(crate) fn first_map(
    text: &Text,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    if !options.passable.is_empty() {
        let (path, name) = (text.path().display(), options.name(Setting::PASSABLE));
        let cause = "does not apply to patches, whose characters the format fixes";
        return Err(Error::Input(format!("{path}: {name} {cause}")));
    }
    Ok(Reader::open(text, warnings)?.grid)
}

/// The map of a scenario in which it never changes.
pub(super) fn only_map(
    text: &Text,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    parse(text, Rules { cost_names: &[], map_may_change: false, unusable: Unusable::CarryOn })?;
    first_map(text, options, warnings)
}

pub(super) fn parse(text: &Text, rules: Rules) -> Result<Contents> {
    // Mending another fault would not help a track that cannot run the scenario.
    let blame_track = |cause| match !rules.map_may_change && patches_between_queries(text) {
        true => text.error_at_start(commands::MAP_CHANGES),
        false => cause,
    };
    Reader::open(text, &mut Vec::new()).map_err(blame_track)?.finish(rules)
}

fn patches_between_queries(text: &Text) -> bool {
    let mut words = Tokens::new(text);
    ["Q", "P", "Q"].iter().all(|command| words.any(|word| word.is(command)))
}
