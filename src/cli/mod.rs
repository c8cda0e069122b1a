//! The command line: one file a subcommand, and what they share.

mod allocator;
mod anytime;
mod breakdown;
mod compare;
mod completions;
mod convert;
mod demo;
mod entries;
mod generate;
mod gppc;
mod inspect;
mod new;
mod options;
mod output;
mod path;
mod progress;
mod report;
mod run;
mod slurm;
mod submit;
mod table;
mod tracks;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use harness::input::scratch_folder;
use harness::runner;

use self::tracks::{TrackName, on_track};

/// What a subcommand ends with. An error is printed, and means bad usage or input.
type Outcome = Result<ExitCode, Box<dyn std::error::Error>>;

/// The exit status for bad usage or input.
const BAD_INPUT: u8 = 2;

const EXAMPLES: &str = "\
Examples:
  subgoal demo
  subgoal run gppc-2014/ --entry ch-sg --entry hl-sg
  subgoal path arena.map 1,11 40,35 --svg path.svg

Exit status:
  0  every answer kept its entry's guarantee
  1  one did not, or an entry failed
  2  bad usage or input";

/// Fast optimal path planning, and a harness for the Grid-Based Path Planning Competition
#[derive(Parser)]
#[command(name = "subgoal", version, propagate_version = true, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo(demo::Args),
    Entries(entries::Args),
    New(new::Args),
    Run(Box<run::Args>),
    Path(path::Args),
    Inspect(inspect::Args),
    Anytime(anytime::Args),
    Generate(generate::Args),
    Convert(convert::Args),
    Report(report::Args),
    Compare(compare::Args),
    Gppc(gppc::Args),
    Submit(submit::Args),
    Completions(completions::Args),
    #[command(hide = true)]
    BuildLibrary(submit::library::Args),
}

pub(crate) fn main() -> ExitCode {
    let serve = |track| on_track!(track, T => runner::serve::<T>(tracks::make));
    if let Some(status) = TrackName::ALL.iter().copied().find_map(serve) {
        return status;
    }
    let command = match submit::submitted_entry() {
        Some(spec) => Command::Gppc(gppc::Args::of_this_process(spec)),
        None => Cli::parse().command,
    };
    let outcome = match command {
        Command::Demo(args) => demo::run(args),
        Command::Entries(args) => entries::run(args),
        Command::New(args) => new::run(args),
        Command::Run(args) => run::run(*args),
        Command::Path(args) => path::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Anytime(args) => anytime::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Report(args) => report::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Gppc(args) => gppc::run(args),
        Command::Submit(args) => submit::run(args),
        Command::BuildLibrary(args) => submit::library::run(args),
        Command::Completions(args) => completions::run(args),
    };
    outcome.unwrap_or_else(|error| {
        output::error(error);
        ExitCode::from(runner::stop_signal().map_or(BAD_INPUT, |signal| 128 + signal as u8))
    })
}
