//! PGM and PPM for a build without the `image` crate. Such builds have always read them, and that
//! crate would add half a dozen others to every game that embeds an entry.

use super::Picture;
use crate::GridMap;
use crate::formats::magic::without_byte_order_mark;

pub(super) fn decode(bytes: &[u8], warn: &mut dyn FnMut(String)) -> Result<Picture, String> {
    let (head, mut rest) = without_byte_order_mark(bytes).split_at(2);
    if !b"2356".contains(&head[1]) {
        return Err("this kind of image needs the cargo feature `robot-files`".to_owned());
    }
    let (is_text, channels) = (head[1] < b'5', if b"36".contains(&head[1]) { 3 } else { 1 });
    let [width, height, greatest] = [(); 3].map(|()| number(&mut rest));
    let (Some(width), Some(height), Some(greatest @ 1..=0xffff)) = (width, height, greatest) else {
        return Err("the image's header is damaged or cut off".to_owned());
    };
    GridMap::check_size(width, height).map_err(|cause| cause.to_string())?;
    let (count, each) = (width * height * usize::from(channels), 1 + usize::from(greatest > 0xff));
    if !is_text {
        // One byte of white space ends the header, or two where it was written on Windows.
        let gap = 1 + usize::from(rest.starts_with(b"\r\n") && rest.len() > count * each + 1);
        rest = rest.get(gap..).unwrap_or_default();
    }
    let mut samples = Vec::new();
    for _ in 0..count {
        let big_endian = |bytes: &[u8]| bytes.iter().fold(0, |sum, &b| sum << 8 | usize::from(b));
        let sample =
            if is_text { number(&mut rest) } else { rest.split_off(..each).map(big_endian) };
        let sample = sample.filter(|&sample| sample <= greatest);
        let sample = sample.ok_or("the image is cut off, or a pixel is above the greatest grey")?;
        samples.extend(((sample as u64 * 0xffff / greatest as u64) as u16).to_ne_bytes());
    }
    if is_text && number(&mut rest).is_some() {
        return Err(format!("the image holds more than the {width}x{height} pixels of its header"));
    } else if !rest.trim_ascii().is_empty() {
        warn(format!("{} bytes follow the pixels, and are passed over", rest.len()));
    }
    Ok(Picture { width, height, channels, sample_bytes: 2, samples })
}

/// Takes the next whole number, and the white space and comments before it.
fn number(text: &mut &[u8]) -> Option<usize> {
    *text = text.trim_ascii_start();
    while text.starts_with(b"#") {
        *text = text[text.iter().take_while(|b| !b"\r\n".contains(b)).count()..].trim_ascii_start();
    }
    let digits = text.split_off(..text.iter().take_while(|byte| byte.is_ascii_digit()).count())?;
    str::from_utf8(digits).ok()?.parse().ok()
}

#[cfg(all(test, feature = "robot-files"))]
mod tests {
    use super::super::netpbm;
    use super::*;

    #[test]
    fn it_agrees_with_the_crate() {
        type Decode = fn(&[u8], &mut dyn FnMut(String)) -> Result<Picture, String>;
        let read = |decode: Decode, bytes: &[u8]| {
            let picture = decode(bytes, &mut |_| {}).ok()?;
            Some((picture.width, Vec::from_iter(picture.pixels().map(|pixel| pixel.byte()))))
        };
        for (bytes, is_sound) in [
            (&b"P2\n# a map\n3 1\n15\n0 5 # grey\n15\n"[..], true),
            (b"P3 1 2 255 255 0 0 0 200 10", true),
            (b"P5\r\n2 1\r\n255\r\n\x0a\xcd", true),
            (b"P5 2 1 65535 \x12\x34\xff\xfftail", true),
            (b"P6 1 1 255 \x10\x80\xf0", true),
            (b"P5 30000 8000 255 \x00", false),
            (b"P5 1 1 100 \xff", false),
            (b"P2 1 1 9 1 2", false),
            (b"P2 2", false),
        ] {
            assert_eq!(read(decode, bytes).is_some(), is_sound, "{}", bytes.escape_ascii());
            assert_eq!(
                read(decode, bytes),
                read(netpbm::decode, bytes),
                "{}",
                bytes.escape_ascii()
            );
        }
    }
}
