//! `subgoal submit`: a folder that is ready to push to a submission repository.

mod folder;
mod jammy;
pub(super) mod library;
mod packages;
mod rehearsal;
mod slot;
mod source;
mod stamp;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use gppc::{Error, Guarantee, Result, StartKit};
use harness::attachments;
use harness::display::printable;
use harness::runner::{self, Declaration};

use super::{Outcome, output, progress};
use crate::cli::tracks::{self, TrackName, kit_of, on_track};
pub(super) use slot::submitted_entry;
use source::Sources;

const EXAMPLES: &str = "\
Examples:
  subgoal submit hl-sg --out my-submission
  subgoal submit exec:my-entry
  subgoal submit polyanya --out my-submission --executable linux/subgoal
  subgoal submit exec:target/release/my-entry --out my-submission
  subgoal submit dynamic-sg --out my-submission
  subgoal submit exec:target/release/libmy_entry.so --out my-submission";

const OLDER_SYSTEM: &str = "Build it on Ubuntu 22.04 or Debian 12, or use the release archive.";

const STATIC_BUILD: &str = "\
A statically linked executable runs anywhere. On Linux x86-64, build one with
  RUSTFLAGS='-C target-feature=+crt-static' cargo build --release --target x86_64-unknown-linux-gnu
or with `make dist` in a checkout of subgoal.";

/// Whether this computer runs what the competition's server runs.
const IS_LIKE_SERVER: bool = cfg!(all(target_os = "linux", target_arch = "x86_64"));

/// Write a competition submission, and rehearse the server's steps on it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The entry: NAME, NAME:KEY=VALUE,..., exec:PATH of a program, or exec:DIR of sources with a
    /// compile.sh
    spec: String,
    /// The folder to write: a new one, or your submission repository. exec:DIR needs none
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// A `subgoal` built for Linux x86-64, to carry in place of this one
    #[arg(long, value_name = "FILE")]
    executable: Option<PathBuf>,
    /// The track of an exec: entry [default: entry.toml's, or classic, or dynamic for a library]
    #[arg(long, value_parser = tracks::parser())]
    track: Option<TrackName>,
}

/// What a submission runs.
struct Carried {
    name: String,
    guarantee: Guarantee,
    /// An executable or a shared library, as the start-kit wants it.
    binary: Vec<u8>,
}

pub(super) fn run(args: Args) -> Outcome {
    runner::stop_on_signals();
    let outside = tracks::executable(&args.spec);
    let outside = outside.as_deref();
    if outside.is_some() && args.executable.is_some() {
        return Err("exec: names the executable to carry, so leave out --executable".into());
    }
    if let Some(path) = outside {
        match Declaration::find(path)? {
            Some(declared) if path.exists() => {
                return submit_source(&args, declared.folder(), Some(&declared));
            }
            Some(_) => return Err("the server sets no options, so name the folder alone".into()),
            None if path.is_dir() => return submit_source(&args, path, None),
            None => {}
        }
    }
    let out = args.out.as_ref().ok_or("give the folder to write as --out DIR")?;
    let track = match (args.track, outside) {
        (Some(track), _) => track,
        (None, Some(path)) => likely_track(runner::is_library(path)),
        (None, None) => tracks::of_entry(&args.spec)?,
    };
    let kit = kit_of(track)?;
    let carried = match outside {
        Some(path) => carry_outsider(&args.spec, path, kit)?,
        None => carry_subgoal(&args, track, kit)?,
    };
    if IS_LIKE_SERVER {
        let stage = super::scratch_folder()?;
        folder::write(stage.path(), kit, &carried.binary)?;
        let rehearse = || {
            rehearsal::compile(stage.path())?;
            on_track!(track, T => rehearsal::rehearse::<T>(stage.path(), kit, carried.guarantee))
        };
        if let Err(cause) = progress::show("rehearsing", rehearse) {
            return failed(cause);
        }
    } else {
        output::warn("not rehearsed, since this computer cannot run a Linux x86-64 executable");
    }
    let kept = folder::write(out, kit, &carried.binary)?;
    conclude(&carried.name, track, Some((out.as_path(), kept)), IS_LIKE_SERVER)
}

/// Rehearses on a copy of the folder, and copies it to `--out` if that is another.
fn submit_source(args: &Args, folder: &Path, declared: Option<&Declaration>) -> Outcome {
    let (sources, scratch) = (Sources::of(folder)?, super::scratch_folder()?);
    let (stage, track) = (scratch.path(), args.track.or(declared.and_then(|entry| entry.track)));
    track.map(kit_of).transpose()?;
    sources.copy_to(stage)?;
    if !folder.join("apt.txt").is_file() {
        output::warn("there is no apt.txt, so the server will have no compiler or interpreter");
    }
    if declared.is_some_and(|entry| !entry.options.is_empty()) {
        output::warn("the server does not read entry.toml, so the entry runs with no options set");
    }
    let rehearse = || {
        let printed = rehearsal::compile(stage);
        sources.warn_of_native_code(printed.as_deref().unwrap_or_default());
        printed?;
        let has_library = stage.join(rehearsal::product(StartKit::Library)).exists();
        let track = track.unwrap_or(likely_track(has_library));
        let kit = kit_of(track)?;
        sources.check_product(stage, &rehearsal::product(kit))?;
        let guarantee = declared.map_or(Guarantee::None, |entry| entry.guarantee);
        on_track!(track, T => rehearsal::rehearse::<T>(stage, kit, guarantee)).map(|()| track)
    };
    let track = match progress::show("rehearsing", rehearse) {
        Ok(track) => track,
        Err(cause) => return failed(cause),
    };
    let is_elsewhere = |out: &&Path| fs::canonicalize(out).ok() != fs::canonicalize(folder).ok();
    let copy = |out| folder::copy(folder, &sources.files, out).map(|kept| (out, kept));
    let written = args.out.as_deref().filter(is_elsewhere).map(copy).transpose()?;
    conclude(&args.spec, track, written, true)
}

fn likely_track(is_library: bool) -> TrackName {
    let takes_library = |track| kit_of(track).is_ok_and(|kit| kit == StartKit::Library);
    TrackName::find(takes_library).filter(|_| is_library).unwrap_or(TrackName::DEFAULT)
}

fn failed(cause: Box<dyn std::error::Error>) -> Outcome {
    if runner::stop_signal().is_some() {
        return Err("interrupted".into());
    }
    output::error(format_args!("the rehearsal failed, so nothing was written: {cause}"));
    Ok(ExitCode::FAILURE)
}

/// `written` is the folder, with the files that had to make way in it.
fn conclude(
    name: &str,
    track: TrackName,
    written: Option<(&Path, Vec<PathBuf>)>,
    is_rehearsed: bool,
) -> Outcome {
    let (name, track) = (printable(name), track.name());
    let mut lines = vec![format!("{name} is ready for the {track} track, and is unchanged.")];
    if let Some((out, kept)) = written {
        for file in kept {
            output::note(format_args!("the file that was there is kept as {}", file.display()));
        }
        let out = printable(&out.to_string_lossy());
        lines = vec![format!("Wrote {name} for the {track} track to {out}.")];
    }
    lines.extend(is_rehearsed.then(|| "Rehearsed: compile.sh, -pre, -check, -run.".to_owned()));
    let advice =
        "Commit and push the folder, and tick multi-CPU preprocessing on the competition's site.";
    output::print(format_args!("{}\n{advice}", lines.join("\n")))?;
    Ok(ExitCode::SUCCESS)
}

fn carry_outsider(spec: &str, path: &Path, kit: StartKit) -> Result<Carried> {
    let binary = fs::read(path).map_err(Error::file(path))?;
    let wanted = match (kit == StartKit::Library, runner::is_library(path)) {
        (true, false) => "a shared library, such as lib/libGPPCentry.so",
        (false, true) => "an executable",
        _ => {
            check_portable(&binary, &path.display().to_string(), kit, "")?;
            return Ok(Carried { name: spec.to_owned(), guarantee: Guarantee::None, binary });
        }
    };
    Err(Error::Input(format!("{}: this track's server takes {wanted}", path.display())))
}

fn carry_subgoal(
    args: &Args,
    track: TrackName,
    kit: StartKit,
) -> Result<Carried, Box<dyn std::error::Error>> {
    let (name, guarantee) = on_track!(track, T => {
        let entry = tracks::make::<T>(&args.spec)?;
        (entry.spec().to_owned(), entry.guarantee())
    });
    let path = match &args.executable {
        Some(path) => path.clone(),
        None => env::current_exe().map_err(Error::file("this executable"))?,
    };
    let executable = fs::read(&path).map_err(Error::file(&path))?;
    let (mut binary, what, advice) = match kit {
        StartKit::Library => {
            let library = library::obtain(&executable, args.executable.as_deref())?;
            (library, "the entry's library".to_owned(), "")
        }
        StartKit::Executable { .. } => {
            if args.executable.is_none() && cfg!(target_feature = "avx") {
                output::warn("this subgoal was built to need AVX, which the server may lack");
            }
            let advice = " Then give that subgoal as --executable FILE.";
            (attachments::without(&executable).to_vec(), path.display().to_string(), advice)
        }
    };
    check_portable(&binary, &what, kit, advice)?;
    stamp::stamp(&mut binary, &name).map_err(|cause| format!("{what}: {cause}"))?;
    Ok(Carried { name, guarantee, binary })
}

/// Refuses a binary that the server could not run. `what` names it.
fn check_portable(binary: &[u8], what: &str, kit: StartKit, advice: &str) -> Result<()> {
    let remedy = if kit == StartKit::Library { OLDER_SYSTEM } else { STATIC_BUILD };
    jammy::check(binary).map_err(|cause| {
        let problem = format!("{what} would not run on the server's Ubuntu 22.04: {cause}.");
        Error::Input(format!("{problem}\n{remedy}{advice}"))
    })
}
