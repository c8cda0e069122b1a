//! Results go to standard output, and all else to standard error.
//!
//! Colour appears only on a terminal and never with `NO_COLOR`. A closed pipe is no error.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use gppc::Error;
use gppc::atomic::{Draft, folder_of};
use harness::display::printable;

/// Prints results and a newline. Styles in `text` are dropped where they are not wanted.
pub(super) fn print(text: impl Display) -> io::Result<()> {
    let mut out = anstream::stdout().lock();
    match out.write_all(format!("{text}\n").as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(io::Error::new(error.kind(), format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn progress(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

pub(super) fn note(text: impl Display) {
    tell("note", AnsiColor::Cyan, &text);
}

pub(super) fn warn(text: impl Display) {
    tell("warning", AnsiColor::Yellow, &text);
}

pub(super) fn error(text: impl Display) {
    tell("error", AnsiColor::Red, &text);
}

fn tell(label: &str, colour: AnsiColor, text: &dyn Display) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    let lines: Vec<String> = text.to_string().lines().map(printable).collect();
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", lines.join("\n"));
}

/// Writes a file that the user named.
pub(super) fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> gppc::Result<()> {
    fs::write(path, contents).map_err(Error::file(path))
}

pub(super) fn refuse_overwriting_map(out: &Path, map: &Path) -> gppc::Result<()> {
    match fs::canonicalize(out).is_ok_and(|out| fs::canonicalize(map).ok() == Some(out)) {
        true => Err(Error::Input(format!("{}: this is the map itself", out.display()))),
        false => Ok(()),
    }
}

/// Refuses to write over a file without `--force`, and over anything else at all.
pub(super) fn check_vacant(path: &Path, force: bool) -> gppc::Result<()> {
    let cause = match fs::metadata(path) {
        Ok(found) if !found.is_file() => "is no plain file",
        Ok(_) if !force => "exists; choose another with --out, or replace it with --force",
        _ => return Ok(()),
    };
    Err(Error::Input(format!("{} {cause}", path.display())))
}

/// A whole file that does not have its name yet.
pub(super) fn draft(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> gppc::Result<Draft<'_>> {
    fs::create_dir_all(folder_of(path)).map_err(Error::file(path))?;
    let mut draft = Draft::new(path)?;
    draft.fill(|file| Ok(fill(file)?)).map(|()| draft)
}
