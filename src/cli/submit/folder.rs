//! The files of a submission.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use gppc::atomic::replace_file;
use gppc::{Error, Result, StartKit};

const COMPILE_EXECUTABLE: &[u8] = include_bytes!("compile_executable.sh");
const COMPILE_LIBRARY: &[u8] = include_bytes!("compile_library.sh");

/// Writes a submission into `folder`. A file that it would change is first renamed, unless it is
/// the entry of an earlier submission. Returns the new names.
pub(super) fn write(folder: &Path, kit: StartKit, entry: &[u8]) -> Result<Vec<PathBuf>> {
    let (compile, version) = match kit {
        StartKit::Executable { .. } => (COMPILE_EXECUTABLE, b"1.2.0"),
        StartKit::Library => (COMPILE_LIBRARY, b"2.0.0"),
    };
    let files: [(&str, &[u8]); 5] = [
        ("entry.bin", entry),
        ("compile.sh", compile),
        // The server measures memory with `pmap`.
        ("apt.txt", b"procps\n"),
        ("config.json", b"{\n  \"multi_cpu_preprocessing\": true\n}\n"),
        // The version of the start-kit whose protocol the entry follows.
        ("version.txt", version),
    ];
    fs::create_dir_all(folder).map_err(Error::file(folder))?;
    let is_ours = fs::read(folder.join("compile.sh")).is_ok_and(|old| old == compile);
    let mut kept = Vec::new();
    for (name, contents) in files {
        kept.extend(put(&folder.join(name), contents, is_ours && name == "entry.bin")?);
    }
    let script = folder.join("compile.sh");
    fs::set_permissions(&script, Permissions::from_mode(0o755)).map_err(Error::file(&script))?;
    Ok(kept)
}

/// Copies these files of a source submission into `folder`, as [`write()`] does its own.
pub(super) fn copy(source: &Path, files: &[PathBuf], folder: &Path) -> Result<Vec<PathBuf>> {
    let mut kept = Vec::new();
    for name in files {
        let (original, path) = (source.join(name), folder.join(name));
        fs::create_dir_all(path.with_file_name("")).map_err(Error::file(&path))?;
        kept.extend(put(&path, &fs::read(&original).map_err(Error::file(&original))?, false)?);
        let permissions = original.metadata().map_err(Error::file(&original))?.permissions();
        fs::set_permissions(&path, permissions).map_err(Error::file(&path))?;
    }
    Ok(kept)
}

/// Writes a file, and returns the new name of any other that was in its place.
fn put(path: &Path, contents: &[u8], may_replace: bool) -> Result<Option<PathBuf>> {
    let mut kept = None;
    if path.exists() && !may_replace && !fs::read(path).is_ok_and(|old| old == contents) {
        let mut spare = path.with_added_extension("orig");
        while spare.exists() {
            spare.add_extension("orig");
        }
        fs::rename(path, &spare).map_err(Error::file(path))?;
        kept = Some(spare);
    }
    replace_file(path, |file| Ok(file.write_all(contents)?)).map(|()| kept)
}
