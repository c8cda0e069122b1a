//! The columns of each version of scenario, and what parts them.

use crate::Result;
use crate::formats::map;
use crate::formats::text::{Span, number};

/// The version of scenarios whose points have a heading.
pub(crate) const LATTICE_VERSION: &str = "lattice-1";

/// Which columns a file has.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub(super) bucket: bool,
    pub(super) size: bool,
    pub(super) axes: usize,
    /// The figures between the goal and the length that say nothing about the query.
    pub(super) ignored: usize,
    pub(super) length: bool,
    /// Version 1.1 ends each row with a figure that says nothing about the query.
    pub(super) extra: bool,
}

impl Columns {
    pub(super) const STANDARD: Columns =
        Columns { bucket: true, size: true, axes: 2, ignored: 0, length: true, extra: false };
    pub(super) const OLD: Columns = Columns { size: false, ..Columns::STANDARD };

    /// The columns that a first line announces, or `None` if that line is a query.
    pub(super) fn announced(line: Span) -> Result<Option<Columns>> {
        let text = line.text.trim_matches(is_gap_or_comma);
        let Some(version) = text.get(..7).filter(|word| line.with(word).is("version")) else {
            return match text {
                "2" => Ok(Some(Columns { bucket: false, ignored: 2, ..Columns::OLD })),
                "3" => Ok(Some(Columns { bucket: false, ..Columns::OLD })),
                _ if map::opens(line.with(text)) => {
                    Err(line.error("this is a map, not a scenario"))
                }
                _ => Ok(None),
            };
        };
        let version = text[version.len()..].trim_start_matches(|c| is_gap_or_comma(c) || c == ':');
        let version = line.with(version);
        match number(version.text) {
            Some(0.0) => Ok(Some(Columns::OLD)),
            Some(1.0) => Ok(Some(Columns::STANDARD)),
            Some(1.1) => Ok(Some(Columns { extra: true, ..Columns::OLD })),
            Some(2.0) => Err(line.error("a scenario of version 2 must begin with this line")),
            _ if version.is(LATTICE_VERSION) => Ok(Some(Columns { axes: 3, ..Columns::STANDARD })),
            _ => Err(line.error(format!(
                "scenario version {} is not supported, only 1, 1.1, 2 and {LATTICE_VERSION}",
                version.quoted()
            ))),
        }
    }

    /// How many numbers follow the map's name.
    pub(super) fn numbers(self) -> usize {
        2 * (usize::from(self.size) + self.axes)
            + self.ignored
            + usize::from(self.length)
            + usize::from(self.extra)
    }

    pub(super) fn names(self) -> String {
        let heading = self.axes == 3;
        let columns = [
            ("bucket", self.bucket),
            ("map", true),
            ("width, height", self.size),
            ("start x, start y", true),
            ("start heading", heading),
            ("goal x, goal y", true),
            ("goal heading", heading),
            ("two more", self.ignored > 0),
            ("length", self.length),
            ("one more", self.extra),
        ];
        let present = columns.iter().filter(|(_, present)| *present).map(|(name, _)| *name);
        present.collect::<Vec<_>>().join(", ")
    }
}

/// Spreadsheets put semicolons between fields and quotes round them.
pub(super) fn is_gap(character: char) -> bool {
    character.is_whitespace() || character == ';' || character == '"'
}

pub(super) fn is_gap_or_comma(character: char) -> bool {
    is_gap(character) || character == ','
}
