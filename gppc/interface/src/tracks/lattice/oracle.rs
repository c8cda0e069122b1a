//! The reference for shortest lengths: Dijkstra's algorithm over every state, kept plain.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::covers::Run;
use super::validator::{are_free, cover};
use super::{LatticeMap, State};

/// The reusable state of the reference search.
pub struct Oracle {
    /// For each cell, how many cells are free from it onwards in its row.
    clear: Vec<u16>,
    best: Vec<f64>,
    reached: Vec<u32>,
    start: Option<State>,
    /// Lengths are never negative, so their bits order as they do.
    open: BinaryHeap<Reverse<(u64, State)>>,
}

impl Oracle {
    pub(super) fn new(map: &LatticeMap) -> Oracle {
        let headings = map.primitives().headings();
        let (width, height) = (map.grid().width(), map.grid().height());
        let mut clear = vec![0; width * height];
        for (y, row) in clear.chunks_mut(width).enumerate() {
            for x in (0..width).rev().filter(|&x| map.footprint_grid().is_free(x as i32, y as i32))
            {
                row[x] = 1 + row.get(x + 1).unwrap_or(&0);
            }
        }
        Oracle {
            clear,
            best: vec![f64::INFINITY; width * height * headings],
            reached: Vec::new(),
            start: None,
            open: BinaryHeap::new(),
        }
    }

    pub(super) fn shortest_length(
        &mut self,
        map: &LatticeMap,
        start: State,
        goal: State,
    ) -> Option<f64> {
        // The search goes on from where it stopped if the start is the same.
        if self.start.replace(start) != Some(start) {
            for slot in self.reached.drain(..) {
                self.best[slot as usize] = f64::INFINITY;
            }
            self.open.clear();
            self.offer(map, start, 0.0);
        }
        let goal = slot(map, goal);
        while let Some(&Reverse((length, state))) = self.open.peek() {
            let length = f64::from_bits(length);
            if length >= self.best[goal] {
                break;
            }
            self.open.pop();
            if length > self.best[slot(map, state)] {
                continue;
            }
            for (i, primitive) in map.primitives().leaving(state.heading).iter().enumerate() {
                let cover = cover(map, state.heading, i);
                if cover.footprint.iter().all(|run| self.is_clear(map, state, run))
                    && are_free(map.grid(), state, &cover.centre)
                {
                    let (dx, dy) = primitive.offset();
                    let next = State::new(state.x + dx, state.y + dy, primitive.end_heading());
                    self.offer(map, next, length + primitive.cost());
                }
            }
        }
        Some(self.best[goal]).filter(|length| length.is_finite())
    }

    fn is_clear(&self, map: &LatticeMap, state: State, run: &Run) -> bool {
        let (x, y) = (i32::from(state.x) + run.dx, i32::from(state.y) + run.dy);
        map.footprint_grid().is_free(x, y)
            && i32::from(self.clear[y as usize * map.grid().width() + x as usize]) >= run.length
    }

    fn offer(&mut self, map: &LatticeMap, state: State, length: f64) {
        let slot = slot(map, state);
        if length < self.best[slot] {
            if self.best[slot].is_infinite() {
                self.reached.push(slot as u32);
            }
            self.best[slot] = length;
            self.open.push(Reverse((length.to_bits(), state)));
        }
    }
}

fn slot(map: &LatticeMap, state: State) -> usize {
    let cell = state.y as usize * map.grid().width() + state.x as usize;
    cell * map.primitives().headings() + usize::from(state.heading)
}
