//! Reads SBPL's motion-primitive files, with evenly spaced headings or with listed angles.
//!
//! Poses are in metres from the centre of the start cell, and x and y are column and row.

use std::f64::consts::TAU;

use super::motion::{Chassis, Pricing, check_angle_count, check_resolution};
use super::{Motion, Primitive, Primitives};
use crate::formats::text::{Text, Words};
use crate::{Error, Pose, Position, Result};

pub(super) fn parse(text: &Text, pricing: Pricing) -> Result<Primitives> {
    let mut words = text.words();
    let chassis = read_header(&mut words, pricing)?;
    words.keyword("totalnumberofprimitives:")?;
    let count: usize = words.integer("the number of primitives")?;
    if count == 0 {
        return Err(words.error("there are no primitives"));
    }
    let mut primitives = Vec::new();
    for read in 0..count {
        if words.peek().is_none() {
            return Err(words.error(format!("the file ends after {read} of {count} primitives")));
        }
        primitives.extend(read_primitive(&mut words, &chassis)?);
    }
    words.end(&format!("the {count} primitives that `totalnumberofprimitives` gives"))?;
    chassis
        .into_primitives(primitives)
        .map_err(|error| Error::Map(format!("{}: {error}", text.path().display())))
}

fn read_header(words: &mut Words, pricing: Pricing) -> Result<Chassis> {
    words.keyword("resolution_m:")?;
    let resolution = words.real("the resolution")?;
    check_resolution(resolution).map_err(|cause| words.error(cause))?;
    skip_number(words, "min_turning_radius_m:")?;
    words.keyword("numberofangles:")?;
    let count = words.integer("the number of angles")?;
    check_angle_count(count).map_err(|cause| words.error(cause))?;
    let listed = words.peek().is_some_and(|word| word.text.to_lowercase().starts_with("angle"));
    let angles = (0..count).map(|heading| match listed {
        true => read_angle(words, heading),
        false => Ok(TAU * heading as f64 / count as f64),
    });
    Ok(Chassis { angles: angles.collect::<Result<_>>()?, resolution, pricing })
}

/// Reads `angle:3 1.107`.
fn read_angle(words: &mut Words, heading: usize) -> Result<f64> {
    if words.peek().is_some_and(|word| word.is("angle:")) {
        words.next();
        words.keyword(&heading.to_string())?;
    } else {
        words.keyword(&format!("angle:{heading}"))?;
    }
    words.real("the angle")
}

/// Passes over a field that only some files have, and that the poses make needless.
fn skip_number(words: &mut Words, keyword: &str) -> Result<()> {
    if words.peek().is_some_and(|word| word.is(keyword)) {
        words.next();
        words.word(&format!("the value of `{keyword}`"))?;
    }
    Ok(())
}

/// Gives `None` for one that goes nowhere: files are padded with these.
fn read_primitive(words: &mut Words, chassis: &Chassis) -> Result<Option<Primitive>> {
    let headings = chassis.angles.len() as i32;
    words.keyword("primID:")?;
    let id: i64 = words.integer("the primitive's number")?;
    words.keyword("startangle_c:")?;
    let from: i32 = words.integer("the start heading")?;
    let name = format!("primitive {id} of heading {from}");
    let fault = |words: &Words, cause: String| Err(words.error(format!("{name} {cause}")));
    if !(0..headings).contains(&from) {
        return fault(words, format!("starts outside the headings 0 to {}", headings - 1));
    }
    words.keyword("endpose_c:")?;
    let (x, y): (i16, i16) = (words.integer("the end's x")?, words.integer("the end's y")?);
    let end: i32 = words.integer("the end heading")?;
    if !(-headings..2 * headings).contains(&end) {
        return fault(words, format!("ends at heading {end}, outside 0 to {}", headings - 1));
    }
    let to = end.rem_euclid(headings) as u16;
    words.keyword("additionalactioncostmult:")?;
    let multiplier = words.real("the cost multiplier")?;
    skip_number(words, "turning_radius:")?;
    let poses = read_poses(words, chassis.resolution, &name)?;
    if (x, y, i32::from(to)) == (0, 0, from) {
        return Ok(None);
    }
    if poses.first().is_some_and(|first| !is_in_cell(first, [0.0; 2])) {
        return fault(words, "does not have its first pose in the cell at 0 0".to_owned());
    }
    let is_astray =
        |last: &&Pose| !is_in_cell(last, [x.into(), y.into()]) || !chassis.is_nearest(to, last.yaw);
    if let Some(last) = poses.last().filter(is_astray) {
        let pose = format!("{:.2} {:.2} cells and {} radians", last.x, last.y, last.yaw);
        return fault(
            words,
            format!("has its last pose at {pose}, not at endpose_c {x} {y} {end}"),
        );
    }
    let motion = Motion::new(from as u16, to, poses).with_multiplier(multiplier);
    chassis.primitive(motion).or_else(|cause| fault(words, cause))
}

/// The poses, in cells.
fn read_poses(words: &mut Words, resolution: f64, name: &str) -> Result<Vec<Pose>> {
    words.keyword("intermediateposes:")?;
    let count: usize = words.integer("the number of poses")?;
    let poses = (1..=count).map(|pose| {
        let what = format!("a number in pose {pose} of {count} in {name}");
        let [x, y] = [words.real(&what)?, words.real(&what)?].map(|part| part / resolution);
        Ok(Pose::new(x, y, words.real(&what)?))
    });
    poses.collect()
}

fn is_in_cell(pose: &Pose, centre: Position) -> bool {
    (pose.x - centre[0]).abs() < 0.5 && (pose.y - centre[1]).abs() < 0.5
}
