//! The report, over result folders with made-up figures.

mod browser;
mod comparing;
mod layout;
mod merging;
mod names;
mod runs;
mod scale;
mod webdriver;
