//! Labels every tile, if that pays and fits, and otherwise none.

use std::io;

use framework::csr::Csr;
use framework::effort::Effort;
use framework::scratch_pool::ScratchPool;
use framework::store::stored_bytes;
use framework::{FastMap, Vertex, progress};
use gppc::Cell;

use super::access_nodes::{AccessNode, find_access_nodes};
use super::layout::{Link, PAGE_MASKS, Tile, TileLabel, TileLabels, link};
use super::prune::{Choice, Pruner};
use super::slots::{Slot, assign_slots};
use super::vectors::LANES;
use crate::base::subgoals::Subgoals;
use crate::geometry::GridCost;
use crate::geometry::tiles::{CELLS, SIDE, cell_at, corner_of, tiles_of};
use crate::search::labels::label::Labels;

const TILES_PER_STEP: usize = 1024;
const TILES_PER_BATCH: usize = 16;
/// The tiles by which the cost of all is foreseen.
const SAMPLED_TILES: usize = 128;
/// With more links to a hub than this on average, as on dense noise, connecting is faster.
const MOST_LINKS_PER_HUB: usize = 5;

/// The labels before their hubs have slots.
#[derive(Default)]
struct Drafts {
    directory: Vec<Tile>,
    masks: Vec<u64>,
    /// The masks of the last page, each scrambled one to one.
    number_of_mask: FastMap<u64, u16>,
    /// For each tile, its hubs, each with the number of its links.
    hubs: Csr<(Vertex, u8)>,
    links: Csr<Link>,
}

impl TileLabels {
    /// Takes at most `room` bytes.
    pub fn build<C: GridCost>(
        subgoals: &Subgoals,
        labels: &Labels<C>,
        room: u64,
        effort: &Effort,
    ) -> io::Result<Option<TileLabels>> {
        let size @ [across, down] = tiles_of(&subgoals.grid);
        let most_bytes = room.min(u32::MAX.into()) as usize;
        if labels.headers.len() < subgoals.cells.len()
            || most_bytes < across * down * size_of::<Tile>()
        {
            return Ok(None);
        }
        // Each access node takes a link and a slot. The limit also bounds the memory of the build.
        let most_access_nodes = most_bytes / TileLabel::size(1, 1);
        let Some(access_nodes) = find_access_nodes(subgoals, size, most_access_nodes, effort)?
        else {
            return Ok(None);
        };

        let tiles = Vec::from_iter(0..(across * down) as u32);
        progress::stage("labelling tiles", tiles.len())?;
        let workers = ScratchPool::new(|| Pruner::new(subgoals, labels));
        let label_tile = |pruner: &mut Pruner<C>, &tile: &u32| {
            let corner = corner_of(tile as usize, across);
            let (choices, work) = pruner.prune(corner, access_nodes.get(tile));
            (choices, work, survey(subgoals, corner))
        };
        // The stride is odd, so that it does not fall in step with a regular map.
        let stride = (tiles.len() / SAMPLED_TILES).max(SIDE) | 1;
        let sample = Vec::from_iter(tiles.iter().skip(stride / 2).step_by(stride).copied());
        let (mut work, mut hubs, mut links) = (0, 0, 0);
        for (choices, tile_work, _) in workers.try_map(&sample, TILES_PER_BATCH, label_tile)? {
            (work, links) = (work + tile_work as u64, links + choices.len());
            hubs += choices.chunk_by(|a, b| a.hub == b.hub).count();
        }
        if links > MOST_LINKS_PER_HUB * hubs
            || effort.lacks(work * stride as u64)
            || TileLabel::size(hubs, links) > most_bytes / stride
        {
            return Ok(None);
        }

        let mut drafts = Drafts::default();
        for step in tiles.chunks(TILES_PER_STEP) {
            let built = workers.map_steps(step, TILES_PER_BATCH, label_tile)?;
            for (&tile, (choices, work, survey)) in step.iter().zip(built) {
                effort.add(work);
                if drafts.add(&choices, access_nodes.get(tile), survey).is_none() {
                    return Ok(None);
                }
            }
            let least_bytes =
                TileLabel::size(drafts.hubs.items().len(), drafts.links.items().len());
            if effort.is_spent() || least_bytes > most_bytes {
                return Ok(None);
            }
        }
        drop(access_nodes);
        Ok(drafts.lay_out(labels.headers.len())?.filter(|labels| stored_bytes(labels) <= room))
    }
}

/// The cells of a tile that no query can end at, and the tile's [`Tile::clearances`].
fn survey(subgoals: &Subgoals, corner: Cell) -> (u64, [u8; 4]) {
    let (mut blocked, mut most) = (0, [0; 4]);
    for bit in 0..CELLS {
        match subgoals.grid.contains_free(cell_at(corner, bit)) {
            true => {
                let clearances = subgoals.clearances(cell_at(corner, bit));
                most = std::array::from_fn(|i| most[i].max(clearances[i]));
            }
            false => blocked |= 1 << bit,
        }
    }
    (blocked, most.map(Tile::coarse))
}

impl Drafts {
    /// Adds the next tile, unless the layout cannot hold it.
    fn add(
        &mut self,
        choices: &[Choice],
        access_nodes: &[AccessNode],
        survey: (u64, [u8; 4]),
    ) -> Option<()> {
        let Drafts { directory, masks, number_of_mask, hubs, links } = self;
        let (blocked, clearances) = survey;
        u16::try_from(choices.len()).ok()?;
        if number_of_mask.len() + choices.len() > PAGE_MASKS {
            masks.resize(masks.len().next_multiple_of(PAGE_MASKS), 0);
            number_of_mask.clear();
        }
        let page = u16::try_from((masks.len() - number_of_mask.len()) / PAGE_MASKS).ok()?;
        let mut numbers = vec![None; access_nodes.len()];
        links.push(choices.iter().map(|&Choice { access_node, entry, .. }| {
            // Blocked cells count as connecting, which makes more masks alike.
            let mask = access_nodes[access_node as usize].cells | blocked;
            let add = || {
                masks.push(mask);
                (masks.len() - 1) as u16
            };
            // The hash would leave out the high bits, where many masks differ.
            let key = (mask ^ mask >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).swap_bytes();
            let look_up = || *number_of_mask.entry(key).or_insert_with(add);
            link(entry, *numbers[access_node as usize].get_or_insert_with(look_up))
        }));
        let by_hub = choices.chunk_by(|a, b| a.hub == b.hub);
        hubs.push(by_hub.map(|choices| (choices[0].hub, choices.len() as u8)));
        directory.push(Tile { page, clearances, ..Tile::default() });
        Some(())
    }

    fn lay_out(self, hub_count: usize) -> io::Result<Option<TileLabels>> {
        let Drafts { mut directory, masks, hubs, links, .. } = self;
        progress::stage("laying out tiles", directory.len())?;
        let pairs = (0..hubs.len() as u32)
            .flat_map(|tile| hubs.get(tile).iter().map(move |&(hub, _)| (hub, tile)));
        let slots = assign_slots(&Csr::grouped(hub_count, pairs), directory.len());
        let (mut bytes, mut label) = (Vec::new(), Vec::new());
        for (number, tile) in (0..).zip(&mut directory) {
            let mut links = links.get(number);
            label.clear();
            for &(hub, count) in hubs.get(number) {
                let Slot { number: slot, name } = slots[hub as usize];
                label.resize(label.len().max(slot as usize + 1), (0, &[][..]));
                label[slot as usize] = (name, links.split_off(..count.into()).unwrap_or_default());
            }
            let (Ok(start), Ok(slots)) = (bytes.len().try_into(), label.len().try_into()) else {
                return Ok(None);
            };
            (tile.start, tile.slots) = (start, slots);
            TileLabel::write(&label, &mut bytes);
            progress::advance(1)?;
        }
        bytes.extend([0; LANES]);
        Ok(Some(TileLabels { directory, masks, bytes }))
    }
}
