//! A start-kit's `main`.
