//! The promises that a release makes: what it stored opens, what was written for it keeps working, a
//! damaged index does no harm, a warm query allocates nothing, edits are safe beside queries, and imports
//! run one way.
#![cfg(feature = "cli")]

mod allocation;
mod damage;
mod edits;
mod imports;
mod interface;
mod layouts;
#[path = "../fixtures/0.1.0/interface/program.rs"]
mod program;
mod released_indexes;
mod support;
mod worlds;
