//! The text layer that all readers share.
//!
//! It hides how a file was saved: encoding, line ends, blank lines, spacing, letter case and
//! decimal commas. Each piece of text knows its file and line, so that errors can name them.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::encoding;
use crate::{Error, Result};

/// The largest text file that is read.
const MAX_BYTES: u64 = 1 << 31;

/// A decoded file.
pub struct Text {
    /// The name in errors.
    path: PathBuf,
    source: PathBuf,
    content: String,
}

impl Text {
    pub fn read(path: &Path) -> Result<Text> {
        Text::decode(path, read_bytes(path).map_err(Error::file(path))?)
    }

    /// Decodes bytes that errors will say came from `path`.
    pub fn decode(path: &Path, bytes: Vec<u8>) -> Result<Text> {
        match encoding::decode(bytes) {
            Ok(content) => Ok(Text { path: path.to_owned(), source: path.to_owned(), content }),
            Err(cause) => Err(Span { path, line: 1, text: "" }.error(cause)),
        }
    }

    /// The same text, with errors that name `path`.
    pub fn known_as(self, path: &Path) -> Text {
        Text { path: path.to_owned(), ..self }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where the file is, whatever it is [known as](Text::known_as).
    #[cfg(feature = "robot-files")]
    pub(super) fn source(&self) -> &Path {
        &self.source
    }

    /// A file's path from this one's folder. A name that was written on another computer may have
    /// backslashes, folders that are gone, or letters of another case.
    pub(super) fn find_beside(&self, name: &str) -> Option<PathBuf> {
        let (folder, portable) = (self.source.with_file_name(""), name.replace('\\', "/"));
        let bare = portable.rsplit('/').next().unwrap_or_default();
        let as_written = [name, &portable, bare].into_iter().map(PathBuf::from);
        // The folder is listed only if no name as written is found.
        let beside =
            std::iter::once_with(|| folder.join(".").read_dir()).flatten().flatten().flatten();
        let in_any_case =
            beside.map(|item| item.file_name()).filter(|n| n.eq_ignore_ascii_case(bare));
        as_written.chain(in_any_case.map(PathBuf::from)).find(|path| folder.join(path).is_file())
    }

    /// Reads a file by its path from this one's folder.
    pub(super) fn read_beside(&self, relative: &Path) -> Result<Text> {
        let [source, path] = [&self.source, &self.path].map(|own| own.with_file_name(relative));
        Text::decode(&path, read_bytes(&source).map_err(Error::file(&path))?)
    }

    /// The whole text, for a parser of another crate.
    pub fn content(&self) -> &str {
        &self.content
    }

    /// Text that such a parser found on a line.
    pub fn span<'a>(&'a self, line: usize, text: &'a str) -> Span<'a> {
        Span { path: &self.path, line: line.max(1), text }
    }

    /// The same text, less all from `#` or `//` to the end of a line.
    pub fn without_comments(&self) -> Text {
        let lines = self.content.split('\n').flat_map(|line| {
            let code = line.split_once('#').map_or(line, |(code, _)| code);
            [code.split_once("//").map_or(code, |(code, _)| code), "\n"]
        });
        Text { path: self.path.clone(), source: self.source.clone(), content: lines.collect() }
    }

    /// The lines that are not blank, trimmed.
    pub fn lines(&self) -> Lines<'_> {
        Lines { path: &self.path, rest: &self.content, line: 0 }
    }

    /// The words of the whole file, for formats in which line ends mean nothing.
    pub fn words(&self) -> Words<'_> {
        Words { lines: self.lines(), rest: "" }
    }

    /// Whether the last line lacks its line end, as in a file that was cut off.
    pub fn ends_abruptly(&self) -> bool {
        !self.content.ends_with('\n')
    }

    /// An error at the first line that is not blank, about the file as a whole.
    pub fn error_at_start(&self, cause: impl Display) -> Error {
        let line = self.lines().next().map_or(1, |first| first.line);
        Span { path: &self.path, line, text: "" }.error(cause)
    }

    /// An error at the last line that is not blank, for a file that ends too soon.
    pub fn error_at_end(&self, cause: impl Display) -> Error {
        let line = self.lines().last().map_or(1, |last| last.line);
        Span { path: &self.path, line, text: "" }.error(cause)
    }
}

pub(super) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("the file is beyond {} GiB", MAX_BYTES >> 30));
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > MAX_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    // A pipe has no size to check beforehand.
    if file.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(too_large());
    }
    Ok(bytes)
}

/// A line or a word, with the place that it came from.
#[derive(Clone, Copy, Debug)]
pub struct Span<'a> {
    path: &'a Path,
    /// Counted from 1.
    pub line: usize,
    pub text: &'a str,
}

impl<'a> Span<'a> {
    pub fn error(self, cause: impl Display) -> Error {
        Error::Format { path: self.path.to_owned(), line: self.line, cause: cause.to_string() }
    }

    /// Other text from the same line.
    pub fn with(self, text: &'a str) -> Span<'a> {
        Span { text, ..self }
    }

    pub fn words(self) -> impl Iterator<Item = Span<'a>> {
        self.text.split_whitespace().map(move |word| self.with(word))
    }

    /// Whether this is `keyword`, whatever the letter case and with or without a final colon.
    pub fn is(self, keyword: &str) -> bool {
        self.text.trim_end_matches(':').eq_ignore_ascii_case(keyword.trim_end_matches(':'))
    }

    /// A finite number. `what` is its name in an error, such as "the width".
    pub fn real(self, what: &str) -> Result<f64> {
        number(self.text)
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.error(format!("{what} is {}, which is no number", self.quoted())))
    }

    /// A whole number that fits in `N`.
    pub fn integer<N: TryFrom<i64>>(self, what: &str) -> Result<N> {
        let value = self.real(what)?;
        let fault = |fault| self.error(format!("{what} is {}, which is {fault}", self.quoted()));
        // `1,000` may mean one or a thousand.
        let grouped = self.text.ends_with(",000") || self.text.ends_with(".000");
        if value.fract() != 0.0 || (grouped && value != 0.0) {
            return Err(fault("not written as a whole number"));
        }
        let exact = Some(value).filter(|value| value.abs() < 2f64.powi(53));
        exact.and_then(|value| N::try_from(value as i64).ok()).ok_or_else(|| fault("out of range"))
    }

    /// The text in backquotes, cut short and with control characters escaped.
    pub fn quoted(self) -> String {
        const LONGEST: usize = 40;
        let more = if self.text.chars().nth(LONGEST).is_some() { "..." } else { "" };
        format!("`{}{more}`", printable(&format!("{:.LONGEST$}", self.text)))
    }
}

/// Parses a number with a decimal point or a decimal comma. It may be infinite or NaN.
pub fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        let respelt = word.contains([',', '\u{2212}']);
        respelt.then(|| word.replace(',', ".").replace('\u{2212}', "-").parse().ok())?
    })
}

/// See [`Text::lines`].
#[derive(Clone)]
pub struct Lines<'a> {
    path: &'a Path,
    rest: &'a str,
    line: usize,
}

impl Lines<'_> {
    /// The bytes not yet read, which bound what a header can truthfully claim.
    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Span<'a>;

    fn next(&mut self) -> Option<Span<'a>> {
        while !self.rest.is_empty() {
            let (text, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
            self.rest = rest;
            self.line += 1;
            let text = text.trim();
            if !text.is_empty() {
                return Some(Span { path: self.path, line: self.line, text });
            }
        }
        None
    }
}

/// See [`Text::words`]. In each method, `what` names the thing for an error: "the width".
#[derive(Clone)]
pub struct Words<'a> {
    lines: Lines<'a>,
    rest: &'a str,
}

impl<'a> Words<'a> {
    /// An error at the line of the word that was read last.
    pub fn error(&self, cause: impl Display) -> Error {
        self.span("").error(cause)
    }

    pub fn peek(&self) -> Option<Span<'a>> {
        self.clone().next()
    }

    /// The next word, which must exist.
    pub fn word(&mut self, what: &str) -> Result<Span<'a>> {
        self.next().ok_or_else(|| self.error(format!("the file ends before {what}")))
    }

    /// Reads a word that [`Span::is`] `keyword`.
    pub fn keyword(&mut self, keyword: &str) -> Result<()> {
        match self.next() {
            Some(word) if word.is(keyword) => Ok(()),
            Some(word) => Err(word.error(format!("expected `{keyword}`, not {}", word.quoted()))),
            None => Err(self.error(format!("the file ends before `{keyword}`"))),
        }
    }

    pub fn real(&mut self, what: &str) -> Result<f64> {
        self.word(what)?.real(what)
    }

    pub fn integer<N: TryFrom<i64>>(&mut self, what: &str) -> Result<N> {
        self.word(what)?.integer(what)
    }

    /// Reads a number of items of at least `words_each` words. It is safe to allocate for, since
    /// more items than the rest of the file can hold are refused.
    pub fn count(&mut self, what: &str, words_each: usize) -> Result<usize> {
        let count: usize = self.integer(what)?;
        let most_words = (self.rest.len() + self.lines.bytes_left()).div_ceil(2) + 1;
        if count.saturating_mul(words_each) > most_words {
            return Err(self.error(format!("{what} is {count}, more than the file holds")));
        }
        Ok(count)
    }

    /// Checks that nothing follows `what`.
    pub fn end(&mut self, what: &str) -> Result<()> {
        match self.next() {
            Some(word) => Err(word.error(format!("{} follows {what}", word.quoted()))),
            None => Ok(()),
        }
    }

    fn span(&self, text: &'a str) -> Span<'a> {
        Span { path: self.lines.path, line: self.lines.line.max(1), text }
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = Span<'a>;

    fn next(&mut self) -> Option<Span<'a>> {
        if self.rest.is_empty() {
            self.rest = self.lines.next()?.text;
        }
        let (word, rest) = self.rest.split_once(char::is_whitespace).unwrap_or((self.rest, ""));
        self.rest = rest.trim_start();
        Some(self.span(word))
    }
}

/// Text that cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character.is_control() {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}
