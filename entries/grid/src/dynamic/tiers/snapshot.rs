//! The labels of `hl-sg` for an earlier state of the map, and how the map has differed since.
//!
//! A path that is shorter now must pass a cell that has opened. So the labels' path is still a
//! shortest one if it is legal, and every way past an opened cell is at least as long.

use std::io::{Read, Write};
use std::sync::{Arc, OnceLock, Weak};

use framework::store::{Store, ensure};
use framework::{fork, parallel, progress};
use gppc::{Cell, Classic, Error, GridMap, Prepared, QuerySpeed, Result, Searcher, index_file};

use super::options::{Shares, pick_hl_sg};
use crate::dynamic::bits::bounds::Bounds;
use crate::dynamic::bits::{CHUNK, Flips, LiveGrid};
use crate::geometry::GridCost;

/// Once more chunks than this have opened or closed cells, the labels are given up.
const MOST_CHUNKS: usize = 64;
/// A finder scores the labels: -1 when an edit has spoilt their path, and `WORTH` when none has, within
/// ±`PATIENCE`. At the lowest score it tries them only once in `RETRY` queries.
const PATIENCE: i32 = 8;
const WORTH: i32 = 2;
const RETRY: u32 = 32;

/// The first byte of what is stored. Labels follow as a whole index file of `hl-sg`, so that their
/// layout has its own version. Those of an earlier map come after that map's bits.
const NO_LABELS: u8 = 0;
pub(super) const CURRENT_LABELS: u8 = 1;
const EARLIER_LABELS: u8 = 2;

/// Unset while they are being built, and `None` if they cannot be.
type SharedLabels = Arc<OnceLock<Option<Prepared<Classic>>>>;

/// The cells of one chunk that have opened, or those that have closed.
#[derive(Clone)]
struct Difference {
    chunk: [usize; 2],
    count: u32,
    bounds: Bounds,
}

#[derive(Clone)]
pub(super) struct Snapshot {
    labels: SharedLabels,
    /// Alive as long as the job that builds the labels, and the process in which that runs.
    job: (Weak<()>, u32),
    map: Arc<GridMap>,
    opened: Vec<Difference>,
    closed: Vec<Difference>,
    is_given_up: bool,
}

/// What one thread needs to ask the labels.
#[derive(Default)]
pub(super) struct SnapshotSearch {
    searcher: Option<(SharedLabels, Searcher<Classic>)>,
    trust: i32,
    skipped: u32,
}

impl SnapshotSearch {
    pub fn searcher(&mut self) -> Option<&mut Searcher<Classic>> {
        self.searcher.as_mut().map(|held| &mut held.1)
    }

    /// Lets go of labels other than those of `snapshot`, so that their memory is freed, and gets
    /// ready for those.
    #[inline]
    pub fn follow(&mut self, snapshot: Option<&Snapshot>) {
        let wanted = snapshot.map(|snapshot| &snapshot.labels);
        if self.searcher.as_ref().map(|held| Arc::as_ptr(&held.0)) != wanted.map(Arc::as_ptr) {
            self.searcher = wanted
                .and_then(|labels| Some((Arc::clone(labels), labels.get()?.as_ref()?.searcher())));
            self.trust = 0;
        }
    }
}

impl Snapshot {
    /// `labels` are those of `map`, which is the map as it stands.
    pub fn new(map: GridMap, labels: Prepared<Classic>) -> Snapshot {
        Snapshot { labels: Arc::new(Some(labels).into()), ..Snapshot::unlabelled(map) }
    }

    fn unlabelled(map: GridMap) -> Snapshot {
        let (labels, job, opened, closed) = Default::default();
        Snapshot { labels, job, map: Arc::new(map), opened, closed, is_given_up: false }
    }

    /// A snapshot with no labels yet, and the job that builds them on one thread. It needs no lock.
    pub fn begin(map: GridMap, shares: Shares) -> (Snapshot, impl FnOnce() + Send + use<>) {
        let alive = Arc::new(());
        let job = (Arc::downgrade(&alive), fork::generation());
        let snapshot = Snapshot { job, ..Snapshot::unlabelled(map) };
        let (labels, map) = (Arc::clone(&snapshot.labels), Arc::clone(&snapshot.map));
        (snapshot, move || {
            let built = parallel::on_calling_thread(|| shares.labeller()?.build(&map));
            // Without labels the other tiers go on answering, so a failure needs no report.
            if built.is_ok() || progress::check().is_ok() {
                labels.get_or_init(|| built.ok());
            }
            drop(alive);
        })
    }

    /// Builds the labels of `map`, unless their share is too small for any.
    pub fn build(map: &GridMap, shares: Shares) -> Result<Option<Snapshot>> {
        match shares.labeller()?.build(map) {
            Err(Error::Spec(_)) if shares.labels.is_some() => Ok(None),
            built => Ok(Some(Snapshot::new(map.clone(), built?))),
        }
    }

    /// Writes the labels, if they are ready and can still answer anything.
    pub fn write(snapshot: Option<&Snapshot>, out: &mut dyn Write) -> Result<()> {
        let useful = snapshot.filter(|snapshot| !snapshot.is_given_up);
        let Some((snapshot, labels)) = useful.zip(useful.and_then(Snapshot::labels)) else {
            return Ok(NO_LABELS.write(out)?);
        };
        if snapshot.is_current() {
            CURRENT_LABELS.write(out)?;
        } else {
            EARLIER_LABELS.write(out)?;
            out.write_all(snapshot.map.bits())?;
        }
        index_file::write_prepared(labels, &snapshot.map, out)
    }

    /// `map` is the map as it stands.
    pub fn read(map: &GridMap, input: &mut dyn Read) -> Result<Option<Snapshot>> {
        let (kind, mut earlier) = (<u8 as Store>::read(input)?, map.clone());
        ensure(kind <= EARLIER_LABELS, "kind of labels")?;
        if kind == NO_LABELS {
            return Ok(None);
        } else if kind == EARLIER_LABELS {
            let mut bits = vec![0; map.bits().len()];
            input.read_exact(&mut bits)?;
            earlier.overwrite(map.bounds(), &bits);
        }
        let labels = index_file::read_any(pick_hl_sg, &earlier, input)?;
        let mut snapshot = Snapshot::new(earlier, labels);
        for y in 0..map.height() {
            for x in (0..map.width()).step_by(CHUNK) {
                let now = map.row_word(x, y);
                let cells = (now ^ snapshot.map.row_word(x, y)) & ((1 << CHUNK) - 1);
                snapshot.mark(Flips { first: Cell::new(x as i16, y as i16), cells }, cells & now);
            }
        }
        Ok(Some(snapshot))
    }

    pub fn labels(&self) -> Option<&Prepared<Classic>> {
        self.labels.get()?.as_ref()
    }

    /// The size of its map, and of the labels' tables that were not read.
    pub fn rebuilt_bytes(&self) -> u64 {
        self.labels().map_or(0, |labels| labels.rebuilt_bytes() + self.map.bits().len() as u64)
    }

    /// Whether its job is running. One that was cancelled, or lost in a fork, is not.
    pub fn is_being_labelled(&self) -> bool {
        self.job.0.strong_count() > 0 && self.job.1 == fork::generation()
    }

    /// Whether its job has got to the end, with labels or without.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.labels.get().is_some()
    }

    /// Whether the labels answer in less time than a search takes to expand a few cells.
    pub fn is_quick(&self) -> bool {
        self.labels().is_some_and(|labels| labels.facts().speed == QuerySpeed::Lookup)
    }

    /// A length that no path between two free cells can beat, on the map as it stands.
    pub fn lower_bound(&self, search: &mut SnapshotSearch, ends @ [from, to]: [Cell; 2]) -> f64 {
        let past_opening = self.opened.iter().map(|chunk| length_past(chunk.bounds, ends)).min();
        let past_opening = past_opening.unwrap_or(u64::MAX);
        // This also rules out a cell that was blocked, which the labels must not be asked about.
        let labels =
            search.searcher().filter(|_| from != to && past_opening > u64::octile(from, to));
        let earlier = labels.and_then(|labels| labels.get_distance(from, to));
        earlier.map_or(0.0, |earlier| earlier.min(past_opening as f64 / u64::CARDINAL as f64))
    }

    /// Whether the map is the same as when the snapshot was taken.
    #[inline]
    pub fn is_current(&self) -> bool {
        self.opened.is_empty() && self.closed.is_empty()
    }

    /// Notes cells that have flipped, of which those in `opening` are now free.
    #[inline]
    pub fn mark(&mut self, flips: Flips, opening: u64) {
        if self.is_given_up {
            return;
        }
        let (was_free, first) =
            (self.map.row_word(flips.first.x as usize, flips.first.y as usize), flips.first);
        let closing = flips.cells & !opening;
        tally(&mut self.opened, first, opening & !was_free, closing & !was_free);
        tally(&mut self.closed, first, closing & was_free, opening & was_free);
        self.is_given_up = self.opened.len().max(self.closed.len()) > MOST_CHUNKS;
    }

    /// Writes the labels' answer, and says whether it holds on the map as it stands.
    #[inline]
    pub fn find_path(
        &self,
        grid: &LiveGrid,
        search: &mut SnapshotSearch,
        ends @ [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
    ) -> bool {
        let Some((_, searcher)) = &mut search.searcher else { return false };
        if self.is_current() {
            searcher.whole_path(start, goal, path);
            return true;
        }
        search.skipped = search.skipped.wrapping_add(1);
        let is_trusted = search.trust > -PATIENCE || search.skipped.is_multiple_of(RETRY);
        if self.is_given_up || !is_trusted {
            return false;
        }
        let past_opening = self.opened.iter().map(|chunk| length_past(chunk.bounds, ends)).min();
        // This also rules out an end that was blocked, which the labels must not be asked about.
        if past_opening.is_some_and(|length| length <= u64::octile(start, goal)) {
            return false;
        }
        searcher.whole_path(start, goal, path);
        let segments = || path.windows(2).map(|pair| (pair[0], pair[1]));
        let length = segments().map(|(from, to)| u64::octile(from, to)).sum();
        let holds = past_opening.is_none_or(|shortcut| !path.is_empty() && shortcut >= length)
            && (self.closed.iter().all(|chunk| length_past(chunk.bounds, ends) > length)
                || segments().all(|(from, to)| grid.bits.is_diagonal_first_clear(from, to)));
        search.trust = (search.trust + if holds { WORTH } else { -1 }).clamp(-PATIENCE, PATIENCE);
        if !holds {
            path.clear();
        }
        holds
    }
}

/// Updates a chunk's count from a row's cells: `added` differ from the snapshot, `undone` match it.
fn tally(differences: &mut Vec<Difference>, first: Cell, added: u64, undone: u64) {
    if added | undone == 0 {
        return;
    }
    let chunk = [first.x as usize / CHUNK, first.y as usize / CHUNK];
    let place = differences.iter().rposition(|difference| difference.chunk == chunk);
    let place = place.unwrap_or_else(|| {
        differences.push(Difference { chunk, count: 0, bounds: Bounds::EMPTY });
        differences.len() - 1
    });
    let difference = &mut differences[place];
    difference.count = difference.count + added.count_ones() - undone.count_ones();
    difference.bounds.include(Flips { first, cells: added | undone }.bounds());
    if difference.count == 0 {
        differences.swap_remove(place);
    }
}

/// A lower bound on the paths that depend on a cell in the box. They enter it, or pass beside it
/// by a diagonal move.
#[inline]
fn length_past(bounds: Bounds, ends: [Cell; 2]) -> u64 {
    let [first, last] = bounds.corners();
    let to_box = |end: Cell| {
        let (x, y) = (end.x.clamp(first.x - 1, last.x + 1), end.y.clamp(first.y - 1, last.y + 1));
        u64::octile(end, Cell::new(x, y))
    };
    to_box(ends[0]) + to_box(ends[1])
}
