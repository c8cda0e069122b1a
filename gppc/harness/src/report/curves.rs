//! Queries put into bins, so that a curve through any number of them has few points.

use std::collections::BTreeMap;

/// The bin of a value, with this many bins from one value to its double.
fn bin(value: f64, per_doubling: f64) -> i32 {
    (value.log2() * per_doubling).floor() as i32
}

/// For each bin of path lengths: the number of queries, their total length and their total value.
#[derive(Default)]
pub(super) struct ByLength(BTreeMap<i32, [f64; 3]>);

impl ByLength {
    pub(super) fn add(&mut self, length: Option<f64>, value: f64) {
        if let Some(length) = length.filter(|&length| length > 0.0 && length.is_finite()) {
            add(self.0.entry(bin(length, 2.0)).or_default(), [1.0, length, value]);
        }
    }

    pub(super) fn absorb(&mut self, other: &ByLength) {
        other.0.iter().for_each(|(&bin, &sums)| add(self.0.entry(bin).or_default(), sums));
    }

    /// Mean length and mean value, by rising length. A bin too small to mean much joins the next.
    pub(super) fn curve(&self) -> Vec<[f64; 2]> {
        let enough = (self.0.values().map(|sums| sums[0]).sum::<f64>() / 20.0).clamp(1.0, 30.0);
        let mut groups: Vec<[f64; 3]> = Vec::new();
        for &sums in self.0.values() {
            match groups.last_mut() {
                Some(last) if last[0] < enough || sums[0] < enough / 3.0 => add(last, sums),
                _ => groups.push(sums),
            }
        }
        groups.iter().map(|[count, length, value]| [length / count, value / count]).collect()
    }
}

fn add(sums: &mut [f64; 3], more: [f64; 3]) {
    sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
}

/// Queries by their times.
#[derive(Default)]
pub(super) struct ByTime {
    /// For each bin of times: the number of queries, and the microseconds of the slowest.
    bins: BTreeMap<i32, (u64, f64)>,
    /// The number of queries whose time is not known.
    pub(super) untimed: u64,
}

impl ByTime {
    pub(super) fn add(&mut self, micros: Option<f64>) {
        match micros {
            Some(micros) => self.add_to(bin(micros, 6.0), (1, micros)),
            None => self.untimed += 1,
        }
    }

    fn add_to(&mut self, bin: i32, (more, micros): (u64, f64)) {
        let (count, slowest) = self.bins.entry(bin).or_default();
        (*count, *slowest) = (*count + more, slowest.max(micros));
    }

    pub(super) fn absorb(&mut self, other: &ByTime) {
        other.bins.iter().for_each(|(&bin, &more)| self.add_to(bin, more));
        self.untimed += other.untimed;
    }

    pub(super) fn count(&self) -> u64 {
        self.untimed + self.bins.values().map(|(count, _)| count).sum::<u64>()
    }

    /// Pairs of a number of queries and the microseconds within which exactly so many ended.
    pub(super) fn cactus(&self) -> Vec<[f64; 2]> {
        let point = |so_far: &mut u64, &(count, slowest): &(u64, f64)| {
            *so_far += count;
            Some([*so_far as f64, slowest])
        };
        self.bins.values().scan(0, point).collect()
    }
}
