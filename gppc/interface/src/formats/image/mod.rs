//! Images as maps. The size that one claims is checked against the limits, and against the size of
//! its file, before memory is taken for its pixels.

pub(super) mod bare;
#[cfg(feature = "robot-files")]
mod codecs;
#[cfg(any(test, not(feature = "robot-files")))]
mod lean;
#[cfg(feature = "robot-files")]
mod netpbm;

use std::path::Path;

use super::magic;
use crate::{Error, GridMap, Result};
#[cfg(not(feature = "robot-files"))]
use lean::decode as decode_netpbm;
#[cfg(feature = "robot-files")]
use netpbm::decode as decode_netpbm;

/// The grey that ROS saves for a cell that the robot has not seen.
pub(super) const ROS_UNKNOWN: u8 = 205;

/// A grey and an opacity, each from 0 to 65,535.
#[derive(Clone, Copy)]
pub(super) struct Pixel {
    grey: u16,
    alpha: u16,
}

impl Pixel {
    /// The grey, from 0 to 255.
    pub(super) fn byte(self) -> u8 {
        ((u32::from(self.grey) + 128) / 257) as u8
    }

    pub(super) fn is_opaque(self) -> bool {
        self.alpha == u16::MAX
    }
}

/// A decoded image.
pub(super) struct Picture {
    width: usize,
    height: usize,
    /// Grey or three colours, and then perhaps the opacity.
    channels: u8,
    sample_bytes: u8,
    samples: Vec<u8>,
}

impl Picture {
    pub(super) fn decode(path: &Path, bytes: &[u8], warnings: &mut Vec<String>) -> Result<Picture> {
        let named = |text: String| format!("{}: {text}", path.display());
        let decoded = match magic::image_format(bytes) {
            Some("PNM") => decode_netpbm(bytes, &mut |note| warnings.push(named(note))),
            #[cfg(feature = "robot-files")]
            Some(format) => codecs::compressed(format, bytes),
            #[cfg(not(feature = "robot-files"))]
            Some(_) => return Err(magic::needs_feature(path)),
            None => {
                Err("this is no PNG or PGM image, nor a BMP, GIF, JPEG, PBM or TIFF".to_owned())
            }
        };
        decoded.map_err(|cause| Error::Map(named(cause)))
    }

    /// Row by row. Colours are weighed as in Nav2, by Rec. 601.
    fn pixels(&self) -> impl Iterator<Item = Pixel> {
        let (channels, each) = (self.channels, usize::from(self.sample_bytes));
        let (has_colour, has_alpha) = (channels >= 3, channels % 2 == 0);
        self.samples.chunks_exact(usize::from(channels) * each).map(move |pixel| {
            let sample = |channel: u8| match pixel[usize::from(channel) * each..][..each] {
                [a, b] => u16::from_ne_bytes([a, b]),
                [a, b, c, d] => (f32::from_ne_bytes([a, b, c, d]) * 65535.0).round() as u16,
                ref byte => u16::from(byte[0]) * 257,
            };
            let weighed = |channel, weight: u32| u32::from(sample(channel)) * weight;
            let grey = match has_colour {
                true => ((weighed(0, 299) + weighed(1, 587) + weighed(2, 114) + 500) / 1000) as u16,
                false => sample(0),
            };
            Pixel { grey, alpha: if has_alpha { sample(channels - 1) } else { u16::MAX } }
        })
    }

    /// Makes a cell of each pixel.
    pub(super) fn grid(&self, is_free: impl FnMut(Pixel) -> bool) -> Result<GridMap> {
        let mut cells = self.pixels().map(is_free);
        GridMap::from_fn(self.width, self.height, |_, _| cells.next() == Some(true))
    }
}
