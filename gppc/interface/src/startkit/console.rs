//! Where a start-kit's `main` prints, and the files that it leaves.

use std::fs::File;
use std::io::{self, Write};
use std::process::{self, Command, ExitCode};

use crate::{Error, Result};

/// The total line of `pmap -x`, or nothing where that program is missing.
pub(super) fn memory_line() -> String {
    let output = Command::new("pmap").args(["-x", &process::id().to_string()]).output();
    let text = output.map(|output| String::from_utf8_lossy(&output.stdout).into_owned());
    text.unwrap_or_default().lines().last().map_or_else(String::new, |line| format!("{line}\n"))
}

pub(super) fn create(name: &str) -> Result<File> {
    File::create(name).map_err(Error::file(name))
}

pub(super) struct Console {
    pub(super) out: Box<dyn Write>,
    redirected_err: Option<File>,
}

impl Console {
    /// Does `work`. Its error is printed, and gives the status 2.
    pub(super) fn run(work: impl FnOnce(&mut Console) -> Result<()>) -> ExitCode {
        let mut console = Console { out: Box::new(io::stdout()), redirected_err: None };
        let Err(error) = work(&mut console) else { return ExitCode::SUCCESS };
        console.tell("error", &error);
        if console.redirected_err.take().is_some() {
            console.tell("error", &error);
        }
        ExitCode::from(2)
    }

    /// Prints to `run.stdout` and `run.stderr` from now on.
    pub(super) fn redirect(&mut self) -> Result<()> {
        self.out = Box::new(create("run.stdout")?);
        self.redirected_err = Some(create("run.stderr")?);
        Ok(())
    }

    pub(super) fn tell(&mut self, label: &str, text: &dyn std::fmt::Display) {
        // There is nowhere left to report a failure to write here.
        let _ = match &mut self.redirected_err {
            Some(file) => writeln!(file, "{label}: {text}"),
            None => writeln!(io::stderr(), "{label}: {text}"),
        };
    }
}

/// A reader that has seen enough is no error.
pub(super) fn still_open(written: io::Result<()>) -> Result<bool> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        written => written.map(|()| true).map_err(Error::file("standard output")),
    }
}
