//! An entry as the list of entries knows it: a name, its options, and how to make it.

use std::cell::RefCell;
use std::str::FromStr;
use std::sync::Arc;

use super::erased::{History, Upgrade};
use super::spec::suggest;
use crate::{AnyEntry, Dynamic, DynamicEntry, Entry, Error, Result, Spec, Track};

/// One option of an entry.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OptionInfo {
    /// The key in `key=value`.
    pub name: &'static str,
    /// The values, for people: `none|f|cf` or `MB`.
    pub values: &'static str,
    /// The value when the option is not given.
    pub default: &'static str,
    /// What it does, in a line.
    pub help: &'static str,
}

impl OptionInfo {
    /// The option of the entries that build less where a whole index would cost too much.
    pub const EFFORT: OptionInfo = OptionInfo::new(
        "effort",
        "bounded|full",
        "bounded",
        "keep the build about linear in the map, leaving parts out if need be, or build everything",
    );

    /// The option of the entries for grids that can list every cell of a path.
    pub const CELLS: OptionInfo =
        OptionInfo::new("cells", "turns|all", "turns", "return the turning points, or every cell");

    /// These defaults never change: they are what any index means that does not name the option.
    const SHARED: [OptionInfo; 2] = [OptionInfo::EFFORT, OptionInfo::CELLS];

    /// Describes an option.
    pub const fn new(
        name: &'static str,
        values: &'static str,
        default: &'static str,
        help: &'static str,
    ) -> Self {
        OptionInfo { name, values, default, help }
    }
}

type FormerDefaults = fn(&Spec) -> &'static [(&'static str, &'static str)];
type Make<T> = dyn Fn(String, &Options) -> Result<AnyEntry<T>> + Send + Sync;

/// A named kind of entry for track `T`.
pub struct Listing<T: Track> {
    name: &'static str,
    summary: &'static str,
    options: &'static [OptionInfo],
    layout: u32,
    upgrade: Option<Upgrade<T>>,
    former_defaults: FormerDefaults,
    make: Box<Make<T>>,
}

impl Listing<Dynamic> {
    /// As [`Listing::new`], for an entry of the dynamic track.
    pub fn dynamic<E: DynamicEntry>(
        name: &'static str,
        summary: &'static str,
        options: &'static [OptionInfo],
        make: fn(&Options) -> Result<E>,
    ) -> Self {
        let make = move |spec, options: &Options| Ok(AnyEntry::dynamic(spec, make(options)?));
        Listing::erasing(name, summary, options, Box::new(make))
    }
}

impl<T: Track> Listing<T> {
    /// Lists the entry that `make` builds from the values of `options`.
    pub fn new<E: Entry<Track = T>>(
        name: &'static str,
        summary: &'static str,
        options: &'static [OptionInfo],
        make: fn(&Options) -> Result<E>,
    ) -> Self {
        let make = Box::new(move |spec, options: &Options| Ok(AnyEntry::new(spec, make(options)?)));
        Listing::erasing(name, summary, options, make)
    }

    fn erasing(
        name: &'static str,
        summary: &'static str,
        options: &'static [OptionInfo],
        make: Box<Make<T>>,
    ) -> Self {
        Listing { name, summary, options, layout: 1, upgrade: None, former_defaults: |_| &[], make }
    }

    /// An option that an index does not name is taken to have had today's default. Where that is not
    /// so, as when a default has changed, this gives the values for the settings that were stored.
    #[must_use]
    pub fn with_former_defaults(self, former_defaults: FormerDefaults) -> Self {
        Listing { former_defaults, ..self }
    }

    /// Raises the version of what the entry writes, which any change to a released layout must.
    /// `upgrade` opens the indexes of every earlier version.
    #[must_use]
    pub fn with_layout(self, version: u32, upgrade: Upgrade<T>) -> Self {
        Listing { layout: version, upgrade: Some(upgrade), ..self }
    }

    /// The name that picks the entry.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the entry is, in a line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The options that it takes.
    pub fn options(&self) -> &'static [OptionInfo] {
        self.options
    }

    /// Makes the one of `listings` that `spec` names: `name` or `name:key=value,key=value`.
    pub fn pick(listings: &[Listing<T>], spec: &str) -> Result<AnyEntry<T>> {
        let spec: Spec = spec.parse()?;
        match listings.iter().find(|listing| listing.name == spec.name()) {
            Some(listing) => listing.make(&spec),
            None => Err(spec.unknown_entry(&Vec::from_iter(listings.iter().map(Listing::name)))),
        }
    }

    /// The value of each of its options: that in `spec`, or else the default.
    pub fn option_values<'a>(&self, spec: &'a Spec) -> Result<Options<'a>> {
        let known: Vec<&str> = self.options.iter().map(|option| option.name).collect();
        if let Some((key, _)) = spec.options.iter().find(|(key, _)| !known.contains(&key.as_str()))
        {
            let hint = suggest(key, &known);
            return Err(Error::Spec(format!("{} has no option `{key}`; {hint}", self.name)));
        }
        let values = self.options.iter().map(|option| {
            let given = spec.options.iter().find(|(key, _)| key == option.name);
            (option, given.map_or(option.default, |(_, value)| value))
        });
        Ok(Options { entry: self.name, values: values.collect(), implied: RefCell::default() })
    }

    fn make(&self, spec: &Spec) -> Result<AnyEntry<T>> {
        let options = self.option_values(spec)?;
        let mut entry = (self.make)(options.short_spec(), &options)?;
        let Listing { options: known, layout, upgrade, former_defaults, .. } = *self;
        let complete = move |stored: &mut Spec| {
            let former = former_defaults(stored);
            for option in known {
                let shared = OptionInfo::SHARED.iter().map(|shared| (shared.name, shared.default));
                let mut values = former.iter().copied().chain(shared);
                let value = values.find(|&(name, _)| name == option.name);
                stored.set_if_absent(option.name, value.map_or(option.default, |(_, value)| value));
            }
        };
        entry.history = History { layout, upgrade, complete: Some(Arc::new(complete)) };
        entry.settings = Some(options.settings());
        Ok(entry)
    }
}

/// The value of each option of an entry, given or default.
#[derive(Debug)]
pub struct Options<'a> {
    entry: &'static str,
    values: Vec<(&'static OptionInfo, &'a str)>,
    implied: RefCell<Vec<(String, String)>>,
}

impl Options<'_> {
    /// The option's value as it was written.
    pub fn text(&self, name: &str) -> Result<&str> {
        let found = self.values.iter().find(|(option, _)| option.name == name);
        let undeclared = || Error::Spec(format!("{} does not declare `{name}`", self.entry));
        found.map(|&(_, value)| value).ok_or_else(undeclared)
    }

    /// The value that `choices` pairs with the option's word.
    pub fn choice<V: Copy>(&self, name: &str, choices: &[(&str, V)]) -> Result<V> {
        let text = self.text(name)?;
        let found = choices.iter().find(|(word, _)| *word == text);
        found.map(|&(_, value)| value).ok_or_else(|| {
            let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
            self.refusal(name, text, &format!("one of {}", words.join(", ")))
        })
    }

    /// The option as a number that passes `allowed`, which `expected` puts in words.
    pub fn number<N: FromStr + Copy>(
        &self,
        name: &str,
        expected: &str,
        allowed: impl Fn(N) -> bool,
    ) -> Result<N> {
        let text = self.text(name)?;
        let number = text.parse().ok().filter(|&number| allowed(number));
        number.ok_or_else(|| self.refusal(name, text, expected))
    }

    /// Whether [`OptionInfo::EFFORT`] is `bounded`.
    pub fn bounds_effort(&self) -> Result<bool> {
        self.choice(OptionInfo::EFFORT.name, &[("bounded", true), ("full", false)])
    }

    /// Notes the value that an option has because of what the others are, so that indexes hold it.
    pub fn imply(&self, name: &str, value: impl ToString) {
        self.implied.borrow_mut().push((name.to_owned(), value.to_string()));
    }

    fn refusal(&self, name: &str, text: &str, expected: &str) -> Error {
        Error::Spec(format!("{}: `{name}` must be {expected}, not `{text}`", self.entry))
    }

    /// The same text however the options were ordered, with defaults left out.
    fn short_spec(&self) -> String {
        let changed = self.values.iter().filter(|(option, value)| option.default != *value);
        let options = changed.map(|&(option, value)| (option.name.into(), value.into())).collect();
        Spec { name: self.entry.into(), options }.to_string()
    }

    fn settings(self) -> String {
        let mut options = self.implied.into_inner();
        for (option, value) in self.values {
            if options.iter().all(|(implied, _)| implied != option.name) {
                options.push((option.name.into(), value.into()));
            }
        }
        Spec { name: self.entry.into(), options }.settings()
    }
}
