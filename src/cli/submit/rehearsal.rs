//! The server's steps, taken in a scratch folder on a generated map.

use std::error::Error;
use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use gppc::formats::{Query, Scenario, write_map};
use gppc::{GridMap, Guarantee, MapOptions, StartKit, Track};
use harness::generate::{self, ChangeRate, Kind, Recipe};
use harness::runner;

use crate::cli::output;

const QUERIES: usize = 100;
const SIZE: (usize, usize) = (96, 80);
/// How much of a failed build's output is shown.
const LAST_LINES: usize = 12;

type Result<V> = std::result::Result<V, Box<dyn Error>>;

/// Runs the `compile.sh` in `stage`, and returns what it printed.
pub(super) fn compile(stage: &Path) -> Result<String> {
    // The server makes it executable too.
    fs::set_permissions(stage.join("compile.sh"), Permissions::from_mode(0o755))?;
    let mut shell = Command::new("sh");
    shell.args(["-c", "./compile.sh 2>&1"]).current_dir(stage).stdin(Stdio::null());
    let ended = shell.output().map_err(|cause| format!("./compile.sh: {cause}"))?;
    let printed = String::from_utf8_lossy(&ended.stdout).into_owned();
    if ended.status.success() {
        return Ok(printed);
    }
    let lines = Vec::from_iter(printed.lines());
    let last = lines[lines.len().saturating_sub(LAST_LINES)..].join("\n");
    Err(format!("./compile.sh: {}\n{last}", ended.status).into())
}

/// What the server expects `compile.sh` to leave.
pub(super) fn product(kit: StartKit) -> PathBuf {
    PathBuf::from(if kit == StartKit::Library { "lib/libGPPCentry.so" } else { "run" })
}

/// Preprocesses, checks and runs what was compiled in `stage`, and judges its answers.
pub(super) fn rehearse<T: Track>(stage: &Path, kit: StartKit, guarantee: Guarantee) -> Result<()> {
    let entry = stage.join(product(kit));
    if !entry.is_file() {
        let product = product(kit);
        return Err(
            format!("compile.sh left no {}, which the server needs", product.display()).into()
        );
    }
    let (map, scenario) = problem::<T>()?;
    let warn = |text: &str| output::warn(text);
    Ok(runner::rehearse((stage, &entry), guarantee, (&map, &scenario), &warn)?)
}

/// Rooms, and a strip beside them that is walled off. The first query's start is its goal, and the
/// second leads into the strip, as entries often forget both cases.
fn problem<T: Track>() -> Result<(T::Map, Scenario<T>)> {
    let (width, height) = SIZE;
    let rooms = Recipe::new(Kind::Rooms, width, height, 1).map()?;
    let is_free = |x: usize, y: usize| rooms.is_free(x as i32, y as i32) || x == width + 2;
    let scratch = crate::cli::scratch_folder()?;
    let file = scratch.path().join("rehearsal.map");
    write_map(&GridMap::from_fn(width + 3, height, is_free)?, &mut File::create(&file)?)?;
    let map = T::read_map(&file, &MapOptions::default(), &mut Vec::new())?;

    let inside = (0..height).find(|&along| is_free(along, along)).ok_or("the rooms are empty")?;
    let [inside, beyond] = [inside, width + 2].map(|x| T::point(&[x as f64, inside as f64]));
    let (inside, beyond) = (inside?, beyond?);
    let mut queries = Vec::from([inside, beyond].map(|goal| Query::new(inside, goal, Some(0.0))));
    let rest = QUERIES - queries.len();
    let drawn = generate::changing_scenario::<T>(&map, rest, 1, ChangeRate::default())?;
    let mut changes = drawn.changes().clone();
    changes.placements.iter_mut().for_each(|placed| placed.after += queries.len() as u32);
    queries.extend(drawn.queries());
    Ok((map, Scenario::new(queries).with_changes(changes)))
}
