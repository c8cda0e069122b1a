//! Motion primitives: the moves that a vehicle can make from each heading.
//!
//! In a [`Primitives`] each primitive is the only cheapest way between its ends, so two states in a
//! row name a primitive (Uras 2019, assumption 4.3).

use std::f64::consts::TAU;

use super::warnings::Warnings;
use super::{Primitive, State, redundancy};
use crate::tracks::frame::wrapped;
use crate::{Error, Result};

/// A vehicle's headings and its moves from each, less those that a chain of others replaces.
#[derive(Clone, Debug, PartialEq)]
pub struct Primitives {
    angles: Vec<f64>,
    by_heading: Vec<Vec<Primitive>>,
    pub(super) resolution: Option<f64>,
    pub(super) is_timed: bool,
    pub(super) warnings: Warnings,
}

impl Primitives {
    /// The length in cells that a turn on the spot counts as, unless the user sets another.
    pub const DEFAULT_TURN_COST: f64 = 1.0;
    /// The most headings.
    pub(super) const MAX_HEADINGS: usize = 256;
    /// The most primitives that leave one heading, and the most that arrive at one.
    const MAX_PER_HEADING: usize = 64;
    /// The most before the redundant ones are dropped, which takes a search for each.
    const MAX_GIVEN_PER_HEADING: usize = 256;

    /// Groups primitives by heading and drops the redundant ones.
    pub(super) fn new(angles: Vec<f64>, primitives: Vec<Primitive>) -> Result<Primitives> {
        let mut by_heading = vec![Vec::new(); angles.len()];
        for primitive in primitives {
            by_heading[usize::from(primitive.start_heading)].push(primitive);
        }
        for (heading, list) in by_heading.iter_mut().enumerate() {
            let (count, most) = (list.len(), Self::MAX_GIVEN_PER_HEADING);
            if count > most {
                return Err(Error::Map(format!(
                    "{count} primitives leave heading {heading}; the limit is {most}, and {} \
                     without those that a chain of others replaces",
                    Self::MAX_PER_HEADING
                )));
            }
            list.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        }
        redundancy::drop_replaceable(&mut by_heading)?;
        let set = Primitives {
            angles,
            by_heading,
            resolution: None,
            is_timed: false,
            warnings: Warnings::default(),
        };
        for heading in 0..set.headings() as u16 {
            let arriving = set.iter().filter(|primitive| primitive.end_heading == heading).count();
            let (count, most) = (arriving.max(set.leaving(heading).len()), Self::MAX_PER_HEADING);
            if count > most {
                return Err(Error::Map(format!(
                    "{count} primitives leave or reach heading {heading}; the limit is {most}"
                )));
            }
        }
        Ok(set)
    }

    /// The same vehicle, which may also drive each primitive backwards at `multiplier` times its
    /// cost, as with Nav2's `allow_reverse_expansion` and `reverse_penalty`.
    pub fn with_reverse(self, multiplier: f64) -> Result<Primitives> {
        let is_in_range = |p: &Primitive| p.cost * multiplier <= Primitive::MAX_COST;
        let moving = || self.iter().filter(|primitive| primitive.offset != (0, 0));
        if multiplier.is_nan() || multiplier < 1.0 || !moving().all(is_in_range) {
            return Err(Error::Map(format!(
                "the cost of reversing is {multiplier}; it must be 1 or more, and keep each \
                 primitive within the limit of {}",
                Primitive::MAX_COST
            )));
        }
        let backwards = moving()
            .map(|p| p.reflected([-1.0; 2], (p.start_heading, p.end_heading), p.cost * multiplier));
        let all = self.iter().cloned().chain(backwards).collect();
        Ok(Primitives { by_heading: Primitives::new(self.angles.clone(), all)?.by_heading, ..self })
    }

    /// The vehicle as it is seen with y the other way, and with its headings numbered in reverse.
    pub(super) fn mirrored(self) -> Primitives {
        let count = self.headings() as u16;
        let image = |heading: u16| (count - heading) % count;
        let angle = |heading| (-self.angles[usize::from(image(heading))]).rem_euclid(TAU) + 0.0;
        let mirror = |p: &Primitive| {
            p.reflected([1.0, -1.0], (image(p.start_heading), image(p.end_heading)), p.cost)
        };
        let leaving = |heading| self.leaving(image(heading)).iter().map(mirror).collect();
        let (angles, by_heading) = (0..count)
            .map(|heading| (angle(heading), leaving(heading)))
            .unzip::<_, Vec<Primitive>, _, _>();
        Primitives { angles, by_heading, ..self }
    }

    /// The side in metres of the cells that a file's primitives were made for.
    pub fn resolution(&self) -> Option<f64> {
        self.resolution
    }

    /// What the user should know of how the file was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings.0
    }

    /// Whether costs are in seconds and not in cells.
    #[doc(hidden)]
    pub fn is_timed(&self) -> bool {
        self.is_timed
    }

    /// The heading whose angle is nearest to `yaw`.
    pub fn nearest_heading(&self, yaw: f64) -> u16 {
        let gap = |heading: &u16| wrapped(self.angles[usize::from(*heading)] - yaw).abs();
        (0..self.headings() as u16).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0)
    }

    /// The number of headings.
    pub fn headings(&self) -> usize {
        self.angles.len()
    }

    /// The angle of each heading, in radians from +x towards +y.
    pub fn angles(&self) -> &[f64] {
        &self.angles
    }

    /// The primitives that start with `heading`, cheapest first.
    pub fn leaving(&self, heading: u16) -> &[Primitive] {
        self.by_heading.get(usize::from(heading)).map_or(&[], Vec::as_slice)
    }

    /// All primitives, heading by heading.
    pub fn iter(&self) -> impl Iterator<Item = &Primitive> {
        self.by_heading.iter().flatten()
    }

    /// The primitive that leads from one state to another, blocked or not.
    pub fn between(&self, from: State, to: State) -> Option<&Primitive> {
        Some(&self.leaving(from.heading)[self.number_between(from, to)?])
    }

    /// Its place among those that leave the first state.
    pub(super) fn number_between(&self, from: State, to: State) -> Option<usize> {
        let offset = (to.x.checked_sub(from.x)?, to.y.checked_sub(from.y)?);
        let mut moves = self.leaving(from.heading).iter();
        moves
            .position(|primitive| primitive.offset == offset && primitive.end_heading == to.heading)
    }

    /// See [`crate::Track::describe`].
    pub(super) fn describe(&self, digest: &mut dyn FnMut(&[u8])) {
        digest(&(self.headings() as u32).to_le_bytes());
        for primitive in self.iter() {
            digest(&primitive.start_heading.to_le_bytes());
            digest(&primitive.end_heading.to_le_bytes());
            digest(&primitive.cost.to_le_bytes());
            digest(&(primitive.curve.len() as u32).to_le_bytes());
            // Adding zero turns -0 into 0.
            primitive.curve.iter().flatten().for_each(|part| digest(&(part + 0.0).to_le_bytes()));
        }
    }
}
