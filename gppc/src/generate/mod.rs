//! Seeded maps and scenarios.
