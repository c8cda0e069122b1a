//! Keeps users' text as text in a spreadsheet and a shell.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// An apostrophe keeps a spreadsheet from running text that starts like a formula.
pub fn spreadsheet_text(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

/// An argument as a POSIX shell must be given it. It is bytes, since a path need not be UTF-8.
pub fn shell_word(word: &[u8]) -> Vec<u8> {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_./:=,+".contains(byte);
    if !word.is_empty() && word.iter().all(is_plain) {
        return word.to_vec();
    }
    let pieces: Vec<&[u8]> = word.split(|&byte| byte == b'\'').collect();
    [b"'", &pieces.join(&b"'\\''"[..])[..], b"'"].concat()
}

/// The words as a line to paste into a shell.
pub fn shell_command(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> String {
    let quoted = words.into_iter().map(|word| shell_word(word.as_ref().as_encoded_bytes()));
    String::from_utf8_lossy(&Vec::from_iter(quoted).join(&b' ')).into_owned()
}

/// A path that no command will take for an option.
pub fn operand(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes().starts_with(b"-") {
        true => Path::new(".").join(path),
        false => path.to_owned(),
    }
}
