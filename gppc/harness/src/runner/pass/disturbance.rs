//! Tells whether a pass lost the processor while a query was being timed.
//!
//! The time lost is the wall clock's less the processor's. Both are read outside the timing loop, so
//! some of it may have fallen between queries, or while an executable loaded. Losing the processor
//! costs at least a [`TURN`] and falls within one query, so the time that counts as lost is at most
//! the total of the queries that took so long.

use std::time::{Duration, Instant};

use rustix::time::{ClockId, clock_gettime};

/// About the shortest turn that a scheduler gives another process.
const TURN: Duration = Duration::from_millis(1);
/// A pass is disturbed if it lost more than one part in this many.
const PARTS: u32 = 10;

/// Measures the time for which this process is kept from running.
pub(crate) struct LossClock {
    processor: Duration,
    wall: Instant,
}

impl LossClock {
    pub(crate) fn start() -> LossClock {
        LossClock { processor: processor_time(), wall: Instant::now() }
    }

    pub(crate) fn lost(&self) -> Duration {
        self.wall.elapsed().saturating_sub(processor_time().saturating_sub(self.processor))
    }
}

/// That of all threads, so that an entry may wait for its own.
fn processor_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime).try_into().unwrap_or_default()
}

/// Whether queries that took these times were slowed by a loss that came with them.
pub(crate) fn is_disturbed(times: impl Iterator<Item = Duration> + Clone, lost: Duration) -> bool {
    let blamed = lost.min(times.clone().filter(|&time| time >= TURN).sum());
    blamed >= TURN && blamed > times.sum::<Duration>() / PARTS
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Takes runs of equal times, and the loss, in microseconds.
    fn judged(runs: &[(usize, u64)], lost: u64) -> bool {
        let times = runs.iter().flat_map(|&(count, micros)| std::iter::repeat_n(micros, count));
        is_disturbed(times.map(Duration::from_micros), Duration::from_micros(lost))
    }

    #[test]
    fn only_a_loss_that_shows_in_the_times_disturbs() {
        assert!(judged(&[(299, 1), (1, 4000)], 4000), "one lost turn in a short pass");
        assert!(judged(&[(300, 8000)], 1_200_000), "a processor shared throughout");
        assert!(!judged(&[(299, 1), (1, 4000)], 20), "a query that is slow by itself");
        assert!(!judged(&[(300, 1)], 500_000), "a loss while loading");
        assert!(!judged(&[(300, 4000)], 40_000), "a small share of a long pass");
        assert!(!judged(&[], 4000));
    }
}
