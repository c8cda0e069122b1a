//! Tells whether an executable or an index has changed.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use gppc::{Error, Result};

/// The size and CRC-32 of a file, or of all files within a folder.
pub(crate) struct Checksum {
    pub(crate) bytes: u64,
    crc: u32,
}

impl fmt::Display for Checksum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08x}-{}", self.crc, self.bytes)
    }
}

pub(crate) fn checksum(root: &Path) -> Result<Checksum> {
    let (mut crc, mut bytes, mut buffer) = (crc32fast::Hasher::new(), 0, vec![0; 1 << 16]);
    let mut absorb = |item: walkdir::Result<walkdir::DirEntry>| -> io::Result<()> {
        let path = item?.into_path();
        if path.is_file() {
            crc.update(path.strip_prefix(root).unwrap_or(&path).as_os_str().as_encoded_bytes());
            let mut file = File::open(path)?;
            while let count @ 1.. = file.read(&mut buffer)? {
                crc.update(&buffer[..count]);
                bytes += count as u64;
            }
        }
        Ok(())
    };
    let mut items = walkdir::WalkDir::new(root).sort_by_file_name().into_iter();
    items.try_for_each(&mut absorb).map_err(Error::file(root))?;
    Ok(Checksum { bytes, crc: crc.finalize() })
}
