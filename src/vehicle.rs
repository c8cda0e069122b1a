//! What only paths on a lattice have: poses, a cost apart from the distance, and open goal headings.

use gppc::lattice::{Lattice, LatticeMap, State};
use gppc::{Cell, Pose, Result, Track};

use crate::path::Length;
use crate::{Finder, Path};

impl Finder<LatticeMap> {
    /// The cheapest path from `start` to the cell `goal` with any heading, or `None` if there is
    /// none. It asks a query for each heading, so the entry's guarantee holds for it.
    ///
    /// A goal at which the vehicle fits with no heading gives [`Error::Point`](crate::Error::Point).
    pub fn path_to_cell(
        &mut self,
        start: impl Into<State>,
        goal: impl Into<Cell>,
    ) -> Result<Option<Path<'_, LatticeMap>>> {
        let (start, Cell { x, y }) = (start.into(), goal.into());
        let map = self.session.world().map()?;
        let headings = 0..map.primitives().headings() as u16;
        let mut goals: Vec<State> = headings.map(|heading| State::new(x, y, heading)).collect();
        goals.retain(|&goal| Lattice::check_endpoint(&map, goal).is_ok());
        if goals.is_empty() {
            // The query then says why the vehicle does not fit.
            goals.push(State::new(x, y, 0));
        }
        Ok(self.nearest(start, &goals)?.map(|(_, path)| path))
    }
}

impl Path<'_, LatticeMap> {
    /// The poses of all the primitives, from the start to the goal, for a controller to follow.
    ///
    /// They are in metres if the map has a [frame](LatticeMap::frame), and else in cells. A yaw is
    /// where the vehicle faces, also while it reverses, and lies above -π and up to π.
    pub fn poses(&self) -> Vec<Pose> {
        let Length::On(map) = self.length else { unreachable!("no planner edits a lattice") };
        let in_frame = |pose| map.frame().map_or(pose, |frame| frame.to_metres(pose));
        map.poses_in_cells(self.points()).into_iter().map(in_frame).collect()
    }

    /// How far the vehicle drives, in the unit of [`Path::poses`].
    pub fn travelled(&self) -> f64 {
        let steps = self.poses();
        steps.windows(2).fold(0.0, |sum, at| sum + (at[1].x - at[0].x).hypot(at[1].y - at[0].y))
    }

    /// What the search minimised: the sum of the primitives' costs. It is also [`Path::length`].
    pub fn cost(&self) -> f64 {
        self.length()
    }
}
