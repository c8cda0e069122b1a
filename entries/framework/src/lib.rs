//! Graphs, queues, searches, hierarchies and labels, for any kind of map.
//!
//! Nothing here knows a map, a file or a terminal. Tracks plug in through generics.

pub mod bidirectional;
pub mod bits;
pub mod contraction;
pub mod cost;
pub mod csr;
pub mod effort;
pub mod fork;
pub mod graph;
pub mod hierarchy;
pub mod labels;
pub mod lock;
pub mod many_to_many;
pub mod memory;
pub mod merge;
pub mod midpoints;
pub mod parallel;
pub mod precision;
pub mod progress;
pub mod queue;
pub mod scratch_pool;
pub mod search;
pub mod sort;
pub mod store;
pub mod vertex_set;

/// A vertex's number in its graph.
pub type Vertex = u32;

/// Stands for no vertex, such as the parent of a source.
pub const NO_VERTEX: Vertex = Vertex::MAX;

/// The hash map of all entries. `fxhash` is unmaintained (RUSTSEC-2025-0057), so only this alias
/// names it.
pub type FastMap<K, V> = fxhash::FxHashMap<K, V>;
