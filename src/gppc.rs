//! The harness: write an entry of your own, read the benchmarks' files, and run comparisons.
//!
//! Implement [`Entry`], then give it to [`startkit::main`] for a competition binary, or to the
//! `runner` to time it beside the built-in entries of [`Listed`](crate::Listed).
//!
//! ```
//! use subgoal::gppc::formats::Scenario;
//! use subgoal::gppc::{Classic, MapOptions, Track};
//!
//! # let folder = tempfile::tempdir()?;
//! # let (map_file, scenario_file) = (folder.path().join("a.map"), folder.path().join("a.scen"));
//! # std::fs::write(&map_file, "type octile\nheight 1\nwidth 3\nmap\n...\n")?;
//! # std::fs::write(&scenario_file, "version 1\n0 a.map 3 1 0 0 2 0 2\n")?;
//! let mut warnings = Vec::new();
//! let map = Classic::read_map(&map_file, &MapOptions::default(), &mut warnings)?;
//! let scenario = Scenario::<Classic>::read(&scenario_file, &map)?;
//! let mut finder = subgoal::Planner::new(map)?.finder();
//! for query in scenario.queries() {
//!     assert_eq!(finder.distance(query.start, query.goal)?, query.length);
//! }
//! # Ok::<(), subgoal::Error>(())
//! ```

pub use gppc::anyangle::{AnyAngle, MeshEdge};
pub use gppc::lattice::Lattice;
pub use gppc::{AnyEntry, Classic, Entry, Guarantee, MapOptions, PathFault, Progress, Track};
pub use gppc::{Dynamic, DynamicEntry, Rect};
pub use gppc::{Expansion, Inspection, NoProbe, Phase, Probe, Profile};

/// Scenario files. [`Track::read_map`] reads maps.
pub mod formats {
    pub use gppc::formats::{Query, Scenario};
}

/// The competition's protocol.
pub mod startkit {
    pub use gppc::export_dynamic_entry;
    pub use gppc::startkit::main;
}

/// Finds the scenarios and maps in files, folders and archives.
#[cfg(feature = "report")]
pub mod input {
    pub use harness::input::{Inputs, Problem, gather};
}

/// Preprocesses, times and validates entries, as `subgoal run` does. It needs a Unix system.
///
/// ```no_run
/// use subgoal::Listed;
/// use subgoal::gppc::runner::{Plan, Settings};
/// use subgoal::gppc::{Classic, input, report::Report};
///
/// let inputs = input::gather(&["maps".into()], &[], "unpacked".as_ref());
/// let entries = vec![Classic::entry("astar")?.into(), Classic::entry("hl-sg")?.into()];
/// Plan::new(entries, inputs.problems, Settings::default())?.run("results".as_ref(), &|_| {})?;
/// println!("{}", Report::read(&["results".into()])?.summary());
/// # Ok::<(), subgoal::Error>(())
/// ```
#[cfg(feature = "report")]
pub mod runner {
    pub use harness::runner::{Contender, Event, Plan, Settings, serve};
}

/// What a run measures.
#[cfg(feature = "report")]
pub mod results {
    pub use harness::results::{Row, Shard, Status};
}

/// Tables and plots from result folders.
#[cfg(feature = "report")]
pub mod report {
    pub use harness::report::Report;
}
