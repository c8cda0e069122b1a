//! `tree-sg`: short paths, with no search, from shortest-path trees on the subgoal graph.
//!
//! Each cell has an anchor nearby, and each anchor hangs in a few trees. A query takes the tree in
//! which the two anchors are nearest to the root, and copies their paths up to where they meet. One
//! tree spans each component, so a path is found whenever there is one. See `docs/tree-sg.md`.

mod anchors;
mod branches;
mod build;
mod forest;
mod graphs;
mod importance;
mod label;
mod layout;
mod tree;

use std::io::{self, Read, Write};

use framework::memory::{prefetch, prefetch_lines};
use framework::store::{Store, ensure};
use gppc::{Cell, GridMap, Inspection, Phase, Probe, QuerySpeed, Result};

use self::anchors::Anchors;
use self::branches::Branches;
use self::label::{Label, SLOTS, SPANNING};
use crate::base::vertices::describe_lines;
use crate::geometry::{BitGrid, GridCost, Sightlines, diagonal_end};
use crate::search::Method;

pub(crate) struct Trees;

pub(crate) struct TreeIndex {
    sightlines: Sightlines,
    anchors: Anchors,
    /// For each anchor, its trees, and where its path to the root of each begins.
    labels: Vec<Label>,
    places: Vec<[u32; SLOTS]>,
    branches: Branches,
}

impl Method for Trees {
    type Index<C: GridCost> = TreeIndex;
    /// The goal's path to the root.
    type Search<C: GridCost> = Vec<Cell>;
    const IS_OPTIMAL: bool = false;

    fn preprocess<C: GridCost>(&self, map: &GridMap, out: &mut dyn Write) -> Result<()> {
        Ok(self.write::<C>(&build::build(map)?, out)?)
    }

    fn prepare<C: GridCost>(&self, map: &GridMap, input: &mut dyn Read) -> io::Result<TreeIndex> {
        let grid = BitGrid::new(map);
        let anchors = Anchors::read(&grid, input)?;
        let (labels, places) = (Vec::<Label>::read(input)?, Vec::<[u32; SLOTS]>::read(input)?);
        let branches = Branches::read(input)?;
        let has_all = [labels.len(), places.len()] == [anchors.cells.len(); 2];
        ensure(has_all && branches.fit(&grid, places.as_flattened()), "trees")?;
        Ok(TreeIndex { sightlines: Sightlines::new(map), anchors, labels, places, branches })
    }

    fn write<C: GridCost>(&self, index: &Self::Index<C>, out: &mut dyn Write) -> io::Result<()> {
        index.anchors.write(out)?;
        index.labels.write(out)?;
        index.places.write(out)?;
        index.branches.write(out)
    }

    fn speed<C: GridCost>(&self, _index: &Self::Index<C>) -> QuerySpeed {
        QuerySpeed::Lookup
    }

    fn new_search<C: GridCost>(&self, _: &TreeIndex) -> Vec<Cell> {
        Vec::new()
    }

    #[inline(always)]
    fn find_path<C: GridCost>(
        &self,
        index: &TreeIndex,
        down: &mut Vec<Cell>,
        ends @ [start, goal]: [Cell; 2],
        path: &mut Vec<Cell>,
        probe: &mut impl Probe,
    ) {
        probe.enter(Phase::Connect);
        let anchors = [index.anchors.of(start), index.anchors.of(goal)];
        for anchor in anchors {
            prefetch(&index.labels[anchor]);
            prefetch_lines::<2, _>(&index.places, anchor);
            prefetch_lines::<1, _>(&index.anchors.cells, anchor);
        }
        if index.sightlines.is_diagonal_first_clear(start, goal) {
            path.push(start);
            return go_to(path, start, goal);
        }
        probe.enter(Phase::Search);
        let slot = index.labels[anchors[0]].best_slot(&index.labels[anchors[1]]);
        probe.enter(Phase::Refine);
        // Names of trees may repeat on vast maps. Paths that end at different roots show that.
        for slot in [slot, SPANNING] {
            let places = anchors.map(|anchor| index.places[anchor][slot]);
            if places.contains(&Branches::NOWHERE) {
                continue;
            }
            index.branches.prefetch(places[1]);
            index.climb(ends[0], anchors[0], places[0], path);
            down.clear();
            index.climb(ends[1], anchors[1], places[1], down);
            let shared =
                path.iter().rev().zip(down.iter().rev()).take_while(|(a, b)| a == b).count();
            if shared > 0 {
                path.truncate(path.len() - shared + 1);
                return path.extend(down[..down.len() - shared].iter().rev());
            }
            path.clear();
        }
    }

    fn rebuilt_bytes<C: GridCost>(&self, index: &TreeIndex) -> u64 {
        index.sightlines.bytes()
    }

    fn inspect<C: GridCost>(&self, index: &TreeIndex, inspection: &mut Inspection) {
        describe_lines(inspection, &index.anchors.cells, index.branches.segments());
        let hung = index.places.as_flattened().iter().filter(|&&place| place != Branches::NOWHERE);
        inspection.details.push(("label_entries", hung.count() as u64));
    }
}

impl TreeIndex {
    /// Writes the path from a cell to the root of a tree, in which its anchor has this place.
    #[inline(always)]
    fn climb(&self, cell: Cell, anchor: usize, place: u32, points: &mut Vec<Cell>) {
        let subgoal = self.branches.point(place);
        points.push(cell);
        if self.sightlines.is_diagonal_first_clear(cell, subgoal) {
            go_to(points, cell, subgoal);
        } else {
            let anchor = self.anchors.cells[anchor];
            add_point(points, cell, diagonal_end(anchor, cell));
            add_point(points, diagonal_end(anchor, cell), anchor);
            go_to(points, anchor, subgoal);
        }
        self.branches.copy_after(place, points);
    }
}

/// Goes on from the last point by diagonal moves, and then by cardinal ones.
#[inline(always)]
fn go_to(points: &mut Vec<Cell>, last: Cell, to: Cell) {
    let turn = diagonal_end(last, to);
    add_point(points, last, turn);
    add_point(points, turn, to);
}

#[inline(always)]
fn add_point(points: &mut Vec<Cell>, last: Cell, next: Cell) {
    points.push(next);
    points.truncate(points.len() - usize::from(next == last));
}
