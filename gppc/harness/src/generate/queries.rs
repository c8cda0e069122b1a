//! Random queries that have a path, with the oracle's lengths.

use framework::progress;
use framework::scratch_pool::ScratchPool;

use super::dice::Dice;
use crate::judge::Oracles;
use gppc::formats::{Query, Scenario};
use gppc::{Error, Result, Track};

/// The most queries in one scenario.
const MAX_QUERIES: usize = 20_000_000;
/// A search may cover the whole map, but serves every query from its start. So queries share
/// starts once the searches would cover more cells than this.
const CELL_BUDGET: usize = 1 << 29;
/// The fewest starts that queries share, and the most.
const STARTS: (usize, usize) = (16, 1 << 14);
/// How many starts in a row may lead nowhere before the map is given up.
const PATIENCE: usize = 2000;

pub(super) const DRAWING: &str = "finding the lengths of queries";

/// Draws `count` queries between distinct points that a path joins, shortest first.
pub fn scenario<T: Track>(map: &T::Map, count: usize, seed: u64) -> Result<Scenario<T>> {
    let starts = affordable_starts::<T>(map, count)?;
    let oracles = Oracles::new(map);
    progress::stage(DRAWING, starts)?;
    let groups =
        ScratchPool::new(|| ()).map_steps(&Vec::from_iter(0..starts), 1, |(), &group| {
            let share = count / starts + usize::from(group < count % starts);
            draw::<T>(map, &oracles, share, &mut Dice::new(seed, group as u64 + 1))
        })?;
    let mut queries = groups.into_iter().collect::<Result<Vec<_>>>()?.concat();
    queries.sort_by(|a, b| a.length.unwrap_or(0.0).total_cmp(&b.length.unwrap_or(0.0)));
    Ok(Scenario::new(queries))
}

/// How many different starts `count` queries may have.
pub(super) fn affordable_starts<T: Track>(map: &T::Map, count: usize) -> Result<usize> {
    if !(1..=MAX_QUERIES).contains(&count) {
        return Err(Error::Input(format!(
            "a scenario has 1 to {MAX_QUERIES} queries, not {count}"
        )));
    }
    let cells = T::grid(map).map_or(1, |grid| grid.width() * grid.height());
    let effort = cells.saturating_mul(T::ORACLE_EFFORT);
    Ok((CELL_BUDGET / effort).clamp(STARTS.0, STARTS.1).min(count))
}

/// Draws queries from one start, and from more if goals prove out of its reach.
fn draw<T: Track>(
    map: &T::Map,
    oracles: &Oracles<T>,
    count: usize,
    dice: &mut Dice,
) -> Result<Vec<Query<T::Point>>> {
    let (mut queries, mut failures) = (Vec::with_capacity(count), 0);
    let (mut start, mut hits, mut tries) = (random_free_point::<T>(map, dice)?, 0, 0);
    while queries.len() < count {
        let (before, wanted) = (queries.len(), count - queries.len());
        let goals =
            (0..wanted).map(|_| random_free_point::<T>(map, dice)).collect::<Result<Vec<_>>>()?;
        let lengths = oracles.lengths(goals.iter().map(|&goal| (start, goal)));
        let drawn = goals.into_iter().zip(lengths);
        queries.extend(
            drawn
                .filter(|&(goal, length)| goal != start && length.is_some())
                .map(|(goal, length)| Query::new(start, goal, length)),
        );
        (hits, tries) = (hits + queries.len() - before, tries + wanted);
        if hits * 4 < tries {
            (start, hits, tries) = (random_free_point::<T>(map, dice)?, 0, 0);
        }
        failures = if queries.len() == before { failures + 1 } else { 0 };
        if failures == PATIENCE {
            let cause = "hardly any two points of the map are joined by a path";
            return Err(Error::Map(format!("no queries could be drawn: {cause}")));
        }
    }
    Ok(queries)
}

pub(super) fn random_free_point<T: Track>(map: &T::Map, dice: &mut Dice) -> Result<T::Point> {
    let cells = T::grid(map).map_or(1 << 12, |grid| grid.width() * grid.height());
    (0..(cells as u64 + 100) * 40)
        .map(|_| T::random_point(map, &mut |bound| dice.below(bound as usize) as u32))
        .find(|&point| T::check_endpoint(map, point).is_ok())
        .ok_or_else(|| Error::Map("no queries could be drawn: the map is all but blocked".into()))
}
