//! The user's options for sbatch, read as sbatch reads them: a long option may be cut to any
//! prefix that no other shares, and short ones may be bundled.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;

/// sbatch's short options that take no value, so that another may follow in the same word.
const FLAGS: &[u8] = b"hHOsQvVW";

pub(super) struct Options {
    /// Those to pass on. `--quiet` is left out, as sbatch would then not print the job's id.
    pub(super) words: Vec<OsString>,
    /// Whether sbatch is only to say when the job would start.
    pub(super) is_test_only: bool,
}

impl Options {
    pub(super) fn new(given: &[OsString]) -> Result<Options, String> {
        let mut options = Options { words: Vec::new(), is_test_only: false };
        for word in given {
            let bytes = word.as_bytes();
            let name = bytes.split(|&byte| byte == b'=').next().unwrap_or_default();
            // Each of the long options below is told from all others by its first two letters.
            let is_long = |option: &str| name.len() >= 4 && option.as_bytes().starts_with(name);
            let bundle = bytes.strip_prefix(b"-").unwrap_or_default();
            let (flags, rest) =
                bundle.split_at(bundle.iter().take_while(|b| FLAGS.contains(b)).count());
            let is_short = |letter| flags.contains(&letter);
            let shown = word.display();
            if is_long("--array") || is_long("--wrap") || rest.starts_with(b"a") {
                let remedy = "to run at most M shards at once, give --slurm N%M";
                return Err(format!("--slurm sets sbatch's {shown} itself; {remedy}"));
            }
            let only_prints = is_long("--help") || is_short(b'h') || is_short(b'V');
            // These two share their first letters with --use-min-nodes and --verbose.
            if only_prints
                || (is_long("--usage") && name.len() > 4)
                || (is_long("--version") && name.len() > 5)
            {
                return Err(format!("under {shown}, sbatch submits nothing"));
            }
            options.is_test_only |= is_long("--test-only");
            if !is_long("--quiet") && bytes != b"-Q" {
                options.words.push(word.clone());
            }
        }
        Ok(options)
    }
}
