//! A scenario paired with one of its maps.

use std::path::Path;

use super::files::File;
use gppc::formats::{MapFile, Scenario, Unusable};
use gppc::tracks::Files;
use gppc::{MapOptions, Result, Track, TrackName, on_track};

/// The queries of one scenario file on one map. Nothing is held in memory until it is read.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) scenario: File,
    pub(super) map: File,
    /// The ways in which the scenario spells this map.
    pub(super) names: Vec<String>,
    pub(super) version: &'static str,
}

impl Problem {
    /// Where the map is, which is in the scratch folder if it came from an archive. A
    /// scenario of the dynamic track is its own map.
    pub fn map_path(&self) -> &Path {
        &self.map.path
    }

    /// Where the scenario is. It may hold queries for other maps too.
    pub fn scenario_path(&self) -> &Path {
        &self.scenario.path
    }

    /// The map's file name, less its extension.
    pub fn map_name(&self) -> String {
        let stem = self.map.path.file_stem().unwrap_or_default().to_string_lossy();
        let bare = stem.strip_suffix(".map").filter(|_| self.holds_its_map());
        bare.unwrap_or(&stem).to_owned()
    }

    /// The scenario as the user would name it, such as `dao.zip/arena.map.scen`.
    #[doc(hidden)]
    pub fn scenario_label(&self) -> String {
        self.scenario.to_string()
    }

    /// The map as the user would name it, such as `dao.zip/arena.map`.
    pub(crate) fn map_label(&self) -> String {
        self.map.label.display().to_string()
    }

    /// The track that the map's kind or the scenario's version suggests.
    #[doc(hidden)]
    pub fn suggested_track(&self) -> TrackName {
        let has_version = |track| on_track!(track, T => T::SCENARIO_VERSION) == self.version;
        let by_version = TrackName::find(has_version).unwrap_or(TrackName::DEFAULT);
        TrackName::of_map(&self.map.path).unwrap_or(by_version)
    }

    pub(super) fn holds_its_map(&self) -> bool {
        self.map.path == self.scenario.path
    }

    /// Reads the map, adding anything that the user should know to `warnings`.
    #[doc(hidden)]
    pub fn read_map<T: Track>(
        &self,
        options: &MapOptions,
        warnings: &mut Vec<String>,
    ) -> Result<T::Map> {
        let mut own = Vec::new();
        let map =
            MapFile::read(&self.map.path).and_then(|file| T::parse_map(&file, options, &mut own));
        let (path, label) = (self.map.path.display().to_string(), self.map.to_string());
        warnings.extend(own.iter().map(|warning| warning.replace(&path, &label)));
        map.map_err(|error| self.map.relabel(error))
    }

    /// Reads the queries that are for this map.
    #[doc(hidden)]
    pub fn read_scenario<T: Track>(&self, map: &T::Map) -> Result<Scenario<T>> {
        self.read_queries(map, Unusable::Refuse)
    }

    pub(crate) fn read_queries<T: Track>(
        &self,
        map: &T::Map,
        unusable: Unusable,
    ) -> Result<Scenario<T>> {
        let is_wanted = |name: &str| self.names.iter().any(|own| own == name);
        Scenario::parse(&self.scenario.text()?, map, &is_wanted, unusable)
    }
}
