//! Indexes on disk.
