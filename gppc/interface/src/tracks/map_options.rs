//! How to read a map, and the vehicle that drives on it.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::lattice::Footprint;

/// How to read a map.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct MapOptions {
    /// Characters that are passable besides `.`, `G` and `S`. In a table, the numbers that are
    /// free, with commas between them.
    pub passable: String,
    /// Whether the unknown cells of a ROS map, and transparent pixels, are free.
    pub unknown_is_free: bool,
    /// Whether the grey that ROS saves for unknown cells is blocked, even where the map's
    /// thresholds make it free. `unknown_is_free` overrides it.
    pub unknown_is_blocked: bool,
    /// Meshes: whether to [join](crate::anyangle::Mesh::joined) polygons that meet at equal points.
    pub join: bool,
    /// Lattices: an SBPL primitive file, a Nav2 lattice, or the name of a built-in set.
    pub mprim: Option<PathBuf>,
    /// Lattices: the robot's radius in cells.
    pub radius: Option<f64>,
    /// Lattices: the cost of turning on the spot.
    pub turn_cost: Option<f64>,
    /// Lattices: the robot's shape in metres, in place of `radius`.
    pub footprint: Option<Footprint>,
    /// Lattices: lets the robot drive each primitive backwards, at this many times its cost.
    pub reverse: Option<f64>,
    /// Lattices: SBPL's nominal speed in metres a second, and its seconds to turn 45° on the spot.
    /// Costs are then SBPL's, in seconds.
    pub speeds: Option<[f64; 2]>,
    /// How warnings and errors name these options.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) terms: Terms,
}

/// The words in which a user gives options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Terms {
    /// The command line's flags.
    #[default]
    Flags,
    /// The fields of [`MapOptions`].
    Rust,
    /// The Python package's keywords.
    Python,
}

/// What an option is called in each of the [`Terms`], in their order.
#[derive(Clone, Copy)]
pub(crate) struct Setting([&'static str; 3]);

impl Setting {
    pub(crate) const PASSABLE: Setting = Setting(["--passable", "passable", "passable"]);
    pub(crate) const UNKNOWN_FREE: Setting =
        Setting(["--unknown free", "unknown_is_free", "unknown_is_free=True"]);
    pub(crate) const UNKNOWN_BLOCKED: Setting =
        Setting(["--unknown blocked", "unknown_is_blocked", "unknown_is_free=False"]);
    pub(crate) const JOIN: Setting = Setting(["--join", "join", "join=True"]);
    pub(crate) const MPRIM: Setting = Setting(["--mprim", "mprim", "primitives"]);
    pub(crate) const RADIUS: Setting = Setting(["--radius", "radius", "radius"]);
    pub(crate) const TURN_COST: Setting = Setting(["--turn-cost", "turn_cost", "turn_cost"]);
    pub(crate) const FOOTPRINT: Setting = Setting(["--footprint", "footprint", "footprint"]);
    pub(crate) const SPEEDS: Setting = Setting(["--speeds", "speeds", "speeds"]);
}

impl MapOptions {
    /// The defaults, with messages that name the Python package's keywords.
    #[doc(hidden)]
    pub fn in_python() -> MapOptions {
        MapOptions { terms: Terms::Python, ..MapOptions::default() }
    }

    /// An option as the user would name it.
    pub(crate) fn name(&self, Setting([flag, field, keyword]): Setting) -> String {
        match self.terms {
            Terms::Flags => flag.to_owned(),
            Terms::Rust => format!("`MapOptions::{field}`"),
            Terms::Python => format!("`{keyword}`"),
        }
    }

    /// The option `passable` with this value, as the user would give it.
    pub(crate) fn passable_as(&self, value: impl Display) -> String {
        match (self.terms, value.to_string()) {
            (Terms::Flags, value) if value.starts_with('-') => format!("--passable={value}"),
            (Terms::Flags, value) => format!("--passable {value}"),
            (Terms::Rust, value) => format!("`MapOptions::passable = {value:?}`"),
            (Terms::Python, value) => format!("`passable={value:?}`"),
        }
    }

    /// The same options, for a program and not for the command line.
    pub(crate) fn for_library(&self) -> MapOptions {
        let terms = if self.terms == Terms::Flags { Terms::Rust } else { self.terms };
        MapOptions { terms, ..self.clone() }
    }

    /// The command line's arguments that give these options.
    #[doc(hidden)]
    pub fn flags(&self) -> Vec<String> {
        let number = |value: Option<f64>| value.map(|value| value.to_string());
        let footprint = |footprint: &Footprint| match footprint {
            Footprint::Disc(radius) => radius.to_string(),
            Footprint::Polygon(corners) => format!("{corners:?}").replace(' ', ""),
        };
        let blocked = self.unknown_is_blocked.then_some("blocked");
        let all = [
            ("passable", Some(self.passable.clone()).filter(|passable| !passable.is_empty())),
            ("unknown", self.unknown_is_free.then_some("free").or(blocked).map(str::to_owned)),
            ("mprim", self.mprim.as_ref().map(|file| file.display().to_string())),
            ("footprint", self.footprint.as_ref().map(footprint)),
            ("radius", number(self.radius)),
            ("reverse", number(self.reverse)),
            ("turn-cost", number(self.turn_cost)),
            ("speeds", self.speeds.map(|[speed, turn]| format!("{speed},{turn}"))),
        ];
        let given =
            all.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
        given.chain(self.join.then(|| "--join".to_owned())).collect()
    }

    /// Tells of each option for reading that is set, but is not among those that the map `uses`.
    pub(crate) fn warn_of_unused(&self, map: &Path, uses: &[Setting], warnings: &mut Vec<String>) {
        for (setting, is_set, lack) in [
            (Setting::PASSABLE, !self.passable.is_empty(), "characters"),
            (Setting::UNKNOWN_FREE, self.unknown_is_free, "such cells"),
            (Setting::JOIN, self.join, "polygons"),
        ] {
            if is_set && uses.iter().all(|used| used.0 != setting.0) {
                let (map, name) = (map.display(), self.name(setting));
                warnings.push(format!("{map}: {name} has no effect, as the map has no {lack}"));
            }
        }
    }
}
