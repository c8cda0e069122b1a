//! Gives each hub a slot, the same in every tile, that no other hub of those tiles has.
//!
//! A byte then names a hub among those of its slot, and the hubs that two tiles share are the equal
//! bytes of two short arrays. This is greedy graph colouring. The hubs of the most tiles choose
//! first, so a tile needs fewer than twice as many slots as it has hubs.

use framework::csr::Csr;
use framework::sort;

#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub number: u32,
    /// The hub's name in the slot. Zero is for no hub.
    pub name: u8,
}

/// `tiles_of_hubs` lists, for each hub, some of so many tiles.
pub(super) fn assign_slots(tiles_of_hubs: &Csr<u32>, tiles: usize) -> Vec<Slot> {
    let mut hubs: Vec<(u32, &[u32])> = tiles_of_hubs.iter().collect();
    sort::by_key(&mut hubs, |(_, tiles)| !(tiles.len() as u64));
    let mut slots = vec![Slot::default(); hubs.len()];
    let (mut groups, mut first_open) = (Vec::new(), 0);
    for (hub, own_tiles) in hubs {
        for number in first_open.. {
            if number == groups.len() {
                groups.push(Group { taken: vec![0; tiles], names: [0; _], full: 0 });
            }
            if let Some((within, name)) = groups[number].take(own_tiles) {
                slots[hub as usize] = Slot { number: number as u32 * u64::BITS + within, name };
                break;
            }
        }
        first_open += usize::from(groups[first_open].full == u64::MAX);
    }
    slots
}

/// As many slots as a word has bits.
struct Group {
    /// For each tile, those that it uses.
    taken: Vec<u64>,
    /// For each slot, the last name given.
    names: [u8; u64::BITS as usize],
    /// Those with no name left.
    full: u64,
}

impl Group {
    /// The first slot that is free in all these tiles, with a new name.
    fn take(&mut self, tiles: &[u32]) -> Option<(u32, u8)> {
        let taken = tiles.iter().fold(self.full, |taken, &tile| taken | self.taken[tile as usize]);
        let slot = taken.trailing_ones();
        let name = self.names.get_mut(slot as usize)?;
        *name += 1;
        self.full |= u64::from(*name == u8::MAX) << slot;
        tiles.iter().for_each(|&tile| self.taken[tile as usize] |= 1 << slot);
        Some((slot, *name))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    /// The hubs are too many for the names of one slot, and some tiles have more than a word of them.
    #[test]
    fn hubs_differ_in_name_or_slot_and_within_a_tile_in_slot() {
        let (mut rng, tiles) = (ChaCha8Rng::seed_from_u64(0), 2000);
        let mut tiles_of_hub = |hub: u32| {
            let first = rng.random_range(0..tiles - 1);
            first..if hub < 100 { tiles } else { first + 1 }
        };
        let hubs: Csr<u32> = (0..30_000).map(&mut tiles_of_hub).collect();
        let (mut names, mut places) = (HashSet::new(), HashSet::new());
        for ((_, tiles), slot) in hubs.iter().zip(assign_slots(&hubs, tiles as usize)) {
            assert!(slot.name != 0 && names.insert((slot.number, slot.name)));
            assert!(tiles.iter().all(|&tile| places.insert((tile, slot.number))));
        }
        assert!(names.iter().any(|&(slot, name)| slot >= u64::BITS && name == u8::MAX));
    }
}
