//! `subgoal convert`: any grid as a Moving AI map.

use std::path::PathBuf;
use std::process::ExitCode;

use gppc::formats::{GridFile, MapFile, write_map};
use gppc::{MapOptions, Pose};
use harness::display::printable;

use super::options::GridArgs;
use super::{Outcome, output};

const EXAMPLES: &str = "\
Examples:
  subgoal convert depot.yaml
  subgoal convert depot.yaml explored.map --unknown free
  subgoal convert floor.csv --passable 1";

/// Write a ROS map, an image, a table or an SBPL environment as a .map file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A map file of any kind but a mesh
    map: PathBuf,
    /// The file to write [default: the map's name, ending in .map]
    #[arg(value_name = "OUT", conflicts_with = "out")]
    target: Option<PathBuf>,
    /// The same as OUT
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Replace a file that exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    grid: GridArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let out = args.target.or(args.out).unwrap_or_else(|| args.map.with_extension("map"));
    let (mut options, mut warnings) = (MapOptions::default(), Vec::new());
    args.grid.apply(&mut options);
    let GridFile { grid, frame, .. } = MapFile::read(&args.map)?.parse(&options, &mut warnings)?;
    warnings.iter().for_each(output::warn);
    output::refuse_overwriting_map(&out, &args.map)?;
    output::check_vacant(&out, args.force)?;
    output::draft(&out, |file| write_map(&grid, file))?.publish()?;
    if let Some(frame) = frame {
        let corner = frame.to_metres(Pose::default());
        output::note(format_args!(
            "a .map has no metres: its cells are {} m wide, and its top left corner was at \
             ({:.3}, {:.3})",
            frame.resolution(),
            corner.x,
            corner.y
        ));
    }
    output::print(printable(&out.to_string_lossy()))?;
    Ok(ExitCode::SUCCESS)
}
