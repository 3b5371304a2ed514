//! Values, slices and strings.

// Each call returns a block that no other reference covers.
#![expect(clippy::mut_from_ref)]

use super::{AllocError, Arena};
use crate::refusal::or_panic;
use core::alloc::Layout;
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::{ptr, slice, str};

/// Each of these panics where its `try_` twin returns an error.
impl Arena {
    /// Moves `value` into the arena. Its destructor never runs.
    #[inline]
    #[track_caller]
    pub fn alloc<T>(&self, value: T) -> &mut T {
        or_panic(self.try_alloc(value))
    }

    /// Copies `items` into the arena.
    #[inline]
    #[track_caller]
    pub fn alloc_slice<T: Copy>(&self, items: &[T]) -> &mut [T] {
        or_panic(self.try_alloc_slice(items))
    }

    /// Makes a slice whose element `i` is `item(i)`. The function may itself allocate.
    #[inline]
    #[track_caller]
    pub fn alloc_slice_with<T>(&self, len: usize, item: impl FnMut(usize) -> T) -> &mut [T] {
        or_panic(self.try_alloc_slice_with(len, item))
    }

    /// Copies `text` into the arena.
    #[inline]
    #[track_caller]
    pub fn alloc_str(&self, text: &str) -> &mut str {
        or_panic(self.try_alloc_str(text))
    }

    /// Returns `head` followed by `tail`. If `head` is the newest allocation and its page has room,
    /// only `tail` is copied.
    #[inline]
    #[track_caller]
    pub fn append_slice<'a, T: Copy>(&'a self, head: &'a [T], tail: &[T]) -> &'a [T] {
        or_panic(self.try_append_slice(head, tail))
    }

    /// [`append_slice`](Self::append_slice) for strings.
    ///
    /// ```
    /// let arena = abi_core::arena::Arena::new();
    /// let once = &*arena.alloc_str("ab");
    /// let twice = arena.append_str(once, once);
    /// assert_eq!((once, twice, arena.used()), ("ab", "abab", 4));
    /// ```
    #[inline]
    #[track_caller]
    pub fn append_str<'a>(&'a self, head: &'a str, tail: &str) -> &'a str {
        or_panic(self.try_append_str(head, tail))
    }
}

impl Arena {
    /// [`alloc`](Self::alloc), or an error.
    #[inline]
    pub fn try_alloc<T>(&self, value: T) -> Result<&mut T, AllocError> {
        let block = self.try_alloc_layout(Layout::new::<T>())?;
        // SAFETY: the block fits a `T`, and is ours alone for as long as `self` is borrowed.
        Ok(unsafe { block.cast::<MaybeUninit<T>>().as_mut() }.write(value))
    }

    /// [`alloc_slice`](Self::alloc_slice), or an error.
    #[inline]
    pub fn try_alloc_slice<T: Copy>(&self, items: &[T]) -> Result<&mut [T], AllocError> {
        let slots = self.try_alloc_uninit::<T>(items.len())?;
        // SAFETY: the slots are fresh and as many as the items, so the copy initialises them all.
        unsafe {
            copy(items, slots.as_mut_ptr().cast());
            Ok(slots.assume_init_mut())
        }
    }

    /// [`alloc_slice_with`](Self::alloc_slice_with), or an error.
    #[inline]
    pub fn try_alloc_slice_with<T>(
        &self,
        len: usize,
        mut item: impl FnMut(usize) -> T,
    ) -> Result<&mut [T], AllocError> {
        let slots = self.try_alloc_uninit(len)?;
        for (index, slot) in slots.iter_mut().enumerate() {
            slot.write(item(index));
        }
        // SAFETY: the loop wrote every element.
        Ok(unsafe { slots.assume_init_mut() })
    }

    /// [`alloc_str`](Self::alloc_str), or an error.
    #[inline]
    pub fn try_alloc_str(&self, text: &str) -> Result<&mut str, AllocError> {
        let bytes = self.try_alloc_slice(text.as_bytes())?;
        // SAFETY: the bytes are a copy of a `str`.
        Ok(unsafe { str::from_utf8_unchecked_mut(bytes) })
    }

    /// [`append_slice`](Self::append_slice), or an error.
    #[inline]
    pub fn try_append_slice<'a, T: Copy>(
        &'a self,
        head: &'a [T],
        tail: &[T],
    ) -> Result<&'a [T], AllocError> {
        let len = head.len().checked_add(tail.len()).ok_or(AllocError::TooLarge)?;
        let layout = Layout::array::<T>(len)?;
        // SAFETY: `head` is readable. The grown block starts with its elements, which stay borrowed
        // for `'a`, and goes on with fresh bytes, which `tail` fills exactly and cannot overlap.
        // `also_through` keeps the address, and may do whatever `head` or `block` may.
        unsafe {
            let block = self.try_grow(NonNull::from(head).cast(), size_of_val(head), layout)?;
            let items = also_through(head.as_ptr(), block.cast::<T>().as_ptr());
            copy(tail, items.add(head.len()));
            Ok(slice::from_raw_parts(items, len))
        }
    }

    /// [`append_str`](Self::append_str), or an error.
    #[inline]
    pub fn try_append_str<'a>(&'a self, head: &'a str, tail: &str) -> Result<&'a str, AllocError> {
        let bytes = self.try_append_slice(head.as_bytes(), tail.as_bytes())?;
        // SAFETY: one `str` after another is UTF-8.
        Ok(unsafe { str::from_utf8_unchecked(bytes) })
    }

    #[inline]
    fn try_alloc_uninit<T>(&self, len: usize) -> Result<&mut [MaybeUninit<T>], AllocError> {
        let block = self.try_alloc_layout(Layout::array::<T>(len)?)?;
        // SAFETY: the block fits `len` of `T`, and is ours alone for as long as `self` is borrowed.
        Ok(unsafe { slice::from_raw_parts_mut(block.cast().as_ptr(), len) })
    }
}

/// `joined`, as a pointer that may be derived from `head` as well.
///
/// A slice that grew in place has two parts that neither pointer may read alone. `head` does not
/// cover the new part. The page's pointer covers both, but `head` may be borrowed from a `&mut` that
/// is used again later, and a read through an unrelated pointer would end that borrow. So both are
/// exposed. Optimisers drop an exposure whose result is unused, which the volatile read prevents.
#[inline(always)]
fn also_through<T>(head: *const T, joined: *mut T) -> *mut T {
    if head != joined {
        return joined;
    }
    // SAFETY: a reference to a temporary is valid for a read.
    let [head, joined] = unsafe { ptr::read_volatile(&[head, joined]) };
    head.expose_provenance();
    ptr::with_exposed_provenance_mut(joined.expose_provenance())
}

/// Copies `items` to `to`. Most slices in an arena are so short that calling `memcpy` would cost
/// more than the copy.
///
/// # Safety
///
/// `to` is valid for writes of as many elements, and does not overlap `items`.
#[inline(always)]
unsafe fn copy<T: Copy>(items: &[T], to: *mut T) {
    let (from, to, size) = (items.as_ptr().cast::<u8>(), to.cast::<u8>(), size_of_val(items));
    // Covers any size from `width` to twice that.
    let both_ends = |width: usize| {
        // SAFETY: every call has `width <= size`, so both pieces lie within the two ranges.
        unsafe {
            to.copy_from_nonoverlapping(from, width);
            to.add(size - width).copy_from_nonoverlapping(from.add(size - width), width);
        }
    };
    if size >= 16 {
        match size {
            ..=32 => both_ends(16),
            33..=64 => both_ends(32),
            // SAFETY: `to` is writable for `size` bytes and apart from `items`, as this function
            // requires.
            _ => unsafe { to.copy_from_nonoverlapping(from, size) },
        }
    } else if size >= 8 {
        both_ends(8);
    } else if size >= 4 {
        both_ends(4);
    } else if size >= 2 {
        both_ends(2);
    } else if size == 1 {
        both_ends(1);
    }
}
