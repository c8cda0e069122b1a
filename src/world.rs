//! What a planner shares with its finders, whether or not its map can change.

use std::sync::{Arc, OnceLock, PoisonError, RwLock, RwLockReadGuard};

use gppc::{End, GridMap, Result, Track};
use subgoal_grid::Components;

use crate::Map;
use crate::listed::PointOf;

/// One state of a map.
pub(crate) struct World<M> {
    pub map: Arc<M>,
    /// Of a grid, found when first needed.
    pub components: OnceLock<Components>,
}

impl<M: Map> World<M> {
    pub fn new(map: Arc<M>) -> Self {
        World { map, components: OnceLock::new() }
    }

    #[inline]
    pub fn check(&self, end: End, point: PointOf<M>) -> Result<PointOf<M>> {
        M::Track::library_endpoint(&self.map, point).map_err(|error| error.at_end(end))
    }
}

impl World<GridMap> {
    pub fn components(&self) -> &Components {
        self.components.get_or_init(|| Components::of_map(&self.map))
    }
}

/// A query holds a changing world from its first step to its last, so it sees one map throughout.
pub(crate) enum SharedWorld<M> {
    Fixed(Arc<World<M>>),
    Changing(Arc<RwLock<World<M>>>),
}

pub(crate) enum HeldWorld<'a, M> {
    Fixed(&'a World<M>),
    Changing(RwLockReadGuard<'a, World<M>>),
}

impl<M> SharedWorld<M> {
    #[inline]
    pub fn hold(&self) -> HeldWorld<'_, M> {
        match self {
            SharedWorld::Fixed(world) => HeldWorld::Fixed(world),
            SharedWorld::Changing(world) => {
                HeldWorld::Changing(world.read().unwrap_or_else(PoisonError::into_inner))
            }
        }
    }
}

impl<M> std::ops::Deref for HeldWorld<'_, M> {
    type Target = World<M>;

    #[inline]
    fn deref(&self) -> &World<M> {
        match self {
            HeldWorld::Fixed(world) => world,
            HeldWorld::Changing(world) => world,
        }
    }
}
