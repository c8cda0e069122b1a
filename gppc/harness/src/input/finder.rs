//! Finds the map that a scenario means: the first of its name that loads and whose size fits.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::collector::InputFiles;
use super::files::File;
use super::survey::{NamedMap, scenarios_of};
use crate::display::printable;
use gppc::formats::MapFile;
use gppc::{Error, Result};

/// How many folders above a scenario its map's path may start from.
const LEVELS_UP: usize = 3;
/// How deep a `maps` folder near a scenario is searched.
const LEVELS_DOWN: usize = 3;

/// Somewhere to look for a map. No file in it is preferred to another.
struct SearchArea {
    /// For the error if none is found: "looked in maps/".
    description: String,
    files: Rc<[File]>,
}

pub(super) struct MapFinder {
    /// The maps that are inputs themselves.
    given: Rc<[File]>,
    /// `--maps`, then the other inputs.
    stores: Vec<(String, Rc<[File]>)>,
    /// Whether the inputs are a map and a scenario, which then belong together.
    is_pair: bool,
    listings: HashMap<(PathBuf, usize), Rc<[File]>>,
}

impl MapFinder {
    pub(super) fn new(inputs: &[InputFiles], map_folders: &[InputFiles]) -> MapFinder {
        let given: Rc<[File]> = inputs.iter().filter_map(InputFiles::lone_map).cloned().collect();
        let store = |found: &InputFiles| (format!("under {}", found.input), found.maps[..].into());
        let mut stores: Vec<_> = map_folders.iter().map(store).collect();
        let among_inputs = inputs.iter().flat_map(|found| &found.maps).cloned().collect();
        stores.push(("among the inputs".to_owned(), among_inputs));
        let scenarios: usize = inputs.iter().map(|found| found.scenarios.len()).sum();
        let is_pair = inputs.len() == 2 && given.len() == 1 && scenarios == 1;
        MapFinder { given, stores, is_pair, listings: HashMap::new() }
    }

    /// `is_only` says that the scenario names no other map, so that a map of another name will do.
    pub(super) fn find(
        &mut self,
        scenario: &File,
        wanted: &NamedMap,
        is_only: bool,
        warnings: &mut Vec<String>,
    ) -> Result<File> {
        let name = printable(&wanted.name);
        let fail = |cause| Error::Format { path: scenario.label.clone(), line: wanted.line, cause };
        let places = self.places(scenario, wanted);
        let mut candidates: Vec<Vec<File>> = (places.iter())
            .map(|place| place.files.iter().filter(|f| wanted.is_name_of(f)).cloned().collect())
            .collect();
        let beside = self.list(&scenario.folder(), 1);
        let is_namesake = |map: &&File| {
            scenario.is_named_after(map) && map.has_main_map_ending() && !wanted.is_name_of(map)
        };
        let namesake = beside.iter().find(is_namesake).filter(|_| is_only);
        // A map that the user gave comes before one that the scenario names.
        if let Some(map) =
            self.stand_in(scenario, wanted, is_only).filter(|_| candidates[0].is_empty())
        {
            warnings.push(format!("{scenario}: uses {map}, which was given, in place of `{name}`"));
            return Ok(map.clone());
        }
        if is_only {
            candidates.extend(namesake.map(|map| vec![map.clone()]));
            candidates.extend(self.is_pair.then(|| self.given.to_vec()));
        }

        let (mut misfits, mut swapped): (Vec<(PathBuf, String)>, _) = (Vec::new(), None);
        let mut broken: Option<(File, Error)> = None;
        let has_choice = candidates
            .iter()
            .flatten()
            .filter(|map| wanted.is_name_of(map))
            .map(File::identity)
            .collect::<HashSet<_>>()
            .len()
            > 1;
        for (place, mut maps) in candidates.into_iter().enumerate() {
            // A map that the user gave is never passed over for a fault, nor for another name.
            maps.retain(|map| match (has_choice && place > 0).then(|| fault(map)).flatten() {
                Some(cause) => {
                    broken.get_or_insert((map.clone(), cause));
                    false
                }
                None => broken.is_none() || wanted.is_name_of(map),
            });
            maps.retain(|map| match (size(map), wanted.size) {
                (Some((width, height)), Some(size)) if (width, height) != size => {
                    if misfits.iter().all(|(known, _)| *known != map.identity()) {
                        let misfit = format!("{map} is {width}x{height}");
                        if (height, width) == size {
                            swapped.get_or_insert(format!("{misfit}, not {height}x{width}"));
                        }
                        misfits.push((map.identity(), misfit));
                    }
                    false
                }
                _ => true,
            });
            let Some(map) = choose(maps, scenario, wanted).map_err(fail)? else { continue };
            if let Some((_, cause)) = &broken {
                warnings.push(format!(
                    "{scenario}: uses {map}, as an earlier one does not load: {cause}"
                ));
            } else if let Some((_, misfit)) = misfits.first() {
                warnings.push(format!("{scenario}: uses {map}, whose size matches; {misfit}"));
            } else if !wanted.is_name_of(&map) {
                warnings.push(format!("{scenario}: uses {map}, as `{name}` was not found"));
            } else if let Some(other) = namesake {
                warnings.push(format!("{scenario}: uses {map}, which it names, and not {other}"));
            }
            return Ok(map);
        }

        // Its fault is told when it is read.
        if let Some((map, _)) = broken {
            return Ok(map);
        }
        Err(fail(match swapped {
            Some(misfit) => format!(
                "the scenario's width and height are swapped: {misfit}; a scenario gives the width first"
            ),
            None => not_found(wanted, &misfits, &places),
        }))
    }

    /// The map that the user gave in place of the one that the scenario names.
    fn stand_in(&self, scenario: &File, wanted: &NamedMap, is_only: bool) -> Option<&File> {
        self.given.iter().find(|map| {
            let has_no_other_use = || self.is_pair && scenarios_of(map).is_empty();
            wanted.is_form_of(map)
                || (is_only && (scenario.is_named_after(map) || has_no_other_use()))
        })
    }

    fn places(&mut self, scenario: &File, wanted: &NamedMap) -> Vec<SearchArea> {
        let mut places = vec![SearchArea { description: String::new(), files: self.given.clone() }];
        let mut add = |description, files| places.push(SearchArea { description, files });
        let folder = scenario.folder();
        add(format!("in {folder}"), self.list(&folder, 1));

        let above = folders_above(&folder);
        let path = wanted.path();
        if let Some(route) = Path::new(&path).parent().filter(|route| *route != Path::new("")) {
            let mut routes: Vec<File> = Vec::new();
            for base in above.iter().chain([&File::at(Path::new(""))]) {
                let route = base.join(route);
                if routes.iter().all(|known| known.path != route.path) {
                    routes.push(route);
                }
            }
            routes.iter().for_each(|route| add(format!("in {route}"), self.list(route, 1)));
        }
        for (description, files) in &self.stores {
            add(description.clone(), files.clone());
        }
        // Moving AI's `dao-scen` unpacks beside `dao-map`, and others keep a folder `maps`.
        let twin = folder.identity().file_name().unwrap_or_default().to_string_lossy().into_owned();
        let twin = above.get(1).map(|parent| parent.join(twin.replace("scen", "map")));
        for near in twin.into_iter().chain(above.iter().map(|base| base.join("maps"))) {
            if near.path.is_dir() && near.identity() != folder.identity() {
                add(format!("under {near}"), self.list(&near, LEVELS_DOWN));
            }
        }
        places
    }

    fn list(&mut self, folder: &File, depth: usize) -> Rc<[File]> {
        let walk = || folder.walk(depth, &mut |_, _| {}).into();
        self.listings.entry((folder.path.clone(), depth)).or_insert_with(walk).clone()
    }
}

/// Says which maps of the name had the wrong size, and where others were looked for.
fn not_found(wanted: &NamedMap, misfits: &[(PathBuf, String)], places: &[SearchArea]) -> String {
    let misfits = Vec::from_iter(misfits.iter().map(|(_, misfit)| misfit.as_str()));
    let fault = match wanted.size.filter(|_| !misfits.is_empty()) {
        Some((width, height)) => format!("must be {width}x{height}, but {}", misfits.join(", ")),
        None => "was not found".to_owned(),
    };
    let mut looked: Vec<&str> = places.iter().map(|place| &*place.description).collect();
    looked.retain(|description| !description.is_empty());
    let (name, looked) = (printable(&wanted.name), looked.join(", "));
    format!("the map `{name}` {fault}; looked {looked}; give the map's folder with --maps DIR")
}

/// The folder and those above it, but none above the top of an archive.
fn folders_above(folder: &File) -> Vec<File> {
    let parent = |folder: &File| match folder.path.file_name() {
        Some(_) if folder.path != folder.label && folder.label.is_file() => None,
        Some(_) => Some(folder.folder()),
        None if folder.path == Path::new("/") => None,
        None => Some(folder.join("..")),
    };
    std::iter::successors(Some(folder.clone()), parent).take(LEVELS_UP + 1).collect()
}

/// A mesh has no size, and a broken header is reported when the map is read.
fn size(map: &File) -> Option<(usize, usize)> {
    MapFile::read(&map.path).ok()?.size().ok()
}

/// Why a grid does not load.
fn fault(map: &File) -> Option<Error> {
    let load = |file: MapFile| if file.mesh().is_some() { Ok(()) } else { file.check() };
    MapFile::read(&map.path).and_then(load).err().map(|error| map.relabel(error))
}

/// The map whose path is most like the one named, or else like the scenario's.
fn choose(mut maps: Vec<File>, scenario: &File, wanted: &NamedMap) -> Result<Option<File>, String> {
    let shared_end = |a: &Path, b: &Path| {
        a.components().rev().zip(b.components().rev()).take_while(|(a, b)| a == b).count()
    };
    let likeness = |map: &File| {
        let like_scenario = shared_end(&map.folder().label, &scenario.folder().label);
        (shared_end(&map.label, Path::new(&wanted.path())), like_scenario)
    };
    let best = maps.iter().map(likeness).max();
    maps.retain(|map| Some(likeness(map)) == best);
    let Some((map, others)) = maps.split_first() else { return Ok(None) };
    match others.iter().find(|other| fs::read(&other.path).ok() != fs::read(&map.path).ok()) {
        Some(other) => Err(format!(
            "the map could be {map} or {other}, which differ; add the right one to the inputs"
        )),
        None => Ok(Some(map.clone())),
    }
}
