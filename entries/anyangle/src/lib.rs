//! Entries for the any-angle track.
