//! A map with its index, as a planner shares them with its finders.

use std::sync::{Arc, OnceLock};

use framework::lock::Lock;
use gppc::{EditableIndex, Prepared, Result};
use subgoal_grid::Components;

use crate::Map;

/// A map that never changes, so that queries take no lock.
pub(crate) struct Fixed<M: Map> {
    pub map: Arc<M>,
    pub index: Prepared<M::Track>,
    /// Of a grid, found when first needed.
    pub components: OnceLock<Components>,
}

/// A map and its index behind one lock, so that they always agree. It is held for one search at most.
pub(crate) struct Editable<M: Map> {
    /// An edit copies the map first if anyone else holds it, so holding it keeps one state of it.
    pub map: Arc<M>,
    pub index: M::Index,
}

#[derive(Clone)]
pub(crate) enum World<M: Map> {
    Fixed(Arc<Fixed<M>>),
    Editable(Arc<Lock<Editable<M>>>),
}

impl<M: Map> World<M> {
    pub fn fixed(map: M, index: Prepared<M::Track>) -> Self {
        World::Fixed(Arc::new(Fixed { map: Arc::new(map), index, components: OnceLock::new() }))
    }

    pub fn editable(map: Arc<M>, index: M::Index) -> Self {
        World::Editable(Arc::new(Lock::new(Editable { map, index })))
    }

    /// The map as it stands. Later edits leave it as it is.
    pub fn map(&self) -> Result<Arc<M>> {
        Ok(match self {
            World::Fixed(world) => Arc::clone(&world.map),
            World::Editable(world) => Arc::clone(&world.read()?.map),
        })
    }

    /// A world that no edit to this one reaches, for `map` or else for the map as it stands.
    pub fn copy(&self, map: Option<&Arc<M>>) -> Result<Self> {
        let World::Editable(world) = self else { return Ok(self.clone()) };
        let world = world.read()?;
        let map = map.unwrap_or(&world.map);
        Ok(World::editable(Arc::clone(map), world.index.copy_for(map)?))
    }
}
