//! `subgoal generate`: seeded maps, and scenarios with exact lengths.

use std::fs::{self, File};
use std::io::Read;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use gppc::atomic::{Draft, folder_of};
use gppc::formats::{Scenario, write_map};
use gppc::{Error, Result, StartKit, Track};
use harness::display::printable;
use harness::generate::{self, ChangeRate, Kind, Recipe};

use super::options::MapArgs;
use super::output::draft;
use super::tracks::{TrackName, on_track};
use super::{Outcome, output, progress};

const EXAMPLES: &str = "\
Examples:
  subgoal generate maze --size 512 --seed 7 --out maps/
  subgoal generate random --size 400x300 --density 0.33 --out dense.map
  subgoal generate scenario arena.map --queries 500
  subgoal generate scenario arena.map --track anyangle --out arena-anyangle.scen
  subgoal generate scenario arena.map --change-every 100 --edits 2 --out doors.scen";

/// Make a seeded map with a scenario, or a scenario for any map
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(subcommand)]
    product: Product,
}

#[derive(clap::Subcommand)]
enum Product {
    /// Corridors with one route between any two places
    Maze(NewMap),
    /// Square rooms with doors
    Rooms(NewMap),
    /// Cells blocked at random
    Random(NewMap),
    /// Irregular caverns
    Caves(NewMap),
    /// Queries with exact lengths, for a map that exists
    Scenario {
        /// A map or mesh file
        map: PathBuf,
        /// The file to write [default: MAP.scen]
        #[arg(long, short, value_name = "FILE")]
        out: Option<PathBuf>,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(clap::Args)]
struct NewMap {
    /// The cells a side, or WIDTHxHEIGHT
    #[arg(long, default_value = "256", value_parser = parse_size)]
    size: (usize, usize),
    /// The width of a corridor, room, obstacle or cave [default: maze 4, rooms 16, random 1, caves 24]
    #[arg(long, value_name = "CELLS")]
    scale: Option<usize>,
    /// The share of cells that is blocked, or of spare doors in rooms [default: random 0.25, else 0.4]
    #[arg(long, value_name = "SHARE")]
    density: Option<f64>,
    /// A file that ends in .map, or else a folder [default: KIND-SIZE-SEED.map]
    #[arg(long, short, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Common {
    /// The number of queries; with 0, a new map gets no scenario
    #[arg(long, value_name = "N", default_value_t = 1000)]
    queries: usize,
    /// The same seed gives the same files
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Replace files that exist
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    changes: ChangeArgs,
    #[command(flatten)]
    maps: MapArgs,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Changes, each of which implies --track dynamic")]
struct ChangeArgs {
    /// Change the map after every N queries [default: 20]
    #[arg(long, value_name = "N")]
    change_every: Option<NonZeroUsize>,
    /// The number of rectangles that each change opens or closes [default: 2]
    #[arg(long, value_name = "N")]
    edits: Option<usize>,
    /// The longest side of such a rectangle; the shortest is a quarter of it [default: 12]
    #[arg(long, value_name = "CELLS")]
    edit_size: Option<NonZeroUsize>,
}

impl ChangeArgs {
    fn rate(&self) -> ChangeRate {
        let mut rate = ChangeRate::default();
        rate.every = self.change_every.map_or(rate.every, usize::from);
        rate.edits = self.edits.unwrap_or(rate.edits);
        rate.edit_size = self.edit_size.map_or(rate.edit_size, usize::from);
        rate
    }
}

/// Files that are yet to be written, each with its contents.
type Files = Vec<(PathBuf, Vec<u8>)>;

pub(super) fn run(args: Args) -> Outcome {
    match args.product {
        Product::Maze(new) => new.make(Kind::Maze),
        Product::Rooms(new) => new.make(Kind::Rooms),
        Product::Random(new) => new.make(Kind::Random),
        Product::Caves(new) => new.make(Kind::Caves),
        Product::Scenario { map, out, common } => {
            let out = out.unwrap_or_else(|| map.with_added_extension("scen"));
            output::refuse_overwriting_map(&out, &map)?;
            common.check_vacant(&out)?;
            publish_all(None, &common.scenario(&map, &name_from(&out, &map)?, &out)?)
        }
    }
}

impl NewMap {
    fn make(&self, kind: Kind) -> Outcome {
        let ((width, height), common) = (self.size, &self.common);
        let mut recipe = Recipe::new(kind, width, height, common.seed);
        (recipe.scale, recipe.density) = (self.scale, self.density);
        let size = if width == height { width.to_string() } else { format!("{width}x{height}") };
        let map_path = match self.out.clone().unwrap_or_default() {
            file if has_extension(&file, "map") && !file.is_dir() => file,
            folder => folder.join(format!("{kind}-{size}-{}.map", common.seed)),
        };
        let scenario_path = map_path.with_added_extension("scen");
        common.check_vacant(&map_path)?;
        common.check_vacant(&scenario_path)?;

        let grid = progress::show("drawing the map", || recipe.map())?;
        let map = draft(&map_path, |file| write_map(&grid, file))?;
        if common.queries == 0 {
            if scenario_path.exists() {
                output::warn(format_args!("{} is for the old map", scenario_path.display()));
            }
            return publish_all(Some((map, &map_path)), &Vec::new());
        }
        let name = map_path.file_name().unwrap_or_default().to_string_lossy();
        let files = common.scenario(map.temporary_path(), &name, &scenario_path)?;
        publish_all(Some((map, &map_path)), &files)
    }
}

impl Common {
    fn check_vacant(&self, path: &Path) -> Result<()> {
        output::check_vacant(path, self.force)
    }

    /// The files of a scenario at `out` that calls the map `name`.
    fn scenario(&self, map: &Path, name: &str, out: &Path) -> Result<Files> {
        if name.contains(char::is_control) {
            return Err(Error::Input(format!("a scenario cannot name a map {name:?}")));
        }
        let asks_for_changes = self.changes != ChangeArgs::default();
        let can_change = |track| on_track!(track, T => T::MAP_CHANGES);
        let suggested = TrackName::find(can_change).filter(|_| asks_for_changes);
        match self.maps.track(None, suggested.or(TrackName::of_map(map)))? {
            track if asks_for_changes && !can_change(track) => Err(Error::Spec(format!(
                "--change-every, --edits and --edit-size are not for the {} track",
                track.name()
            ))),
            track => on_track!(track, T => self.scenario_on::<T>(map, name, out)),
        }
    }

    fn scenario_on<T: Track>(&self, path: &Path, name: &str, out: &Path) -> Result<Files> {
        let map = self.maps.read::<T>(path)?;
        if let Some(cause) = kit_objection::<T>(&map, path, name) {
            output::warn(format_args!(
                "subgoal can run {}, but the competition's start-kit cannot load it: {cause}",
                out.display()
            ));
        }
        let changing_grid = T::grid(&map).filter(|_| T::MAP_CHANGES);
        // The start-kit reads the name of the patches as one word.
        let stem = out.file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.replace(|c: char| !c.is_alphanumeric() && !"-.".contains(c), "_");
        let patch_name = format!("{stem}.{}", Scenario::<T>::GRID_EXTENSION);
        let patch_path = out.with_file_name(&patch_name);
        if changing_grid.is_some() {
            if patch_path == out {
                return Err(Error::Input(format!("{}: name the scenario *.scen", out.display())));
            }
            self.check_vacant(&patch_path)?;
        }
        let scenario = progress::show("drawing changes", || {
            generate::changing_scenario::<T>(&map, self.queries, self.seed, self.changes.rate())
        })?;
        let (mut text, mut patches) = (Vec::new(), Vec::new());
        let Some(grid) = changing_grid else {
            scenario.write(&map, name, &mut text)?;
            return Ok(vec![(out.to_owned(), text)]);
        };
        scenario.write_grid(grid, &mut patches)?;
        scenario.write(&map, &patch_name, &mut text)?;
        Ok(vec![(patch_path, patches), (out.to_owned(), text)])
    }
}

/// Why the track's start-kit could not load a scenario that calls this map file `name`.
fn kit_objection<T: Track>(map: &T::Map, file: &Path, name: &str) -> Option<String> {
    const LONGEST_DYNAMIC_SIDE: usize = 8000;
    let (kit, Some(grid)) = (T::START_KIT?, T::grid(map)) else {
        return Some("it reads grids, and no meshes".to_owned());
    };
    if kit == StartKit::Library {
        let is_too_large = grid.width().max(grid.height()) > LONGEST_DYNAMIC_SIDE;
        return is_too_large
            .then(|| format!("it takes at most {LONGEST_DYNAMIC_SIDE} cells a side"));
    }
    let header = format!("type octile height {} width {} map", grid.height(), grid.width());
    let mut start = Vec::new();
    File::open(file).and_then(|file| file.take(256).read_to_end(&mut start)).ok()?;
    let start = String::from_utf8_lossy(&start);
    if name.contains(char::is_whitespace) {
        Some(format!("it reads a map's name as one word, so rename `{name}`"))
    } else if !start.split_whitespace().take(7).eq(header.split(' ')) {
        Some("it reads only plain Moving AI maps, which `subgoal convert` writes".to_owned())
    } else {
        None
    }
}

/// Gives no file its name until all are written.
fn publish_all<'a>(map: Option<(Draft<'a>, &'a Path)>, files: &'a Files) -> Outcome {
    let mut drafts = Vec::from_iter(map);
    for (path, contents) in files {
        drafts.push((draft(path, |file| file.write_all(contents))?, path));
    }
    for (draft, path) in drafts {
        draft.publish()?;
        output::print(printable(&path.to_string_lossy()))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The way from a scenario to its map.
fn name_from(scenario: &Path, map: &Path) -> Result<String> {
    fs::metadata(map).map_err(Error::file(map))?;
    fs::create_dir_all(folder_of(scenario)).map_err(Error::file(scenario))?;
    let resolve = |file| fs::canonicalize(folder_of(file)).map_err(Error::file(file));
    let (from, to) = (resolve(scenario)?, resolve(map)?);
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let up = from.iter().skip(shared).map(|_| "..".into());
    let down = to.iter().skip(shared).chain(map.file_name()).map(|part| part.to_string_lossy());
    Ok(up.chain(down).collect::<Vec<_>>().join("/"))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn parse_size(text: &str) -> Result<(usize, usize), &'static str> {
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    width.parse().ok().zip(height.parse().ok()).ok_or("write a size as 512 or as 640x480")
}
