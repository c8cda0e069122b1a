//! Sets of steps as bit masks, stored in as few bytes as the primitives need.

/// An array of masks, all empty at first.
pub(crate) struct Masks {
    /// Padded, so that any mask can be read as eight bytes.
    bytes: Vec<u8>,
    stride: usize,
    used: u64,
}

impl Masks {
    pub(crate) fn new(count: usize, bits_each: usize) -> Masks {
        let stride = bits_each.div_ceil(8).max(1);
        let mut bytes = Vec::with_capacity(count * stride + 8);
        framework::memory::prefer_huge_pages(&mut bytes);
        bytes.resize(count * stride + 8, 0);
        Masks { bytes, stride, used: u64::MAX >> (64 - 8 * stride) }
    }

    #[inline(always)]
    pub(crate) fn get(&self, at: usize) -> u64 {
        let bytes = &self.bytes[at * self.stride..][..8];
        u64::from_le_bytes(bytes.try_into().expect("eight bytes")) & self.used
    }

    /// Whether a bit is set. Beyond the array none is.
    #[inline(always)]
    pub(crate) fn has(&self, at: usize, bit: u8) -> bool {
        let byte = self.bytes.get(at * self.stride + usize::from(bit / 8));
        byte.is_some_and(|byte| byte >> (bit % 8) & 1 == 1)
    }

    #[inline]
    pub(crate) fn set(&mut self, at: usize, bit: usize) {
        self.bytes[at * self.stride + bit / 8] |= 1 << (bit % 8);
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.bytes.len() as u64
    }
}
