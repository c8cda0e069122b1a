//! Whether an executable needs anything that a fresh Ubuntu 22.04 on x86-64 lacks.

use goblin::elf::Elf;
use goblin::elf::header::{EM_X86_64, ET_DYN, ET_EXEC};

const LOADER: &str = "/lib64/ld-linux-x86-64.so.2";
const LIBRARIES: [&str; 9] = [
    "ld-linux-x86-64.so.2",
    "libc.so.6",
    "libdl.so.2",
    "libgcc_s.so.1",
    "libm.so.6",
    "libpthread.so.0",
    "librt.so.1",
    "libstdc++.so.6",
    "libutil.so.1",
];
/// The newest symbol versions of glibc 2.35 and of the runtime libraries of GCC 12.
const NEWEST: [(&str, [u32; 3]); 4] =
    [("GLIBC", [2, 35, 0]), ("GCC", [12, 0, 0]), ("GLIBCXX", [3, 4, 30]), ("CXXABI", [1, 3, 13])];

/// What an executable needs beyond a fresh system.
pub(super) struct Needs<'a> {
    pub(super) libraries: Vec<&'a str>,
    /// A loader, and versions of the system's own symbols, which no package can supply.
    pub(super) too_new: Vec<&'a str>,
}

/// Checks the processor, the loader, the libraries and the versions of their symbols.
pub(super) fn check(executable: &[u8]) -> Result<(), String> {
    let Needs { libraries, too_new } = needs(executable)?;
    match [libraries, too_new].concat().join(", ") {
        lacking if lacking.is_empty() => Ok(()),
        lacking => Err(format!("it needs {lacking}, and the server has glibc 2.35")),
    }
}

pub(super) fn needs(executable: &[u8]) -> Result<Needs<'_>, &'static str> {
    let is_program = |elf: &Elf| {
        elf.is_64
            && elf.header.e_machine == EM_X86_64
            && [ET_EXEC, ET_DYN].contains(&elf.header.e_type)
    };
    let elf = Elf::parse(executable).ok().filter(is_program);
    let elf = elf.ok_or("it is not an executable for Linux on x86-64")?;
    if elf.verneed.is_none() && elf.libraries.contains(&"libc.so.6") {
        return Err("it does not say which version of glibc it needs");
    }
    let mut too_new = Vec::from_iter(elf.interpreter.filter(|&loader| loader != LOADER));
    for library in elf.verneed.iter().flat_map(|section| section.iter()) {
        if elf.dynstrtab.get_at(library.vn_file).is_none_or(|name| LIBRARIES.contains(&name)) {
            let names = library.iter().map(|version| elf.dynstrtab.get_at(version.vna_name));
            too_new.extend(names.map(|name| name.unwrap_or("?")).filter(|name| !is_provided(name)));
        }
    }
    let libraries = elf.libraries.iter().copied().filter(|library| !LIBRARIES.contains(library));
    Ok(Needs { libraries: libraries.collect(), too_new })
}

fn is_provided(version: &str) -> bool {
    let Some((family, number)) = version.split_once('_') else { return false };
    let number: Result<Vec<u32>, _> = number.split('.').map(str::parse).collect();
    number.is_ok_and(|number| {
        NEWEST.iter().any(|(name, most)| *name == family && *number <= most[..])
    })
}

#[cfg(test)]
mod tests {
    use super::is_provided;

    #[test]
    fn versions_compare_as_numbers() {
        let old = ["GLIBC_2.2.5", "GLIBC_2.9", "GLIBC_2.35", "GCC_4.2.0", "GLIBCXX_3.4.30"];
        let new = ["GLIBC_2.36", "GLIBC_2.100", "GLIBC_ABI_DT_RELR", "GCC_13.0.0", "ZLIB_1.2", "?"];
        assert_eq!(old.map(is_provided), [true; 5]);
        assert_eq!(new.map(is_provided), [false; 6]);
    }
}
