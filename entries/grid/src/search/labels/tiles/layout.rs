//! The tiles' labels as bytes.
//!
//! A label is three arrays: a byte for each [slot](super::slots), which names the hub in it; where
//! the links of each slot begin; and the links. A link is an entry of an access node's label, and the number
//! of a mask: the cells of the tile that connect to that access node, a bit each, row by row. Tiles share their masks.

use std::ops::Range;

use framework::memory::prefetch_lines;
use framework::store::Record;
use framework::{record_fields, store_fields};
use gppc::Cell;

use super::vectors::LANES;
use crate::geometry::Direction;

const LINK_BYTES: usize = 6;
const BOUND_BYTES: usize = 2;
/// A link numbers its mask within its tile's page of this many.
pub(super) const PAGE_MASKS: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
pub(super) struct Tile {
    pub start: u32,
    pub slots: u16,
    pub page: u16,
    /// For each cardinal direction, the most [moves](Tile::coarse) that one of its cells can make
    /// before a subgoal or a wall.
    pub clearances: [u8; 4],
}

record_fields!(Tile { start: u32, slots: u16, page: u16, clearances: [u8; 4] });

impl Tile {
    /// A number of moves in a byte. More moves never give less.
    #[inline(always)]
    pub fn coarse(moves: u16) -> u8 {
        (moves / 2).min(u8::MAX.into()) as u8
    }

    /// False if some order of the freespace moves from one of its cells to `goal` meets a subgoal
    /// or a wall: the order with the cardinal moves first does.
    #[inline(always)]
    pub fn may_be_clear(&self, from: Cell, goal: Cell) -> bool {
        let (across, down) = (from.x.abs_diff(goal.x), from.y.abs_diff(goal.y));
        let cardinal = Direction::main_cardinal(from, goal);
        Tile::coarse(across.abs_diff(down)) <= self.clearances[cardinal.number() / 2 % 4]
    }
}

#[derive(Default)]
pub(in crate::search::labels) struct TileLabels {
    /// Row by row.
    pub(super) directory: Vec<Tile>,
    pub(super) masks: Vec<u64>,
    /// The labels, and [`LANES`] bytes more for reads that overshoot.
    pub(super) bytes: Vec<u8>,
}

store_fields!(TileLabels { directory, masks, bytes });

#[derive(Clone, Copy)]
pub(super) struct TileLabel<'a> {
    /// Each of these runs on to the end of all labels, or of all masks.
    pub names: &'a [u8],
    bounds: &'a [u8],
    pub links: &'a [Link],
    masks: &'a [u64],
    pub slots: usize,
}

/// The number of an entry, and then that of a mask.
pub(super) type Link = [u8; LINK_BYTES];

pub(super) fn link(entry: u32, mask: u16) -> Link {
    let ([a, b, c, d], [e, f]) = (entry.to_le_bytes(), mask.to_le_bytes());
    [a, b, c, d, e, f]
}

impl TileLabel<'_> {
    /// The bytes of a label.
    pub fn size(slots: usize, links: usize) -> usize {
        slots + BOUND_BYTES * (slots + 1) + LINK_BYTES * links
    }

    /// Appends a label, given the name and the links of each slot.
    pub fn write(slots: &[(u8, &[Link])], bytes: &mut Vec<u8>) {
        bytes.extend(slots.iter().map(|&(name, _)| name));
        let mut bound = 0u16;
        bytes.extend_from_slice(&bound.to_le_bytes());
        for (_, links) in slots {
            bound += links.len() as u16;
            bytes.extend_from_slice(&bound.to_le_bytes());
        }
        slots.iter().for_each(|(_, links)| bytes.extend_from_slice(links.as_flattened()));
    }

    /// The numbers of a slot's links.
    #[inline(always)]
    pub fn links_of(&self, slot: usize) -> Range<usize> {
        let both = u32::decode(&self.bounds[BOUND_BYTES * slot..][..2 * BOUND_BYTES]);
        usize::from(both as u16)..(both >> 16) as usize
    }

    pub fn link_count(&self) -> usize {
        self.bound(self.slots)
    }

    /// A link's entry, and whether the cell with this bit connects to its access node.
    #[inline(always)]
    pub fn follow(&self, link: &Link, bit: usize) -> (u32, bool) {
        (u32::decode(link), self.masks[usize::from(u16::decode(&link[4..]))] >> bit & 1 == 1)
    }

    /// Starts to load the beginning of each array, where the hubs that most tiles have are.
    #[inline(always)]
    pub fn prefetch(&self) {
        prefetch_lines::<2, _>(self.names, 0);
        prefetch_lines::<2, _>(self.bounds, 0);
        prefetch_lines::<4, _>(self.links, 0);
    }

    fn bound(&self, slot: usize) -> usize {
        u16::decode(&self.bounds[BOUND_BYTES * slot..]).into()
    }
}

impl TileLabels {
    #[inline(always)]
    pub(super) fn label(&self, tile: &Tile) -> TileLabel<'_> {
        let (names, slots) = (&self.bytes[tile.start as usize..], usize::from(tile.slots));
        let (bounds, links) = (&names[slots..], names[TileLabel::size(slots, 0)..].as_chunks().0);
        let masks = &self.masks[usize::from(tile.page) * PAGE_MASKS..];
        TileLabel { names, bounds, links, masks, slots }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = TileLabel<'_>> {
        self.directory.iter().map(|tile| self.label(tile))
    }

    /// Whether each tile has a whole label, which names only masks that exist and so many entries.
    pub(super) fn fit(&self, [across, down]: [usize; 2], entries: usize) -> bool {
        let is_sound = |tile: &Tile| {
            let room = self.bytes.len().saturating_sub(tile.start as usize);
            let holds = |links| TileLabel::size(tile.slots.into(), links) + LANES <= room;
            holds(0) && usize::from(tile.page) * PAGE_MASKS <= self.masks.len() && {
                let label = self.label(tile);
                let exists = |link: &Link| {
                    (u32::decode(link) as usize) < entries
                        && usize::from(u16::decode(&link[4..])) < label.masks.len()
                };
                (0..=label.slots).map(|slot| label.bound(slot)).is_sorted()
                    && holds(label.link_count())
                    && label.links[..label.link_count()].iter().all(exists)
            }
        };
        self.directory.len() == across * down && self.directory.iter().all(is_sound)
    }
}
