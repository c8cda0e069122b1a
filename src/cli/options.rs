//! Options that several subcommands share.

use std::fs::File;
use std::path::{Path, PathBuf};

use gppc::formats::MapFile;
use gppc::lattice::Footprint;
use gppc::tracks::Vehicle;
use gppc::{AnyEntry, Error, MapOptions, Prepared, Result, Track, index_file};

use super::tracks::{self, Listed, TrackName, on_track};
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
    /// Join a mesh's polygons where they meet at equal points with different numbers
    #[arg(long)]
    join: bool,
    #[command(flatten)]
    vehicle: VehicleArgs,
}

/// Which cells of a map are free.
#[derive(clap::Args, Clone, Debug, Default)]
pub(super) struct GridArgs {
    /// Characters that are passable besides `.`, `G` and `S`; in a table, the free numbers, such as
    /// 0 or -1,5
    #[arg(long, value_name = "CHARS", allow_negative_numbers = true)]
    passable: Option<String>,
    /// What the unknown cells of a ROS map are [default: blocked, but for the unexplored grey where
    /// the map's thresholds free it]
    #[arg(long, value_name = "STATE", value_parser = ["blocked", "free"])]
    unknown: Option<String>,
}

impl GridArgs {
    pub(super) fn apply(&self, options: &mut MapOptions) {
        options.passable = self.passable.clone().unwrap_or_default();
        options.unknown_is_free = self.unknown.as_deref() == Some("free");
        options.unknown_is_blocked = self.unknown.as_deref() == Some("blocked");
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
        let of_entry = spec.map(tracks::of_any_entry).transpose()?.flatten();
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
        options.join = self.join;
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
    /// The entry: NAME or NAME:KEY=VALUE,... [default: the index's, or the track's]. `subgoal path` also takes
    /// exec:PATH, and without --index it defaults to an entry that needs no index
    #[arg(long, short, value_name = "SPEC")]
    pub(super) entry: Option<String>,
    /// Read the index from this file, or write it there if there is no such file
    #[arg(long, value_name = "FILE")]
    pub(super) index: Option<PathBuf>,
}

impl EntryArgs {
    /// The entry that was named, or else that of the index file, or else the track's default.
    pub(super) fn make<T: Listed>(&self, map: &T::Map) -> Result<AnyEntry<T>> {
        match self.index.as_ref().filter(|file| self.entry.is_none() && file.exists()) {
            None => tracks::make_or_default::<T>(self.entry.as_deref()),
            Some(file) => {
                let mut input = File::open(file).map_err(Error::file(file))?;
                let owner = index_file::read_with::<T, _>(map, &mut input, |owner, _| {
                    owner.entry(T::entry)
                });
                Ok(owner.map_err(Error::in_file(file))?.0)
            }
        }
    }

    /// Builds or loads the index.
    pub(super) fn prepare<T: Track>(
        &self,
        entry: &AnyEntry<T>,
        map: &T::Map,
    ) -> Result<Prepared<T>> {
        progress::show("preprocessing", || {
            let Some(file) = &self.index else { return entry.build(map) };
            if !file.exists() {
                index_file::save(entry, map, file)?;
            }
            index_file::load(entry, map, file)
        })
    }

    /// Whether neither an entry nor an index was named.
    pub(super) fn is_unspecified(&self) -> bool {
        self.entry.is_none() && self.index.is_none()
    }
}
