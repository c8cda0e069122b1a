//! Many pairs at once. A batch begins on the calling thread, and takes all cores once it proves long.

use std::time::Duration;

use framework::progress;
use framework::scratch_pool::ScratchPool;
use gppc::{Error, QuerySpeed, Result};

use super::{PlannerCore, Stopwatch};
use crate::map::PointOf;
use crate::{Finder, Map};

/// Several times what it takes to wake other threads.
const ALONE_FOR: Duration = Duration::from_micros(300);
/// The most pairs that a thread takes at a time. A small batch is cut finer, in case it is slow.
const MOST_PER_SHARE: usize = 256;
const LEAST_SHARES: usize = 64;
const LEAST_SLOW_SHARES: usize = 1024;

/// The points of a path, if there is one.
pub(crate) type OwnedPath<M> = Option<Vec<PointOf<M>>>;

impl<M: Map> PlannerCore<M> {
    /// See [`Planner::distances`](crate::Planner::distances).
    pub fn distances(
        &self,
        starts: &[impl Into<PointOf<M>> + Copy],
        goals: &[impl Into<PointOf<M>> + Copy],
    ) -> Result<Vec<f64>> {
        self.answer(&pairs::<M>(starts, goals)?, |finder, ends| finder.session.distance(ends))
    }

    /// See [`Planner::paths`](crate::Planner::paths).
    pub fn paths(
        &self,
        starts: &[impl Into<PointOf<M>> + Copy],
        goals: &[impl Into<PointOf<M>> + Copy],
    ) -> Result<Vec<OwnedPath<M>>> {
        self.answer(&pairs::<M>(starts, goals)?, |finder, ends| {
            Ok(finder.session.path(ends)?.map(|path| path.points().to_vec()))
        })
    }

    /// The answers in order, or the first error.
    fn answer<A: Send>(
        &self,
        pairs: &[[PointOf<M>; 2]],
        query: impl Fn(&mut Finder<M>, [PointOf<M>; 2]) -> Result<A> + Sync,
    ) -> Result<Vec<A>> {
        let (mut answers, watch) = (Vec::with_capacity(pairs.len()), Stopwatch::start());
        self.with_finder(|finder| {
            for &ends in pairs.iter().take_while(|_| watch.elapsed().is_some_and(|t| t < ALONE_FOR))
            {
                answers.push(query(finder, ends)?);
            }
            Ok(())
        })?;
        let rest = &pairs[answers.len()..];
        if rest.is_empty() {
            return Ok(answers);
        }
        // The calling thread may be the only one to hear of Ctrl-C, so it must not wait long at the end.
        let is_slow = self.speed() == QuerySpeed::Search;
        let size = rest.len() / if is_slow { LEAST_SLOW_SHARES } else { LEAST_SHARES };
        let shares = Vec::from_iter(rest.chunks(size.clamp(1, MOST_PER_SHARE)));
        let found = ScratchPool::new(|| ()).try_map(&shares, 1, |(), share| {
            self.with_finder(|finder| {
                let wanted = share.iter().take_while(|_| !is_slow || progress::check().is_ok());
                wanted.map(|&ends| query(finder, ends)).collect::<Result<Vec<A>>>()
            })
        });
        for share in found? {
            answers.extend(share?);
        }
        Ok(answers)
    }
}

fn pairs<M: Map>(
    starts: &[impl Into<PointOf<M>> + Copy],
    goals: &[impl Into<PointOf<M>> + Copy],
) -> Result<Vec<[PointOf<M>; 2]>> {
    if starts.len() != goals.len() {
        let (starts, goals) = (starts.len(), goals.len());
        return Err(Error::Input(format!("{starts} starts do not pair up with {goals} goals")));
    }
    Ok(starts.iter().zip(goals).map(|(&start, &goal)| [start.into(), goal.into()]).collect())
}
