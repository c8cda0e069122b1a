//! The `subgoal` command.

mod cli;
mod entries;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::main()
}
