//! The harness: finds inputs, runs and judges entries, and reports on them. No entry sees it.

pub mod attachments;
pub mod compare;
pub mod display;
pub mod draw;
pub mod generate;
pub mod input;
pub mod judge;
pub mod report;
pub mod results;
pub mod runner;
