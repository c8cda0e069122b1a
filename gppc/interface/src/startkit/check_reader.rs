//! Picks the paths out of what a start-kit's `-check` prints.

use super::check_line::{self, Printed};
use super::library::check_log::{self, Joiner};
use crate::formats::Query;
use crate::{StartKit, Track};

/// Reads the output of either kind of start-kit, a line at a time.
pub struct CheckReader<T: Track>(Joiner<T>);

impl<T: Track> Default for CheckReader<T> {
    fn default() -> Self {
        CheckReader(Joiner::new())
    }
}

impl<T: Track> CheckReader<T> {
    /// Takes the next line, and returns the answer to `query` if the line ends it.
    pub fn read(&mut self, line: &str, query: &Query<T::Point>) -> Option<Printed<T>> {
        match T::START_KIT? {
            StartKit::Executable { .. } => check_line::read::<T>(line, query),
            StartKit::Library => {
                Some(Printed { path: self.0.read(line)?, length: self.0.void_length })
            }
        }
    }

    /// What the entry itself printed of a line, which did or did not end an answer.
    pub fn foreign_text<'a>(&self, line: &'a str, is_answer: bool) -> &'a str {
        match T::START_KIT {
            Some(StartKit::Library) if check_log::is_own_line(line) => "",
            Some(StartKit::Executable { .. }) if is_answer => check_line::text_before(line),
            _ => line,
        }
    }
}
