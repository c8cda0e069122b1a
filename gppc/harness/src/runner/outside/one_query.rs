//! Asks a start-kit's executable a single query, outside any run.

use std::path::Path;
use std::time::Duration;

use super::calls;
use super::program::Program;
use crate::input::scratch_folder;
use crate::judge::Fault;
use crate::results::Row;
use crate::runner::pass::failure::Failure;
use crate::runner::pass::figures::TOTAL;
use crate::runner::pass::task::Task;
use crate::runner::settings::Settings;
use gppc::formats::Scenario;
use gppc::{Error, Guarantee, PathFault, Result, Track};

/// An executable's path, and the time that it reported for it.
pub type Reply<T> = (Vec<<T as Track>::Point>, Duration);

/// Runs `-pre`, `-run` and `-check`, for the scenario's last query. `program` is what follows
/// `exec:`. The inner error says how it failed.
pub fn ask_executable<T: Track>(
    program: &Path,
    (map, map_path): (&T::Map, &Path),
    scenario: &Scenario<T>,
) -> Result<Result<Reply<T>, String>> {
    let program = Program::of_spec::<T>(program)?;
    let scratch = scratch_folder()?;
    let index = scratch.path().join("index");
    let name = map_path.file_stem().unwrap_or_default().display().to_string();
    let (row, settings) = (&Row { map: name, ..Row::default() }, &Settings::default());
    let guarantee = Guarantee::None;
    let task = Task { row, guarantee, map, map_path, scenario, settings, observe: &|_| {} };
    let ask = || {
        calls::preprocess(&task, &program, &index).map_err(Failure::during("preprocessing"))?;
        let nanos =
            calls::time(&task, &program, &index)?.0.figures.last().map_or(0, |times| times[TOTAL]);
        let mut last = Ok(Vec::new());
        calls::for_each_path(&task, &program, &index, |printed| last = printed.path)?;
        let path = last.map_err(|point| Failure::error(Fault::Path(PathFault::Point(point))))?;
        Ok((path, Duration::from_nanos(nanos)))
    };
    match ask() {
        Ok(reply) => Ok(Ok(reply)),
        Err(Failure::Entry { cause, .. }) => Ok(Err(cause)),
        Err(Failure::Interrupted) => Err(Error::Run("interrupted".to_owned())),
    }
}
