//! Memory that is paid for only where it is touched, and hints about memory. No hint changes a result,
//! and where a system lacks one it does nothing.

use std::alloc::{Layout, alloc_zeroed};
use std::io;

const CACHE_LINE: usize = 64;

/// A type that [`zeroed`] can make.
///
/// # Safety
/// Bytes that are all zero must be a valid value.
pub unsafe trait Zeroable: Copy {}

// SAFETY: any bytes are an integer.
unsafe impl Zeroable for u32 {}
// SAFETY: any bytes are an integer.
unsafe impl Zeroable for u64 {}

/// So many zeros, or an error if the system refuses. It maps a large vector's pages at their first use.
pub fn zeroed<T: Zeroable>(count: usize) -> io::Result<Vec<T>> {
    let refusal = || {
        let megabytes = (count as u64 * size_of::<T>() as u64).div_ceil(1_000_000);
        let cause = format!("the system refused {megabytes} MB of memory for a search");
        io::Error::new(io::ErrorKind::OutOfMemory, cause)
    };
    const { assert!(size_of::<T>() > 0) };
    let layout = Layout::array::<T>(count.max(1)).map_err(|_| refusal())?;
    // SAFETY: the layout is not empty.
    let items = std::ptr::NonNull::new(unsafe { alloc_zeroed(layout) }).ok_or_else(refusal)?;
    // SAFETY: the global allocator gave room for that many items, and zeros are valid ones.
    Ok(unsafe { Vec::from_raw_parts(items.as_ptr().cast(), count, count.max(1)) })
}

/// Starts to load the cache line that holds `value`.
#[inline(always)]
pub fn prefetch<T>(value: &T) {
    prefetch_address(std::ptr::from_ref(value).cast());
}

/// Starts to load all of `items`.
#[inline(always)]
pub fn prefetch_all<T>(items: &[T]) {
    let range = items.as_ptr_range();
    let mut line = range.start.cast::<u8>().map_addr(|address| address & !(CACHE_LINE - 1));
    while line < range.end.cast() {
        prefetch_address(line);
        line = line.wrapping_add(CACHE_LINE);
    }
}

/// Starts to load so many cache lines, from the item at `first` on. None need lie within `items`.
#[inline(always)]
pub fn prefetch_lines<const LINES: usize, T>(items: &[T], first: usize) {
    let start = items.as_ptr().wrapping_add(first).cast::<u8>();
    (0..LINES).for_each(|line| prefetch_address(start.wrapping_add(line * CACHE_LINE)));
}

#[inline(always)]
fn prefetch_address(_address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}

/// Asks for huge pages under the part of a vector that is yet to be written. A query reads a large
/// index at random, so with small pages nearly every cache miss is also a TLB miss.
pub fn prefer_huge_pages<T>(_items: &mut Vec<T>) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let spare = _items.spare_capacity_mut().as_mut_ptr_range();
        let start = spare.start.map_addr(|address| address.next_multiple_of(HUGE_PAGE));
        let bytes = spare.end.addr().saturating_sub(start.addr()) / HUGE_PAGE * HUGE_PAGE;
        if bytes > 0 {
            // SAFETY: the pages belong to the vector, and this advice changes no byte of them.
            unsafe { libc::madvise(start.cast(), bytes, libc::MADV_HUGEPAGE) };
        }
    }
}
