//! What an entry pays for its speed: the measures that query time is plotted against.

use super::frontier::undominated;
use super::standing::Standing;
use super::units;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Resource {
    Index,
    Memory,
    Preprocessing,
    Quality,
    AddedMemory,
}

impl Resource {
    pub(super) const ALL: [Resource; 5] = [
        Resource::Index,
        Resource::Memory,
        Resource::Preprocessing,
        Resource::Quality,
        Resource::AddedMemory,
    ];

    /// One word, for file names and tables.
    pub(super) fn word(self) -> &'static str {
        match self {
            Resource::Index => "index",
            Resource::Memory => "memory",
            Resource::Preprocessing => "preprocessing",
            Resource::Quality => "quality",
            Resource::AddedMemory => "added",
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Resource::Index => "index size",
            Resource::Memory => "peak memory",
            Resource::Preprocessing => "preprocessing time",
            Resource::Quality => "path quality",
            Resource::AddedMemory => "added memory",
        }
    }

    pub(super) fn axis_title(self) -> &'static str {
        match self {
            Resource::Index => "Mean index size per map",
            Resource::Memory => "Mean peak memory per map",
            Resource::Preprocessing => "Mean preprocessing time per map",
            Resource::Quality => "Mean excess over the shortest length",
            Resource::AddedMemory => "Mean memory added by loading and searching",
        }
    }

    /// The cost, or zero where it is only a file's header or the time to write one.
    pub(super) fn of(self, standing: &Standing) -> Option<f64> {
        let (value, negligible) = match self {
            Resource::Index => (standing.index_bytes?, 1e3),
            Resource::Memory => (standing.peak_rss_bytes?, 0.0),
            Resource::AddedMemory => (standing.added_rss_bytes?, 0.0),
            Resource::Preprocessing if Resource::Index.of(standing) == Some(0.0) => {
                return Some(0.0);
            }
            Resource::Preprocessing => (standing.preprocess_s?, 0.0),
            Resource::Quality if !standing.has_longer_paths() => {
                return standing.mean_ratio.map(|_| 0.0);
            }
            // The least excess that still gets a place apart from the optimal entries.
            Resource::Quality => ((standing.mean_ratio? - 1.0).max(1e-7), 0.0),
        };
        Some(if value < negligible { 0.0 } else { value })
    }

    /// What a cost of zero is called.
    pub(super) fn zero(self) -> &'static str {
        if self == Resource::Quality { "optimal" } else { "none" }
    }

    pub(super) fn formatter(self) -> fn(f64) -> String {
        match self {
            Resource::Index | Resource::Memory | Resource::AddedMemory => units::bytes,
            Resource::Preprocessing => units::seconds,
            Resource::Quality => units::percent,
        }
    }

    /// Which entries are undominated in query time and this cost. An entry with wrong answers
    /// never is, and one with longer paths cannot dominate an optimal one.
    pub(super) fn frontier(self, standings: &[Standing]) -> Vec<bool> {
        let point = |standing: &Standing| {
            let cost = self.of(standing).filter(|_| !standing.is_wrong).unwrap_or(f64::NAN);
            [standing.mean_us.unwrap_or(f64::NAN), cost, f64::from(!standing.is_optimal())]
        };
        undominated(&standings.iter().map(point).collect::<Vec<_>>())
    }
}
