//! Decoding by the `image` crate, within limits.

use std::io::Cursor;

use image::error::LimitErrorKind;
use image::{ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::Picture;
use crate::GridMap;
use crate::formats::printable;

/// Decodes an image, unless it has more than `most_pixels`, which is all that its file can hold.
pub(super) fn picture(
    decoder: impl ImageDecoder,
    format: &str,
    most_pixels: usize,
) -> Result<Picture, String> {
    let (width, height) = decoder.dimensions();
    let (width, height, colours) = (width as usize, height as usize, decoder.color_type());
    GridMap::check_size(width, height).map_err(|cause| cause.to_string())?;
    if width * height > most_pixels {
        return Err(format!("the image is cut off: it is too short for {width}x{height} pixels"));
    }
    let mut samples = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut samples).map_err(|cause| explain(format, &cause))?;
    let channels = colours.channel_count();
    let sample_bytes = colours.bytes_per_pixel() / channels;
    Ok(Picture { width, height, channels, sample_bytes, samples })
}

pub(super) fn compressed(format: &str, bytes: &[u8]) -> Result<Picture, String> {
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
    picture(reader.into_decoder().map_err(|cause| explain(format, &cause))?, format, most_pixels)
}

pub(super) fn explain(format: &str, fault: &ImageError) -> String {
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
    use std::path::Path;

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
