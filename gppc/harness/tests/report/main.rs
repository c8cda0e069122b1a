//! The report, over result folders with made-up figures.

mod browser;
mod builds;
mod changes;
mod comparing;
mod counters;
mod layout;
mod merging;
mod names;
mod paper;
mod pooling;
mod runs;
mod scale;
mod webdriver;
