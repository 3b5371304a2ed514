//! A hint to the cache.

/// Starts to load the cache line at `address`, which need not be mapped.
#[inline(always)]
pub(crate) fn prefetch(_address: *const u8) {
    #[cfg(all(target_arch = "x86_64", not(any(miri, abi_system_pages))))]
    // SAFETY: a prefetch never faults, and every x86-64 has the instruction.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
    #[cfg(all(target_arch = "aarch64", not(any(miri, abi_system_pages))))]
    // SAFETY: a prefetch never faults, and changes no state.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) _address, options(nostack, readonly, preserves_flags));
    }
}
