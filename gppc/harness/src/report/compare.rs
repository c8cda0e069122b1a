//! Where each entry stands on the scenarios of a track, or of one family of its maps.
//!
//! A scenario counts only if every entry that was timed at all was timed on it, so that no entry
//! gains by failing on the hard maps.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::caveats::mixes_loops;
use super::map_families::families;
use super::merge::Merged;
use super::scenario_results::{ScenarioResults, by_scenario};
use super::standing::Standing;
use super::units::count;
use crate::results::Row;
use gppc::{Result, Track, TrackName, on_track};

pub(super) struct TrackReport {
    pub(super) whole: Comparison,
    /// Empty if all maps are of one family.
    pub(super) families: Vec<Comparison>,
}

pub(super) struct Comparison {
    pub(super) track: String,
    pub(super) family: Option<String>,
    /// All scenarios, whether or not they count.
    pub(super) scenarios: Vec<Arc<ScenarioResults>>,
    /// The names of the scenarios that do not count.
    left_out: Vec<String>,
    pub(super) queries: usize,
    pub(super) mixes_loops: bool,
    /// The label of the entry that speed-ups are relative to: the first that the user named.
    pub(super) baseline: String,
    /// Fastest first, then the entries that have no time.
    pub(super) standings: Vec<Standing>,
}

pub(super) fn tracks(merged: &Merged) -> Result<Vec<TrackReport>> {
    let entries = merged.entries();
    let by_track = merged.rows.chunk_by(|(_, a), (_, b)| a.track == b.track);
    let report = |rows: &[(usize, Row)]| {
        let (track, scenarios) = (&rows[0].1.track, by_scenario(&merged.folders, rows)?);
        let maps: Vec<&str> = scenarios.iter().map(|scenario| scenario.map.as_str()).collect();
        let mut groups: BTreeMap<String, Vec<Arc<ScenarioResults>>> = BTreeMap::new();
        for (family, scenario) in families(&maps).into_iter().zip(&scenarios) {
            groups.entry(family).or_default().push(Arc::clone(scenario));
        }
        if groups.len() == 1 {
            groups.clear();
        }
        let compare = |family, scenarios| Comparison::new(track, family, scenarios, &entries);
        Ok(TrackReport {
            families: groups.into_iter().map(|(name, part)| compare(Some(name), part)).collect(),
            whole: compare(None, scenarios),
        })
    };
    let mut tracks = by_track.map(report).collect::<Result<Vec<_>>>()?;
    tracks.sort_by_key(|track| track.whole.track != TrackName::DEFAULT.name());
    Ok(tracks)
}

impl Comparison {
    fn new(
        track: &str,
        family: Option<String>,
        scenarios: Vec<Arc<ScenarioResults>>,
        entries: &[&str],
    ) -> Comparison {
        let those = |test: fn(&ScenarioResults, &str) -> bool| -> Vec<&str> {
            let passes = |entry: &&str| scenarios.iter().any(|scenario| test(scenario, entry));
            entries.iter().copied().filter(passes).collect()
        };
        let present = those(|scenario, entry| scenario.outcomes.contains_key(entry));
        let timed = those(ScenarioResults::has_timed);
        let baseline = timed.first().copied().unwrap_or_default();
        let (shared, left_out): (Vec<&ScenarioResults>, Vec<&ScenarioResults>) =
            scenarios.iter().map(Arc::as_ref).filter(|p| !p.is_empty()).partition(|scenario| {
                !timed.is_empty() && timed.iter().all(|entry| scenario.mean_us(entry).is_some())
            });
        let mixes_loops = mixes_loops(scenarios.iter().flat_map(|scenario| scenario.rows()));
        let standing = |entry: &&str| {
            let counted = if timed.contains(entry) { &shared[..] } else { &[] };
            Standing::new(entry, label(entry, &present), &scenarios, counted, baseline, mixes_loops)
        };
        let mut standings: Vec<Standing> = present.iter().map(standing).collect();
        let time = |standing: &Standing| standing.mean_us.unwrap_or(f64::INFINITY);
        standings.sort_by(|a, b| time(a).total_cmp(&time(b)));
        Comparison {
            track: track.to_owned(),
            family,
            left_out: left_out.iter().map(|scenario| scenario.name.clone()).collect(),
            queries: shared.iter().map(|scenario| scenario.outcomes[baseline].1.micros.len()).sum(),
            baseline: label(baseline, &present),
            mixes_loops,
            standings,
            scenarios,
        }
    }

    /// What is compared: "Classic track, 12 maps, 3,600 queries".
    pub(super) fn caption(&self) -> String {
        let maps: BTreeSet<&str> = self.scenarios.iter().map(|p| p.map.as_str()).collect();
        let (all, counted) = (self.scenarios.len(), self.scenarios.len() - self.left_out.len());
        let noun = if maps.len() == all { ["map", "maps"] } else { ["scenario", "scenarios"] };
        let part = if counted < all { format!("{counted} of ") } else { String::new() };
        let family = self.family.as_ref().map_or(String::new(), |family| format!("{family}, "));
        let (all, queries) =
            (count(all, noun[0], noun[1]), count(self.queries, "query", "queries"));
        format!("{}, {family}{part}{all}, {queries}", self.title())
    }

    /// "Classic track".
    pub(super) fn title(&self) -> String {
        let known = TrackName::named(&self.track);
        format!("{} track", known.map_or(&*self.track, |track| on_track!(track, T => T::TITLE)))
    }

    pub(super) fn has_times(&self) -> bool {
        !self.baseline.is_empty()
    }

    /// Says which scenarios do not count, if any.
    pub(super) fn omission(&self) -> Option<String> {
        const NAMED: usize = 6;
        let names = self.left_out[..self.left_out.len().min(NAMED)].join(", ");
        let more = if self.left_out.len() > NAMED { ", …" } else { "" };
        let scenarios = count(self.left_out.len(), "scenario", "scenarios");
        (self.has_times() && !self.left_out.is_empty()).then(|| {
            format!(
                "the {} comparison leaves out {scenarios} with no query that every entry ran: \
                 {names}{more}",
                self.track
            )
        })
    }
}

/// An outside entry goes by the name of its file, or of the folder of its start-kit, if that is unique.
fn label(entry: &str, all: &[&str]) -> String {
    fn short(entry: &str) -> &str {
        let Some(path) = entry.strip_prefix("exec:") else { return entry };
        let mut parts = path.rsplit(['/', '\\']);
        parts
            .find(|part| !matches!(*part, "run" | "libGPPCentry.so" | "lib" | "." | ".." | ""))
            .unwrap_or(entry)
    }
    let is_unique = all.iter().all(|&other| other == entry || short(other) != short(entry));
    if is_unique { short(entry) } else { entry }.to_owned()
}
