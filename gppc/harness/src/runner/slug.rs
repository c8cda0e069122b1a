//! Users' names, in the names of files.

/// A short form of `name` that is safe in any file's name.
pub(crate) fn slug(name: &str) -> String {
    let safe = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
    let tail = name.chars().skip(name.chars().count().saturating_sub(40));
    tail.skip_while(|&c| c == '-').map(safe).collect()
}
