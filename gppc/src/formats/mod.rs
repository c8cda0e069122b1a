//! Readers and writers of maps and scenarios.
