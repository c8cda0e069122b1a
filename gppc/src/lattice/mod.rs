//! The state-lattice track.
