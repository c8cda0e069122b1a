//! The ends and the answer of `subgoal path`, in cells or in the metres of a map's frame.

use gppc::lattice::Primitives;
use gppc::{Error, MapFrame, Pose, Result, Track};

/// Where an entry can start and end. The two differ on the any-angle track's grids.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ends {
    /// At any point of a free cell, as built-in entries can.
    AsGiven,
    /// At a cell's top left corner, as the competition has it.
    ByTheRules,
}

/// A map, with its frame if the user speaks in metres.
pub(super) struct Units<'a, T: Track> {
    pub(super) map: &'a T::Map,
    pub(super) frame: Option<MapFrame>,
}

impl<T: Track> Units<'_, T> {
    /// The numbers in a start or a goal. A goal on a lattice may leave out its heading.
    pub(super) fn parse(&self, role: &str, text: &str) -> Result<Vec<f64>> {
        let fewest = if role == "goal" { 2 } else { T::AXES.len() };
        numbers(text)
            .filter(|numbers| (fewest..=T::AXES.len()).contains(&numbers.len()))
            .filter(|numbers| numbers.get(2).is_none_or(|heading| heading.is_finite()))
            .ok_or_else(|| {
                let (form, track) = (T::AXES.join(",").to_uppercase(), T::NAME);
                Error::Point(format!(
                    "on the {track} track, write the {role} as {form}, not `{text}`"
                ))
            })
    }

    /// The points that the numbers stand for: one, or one for each heading at which the vehicle fits.
    pub(super) fn points(&self, role: &str, numbers: &[f64], ends: Ends) -> Result<Vec<T::Point>> {
        let cells = self
            .frame
            .map_or_else(|| numbers.to_vec(), |frame| self.in_cells(frame, numbers, ends));
        let choices = match T::primitives(self.map).filter(|_| cells.len() < T::AXES.len()) {
            Some(set) => (0..set.headings()).map(|h| [&cells[..], &[h as f64]].concat()).collect(),
            None => vec![cells],
        };
        let endpoint = |coordinates: &Vec<f64>| match ends {
            Ends::AsGiven => T::library_endpoint(self.map, T::point(coordinates)?),
            Ends::ByTheRules => T::snap_endpoint(self.map, T::point(coordinates)?),
        };
        let points: Vec<_> = choices.iter().flat_map(endpoint).collect();
        let Some(cause) = endpoint(&choices[0]).err().filter(|_| points.is_empty()) else {
            return Ok(points);
        };
        let open = if choices.len() > 1 { ", as with any other heading" } else { "" };
        let Some((frame, grid)) = self.frame.zip(T::grid(self.map)) else {
            return Err(Error::Point(format!("the {role} {cause}{open}")));
        };
        let [x, y] = [0, 1].map(|axis| choices[0][axis].floor());
        let is_on_map =
            (0.0..grid.width() as f64).contains(&x) && (0.0..grid.height() as f64).contains(&y);
        let fault = if !is_on_map {
            format!("is off the {}x{} map; {}", grid.width(), grid.height(), self.extent(frame))
        } else if !grid.is_free(x as i32, y as i32) {
            format!("is not in free space: its cell ({x}, {y}) is blocked")
        } else {
            format!("leaves the vehicle no room: its state {cause}{open}")
        };
        Err(Error::Point(format!(
            "the {role} ({}, {}), in metres, {fault}",
            numbers[0], numbers[1]
        )))
    }

    fn in_cells(&self, frame: MapFrame, numbers: &[f64], ends: Ends) -> Vec<f64> {
        let (x, y) = (numbers[0], numbers[1]);
        let has_real_points = T::point(&[0.5, 0.5]).is_ok();
        let mut cells = Vec::from(match (T::grid(self.map).filter(|_| has_real_points), ends) {
            (None, _) => frame.cell_at(x, y),
            (Some(grid), Ends::AsGiven) => frame.point_on(grid, x, y),
            // A cell's own corner is on its side of any wall, as the nearest corner need not be.
            (Some(grid), Ends::ByTheRules) => frame.point_on(grid, x, y).map(f64::floor),
        });
        let heading = |(set, &yaw): (&Primitives, &f64)| {
            set.nearest_heading(frame.to_cells(Pose::new(x, y, yaw)).yaw)
        };
        cells.extend(T::primitives(self.map).zip(numbers.get(2)).map(heading).map(f64::from));
        cells
    }

    fn extent(&self, frame: MapFrame) -> String {
        let [x, y] = T::grid(self.map)
            .map_or([0; 2], |grid| [grid.width(), grid.height()])
            .map(|side| side as f64);
        let corners = [(0.0, 0.0), (x, 0.0), (0.0, y), (x, y)];
        let corners = corners.map(|(x, y)| frame.to_metres(Pose::new(x, y, 0.0)));
        let span = |values: [f64; 4]| {
            let [least, most] =
                [f64::min, f64::max].map(|pick| values.into_iter().fold(values[0], pick));
            format!("{} to {}", tidy(least), tidy(most))
        };
        let (across, up) = (span(corners.map(|at| at.x)), span(corners.map(|at| at.y)));
        format!("the map spans x {across} and y {up} m, and --cells takes cells")
    }

    /// A point as the user would write it.
    pub(super) fn coordinates(&self, point: T::Point) -> Vec<f64> {
        if self.frame.is_none() {
            return T::coordinates(point);
        }
        let [x, y] = T::trace(self.map, &[point])[0];
        let pose = T::poses(self.map, &[point]).first().copied().unwrap_or(Pose::new(x, y, 0.0));
        self.pose(pose)[..T::AXES.len()].to_vec()
    }

    /// A pose in cells as the user would write it.
    pub(super) fn pose(&self, pose: Pose) -> [f64; 3] {
        let Pose { x, y, yaw } = self.frame.map_or(pose, |frame| frame.to_metres(pose));
        [tidy(x), tidy(y), yaw + 0.0]
    }

    /// A length in cells as the user would write it.
    pub(super) fn length(&self, cells: f64) -> f64 {
        self.frame.map_or(cells, |frame| tidy(cells * frame.resolution()))
    }
}

/// The numbers of a point, with commas between them, or spaces as in result files.
pub(super) fn numbers(text: &str) -> Option<Vec<f64>> {
    let number = |word: &str| word.trim().parse().ok().filter(|number: &f64| !number.is_nan());
    match text.contains(',') {
        true => text.split(',').map(number).collect(),
        false => text.split_whitespace().map(number).collect(),
    }
}

/// Drops the noise that arithmetic leaves in the last digits.
fn tidy(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}
