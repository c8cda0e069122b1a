//! The any-angle track.
