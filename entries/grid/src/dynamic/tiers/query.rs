//! A query of `dynamic-sg`: it takes the best tier that is ready, and tallies what each one saved.

use std::io;

use gppc::{Cell, Classic, Phase, Probe, Searcher, Urgency};

use super::index::{Index, Tally};
use super::snapshot::SnapshotSearch;
use crate::dynamic::bits::Filter;
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::bits::cell_search::{CellSearch, EXACT_BELOW};
use crate::dynamic::graph::{GraphSearch, Outcome, Weight};
use crate::dynamic::landmarks::{Distances, Landmarks};
use crate::dynamic::work::{self, Work};
use crate::geometry::{GridCost, Route};

/// One part in so many of each jump point search is credited to the graph, so a graph that never pays
/// wastes no more than that.
const GRAPH_STAKE: Work = 5;
/// To measure what the landmarks save, a search runs without them whenever their upkeep has cost so
/// many times as much as such a search.
const UPKEEP_PER_SAMPLE: Work = 24;
/// That measure is a moving average over about so many searches.
const SAMPLES: Work = 32;

/// One thread's state for the queries of `dynamic-sg`.
pub struct TierSearch {
    labels: SnapshotSearch,
    graph: GraphSearch,
    cells: CellSearch,
    tally: Tally,
    /// Whether the last query needed a search, and so may have added to the tally.
    has_searched: bool,
    /// The version of the index on which the scans in `graph` were made.
    version: u64,
    /// The query that has asked for upkeep, and the version on which it did.
    waiting: Option<([Cell; 2], u64)>,
    /// Moving sums over the searches without landmarks: their work, the moves between their ends,
    /// and their number in 1024ths.
    unguided: [Work; 3],
    upkeep_since_sample: Work,
}

impl TierSearch {
    pub(in crate::dynamic) fn new(index: &Index, cells: CellSearch) -> TierSearch {
        let mut search = TierSearch {
            labels: SnapshotSearch::default(),
            graph: GraphSearch::new(Weight::within(index.settings.ratio)),
            cells,
            tally: Tally::default(),
            has_searched: false,
            version: 0,
            waiting: None,
            unguided: [0; 3],
            upkeep_since_sample: 0,
        };
        search.follow_labels(index);
        search
    }

    #[inline]
    pub(super) fn follow_labels(&mut self, index: &Index) {
        self.labels.follow(index.snapshot.as_ref());
    }

    /// A search on the labels, if they are those of the map as it stands.
    #[inline]
    pub(super) fn current_labels(&mut self, index: &Index) -> Option<&mut Searcher<Classic>> {
        self.follow_labels(index);
        self.labels.searcher().filter(|_| index.has_current_labels())
    }

    /// See [`gppc::EditableIndex::find_path`].
    #[inline]
    pub(super) fn find_path(
        &mut self,
        index: &Index,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> io::Result<bool> {
        let (waiting, query) = (self.waiting.take(), Some((ends, index.version)));
        self.has_searched = waiting == query || !self.answer_at_once(index, ends, path, probe);
        if self.has_searched {
            if waiting.is_none() && index.is_upkeep_due() {
                self.waiting = query;
                return Ok(false);
            }
            self.search(index, ends, path, probe)?;
        }
        Ok(true)
    }

    pub(super) fn upkeep(&mut self, index: &mut Index) {
        self.upkeep_since_sample += index.upkeep();
    }

    #[inline]
    pub(super) fn urgency(&self) -> Urgency {
        match self.has_searched {
            false => Urgency::None,
            true if self.tally.searched < work::SLICE => Urgency::Low,
            true => Urgency::High,
        }
    }

    /// Hands the tally and the new scans over to the index.
    pub(super) fn report(&mut self, index: &mut Index) {
        index.learn(std::mem::take(&mut self.tally), &mut self.graph, self.version);
    }

    /// Answers, and says so, if that takes no search.
    #[inline]
    fn answer_at_once(
        &mut self,
        index: &Index,
        ends @ [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> bool {
        probe.enter(Phase::Search);
        self.follow_labels(index);
        // Which path the labels give depends on the map that they were built for.
        let snapshot = index.snapshot.as_ref().filter(|_| !index.settings.has_fixed_ties);
        if snapshot.is_some_and(|known| known.find_path(&index.grid, &mut self.labels, ends, path))
        {
            return true;
        }
        probe.enter(Phase::Connect);
        for (from, to, is_diagonal_first) in [(start, goal, true), (goal, start, false)] {
            if index.grid.bits.is_diagonal_first_clear(from, to) {
                Route::new(path, start).canonical_to(goal, is_diagonal_first);
                return true;
            }
        }
        false
    }

    /// Jump point search. With fixed ties, labels that know the length keep it to shortest paths.
    fn search_bits(
        &mut self,
        index: &Index,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> io::Result<Work> {
        let (TierSearch { labels, cells, .. }, grid) = (self, &index.grid);
        let guide = index.snapshot.as_ref().filter(|snapshot| {
            index.settings.has_fixed_ties
                && snapshot.is_quick()
                && snapshot.find_path(grid, labels, ends, path)
        });
        if guide.is_some() && path.is_empty() {
            return Ok(0);
        }
        let shortest: u64 = path.windows(2).map(|line| u64::octile(line[0], line[1])).sum();
        path.clear();
        let mut filter = guide.map(|guide| {
            // Rounding may only let more cells through.
            let most = shortest.length() * (1.0 + 1e-9);
            move |cell, to_goal| to_goal + guide.lower_bound(labels, [cell, ends[0]]) <= most
        });
        grid.find_path(cells, (ends, filter.as_mut().map(|filter| filter as Filter)), path, probe)
    }

    fn search(
        &mut self,
        index: &Index,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> io::Result<()> {
        if index.components.are_apart(ends) {
            self.tally.spared += 1;
            return Ok(());
        }
        if std::mem::replace(&mut self.version, index.version) != index.version {
            self.graph.drain_scans(|_, _, _| {});
        }
        let before = self.tally.searched;
        let is_answered = index.graph.is_current()
            && match self.usable_landmarks(index) {
                Some(landmarks) => self.search_guided(index, landmarks, ends, path, probe),
                None => self.search_unguided(index, (ends, 1), path, probe),
            };
        if !is_answered {
            let done = self.search_bits(index, ends, path, probe)?;
            self.tally.searched += done;
            self.tally.saved_by_graph += done / GRAPH_STAKE;
        }
        if path.is_empty() {
            self.tally.futile += self.tally.searched - before;
        }
        Ok(())
    }

    /// The landmarks, unless it is time to measure a search without them.
    fn usable_landmarks<'a>(&self, index: &'a Index) -> Option<&'a Landmarks> {
        let [work, _, count] = self.unguided;
        let is_sample_due =
            self.upkeep_since_sample > UPKEEP_PER_SAMPLE * (work * 1024 / count.max(1));
        index.exact_landmarks().filter(|_| !is_sample_due)
    }

    fn connect(&mut self, index: &Index, ends: [Cell; 2], end: usize) -> Bounds {
        let edges = &mut self.graph.connections[end];
        edges.clear();
        let (reach, done) = index.graph.scan(&index.grid, ends[end], u8::MAX, edges);
        self.tally.searched += done;
        reach
    }

    fn search_unguided(
        &mut self,
        index: &Index,
        (ends, from): ([Cell; 2], usize),
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> bool {
        self.connect(index, ends, from);
        let Outcome { is_conclusive, expansions, scan_work } =
            self.graph.find_path((&index.grid, &index.graph), (ends, from), |_| 0, path, probe);
        let done = expansions * work::EXPANSION;
        self.tally.searched += done + scan_work;
        self.tally.saved_by_graph += (2 * done).saturating_sub(scan_work / 2);
        // Landmarks spare most expansions, but must connect both ends.
        self.tally.saved_by_landmarks +=
            (done * 3 / 4).saturating_sub(4 * index.graph.usual_scan().0);
        if !path.is_empty() {
            for (sum, sample) in self.unguided.iter_mut().zip([done, moves_between(ends), 1024]) {
                *sum = *sum - *sum / SAMPLES + sample;
            }
            self.upkeep_since_sample = 0;
        }
        is_conclusive
    }

    fn search_guided(
        &mut self,
        index: &Index,
        landmarks: &Landmarks,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> bool {
        let before = self.tally.searched;
        let distances = [0, 1].map(|end| {
            let reach = self.connect(index, ends, end);
            landmarks.of_cell(&index.grid, ends[end], &self.graph.connections[end], reach)
        });
        // A landmark behind the target prunes far better than one behind the source.
        let bounds = [0, 1].map(|from| distances[from].lower_bound_towards(&distances[1 - from]));
        let from = usize::from(bounds[1] >= bounds[0]);
        if bounds[from] >= EXACT_BELOW {
            // Most likely the source is on an island, which is soon searched.
            return self.search_unguided(index, (ends, from), path, probe);
        }
        let (target, corners): (Distances, _) = (distances[1 - from], landmarks.of_corners());
        let outcome = self.graph.find_path(
            (&index.grid, &index.graph),
            (ends, from),
            #[inline(always)]
            |corner| corners[corner].lower_bound(&target),
            path,
            probe,
        );
        self.tally.searched += outcome.expansions * work::GUIDED_EXPANSION;
        let unguided = self.unguided[0] * moves_between(ends) / self.unguided[1].max(1);
        self.tally.saved_by_graph += 2 * unguided;
        self.tally.saved_by_landmarks +=
            unguided.saturating_sub((self.tally.searched - before) * 3 / 4);
        outcome.is_conclusive
    }
}

fn moves_between([start, goal]: [Cell; 2]) -> Work {
    (u32::octile(start, goal) / u32::CARDINAL).into()
}
