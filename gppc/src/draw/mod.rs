//! Pictures of maps, paths and graphs.
