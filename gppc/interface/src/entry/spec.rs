//! The text that picks an entry: `name` or `name:key=value,key=value`.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// An entry's name and options, not yet checked against any entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    pub(super) name: String,
    pub(super) options: Vec<(String, String)>,
}

impl Spec {
    /// The entry's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The options that are given, each with its value.
    pub fn options(&self) -> impl Iterator<Item = (&str, &str)> {
        self.options.iter().map(|(key, value)| (&**key, &**value))
    }

    pub(super) fn set_if_absent(&mut self, key: &str, value: &str) {
        if self.options().all(|(given, _)| given != key) {
            self.options.push((key.to_owned(), value.to_owned()));
        }
    }

    /// The same text for the same values: options in order of name, and numbers in their shortest
    /// form. Indexes hold it, so it never changes.
    pub(crate) fn settings(mut self) -> String {
        self.options.sort();
        for (_, value) in &mut self.options {
            if let Ok(number) = value.parse::<f64>() {
                // Adding zero turns -0 into 0.
                *value = (number + 0.0).to_string();
            }
        }
        self.to_string()
    }

    /// The error for a name that is none of `known`.
    pub fn unknown_entry(&self, known: &[&str]) -> Error {
        Error::Spec(format!("there is no entry `{}`; {}", self.name, suggest(&self.name, known)))
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        for (number, (key, value)) in self.options.iter().enumerate() {
            write!(f, "{}{key}={value}", if number == 0 { ':' } else { ',' })?;
        }
        Ok(())
    }
}

impl FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Spec> {
        let (name, list) = text.split_once(':').unwrap_or((text, ""));
        let mut options: Vec<(String, String)> = Vec::new();
        for option in list.split(',').filter(|option| !option.trim().is_empty()) {
            let Some((key, value)) = option.split_once('=') else {
                return Err(Error::Spec(format!("`{text}`: write `{option}` as key=value")));
            };
            let key = key.trim();
            if options.iter().any(|(seen, _)| seen == key) {
                return Err(Error::Spec(format!("`{text}`: option `{key}` is given twice")));
            }
            options.push((key.to_owned(), value.trim().to_owned()));
        }
        Ok(Spec { name: name.trim().to_owned(), options })
    }
}

/// Names the choice that `word` most resembles, or else lists them all.
pub(crate) fn suggest(word: &str, choices: &[&str]) -> String {
    let word = word.to_lowercase();
    let nearest = choices
        .iter()
        .map(|choice| (strsim::damerau_levenshtein(&word, choice), choice))
        .min_by_key(|&(edits, _)| edits);
    match nearest {
        None => "there are none".to_owned(),
        Some((edits, choice)) if edits <= 2 && edits < choice.len() => {
            format!("did you mean `{choice}`?")
        }
        Some(_) => format!("choose from {}", choices.join(", ")),
    }
}
