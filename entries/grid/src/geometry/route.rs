//! Writes a path as its turning points.

use gppc::Cell;

/// A path under construction. It never repeats a point, or has three in a line.
pub(crate) struct Route<'a> {
    points: &'a mut Vec<Cell>,
    end: Cell,
    /// The signs of the last segment's change in x and y. Zero before the first.
    heading: (i16, i16),
}

impl<'a> Route<'a> {
    /// Begins a path in `points`, which is empty.
    #[inline(always)]
    pub fn new(points: &'a mut Vec<Cell>, start: Cell) -> Self {
        points.push(start);
        Route { points, end: start, heading: (0, 0) }
    }

    /// The last point.
    #[inline(always)]
    pub fn end(&self) -> Cell {
        self.end
    }

    /// Goes on in a cardinal or diagonal line, which may have no length.
    #[inline(always)]
    pub fn line_to(&mut self, to: Cell) {
        // Whether paths turn is as good as random, so this has no branch to mispredict.
        let heading = heading(self.end, to);
        let moves = to != self.end;
        let turns = moves & (heading != self.heading);
        self.points.truncate(self.points.len() - usize::from(!turns));
        self.points.push(to);
        self.heading = std::hint::select_unpredictable(moves, heading, self.heading);
        self.end = to;
    }

    /// Goes on through the turning points that `copy` appends. The first lies towards `next`.
    #[inline(always)]
    pub fn copy_towards(&mut self, next: Cell, copy: impl FnOnce(&mut Vec<Cell>)) {
        let goes_straight_on = (next != self.end) & (heading(self.end, next) == self.heading);
        self.points.truncate(self.points.len() - usize::from(goes_straight_on));
        copy(self.points);
        if let [.., before, end] = self.points[..] {
            (self.end, self.heading) = (end, heading(before, end));
        }
    }

    /// Whether a path through three points makes no turn at the second.
    pub fn is_straight([from, middle, to]: [Cell; 3]) -> bool {
        heading(from, middle) == heading(middle, to)
    }

    /// Goes on by diagonal moves and then by cardinal ones.
    #[inline(always)]
    pub fn diagonal_first_to(&mut self, to: Cell) {
        self.canonical_to(to, true);
    }

    /// Goes on by all the moves of one kind, and then by those of the other.
    #[inline(always)]
    pub fn canonical_to(&mut self, to: Cell, diagonal_first: bool) {
        let (near, far) =
            std::hint::select_unpredictable(diagonal_first, (self.end, to), (to, self.end));
        self.line_to(diagonal_end(near, far));
        self.line_to(to);
    }
}

#[inline(always)]
fn heading(from: Cell, to: Cell) -> (i16, i16) {
    ((to.x - from.x).signum(), (to.y - from.y).signum())
}

/// Where the diagonal moves from one cell towards another end.
#[inline(always)]
pub(crate) fn diagonal_end(from: Cell, to: Cell) -> Cell {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    let moves = dx.abs().min(dy.abs());
    Cell::new(from.x + dx.min(moves).max(-moves), from.y + dy.min(moves).max(-moves))
}

/// Replaces a path of turning points with all its cells.
pub(crate) fn fill_in_cells(path: &mut Vec<Cell>, turns: &mut Vec<Cell>) {
    turns.clone_from(path);
    path.truncate(1);
    for segment in turns.windows(2) {
        let (from, to) = (segment[0], segment[1]);
        let (dx, dy) = heading(from, to);
        let moves = (to.x - from.x).abs().max((to.y - from.y).abs());
        path.extend((0..moves).map(|i| Cell::new(from.x + dx + dx * i, from.y + dy + dy * i)));
    }
}
