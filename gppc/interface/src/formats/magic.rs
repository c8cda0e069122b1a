//! Tells binary files by their first bytes, also in a build that leaves out their readers.

pub(super) const NPY: &[u8] = b"\x93NUMPY";

/// The name of the image's format, if this is an image.
pub(super) fn image_format(bytes: &[u8]) -> Option<&'static str> {
    match without_byte_order_mark(bytes) {
        [0x89, b'P', b'N', b'G', ..] => Some("PNG"),
        [0xff, 0xd8, 0xff, ..] => Some("JPEG"),
        [b'G', b'I', b'F', b'8', ..] => Some("GIF"),
        [b'B', b'M', _, _, _, _, _, _, _, _, _, _, 0, 0, ..] => Some("BMP"),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some("TIFF"),
        [b'P', b'1'..=b'7', b' ' | b'\t' | b'\n' | b'\r' | b'#', ..] => Some("PNM"),
        _ => None,
    }
}

/// An editor may put one before an image that is text.
pub(super) fn without_byte_order_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}

/// The error of a reader that was left out of the build.
#[cfg(not(feature = "robot-files"))]
pub(crate) fn needs_feature(path: &std::path::Path) -> crate::Error {
    let cause = "reading this kind of file needs the cargo feature `robot-files`";
    crate::Error::Input(format!("{}: {cause}", path.display()))
}
