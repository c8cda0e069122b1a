//! Two result folders, query by query: did a change help?
//!
//! The passes of a run show how far its times scatter, but not how far the machine drifts between
//! runs. So a change in time counts only if its whole interval is past an allowance for that drift.
//! Where each side holds several runs, the interval comes from those and needs no allowance.

mod figures;
mod pairing;
mod sums;

use std::collections::BTreeMap;
use std::path::Path;

use rayon::prelude::*;
use serde::Serialize;

use crate::display::printable;
use crate::report::merge::{Merged, unequal_conditions};
use crate::report::units::{count, first_few};
use crate::report::{advice, map_names};
use crate::results::{Folder, Row, Status};
pub use figures::{Change, Figures};
use gppc::{Error, Result};
use pairing::{EntryPair, Runs};
use sums::PairedSums;

/// The drift between two runs that is allowed for unless the user says otherwise, in percent.
pub const USUAL_DRIFT: f64 = 10.0;

/// What changed between two sets of results.
pub struct Changes {
    /// One for each entry that both sides have.
    pub entries: Vec<EntryChange>,
    /// What limits the comparison.
    pub warnings: Vec<String>,
}

/// What changed for one entry.
#[derive(Serialize)]
pub struct EntryChange {
    /// The track's name.
    pub track: String,
    /// The entry's name in the old results.
    pub old_entry: String,
    /// Its name in the new ones.
    pub new_entry: String,
    /// What became of its time.
    pub verdict: Verdict,
    /// How far from zero the interval of the time must be for a change to count, in percent.
    pub drift_percent: f64,
    /// An unchanged built-in entry whose time moved by that much, if that set the allowance.
    pub drift_shown_by: Option<String>,
    /// Whether the intervals come from several runs of each side, and not from passes.
    pub has_several_runs: bool,
    /// The scenarios on which it is wrong, or fails and did not before.
    pub failures: Vec<String>,
    /// Over all maps, unless no query has a time on both sides.
    pub overall: Option<Figures>,
    /// By the map's name.
    pub maps: BTreeMap<String, Figures>,
    /// Whether both sides are known to have run the same code.
    #[serde(skip)]
    is_unchanged: bool,
}

/// What became of an entry's time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// It gained by more than the noise.
    Faster,
    /// It lost by more than the noise.
    Slower,
    /// Any change is within the noise.
    WithinNoise,
    /// The noise is not known, as a side was timed once or not at all.
    Unknown,
    /// It has [`EntryChange::failures`], so its time is beside the point.
    Failed,
}

impl Changes {
    /// Each path is a result folder, or holds shards or runs. `pairs` are the old and new names of
    /// entries; if there are none, entries are paired by name. `drift` is in percent.
    pub fn read(paths: [&Path; 2], pairs: &[[String; 2]], drift: Option<f64>) -> Result<Changes> {
        let [old, new] = paths.map(read_side);
        let sides = [old?, new?];
        let mut warnings = [&sides[0].warnings[..], &sides[1].warnings].concat();
        let pairs = pairing::pair(&sides, pairs, &mut warnings)?;
        let entries = pairs.iter().map(|pair| EntryChange::new(pair, &mut warnings));
        let mut entries = entries.collect::<Result<Vec<_>>>()?;
        if entries.iter().all(|entry| entry.overall.is_none() && entry.failures.is_empty()) {
            let [old, new] = paths.map(Path::display);
            return Err(Error::Input(format!(
                "{old} and {new} have no query that an entry timed in both; run the same inputs"
            )));
        }
        let controls = entries.iter().filter(|entry| entry.is_unchanged);
        let controls = Vec::from_iter(controls.filter_map(EntryChange::as_control));
        entries.iter_mut().for_each(|entry| entry.judge(drift, &controls));

        let folders = sides.iter().flat_map(|side| &side.folders);
        warnings.extend(unequal_conditions(&Vec::from_iter(folders.map(Folder::manifest))));
        let mut rows = Vec::from_iter(pairs.iter().flat_map(EntryPair::rows));
        rows.sort_by_key(|row| &row.track);
        warnings.extend(advice(rows));
        Ok(Changes { entries, warnings: warnings.iter().map(|text| printable(text)).collect() })
    }
}

fn read_side(path: &Path) -> Result<Merged> {
    let mut side = Merged::with_repeats(&[path.to_owned()])?;
    match crate::report::builds::keep_apart(&side.folders, &mut side.rows).first() {
        Some(builds) => Err(Error::Input(format!("each side must be of one build, but {builds}"))),
        None => Ok(side),
    }
}

/// An entry that did not change, so that the change in its time is the machine's.
struct Control {
    track: String,
    entry: String,
    drift_percent: f64,
}

impl EntryChange {
    fn new(pair: &EntryPair, warnings: &mut Vec<String>) -> Result<EntryChange> {
        let newest =
            pair.scenarios.iter().map(|[old, new]| new.first().unwrap_or_else(|| &old[0]).1);
        let names = map_names(&Vec::from_iter(newest));
        let (mut failures, mut timed) = (Vec::new(), Vec::new());
        let mut caveats: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for (sides, map) in pair.scenarios.iter().zip(names) {
            let [old, new] = sides.each_ref().map(worst);
            match (caveat(old, new), new) {
                (Some(caveat), _) => caveats.entry(caveat).or_default().push(map.clone()),
                (None, Some(new)) if new.status != Status::Ok => failures.push(failure(new, &map)),
                _ => {}
            }
            let is_timed =
                |runs: &Runs| !runs.is_empty() && runs.iter().all(|run| run.1.is_timed());
            if sides.iter().all(is_timed) {
                timed.push((map, sides));
            }
        }
        warnings.extend(caveats.into_iter().map(|(caveat, maps)| {
            let scenarios = count(maps.len(), "scenario", "scenarios");
            format!("{} {caveat} {scenarios}: {}", pair.names[1], first_few(&maps))
        }));
        let sums = timed.par_iter().map(|(_, sides)| PairedSums::of(sides));
        let mut by_map: BTreeMap<String, Vec<PairedSums>> = BTreeMap::new();
        for ((map, _), sums) in timed.iter().zip(sums.collect::<Result<Vec<_>>>()?) {
            if sums.queries > 0 {
                by_map.entry(map.clone()).or_default().push(sums);
            }
        }
        let pooled = by_map.into_iter().map(|(map, sums)| (map, PairedSums::pooled(&sums)));
        let (names, pooled): (Vec<String>, Vec<PairedSums>) = pooled.unzip();
        let build = pair.rows().next().map_or("", |row| &row.build);
        Ok(EntryChange {
            track: pair.track.to_owned(),
            old_entry: pair.names[0].to_owned(),
            new_entry: pair.names[1].to_owned(),
            verdict: Verdict::Unknown,
            drift_percent: 0.0,
            drift_shown_by: None,
            has_several_runs: timed.iter().flat_map(|(_, sides)| *sides).all(|runs| runs.len() > 1),
            failures,
            overall: Figures::of(&pooled),
            maps: names.into_iter().zip(pooled.chunks(1).filter_map(Figures::of)).collect(),
            // A script may stay the same though the program behind it changes.
            is_unchanged: pair.names[0] == pair.names[1]
                && !build.is_empty()
                && pair.rows().all(|row| !row.is_outside() && row.build == build),
        })
    }

    fn as_control(&self) -> Option<Control> {
        let Change { old, new, .. } = self.overall.as_ref()?.time_us;
        let drift_percent = ((new / old).max(old / new) - 1.0) * 100.0;
        let (track, entry) = (self.track.clone(), self.new_entry.clone());
        drift_percent.is_finite().then_some(Control { track, entry, drift_percent })
    }

    fn judge(&mut self, drift: Option<f64>, controls: &[Control]) {
        self.drift_percent = drift.unwrap_or(if self.has_several_runs { 0.0 } else { USUAL_DRIFT });
        for control in controls.iter().filter(|_| drift.is_none()) {
            let is_other = control.track == self.track && control.entry != self.new_entry;
            if is_other && control.drift_percent > self.drift_percent {
                self.drift_percent = control.drift_percent;
                self.drift_shown_by = Some(control.entry.clone());
            }
        }
        let factor = |percent: f64| 1.0 + percent / 100.0;
        self.verdict = match self.overall.as_ref().and_then(|all| all.time_interval_percent) {
            _ if !self.failures.is_empty() => Verdict::Failed,
            None => Verdict::Unknown,
            Some([low, _]) if low > self.drift_percent => Verdict::Slower,
            Some([_, high]) if factor(high) * factor(self.drift_percent) < 1.0 => Verdict::Faster,
            Some(_) => Verdict::WithinNoise,
        };
    }

    /// Whether it lost more than this percentage, and more than the noise.
    pub fn is_slower_than(&self, percent: f64) -> bool {
        let loss = self.overall.as_ref().and_then(|all| all.time_us.percent);
        self.verdict == Verdict::Slower && loss > Some(percent)
    }
}

/// Of the runs of one scenario, a wrong one, or else a failed one, or else any.
fn worst<'a>(runs: &Runs<'a>) -> Option<&'a Row> {
    let rows = runs.iter().map(|&(_, row)| row);
    rows.max_by_key(|row| (row.status == Status::Wrong, row.status != Status::Ok))
}

/// What is amiss with a scenario, unless all is well or the entry has a failure to answer for.
fn caveat(old: Option<&Row>, new: Option<&Row>) -> Option<&'static str> {
    let Some(new) = new else { return Some("has only old results, which are left out, on") };
    match (old, new.status) {
        (None, Status::Ok) => Some("has only new results, which are left out, on"),
        (None, _) | (_, Status::Wrong) => None,
        (Some(old), Status::Ok) if old.status == Status::Wrong => {
            Some("had wrong answers before on")
        }
        (Some(old), _) if old.is_timed() => None,
        (_, Status::Ok) => Some("failed before, so that there is no old time, on"),
        _ => Some("fails on both sides on"),
    }
}

fn failure(row: &Row, map: &str) -> String {
    let cause = if row.message.is_empty() { "" } else { ": " };
    printable(&format!("{} on {map}{cause}{}", row.status, row.message))
}
