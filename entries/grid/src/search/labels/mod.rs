//! Hub labels on a subgoal hierarchy: for every tile of the map, or else for the top subgoals.
//!
//! `docs/hl-sg.md` gives the method, and shows that its pruning keeps a shortest path.

mod build;
mod climb;
mod connected;
mod label;
mod matrix;
mod pack;
mod polylines;
mod query;
mod tiles;

use std::io::{self, Read, Write};
use std::marker::PhantomData;

use framework::store::{Store, ensure};
use gppc::{Cell, GridMap, Inspection, Probe};

use self::connected::LabelledHierarchy;
use self::query::HierarchySearch;
use self::tiles::{TileSearch, Tiles};
use crate::base::shortcuts::Refine;
use crate::base::subgoals::Subgoals;
use crate::geometry::GridCost;
use crate::search::Method;
use crate::search::bounded::Limit;
use crate::search::hierarchy::{Hierarchical, HierarchyState, PointerCh};

type ChSg = Hierarchical<Subgoals, PointerCh>;
const CH_SG: ChSg = Hierarchical(PointerCh(Refine::Canonical, Limit::None), PhantomData);

/// The byte that says which kind of index follows.
const CONNECTED: u8 = 0;
const TILED: u8 = 1;
const UNLABELLED: u8 = 2;

/// The index of `hl-sg`.
pub(crate) enum LabelIndex<C: GridCost> {
    /// A query reads the labels of two tiles.
    Tiled(Tiles<C>),
    /// A query connects its ends to subgoals, and climbs until those have labels.
    Connected(LabelledHierarchy<C>),
    /// The budget held too few labels to pay, so a query is that of `ch-sg`.
    Unlabelled(<ChSg as Method>::Index<C>),
}

/// The reusable state of a query. The parts that the index does not use stay empty.
pub(crate) struct LabelSearch<C: GridCost> {
    tiled: TileSearch<C>,
    connected: HierarchySearch<C>,
    unlabelled: <ChSg as Method>::Search<C>,
}

impl<C: GridCost> LabelIndex<C> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            LabelIndex::Tiled(tiles) => TILED.write(out).and_then(|()| tiles.write(out)),
            LabelIndex::Connected(index) => CONNECTED.write(out).and_then(|()| index.write(out)),
            LabelIndex::Unlabelled(index) => {
                UNLABELLED.write(out).and_then(|()| CH_SG.write::<C>(index, out))
            }
        }
    }

    pub fn read(map: &GridMap, input: &mut dyn Read) -> io::Result<Self> {
        let kind = <u8 as Store>::read(input)?;
        ensure([CONNECTED, TILED, UNLABELLED].contains(&kind), "kind of labels")?;
        match kind {
            TILED => Tiles::read(map, input).map(LabelIndex::Tiled),
            CONNECTED => LabelledHierarchy::read(map, input).map(LabelIndex::Connected),
            _ => CH_SG.prepare::<C>(map, input).map(LabelIndex::Unlabelled),
        }
    }

    pub fn rebuilt_bytes(&self) -> u64 {
        match self {
            LabelIndex::Tiled(tiles) => tiles.grid.bytes(),
            LabelIndex::Connected(index) => index.rebuilt_bytes(),
            LabelIndex::Unlabelled(index) => CH_SG.rebuilt_bytes::<C>(index),
        }
    }

    pub fn inspect(&self, inspection: &mut Inspection) {
        let counts = match self {
            LabelIndex::Tiled(tiles) => tiles.inspect(inspection),
            LabelIndex::Connected(index) => index.inspect(inspection),
            LabelIndex::Unlabelled(index) => {
                CH_SG.inspect::<C>(index, inspection);
                [0; 4]
            }
        };
        let names = ["labelled_vertices", "label_entries", "labelled_tiles", "tile_entries"];
        inspection.details.extend(names.into_iter().zip(counts.map(|count| count as u64)));
    }

    pub fn new_search(&self) -> LabelSearch<C> {
        let mut search = LabelSearch {
            tiled: TileSearch::default(),
            connected: HierarchySearch::new(0),
            unlabelled: HierarchyState::new(0),
        };
        match self {
            LabelIndex::Tiled(tiles) => search.tiled = TileSearch::new(tiles),
            LabelIndex::Connected(index) => {
                search.connected = HierarchySearch::new(index.labels.headers.len());
            }
            LabelIndex::Unlabelled(index) => search.unlabelled = CH_SG.new_search::<C>(index),
        }
        search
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
            LabelIndex::Unlabelled(index) => {
                CH_SG.find_path::<C>(index, &mut search.unlabelled, ends, path, probe);
            }
        }
    }

    #[inline]
    pub fn find_cost(&self, search: &mut LabelSearch<C>, ends: [Cell; 2]) -> Option<C> {
        match self {
            LabelIndex::Tiled(tiles) => Some(search.tiled.find_cost(tiles, ends)),
            LabelIndex::Connected(index) => Some(search.connected.find_cost(index, ends)),
            LabelIndex::Unlabelled(index) => CH_SG.find_cost(index, &mut search.unlabelled, ends),
        }
    }
}
