//! `subgoal report`: result folders merged into one comparison.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use harness::report::{Choices, FamilyRule, Report};

use super::tracks::{Listed, TrackName, on_track};
use super::{Outcome, output};

const EXAMPLES: &str = "\
Examples:
  subgoal report my-run
  subgoal report shard-1 shard-2 shard-3 --out merged
  subgoal report monday/ours tuesday/theirs --out comparison
  subgoal report my-run --baseline astar --family 'cities=street/*' --pdf";

/// Merge result folders into summary.csv, report.html, plots and tables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Result folders, or folders that hold them
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// Where to write [default: the folder if only one is named, or else ./report]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Give speed-ups over this entry; repeatable, for other tracks [default: the first entry]
    #[arg(long = "baseline", value_name = "ENTRY")]
    baselines: Vec<String>,
    /// Put the maps whose name or file matches PATTERN, in which * is any text, in the family
    /// NAME; repeatable
    #[arg(long = "family", value_name = "NAME=PATTERN")]
    families: Vec<FamilyRule>,
    /// Plot each query's time under these two entries [default: the baseline, and the fastest
    /// outside entry or else the fastest of all]
    #[arg(long, num_args = 2, value_names = ["ACROSS", "UP"], action = clap::ArgAction::Set)]
    scatter: Vec<String>,
    /// Also write each plot as a PDF for one column of a paper, with no title
    #[arg(long)]
    pdf: bool,
}

pub(super) fn run(args: Args) -> Outcome {
    let Args { baselines, families, scatter, .. } = args;
    let choices = Choices { baselines, families, scatter: scatter.try_into().ok() };
    let report = Report::read_with(&args.folders, &choices)?;
    let out = args.out.unwrap_or_else(|| match &args.folders[..] {
        [only] => only.clone(),
        _ => PathBuf::from("report"),
    });
    let report = write(report, &out)?;
    output::print((report.summary() + &report.speed_ups()).trim_end())?;
    report.warnings().iter().for_each(output::warn);
    if args.pdf {
        report.write_pdfs(&out)?.iter().for_each(output::warn);
    }
    output::note(format_args!("the report is {}", out.join("report.html").display()));
    Ok(if report.is_clean() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Writes the report, with each track's default entry marked in its plots.
pub(super) fn write(report: Report, out: &Path) -> gppc::Result<Report> {
    let defaults = TrackName::ALL.iter().map(|&track| on_track!(track, T => T::DEFAULT));
    let report = report.with_defaults(&Vec::from_iter(defaults));
    report.write(out).map(|()| report)
}
