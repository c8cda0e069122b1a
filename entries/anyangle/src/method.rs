//! What all entries share: the mesh in the index, the choice of arithmetic, and trivial queries.

use std::io::{Read, Write};
use std::sync::OnceLock;

use framework::precision::Precision;
use framework::store::{Store, ensure};
use framework::with_precision;
use gppc::anyangle::{AnyAngle, Point, Terrain};
use gppc::{Guarantee, IndexFacts, Inspection, NoProbe, Phase, Probe, ProbedEntry, Result};

use crate::mesh::{NavMesh, Outlines, Spot};
use crate::point::{ExactPoint, GridPoint, RealPoint};

/// An entry, written once for both kinds of point.
pub(crate) trait MeshMethod: Send + Sync + 'static {
    /// What the index holds besides the mesh.
    type Tables<P: ExactPoint>: Store + Send + Sync;
    type Search<P: ExactPoint>: Send;

    fn guarantee(&self) -> Guarantee {
        Guarantee::Optimal
    }

    fn build<P: ExactPoint>(&self, map: &Terrain, mesh: &NavMesh<P>) -> Result<Self::Tables<P>>;

    /// Whether tables that were read refer only to what the mesh has.
    fn fits<P: ExactPoint>(map: &Terrain, mesh: &NavMesh<P>, tables: &Self::Tables<P>) -> bool;

    fn new_search<P: ExactPoint>(mesh: &NavMesh<P>) -> Self::Search<P>;

    /// Fills the empty `path`, for two different points that some path joins. The tables were
    /// built on the same mesh, perhaps with another kind of point.
    fn plan<P: ExactPoint, Built: ExactPoint>(
        &self,
        index: (&NavMesh<P>, &Self::Tables<Built>),
        search: &mut Self::Search<P>,
        ends: [Spot<P>; 2],
        path: &mut Vec<Point>,
        probe: &mut impl Probe,
    );

    fn inspect<P: ExactPoint>(
        mesh: &NavMesh<P>,
        tables: &Self::Tables<P>,
        inspection: &mut Inspection,
    );
}

pub(crate) struct Index<A: MeshMethod, P: ExactPoint> {
    /// Kept for saving: the tables fit only the mesh that they were built on.
    outlines: Outlines<P>,
    pub(crate) mesh: NavMesh<P>,
    pub(crate) tables: A::Tables<P>,
    /// Made when a query on a grid first has an end inside a cell.
    real_mesh: OnceLock<NavMesh<RealPoint>>,
}

/// The search state for each mesh of an [`Index`].
pub(crate) struct Searches<A: MeshMethod, P: ExactPoint> {
    own: A::Search<P>,
    real: Option<A::Search<RealPoint>>,
}

impl<A: MeshMethod, P: ExactPoint> Index<A, P> {
    fn preprocess(method: &A, map: &Terrain, out: &mut dyn Write) -> Result<()> {
        let outlines = Outlines::<P>::new(map)?;
        let mesh = NavMesh::new(map, &outlines)?;
        let tables = method.build(map, &mesh)?;
        Index::<A, P> { outlines, mesh, tables, real_mesh: OnceLock::new() }.write(out)
    }

    fn write(&self, out: &mut dyn Write) -> Result<()> {
        self.outlines.write(out)?;
        Ok(self.tables.write(out)?)
    }

    fn read(map: &Terrain, input: &mut dyn Read) -> Result<Self> {
        let (outlines, tables) = (Outlines::read(input)?, Store::read(input)?);
        let mesh = NavMesh::new(map, &outlines)?;
        ensure(A::fits(map, &mesh, &tables), "tables")?;
        Ok(Index { outlines, mesh, tables, real_mesh: OnceLock::new() })
    }

    /// The mesh for the points that `P` cannot hold.
    pub(crate) fn real_mesh(&self) -> &NavMesh<RealPoint> {
        self.real_mesh.get().unwrap_or_else(|| {
            // Built outside the cell's lock, which a forked child would wait on for ever.
            let mesh = self.mesh.in_real_numbers();
            self.real_mesh.get_or_init(|| mesh)
        })
    }

    #[inline]
    fn plan(
        &self,
        method: &A,
        Searches { own, real }: &mut Searches<A, P>,
        ends: [Point; 2],
        path: &mut Vec<Point>,
        probe: &mut impl Probe,
    ) {
        probe.enter(Phase::Connect);
        if !ends.into_iter().all(P::can_hold) {
            self.plan_in_real_numbers(method, real, ends, path);
        } else if let Some(ends) = self.mesh.ends(ends) {
            method.plan::<P, P>((&self.mesh, &self.tables), own, ends, path, probe);
        }
    }

    #[inline(never)]
    fn plan_in_real_numbers(
        &self,
        method: &A,
        search: &mut Option<A::Search<RealPoint>>,
        ends: [Point; 2],
        path: &mut Vec<Point>,
    ) {
        let mesh = self.real_mesh();
        if let Some(ends) = mesh.ends(ends) {
            let search = search.get_or_insert_with(|| A::new_search(mesh));
            method.plan::<RealPoint, P>((mesh, &self.tables), search, ends, path, &mut NoProbe);
        }
    }

    fn searches(&self) -> Searches<A, P> {
        Searches { own: A::new_search(&self.mesh), real: None }
    }

    fn inspect(&self, inspection: &mut Inspection) {
        inspection.details.push(("polygons", self.mesh.polygons.len() as u64));
        inspection.details.push(("corners", self.mesh.corners.len() as u64));
        A::inspect(&self.mesh, &self.tables, inspection);
    }
}

/// Makes a [`MeshMethod`] an entry: on whole coordinates for a grid, and on real ones for a mesh.
pub(crate) struct MeshEntry<A>(pub(crate) A);

impl<A: MeshMethod> ProbedEntry for MeshEntry<A> {
    type Track = AnyAngle;
    type Index = Precision<Index<A, GridPoint>, Index<A, RealPoint>>;
    type Search = Precision<Searches<A, GridPoint>, Searches<A, RealPoint>>;

    fn guarantee(&self) -> Guarantee {
        self.0.guarantee()
    }

    fn preprocess_map(&self, map: &Terrain, index: &mut dyn Write) -> Result<()> {
        match map {
            Terrain::Grid(_) => Index::<A, GridPoint>::preprocess(&self.0, map, index),
            _ => Index::<A, RealPoint>::preprocess(&self.0, map, index),
        }
    }

    fn prepare_for_search(&self, map: &Terrain, index: &mut dyn Read) -> Result<Self::Index> {
        match map {
            Terrain::Grid(_) => Index::read(map, index).map(Precision::Narrow),
            _ => Index::read(map, index).map(Precision::Wide),
        }
    }

    fn write_index(&self, _: &Terrain, index: &Self::Index, out: &mut dyn Write) -> Result<()> {
        with_precision!(index => index.write(out))
    }

    fn new_search(&self, index: &Self::Index) -> Self::Search {
        match index {
            Precision::Narrow(index) => Precision::Narrow(index.searches()),
            Precision::Wide(index) => Precision::Wide(index.searches()),
        }
    }

    #[inline]
    fn find_path(
        &self,
        index: &Self::Index,
        search: &mut Self::Search,
        ends: [Point; 2],
        path: &mut Vec<Point>,
        probe: &mut impl Probe,
    ) {
        with_precision!(index, search => index.plan(&self.0, search, ends, path, probe))
    }

    fn facts(&self, index: &Self::Index) -> IndexFacts {
        let deferred_bytes = match index {
            Precision::Narrow(index) if index.real_mesh.get().is_none() => index.mesh.real_bytes(),
            _ => 0,
        };
        IndexFacts { deferred_bytes, ..IndexFacts::default() }
    }

    fn rebuilt_bytes(&self, index: &Self::Index) -> u64 {
        with_precision!(index => index.mesh.bytes() + index.real_mesh.get().map_or(0, NavMesh::bytes))
    }

    fn inspect(&self, index: &Self::Index, inspection: &mut Inspection) {
        with_precision!(index => index.inspect(inspection))
    }
}
