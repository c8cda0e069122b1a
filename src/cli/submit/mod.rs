//! `subgoal submit`: a folder that is ready to push to a submission repository.

mod folder;
mod jammy;
pub(super) mod library;
mod rehearsal;
mod slot;
mod stamp;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use gppc::{Error, Guarantee, Result, StartKit, Track};
use harness::display::printable;
use harness::{attachments, runner};

use super::{Outcome, output, progress};
use crate::cli::tracks::{self, TrackName, on_track};
pub(super) use slot::submitted_entry;

const EXAMPLES: &str = "\
Examples:
  subgoal submit hl-sg --out my-submission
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
    /// The entry: NAME, NAME:KEY=VALUE,... or exec:PATH
    spec: String,
    /// The folder to write: a new one, or your submission repository
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// A `subgoal` built for Linux x86-64, to carry in place of this one
    #[arg(long, value_name = "FILE")]
    executable: Option<PathBuf>,
    /// The track of an exec: entry [default: classic, or dynamic for a shared library]
    #[arg(long, value_parser = tracks::parser())]
    track: Option<TrackName>,
}

/// What a submission runs.
struct Carried {
    name: String,
    guarantee: Guarantee,
    kit: StartKit,
    /// An executable or a shared library, as the start-kit wants it.
    binary: Vec<u8>,
}

pub(super) fn run(args: Args) -> Outcome {
    let outside = tracks::executable(&args.spec);
    let outside = outside.as_deref();
    let kit_of = |track| on_track!(track, T => T::START_KIT);
    let track = match (args.track, outside) {
        (Some(track), _) => track,
        (None, Some(path)) => TrackName::find(|track| kit_of(track) == Some(StartKit::Library))
            .filter(|_| runner::is_library(path))
            .unwrap_or(TrackName::DEFAULT),
        (None, None) => tracks::of_entry(&args.spec)?,
    };
    let Some(kit) = kit_of(track) else {
        let others = TrackName::ALL.iter().filter(|&&other| kit_of(other).is_some());
        let others = others.map(|other| other.name()).collect::<Vec<_>>().join(", ");
        return Err(format!("the competition has no {} track, only {others}", track.name()).into());
    };
    let carried = match outside {
        Some(_) if args.executable.is_some() => {
            return Err("exec: names the executable to carry, so leave out --executable".into());
        }
        Some(path) => carry_outsider(&args.spec, path, kit)?,
        None => carry_subgoal(&args, track, kit)?,
    };
    if IS_LIKE_SERVER {
        let rehearse = || on_track!(track, T => rehearsal::rehearse::<T>(&carried));
        if let Err(cause) = progress::show("rehearsing", rehearse) {
            output::error(format_args!("the rehearsal failed, so nothing was written: {cause}"));
            return Ok(ExitCode::FAILURE);
        }
    } else {
        output::warn("not rehearsed, since this computer cannot run a Linux x86-64 executable");
    }
    for kept in folder::write(&args.out, carried.kit, &carried.binary)? {
        output::note(format_args!("the file that was there is kept as {}", kept.display()));
    }
    let rehearsed =
        if IS_LIKE_SERVER { "\nRehearsed: compile.sh, -pre, -check, -run." } else { "" };
    output::print(format_args!(
        "Wrote {} for the {} track to {}.{rehearsed}\n\
         Commit and push the folder, and tick multi-CPU preprocessing on the competition's site.",
        printable(&carried.name),
        track.name(),
        printable(&args.out.to_string_lossy()),
    ))?;
    Ok(ExitCode::SUCCESS)
}

fn carry_outsider(spec: &str, path: &Path, kit: StartKit) -> Result<Carried> {
    let binary = fs::read(path).map_err(Error::file(path))?;
    let wanted = match (kit == StartKit::Library, runner::is_library(path)) {
        (true, false) => "a shared library, such as lib/libGPPCentry.so",
        (false, true) => "an executable",
        _ => {
            check_portable(&binary, &path.display().to_string(), kit, "")?;
            return Ok(Carried { name: spec.to_owned(), guarantee: Guarantee::None, kit, binary });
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
    Ok(Carried { name, guarantee, kit, binary })
}

/// Refuses a binary that the server could not run. `what` names it.
fn check_portable(binary: &[u8], what: &str, kit: StartKit, advice: &str) -> Result<()> {
    let remedy = if kit == StartKit::Library { OLDER_SYSTEM } else { STATIC_BUILD };
    jammy::check(binary).map_err(|cause| {
        let problem = format!("{what} would not run on the server's Ubuntu 22.04: {cause}.");
        Error::Input(format!("{problem}\n{remedy}{advice}"))
    })
}
