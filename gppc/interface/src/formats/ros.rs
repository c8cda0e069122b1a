//! ROS maps: a YAML file that names an image, and says what its greys mean and where it lies.

use std::path::{Path, PathBuf};

use super::image::{Picture, Pixel, ROS_UNKNOWN};
use super::text::{Span, Text, number, read_bytes};
use super::yaml::Mapping;
use super::{GridFile, printable};
use crate::tracks::map_options::Setting;
use crate::{Error, GridMap, MapFrame, MapOptions, Pose, Result};

/// The occupancy, in percent, from which Nav2 keeps a robot's centre out of a cell.
const INSCRIBED: u8 = 99;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// A grey between the thresholds is unknown.
    Trinary,
    /// A grey between the thresholds is a cost.
    Scale,
    /// The grey is itself the occupancy.
    Raw,
}

/// What a pixel's grey means, as in Nav2's `map_io.cpp`.
struct Meaning {
    mode: Mode,
    negate: bool,
    free_up_to: f64,
    occupied_from: f64,
}

impl Meaning {
    fn read(keys: &Mapping, warnings: &mut Vec<String>) -> Result<Meaning> {
        let mode = match keys.scalar("mode")? {
            Some(mode) if mode.is("scale") => Mode::Scale,
            Some(mode) if mode.is("raw") => {
                return Ok(Meaning {
                    mode: Mode::Raw,
                    negate: false,
                    free_up_to: 0.0,
                    occupied_from: 1.0,
                });
            }
            Some(mode) if !mode.is("trinary") => {
                let cause = format!("`mode` is {}, not trinary, scale or raw", mode.quoted());
                return Err(mode.error(cause));
            }
            _ => Mode::Trinary,
        };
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
            let note = format!(
                "`free_thresh` is {free_up_to}, above the `occupied_thresh` of {occupied_from}; \
                 the greys between are free, as in Nav2, though ROS 1 blocks them"
            );
            warnings.push(word.error(note).to_string());
        }
        Ok(Meaning { mode, negate, free_up_to, occupied_from })
    }

    /// The occupancy in percent, or `None` for a cell that is unknown.
    fn occupancy(&self, grey: u8) -> Option<u8> {
        // Keeps a grey that is exactly at a threshold from falling either way.
        const ROUNDING: f64 = 1e-12;
        let share = f64::from(if self.negate { grey } else { 255 - grey }) / 255.0;
        let scaled = (share - self.free_up_to) / (self.occupied_from - self.free_up_to);
        match self.mode {
            Mode::Raw => (grey <= 100).then_some(grey),
            _ if share <= self.free_up_to + ROUNDING => Some(0),
            _ if share >= self.occupied_from - ROUNDING => Some(100),
            Mode::Scale => Some((scaled * 100.0).round() as u8),
            Mode::Trinary => None,
        }
    }

    fn grid(
        &self,
        (picture, yaml): (&Picture, &Path),
        options: &MapOptions,
        warnings: &mut Vec<String>,
    ) -> Result<GridMap> {
        let occupancies: [_; 256] = std::array::from_fn(|grey| self.occupancy(grey as u8));
        let (mut unexplored, mut costly) = (0, 0);
        let grid = picture.grid(|pixel: Pixel| {
            let is_seen = pixel.is_opaque() || self.mode == Mode::Raw;
            match occupancies[usize::from(pixel.byte())].filter(|_| is_seen) {
                None => options.unknown_is_free,
                Some(INSCRIBED..) => false,
                Some(_) if pixel.byte() == ROS_UNKNOWN && !self.negate => {
                    unexplored += 1;
                    options.unknown_is_free || !options.unknown_is_blocked
                }
                Some(cost) => {
                    costly += usize::from(cost > 0);
                    true
                }
            }
        })?;
        let yaml = yaml.display();
        if unexplored > 0 && !options.unknown_is_free && !options.unknown_is_blocked {
            warnings.push(format!(
                "{yaml}: {unexplored} cells have the grey that ROS saves for unexplored space, \
                 {ROS_UNKNOWN}, and this file makes it free, as in Nav2; keep paths out of them \
                 with {}",
                options.name(Setting::UNKNOWN_BLOCKED)
            ));
        }
        if costly > 0 {
            warnings.push(format!(
                "{yaml}: {costly} cells have a cost, and count as free at no extra cost"
            ));
        }
        Ok(grid)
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
    let picture = Picture::decode(&file, &bytes, warnings).map_err(about_image)?;
    let grid = meaning.grid((&picture, text.path()), options, warnings)?;
    let frame = MapFrame::new(resolution.real("`resolution`")?, origin, grid.height());
    Ok(GridFile { frame: Some(frame.map_err(|cause| resolution.error(cause))?), ..grid.into() })
}

fn origin((key, parts): (Span, Vec<Span>), warnings: &mut Vec<String>) -> Result<Pose> {
    let [x, y, yaw, ref surplus @ ..] = parts[..] else {
        return Err(key.error("`origin` must be a list of three numbers: [x, y, yaw]"));
    };
    if !surplus.is_empty() {
        let count = parts.len();
        let note =
            format!("`origin` has {count} numbers; as in ROS 1, the first three are x, y and yaw");
        warnings.push(key.error(note).to_string());
    }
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
