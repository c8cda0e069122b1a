//! The tiles' vector code: SSE2 on x86-64, NEON on AArch64, and elsewhere a portable loop. Every
//! such processor has those instructions, so they are inlined and need no choice at run time.

/// How many slots are compared at a time.
pub(super) const LANES: usize = 64;
type Names = [u8; LANES];

/// A bit for each place where two arrays have the same byte, other than zero.
#[inline(always)]
#[allow(unreachable_code, reason = "the first way that the target has returns")]
pub(super) fn equal_names(one: &Names, other: &Names) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has the instructions.
    return unsafe { with_sse2(one, other) };
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    // SAFETY: the target has the instructions.
    return unsafe { with_neon(one, other) };
    portably(one, other)
}

fn portably(one: &Names, other: &Names) -> u64 {
    (0..LANES).map(|lane| u64::from((one[lane] == other[lane]) & (one[lane] != 0)) << lane).sum()
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[target_feature(enable = "sse2")]
#[inline]
fn with_sse2(one: &Names, other: &Names) -> u64 {
    use std::arch::x86_64::*;
    // SAFETY: the arrays are of one size, and any bits are a register's value.
    let load = |names: &Names| unsafe { std::mem::transmute::<Names, [__m128i; 4]>(*names) };
    let (one, other, mut bits) = (load(one), load(other), 0);
    for part in 0..4 {
        let is_empty = _mm_cmpeq_epi8(one[part], _mm_setzero_si128());
        let is_equal = _mm_andnot_si128(is_empty, _mm_cmpeq_epi8(one[part], other[part]));
        bits |= (_mm_movemask_epi8(is_equal) as u64) << (16 * part);
    }
    bits
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[target_feature(enable = "neon")]
#[inline]
fn with_neon(one: &Names, other: &Names) -> u64 {
    use std::arch::aarch64::*;
    // SAFETY: the arrays are of one size, and any bits are a register's value.
    let load = |names: &Names| unsafe { std::mem::transmute::<Names, [uint8x16_t; 4]>(*names) };
    let (one, other) = (load(one), load(other));
    // NEON cannot gather a bit from each lane. So each lane keeps the bit for its place among
    // eight, and three rounds of adding neighbours join them.
    let places = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
    let bits = |part: usize| {
        let is_equal = vandq_u8(vceqq_u8(one[part], other[part]), vtstq_u8(one[part], one[part]));
        vandq_u8(is_equal, places)
    };
    let fours = vpaddq_u8(vpaddq_u8(bits(0), bits(1)), vpaddq_u8(bits(2), bits(3)));
    vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn vector_code_agrees_with_the_portable_loop() {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let mut seen = 0;
        for _ in 0..1000 {
            let mut names = || [(); LANES].map(|()| [0, 1, 128, 255][rng.random_range(0..4)]);
            let (one, other) = (names(), names());
            assert_eq!(equal_names(&one, &other), portably(&one, &other));
            seen |= equal_names(&one, &other);
        }
        assert_eq!(seen, u64::MAX);
    }
}
