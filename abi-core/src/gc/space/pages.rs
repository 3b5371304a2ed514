//! Memory from the operating system, and back to it.

pub(crate) use system::{discard, map, prefer_huge_pages, unmap};

#[cfg(all(unix, not(any(miri, abi_system_pages))))]
mod system {
    use core::ptr::{self, NonNull};

    // LeakSanitizer looks for pointers in what `malloc` gave out, but not in a mapping.
    #[cfg(abi_asan)]
    unsafe extern "C" {
        safe fn __lsan_register_root_region(start: *const u8, size: usize);
        safe fn __lsan_unregister_root_region(start: *const u8, size: usize);
    }

    /// Maps `size` bytes, a power of two, at a multiple of `size`.
    pub(crate) fn map(size: usize) -> Option<NonNull<u8>> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs nothing.
        let start = unsafe { libc::mmap(ptr::null_mut(), 2 * size, access, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return None;
        }
        // The upper of two choices, because mappings grow downwards and neighbours then merge.
        let before = size - start.addr() % size;
        // SAFETY: both trimmed ends lie within the mapping that was just made.
        unsafe {
            libc::munmap(start, before);
            if before < size {
                libc::munmap(start.byte_add(before + size), size - before);
            }
        }
        let start = NonNull::new(start.wrapping_byte_add(before).cast())?;
        #[cfg(abi_asan)]
        __lsan_register_root_region(start.as_ptr(), size);
        Some(start)
    }

    /// # Safety
    ///
    /// The range came from [`map`], and is never used again.
    pub(crate) unsafe fn unmap(start: NonNull<u8>, size: usize) {
        #[cfg(abi_asan)]
        __lsan_unregister_root_region(start.as_ptr(), size);
        // SAFETY: the range is a whole mapping that is never used again, as this function requires.
        unsafe { libc::munmap(start.as_ptr().cast(), size) };
    }

    /// Gives the whole pages within a range back to the system. The addresses stay usable.
    ///
    /// # Safety
    ///
    /// The caller owns the range, and no longer needs what it holds.
    pub(crate) unsafe fn discard(start: NonNull<u8>, size: usize) {
        // SAFETY: `sysconf` only reads.
        let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
        let skipped = start.addr().get().wrapping_neg() % page;
        let length = size.saturating_sub(skipped) / page * page;
        if length > 0 {
            // SAFETY: rounding inwards kept the pages within the range, whose contents are not needed.
            unsafe {
                libc::madvise(start.add(skipped).as_ptr().cast(), length, libc::MADV_DONTNEED)
            };
        }
    }

    /// A hint: huge pages save faults and TLB misses, but make a sparse range fully resident.
    pub(crate) fn prefer_huge_pages(_start: NonNull<u8>, _size: usize, _huge: bool) {
        #[cfg(target_os = "linux")]
        {
            let advice = if _huge { libc::MADV_HUGEPAGE } else { libc::MADV_NOHUGEPAGE };
            // SAFETY: neither advice changes what memory holds.
            unsafe { libc::madvise(_start.as_ptr().cast(), _size, advice) };
        }
    }
}

/// The global allocator stands in where there is no `mmap`, and under Miri.
#[cfg(any(not(unix), miri, abi_system_pages))]
mod system {
    use alloc::alloc::{Layout, alloc, dealloc};
    use core::ptr::NonNull;

    pub(crate) fn map(size: usize) -> Option<NonNull<u8>> {
        // SAFETY: a power of two is not zero.
        NonNull::new(unsafe { alloc(Layout::from_size_align(size, size).ok()?) })
    }

    pub(crate) unsafe fn unmap(start: NonNull<u8>, size: usize) {
        // SAFETY: `map` allocated the range with this layout.
        unsafe { dealloc(start.as_ptr(), Layout::from_size_align_unchecked(size, size)) }
    }

    pub(crate) unsafe fn discard(_start: NonNull<u8>, _size: usize) {}

    pub(crate) fn prefer_huge_pages(_start: NonNull<u8>, _size: usize, _huge: bool) {}
}
