//! Where each entry stands on the scenarios of a track, or of one family of its maps.
//!
//! A scenario counts only if every entry that was timed at all was timed on it, so that no entry
//! gains by failing on the hard maps.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::family::families;
use super::merge::{Merged, is_timed, problem_of};
use super::tally::{Tally, tally_shared};
use super::units::count;
use crate::Result;
use crate::results::{Folder, Row, Status};

pub(super) struct TrackReport {
    pub(super) whole: Comparison,
    /// Empty if all maps are of one family.
    pub(super) families: Vec<Comparison>,
}

/// One scenario on one map.
pub(super) struct Problem {
    pub(super) name: String,
    pub(super) map: String,
    /// By entry: its row, and its tally over the queries shared with the other timed rows.
    pub(super) outcomes: BTreeMap<String, (Row, Tally)>,
}

pub(super) struct Comparison {
    pub(super) track: String,
    pub(super) family: Option<String>,
    /// All scenarios, whether or not they count.
    pub(super) problems: Vec<Arc<Problem>>,
    /// The names of the scenarios that do not count.
    left_out: Vec<String>,
    pub(super) queries: usize,
    /// The label of the entry that speed-ups are relative to: the first that the user named.
    pub(super) baseline: String,
    /// Fastest first, then the entries that have no time.
    pub(super) standings: Vec<Standing>,
}

/// An entry's figures. Times are over queries, and costs are means over scenarios.
pub(super) struct Standing {
    pub(super) entry: String,
    pub(super) label: String,
    /// "ok", or how often it failed in each way.
    pub(super) status: String,
    pub(super) is_wrong: bool,
    pub(super) mean_us: Option<f64>,
    pub(super) median_us: Option<f64>,
    pub(super) p99_us: Option<f64>,
    pub(super) max_us: Option<f64>,
    pub(super) first_steps_us: Option<f64>,
    /// The geometric mean over scenarios of the baseline's mean time over this entry's.
    pub(super) speed_up: Option<f64>,
    pub(super) index_bytes: Option<f64>,
    pub(super) peak_rss_bytes: Option<f64>,
    pub(super) preprocess_s: Option<f64>,
    pub(super) optimal_share: Option<f64>,
    pub(super) mean_ratio: Option<f64>,
    pub(super) max_ratio: Option<f64>,
    /// Pairs of a mean path length and a mean time.
    pub(super) by_length: Vec<(f64, f64)>,
}

pub(super) fn tracks(merged: &Merged) -> Result<Vec<TrackReport>> {
    let entries = merged.entries();
    let by_track = merged.rows.chunk_by(|(_, a), (_, b)| a.track == b.track);
    let report = |rows: &[(usize, Row)]| {
        let (track, problems) = (&rows[0].1.track, problems(&merged.folders, rows)?);
        let maps: Vec<&str> = problems.iter().map(|problem| problem.map.as_str()).collect();
        let mut groups: BTreeMap<String, Vec<Arc<Problem>>> = BTreeMap::new();
        for (family, problem) in families(&maps).into_iter().zip(&problems) {
            groups.entry(family).or_default().push(Arc::clone(problem));
        }
        if groups.len() == 1 {
            groups.clear();
        }
        let compare = |family, problems| Comparison::new(track, family, problems, &entries);
        Ok(TrackReport {
            families: groups.into_iter().map(|(name, part)| compare(Some(name), part)).collect(),
            whole: compare(None, problems),
        })
    };
    let mut tracks = by_track.map(report).collect::<Result<Vec<_>>>()?;
    tracks.sort_by_key(|track| track.whole.track != <crate::Classic as crate::Track>::NAME);
    Ok(tracks)
}

fn problems(folders: &[Folder], rows: &[(usize, Row)]) -> Result<Vec<Arc<Problem>>> {
    let mut groups: BTreeMap<[&str; 2], Vec<(&Folder, &Row)>> = BTreeMap::new();
    for (folder, row) in rows {
        groups.entry(problem_of(row)).or_default().push((&folders[*folder], row));
    }
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    groups.values().for_each(|rows| *uses.entry(&rows[0].1.map).or_default() += 1);
    let problem = |(_, mut rows): (_, Vec<(&Folder, &Row)>)| {
        let Row { map, scenario, .. } = rows[0].1;
        let name = if uses[map.as_str()] > 1 { format!("{map} ({scenario})") } else { map.clone() };
        // Of an entry's rows for copies of one scenario, the last stays: let that be a failure.
        rows.sort_by_key(|(_, row)| row.status != Status::Ok);
        let tallies = rows.iter().zip(tally_shared(&rows)?);
        let outcomes = tallies.map(|(&(_, row), tally)| (row.entry.clone(), (row.clone(), tally)));
        Ok(Arc::new(Problem { name, map: map.clone(), outcomes: outcomes.collect() }))
    };
    let mut problems = groups.into_par_iter().map(problem).collect::<Result<Vec<_>>>()?;
    problems.sort_by_cached_key(|problem| problem.name.to_lowercase());
    Ok(problems)
}

impl Problem {
    fn mean_us(&self, entry: &str) -> Option<f64> {
        self.outcomes.get(entry)?.1.mean_us()
    }

    fn has_timed(&self, entry: &str) -> bool {
        self.outcomes.get(entry).is_some_and(|(row, _)| is_timed(row))
    }

    /// Whether it has no queries, so that nothing is lost by leaving it out.
    fn is_empty(&self) -> bool {
        self.outcomes.values().all(|(row, _)| row.queries == 0 && row.status == Status::Ok)
    }
}

impl Comparison {
    fn new(
        track: &str,
        family: Option<String>,
        problems: Vec<Arc<Problem>>,
        entries: &[&str],
    ) -> Comparison {
        let those = |test: fn(&Problem, &str) -> bool| -> Vec<&str> {
            let passes = |entry: &&str| problems.iter().any(|problem| test(problem, entry));
            entries.iter().copied().filter(passes).collect()
        };
        let present = those(|problem, entry| problem.outcomes.contains_key(entry));
        let timed = those(Problem::has_timed);
        let baseline = timed.first().copied().unwrap_or_default();
        let (shared, left_out): (Vec<&Problem>, Vec<&Problem>) =
            problems.iter().map(Arc::as_ref).filter(|p| !p.is_empty()).partition(|problem| {
                !timed.is_empty() && timed.iter().all(|entry| problem.mean_us(entry).is_some())
            });
        let standing = |entry: &&str| {
            let counted = if timed.contains(entry) { &shared[..] } else { &[] };
            Standing::new(entry, label(entry, &present), &problems, counted, baseline)
        };
        let mut standings: Vec<Standing> = present.iter().map(standing).collect();
        let time = |standing: &Standing| standing.mean_us.unwrap_or(f64::INFINITY);
        standings.sort_by(|a, b| time(a).total_cmp(&time(b)));
        Comparison {
            track: track.to_owned(),
            family,
            left_out: left_out.iter().map(|problem| problem.name.clone()).collect(),
            queries: shared.iter().map(|problem| problem.outcomes[baseline].1.micros.len()).sum(),
            baseline: label(baseline, &present),
            standings,
            problems,
        }
    }

    /// What is compared: "Classic track, 12 maps, 3,600 queries".
    pub(super) fn caption(&self) -> String {
        let maps: BTreeSet<&str> = self.problems.iter().map(|p| p.map.as_str()).collect();
        let (all, counted) = (self.problems.len(), self.problems.len() - self.left_out.len());
        let noun = if maps.len() == all { ["map", "maps"] } else { ["scenario", "scenarios"] };
        let part = if counted < all { format!("{counted} of ") } else { String::new() };
        let family = self.family.as_ref().map_or(String::new(), |family| format!("{family}, "));
        let (all, queries) =
            (count(all, noun[0], noun[1]), count(self.queries, "query", "queries"));
        format!("{}, {family}{part}{all}, {queries}", self.title())
    }

    /// "Classic track".
    pub(super) fn title(&self) -> String {
        let name = self.track.replace("anyangle", "any-angle");
        let mut letters = name.chars();
        let initial = letters.next().map(|letter| letter.to_uppercase().to_string());
        format!("{}{} track", initial.unwrap_or_default(), letters.as_str())
    }

    /// Says which scenarios do not count, if any.
    pub(super) fn omission(&self) -> Option<String> {
        const NAMED: usize = 6;
        let names = self.left_out[..self.left_out.len().min(NAMED)].join(", ");
        let more = if self.left_out.len() > NAMED { ", …" } else { "" };
        let scenarios = count(self.left_out.len(), "scenario", "scenarios");
        (!self.left_out.is_empty()).then(|| {
            format!(
                "the {} comparison leaves out {scenarios} with no query that every entry ran: \
                 {names}{more}",
                self.track
            )
        })
    }
}

impl Standing {
    fn new(
        entry: &str,
        label: String,
        all: &[Arc<Problem>],
        counted: &[&Problem],
        baseline: &str,
    ) -> Standing {
        let mut tally = Tally::default();
        counted.iter().for_each(|problem| tally.absorb(&problem.outcomes[entry].1));
        let mean = |value: &dyn Fn(&Problem) -> Option<f64>| {
            let total: Option<f64> = counted.iter().map(|problem| value(problem)).sum();
            total.map(|total| total / counted.len() as f64).filter(|mean| mean.is_finite())
        };
        let cost = |value: fn(&Row) -> Option<f64>| mean(&|p| value(&p.outcomes[entry].0));
        let share = |total: f64, count: f64| (count > 0.0).then(|| total / count);
        let queries = tally.micros.len() as f64;
        let statuses: Vec<Option<Status>> =
            all.iter().map(|problem| Some(problem.outcomes.get(entry)?.0.status)).collect();
        Standing {
            entry: entry.to_owned(),
            label,
            status: status_in_words(&statuses),
            is_wrong: statuses.contains(&Some(Status::Wrong)),
            mean_us: tally.mean_us(),
            median_us: tally.quantile_us(0.5),
            p99_us: tally.quantile_us(0.99),
            max_us: tally.quantile_us(1.0),
            first_steps_us: share(tally.first_steps_us, queries),
            speed_up: mean(&|p| Some((p.mean_us(baseline)? / p.mean_us(entry)?).ln()))
                .map(f64::exp),
            index_bytes: cost(|row| Some(row.index_bytes? as f64)),
            peak_rss_bytes: cost(|row| Some(row.peak_rss_bytes? as f64)),
            preprocess_s: cost(|row| row.preprocess_s),
            optimal_share: share(tally.optimal as f64, queries),
            mean_ratio: share(tally.total_ratio, tally.rated as f64),
            max_ratio: (tally.rated > 0).then_some(tally.max_ratio),
            by_length: tally.curve(),
        }
    }

    /// Whether every path that was compared is a shortest one, whatever the entry promised.
    pub(super) fn is_optimal(&self) -> bool {
        self.optimal_share == Some(1.0)
    }
}

fn status_in_words(statuses: &[Option<Status>]) -> String {
    let mut failures: BTreeMap<String, usize> = BTreeMap::new();
    for status in statuses.iter().filter(|&&status| status != Some(Status::Ok)) {
        *failures.entry(status.map_or("not run".to_owned(), |s| s.to_string())).or_default() += 1;
    }
    let words: Vec<String> = failures.iter().map(|(word, n)| format!("{word} on {n}")).collect();
    if words.is_empty() { Status::Ok.to_string() } else { words.join(", ") }
}

/// An outside entry goes by the name of its file, or of the folder of its `run`, if that is unique.
fn label(entry: &str, all: &[&str]) -> String {
    fn short(entry: &str) -> &str {
        let Some(path) = entry.strip_prefix("exec:") else { return entry };
        let mut parts = path.rsplit(['/', '\\']);
        parts.find(|part| !matches!(*part, "run" | "." | ".." | "")).unwrap_or(entry)
    }
    let is_unique = all.iter().all(|&other| other == entry || short(other) != short(entry));
    if is_unique { short(entry) } else { entry }.to_owned()
}
