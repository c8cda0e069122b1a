//! Writes patches in the one form that the start-kit reads. Patch 0 is the first map, so the
//! others' numbers are one higher than in [`Changes`].

use std::io::{self, Write};

use crate::GridMap;
use crate::formats::Changes;
use crate::formats::map::write_rows;

pub(in crate::formats) fn write_patches(
    first_map: &GridMap,
    changes: &Changes,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "type patch\npatches {}", changes.patches.len() + 1)?;
    for (number, patch) in [first_map].into_iter().chain(&changes.patches).enumerate() {
        writeln!(out, "patch {number}")?;
        write_rows(patch, out)?;
    }
    Ok(())
}
