//! A grid of free and blocked cells.

use std::fmt;

use bitvec::prelude::{BitVec, Lsb0};

use crate::{Error, PointFault, Result};

/// A cell: column `x` and row `y`, from the top left. Laid out as the start-kit's `xyLoc`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(C)]
pub struct Cell {
    /// The column.
    pub x: i16,
    /// The row.
    pub y: i16,
}

impl Cell {
    /// The cell in column `x` and row `y`.
    #[inline]
    pub const fn new(x: i16, y: i16) -> Cell {
        Cell { x, y }
    }
}

impl From<(i16, i16)> for Cell {
    fn from((x, y): (i16, i16)) -> Cell {
        Cell { x, y }
    }
}

/// `[x, y]` is a cell in any integer type. A number beyond 16 bits gives a cell that is on no map.
impl<N: TryInto<i16> + Copy + Default + PartialOrd> From<[N; 2]> for Cell {
    #[inline]
    fn from(coordinates: [N; 2]) -> Cell {
        let nearest = |n: N| if n < N::default() { i16::MIN } else { i16::MAX };
        let [x, y] = coordinates.map(|n| n.try_into().unwrap_or_else(|_| nearest(n)));
        Cell { x, y }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// A rectangle of cells, each free or blocked. All outside it is blocked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GridMap {
    width: usize,
    height: usize,
    free: BitVec<u8, Lsb0>,
}

impl GridMap {
    /// The most cells along a side: the competition's coordinates are 16-bit signed.
    pub const MAX_SIDE: usize = i16::MAX as usize;
    /// The most cells in all.
    pub const MAX_CELLS: usize = 1 << 28;

    /// Makes a map by asking `is_free(x, y)` of each cell, row by row.
    pub fn from_fn(
        width: usize,
        height: usize,
        mut is_free: impl FnMut(usize, usize) -> bool,
    ) -> Result<GridMap> {
        GridMap::check_size(width, height)?;
        let mut bytes = vec![0u8; (width * height).div_ceil(8)];
        for y in 0..height {
            for x in 0..width {
                let bit = y * width + x;
                bytes[bit / 8] |= u8::from(is_free(x, y)) << (bit % 8);
            }
        }
        let mut free = BitVec::from_vec(bytes);
        free.truncate(width * height);
        Ok(GridMap { width, height, free })
    }

    /// [`GridMap::from_fn`] in any integer type: `is_free` is given that of `[width, height]`.
    pub fn from_size<N>(size: [N; 2], mut is_free: impl FnMut(N, N) -> bool) -> Result<GridMap>
    where
        N: TryInto<usize> + TryFrom<usize> + Copy + fmt::Display,
    {
        let [Ok(width), Ok(height)] = size.map(N::try_into) else {
            return Err(Error::Map(format!("a map cannot be {}x{}", size[0], size[1])));
        };
        GridMap::from_fn(width, height, |x, y| match [x, y].map(N::try_from) {
            [Ok(x), Ok(y)] => is_free(x, y),
            _ => unreachable!("the type holds the size, which is greater"),
        })
    }

    /// Makes a map with every cell free.
    #[doc(hidden)]
    pub fn all_free(width: usize, height: usize) -> Result<GridMap> {
        GridMap::check_size(width, height)?;
        let mut free = BitVec::repeat(true, width * height);
        free.set_uninitialized(false);
        Ok(GridMap { width, height, free })
    }

    /// Makes a map from rows of text, in which `.`, `G` and `S` are free. All else is blocked,
    /// even a space or a `0`: see [`GridMap::from_rows_strict`].
    pub fn from_rows(rows: &[impl AsRef<str>]) -> Result<GridMap> {
        GridMap::from_text(rows, ".GS")
    }

    /// Makes a map from rows of text, given the characters that are `free` and those that are
    /// `blocked`. Any other is an error that says where it is.
    pub fn from_rows_strict(
        rows: &[impl AsRef<str>],
        free: &str,
        blocked: &str,
    ) -> Result<GridMap> {
        if let Some(both) = free.chars().find(|&cell| blocked.contains(cell)) {
            return Err(Error::Map(format!("{both:?} cannot be both free and blocked")));
        }
        let is_unknown =
            |&(_, cell): &(usize, char)| !free.contains(cell) && !blocked.contains(cell);
        for (y, row) in rows.iter().enumerate() {
            if let Some((x, cell)) = row.as_ref().chars().enumerate().find(is_unknown) {
                return Err(Error::Map(format!(
                    "({x}, {y}) is {cell:?}, which is neither free ({free:?}) nor blocked ({blocked:?})"
                )));
            }
        }
        GridMap::from_text(rows, free)
    }

    fn from_text(rows: &[impl AsRef<str>], free: &str) -> Result<GridMap> {
        let rows: Vec<Vec<char>> = rows.iter().map(|row| row.as_ref().chars().collect()).collect();
        let width = rows.first().map_or(0, Vec::len);
        if let Some(y) = rows.iter().position(|row| row.len() != width) {
            let cells = rows[y].len();
            return Err(Error::Map(format!("row {y} has {cells} cells, but row 0 has {width}")));
        }
        GridMap::from_fn(width, rows.len(), |x, y| free.contains(rows[y][x]))
    }

    /// The number of columns.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    #[inline]
    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether the cell is on the map and free.
    #[inline]
    pub fn is_free(&self, x: i32, y: i32) -> bool {
        self.contains(x, y) && {
            let bit = y as usize * self.width + x as usize;
            self.free.as_raw_slice()[bit / 8] >> (bit % 8) & 1 == 1
        }
    }

    /// [`GridMap::is_free`] for a [`Cell`], or for `[x, y]` in any integer type.
    #[inline]
    pub fn is_free_at(&self, cell: impl Into<Cell>) -> bool {
        let Cell { x, y } = cell.into();
        self.is_free(x.into(), y.into())
    }

    /// The cells row by row, from the lowest bit of the first byte, with 1 for free. Rows are not
    /// padded. This is the layout of the dynamic start-kit's patches.
    #[doc(hidden)]
    #[inline]
    pub fn bits(&self) -> &[u8] {
        self.free.as_raw_slice()
    }

    /// The spare bits of the last byte must stay 0, since the fingerprint covers them.
    pub(super) fn bits_mut(&mut self) -> &mut [u8] {
        self.free.as_raw_mut_slice()
    }

    #[inline]
    fn contains(&self, x: i32, y: i32) -> bool {
        (x as usize) < self.width && (y as usize) < self.height
    }

    /// Checks that a map of this size is within the limits.
    #[doc(hidden)]
    pub fn check_size(width: usize, height: usize) -> Result<()> {
        let cause = if width == 0 || height == 0 {
            "has no cells".to_owned()
        } else if width.max(height) > GridMap::MAX_SIDE {
            format!("is beyond the limit of {} cells a side", GridMap::MAX_SIDE)
        } else if width * height > GridMap::MAX_CELLS {
            format!("is beyond the limit of {} cells", GridMap::MAX_CELLS)
        } else {
            return Ok(());
        };
        Err(Error::Map(format!("a map of {width}x{height} {cause}")))
    }

    /// Checks that a cell is on the map and free.
    #[inline]
    pub(crate) fn check_free(&self, x: i32, y: i32) -> Result<()> {
        if self.is_free(x, y) { Ok(()) } else { Err(self.why_not_free(x, y)) }
    }

    #[cold]
    fn why_not_free(&self, x: i32, y: i32) -> Error {
        match self.contains(x, y) {
            true => PointFault::Blocked.at(format_args!("({x}, {y})"), ""),
            false => self.off_map(format_args!("({x}, {y})")),
        }
    }

    pub(crate) fn off_map(&self, point: impl fmt::Display) -> Error {
        PointFault::OffMap.at(point, format_args!("{}x{} map", self.width, self.height))
    }

    /// See [`crate::Track::describe`].
    pub(crate) fn describe(&self, digest: &mut dyn FnMut(&[u8])) {
        digest(&(self.width as u32).to_le_bytes());
        digest(&(self.height as u32).to_le_bytes());
        digest(self.free.as_raw_slice());
    }
}
