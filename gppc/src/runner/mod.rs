//! Times and validates entries.
