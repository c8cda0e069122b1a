//! How to start an outside entry: an executable, a shared library that needs a driver, or the
//! command that its folder declares.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};

use super::declaration::{DECLARATION, Declaration};
use super::driver;
use crate::runner::checksum::checksum;
use gppc::fingerprint::Fingerprint;
use gppc::{Error, Result, StartKit, Track, startkit};

pub(crate) struct Program {
    path: PathBuf,
    /// The words that come before the protocol's.
    arguments: Vec<OsString>,
    pub(crate) kit: StartKit,
    pub(crate) variables: Vec<(String, OsString)>,
    pub(crate) declaration: Option<Declaration>,
    /// A folder whose files it finds in its working folder, as a submission does on the server.
    pub(crate) home: Option<PathBuf>,
}

/// Whether the file's name is that of a shared library.
pub fn is_library(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "so" || extension == "dylib")
}

impl Program {
    /// The program that `exec:` names with `spec`.
    pub(crate) fn of_spec<T: Track>(spec: &Path) -> Result<Program> {
        let refuse = |cause: String| Error::Spec(format!("exec:{}: {cause}", spec.display()));
        let Some(declaration) = Declaration::find(spec)? else {
            return Program::new(spec, startkit::of::<T>()?).map_err(refuse);
        };
        if let Some(track) = declaration.track.filter(|track| track.name() != T::NAME) {
            let (declared, asked) = (track.name(), T::NAME);
            return Err(refuse(format!("it is of the {declared} track, not of the {asked} track")));
        }
        let mut words = declaration.command();
        let first = PathBuf::from(words.remove(0));
        let found = match first.components().count() {
            1 => on_search_path(&first),
            _ => Some(first).filter(|file| file.is_absolute() && file.exists()),
        };
        let built_by_script = declaration.folder().join("compile.sh").exists();
        let hint = if built_by_script { "; has compile.sh been run?" } else { "" };
        let missing = || declaration.command_error(&format!("there is no such program{hint}"));
        let program = Program::new(&found.ok_or_else(missing)?, startkit::of::<T>()?);
        let program = program.map_err(|cause| declaration.command_error(&cause))?;
        if is_library(&program.path) && !words.is_empty() {
            return Err(declaration.command_error("a library takes no arguments; use [options]"));
        }
        declaration.files()?;
        let variable = |(key, value): (&String, &String)| (key.clone(), value.into());
        let variables = declaration.options.iter().map(variable).collect();
        Ok(Program { arguments: words, variables, declaration: Some(declaration), ..program })
    }

    pub(crate) fn new(path: &Path, kit: StartKit) -> Result<Program, String> {
        let metadata = path.metadata().map_err(|cause| cause.to_string())?;
        let within = match kit {
            StartKit::Library => "its `run` or its `lib/libGPPCentry.so`",
            StartKit::Executable { .. } => "the executable in it, usually `run`",
        };
        match kit {
            _ if metadata.is_dir() => {
                return Err(format!(
                    "this is a folder; name {within}, or give it an {DECLARATION}"
                ));
            }
            StartKit::Library if is_library(path) && metadata.is_file() => {}
            _ if is_library(path) => {
                return Err("this is a library, but this track's entries are executables".into());
            }
            _ if is_executable(path) => {}
            _ => return Err("the file is not executable".to_owned()),
        }
        let path = path::absolute(path).map_err(|cause| cause.to_string())?;
        let (arguments, variables, declaration, home) = Default::default();
        Ok(Program { path, arguments, kit, variables, declaration, home })
    }

    /// Changes whenever the entry is rebuilt, or anything changes that it declares.
    pub(crate) fn fingerprint(&self) -> Result<String> {
        let mut build = checksum(&self.path)?.to_string();
        // The organisers' driver stays the same; the entry is in the folder beside it.
        let real_path = self.path.canonicalize().map_err(Error::file(&self.path))?;
        let libraries = real_path.with_file_name("lib");
        if self.kit == StartKit::Library && !is_library(&self.path) && libraries.is_dir() {
            build += &checksum(&libraries)?.to_string();
        }
        let Some(declaration) = &self.declaration else { return Ok(build) };
        let mut whole = Fingerprint::EMPTY.with(build).with(declaration.summary());
        for file in self.named_files().chain(declaration.files()?) {
            whole = whole.with(checksum(&file)?.to_string());
        }
        Ok(whole.to_string())
    }

    fn named_files(&self) -> impl Iterator<Item = PathBuf> {
        self.arguments.iter().map(PathBuf::from).filter(|word| word.is_absolute() && word.is_file())
    }

    /// Whether it runs other files and declares none, so that its fingerprint may miss a change.
    pub(crate) fn is_opaque(&self) -> bool {
        let Some(declaration) = &self.declaration else {
            let mut start = [0; 4];
            let read = File::open(&self.path).and_then(|mut file| file.read_exact(&mut start));
            return read.is_ok() && start.is_ascii() && start != *b"\x7fELF";
        };
        !self.path.starts_with(declaration.folder())
            && self.named_files().next().is_none()
            && declaration.files().is_ok_and(|files| files.is_empty())
    }

    /// The program that behaves as `./run`, and the arguments that must come before the kit's.
    pub(crate) fn command(&self, scratch: &Path) -> Result<(PathBuf, Vec<OsString>)> {
        match is_library(&self.path) {
            true => driver::command(&self.path, scratch),
            false => Ok((self.path.clone(), self.arguments.clone())),
        }
    }
}

fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

fn on_search_path(name: &Path) -> Option<PathBuf> {
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders).map(|folder| folder.join(name)).find(|file| is_executable(file))
}
