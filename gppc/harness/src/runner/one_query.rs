//! Asks a start-kit's executable a single query, outside any run.

use std::path::Path;
use std::time::Duration;

use super::failure::Failure;
use super::figures::TOTAL;
use super::outsider::Outsider;
use super::pass::Task;
use super::process::scratch_folder;
use super::{Settings, exec};
use crate::judge::Fault;
use crate::results::Row;
use gppc::formats::Scenario;
use gppc::{Error, Guarantee, PathFault, Result, Track, startkit};

/// An executable's path, and the time that it reported for it.
pub type Reply<T> = (Vec<<T as Track>::Point>, Duration);

/// Runs `-pre`, `-run` and `-check`, for the scenario's last query. The inner error says how the
/// program failed.
pub fn ask_executable<T: Track>(
    program: &Path,
    (map, map_path): (&T::Map, &Path),
    scenario: &Scenario<T>,
) -> Result<Result<Reply<T>, String>> {
    let refuse = |cause| Error::Spec(format!("exec:{}: {cause}", program.display()));
    let program = Outsider::new(program, startkit::of::<T>()?).map_err(refuse)?;
    let scratch = scratch_folder()?;
    let index = scratch.path().join("index");
    let name = map_path.file_stem().unwrap_or_default().display().to_string();
    let (row, settings) = (&Row { map: name, ..Row::default() }, &Settings::default());
    let guarantee = Guarantee::None;
    let task = Task { row, guarantee, map, map_path, scenario, settings, observe: &|_| {} };
    let ask = || {
        exec::preprocess(&task, &program, &index).map_err(Failure::during("preprocessing"))?;
        let nanos =
            exec::time(&task, &program, &index)?.figures.last().map_or(0, |times| times[TOTAL]);
        let mut last = Ok(Vec::new());
        exec::for_each_path(&task, &program, &index, |path| last = path)?;
        let path = last.map_err(|point| Failure::error(Fault::Path(PathFault::Point(point))))?;
        Ok((path, Duration::from_nanos(nanos)))
    };
    match ask() {
        Ok(reply) => Ok(Ok(reply)),
        Err(Failure::Entry(_, cause)) => Ok(Err(cause)),
        Err(Failure::Interrupted) => Err(Error::Run("interrupted".to_owned())),
    }
}
