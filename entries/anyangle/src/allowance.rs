//! The option `memory`: how much preprocessing may take.

use gppc::{OptionInfo, Options, Result};

use crate::free_memory::free_bytes;

pub(crate) const MEGABYTE: f64 = 1e6;

/// What `memory=auto` means where the system does not tell.
const ASSUMED_BYTES: f64 = 8000.0 * MEGABYTE;

/// A number of bytes, or else all that is free.
#[derive(Clone, Copy)]
pub(crate) struct Allowance(Option<f64>);

impl Allowance {
    pub(crate) const OPTION: OptionInfo =
        OptionInfo::new("memory", "MB|auto", "auto", "The most that the build may take");

    pub(crate) const FREE: Allowance = Allowance(None);

    pub(crate) fn new(options: &Options) -> Result<Allowance> {
        bytes_unless_auto(options, Self::OPTION.name).map(Allowance)
    }

    pub(crate) fn is_given(self) -> bool {
        self.0.is_some()
    }

    pub(crate) fn bytes(self) -> f64 {
        self.0.or_else(free_bytes).unwrap_or(ASSUMED_BYTES)
    }
}

/// The bytes of an option that is given as `MB|auto`.
pub(crate) fn bytes_unless_auto(options: &Options, name: &str) -> Result<Option<f64>> {
    if options.text(name)? == "auto" {
        return Ok(None);
    }
    let is_size = |megabytes: f64| megabytes > 0.0 && megabytes.is_finite();
    let megabytes = options.number(name, "`auto` or a number of megabytes", is_size)?;
    Ok(Some((megabytes * MEGABYTE).round()))
}
