//! The tiers of `dynamic-sg` together: how a change reaches them, and which get upkeep.

use framework::progress;
use gppc::{GridMap, Inspection, Prepared, Rect, Renewal, Result};

use super::account::Account;
use super::components::Components;
use super::options::{Labels, Settings, Shares};
use super::snapshot::Snapshot;
use crate::base::subgoals::count_subgoals;
use crate::base::vertices::describe_graph;
use crate::dynamic::bits::LiveGrid;
use crate::dynamic::graph::{GraphSearch, JumpGraph, corner_of, jump_points};
use crate::dynamic::landmarks::Landmarks;
use crate::dynamic::work::{self, Work};

/// Work units between two checks of whether a build is cancelled.
const BUILD_STEP: Work = 50_000_000;
/// The usual work of repairing one chunk, tests included.
const CHUNK_PRICE: Work = 2 * work::DIRTY_CHUNK;
/// On a map with a corner in so few cells, the graph and the labels are never held together.
const DENSE_CELLS_PER_CORNER: usize = 28;
/// The landmarks start with this share of their price as credit, so that one early change does not
/// end them, and many do.
const FIRST_CREDIT_SHARE: Work = 16;

/// What queries have seen since the accounts were last told.
#[derive(Default)]
pub(super) struct Tally {
    /// All searching.
    pub searched: Work,
    /// What each tier saved, or would have saved.
    pub saved_by_graph: Work,
    pub saved_by_landmarks: Work,
    /// Searching that found no path, and the queries that the components spared it.
    pub futile: Work,
    pub spared: u64,
}

pub(in crate::dynamic) struct Index {
    pub settings: Settings,
    shares: Shares,
    /// The corners of the first map, which stand in for the graph's count where there is no graph.
    first_corners: usize,
    pub grid: LiveGrid,
    pub graph: JumpGraph,
    pub landmarks: Option<Landmarks>,
    pub(super) components: Components,
    pub(super) snapshot: Option<Snapshot>,
    /// Rises whenever a scan made earlier may have become wrong.
    pub version: u64,
    graph_account: Account,
    landmarks_account: Account,
    components_account: Account,
    /// The work of the last search that found no path.
    futile_search: Work,
    /// Whether a query has searched since the components were last thrown away.
    has_searched: bool,
    /// The searching, and the time offered, since the map last changed.
    still_for: Work,
}

impl Index {
    /// Builds every tier. `labels` is called last, so that building the others does not push the
    /// labels out of the caches.
    pub(super) fn new(
        settings: Settings,
        map: &GridMap,
        labels: impl FnOnce(Shares) -> Result<Option<Snapshot>>,
    ) -> Result<Index> {
        let (grid, corners) = (LiveGrid::new(map), count_subgoals(map));
        let shares = settings.shares(map, || grid.bytes())?;
        let mut index = Index::with_bits_alone(grid, (settings, shares), corners);
        if settings.labels == Labels::None || !index.is_dense(corners) {
            // In steps, so that a cancelled build ends soon.
            progress::stage("placing landmarks", 0)?;
            while !index.improve(BUILD_STEP) {
                progress::check()?;
            }
            let price: Work = Landmarks::prices(&index.graph).iter().sum();
            index.landmarks_account.earn(price / FIRST_CREDIT_SHARE);
        }
        index.fund_graph();
        if settings.labels != Labels::None {
            let is_too_large =
                |labels: &Prepared<_>| shares.labels.is_some_and(|most| labels.bytes() > most);
            index.snapshot =
                labels(shares)?.filter(|found| !found.labels().is_some_and(is_too_large));
        }
        Ok(index)
    }

    /// An index for another state of the map. It shares the labels, and leaves the graph to upkeep.
    pub(super) fn copy_for(&self, map: &GridMap) -> Index {
        let (grid, limits) = (self.grid.clone(), (self.settings, self.shares));
        let mut copy = Index::with_bits_alone(grid, limits, self.corners());
        copy.snapshot = self.snapshot.clone();
        copy.overwrite(map.bounds(), |x, y| map.row_word(x, y));
        copy.discard_components();
        copy.fund_graph();
        copy
    }

    fn with_bits_alone(
        grid: LiveGrid,
        (settings, shares): (Settings, Shares),
        corners: usize,
    ) -> Index {
        let mut index = Index {
            settings,
            shares,
            first_corners: corners,
            // The graph's search breaks ties in its own way.
            graph: if settings.has_fixed_ties {
                JumpGraph::default()
            } else {
                JumpGraph::new(&grid)
            },
            landmarks: None,
            components: Components::default(),
            snapshot: None,
            grid,
            version: 0,
            graph_account: Account::default(),
            landmarks_account: Account::default(),
            components_account: Account::default(),
            futile_search: 0,
            has_searched: false,
            still_for: 0,
        };
        index.keep_budget();
        index
    }

    fn fund_graph(&mut self) {
        self.graph_account.set_price(self.graph.chunks() as Work * CHUNK_PRICE);
        self.graph_account.earn(Work::MAX / 2);
    }

    /// See [`LiveGrid::overwrite`].
    pub fn overwrite(&mut self, rect: Rect, cells_from: impl Fn(usize, usize) -> u64) {
        let (dirty_before, mut flipped, mut opened) = (self.graph.dirty_chunks(), false, false);
        self.grid.overwrite(rect, cells_from, |flips, opening| {
            (flipped, opened) = (true, opened | (opening != 0));
            self.graph.mark(flips);
            if let Some(snapshot) = &mut self.snapshot {
                snapshot.mark(flips, opening);
            }
        });
        if flipped {
            self.components.note_closing();
            (self.version, self.still_for) = (self.version + 1, 0);
            self.graph_account
                .incur((self.graph.dirty_chunks() - dirty_before) as Work * CHUNK_PRICE);
        }
        if opened {
            self.discard_components();
        }
    }

    /// Whether a tier has upkeep waiting, and the credit to pay for it.
    #[inline]
    pub fn is_upkeep_due(&self) -> bool {
        !self.components.is_ready() && self.components_account.allowance() > 0
            || match self.graph.is_current() {
                false => self.graph.is_kept() && self.graph_account.allowance() > 0,
                true => !self.has_finished_landmarks() && self.landmarks_account.allowance() > 0,
            }
    }

    /// Does one slice of the upkeep that the accounts allow. Returns the landmarks' part of it.
    pub fn upkeep(&mut self) -> Work {
        let mut left = work::SLICE;
        let done = self.repair_graph(left.min(self.graph_account.allowance()));
        self.graph_account.pay(done, self.graph.is_current());
        left = left.saturating_sub(done);

        let done = self.build_components(left.min(self.components_account.allowance()));
        self.components_account.pay(done, self.components.is_ready());
        left = left.saturating_sub(done);

        let done = self.update_landmarks(left.min(self.landmarks_account.allowance()));
        self.landmarks_account.pay(done, self.has_finished_landmarks());
        self.keep_budget();
        done
    }

    /// Does upkeep that the accounts need not pay for. Says whether only the labels may be behind.
    pub fn improve(&mut self, allowance: Work) -> bool {
        if self.is_answered_by_labels() && self.version > 0 {
            return true;
        }
        let mut left = allowance;
        for tier in 0..3 {
            let (done, is_finished, account) = match tier {
                0 => (self.repair_graph(left), self.graph.is_current(), &mut self.graph_account),
                1 => (
                    self.build_components(left),
                    self.components.is_ready(),
                    &mut self.components_account,
                ),
                _ => (
                    self.update_landmarks(left),
                    self.has_finished_landmarks(),
                    &mut self.landmarks_account,
                ),
            };
            account.forgive(done, is_finished);
            left = left.saturating_sub(done);
        }
        self.keep_budget();
        self.components.is_ready() && (self.has_finished_landmarks() || !self.graph.is_kept())
    }

    /// Takes in a finder's tally, and the scans that it made on the map of `version`.
    pub(super) fn learn(&mut self, tally: Tally, search: &mut GraphSearch, version: u64) {
        search.drain_scans(|jump_point, edges, result| {
            if version == self.version && self.graph.reach(jump_point).is_none() {
                if let Some(landmarks) = &mut self.landmarks {
                    landmarks.relink(&self.graph, jump_point, edges);
                }
                self.graph.remember(jump_point, edges, result);
            }
        });
        (self.still_for, self.has_searched) = (self.still_for.saturating_add(tally.searched), true);
        self.graph_account.earn(tally.saved_by_graph);
        self.landmarks_account.earn(tally.saved_by_landmarks);
        if tally.futile > 0 {
            self.futile_search = tally.futile;
            if self.components.is_ready() {
                self.discard_components();
            }
        }
        self.components_account.earn(tally.futile + tally.spared * self.futile_search);
        self.keep_budget();
    }

    /// Begins new labels once the map has been unchanged for as much searching and `idle` time as
    /// they would take. The job also frees the old ones, which is slow too.
    #[inline]
    pub fn renew(&mut self, idle: Work) -> Renewal {
        if self.snapshot.as_ref().is_some_and(Snapshot::is_being_labelled) {
            return Renewal::Later;
        } else if self.settings.labels != Labels::Renew || self.has_current_labels() {
            return Renewal::Needless;
        }
        self.still_for = self.still_for.saturating_add(idle);
        let cells = (self.grid.bits.width() * self.grid.bits.height()) as Work;
        let edge_pairs = self.corners() as Work * (3 * self.graph.usual_scan().1).pow(2);
        if self.still_for
            < cells * work::LABEL_CELL + edge_pairs * work::LABEL_EDGE_PAIR + work::SLICE
        {
            return Renewal::Later;
        }
        Renewal::Now(self.begin_labels())
    }

    pub fn begin_labels(&mut self) -> Box<dyn FnOnce() + Send> {
        let (snapshot, label) = Snapshot::begin(self.grid.to_map(), self.shares);
        let old = self.snapshot.replace(snapshot);
        Box::new(move || {
            drop(old);
            label();
        })
    }

    /// Frees the graph of a dense map whose labels answer every query.
    pub fn shed_graph(&mut self) {
        if self.is_answered_by_labels() && self.is_dense(self.graph.corners()) {
            (self.graph, self.landmarks) = (JumpGraph::new(&self.grid), None);
            self.version += 1;
        }
    }

    /// The size of all tables but those of the labels that were read.
    pub fn rebuilt_bytes(&self) -> u64 {
        self.grid.bytes()
            + self.graph_bytes()
            + self.snapshot.as_ref().map_or(0, Snapshot::rebuilt_bytes)
    }

    pub fn bytes(&self) -> u64 {
        let labels = self.snapshot.as_ref().and_then(Snapshot::labels);
        self.rebuilt_bytes() + labels.map_or(0, Prepared::stored_bytes)
    }

    fn graph_bytes(&self) -> u64 {
        self.graph.bytes() + self.landmarks.as_ref().map_or(0, Landmarks::bytes)
    }

    /// Gives up the graph for good once it has outgrown its share.
    #[inline]
    fn keep_budget(&mut self) {
        if self.shares.graph.is_some_and(|share| self.graph_bytes() > share) {
            (self.graph, self.landmarks) = (JumpGraph::default(), None);
            self.version += 1;
        }
    }

    /// Makes the components those of the map as it stands.
    pub(super) fn finish_components(&mut self) {
        if self.components.exact().is_none() {
            self.components.clear();
            let done = self.build_components(Work::MAX);
            self.components_account.forgive(done, true);
        }
    }

    fn corners(&self) -> usize {
        if self.graph.is_kept() { self.graph.corners() } else { self.first_corners }
    }

    /// Describes the labels' graph, or else the jump-point graph.
    pub fn inspect(&self, inspection: &mut Inspection) {
        let graph = &self.graph;
        match self.snapshot.as_ref().and_then(Snapshot::labels) {
            Some(labels) => labels.inspect(inspection),
            None => {
                let lists = (0..graph.cells().len()).flat_map(jump_points);
                let edges = lists.flat_map(|tail| {
                    graph
                        .edges(tail)
                        .iter()
                        .map(move |edge| [tail, edge.end].map(|end| corner_of(end) as u32))
                });
                describe_graph(inspection, graph.cells(), edges);
            }
        }
        inspection
            .details
            .push(("landmarks", self.landmarks.as_ref().map_or(0, Landmarks::count) as u64));
    }

    /// Whether the labels are of the map as it stands, or could not be built for it.
    #[inline]
    pub fn has_current_labels(&self) -> bool {
        self.snapshot
            .as_ref()
            .is_some_and(|snapshot| snapshot.is_current() && snapshot.is_finished())
    }

    /// The landmarks, if there are any and their distances hold on the map as it stands.
    #[inline]
    pub fn exact_landmarks(&self) -> Option<&Landmarks> {
        let is_exact = |landmarks: &&Landmarks| landmarks.count() > 0 && landmarks.is_exact();
        self.landmarks.as_ref().filter(is_exact).filter(|_| self.graph.is_current())
    }

    fn is_answered_by_labels(&self) -> bool {
        self.has_current_labels() && self.snapshot.as_ref().and_then(Snapshot::labels).is_some()
    }

    fn is_dense(&self, corners: usize) -> bool {
        corners * DENSE_CELLS_PER_CORNER > self.grid.bits.width() * self.grid.bits.height()
    }

    #[inline]
    fn has_finished_landmarks(&self) -> bool {
        self.graph.is_current() && self.landmarks.as_ref().is_some_and(Landmarks::is_finished)
    }

    fn discard_components(&mut self) {
        self.components.clear();
        let price = Components::price(&self.grid, self.corners());
        self.components_account.set_price(price);
        // Edits with no query between them cost one rebuild.
        if std::mem::take(&mut self.has_searched) {
            self.components_account.incur(price);
        }
        self.components_account.owe_price();
    }

    fn build_components(&mut self, allowance: Work) -> Work {
        if allowance == 0 { 0 } else { self.components.build(&self.grid, allowance) }
    }

    fn repair_graph(&mut self, allowance: Work) -> Work {
        let (known, forgotten) = (self.graph.known, self.graph.forgotten);
        let done = self.graph.repair(&self.grid, allowance, |corner, event| {
            if let Some(landmarks) = &mut self.landmarks {
                landmarks.note(corner, event);
            }
        });
        if done == 0 {
            return 0;
        }
        if self.is_dense(self.graph.corners()) {
            self.snapshot.take_if(|snapshot| !snapshot.is_current());
        }
        // The landmarks must scan again the share of all lists that was forgotten, and spend as
        // much on distances. The lists that searches alone have found reach half as far.
        let [scanning, placing] = Landmarks::prices(&self.graph);
        let factor = if self.landmarks.is_some() { 2.0 } else { 4.0 };
        let share = (self.graph.forgotten - forgotten) as f64 / known.max(1) as f64;
        self.landmarks_account.set_price(scanning + placing);
        self.landmarks_account.incur((factor * share * scanning as f64) as Work);
        self.landmarks.take_if(|landmarks| landmarks.is_beyond_repair());
        if self.landmarks.is_none() {
            self.landmarks_account.owe_price();
        }
        done
    }

    fn update_landmarks(&mut self, allowance: Work) -> Work {
        if allowance == 0 || !self.graph.is_current() {
            return 0;
        }
        let landmarks = self.landmarks.get_or_insert_with(|| Landmarks::new(&self.graph));
        landmarks.upkeep(&self.grid, &mut self.graph, allowance)
    }
}
