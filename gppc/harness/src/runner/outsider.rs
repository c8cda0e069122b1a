//! Someone else's entry for a start-kit: an executable, or a shared library that needs a driver.

use std::ffi::OsString;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};

use super::checksum::checksum;
use super::driver;
use gppc::{Error, Result, StartKit};

pub(super) struct Outsider {
    path: PathBuf,
    pub(super) kit: StartKit,
    /// The built-in entry to ask for, of a start-kit that has our `Entry.cpp`.
    pub(super) spec: Option<String>,
}

/// Whether the file's name is that of a shared library.
pub fn is_library(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "so" || extension == "dylib")
}

impl Outsider {
    pub(super) fn new(path: &Path, kit: StartKit) -> Result<Outsider, String> {
        let metadata = path.metadata().map_err(|cause| cause.to_string())?;
        let cause = match kit {
            StartKit::Library if metadata.is_dir() => {
                "this is a folder; name its `run`, or its `lib/libGPPCentry.so`"
            }
            _ if metadata.is_dir() => "this is a folder; name the executable in it, usually `run`",
            StartKit::Library if is_library(path) && metadata.is_file() => "",
            _ if is_library(path) => "this is a library, but this track's entries are executables",
            _ if metadata.is_file() && metadata.permissions().mode() & 0o111 != 0 => "",
            _ => "the file is not executable",
        };
        match cause {
            "" => Ok(Outsider {
                path: path::absolute(path).map_err(|e| e.to_string())?,
                kit,
                spec: None,
            }),
            cause => Err(cause.to_owned()),
        }
    }

    /// Changes whenever the entry is rebuilt.
    pub(super) fn fingerprint(&self) -> Result<String> {
        let mut build = checksum(&self.path)?.to_string();
        // The organisers' driver stays the same; the entry is in the folder beside it.
        let real_path = self.path.canonicalize().map_err(Error::file(&self.path))?;
        let libraries = real_path.with_file_name("lib");
        if self.kit == StartKit::Library && !is_library(&self.path) && libraries.is_dir() {
            build += &checksum(&libraries)?.to_string();
        }
        Ok(build)
    }

    /// The program that behaves as `./run`, and the arguments that must come before the kit's.
    pub(super) fn command(&self, scratch: &Path) -> Result<(PathBuf, Vec<OsString>)> {
        match is_library(&self.path) {
            true => driver::command(&self.path, scratch),
            false => Ok((self.path.clone(), Vec::new())),
        }
    }
}
