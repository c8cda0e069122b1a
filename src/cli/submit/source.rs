//! A submission that the server builds from source, by the user's own `compile.sh`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use gppc::{Error, Result};

use super::{jammy, packages};
use crate::cli::output;

/// Flags with which a compiler builds for the processor that it runs on.
const NATIVE_FLAGS: [&str; 3] = ["-march=native", "-mcpu=native", "target-cpu=native"];
/// What building and running leave behind. A copy would hide a `compile.sh` that does not work.
const PRODUCTS: [&str; 7] = [
    "auto_build",
    "index_data",
    "lib/libGPPCentry.so",
    "result.csv",
    "subgoal-results",
    "target",
    "__pycache__",
];

/// The files of a folder that the server would get, relative to it.
pub(super) struct Sources<'a> {
    folder: &'a Path,
    pub(super) files: Vec<PathBuf>,
}

impl<'a> Sources<'a> {
    pub(super) fn of(folder: &'a Path) -> Result<Sources<'a>> {
        if !folder.join("compile.sh").is_file() {
            let remedy = "`subgoal new` writes a folder to start from";
            return Err(Error::Input(format!("{} has no compile.sh; {remedy}", folder.display())));
        }
        let mut left_out = ignored_by_git(folder);
        left_out.extend(PRODUCTS.map(PathBuf::from));
        // A script of this name may be written by hand.
        if fs::read(folder.join("run")).is_ok_and(|bytes| !bytes.starts_with(b"#!")) {
            left_out.push("run".into());
        }
        let is_sent = |item: &walkdir::DirEntry| {
            item.file_name() != ".git"
                && !left_out.iter().any(|name| folder.join(name) == item.path())
        };
        let mut files = Vec::new();
        for item in
            walkdir::WalkDir::new(folder).follow_links(true).into_iter().filter_entry(is_sent)
        {
            let item = item.map_err(|cause| Error::Input(cause.to_string()))?;
            let name = item.path().strip_prefix(folder).ok().filter(|_| item.file_type().is_file());
            files.extend(name.map(Path::to_owned));
        }
        files.sort();
        Ok(Sources { folder, files })
    }

    pub(super) fn copy_to(&self, stage: &Path) -> Result<()> {
        self.files.iter().try_for_each(|name| {
            let (original, copy) = (self.folder.join(name), stage.join(name));
            fs::create_dir_all(copy.with_file_name("")).map_err(Error::file(&copy))?;
            fs::copy(&original, copy).map(drop).map_err(Error::file(&original))
        })
    }

    /// Warns if a build file, or the build's own output, asks for this computer's processor.
    pub(super) fn warn_of_native_code(&self, printed: &str) {
        let is_build_file = |name: &&PathBuf| {
            let name = name.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            let endings =
                ["makefile", "cmakelists.txt", "meson.build", ".sh", ".mk", ".cmake", ".toml"];
            endings.iter().any(|ending| name.ends_with(ending))
        };
        let read = |name: &PathBuf| {
            Some((name.display().to_string(), fs::read_to_string(self.folder.join(name)).ok()?))
        };
        let texts = self.files.iter().filter(is_build_file).filter_map(read);
        let found =
            texts.chain([("the build".to_owned(), printed.to_owned())]).find_map(|(name, text)| {
                let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
                let mut flags =
                    lines.flat_map(|line| NATIVE_FLAGS.iter().find(|&flag| line.contains(flag)));
                Some((name, flags.next()?))
            });
        if let Some((name, flag)) = found {
            output::warn(format_args!(
                "{name} uses {flag}, but the server's processor is unknown, and it may run the \
                 entry on another than the one that built it"
            ));
        }
    }

    /// Refuses what was built if the server would lack a library for it.
    pub(super) fn check_product(&self, stage: &Path, product: &Path) -> Result<(), String> {
        let binary = fs::read(stage.join(product)).unwrap_or_default();
        // A script needs no libraries.
        let Ok(needs) = jammy::needs(&binary) else { return Ok(()) };
        let is_copy = |name: &PathBuf| {
            let file = self.folder.join(name);
            file.metadata().is_ok_and(|file| file.len() == binary.len() as u64)
                && fs::read(file).is_ok_and(|bytes| bytes == binary)
        };
        // What the server compiles itself gets the versions of symbols that it has.
        if self.files.iter().any(is_copy) && !needs.too_new.is_empty() {
            let needs = needs.too_new.join(", ");
            return Err(format!(
                "{} needs {needs}, and the server has glibc 2.35",
                product.display()
            ));
        }
        let items = walkdir::WalkDir::new(stage).into_iter().flatten();
        let own = Vec::from_iter(items.map(|item| item.file_name().to_owned()));
        let list = fs::read_to_string(self.folder.join("apt.txt")).unwrap_or_default();
        let listed = Vec::from_iter(list.split_whitespace());
        for library in
            needs.libraries.iter().filter(|&&library| !own.iter().any(|name| name == library))
        {
            let need = format!("{} needs {library}", product.display());
            match packages::supply(&listed, library) {
                Some(true) => {}
                Some(false) => return Err(format!("{need}, which no package in apt.txt supplies")),
                None => output::warn(format_args!(
                    "{need}; make sure that a package in apt.txt supplies it"
                )),
            }
        }
        Ok(())
    }
}

/// What would not be pushed, if the folder is a repository.
fn ignored_by_git(folder: &Path) -> Vec<PathBuf> {
    let mut git = Command::new("git");
    git.args(["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
    git.current_dir(folder).stdin(Stdio::null());
    let listed = folder.join(".git").exists().then(|| git.output().ok()).flatten();
    let names = listed.map(|listed| listed.stdout).unwrap_or_default();
    String::from_utf8_lossy(&names).split_terminator('\0').map(PathBuf::from).collect()
}
