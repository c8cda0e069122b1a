//! Where the dynamic start-kit's shared library comes from.
//!
//! The release archive's `subgoal` has one attached. `cargo install` builds no library, so every
//! `subgoal` also carries the sources of one, and has the user's cargo build them.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use harness::attachments;

use crate::cli::{Outcome, output, progress, scratch_folder};

/// Each file's path within the crate, and its contents. See `build.rs`.
const SOURCES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/library_sources.rs"));

const WAY_OUT: &str = "the release archive's subgoal has the library built in, and needs no cargo";

type Result<V> = std::result::Result<V, Box<dyn std::error::Error>>;

/// Write the library that `make dist` attaches to the executable
#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    out: PathBuf,
}

pub(in crate::cli) fn run(args: Args) -> Outcome {
    output::write_file(&args.out, build()?)?;
    Ok(ExitCode::SUCCESS)
}

/// The library that is attached to the `subgoal` with these bytes, or else a new one, unless the
/// user has `named` that executable.
pub(super) fn obtain(executable: &[u8], named: Option<&Path>) -> Result<Vec<u8>> {
    match (attachments::find(executable, "library"), named) {
        (Some(library), _) => Ok(library.to_vec()),
        (None, Some(file)) => {
            Err(format!("{} has no library attached; {WAY_OUT}", file.display()).into())
        }
        (None, None) if super::IS_LIKE_SERVER => build(),
        (None, None) => Err(format!(
            "this computer cannot build a library for Linux on x86-64; {WAY_OUT}: \
             give it as --executable FILE"
        )
        .into()),
    }
}

fn build() -> Result<Vec<u8>> {
    if SOURCES.is_empty() {
        return Err(
            format!("this subgoal was built without its library's sources; {WAY_OUT}").into()
        );
    }
    let scratch = scratch_folder()?;
    for (name, contents) in SOURCES {
        let path = scratch.path().join(name);
        fs::create_dir_all(gppc::atomic::folder_of(&path))
            .and_then(|()| fs::write(&path, contents))
            .map_err(gppc::Error::file(&path))?;
    }
    output::note("building the entry's shared library with cargo, which takes about a minute");
    const TARGET: &str = "x86_64-unknown-linux-gnu";
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["build", "--release", "--target", TARGET, "--target-dir", "target"]);
    // The user's flags may ask for a static executable, or for this very processor.
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "").env("CARGO_PROFILE_RELEASE_PANIC", "unwind");
    cargo.current_dir(scratch.path()).stdin(Stdio::null());
    let ended = progress::show("compiling", || cargo.output());
    let ended = ended.map_err(|cause| format!("cargo could not be started: {cause}; {WAY_OUT}"))?;
    if !ended.status.success() {
        let complaint = String::from_utf8_lossy(&ended.stderr);
        let complaint = &complaint[complaint.find("error").unwrap_or(0)..];
        return Err(format!("cargo could not build the library; {WAY_OUT}\n{complaint}").into());
    }
    let library = scratch.path().join(format!("target/{TARGET}/release/libsubgoal_entry.so"));
    Ok(fs::read(&library).map_err(gppc::Error::file(library))?)
}
