//! How a scenario's map changes between its queries.

use std::io::{self, Read, Write};

use byteorder::{LittleEndian, ReadBytesExt, WriteBytesExt};

use crate::{Cell, GridMap, Rect};

/// Patches, and where and when each overwrites the map. All that are placed between two queries
/// make one change.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// The patches. Each may be placed any number of times.
    pub patches: Vec<GridMap>,
    /// In the order in which they happen. Each lies on the map.
    pub placements: Vec<Placement>,
}

/// One use of a patch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// The number of queries that come before it.
    pub after: u32,
    /// Its place in [`Changes::patches`].
    pub patch: u32,
    /// Where its top left cell goes.
    pub corner: Cell,
}

impl Changes {
    /// The patch that is placed, and the rectangle that it replaces.
    pub fn resolve(&self, placement: &Placement) -> (&GridMap, Rect) {
        let (patch, Cell { x, y }) = (&self.patches[placement.patch as usize], placement.corner);
        (patch, Rect::new(x as usize, y as usize, patch.width(), patch.height()))
    }

    /// The number of placements before a query. Queries that share it have the same map.
    pub fn placed_before(&self, query: usize) -> usize {
        self.placements.partition_point(|placement| placement.after as usize <= query)
    }

    /// The placements between a query and the one before it.
    pub fn just_before(&self, query: usize) -> &[Placement] {
        let earlier = query.checked_sub(1).map_or(0, |previous| self.placed_before(previous));
        &self.placements[earlier..self.placed_before(query)]
    }

    /// About how much memory they take.
    pub fn bytes(&self) -> u64 {
        let cells: usize = self.patches.iter().map(|patch| patch.bits().len()).sum();
        (cells + size_of_val(&*self.patches) + size_of_val(&*self.placements)) as u64
    }

    /// Writes them as bytes, for a fingerprint or for another process of this program.
    pub fn encode(&self, out: &mut impl Write) -> io::Result<()> {
        let numbers = |out: &mut dyn Write, numbers: &[u32]| {
            numbers.iter().try_for_each(|&number| out.write_u32::<LittleEndian>(number))
        };
        numbers(out, &[self.patches.len() as u32, self.placements.len() as u32])?;
        for patch in &self.patches {
            numbers(out, &[patch.width() as u32, patch.height() as u32])?;
            out.write_all(patch.bits())?;
        }
        self.placements.iter().try_for_each(|&Placement { after, patch, corner }| {
            numbers(out, &[after, patch, corner.x as u32, corner.y as u32])
        })
    }

    /// Reads what [`Changes::encode`] wrote, and trusts it.
    pub fn decode(input: &mut impl Read) -> io::Result<Changes> {
        fn numbers<const N: usize>(input: &mut impl Read) -> io::Result<[u32; N]> {
            let mut numbers = [0; N];
            input.read_u32_into::<LittleEndian>(&mut numbers).map(|()| numbers)
        }
        let [patches, placements] = numbers(input)?.map(|count| count as usize);
        let mut changes = Changes {
            patches: Vec::with_capacity(patches),
            placements: Vec::with_capacity(placements),
        };
        for _ in 0..patches {
            let [width, height] = numbers(input)?.map(|side| side as usize);
            let mut bits = vec![0; (width * height).div_ceil(8)];
            input.read_exact(&mut bits)?;
            changes
                .patches
                .push(GridMap::from_bits(width, height, &bits).map_err(io::Error::other)?);
        }
        for _ in 0..placements {
            let [after, patch, x, y] = numbers(input)?;
            let corner = Cell::new(x as i16, y as i16);
            changes.placements.push(Placement { after, patch, corner });
        }
        Ok(changes)
    }
}
