//! Verdicts on answers.
