//! Which numbers of a table are free. Tools differ, so only 0 and 1 are read without being told.

use std::path::Path;

use crate::formats::printable;
use crate::formats::text::number;
use crate::tracks::map_options::Setting;
use crate::{Error, MapOptions, Result};

pub(super) struct Legend<'a> {
    options: &'a MapOptions,
    /// The numbers that the user named.
    free: Vec<f64>,
}

impl<'a> Legend<'a> {
    /// Where the cells are digits with nothing between them, so may the passable ones be.
    pub(super) fn new(path: &Path, options: &'a MapOptions, is_packed: bool) -> Result<Self> {
        let mut free = Vec::new();
        for word in options.passable.split([',', ';', ' ']).filter(|word| !word.is_empty()) {
            if is_digits(word) && (is_packed || word.starts_with('0')) {
                free.extend(word.bytes().map(|digit| f64::from(digit - b'0')));
                continue;
            }
            free.push(value(word).ok_or_else(|| {
                Error::Map(format!(
                    "{}: for a table, {} lists the numbers that are free, and `{}` is none",
                    path.display(),
                    options.name(Setting::PASSABLE),
                    printable(word)
                ))
            })?);
        }
        Ok(Legend { options, free })
    }

    /// An error is the rest of a sentence that quotes the value.
    pub(super) fn is_free(&self, value: f64) -> Result<bool, String> {
        match self.free.is_empty() {
            false => Ok(self.free.contains(&value)),
            true if value == 0.0 || value == 1.0 => Ok(value == 0.0),
            true => Err(format!(
                "; in a table of other numbers than 0 and 1, name those that are free, as in {} \
                 for Tiled's empty tile, or {} for LDtk's and ROS's",
                self.options.passable_as(-1),
                self.options.passable_as(0)
            )),
        }
    }

    pub(super) fn warn_of_guess(&self, path: &Path, warnings: &mut Vec<String>) {
        if self.free.is_empty() {
            let [zero, one] = [0, 1].map(|digit| self.options.passable_as(digit));
            warnings.push(format!(
                "{}: 0 is taken as free and 1 as blocked; for the other reading give {one}, or \
                 confirm this one with {zero}",
                path.display()
            ));
        }
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The number in a cell. False is 0, and true is 1.
pub(super) fn value(word: &str) -> Option<f64> {
    match word {
        "0" => Some(0.0),
        "1" => Some(1.0),
        _ if word.eq_ignore_ascii_case("false") => Some(0.0),
        _ if word.eq_ignore_ascii_case("true") => Some(1.0),
        _ => number(word),
    }
}
