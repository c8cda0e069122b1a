//! Where each entry stands on the maps of a track, or of one family of its maps.
//!
//! A scenario counts only if every entry that was timed at all was timed on it, so that no entry
//! gains by failing on the hard maps.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::caveats::mixes_loops;
use super::entrants::{Entrant, entrants, find};
use super::map_families::{FamilyRule, families};
use super::merge::Merged;
use super::scenario_results::{MapResults, ScenarioResults, by_map};
use super::standing::{Basis, Standing};
use super::units::{count, first_few};
use crate::results::Row;
use gppc::{Error, Result, Track, TrackName, on_track};

/// What the user chose for a report.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// The entries that speed-ups are over. A track takes the first that it has, or else its first.
    pub baselines: Vec<String>,
    /// The entries to plot against each other, across and up.
    pub scatter: Option<[String; 2]>,
    /// The user's own families of maps.
    pub families: Vec<FamilyRule>,
}

pub(super) struct TrackReport {
    pub(super) whole: Comparison,
    pub(super) families: Vec<Comparison>,
    /// The entries to plot against each other, across and up.
    pub(super) scatter: Option<[String; 2]>,
}

pub(super) struct Comparison {
    pub(super) track: String,
    pub(super) family: Option<String>,
    /// All maps, whether or not they count.
    pub(super) maps: Vec<Arc<MapResults>>,
    /// The number of maps that have a scenario that counts.
    pub(super) counted_maps: usize,
    /// The names of the scenarios that do not count.
    left_out: Vec<String>,
    pub(super) queries: usize,
    pub(super) mixes_loops: bool,
    /// The label of the entry that speed-ups are relative to.
    pub(super) baseline: String,
    /// Fastest first, then the entries that have no time.
    pub(super) standings: Vec<Standing>,
}

pub(super) fn tracks(merged: &Merged, choices: &Choices) -> Result<Vec<TrackReport>> {
    let entries = merged.entries();
    let by_track = merged.rows.chunk_by(|(_, a), (_, b)| a.track == b.track);
    let by_track = Vec::from_iter(by_track.map(|rows| (rows, entrants(&entries, rows))));
    let singles = choices.baselines.iter().map(std::slice::from_ref);
    for names in singles.chain(choices.scatter.as_ref().map(|pair| &pair[..])) {
        let lists = || by_track.iter().map(|(_, entrants)| entrants);
        if !lists().any(|entrants| names.iter().all(|name| find(entrants, name).is_some())) {
            let timed = lists().flatten().filter(|entrant| entrant.is_timed);
            return Err(Error::Input(format!(
                "no track has times of {}; the entries with times are: {}",
                names.join(" and "),
                Vec::from_iter(timed.map(|entrant| entrant.entry.as_str())).join(", ")
            )));
        }
    }
    let report = |(rows, entrants): &(&[(usize, Row)], Vec<Entrant>)| {
        Ok(TrackReport::new(&rows[0].1.track, by_map(&merged.folders, rows)?, entrants, choices))
    };
    let mut tracks = by_track.iter().map(report).collect::<Result<Vec<_>>>()?;
    tracks.sort_by_key(|track| track.whole.track != TrackName::DEFAULT.name());
    Ok(tracks)
}

impl TrackReport {
    fn new(
        track: &str,
        maps: Vec<Arc<MapResults>>,
        entrants: &[Entrant],
        choices: &Choices,
    ) -> Self {
        let chosen = choices.baselines.iter().find_map(|name| find(entrants, name));
        let baseline = chosen.or(entrants.iter().find(|entrant| entrant.is_timed));
        let rows = Vec::from_iter(maps.iter().map(|map| map.rows().collect()));
        let mut groups: BTreeMap<String, Vec<Arc<MapResults>>> = BTreeMap::new();
        for (family, map) in families(&rows, &choices.families).into_iter().zip(&maps) {
            groups.entry(family).or_default().push(Arc::clone(map));
        }
        let compare = |family, maps| Comparison::new(track, family, maps, entrants, baseline);
        let whole = compare(None, maps);
        let chosen = choices.scatter.as_ref().and_then(|names| {
            Some([&find(entrants, &names[0])?.entry, &find(entrants, &names[1])?.entry])
        });
        // The user's own entry is of most interest, and otherwise the fastest.
        let usual = baseline.and_then(|baseline| {
            let others = whole.standings.iter();
            let others =
                others.filter(|other| other.mean_us.is_some() && other.entry != baseline.entry);
            Some([&baseline.entry, &others.min_by_key(|other| !other.is_outside)?.entry])
        });
        TrackReport {
            scatter: chosen.or(usual).map(|pair| pair.map(String::clone)),
            families: groups.into_iter().map(|(name, part)| compare(Some(name), part)).collect(),
            whole,
        }
    }
}

impl Comparison {
    fn new(
        track: &str,
        family: Option<String>,
        maps: Vec<Arc<MapResults>>,
        entrants: &[Entrant],
        baseline: Option<&Entrant>,
    ) -> Comparison {
        let all = Vec::from_iter(maps.iter().flat_map(|map| &map.scenarios));
        let those = |test: fn(&ScenarioResults, &str) -> bool| {
            let passes = |entrant: &&Entrant| all.iter().any(|one| test(one, &entrant.entry));
            Vec::from_iter(entrants.iter().filter(passes))
        };
        let timed = those(ScenarioResults::has_timed);
        let counts = |scenario: &&ScenarioResults| {
            let is_timed = |entrant: &&Entrant| scenario.has_timed(&entrant.entry);
            scenario.queries > 0 && !timed.is_empty() && timed.iter().all(is_timed)
        };
        let counted = maps.iter().map(|map| Vec::from_iter(map.scenarios.iter().filter(counts)));
        let counted = Vec::from_iter(counted.filter(|scenarios| !scenarios.is_empty()));
        let mixes_loops = mixes_loops(maps.iter().flat_map(|map| map.rows()));
        let standing = |entrant: &Entrant| {
            let is_timed = timed.iter().any(|other| other.number == entrant.number);
            let counted = if is_timed { &counted[..] } else { &[] };
            let baseline = baseline.map_or("", |baseline| &baseline.entry);
            Standing::new(entrant, &Basis { all: &all, counted, baseline, mixes_loops })
        };
        let present = those(|scenario, entry| scenario.outcomes.contains_key(entry));
        let mut standings = Vec::from_iter(present.into_iter().map(standing));
        let time = |standing: &Standing| standing.mean_us.unwrap_or(f64::INFINITY);
        standings.sort_by(|a, b| time(a).total_cmp(&time(b)));
        let left_out = all.iter().filter(|scenario| !scenario.is_empty() && !counts(scenario));
        Comparison {
            track: track.to_owned(),
            family,
            counted_maps: counted.len(),
            left_out: left_out.map(|scenario| scenario.name.clone()).collect(),
            queries: counted.iter().flatten().map(|scenario| scenario.queries as usize).sum(),
            baseline: baseline.map_or(String::new(), |baseline| baseline.label.clone()),
            mixes_loops,
            standings,
            maps,
        }
    }

    /// All scenarios, whether or not they count.
    pub(super) fn scenarios(&self) -> impl Iterator<Item = &ScenarioResults> {
        self.maps.iter().flat_map(|map| &map.scenarios)
    }

    /// What is compared: "Classic track, 12 maps, 3,600 queries".
    pub(super) fn caption(&self) -> String {
        let part = |counted: usize, all: usize, one: &str, many: &str| match counted < all {
            true => format!("{counted} of {}", count(all, one, many)),
            false => count(all, one, many),
        };
        let (maps, scenarios) = (self.maps.len(), self.scenarios().count());
        let counted = scenarios - self.left_out.len();
        let mut parts = Vec::from_iter([self.title()].into_iter().chain(self.family.clone()));
        if maps == scenarios {
            parts.push(part(counted, maps, "map", "maps"));
        } else {
            parts.push(part(self.counted_maps, maps, "map", "maps"));
            parts.push(part(counted, scenarios, "scenario", "scenarios"));
        }
        parts.push(count(self.queries, "query", "queries"));
        parts.join(", ")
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
        (self.has_times() && !self.left_out.is_empty()).then(|| {
            format!(
                "the {} comparison leaves out {} with no query that every entry ran: {}",
                self.track,
                count(self.left_out.len(), "scenario", "scenarios"),
                first_few(&self.left_out)
            )
        })
    }
}
