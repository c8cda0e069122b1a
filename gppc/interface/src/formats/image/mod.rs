//! Images as maps. The size that one claims is checked against the limits, and against the size of
//! its file, before memory is taken for its pixels.

pub(super) mod bare;
mod netpbm;

use std::io::Cursor;
use std::path::Path;

use image::error::LimitErrorKind;
use image::{ColorType, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::{magic, printable};
use crate::{Error, GridMap, Result};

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
    colours: ColorType,
    samples: Vec<u8>,
}

impl Picture {
    pub(super) fn decode(path: &Path, bytes: &[u8], warnings: &mut Vec<String>) -> Result<Picture> {
        let named = |text: String| format!("{}: {text}", path.display());
        let decoded = match magic::image_format(bytes) {
            Some("PNM") => netpbm::decode(bytes, &mut |note| warnings.push(named(note))),
            Some(format) => compressed(format, bytes),
            None => {
                Err("this is no PNG or PGM image, nor a BMP, GIF, JPEG, PBM or TIFF".to_owned())
            }
        };
        decoded.map_err(|cause| Error::Map(named(cause)))
    }

    /// Decodes an image, unless it has more than `most_pixels`, which is all that its file can hold.
    fn of(decoder: impl ImageDecoder, format: &str, most_pixels: usize) -> Result<Picture, String> {
        let (width, height) = decoder.dimensions();
        let (width, height, colours) = (width as usize, height as usize, decoder.color_type());
        GridMap::check_size(width, height).map_err(|cause| cause.to_string())?;
        if width * height > most_pixels {
            return Err(format!(
                "the image is cut off: it is too short for {width}x{height} pixels"
            ));
        }
        let mut samples = vec![0; decoder.total_bytes() as usize];
        decoder.read_image(&mut samples).map_err(|cause| explain(format, &cause))?;
        Ok(Picture { width, height, colours, samples })
    }

    /// Row by row. Colours are weighed as in Nav2, by Rec. 601.
    fn pixels(&self) -> impl Iterator<Item = Pixel> {
        let (bytes, channels) = (self.colours.bytes_per_pixel(), self.colours.channel_count());
        let (has_colour, has_alpha) = (self.colours.has_color(), self.colours.has_alpha());
        let each = usize::from(bytes / channels);
        self.samples.chunks_exact(bytes.into()).map(move |pixel| {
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

fn compressed(format: &str, bytes: &[u8]) -> Result<Picture, String> {
    // A JPEG takes a bit for a block of 64 pixels, and a fax's TIFF one for a row. Deflate packs no
    // more than 1,032 bytes of 8 pixels into one, and the other formats pack less.
    let (codec, pixels_per_byte) = match format {
        "JPEG" => (ImageFormat::Jpeg, 64 * 8),
        "TIFF" => (ImageFormat::Tiff, GridMap::MAX_SIDE * 8),
        "GIF" => (ImageFormat::Gif, 1032 * 8),
        "BMP" => (ImageFormat::Bmp, 1032 * 8),
        _ => (ImageFormat::Png, 1032 * 8),
    };
    // The decoder would paint the missing part grey.
    let last = |marker: u8| bytes.windows(2).rposition(|pair| pair == [0xff, marker]);
    let (start_of_scan, end_of_image) = (0xda, 0xd9);
    if codec == ImageFormat::Jpeg && last(end_of_image) < last(start_of_scan) {
        return Err("the JPEG image is cut off".to_owned());
    }
    let most_pixels = bytes.len().saturating_mul(pixels_per_byte);
    let (mut reader, mut limits) =
        (ImageReader::with_format(Cursor::new(bytes), codec), Limits::default());
    limits.max_image_width = Some(GridMap::MAX_SIDE as u32);
    limits.max_image_height = limits.max_image_width;
    // The decoder's own buffers: some for metadata, and at most one copy of the pixels.
    limits.max_alloc = Some((16 << 20) + 16 * most_pixels.min(GridMap::MAX_CELLS) as u64);
    reader.limits(limits);
    Picture::of(
        reader.into_decoder().map_err(|cause| explain(format, &cause))?,
        format,
        most_pixels,
    )
}

fn explain(format: &str, fault: &ImageError) -> String {
    let cause = printable(&format!("{:.160}", fault.to_string()));
    match fault {
        ImageError::Limits(limit) if limit.kind() == LimitErrorKind::DimensionError => {
            format!("the image is beyond the limit of {} cells a side", GridMap::MAX_SIDE)
        }
        ImageError::Unsupported(_) => {
            format!("this kind of {format} cannot be read ({cause}); save it as a plain PNG")
        }
        _ => format!("the {format} image is damaged or cut off ({cause})"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_is_read_whole_or_refused() {
        let expected = GridMap::from_fn(40, 24, |x, y| (x / 8 + y / 8) % 3 != 0).unwrap();
        let grey = |x, y| image::Rgb([if expected.is_free_at([x, y]) { 254u8 } else { 0 }; 3]);
        let original = image::RgbImage::from_fn(40, 24, grey);
        let read = |bytes: &[u8]| {
            Picture::decode(Path::new("a"), bytes, &mut Vec::new())?
                .grid(|pixel| pixel.byte() > 127)
        };
        for format in [
            ImageFormat::Bmp,
            ImageFormat::Gif,
            ImageFormat::Jpeg,
            ImageFormat::Png,
            ImageFormat::Pnm,
            ImageFormat::Tiff,
        ] {
            let mut bytes = Vec::new();
            original.write_to(&mut Cursor::new(&mut bytes), format).unwrap();
            assert_eq!(read(&bytes).unwrap(), expected, "{format:?}");
            for length in 0..bytes.len() {
                assert!(
                    read(&bytes[..length]).ok().is_none_or(|map| map == expected),
                    "{format:?} {length}"
                );
            }
        }
    }
}
