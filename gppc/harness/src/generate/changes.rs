//! Scenarios whose map changes as a game's does: walls rise, fall again, and are breached.

use std::collections::HashMap;

use framework::progress;
use framework::scratch_pool::ScratchPool;

use super::dice::Dice;
use super::queries::{DRAWING, affordable_starts, random_free_point, scenario};
use crate::judge::Oracles;
use gppc::formats::{Changes, Placement, Query, Replay, Scenario};
use gppc::{Cell, Error, GridMap, Rect, Result, Track};

/// The most edits in one scenario.
const MAX_EDITS: usize = 20_000_000;
/// The parts into which the stretches are cut, for threads to share.
const BATCHES: usize = 64;
/// How many goals are tried from a start before a query with no path is let stand.
const GOAL_TRIES: usize = 3;
/// How many cells are tried in search of a wall to breach.
const WALL_TRIES: usize = 50;

/// How often a map changes, and by how much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChangeRate {
    /// The number of queries between two changes.
    pub every: usize,
    /// The number of rectangles that a change overwrites.
    pub edits: usize,
    /// The longest side of such a rectangle. The shortest is a quarter of that.
    pub edit_size: usize,
}

impl Default for ChangeRate {
    fn default() -> ChangeRate {
        ChangeRate { every: 20, edits: 2, edit_size: 12 }
    }
}

/// Draws `count` queries between free cells, with changes among them. A few may have no path.
/// On a track whose map cannot change, this is [`scenario`].
pub fn changing_scenario<T: Track>(
    map: &T::Map,
    count: usize,
    seed: u64,
    rate: ChangeRate,
) -> Result<Scenario<T>> {
    let Some(grid) = T::grid(map).filter(|_| T::MAP_CHANGES) else {
        return scenario(map, count, seed);
    };
    let starts = affordable_starts::<T>(map, count)?;
    if rate.every == 0 || rate.edit_size == 0 {
        return Err(Error::Input("a change needs a query before it, and an edit a cell".into()));
    }
    let stretches = count.div_ceil(rate.every);
    if (stretches - 1).saturating_mul(rate.edits) > MAX_EDITS {
        return Err(Error::Input(format!("a scenario has at most {MAX_EDITS} edits")));
    }
    let mut editor = Editor::new(grid, rate.edit_size, Dice::new(seed, u64::MAX));
    for stretch in 1..stretches {
        (0..rate.edits).try_for_each(|_| editor.edit((stretch * rate.every) as u32))?;
    }
    let changes = editor.changes;
    let ask = |replay: &mut Replay<T>, &stretch: &usize| {
        let first = stretch * rate.every;
        let sizes = (rate.every.min(count - first), starts.div_ceil(stretches));
        draw::<T>(replay.map_at(first), sizes, stretch, &mut Dice::new(seed, stretch as u64 + 1))
    };
    progress::stage(DRAWING, stretches)?;
    // A replay only goes forwards cheaply, so each batch of stretches starts one anew.
    let all = Vec::from_iter(0..stretches);
    let batches = Vec::from_iter(all.chunks(stretches.div_ceil(BATCHES)));
    let queries = ScratchPool::new(|| ()).try_map(&batches, 1, |(), batch| {
        let mut replay = Replay::new(map, &changes);
        let drawn = batch.iter().map(|stretch| {
            progress::advance(1).map_err(Error::from).and_then(|()| ask(&mut replay, stretch))
        });
        drawn.collect::<Vec<_>>()
    })?;
    Ok(Scenario::new(queries.into_iter().flatten().collect::<Result<Vec<_>>>()?.concat())
        .with_changes(changes))
}

/// Draws `count` queries on one map, which take turns among `starts` starts.
fn draw<T: Track>(
    map: &T::Map,
    (count, starts): (usize, usize),
    bucket: usize,
    dice: &mut Dice,
) -> Result<Vec<Query<T::Point>>> {
    let (oracles, mut queries) = (Oracles::<T>::new(map), Vec::with_capacity(count));
    for turn in 0..starts.min(count) {
        let start = random_free_point::<T>(map, dice)?;
        for place in (turn..count).step_by(starts) {
            let mut query = Query::new(start, start, None);
            for _ in 0..GOAL_TRIES {
                let goal = random_free_point::<T>(map, dice)?;
                let length = oracles.lengths([(start, goal)].into_iter())[0];
                query = Query::new(start, goal, length.or(Some(0.0)));
                if length.is_some() && goal != start {
                    break;
                }
            }
            query.bucket = bucket as u32;
            queries.push((place, query));
        }
    }
    queries.sort_by_key(|&(place, _)| place);
    Ok(queries.into_iter().map(|(_, query)| query).collect())
}

struct Editor<'a> {
    first: &'a GridMap,
    map: GridMap,
    longest_side: usize,
    dice: Dice,
    /// The walls that were raised and still stand.
    standing: Vec<Rect>,
    /// How many more cells may close. It keeps half the first map's free cells, for queries.
    spare_cells: i64,
    changes: Changes,
    /// The number of each patch, by its width, height and cells.
    numbers: HashMap<(usize, usize, Vec<u8>), u32>,
}

impl<'a> Editor<'a> {
    fn new(first: &'a GridMap, longest_side: usize, dice: Dice) -> Self {
        let (map, spare_cells) = (first.clone(), free_cells(first) / 2);
        let (standing, changes, numbers) = Default::default();
        Editor { first, map, longest_side, dice, standing, spare_cells, changes, numbers }
    }

    /// Raises a wall, puts back what was under one, or breaches the map's own.
    fn edit(&mut self, after: u32) -> Result<()> {
        let kind = self.dice.below(5);
        let (mut place, mut patch);
        if kind < 2 && !self.standing.is_empty() {
            place = self.standing.swap_remove(self.dice.below(self.standing.len()));
            patch = self.first.excerpt(place)?;
        } else {
            let is_breach = kind == 2;
            place = self.rectangle();
            for _ in 0..WALL_TRIES {
                let (x, y) = (place.x + place.width / 2, place.y + place.height / 2);
                if self.map.is_free(x as i32, y as i32) != is_breach {
                    break;
                }
                place = self.rectangle();
            }
            patch = GridMap::from_fn(place.width, place.height, |_, _| is_breach)?;
            self.standing.extend((!is_breach).then_some(place));
        }
        let free_before = free_cells(&self.map.excerpt(place)?);
        if free_before - free_cells(&patch) > self.spare_cells {
            patch.fill(patch.bounds(), true);
        }
        self.spare_cells -= free_before - free_cells(&patch);
        self.map.overwrite(place, patch.bits());

        let Changes { patches, placements } = &mut self.changes;
        let key = (place.width, place.height, patch.bits().to_vec());
        let patch = *self.numbers.entry(key).or_insert_with(|| {
            patches.push(patch);
            patches.len() as u32 - 1
        });
        placements.push(Placement {
            after,
            patch,
            corner: Cell::new(place.x as i16, place.y as i16),
        });
        Ok(())
    }

    fn rectangle(&mut self) -> Rect {
        let shortest = self.longest_side.div_ceil(4);
        let [(x, width), (y, height)] = [self.map.width(), self.map.height()].map(|extent| {
            let side = (shortest + self.dice.below(self.longest_side - shortest + 1)).min(extent);
            (self.dice.below(extent - side + 1), side)
        });
        Rect::new(x, y, width, height)
    }
}

fn free_cells(map: &GridMap) -> i64 {
    map.bits().iter().map(|byte| i64::from(byte.count_ones())).sum()
}
