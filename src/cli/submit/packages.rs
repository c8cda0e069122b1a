//! Whether the packages of an `apt.txt` bring a shared library to the server.

use std::collections::BTreeSet;
use std::process::{Command, Stdio};

/// `None` if that cannot be told. The packages that are installed here stand in for Ubuntu's.
pub(super) fn supply(listed: &[&str], library: &str) -> Option<bool> {
    let stem = library.split(".so").next().unwrap_or(library).replace('_', "-").to_lowercase();
    // Debian's policy names a library's package after it, with a version or a suffix.
    let is_namesake = |package: &str| {
        package.strip_prefix(&stem).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
    };
    let is_gcc = |package: &str| {
        ["build-essential", "gcc", "g++", "gfortran"].iter().any(|name| package.starts_with(name))
    };
    if listed.iter().any(|package| is_namesake(package) || (stem == "libgomp" && is_gcc(package))) {
        return Some(true);
    }
    let format = "${Package} ${db:Status-Status} ${Pre-Depends},${Depends}\n";
    let table = dpkg_query(["--show", "--showformat", format])?;
    let installed = table.lines().filter_map(|line| line.split_once(" installed "));
    let installed = Vec::from_iter(installed);
    let (mut brought, mut waiting) = (BTreeSet::new(), listed.to_vec());
    while let Some(package) = waiting.pop() {
        if let Some((_, depends)) = installed.iter().find(|(name, _)| *name == package)
            && brought.insert(package)
        {
            // Of alternatives, apt takes the first.
            waiting
                .extend(depends.split(',').filter_map(|one| one.trim().split([' ', ':']).next()));
        }
    }
    let files = dpkg_query(["--listfiles"].into_iter().chain(brought.iter().copied()))?;
    let is_supplied = files.lines().any(|file| file.rsplit('/').next() == Some(library));
    (is_supplied || listed.iter().all(|package| brought.contains(package))).then_some(is_supplied)
}

fn dpkg_query<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let answer = Command::new("dpkg-query").args(arguments).stdin(Stdio::null()).output().ok()?;
    Some(String::from_utf8_lossy(&answer.stdout).into_owned())
}
