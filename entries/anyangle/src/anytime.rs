//! End Point Search for callers who want a path at once and a shorter one when there is time.

use std::io::Read;

use framework::precision::Precision;
use gppc::anyangle::{AnyAngle, Point, Terrain};
use gppc::{End, Entry, Error, Guarantee, Listing, NoProbe, Result, Spec, Track, index_file};

use crate::database::Database;
use crate::eps::{EndPointSearch, Eps};
use crate::graph::Nodes;
use crate::mesh::NavMesh;
use crate::method::MeshEntry;
use crate::point::{ExactPoint, GridPoint, RealPoint};

const EPS: MeshEntry<Eps> = MeshEntry(Eps(Guarantee::Optimal));

/// The index of `eps`, for queries that yield ever shorter paths and end on a shortest one.
pub struct Anytime {
    map: Terrain,
    index: <MeshEntry<Eps> as Entry>::Index,
}

/// One thread's queries on an [`Anytime`] index, one at a time.
pub struct AnytimeSearch<'a> {
    anytime: &'a Anytime,
    /// For queries between corners of cells, and for all others.
    whole: Option<AnytimeState<'a, GridPoint>>,
    real: Option<AnytimeState<'a, RealPoint>>,
    /// Which of them has the present query.
    is_real: bool,
}

struct AnytimeState<'a, P: ExactPoint> {
    mesh: &'a NavMesh<P>,
    database: &'a Database,
    search: EndPointSearch<P>,
    has_path: bool,
}

impl Anytime {
    /// Preprocesses a map, on all cores.
    pub fn new(map: Terrain) -> Result<Anytime> {
        let mut index = Vec::new();
        EPS.preprocess_map(&map, &mut index)?;
        Ok(Anytime { index: EPS.prepare_for_search(&map, &mut index.as_slice())?, map })
    }

    /// Reads an index file that `eps` or `seps` built for the same map.
    pub fn read(map: Terrain, mut file: impl Read) -> Result<Anytime> {
        let prepare = |owner: &index_file::Owner, body: &mut dyn Read| {
            let entry = owner.entry(|spec| Listing::pick(&crate::listings(), spec))?;
            let spec = entry.spec();
            match spec.parse::<Spec>()?.name() {
                "eps" | "seps" => {
                    owner.load(&entry, &map, body, |body| EPS.prepare_for_search(&map, body))
                }
                _ => Err(Error::Spec(format!("the index was built by `{spec}`, not by `eps`"))),
            }
        };
        let (index, _) = index_file::read_with::<AnyAngle, _>(&map, &mut file, prepare)?;
        Ok(Anytime { index, map })
    }

    /// Makes the state for one thread's queries.
    pub fn search(&self) -> AnytimeSearch<'_> {
        AnytimeSearch { anytime: self, whole: None, real: None, is_real: false }
    }
}

impl AnytimeSearch<'_> {
    /// Starts on a new query. Fails, and keeps the old one, if an end is blocked or off the map.
    pub fn begin(&mut self, start: Point, goal: Point) -> Result<()> {
        let Anytime { map, index } = self.anytime;
        let check =
            |end, point| AnyAngle::library_endpoint(map, point).map_err(|error| error.at_end(end));
        let ends = [check(End::Start, start)?, check(End::Goal, goal)?];
        let real = match index {
            Precision::Narrow(index) if ends.into_iter().all(GridPoint::can_hold) => {
                AnytimeState::begin(&mut self.whole, (&index.mesh, &index.tables), ends);
                None
            }
            Precision::Narrow(index) => Some((index.real_mesh(), &index.tables)),
            Precision::Wide(index) => Some((&index.mesh, &index.tables)),
        };
        self.is_real = real.map(|index| AnytimeState::begin(&mut self.real, index, ends)).is_some();
        Ok(())
    }

    /// Replaces `path` with a shorter one than any given for this query, and returns true.
    ///
    /// Returns false and leaves `path` alone once the last path is proven to be a shortest one, and
    /// at once if the start is the goal or no path exists.
    pub fn improve(&mut self, path: &mut Vec<Point>) -> bool {
        match self.is_real {
            true => self.real.as_mut().is_some_and(|state| state.improve(path)),
            false => self.whole.as_mut().is_some_and(|state| state.improve(path)),
        }
    }
}

impl<'a, P: ExactPoint> AnytimeState<'a, P> {
    /// Starts on a query, in the `kept` state, which is made at its first use.
    fn begin(
        kept: &mut Option<Self>,
        (mesh, database): (&'a NavMesh<P>, &'a Database),
        ends: [Point; 2],
    ) {
        let new =
            || AnytimeState { mesh, database, search: EndPointSearch::new(mesh), has_path: false };
        let (state, ends) = (kept.get_or_insert_with(new), mesh.ends(ends));
        state.has_path = ends.is_some();
        if let Some(ends) = ends {
            // A bound of zero is optimal too, and has the nearest corners give a first path early.
            state.search.begin(mesh, ends, Guarantee::Additive(0.0));
        }
    }

    fn improve(&mut self, path: &mut Vec<Point>) -> bool {
        let index = (Nodes::corners(self.mesh), self.database);
        let is_shorter = self.has_path && self.search.improve(index, &mut NoProbe);
        if is_shorter {
            path.clear();
            self.search.write_path(self.mesh, path);
        }
        is_shorter
    }
}
