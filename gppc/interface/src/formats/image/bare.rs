//! An image without a YAML file: it is laid on white, and light is free.

use std::path::Path;

use super::{Picture, Pixel, ROS_UNKNOWN};
use crate::tracks::map_options::Setting;
use crate::{GridMap, MapOptions, Result};

const LIGHT: u16 = 0x8000;

pub(in crate::formats) fn parse(
    path: &Path,
    bytes: &[u8],
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    let (picture, name) = (Picture::decode(path, bytes, warnings)?, path.display());
    let greys = two_greys(&picture);
    if let Some([_, lighter]) = greys.filter(|&[_, lighter]| lighter < LIGHT) {
        warnings.push(format!(
            "{name}: the image has only two greys, both dark, so it is read as a mask whose lighter \
             one is free"
        ));
        return picture.grid(|pixel| pixel.grey == lighter);
    }
    let (mut transparent, mut ros_unknown) = (0, 0);
    let grid = picture.grid(|pixel| {
        if pixel.alpha == 0 {
            transparent += 1;
            options.unknown_is_free
        } else if pixel.is_opaque() && pixel.byte() == ROS_UNKNOWN {
            ros_unknown += 1;
            options.unknown_is_free || !options.unknown_is_blocked
        } else {
            on_white(pixel) >= LIGHT
        }
    })?;
    let yaml = path.with_extension("yaml");
    if ros_unknown > 0 && !options.unknown_is_free && !options.unknown_is_blocked {
        warnings.push(format!(
            "{name}: {ros_unknown} pixels have the grey that ROS saves for unknown cells, and count \
             as free since they are light; for a ROS map, give its YAML file, or else {}",
            options.name(Setting::UNKNOWN_BLOCKED)
        ));
    } else if yaml.is_file() {
        let yaml = yaml.file_name().unwrap_or_default().display();
        warnings.push(format!("{name}: read in cells, without the {yaml} that is beside it"));
    }
    if ros_unknown == 0 && greys.is_some_and(|[darker, _]| darker >= LIGHT) {
        warnings.push(format!(
            "{name}: both of the image's greys are light, so no cell is blocked; draw walls darker \
             than half white"
        ));
    }
    if transparent > 0 && !options.unknown_is_free {
        warnings.push(format!(
            "{name}: {transparent} pixels are transparent and count as blocked; free them with {}",
            options.name(Setting::UNKNOWN_FREE)
        ));
    }
    Ok(grid)
}

fn on_white(Pixel { grey, alpha }: Pixel) -> u16 {
    let ink = u32::from(u16::MAX - grey) * u32::from(alpha) / u32::from(u16::MAX);
    u16::MAX - ink as u16
}

/// The darker and the lighter grey of an opaque image that has exactly two.
fn two_greys(picture: &Picture) -> Option<[u16; 2]> {
    let first = picture.pixels().next()?.grey;
    let second = picture.pixels().find(|pixel| pixel.grey != first)?.grey;
    let is_either = |pixel: Pixel| pixel.is_opaque() && [first, second].contains(&pixel.grey);
    picture.pixels().all(is_either).then_some([first.min(second), first.max(second)])
}
