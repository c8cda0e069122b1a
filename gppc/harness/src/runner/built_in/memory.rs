//! The memory that a stretch of work adds to this process. Only Linux tells.
//!
//! Only anonymous memory counts. The pages of the executable come and go by the megabyte, and
//! would hide what a small entry takes.

use std::fs;

#[derive(Clone, Copy)]
pub(crate) struct MemoryUse {
    anonymous: u64,
    resident: u64,
    peak: u64,
}

impl MemoryUse {
    pub(crate) fn now() -> Option<MemoryUse> {
        let read = |file| fs::read_to_string(file).ok();
        let bytes = |text: &str, field| {
            let kilobytes = text.split_once(field)?.1.split_whitespace().next()?;
            Some(kilobytes.parse::<u64>().ok()? * 1024)
        };
        let status = read("/proc/self/status")?;
        // This file counts pages exactly, where `status` lags by some dozens.
        let exact = read("/proc/self/smaps_rollup").and_then(|text| bytes(&text, "Anonymous:"));
        Some(MemoryUse {
            anonymous: exact.or_else(|| bytes(&status, "RssAnon:"))?,
            resident: bytes(&status, "VmRSS:")?,
            peak: bytes(&status, "VmHWM:")?,
        })
    }

    /// What is held beyond `earlier`, and what was held besides at a peak since then.
    pub(crate) fn added_since(self, earlier: MemoryUse) -> u64 {
        let freed =
            if self.peak > earlier.peak { self.peak.saturating_sub(self.resident) } else { 0 };
        (self.anonymous + freed).saturating_sub(earlier.anonymous)
    }
}
