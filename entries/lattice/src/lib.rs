//! Entries for the state-lattice track.
