//! A bucket queue: pushing and popping take constant time and have no branch to mispredict.
//!
//! Items come out by their bucket, and within it the newest first, so a search that uses it must be
//! ready to expand a vertex again. Every item stays readable until the queue is cleared.

const BUCKETS: usize = 64 * 64;
/// The bucket of all keys beyond the range. They are spread out again when it is reached.
const OVERFLOW: usize = BUCKETS - 1;
pub(in crate::dynamic) const NO_ITEM: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(in crate::dynamic) struct Queued<T> {
    pub item: T,
    pub key: u32,
    next: u32,
}

pub(in crate::dynamic) struct BucketQueue<T> {
    queued: Vec<Queued<T>>,
    /// The newest item of each bucket.
    newest: Box<[u32; BUCKETS]>,
    /// A bit for each bucket that has an item, and one for each word of those that has a bit.
    occupied: [u64; 64],
    occupied_words: u64,
    /// A bucket's number is `(key - least_key) >> shift`.
    least_key: u32,
    shift: u32,
}

impl<T: Copy> BucketQueue<T> {
    pub fn new() -> Self {
        let newest = Box::new([NO_ITEM; BUCKETS]);
        BucketQueue {
            queued: Vec::new(),
            newest,
            occupied: [0; 64],
            occupied_words: 0,
            least_key: 0,
            shift: 0,
        }
    }

    /// Empties the queue, for keys from about `least_key` in buckets `1 << shift` wide.
    #[inline]
    pub fn clear(&mut self, least_key: u32, shift: u32) {
        self.queued.clear();
        (self.occupied, self.occupied_words) = ([0; 64], 0);
        (self.least_key, self.shift) = (least_key, shift);
    }

    /// All that was pushed, in order.
    #[inline(always)]
    pub fn queued(&self) -> &[Queued<T>] {
        &self.queued
    }

    #[inline(always)]
    pub fn push(&mut self, key: u32, item: T) {
        let next = self.link(key, self.queued.len() as u32);
        self.queued.push(Queued { item, key, next });
    }

    /// Takes an item of the lowest bucket, unless all keys there must be `bound` or more.
    #[inline(always)]
    pub fn pop_below(&mut self, bound: u32) -> Option<(u32, Queued<T>)> {
        loop {
            if self.occupied_words == 0 {
                return None;
            }
            let word = self.occupied_words.trailing_zeros() as usize;
            let bucket = (64 * word + self.occupied[word].trailing_zeros() as usize) % BUCKETS;
            if bucket == OVERFLOW {
                self.spread_overflow();
                continue;
            }
            if bucket > (bound.saturating_sub(self.least_key) >> self.shift) as usize {
                return None;
            }
            let number = self.newest[bucket];
            let record = self.queued[number as usize];
            self.newest[bucket] = record.next;
            self.occupied[word] ^= u64::from(record.next == NO_ITEM) << (bucket % 64);
            self.occupied_words ^= u64::from(self.occupied[word] == 0) << word;
            return Some((number, record));
        }
    }

    /// Makes an item the newest of its bucket, and returns the one that was.
    #[inline(always)]
    fn link(&mut self, key: u32, number: u32) -> u32 {
        let bucket = ((key.saturating_sub(self.least_key) >> self.shift) as usize).min(OVERFLOW);
        let (word, bit) = (bucket / 64, 1 << (bucket % 64));
        let was_occupied = self.occupied[word] & bit != 0;
        self.occupied[word] |= bit;
        self.occupied_words |= 1 << word;
        let before = std::mem::replace(&mut self.newest[bucket], number);
        std::hint::select_unpredictable(was_occupied, before, NO_ITEM)
    }

    #[cold]
    fn spread_overflow(&mut self) {
        let mut number = self.newest[OVERFLOW];
        let chain = std::iter::successors(self.queued.get(number as usize), |record| {
            self.queued.get(record.next as usize)
        });
        self.least_key = chain.map(|record| record.key).min().unwrap_or(0);
        (self.occupied[63], self.occupied_words) = (0, 0);
        while let Some(&Queued { key, next, .. }) = self.queued.get(number as usize) {
            self.queued[number as usize].next = self.link(key, number);
            number = next;
        }
    }
}
