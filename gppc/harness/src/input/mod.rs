//! From what a user names to scenarios, each with its map.
//!
//! An input is a scenario, a map with its scenario beside it, a folder or an archive. A fault in
//! one file is recorded and costs the other files nothing.

mod archive;
mod collector;
mod files;
mod finder;
mod problem;
mod scratch;
mod survey;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub use problem::Problem;
pub use scratch::{Scratch, scratch_folder};

use collector::{Collector, InputFiles};
use files::File;
use finder::MapFinder;
use gppc::Error;
use survey::Survey;

/// All that was found in the inputs.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Inputs {
    /// In the order of the inputs, and by name within a folder or an archive. There is at least
    /// one, or an error.
    pub problems: Vec<Problem>,
    /// One for each input, scenario or map that could not be used.
    pub errors: Vec<Error>,
    /// What the user should know, such as a map that is not the one named.
    pub warnings: Vec<String>,
}

/// Finds the scenarios in `inputs` and the map of each.
///
/// `map_folders` are more folders or archives in which to look for maps. Archives are unpacked
/// under `scratch`, which the caller removes when it is done with the problems.
pub fn gather(inputs: &[PathBuf], map_folders: &[PathBuf], scratch: &Path) -> Inputs {
    let mut collector = Collector::new(scratch);
    let found: Vec<InputFiles> =
        inputs.iter().filter_map(|input| collector.collect(input)).collect();
    let stores: Vec<InputFiles> =
        map_folders.iter().filter_map(|at| collector.collect(at)).collect();
    let mut pairing = Pairing {
        finder: MapFinder::new(&found, &stores),
        inputs: collector.finish(),
        seen: HashSet::new(),
    };

    // An input with no scenario may have been given only to supply maps. That is known once the
    // other inputs are paired.
    let mut problems: Vec<Vec<Problem>> = (found.iter())
        .map(|input| input.scenarios.iter().flat_map(|file| pairing.pair(file, None)).collect())
        .collect();
    let used: HashSet<PathBuf> = problems.iter().flatten().map(|p| p.map.identity()).collect();
    let others_failed = !pairing.inputs.errors.is_empty();
    for (input, problems) in found.iter().zip(&mut problems) {
        if !input.scenarios.is_empty() || input.maps.iter().any(|m| used.contains(&m.identity())) {
            continue;
        }
        match input.lone_map() {
            Some(map) if others_failed && pairing.has_met_scenarios_of(map) => {}
            Some(map) => *problems = pairing.pair_beside(map),
            None if others_failed && !input.maps.is_empty() => {}
            None => pairing.inputs.errors.push(input.holds_no_scenario()),
        }
    }
    let mut inputs = pairing.inputs;
    inputs.problems = problems.concat();
    if inputs.problems.is_empty() && inputs.errors.is_empty() {
        inputs.errors.push(Error::Input("no scenario was given".to_owned()));
    }
    inputs
}

/// Where a file can be read. One such as `dao.zip/arena.map` is unpacked under `scratch` first.
pub fn locate(file: &Path, scratch: &Path) -> Result<PathBuf, Error> {
    let holder = file.ancestors().skip(1).find(|ancestor| ancestor.is_file()).map(File::at);
    let Some(archive) = holder.filter(archive::is_archive) else { return Ok(file.to_owned()) };
    let folder = archive::Unpacker::new(scratch).unpack(&archive, &mut Vec::new())?;
    let member = file.strip_prefix(&archive.path).unwrap_or(file);
    Some(folder.path.join(member))
        .filter(|unpacked| unpacked.is_file())
        .ok_or_else(|| Error::Input(format!("{archive} holds no {}", member.display())))
}

struct Pairing {
    finder: MapFinder,
    inputs: Inputs,
    /// A scenario that several inputs reach is run once, and once more for each map that brings it.
    seen: HashSet<(PathBuf, Option<PathBuf>)>,
}

impl Pairing {
    /// A problem for each map that the scenario names, or for `own_map` if it names one only.
    fn pair(&mut self, scenario: &File, own_map: Option<&File>) -> Vec<Problem> {
        if !self.seen.insert((scenario.identity(), own_map.map(File::identity))) {
            return Vec::new();
        }
        let Some(survey) = self.keep(Survey::read(scenario)) else { return Vec::new() };
        let mut problems: Vec<Problem> = Vec::new();
        let problem = |map, names| Problem {
            scenario: scenario.clone(),
            map,
            names,
            version: survey.version,
        };
        if survey.maps.is_empty() {
            problems.push(problem(scenario.clone(), Vec::new()));
        }
        for wanted in &survey.maps {
            let is_only = survey.maps.len() == 1;
            let map = match own_map {
                Some(map) if is_only => Ok(map.clone()),
                _ => self.finder.find(scenario, wanted, is_only, &mut self.inputs.warnings),
            };
            let Some(map) = self.keep(map) else { continue };
            let name = wanted.name.clone();
            match problems.iter_mut().find(|problem| problem.map.identity() == map.identity()) {
                Some(problem) => problem.names.push(name),
                None => problems.push(problem(map, vec![name])),
            }
        }
        problems
    }

    /// The problems of a map's own scenario, or else of all those beside it that name it.
    fn pair_beside(&mut self, map: &File) -> Vec<Problem> {
        let scenarios = survey::scenarios_of(map);
        if scenarios.is_empty() {
            self.inputs.errors.push(Error::Input(format!(
                "{map}: no scenario for this map is beside it or among the inputs; \
                 name one, or make one with `subgoal generate scenario`"
            )));
        }
        let mut problems: Vec<Problem> =
            scenarios.iter().flat_map(|scenario| self.pair(scenario, Some(map))).collect();
        problems
            .retain(|problem| problem.holds_its_map() || problem.map.identity() == map.identity());
        problems
    }

    /// Whether the map's scenarios were inputs too, so that their faults have been told.
    fn has_met_scenarios_of(&self, map: &File) -> bool {
        survey::scenarios_of(map).iter().any(|file| self.seen.contains(&(file.identity(), None)))
    }

    fn keep<V>(&mut self, result: Result<V, Error>) -> Option<V> {
        result.map_err(|error| self.inputs.errors.push(error)).ok()
    }
}
