//! The ends and the answer of `subgoal path`, in cells or in the metres of a map's frame.

use gppc::{Error, MapFrame, Pose, Result, Track};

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
    pub(super) fn points(&self, role: &str, numbers: &[f64]) -> Result<Vec<T::Point>> {
        let cells =
            self.frame.map_or_else(|| numbers.to_vec(), |frame| self.in_cells(frame, numbers));
        let choices = match T::primitives(self.map).filter(|_| cells.len() < T::AXES.len()) {
            Some(set) => (0..set.headings()).map(|h| [&cells[..], &[h as f64]].concat()).collect(),
            None => vec![cells],
        };
        let points: Vec<_> = choices.iter().flat_map(|choice| self.endpoint(choice)).collect();
        let Some(cause) = self.endpoint(&choices[0]).err().filter(|_| points.is_empty()) else {
            return Ok(points);
        };
        let open = if choices.len() > 1 { ", as with any other heading" } else { "" };
        Err(Error::Point(match self.frame {
            None => format!("the {role} {cause}{open}"),
            Some(frame) => format!(
                "the {role} ({}, {}) is in metres; in cells, {cause}{open}; {}",
                numbers[0],
                numbers[1],
                self.extent(frame)
            ),
        }))
    }

    fn endpoint(&self, coordinates: &[f64]) -> Result<T::Point> {
        T::snap_endpoint(self.map, T::point(coordinates)?)
    }

    fn in_cells(&self, frame: MapFrame, numbers: &[f64]) -> Vec<f64> {
        let pose =
            frame.to_cells(Pose::new(numbers[0], numbers[1], *numbers.get(2).unwrap_or(&0.0)));
        let mut cells = frame.cell_at(numbers[0], numbers[1]).to_vec();
        // Where a track's points are the corners of cells, the nearest is better than the cell's own.
        let corner = [pose.x.round(), pose.y.round()];
        if self.endpoint(&corner).is_ok_and(|point| T::trace(self.map, &[point]) == [corner]) {
            cells = corner.to_vec();
        }
        let heading = T::primitives(self.map).filter(|_| numbers.len() > 2);
        cells.extend(heading.map(|set| f64::from(set.nearest_heading(pose.yaw))));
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
        format!("the map spans x {across} and y {up}, and --cells takes cells")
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
