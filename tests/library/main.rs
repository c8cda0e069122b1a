//! The library's queries, builder and maps, against the tracks' oracles.

mod any_point;
mod building;
mod games;
mod grids;
mod maps;
mod support;
mod tracks;
