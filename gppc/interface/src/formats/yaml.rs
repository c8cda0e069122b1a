//! The top level of a YAML file: keys with a value or a list of values, each with its line.
//!
//! It follows the parser's events and builds no tree, so aliases cannot multiply its size.

use yaml_rust2::parser::{Event, Parser};

use super::text::{Span, Text};
use crate::Result;

/// The parser takes over a hundred times the size of a nested list.
const MAX_BYTES: usize = 256 << 10;

/// A line number and a word.
type Word = (usize, String);

struct Item {
    key: Word,
    values: Vec<Word>,
    is_list: bool,
}

pub(super) struct Mapping<'a> {
    text: &'a Text,
    items: Vec<Item>,
}

impl<'a> Mapping<'a> {
    pub(super) fn parse(text: &'a Text) -> Result<Mapping<'a>> {
        if text.content().len() > MAX_BYTES {
            return Err(text.error_at_start(format!(
                "the file is beyond the limit of {} KiB for a ROS map's YAML file, which names its \
                 image and holds no cells",
                MAX_BYTES >> 10
            )));
        }
        // The parser takes no tab after a colon, where ROS's does.
        let content = text.content().replace(":\t", ": ");
        let mut parser = Parser::new_from_str(&content);
        let (mut items, mut depth, mut awaits_value) = (Vec::<Item>::new(), 0, false);
        loop {
            let (event, mark) = parser.next_token().map_err(|fault| {
                let cause = format!("this is no valid YAML: {}", super::printable(fault.info()));
                text.span(fault.marker().line(), "").error(cause)
            })?;
            let word = match event {
                Event::StreamEnd => return Ok(Mapping { text, items }),
                Event::Scalar(word, ..) => (mark.line(), word),
                Event::Alias(_) => (mark.line(), "*alias".to_owned()),
                Event::SequenceStart(..) | Event::MappingStart(..) => {
                    depth += 1;
                    if let Some(item) = items.last_mut().filter(|_| awaits_value) {
                        item.is_list = true;
                    }
                    continue;
                }
                Event::SequenceEnd | Event::MappingEnd => {
                    depth -= 1;
                    awaits_value &= depth > 1;
                    continue;
                }
                _ => continue,
            };
            // A map file has few keys. Comparing with all of a vast one would take quadratic time.
            let is_repeated = items.iter().take(64).any(|item| item.key.1 == word.1);
            match items.last_mut().filter(|_| awaits_value) {
                Some(item) => item.values.push(word),
                None if is_repeated => {
                    let key = text.span(word.0, &word.1);
                    return Err(key.error(format!("{} is given twice", key.quoted())));
                }
                None => items.push(Item { key: word, values: Vec::new(), is_list: false }),
            }
            awaits_value = !awaits_value || depth > 1;
        }
    }

    fn span<'s>(&'s self, (line, word): &'s Word) -> Span<'s> {
        self.text.span(*line, word.trim())
    }

    fn item(&self, key: &str) -> Option<&Item> {
        self.items.iter().find(|item| self.span(&item.key).is(key))
    }

    /// A key and its values.
    pub(super) fn list(&self, key: &str) -> Option<(Span<'_>, Vec<Span<'_>>)> {
        let item = self.item(key)?;
        Some((self.span(&item.key), item.values.iter().map(|word| self.span(word)).collect()))
    }

    /// The one value of a key, if the key is there.
    pub(super) fn scalar(&self, key: &str) -> Result<Option<Span<'_>>> {
        let Some(item) = self.item(key) else { return Ok(None) };
        match &item.values[..] {
            [word] if !item.is_list && !word.1.is_empty() => Ok(Some(self.span(word))),
            _ => Err(self.span(&item.key).error(format!("`{key}` must have one value"))),
        }
    }

    /// The one value of a key, or else `default` and a warning.
    pub(super) fn scalar_or(
        &self,
        key: &str,
        default: &'static str,
        warnings: &mut Vec<String>,
    ) -> Result<Span<'_>> {
        Ok(self.scalar(key)?.unwrap_or_else(|| {
            let path = self.text.path().display();
            warnings.push(format!("{path}: `{key}` is missing, and counts as {default}"));
            self.text.span(1, default)
        }))
    }
}
