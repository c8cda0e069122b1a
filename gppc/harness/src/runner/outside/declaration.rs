//! `entry.toml`, in which an outside entry says how it is run and what it promises.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::ops::Range;
use std::path::{self, Path, PathBuf};

use serde::Deserialize;
use toml::{Spanned, Value};

use crate::display::printable;
use gppc::formats::text::Text;
use gppc::{Error, Guarantee, Result, Track, TrackName, on_track};

/// The name of the file, within an entry's folder.
pub const DECLARATION: &str = "entry.toml";

/// What an entry's folder declares, with the options that the user set.
pub struct Declaration {
    /// The entry's name, followed by the options that the user set.
    pub name: String,
    /// The track, if the file names one.
    pub track: Option<TrackName>,
    /// What the entry promises of its paths.
    pub guarantee: Guarantee,
    /// The value of every option.
    pub options: BTreeMap<String, String>,
    folder: PathBuf,
    source: Source,
    command: Vec<Spanned<String>>,
    files: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    name: Spanned<String>,
    command: Spanned<Vec<Spanned<String>>>,
    track: Option<Spanned<String>>,
    guarantee: Option<Spanned<String>>,
    #[serde(default, alias = "fingerprint")]
    files: Vec<Spanned<String>>,
    #[serde(default)]
    options: BTreeMap<String, Spanned<Value>>,
}

/// The file's text, by which an error finds its line.
struct Source {
    path: PathBuf,
    text: String,
}

impl Source {
    fn error(&self, span: Range<usize>, cause: impl AsRef<str>) -> Error {
        let line = 1 + self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        Error::Format { path: self.path.clone(), line, cause: printable(cause.as_ref()) }
    }

    /// Converts a value, or else says what was `expected` in its place.
    fn convert<V>(
        &self,
        value: &Spanned<String>,
        convert: impl FnOnce(&str) -> Option<V>,
        expected: &str,
    ) -> Result<V> {
        let refuse = || self.error(value.span(), format!("`{value}` is not {expected}"));
        convert(value.get_ref()).ok_or_else(refuse)
    }

    /// An option's default, as its environment variable holds it.
    fn default_of(&self, key: &str, value: &Spanned<Value>) -> Result<String> {
        let is_variable = key.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let cause = match value.get_ref() {
            _ if !is_variable => "cannot name an environment variable; use letters, digits and `_`",
            Value::String(text) if !text.contains('\0') => return Ok(text.clone()),
            Value::Integer(number) => return Ok(number.to_string()),
            Value::Float(_) | Value::Boolean(_) => {
                return Ok(self.text[value.span()].replace('_', ""));
            }
            _ => "needs a default that is text, a number, true or false",
        };
        Err(self.error(value.span(), format!("the option `{key}` {cause}")))
    }
}

impl Declaration {
    /// Reads what follows `exec:`, if it is `DIR` or `DIR:KEY=VALUE,...` and DIR has the file.
    pub fn find(spec: &Path) -> Result<Option<Declaration>> {
        let (path, settings) = split_options(spec);
        let is_named_itself = path.file_name().is_some_and(|name| name == DECLARATION);
        let file = if is_named_itself { path.to_owned() } else { path.join(DECLARATION) };
        match settings {
            _ if file.is_file() => Declaration::read(file)?.with_options(settings).map(Some),
            None => Ok(None),
            Some(_) => Err(Error::Spec(format!(
                "exec:{}: options are for a folder whose {DECLARATION} declares them",
                spec.display()
            ))),
        }
    }

    fn read(path: PathBuf) -> Result<Declaration> {
        let source = Source { text: Text::read(&path)?.content().to_owned(), path };
        let keys: Keys = toml::from_str(&source.text).map_err(|error| {
            let cause =
                error.message().replace(" field ", " key ").replace("a sequence", "an array");
            source.error(error.span().unwrap_or_default(), cause)
        })?;
        let is_name = |name: &str| {
            let is_reserved = |c: char| c == ':' || c.is_control();
            (!name.trim().is_empty() && !name.contains(is_reserved)).then(|| name.to_owned())
        };
        let track = |name: &str| {
            let is_named = |track| on_track!(track, T => T::START_KIT.is_some() && [T::NAME, &T::TITLE.to_lowercase()].contains(&name));
            TrackName::find(is_named)
        };
        if keys.command.get_ref().first().is_none_or(|program| program.get_ref().is_empty()) {
            let cause = r#"the command names no program; write it as ["python3", "entry.py"]"#;
            return Err(source.error(keys.command.span(), cause));
        }
        let tracks = "a track that has a start-kit: classic, anyangle or dynamic";
        let guarantees = "a guarantee: `optimal`, `within x1.5`, `within +4` or `none`";
        let guarantee = keys.guarantee.map(|text| source.convert(&text, guarantee, guarantees));
        let default =
            |(key, value): (&String, _)| Ok((key.clone(), source.default_of(key, value)?));
        let folder = path::absolute(&source.path).map_err(Error::file(&source.path))?;
        Ok(Declaration {
            name: source.convert(&keys.name, is_name, "a name: one line, with no colon")?,
            track: keys.track.map(|name| source.convert(&name, track, tracks)).transpose()?,
            guarantee: guarantee.transpose()?.unwrap_or(Guarantee::None),
            options: keys.options.iter().map(default).collect::<Result<_>>()?,
            folder: folder.with_file_name(""),
            command: keys.command.into_inner(),
            files: keys.files,
            source,
        })
    }

    fn with_options(mut self, settings: Option<&str>) -> Result<Declaration> {
        let Some(settings) = settings else { return Ok(self) };
        let (known, mut set) = (Vec::from_iter(self.options.keys().cloned()), Vec::new());
        for setting in settings.split(',') {
            let cause = match setting.split_once('=') {
                None => format!("write `{setting}` as KEY=VALUE"),
                Some((key, _)) if set.contains(&key) => format!("`{key}` is set twice"),
                Some((key, value)) if self.options.contains_key(key) => {
                    self.options.insert(key.to_owned(), value.to_owned());
                    set.push(key);
                    continue;
                }
                Some((key, _)) => format!(
                    "there is no option `{key}`; [options] in {} declares {}",
                    self.source.path.display(),
                    if known.is_empty() { "none".to_owned() } else { known.join(", ") }
                ),
            };
            return Err(Error::Spec(printable(&format!("{}:{settings}: {cause}", self.name))));
        }
        Ok(Declaration { name: format!("{}:{settings}", self.name), ..self })
    }

    /// The folder that holds the file.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The command's words, with those that name something in the folder made absolute. A subfolder
    /// counts only if it is written `.` or `./NAME`, since a bare word may well mean something else.
    pub(super) fn command(&self) -> Vec<OsString> {
        let word = |word: &Spanned<String>| {
            let (word, within) = (word.get_ref(), self.folder.join(word.get_ref()));
            let is_path = within.is_file() || word == "." || word.starts_with("./");
            if is_path { within.components().collect::<PathBuf>().into() } else { word.into() }
        };
        self.command.iter().map(word).collect()
    }

    /// An error on the command's line.
    pub(super) fn command_error(&self, cause: &str) -> Error {
        let program = &self.command[0];
        self.source.error(program.span(), format!("`{program}`: {cause}"))
    }

    /// The files and folders that are listed to be fingerprinted.
    pub(super) fn files(&self) -> Result<Vec<PathBuf>> {
        let found = |name: &str| Some(self.folder.join(name)).filter(|file| file.exists());
        let expected = "a file or a folder, counted from the entry's own";
        self.files.iter().map(|name| self.source.convert(name, found, expected)).collect()
    }

    /// All of the file that bears on results, as text.
    pub(super) fn summary(&self) -> String {
        let command = Vec::from_iter(self.command.iter().map(Spanned::get_ref));
        serde_json::json!([command, self.guarantee.to_string(), self.options]).to_string()
    }
}

/// A path may hold colons too, so the options begin at the first colon that ends an existing path.
fn split_options(spec: &Path) -> (&Path, Option<&str>) {
    let text = spec.to_str().filter(|_| !spec.exists()).unwrap_or_default();
    let splits = text.match_indices(':').map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
    let mut existing = splits.filter(|(path, _)| path.exists());
    existing.next().map_or((spec, None), |(path, settings)| (path, Some(settings)))
}

/// Reads a guarantee as results write it.
fn guarantee(text: &str) -> Option<Guarantee> {
    let bound = |prefix, least| {
        let bound: f64 = text.strip_prefix(prefix)?.trim().parse().ok()?;
        (least..f64::INFINITY).contains(&bound).then_some(bound)
    };
    match text {
        "optimal" => Some(Guarantee::Optimal),
        "none" => Some(Guarantee::None),
        _ => (bound("within x", 1.0).map(Guarantee::Ratio))
            .or(bound("within +", 0.0).map(Guarantee::Additive)),
    }
}
