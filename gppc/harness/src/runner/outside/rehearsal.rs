//! The competition server's calls, made on a submission that has been compiled.

use std::path::Path;
use std::time::Duration;

use super::program::Program;
use super::{calls, plausibility};
use crate::input::scratch_folder;
use crate::judge::Judge;
use crate::results::Row;
use crate::runner::event::Event;
use crate::runner::pass::failure::Failure;
use crate::runner::pass::tally::{Tally, query_text, special_case};
use crate::runner::pass::task::Task;
use crate::runner::settings::Settings;
use gppc::formats::Scenario;
use gppc::{Guarantee, StartKit, Track, startkit};

// Far beyond what a small map needs, and there to stop an entry that never gives up.
const TIME_LIMIT: Duration = Duration::from_secs(60);
const MEMORY_LIMIT: u64 = 4_000_000_000;

/// Runs `-pre`, `-check` and `-run` on `entry`, which is a program or library in `folder`, and
/// judges the answers. The error says what the server would object to.
pub fn rehearse<T: Track>(
    (folder, entry): (&Path, &Path),
    guarantee: Guarantee,
    (map, scenario): (&T::Map, &Scenario<T>),
    warn: &(dyn Fn(&str) + Sync),
) -> Result<(), String> {
    let mut program = Program::new(entry, startkit::of::<T>().map_err(|e| e.to_string())?)?;
    program.home = Some(folder.to_owned());
    program.variables.push(("GPPC_REDIRECT_OUTPUT".to_owned(), "1".into()));
    let scratch = scratch_folder().map_err(|cause| cause.to_string())?;
    let (program, index) = (&program, &scratch.path().join("index"));
    let row = &Row { map: "rehearsal".to_owned(), ..Row::default() };
    let (time_limit, memory_limit) = (Some(TIME_LIMIT), Some(MEMORY_LIMIT));
    let settings = &Settings { time_limit, memory_limit, ..Settings::default() };
    let observe = &|event: Event| {
        if let Event::Warning(text) = event {
            warn(text);
        }
    };
    let task = &Task { row, guarantee, map, map_path: Path::new(""), scenario, settings, observe };
    let mut tally = Tally::default();
    let mut run = || {
        calls::preprocess(task, program, index).map_err(Failure::during("preprocessing"))?;
        let paths = calls::check(task, program, index)?.paths;
        if program.kit != StartKit::Library && paths.iter().any(|path| path.points == 1) {
            warn(
                "the entry gives one point where the start is the goal or there is no path, which \
                 the start-kit marks invalid-0; leave the path empty",
            );
        }
        tally.add_paths::<T>(paths);
        let (pass, outcome) = calls::time(task, program, index)?;
        let doubt = plausibility::doubt(task, (program, index), (&pass, &outcome));
        pass.doubts.iter().chain(&doubt).for_each(|doubt| warn(doubt));
        tally.add_timed::<T>(pass);
        Ok(())
    };
    run().map_err(|failure| match failure {
        Failure::Interrupted => "interrupted".to_owned(),
        Failure::Entry { cause, partial, .. } => {
            match partial.reached.and_then(|number| scenario.queries().get(number)) {
                Some(query) => format!(
                    "{cause}; it gave no answer for {}{}",
                    query_text::<T>(query),
                    special_case(query)
                ),
                None => cause,
            }
        }
    })?;
    let mut verdicts = Judge::new(map, scenario).verdicts(&tally.answers(), guarantee);
    tally.fault_disagreements::<T>(&mut verdicts);
    tally.first_fault(scenario, &verdicts).map_or(Ok(()), |fault| Err(format!("wrong in {fault}")))
}
