//! `dynamic-astar` and `dynamic-jps`: searches that keep nothing but the map.

use std::io::{self, Read};
use std::marker::PhantomData;

use framework::search::Search;
use gppc::{
    Cell, DynamicEntry, GridMap, Guarantee, Inspection, NoProbe, Probe, Profile, Progress, Rect,
    Result,
};

use crate::base::vertices::centre;
use crate::dynamic::bits::LiveGrid;
use crate::dynamic::bits::cell_search::{CellSearch, OnCells};
use crate::entries::astar::{Moves, astar};
use crate::geometry::{BitGrid, Direction, GridCost};

/// A map in the form that one search reads.
pub(super) trait Searchable: Send + 'static {
    fn new(map: &GridMap) -> Self;
    fn bits(&self) -> &BitGrid;
    fn bytes(&self) -> u64;
    fn copy(&mut self, map: &GridMap, rect: Rect);
    fn search(
        &self,
        search: &mut CellSearch,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> io::Result<()>;
}

impl Searchable for LiveGrid {
    fn new(map: &GridMap) -> LiveGrid {
        LiveGrid::new(map)
    }

    fn bits(&self) -> &BitGrid {
        &self.bits
    }

    fn bytes(&self) -> u64 {
        LiveGrid::bytes(self)
    }

    fn copy(&mut self, map: &GridMap, rect: Rect) {
        self.overwrite(rect, |x, y| map.row_word(x, y), |_, _| {});
    }

    fn search(
        &self,
        search: &mut CellSearch,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> io::Result<()> {
        self.find_path(search, (ends, None), path, probe).map(drop)
    }
}

/// The legal moves from each cell, and the map that they come from.
pub(super) struct AStarMoves(BitGrid, Moves);

impl Searchable for AStarMoves {
    fn new(map: &GridMap) -> AStarMoves {
        let bits = BitGrid::new(map);
        let moves = Moves::new(&bits);
        AStarMoves(bits, moves)
    }

    fn bits(&self) -> &BitGrid {
        &self.0
    }

    fn bytes(&self) -> u64 {
        self.0.bytes() + self.1.sets.len() as u64
    }

    fn copy(&mut self, map: &GridMap, rect: Rect) {
        let AStarMoves(bits, moves) = self;
        for cell in rect.cells() {
            if bits.is_free(cell) != map.is_free(cell.x.into(), cell.y.into()) {
                bits.flip(cell);
                let around = Direction::ALL.map(|direction| direction.step(cell, 1));
                for cell in
                    around.into_iter().chain([cell]).filter(|&cell| bits.contains_free(cell))
                {
                    let vertex = moves.vertex(cell);
                    moves.sets[vertex as usize] = bits.moves(cell);
                }
            }
        }
    }

    fn search(
        &self,
        search: &mut CellSearch,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> io::Result<()> {
        search.find_path(self, ends, path, probe)
    }
}

impl OnCells for AStarMoves {
    fn grid(&self) -> &BitGrid {
        &self.0
    }

    fn search<C: GridCost>(
        &self,
        search: &mut Search<C>,
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> C {
        astar(&self.1, search, ends, path, probe)
    }
}

pub(super) struct Online<M>(PhantomData<fn() -> M>);

impl<M: Searchable> Online<M> {
    pub fn new() -> Self {
        Online(PhantomData)
    }

    fn answer(
        (map, search): &mut (M, CellSearch),
        ends: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) -> Progress {
        if ends[0] != ends[1] {
            map.search(search, ends, path, probe).expect("there is memory for the search");
        }
        Progress::Done
    }
}

impl<M: Searchable> DynamicEntry for Online<M> {
    type State = (M, CellSearch);

    fn guarantee(&self) -> Guarantee {
        Guarantee::Optimal
    }

    fn prepare_for_search(&self, map: &GridMap, _index: &mut dyn Read) -> Result<Self::State> {
        let map = M::new(map);
        let search = CellSearch::new(map.bits());
        Ok((map, search))
    }

    fn change_map(&self, (own, _): &mut Self::State, map: &GridMap, overwritten: &[Rect]) {
        overwritten.iter().for_each(|&rect| own.copy(map, rect));
    }

    fn get_path(
        &self,
        state: &mut Self::State,
        start: Cell,
        goal: Cell,
        path: &mut Vec<Cell>,
    ) -> Progress {
        Self::answer(state, [start, goal], path, &mut NoProbe)
    }

    fn profile_path(
        &self,
        state: &mut Self::State,
        ends: (Cell, Cell),
        path: &mut Vec<Cell>,
        profile: &mut Profile,
    ) -> Progress {
        Self::answer(state, ends.into(), path, profile)
    }

    fn rebuilt_bytes(&self, (map, _): &Self::State) -> u64 {
        map.bytes()
    }

    /// Shows the subgoals, where paths may turn.
    fn inspect(&self, (map, _): &Self::State, inspection: &mut Inspection) {
        let corners = map.bits().cells().filter(|&cell| map.bits().corners(cell) != 0);
        inspection.add_graph(corners.map(centre), std::iter::empty());
    }
}
