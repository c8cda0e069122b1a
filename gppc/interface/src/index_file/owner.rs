//! What an index says of the entry that wrote it: its name, its options and its layout.
//!
//! Options are compared by value, so neither their spelling nor today's defaults decide what an
//! index is for.

use std::io::{self, Read, Write};

use byteorder::{LittleEndian, ReadBytesExt, WriteBytesExt};

use super::blocks::refusal;
use super::{read_text, write_text};
use crate::{AnyEntry, Result, Spec, Track};

/// The entry that wrote an index.
pub struct Owner {
    /// [`AnyEntry::spec`], as the user spelled it.
    spec: String,
    /// The name with the value of every option.
    settings: String,
    layout: u32,
}

impl Owner {
    pub(super) fn write<T: Track>(entry: &AnyEntry<T>, out: &mut dyn Write) -> io::Result<()> {
        write_text(out, entry.spec())?;
        write_text(out, entry.settings.as_deref().unwrap_or(entry.spec()))?;
        out.write_u32::<LittleEndian>(entry.history.layout)
    }

    pub(super) fn read(format: u32, input: &mut dyn Read) -> io::Result<Owner> {
        let spec = read_text(input)?;
        Ok(match format {
            1 => Owner { settings: spec.clone(), spec, layout: 1 },
            _ => Owner {
                spec,
                settings: read_text(input)?,
                layout: input.read_u32::<LittleEndian>()?,
            },
        })
    }

    /// The entry with the options that the index was written under, as `pick` makes it.
    pub fn entry<T: Track>(
        &self,
        pick: impl Fn(&str) -> Result<AnyEntry<T>>,
    ) -> Result<AnyEntry<T>> {
        // The user's own spelling is kept for as long as it means the same.
        match pick(&self.spec) {
            Ok(entry) if self.is(&entry) => Ok(entry),
            _ => pick(&self.all_settings(&pick(&self.settings)?)?),
        }
    }

    /// Refuses an index of another entry, or in a layout that `entry` cannot read.
    pub fn check<T: Track>(&self, entry: &AnyEntry<T>) -> Result<()> {
        let (wanted, readable) = (entry.spec(), entry.history.layout);
        let cause = if !self.is(entry) {
            let built = match self.spec == wanted {
                true => self.all_settings(entry)?,
                false => self.spec.clone(),
            };
            format!("it was built by `{}`, not `{wanted}`", built.escape_debug())
        } else if self.layout == 0 {
            "it is damaged".to_owned()
        } else if self.layout > readable {
            let layout = self.layout;
            format!(
                "its layout {layout} is from a newer version; this one reads `{wanted}` up to layout {readable}"
            )
        } else {
            return Ok(());
        };
        Err(refusal(cause).into())
    }

    /// Gives `load` the entry's own bytes in its present layout, converted in memory if need be.
    pub fn load<T: Track, V>(
        &self,
        entry: &AnyEntry<T>,
        map: &T::Map,
        body: &mut dyn Read,
        load: impl FnOnce(&mut dyn Read) -> Result<V>,
    ) -> Result<V> {
        self.check(entry)?;
        match entry.history.upgrade {
            Some(upgrade) if self.layout < entry.history.layout => {
                load(&mut upgrade(entry, map, self.layout, body)?.as_slice())
            }
            _ => load(body),
        }
    }

    fn is<T: Track>(&self, entry: &AnyEntry<T>) -> bool {
        match &entry.settings {
            Some(settings) => self.all_settings(entry).is_ok_and(|own| own == *settings),
            None => self.spec == entry.spec(),
        }
    }

    /// The first format left out the options that had their default, and an entry may gain options.
    fn all_settings<T: Track>(&self, entry: &AnyEntry<T>) -> Result<String> {
        let mut spec: Spec = self.settings.parse()?;
        entry.history.complete.iter().for_each(|complete| complete(&mut spec));
        Ok(spec.settings())
    }
}
