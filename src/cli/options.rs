//! Options that several subcommands share.

use std::path::{Path, PathBuf};

use gppc::formats::MapFile;
use gppc::lattice::Footprint;
use gppc::{AnyEntry, Error, MapOptions, Prepared, Result, Track, index_file};

use super::tracks::{self, TrackName, on_track};
use super::{output, progress};

/// Which track is meant, and how its maps are read.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Maps and tracks")]
pub(super) struct MapArgs {
    /// The track, where neither the entry nor the input tells [default: classic]
    #[arg(long, value_parser = tracks::parser())]
    pub(super) track: Option<TrackName>,
    #[command(flatten)]
    grid: GridArgs,
    #[command(flatten)]
    vehicle: VehicleArgs,
}

/// Which cells of a map are free.
#[derive(clap::Args, Clone, Debug, Default)]
pub(super) struct GridArgs {
    /// Characters that are passable besides `.`, `G` and `S`; in a table of 0 and 1, the free digit
    #[arg(long, value_name = "CHARS")]
    passable: Option<String>,
    /// What the unknown cells of a ROS map are [default: blocked]
    #[arg(long, value_name = "STATE", value_parser = ["blocked", "free"])]
    unknown: Option<String>,
}

impl GridArgs {
    pub(super) fn apply(&self, options: &mut MapOptions) {
        options.passable = self.passable.clone().unwrap_or_default();
        options.unknown_is_free = self.unknown.as_deref() == Some("free");
    }
}

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Vehicles, each of which implies --track lattice")]
struct VehicleArgs {
    /// An SBPL .mprim file, a Nav2 JSON lattice, or quarter, car or urban [default: car]
    #[arg(long, value_name = "FILE")]
    mprim: Option<PathBuf>,
    /// The robot's shape in metres: a radius, or [[X,Y],[X,Y],...] with x ahead and y to the left
    #[arg(long, value_name = "SHAPE", allow_negative_numbers = true)]
    footprint: Option<Footprint>,
    /// The robot's radius in cells, in place of --footprint [default: 0.5]
    #[arg(long, value_name = "CELLS", allow_negative_numbers = true)]
    radius: Option<f64>,
    /// Let it drive each primitive backwards, at FACTOR times the cost [default factor: 2]
    #[arg(long, value_name = "FACTOR", num_args = 0..=1, require_equals = true, default_missing_value = "2")]
    reverse: Option<f64>,
    /// The cost of turning on the spot, in cells [default: 1]
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    turn_cost: Option<f64>,
    /// Use SBPL's costs, in seconds, from the speed in m/s and the seconds to turn 45° on the spot
    #[arg(long, value_name = "SPEED,SECONDS", value_parser = parse_speeds)]
    speeds: Option<[f64; 2]>,
}

fn parse_speeds(text: &str) -> Result<[f64; 2], &'static str> {
    let both =
        text.split_once(',').map(|(speed, time)| (speed.trim().parse(), time.trim().parse()));
    match both {
        Some((Ok(speed), Ok(time))) => Ok([speed, time]),
        _ => Err("write SBPL's nominalvel and timetoturn45degsinplace, such as 1.0,2.0"),
    }
}

impl MapArgs {
    /// The track that was asked for, or else that of the entry `spec`, or else the one that
    /// these options imply, or else the one that the input suggests.
    pub(super) fn track(
        &self,
        spec: Option<&str>,
        suggested: Option<TrackName>,
    ) -> Result<TrackName> {
        let of_entry = spec.map(tracks::of_entry).transpose()?;
        let for_lattices = self.vehicle != VehicleArgs::default();
        let has_vehicle = |track| on_track!(track, T => T::HAS_VEHICLE);
        let implied = if for_lattices { TrackName::find(has_vehicle) } else { suggested };
        match self.track.or(of_entry).or(implied).unwrap_or(TrackName::DEFAULT) {
            track if for_lattices && !has_vehicle(track) => Err(Error::Spec(format!(
                "--mprim, --footprint, --radius, --reverse, --turn-cost and --speeds are for \
                 lattices, not for the {} track",
                track.name()
            ))),
            track => Ok(track),
        }
    }

    pub(super) fn options(&self) -> MapOptions {
        let mut options = MapOptions::default();
        self.grid.apply(&mut options);
        let VehicleArgs { mprim, footprint, radius, reverse, turn_cost, speeds } =
            self.vehicle.clone();
        (options.mprim, options.footprint, options.radius) = (mprim, footprint, radius);
        (options.reverse, options.turn_cost, options.speeds) = (reverse, turn_cost, speeds);
        options
    }

    /// Reads a map and prints its warnings.
    pub(super) fn read<T: Track>(&self, path: &Path) -> Result<T::Map> {
        self.parse::<T>(&MapFile::read(path)?)
    }

    /// As [`MapArgs::read`], for a file that has been read.
    pub(super) fn parse<T: Track>(&self, file: &MapFile) -> Result<T::Map> {
        let mut warnings = Vec::new();
        let map = T::parse_map(file, &self.options(), &mut warnings);
        warnings.iter().for_each(output::warn);
        map
    }
}

/// The entry for a single map, and where its index is kept.
#[derive(clap::Args)]
pub(super) struct EntryArgs {
    /// The entry: NAME or NAME:KEY=VALUE,... [default: the track's]. `subgoal path` also takes
    /// exec:PATH, and without --index it defaults to an entry that needs no index
    #[arg(long, short, value_name = "SPEC")]
    pub(super) entry: Option<String>,
    /// Read the index from this file, or write it there if there is no such file
    #[arg(long, value_name = "FILE")]
    pub(super) index: Option<PathBuf>,
}

impl EntryArgs {
    /// Builds or loads the index, and returns it with its size in bytes.
    pub(super) fn prepare<T: Track>(
        &self,
        entry: &AnyEntry<T>,
        map: &T::Map,
    ) -> Result<(Prepared<T>, u64)> {
        progress::show("preprocessing", || self.build_or_load(entry, map))
    }

    /// Whether neither an entry nor an index was named.
    pub(super) fn is_open(&self) -> bool {
        self.entry.is_none() && self.index.is_none()
    }

    fn build_or_load<T: Track>(
        &self,
        entry: &AnyEntry<T>,
        map: &T::Map,
    ) -> Result<(Prepared<T>, u64)> {
        let (prepared, stored) = match &self.index {
            Some(file) => {
                let stored = match file.exists() {
                    true => index_file::verify(entry, map, file)?,
                    false => index_file::save(entry, map, file)?,
                };
                (index_file::load(entry, map, file)?, stored)
            }
            None => {
                let mut bytes = Vec::new();
                entry.preprocess_map(map, &mut bytes)?;
                (entry.prepare_for_search(map, &mut bytes.as_slice())?, bytes.len() as u64)
            }
        };
        let bytes = stored + prepared.rebuilt_bytes();
        Ok((prepared, bytes))
    }
}
