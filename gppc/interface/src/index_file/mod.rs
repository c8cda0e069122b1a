//! Indexes as files and streams.
//!
//! An index is a magic number, a format version, and checksummed blocks. The blocks hold the
//! track, the [`Owner`] and the map's fingerprint, then whatever the entry wrote.
//! No byte reaches an entry before its checksum has been verified, and no more than one block is
//! held in memory. All numbers are little-endian.

mod blocks;
mod owner;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use byteorder::{LittleEndian, ReadBytesExt, WriteBytesExt};

use crate::atomic::replace_file;
use crate::fingerprint::Fingerprint;
use crate::{AnyEntry, Error, Prepared, Result, Track};
use blocks::{BlockReader, BlockWriter, refusal};
pub use owner::Owner;

const MAGIC: [u8; 8] = *b"\x89SUBGOAL";
/// The version of the header. What follows it has the entry's own version, its layout.
const FORMAT_VERSION: u32 = 2;

/// Preprocesses `map` into `out`, and returns the number of bytes that the entry wrote.
pub fn write<T: Track>(entry: &AnyEntry<T>, map: &T::Map, out: &mut dyn Write) -> Result<u64> {
    write_with(entry, map, out, |body| entry.preprocess_map(map, body))
}

/// As [`write()`], with `body` supplying what the entry wrote for this map.
pub fn write_with<T: Track>(
    entry: &AnyEntry<T>,
    map: &T::Map,
    out: &mut dyn Write,
    body: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<u64> {
    out.write_all(&MAGIC)?;
    out.write_u32::<LittleEndian>(FORMAT_VERSION)?;
    let mut blocks = BlockWriter::new(out);
    write_text(&mut blocks, T::NAME)?;
    Owner::write(entry, &mut blocks)?;
    blocks.write_u64::<LittleEndian>(Fingerprint::of_map::<T>(map).value())?;
    let header_bytes = blocks.position();
    body(&mut blocks)?;
    Ok(blocks.finish()? - header_bytes)
}

/// Reads what [`write()`] wrote for the same entry and map, and no byte beyond it.
pub fn read<T: Track>(
    entry: &AnyEntry<T>,
    map: &T::Map,
    input: &mut dyn Read,
) -> Result<Prepared<T>> {
    let (prepared, _) = read_with::<T, _>(map, input, |owner, body| {
        owner.load(entry, map, body, |body| entry.prepare_for_search(map, body))
    })?;
    Ok(prepared)
}

/// Writes an index that is in memory, as [`write()`] would have.
pub fn write_prepared<T: Track>(
    index: &Prepared<T>,
    map: &T::Map,
    out: &mut dyn Write,
) -> Result<()> {
    write_with(index.entry(), map, out, |body| index.write(map, body)).map(drop)
}

/// As [`read()`], for whichever entry the index names. `pick` makes an entry from its name.
pub fn read_any<T: Track>(
    pick: fn(&str) -> Result<AnyEntry<T>>,
    map: &T::Map,
    input: &mut dyn Read,
) -> Result<Prepared<T>> {
    let (prepared, _) = read_with::<T, _>(map, input, |owner, body| {
        let entry = owner.entry(pick)?;
        owner.load(&entry, map, body, |body| entry.prepare_for_search(map, body))
    })?;
    Ok(prepared)
}

/// The name of the track that an index is for.
pub fn track_of(input: &mut dyn Read) -> Result<String> {
    read_preamble(input)?;
    Ok(read_text(&mut BlockReader::new(input))?)
}

/// Reads an index of `map` built by any entry: `body` gets that entry and its bytes.
/// Also returns how many bytes those are.
pub fn read_with<T: Track, V>(
    map: &T::Map,
    input: &mut dyn Read,
    body: impl FnOnce(&Owner, &mut dyn Read) -> Result<V>,
) -> Result<(V, u64)> {
    let format = read_preamble(input)?;
    let mut blocks = BlockReader::new(input);
    let (track, owner) = (read_text(&mut blocks)?, Owner::read(format, &mut blocks)?);
    if track != T::NAME {
        let track = track.escape_debug();
        return Err(refusal(format!("it is for the {track} track, not {}", T::NAME)).into());
    }
    if blocks.read_u64::<LittleEndian>()? != Fingerprint::of_map::<T>(map).value() {
        return Err(refusal("it was built for another map").into());
    }
    let header_bytes = blocks.position();
    let value = body(&owner, &mut blocks).map_err(|error| match error {
        Error::Index(cause) => blocks::name_early_end(cause).into(),
        other => other,
    })?;
    Ok((value, blocks.finish()? - header_bytes))
}

/// As [`write()`], to a file that appears whole or not at all.
pub fn save<T: Track>(entry: &AnyEntry<T>, map: &T::Map, path: &Path) -> Result<u64> {
    replace_file(path, |file| write(entry, map, file))
}

/// Checks every byte of a file that [`save`] wrote, and returns what that call returned.
pub fn verify<T: Track>(entry: &AnyEntry<T>, map: &T::Map, path: &Path) -> Result<u64> {
    let mut file = File::open(path).map_err(Error::file(path))?;
    verify_open(entry, map, &mut file).map_err(Error::in_file(path))
}

/// Reads a file that [`save`] wrote. The whole file is verified before the entry sees any of it.
pub fn load<T: Track>(entry: &AnyEntry<T>, map: &T::Map, path: &Path) -> Result<Prepared<T>> {
    let mut file = File::open(path).map_err(Error::file(path))?;
    verify_open(entry, map, &mut file).map_err(Error::in_file(path))?;
    io::Seek::rewind(&mut file).map_err(Error::file(path))?;
    read(entry, map, &mut file).map_err(Error::in_file(path))
}

fn verify_open<T: Track>(entry: &AnyEntry<T>, map: &T::Map, file: &mut File) -> Result<u64> {
    let ((), bytes) = read_with::<T, _>(map, file, |owner, _| owner.check(entry))?;
    match file.read(&mut [0])? {
        0 => Ok(bytes),
        _ => Err(refusal("it has bytes after its end").into()),
    }
}

/// Returns the format's version.
fn read_preamble(input: &mut dyn Read) -> io::Result<u32> {
    let mut magic = [0; MAGIC.len()];
    input.read_exact(&mut magic).map_err(blocks::name_early_end)?;
    if magic != MAGIC {
        return Err(refusal("it is not an index of this program"));
    }
    match input.read_u32::<LittleEndian>().map_err(blocks::name_early_end)? {
        version @ 1..=FORMAT_VERSION => Ok(version),
        0 => Err(refusal("it is damaged")),
        version => Err(refusal(format!(
            "its format {version} is from a newer version; this one reads up to format {FORMAT_VERSION}"
        ))),
    }
}

fn write_text(out: &mut dyn Write, text: &str) -> io::Result<()> {
    let length = u16::try_from(text.len()).map_err(|_| refusal("the entry's name is too long"))?;
    out.write_u16::<LittleEndian>(length)?;
    out.write_all(text.as_bytes())
}

fn read_text(input: &mut dyn Read) -> io::Result<String> {
    let mut bytes = vec![0; input.read_u16::<LittleEndian>()?.into()];
    input.read_exact(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
