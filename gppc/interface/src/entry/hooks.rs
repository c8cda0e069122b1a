//! What the library may ask of an index besides paths. Every index may decline.

/// A query about many points, all checked. The library answers each kind by a search for each pair,
/// unless the index does better. A new kind needs only a variant here and an arm in such an index.
#[non_exhaustive]
pub enum BulkQuery<'a, P> {
    /// The distance from each start to each goal, infinite where there is no path.
    Matrix {
        /// The rows.
        starts: &'a [P],
        /// The columns.
        goals: &'a [P],
        /// Where the rows are appended. A cancelled query may leave some out.
        distances: &'a mut Vec<f64>,
    },
}

/// Properties of an index that depend on what could be built for its map.
#[derive(Clone, Copy, Debug, Default)]
pub struct IndexFacts {
    /// How long its slowest queries take.
    pub speed: QuerySpeed,
    /// The bytes of tables that it has yet to build, should a query need them.
    pub deferred_bytes: u64,
}

/// How long a query may take, from the shortest time to the longest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum QuerySpeed {
    /// It reads a few tables, in about a microsecond.
    Lookup,
    /// It searches only near its ends, in some microseconds.
    LocalSearch,
    /// It may search much of the map.
    #[default]
    Search,
}
