//! ROS maps: a YAML file that names an image, and says what its greys mean and where it lies.

use std::path::{Path, PathBuf};

use super::text::{Span, Text, number, read_bytes};
use super::yaml::Mapping;
use super::{GridFile, image, printable};
use crate::{Error, MapFrame, MapOptions, Pose, Result};

const KEYS: [&str; 7] =
    ["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"];

pub(super) fn is_announced(text: &Text) -> bool {
    let has_ending = text.path().extension().is_some_and(|ending| {
        ending.eq_ignore_ascii_case("yaml") || ending.eq_ignore_ascii_case("yml")
    });
    let first = text.lines().find(|line| !line.text.starts_with(['#', '%']) && line.text != "---");
    let key = first.and_then(|line| Some(line.with(line.text.split_once(':')?.0)));
    has_ending || key.is_some_and(|key| KEYS.iter().any(|known| key.is(known)))
}

/// What a pixel's shade means.
struct Meaning {
    negate: bool,
    /// Whether the grey is itself the occupancy, in percent.
    is_raw: bool,
    free_up_to: f64,
    occupied_from: f64,
}

impl Meaning {
    fn read(keys: &Mapping, warnings: &mut Vec<String>) -> Result<Meaning> {
        let negate = keys.scalar_or("negate", "0", warnings)?;
        let is_any = |words: &[&str]| words.iter().any(|word| negate.is(word));
        let negate = match number(negate.text) {
            Some(number) => number != 0.0,
            None if is_any(&["true", "yes", "on"]) => true,
            None if is_any(&["false", "no", "off"]) => false,
            None => {
                let cause = format!("`negate` is {}, not 0, 1, true or false", negate.quoted());
                return Err(negate.error(cause));
            }
        };
        let is_raw = match keys.scalar("mode")? {
            Some(mode) if !["trinary", "scale", "raw"].iter().any(|known| mode.is(known)) => {
                let cause = format!("`mode` is {}, not trinary, scale or raw", mode.quoted());
                return Err(mode.error(cause));
            }
            mode => mode.is_some_and(|mode| mode.is("raw")),
        };
        let mut threshold = |key: &str, default| {
            let word = keys.scalar_or(key, default, warnings)?;
            match word.real(&format!("`{key}`"))? {
                share if (0.0..=1.0).contains(&share) => Ok((share, word)),
                share => Err(word.error(format!("`{key}` is {share}, but must be from 0 to 1"))),
            }
        };
        let (free_up_to, word) = threshold("free_thresh", "0.196")?;
        let (occupied_from, _) = threshold("occupied_thresh", "0.65")?;
        if free_up_to > occupied_from {
            return Err(word.error(format!(
                "`free_thresh` is {free_up_to}, above the `occupied_thresh` of {occupied_from}"
            )));
        }
        Ok(Meaning { negate, is_raw, free_up_to, occupied_from })
    }

    /// `None` for a cell that is unknown.
    fn is_free(&self, shade: f64) -> Option<bool> {
        // Keeps a grey that is exactly at a threshold from falling either way.
        const ROUNDING: f64 = 1e-12;
        let occupancy = match self.is_raw {
            true => Some((shade * 255.0).round() / 100.0).filter(|&share| share <= 1.0)?,
            false if self.negate => shade,
            false => 1.0 - shade,
        };
        match occupancy >= self.occupied_from - ROUNDING {
            true => Some(false),
            false => (occupancy <= self.free_up_to + ROUNDING).then_some(true),
        }
    }
}

pub(super) fn parse(
    text: &Text,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridFile> {
    let keys = Mapping::parse(text)?;
    let missing = |key| text.error_at_start(format!("a ROS map needs `{key}`, which is not here"));
    let name = keys.scalar("image")?.ok_or_else(|| missing("image"))?;
    let resolution = keys.scalar("resolution")?.ok_or_else(|| missing("resolution"))?;
    let origin = origin(keys.list("origin").ok_or_else(|| missing("origin"))?, warnings)?;
    let meaning = Meaning::read(&keys, warnings)?;

    let file = find_image(text, name, warnings)?;
    let about_image = |cause: Error| name.error(printable(&cause.to_string()));
    let bytes = read_bytes(&file).map_err(Error::file(&file)).map_err(about_image)?;
    let mut is_free = |shade: Option<f64>| {
        shade.and_then(|shade| meaning.is_free(shade)).unwrap_or(options.unknown_is_free)
    };
    let grid = image::parse(&file, &bytes, &mut is_free).map_err(about_image)?;
    let frame = MapFrame::new(resolution.real("`resolution`")?, origin, grid.height());
    Ok(GridFile { grid, frame: Some(frame.map_err(|cause| resolution.error(cause))?), query: None })
}

fn origin((key, parts): (Span, Vec<Span>), warnings: &mut Vec<String>) -> Result<Pose> {
    let [x, y, yaw] = parts[..] else {
        return Err(key.error("`origin` must be a list of three numbers: [x, y, yaw]"));
    };
    // ROS 1's map saver writes this for a map whose orientation was never set.
    let yaw = match yaw.with(yaw.text.trim_start_matches(['-', '.'])).is("nan") {
        true => {
            warnings.push(yaw.error("the origin's yaw is no number, and counts as 0").to_string());
            0.0
        }
        false => yaw.real("the origin's yaw")?,
    };
    Ok(Pose::new(x.real("the origin's x")?, y.real("the origin's y")?, yaw))
}

/// Maps are copied between computers, which leaves their absolute paths stale.
fn find_image(text: &Text, name: Span, warnings: &mut Vec<String>) -> Result<PathBuf> {
    let named = printable(name.text);
    let found = text.find_beside(name.text).ok_or_else(|| {
        name.error(format!(
            "the image `{named}` was not found; put it beside this file, or correct `image`"
        ))
    })?;
    if found != Path::new(name.text) {
        let used = printable(&found.to_string_lossy());
        let note = format!("`{named}` was not found, so the `{used}` beside this file is used");
        warnings.push(name.error(note).to_string());
    }
    Ok(text.source().with_file_name("").join(found))
}
