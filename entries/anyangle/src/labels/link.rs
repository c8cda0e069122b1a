//! Links each spoke to the one that goes on from its first leg, so that unpacking never searches.

use std::io;

use framework::csr::Csr;
use framework::store::ensure;
use framework::{progress, store_fields};

use super::table::{Hop, Labels, Spoke};
use crate::mesh::NONE;
use crate::point::ExactPoint;

/// The labels as they are built, and as layouts 1 and 2 store them.
pub(super) struct Unlinked<P> {
    /// In place of a hop, each has its first leg.
    pub(super) spokes: Csr<Spoke>,
    /// The bends of each leg, which is an edge of the hierarchy, from the one after its tail.
    pub(super) legs: Csr<P>,
    /// For each leg, the list of spokes by which a path goes on from its head.
    pub(super) sequels: Vec<u32>,
}

store_fields!(Unlinked<P: ExactPoint> { spokes, legs, sequels });

impl<P: ExactPoint> Unlinked<P> {
    /// Hops are ordered by hub, so that those of one path lie close together.
    pub(super) fn link(self) -> io::Result<Labels<P>> {
        let Unlinked { spokes, legs, sequels } = self;
        let mut order = Vec::new();
        for (list, spokes) in spokes.iter() {
            let leaving = spokes.iter().filter(|spoke| spoke.hop != NONE);
            order.extend(leaving.map(|spoke| (spoke.hub(), list, spoke.hop)));
        }
        let is_leg = |&(.., leg): &(u32, u32, u32)| (leg as usize) < legs.len();
        ensure(sequels.len() == legs.len() && order.iter().all(is_leg), "tables")?;
        order.sort_unstable();
        let find = |hub: u32, list: u32| {
            let found = order.binary_search_by_key(&(hub, list), |&(hub, list, _)| (hub, list));
            found.map_or(NONE, |hop| hop as u32)
        };
        let mut hops = Vec::with_capacity(order.len());
        for &(hub, _, leg) in &order {
            progress::check()?;
            let bends = [legs.range(leg).start, legs.range(leg).end].map(|bend| bend as u32);
            hops.push(Hop { bends, next: find(hub, sequels[leg as usize]) });
        }
        let mut linked = Csr::default();
        for (list, spokes) in spokes.iter() {
            progress::check()?;
            linked
                .push(spokes.iter().map(|&spoke| Spoke { hop: find(spoke.hub(), list), ..spoke }));
        }
        Ok(Labels { spokes: linked, hops, bends: legs.items().to_vec() })
    }
}
