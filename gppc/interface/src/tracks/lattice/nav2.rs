//! Reads the JSON lattices of Nav2's Smac planner.
//!
//! Poses are in metres and leave out the start. Only forward moves are listed.

use serde::Deserialize;

use super::motion::{Chassis, Pricing, check_angles, check_resolution};
use super::{Motion, Primitives};
use crate::formats::printable;
use crate::formats::text::Text;
use crate::{Error, Result};

#[derive(Deserialize)]
struct File {
    lattice_metadata: Metadata,
    primitives: Vec<Trajectory>,
}

#[derive(Deserialize)]
struct Metadata {
    grid_resolution: f64,
    heading_angles: Vec<f64>,
}

#[derive(Deserialize)]
struct Trajectory {
    start_angle_index: u16,
    end_angle_index: u16,
    poses: Vec<[f64; 3]>,
}

pub(super) fn parse(text: &Text, pricing: Pricing) -> Result<Primitives> {
    let file: File = serde_json::from_str(text.content()).map_err(|fault| {
        let cause = format!("this is no Nav2 lattice: {:.200}", printable(&fault.to_string()));
        text.span(fault.line(), "").error(cause)
    })?;
    let fault = |cause: String| Error::Map(format!("{}: {cause}", text.path().display()));
    let Metadata { grid_resolution: resolution, heading_angles: angles } = file.lattice_metadata;
    check_angles(&angles).map_err(fault)?;
    check_resolution(resolution).map_err(fault)?;
    if file.primitives.is_empty() {
        return Err(fault("there are no primitives".to_owned()));
    }
    let (chassis, mut primitives) = (Chassis { angles, resolution, pricing }, Vec::new());
    let mut moved = 0;
    for (number, given) in file.primitives.into_iter().enumerate() {
        let poses = given.poses.iter().map(|&[x, y, yaw]| (x / resolution, y / resolution, yaw));
        let mut motion = Motion::new(given.start_angle_index, given.end_angle_index, poses);
        moved += usize::from(motion.bend_to_centre());
        let primitive = chassis.primitive_to_centre(motion);
        primitives.extend(primitive.map_err(|cause| fault(format!("primitive {number} {cause}")))?);
    }
    let mut set = chassis.into_primitives(primitives).map_err(|cause| fault(cause.to_string()))?;
    let note = || {
        format!(
            "the ends of {moved} primitives are not at a centre of a cell, and were moved to the nearest centres"
        )
    };
    set.warnings.0.extend((moved > 0).then(|| fault(note()).to_string()));
    Ok(set)
}
