//! Hub labels on a subgoal hierarchy: for every tile of the map, or else for the top subgoals.
//!
//! `docs/hl-sg.md` gives the method, and shows that its pruning keeps a shortest path.

mod build;
mod climb;
mod connected;
mod label;
mod matrix;
mod pack;
mod query;
mod tiles;
mod trails;

use std::io::{self, Read, Write};

use framework::store::{Store, ensure};
use gppc::{Cell, GridMap, Inspection, Probe};

use self::connected::LabelledHierarchy;
use self::query::HierarchySearch;
use self::tiles::{TileSearch, Tiles};
use crate::geometry::{BitGrid, GridCost};

/// The index of `hl-sg`.
pub(crate) enum LabelIndex<C> {
    /// A query reads the labels of two tiles.
    Tiled(Tiles<C>),
    /// A query connects its ends to subgoals, and climbs until those have labels.
    Connected(LabelledHierarchy<C>),
}

/// The reusable state of a query. The part that the index does not use stays empty.
pub(crate) struct LabelSearch<C: GridCost> {
    tiled: TileSearch<C>,
    connected: HierarchySearch<C>,
}

impl<C: GridCost> LabelIndex<C> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        u8::from(matches!(self, LabelIndex::Tiled(_))).write(out)?;
        match self {
            LabelIndex::Tiled(tiles) => tiles.write(out),
            LabelIndex::Connected(hierarchy) => hierarchy.write(out),
        }
    }

    pub fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let is_tiled = <u8 as Store>::read(input)?;
        ensure(is_tiled <= 1, "kind of labels")?;
        match is_tiled {
            0 => LabelledHierarchy::read(map, input).map(LabelIndex::Connected),
            _ => Tiles::read(map, input).map(LabelIndex::Tiled),
        }
    }

    pub fn rebuilt_bytes(&self) -> u64 {
        match self {
            LabelIndex::Tiled(_) => self.grid().bytes(),
            LabelIndex::Connected(hierarchy) => hierarchy.rebuilt_bytes(),
        }
    }

    pub fn inspect(&self, inspection: &mut Inspection) {
        let counts = match self {
            LabelIndex::Tiled(tiles) => tiles.inspect(inspection),
            LabelIndex::Connected(hierarchy) => hierarchy.inspect(inspection),
        };
        let names = ["labelled_vertices", "label_entries", "labelled_tiles", "tile_entries"];
        inspection.details.extend(names.into_iter().zip(counts.map(|count| count as u64)));
    }

    pub fn new_search(&self) -> LabelSearch<C> {
        match self {
            LabelIndex::Tiled(tiles) => {
                LabelSearch { tiled: TileSearch::new(tiles), connected: HierarchySearch::new(0) }
            }
            LabelIndex::Connected(hierarchy) => LabelSearch {
                tiled: TileSearch::default(),
                connected: HierarchySearch::new(hierarchy.labels.headers.len()),
            },
        }
    }

    #[inline(always)]
    pub fn find_path(
        &self,
        search: &mut LabelSearch<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        match self {
            LabelIndex::Tiled(tiles) => search.tiled.find_path(tiles, ends, path, probe),
            LabelIndex::Connected(index) => search.connected.find_path(index, ends, path, probe),
        }
    }

    #[inline]
    pub fn find_cost(&self, search: &mut LabelSearch<C>, ends: [Cell; 2]) -> C {
        match self {
            LabelIndex::Tiled(tiles) => search.tiled.find_cost(tiles, ends),
            LabelIndex::Connected(hierarchy) => search.connected.find_cost(hierarchy, ends),
        }
    }

    fn grid(&self) -> &BitGrid {
        match self {
            LabelIndex::Tiled(tiles) => &tiles.grid,
            LabelIndex::Connected(hierarchy) => &hierarchy.subgoals.grid,
        }
    }
}
