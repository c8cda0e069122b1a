//! Prepares a PBM, PGM or PPM for the `image` crate, and checks what that lets pass: it takes a
//! sample above the greatest grey as white, which would open a wall.

use std::borrow::Cow;
use std::io::Read;

use image::codecs::pnm::{PnmDecoder, PnmSubtype, SampleEncoding};
use image::{ImageDecoder, ImageError};

use super::Picture;
use super::codecs::{explain, picture};
use crate::formats::magic::without_byte_order_mark;

pub(super) fn decode(bytes: &[u8], warn: &mut dyn FnMut(String)) -> Result<Picture, String> {
    let damaged = |cause: ImageError| explain("PNM", &cause);
    let bytes = without_byte_order_mark(bytes);
    let is_text = bytes[1] <= b'3';
    let bytes = if is_text { Cow::Owned(without_comments(bytes)) } else { Cow::Borrowed(bytes) };
    let decoder = PnmDecoder::new(&*bytes).map_err(damaged)?;
    let (size, (mut raster, header)) = (decoder.total_bytes(), decoder.into_inner());
    let (width, height, greatest) = (header.width(), header.height(), header.maximal_sample());
    let head = &bytes[..bytes.len() - raster.len()];
    let is_packed = header.subtype() == PnmSubtype::Bitmap(SampleEncoding::Binary);
    let size = if is_packed { u64::from(width.div_ceil(8)) * u64::from(height) } else { size };
    // One byte of white space ends the header, or two where it was written on Windows.
    if head.ends_with(b"\r") && raster.starts_with(b"\n") && raster.len() as u64 > size {
        raster = &raster[1..];
    }
    let samples = &raster[..size.min(raster.len() as u64) as usize];
    let words = raster.split(u8::is_ascii_whitespace);
    let highest = match (header.subtype(), greatest) {
        (PnmSubtype::Bitmap(_), _) => None,
        _ if is_text => words.filter_map(|word| str::from_utf8(word).ok()?.parse().ok()).max(),
        (_, ..=0xff) => samples.iter().map(|&sample| u32::from(sample)).max(),
        _ => samples.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair).into()).max(),
    };
    if let Some(value) = highest.filter(|&value| value > greatest) {
        return Err(format!("a pixel is {value}, above the greatest grey, {greatest}"));
    }
    let most_pixels = raster.len().saturating_mul(if is_packed { 8 } else { 1 });
    let decoder = PnmDecoder::new(head.chain(&mut raster)).map_err(damaged)?;
    let picture = picture(decoder, "PNM", most_pixels)?;
    match raster.trim_ascii() {
        [] => {}
        [b'0'..=b'9', ..] if is_text => {
            return Err(format!(
                "the image holds more than the {width}x{height} pixels of its header"
            ));
        }
        _ => warn(format!(
            "{} bytes follow the {width}x{height} pixels of the header, and are passed over",
            raster.len()
        )),
    }
    Ok(picture)
}

/// The crate takes comments only in the header.
fn without_comments(text: &[u8]) -> Vec<u8> {
    let mut is_comment = false;
    let is_kept = |byte: &u8| {
        is_comment = *byte == b'#' || (is_comment && !b"\r\n".contains(byte));
        !is_comment
    };
    text.iter().copied().filter(is_kept).collect()
}
