//! The competition's command lines, as in its start-kits.

mod check_line;
mod check_reader;
mod console;
#[doc(hidden)]
pub mod library;
mod outputs;

use std::any::Any;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use crate::formats::text::Text;
use crate::formats::{MapFile, Scenario, Unusable};
use crate::{AnyEntry, Dynamic, Error, MapOptions, Prepared, Result, StartKit, Track, index_file};
pub use check_line::Printed;
pub use check_reader::CheckReader;
use console::{Console, memory_line};

const RESULTS: &str = "result.csv";
const INDEX_FOLDER: &str = "index_data";
/// Names a file to make when queries are timed, which tells the runner that the loop was ours.
#[doc(hidden)]
pub const OWN_LOOP_VARIABLE: &str = "SUBGOAL_OWN_LOOP_FILE";
const USAGE: &str =
    "expected `-pre MAP none`, `-run MAP SCEN`, `-check MAP SCEN` or `-full MAP SCEN`";

/// Is a start-kit's `main` for `entry`. `arguments` are those after the program's name.
///
/// | arguments | effect |
/// |---|---|
/// | `-pre MAP none` | writes the index into `index_data/` |
/// | `-run MAP SCEN` | times each query and writes `result.csv` |
/// | `-check MAP SCEN` | the same, and prints each path |
/// | `-full MAP SCEN` | `-pre`, then `-run` |
///
/// On the dynamic track the scenario holds the map, and is the only argument after the flag.
///
/// It honours `GPPC_REDIRECT_OUTPUT` and `GPPC_MEMORY_TRACK`, which the any-angle track always
/// takes as set. Errors are printed, and give the status 2.
///
/// ```no_run
/// # use subgoal_gppc::{AnyEntry, Classic, startkit};
/// # fn my_entry() -> AnyEntry<Classic> { unimplemented!() }
/// fn main() -> std::process::ExitCode {
///     startkit::main(&my_entry(), std::env::args_os().skip(1))
/// }
/// ```
pub fn main<T: Track>(
    entry: &AnyEntry<T>,
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
) -> ExitCode {
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    match (entry as &dyn Any).downcast_ref::<AnyEntry<Dynamic>>() {
        Some(entry) => library::drive(&mut library::Session::new(entry.clone()), &arguments),
        None => Console::run(|console| Call::parse(&arguments)?.perform(entry, console)),
    }
}

struct Call<'a> {
    preprocess: bool,
    check: bool,
    map: &'a Path,
    /// Present if queries are to be run.
    scenario: Option<&'a Path>,
}

impl Call<'_> {
    fn parse(arguments: &[OsString]) -> Result<Call<'_>> {
        let flag = arguments.first().and_then(|flag| flag.to_str());
        let (map, scenario) = match (flag, arguments) {
            (Some("-pre"), [_, map] | [_, map, _]) => (map, None),
            (Some("-run" | "-check" | "-full"), [_, map, scenario]) => (map, Some(scenario)),
            _ => return Err(Error::Run(USAGE.to_owned())),
        };
        Ok(Call {
            preprocess: matches!(flag, Some("-pre" | "-full")),
            check: flag == Some("-check"),
            map: Path::new(map),
            scenario: scenario.map(Path::new),
        })
    }

    fn perform<T: Track>(&self, entry: &AnyEntry<T>, console: &mut Console) -> Result<()> {
        let always_logs = matches!(of::<T>()?, StartKit::Executable { always_logs: true, .. });
        let asked_for = |variable| always_logs || env::var_os(variable).is_some();
        if asked_for("GPPC_REDIRECT_OUTPUT") {
            console.redirect()?;
        }
        let mut warnings = Vec::new();
        let map = T::parse_map(&MapFile::read(self.map)?, &MapOptions::default(), &mut warnings)?;
        let read =
            |file| Scenario::<T>::parse(&Text::read(file)?, &map, &|_| true, Unusable::CarryOn);
        let scenario = self.scenario.map(read).transpose()?;
        warnings.extend(scenario.iter().flat_map(|scenario| scenario.warnings.clone()));
        warnings.iter().for_each(|warning| console.tell("warning", warning));
        let index = index_path(entry.spec(), self.map);
        if self.preprocess {
            fs::create_dir_all(INDEX_FOLDER).map_err(Error::file(INDEX_FOLDER))?;
            index_file::save(entry, &map, &index)?;
        }
        let Some(scenario) = scenario else { return Ok(()) };
        if let Some(file) = env::var_os(OWN_LOOP_VARIABLE) {
            fs::write(&file, "").map_err(Error::file(&file))?;
        }
        let mut searcher = prepare(entry, &map, &index, console)?.searcher();
        let before = asked_for("GPPC_MEMORY_TRACK").then(memory_line);
        outputs::run_queries(self, &map, &scenario, &mut searcher, &mut console.out)?;
        before.map_or(Ok(()), |before| {
            fs::write("run.info", before + &memory_line()).map_err(Error::file("run.info"))
        })
    }
}

/// Where a start-kit keeps the index of an entry for a map.
fn index_path(entry_name: &str, map: &Path) -> PathBuf {
    Path::new(INDEX_FOLDER).join(index_name(entry_name, map))
}

/// The name of that file within its folder.
pub fn index_name(entry_name: &str, map: &Path) -> OsString {
    let mut name = OsString::from(entry_name.replace(['/', '\\'], "_") + "-");
    name.push(map.file_stem().unwrap_or_default());
    name
}

/// The start-kit of a track, unless the competition does not have it.
pub fn of<T: Track>() -> Result<StartKit> {
    T::START_KIT.ok_or_else(|| Error::Spec(format!("the {} track has no start-kit", T::NAME)))
}

fn prepare<T: Track>(
    entry: &AnyEntry<T>,
    map: &T::Map,
    index: &Path,
    console: &mut Console,
) -> Result<Prepared<T>> {
    index_file::load(entry, map, index).or_else(|cause| {
        console.tell("warning", &format_args!("{cause}; rebuilding the index in memory"));
        entry.build(map)
    })
}
